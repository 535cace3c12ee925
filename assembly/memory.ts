/** Reading and writing memory, for the other files. */

export function item(list: usize, index: i32): i32 {
  return load<i32>(list + (usize(index) << 2));
}

export function setItem(list: usize, index: i32, value: i32): void {
  store<i32>(list + (usize(index) << 2), value);
}

/** Above this many bytes the engine's own copy is worth its call. */
const LONG = 256;

export function copyBytes(target: usize, source: usize, length: i32): void {
  v128.store(target, v128.load(source));
  if (length > LONG) memory.copy(target, source, length);
  else for (let done = 16; done < length; done += 16) v128.store(target + done, v128.load(source + done));
}

/** A string's first eight bytes, with zeros for those that it lacks. */
export function headOf(at: usize, length: i32): u64 {
  return load<u64>(at) & select<u64>(~u64(0), (u64(1) << (u64(length) << 3)) - 1, length >= 8);
}

/** Gives where it ended. */
export function writeVarint(target: usize, value: u32): usize {
  let at = target;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) store<u8>(at++, rest | 0x80);
  store<u8>(at, rest);
  return at + 1;
}

const MAX_VARINT_BYTES = 10;

export function varintAt(start: usize): u64 {
  let value = u64(0);
  for (let byte = 0; byte < MAX_VARINT_BYTES; byte++) {
    const bits = u64(load<u8>(start + byte));
    value |= (bits & 0x7f) << (7 * byte);
    if (bits < 0x80) break;
  }
  return value;
}

export function varintEnd(start: usize): usize {
  let at = start;
  while (load<u8>(at++) >= 0x80 && at < start + MAX_VARINT_BYTES) {}
  return at;
}
