/**
 * Snappy's block format. hysnappy is no faster than JavaScript, and its memory grows. That detaches a buffer, after which
 * V8 checks every typed array access in the thread, generated code included.
 */
import { copyBytes, item, setItem, writeVarint } from './memory';

/** Copies never reach across blocks, so that an offset fits 16 bits. */
const BLOCK: usize = 65536;
const MAX_TABLE_BITS = 14;
const LONG_LITERAL: u32 = 60;

/** Each of these writes at `at` and gives where it ended. */
function writeLiteral(start: usize, length: u32, at: usize): usize {
  const isShort = length <= LONG_LITERAL;
  store<u32>(at, isShort ? (length - 1) << 2 : (61 << 2) | ((length - 1) << 8));
  const body = at + (isShort ? 1 : 3);
  inline.always(copyBytes(body, start, length));
  return body + length;
}

function writeCopy(offset: u32, length: i32, at: usize): usize {
  let end = at;
  let left = length;
  for (; left > 64; left -= 64, end += 3) store<u32>(end, 2 | (63 << 2) | (offset << 8));
  const isShort = i32(u32(left - 4) < 8) & i32(offset < 2048);
  const short = 1 | (u32(left - 4) << 2) | ((offset >> 8) << 5) | ((offset & 0xff) << 8);
  store<u32>(end, select<u32>(short, 2 | (u32(left - 1) << 2) | (offset << 8), isShort));
  return end + 3 - isShort;
}

/** A literal of 1 to 16 bytes, and then a copy of 4 to 11. */
function writeShortPair(literal: usize, gap: u32, offset: u32, length: u32, at: usize): usize {
  store<u8>(at, (gap - 1) << 2);
  v128.store(at, v128.load(literal), 1);
  const isFar = u32(offset >= 2048);
  const tag = select<u32>(2 | ((length - 1) << 2), 1 | ((length - 4) << 2) | ((offset >> 8) << 5), isFar);
  store<u32>(at + gap, tag | (offset << 8), 1);
  return at + gap + 3 + isFar;
}

function compressBlock(start: usize, end: usize, output: usize, table: usize, isText: bool): usize {
  // In text, a match that saves next to nothing is often chance, and no reason to slow down. Numbers live on those.
  const usefulLength = isText ? 6 : 4;
  const shift = max(32 - MAX_TABLE_BITS, clz(i32(end - start)));
  memory.fill(table, 0, 2 << (32 - shift));
  let written = output;
  let literal = start;
  // The step grows with each miss, which gets through data that does not compress quickly.
  let misses = 32;
  for (let at = start + 1; at + 4 <= end; ) {
    const word = load<u32>(at);
    const slot = table + (((word * 0x9e3779b1) >> shift) << 1);
    const earlier = start + load<u16>(slot);
    store<u16>(slot, at - start);
    if (load<u32>(earlier) !== word) {
      at += misses++ >> 5;
      continue;
    }
    // Among 8-byte numbers, which end where the page does, the usual match is the rest of one after its low bytes.
    const rest = 1 + ((end - at - 1) & 7);
    const gap = at - literal;
    if (!isText && rest < 8 && gap - 1 < 16 && u32(ctz(load<u64>(at) ^ load<u64>(earlier))) >> 3 === rest) {
      written = inline.always(writeShortPair(literal, gap, at - earlier, rest, written));
      at += rest;
      literal = at;
      misses = 32;
      continue;
    }
    let length = 4;
    let difference = load<u64>(at, 4) ^ load<u64>(earlier, 4);
    while (difference === 0 && at + length < end) {
      length += 8;
      difference = load<u64>(at + length) ^ load<u64>(earlier + length);
    }
    length = min(length + (i32(ctz(difference)) >> 3), i32(end - at));
    if (literal < at) written = inline.always(writeLiteral(literal, u32(at - literal), written));
    written = inline.always(writeCopy(u32(at - earlier), length, written));
    at += length;
    literal = at;
    misses = select(32, misses, length >= usefulLength);
  }
  return literal < end ? writeLiteral(literal, u32(end - literal), written) : written;
}

/** Gives the compressed size, which is at most an eighth more. `table` needs 32 KiB. */
export function compress(input: usize, size: u32, isText: bool, table: usize, output: usize): usize {
  let written = writeVarint(output, size);
  for (let start = input, end = input + size; start < end; start += BLOCK) {
    written = compressBlock(start, start + min(BLOCK, end - start), written, table, isText);
  }
  return written - output;
}

/**
 * For the tag of a copy that one vector can make: its length, the bits of its offset that it holds, and above those a
 * mask for the offset's bytes. Any other tag gets a length of 1 and an offset of 0.
 */
function describeTags(table: usize): void {
  for (let tag = 0; tag < 256; tag++) {
    const near = (((tag >> 2) & 7) + 4) | ((tag >> 5) << 8) | (0xff << 16);
    const far = ((tag >> 2) + 1) | (0xffff << 16);
    setItem(table, tag, (tag & 3) === 1 ? near : (tag & 0xc3) === 2 ? far : 1);
  }
}

/** Gives whether the instructions were sound and made exactly `size` bytes. `table` needs 1 KiB. */
export function decompress(input: usize, inputSize: u32, table: usize, output: usize, size: u32): bool {
  describeTags(table);
  const end = input + inputSize;
  const outputEnd = output + size;
  let at = input;
  // The stream starts with its size as a varint, which the page header has told already.
  while (at < end && load<u8>(at++) >= 0x80) {}
  let made = output;
  while (at < end) {
    // Most of a stream is short literals and short copies in turn. Each may overrun the end before the next check.
    let tag = u32(load<u8>(at));
    if (made > outputEnd) return false;
    if ((tag & 0xc3) === 0) {
      v128.store(made, v128.load(at, 1));
      made += (tag >> 2) + 1;
      at += (tag >> 2) + 2;
      if (at >= end) break;
      tag = load<u8>(at);
    }
    const entry = u32(item(table, tag));
    const distance = (load<u16>(at, 1) & (entry >> 16)) | (entry & 0x700);
    if (distance >= (entry & 0xff) && distance <= made - output) {
      v128.store(made, v128.load(made - distance));
      made += entry & 0xff;
      at += (tag & 3) + 1;
      continue;
    }
    if (made > outputEnd) return false;
    at++;
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > LONG_LITERAL) {
        const count = length - LONG_LITERAL;
        length = (load<u32>(at) & (~u32(0) >> (32 - (count << 3)))) + 1;
        at += count;
        if (at > end || length === 0) return false;
      }
      if (length > end - at || length > outputEnd - made) return false;
      inline.always(copyBytes(made, at, length));
      at += length;
    } else {
      const word = load<u32>(at);
      const offset = select(((tag >> 5) << 8) | (word & 0xff), select(word & 0xffff, word, kind === 2), kind === 1);
      length = select(((tag >> 2) & 7) + 4, length, kind === 1);
      at += 1 << (kind - 1);
      if (at > end || offset - 1 >= made - output || length > outputEnd - made) return false;
      const from = made - offset;
      if (offset >= 16)
        for (let done: u32 = 0; done < length; done += 16) v128.store(made + done, v128.load(from + done));
      else if (offset >= 8)
        for (let done: u32 = 0; done < length; done += 8) store<u64>(made + done, load<u64>(from + done));
      else for (let done: u32 = 0; done < length; done++) store<u8>(made + done, load<u8>(from + done));
    }
    made += length;
  }
  return made === outputEnd && at === end;
}
