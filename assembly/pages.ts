/** The encodings of values in a Parquet page. Each writer gives how many bytes it wrote. */
import { copyBytes, item, writeVarint } from './memory';

export function plainSize(offsets: usize, rows: usize, count: i32): u32 {
  let size = u32(count) << 2;
  for (let index = 0; index < count; index++) {
    const row = item(rows, index);
    size += item(offsets, row + 1) - item(offsets, row);
  }
  return size;
}

export function writeStrings(bytes: usize, offsets: usize, rows: usize, count: i32, target: usize): usize {
  let at = target;
  for (let index = 0; index < count; index++) {
    const row = item(rows, index);
    const start = item(offsets, row);
    const length = item(offsets, row + 1) - start;
    store<i32>(at, length);
    inline.always(copyBytes(at + 4, bytes + start, length));
    at += length + 4;
  }
  return at - target;
}

/** The low `length` bytes of each 128-bit integer. */
export function writeBigEndian(values: usize, length: i32, rows: usize, count: i32, target: usize): usize {
  const lanes = i8x16.sub(i8x16.splat(i8(length - 1)), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  for (let index = 0; index < count; index++) {
    v128.store(target + usize(index * length), i8x16.swizzle(v128.load(values + usize(item(rows, index)) * 16), lanes));
  }
  return count * length;
}

/** Four numbers as one. */
function packFour(values: usize, width: i32): u64 {
  const lanes = v128.load(values);
  const pairs = v128.or(v128.and(lanes, i64x2.splat(0xffffffff)), i64x2.shl(i64x2.shr_u(lanes, 32), width));
  return u64(i64x2.extract_lane(pairs, 0) | (i64x2.extract_lane(pairs, 1) << (2 * width)));
}

/** Least significant bit first, padded with zeros to a multiple of eight values. The width is at most 24. */
export function packBits(values: usize, count: i32, width: i32, target: usize): usize {
  const size = usize((count + 7) >> 3) * width;
  let at = target;
  let index = 0;
  // Eight narrow numbers are two words, of which the second may start in the middle of a byte.
  for (; width < 16 && index + 8 <= count; index += 8, at += width) {
    const low = inline.always(packFour(values + (usize(index) << 2), width));
    const high = inline.always(packFour(values + (usize(index) << 2) + 16, width));
    store<u64>(at, low);
    store<u64>(at + (width >> 1), (low >> ((width >> 1) << 3)) | (high << ((width & 1) << 2)));
  }
  let word: u64 = 0;
  let bits = 0;
  for (; index < count; index += 2) {
    const second = select(item(values, index + 1), 0, index + 1 < count);
    word |= (u64(item(values, index)) | (u64(second) << width)) << bits;
    store<u64>(at, word);
    bits += 2 * width;
    at += bits >> 3;
    word >>= bits & ~7;
    bits &= 7;
  }
  for (; at < target + size; at += 8, word = 0) store<u64>(at, word);
  return size;
}

function writePacked(values: usize, start: i32, end: i32, width: i32, target: usize): usize {
  if (start === end) return target;
  const at = writeVarint(target, ((end - start + 7) >> 3) * 2 + 1);
  return at + packBits(values + (usize(start) << 2), end - start, width, at);
}

function writeRepeated(value: i32, count: i32, width: i32, target: usize): usize {
  const at = writeVarint(target, count * 2);
  store<i32>(at, value);
  return at + ((width + 7) >> 3);
}

/** Parquet's mix of repeated and bit-packed runs. Where `values` is 0, each of them is `only`. */
export function writeHybrid(values: usize, count: i32, width: i32, only: i32, target: usize): usize {
  if (values === 0) return writeRepeated(only, count, width, target) - target;
  // A shorter run would cost more in headers than it saves.
  const minRun = max(8, (31 + width) / width);
  let written = target;
  let pending = 0;
  // Only the last packed run may be padded, so a repeated run starts at a multiple of eight.
  for (let at = 0; at + minRun <= count; ) {
    const value = item(values, at);
    let end = at + 1;
    if (item(values, at + minRun - 1) === value) while (end < count && item(values, end) === value) end++;
    if (end - at < minRun) {
      at += 8;
    } else {
      written = writeRepeated(value, end - at, width, writePacked(values, pending, at, width, written));
      pending = end;
      at = end;
    }
  }
  return writePacked(values, pending, count, width, written) - target;
}
