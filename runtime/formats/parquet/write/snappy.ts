/** Snappy's block format. docs/parquet.md says why this is not a library's. */
import type { ByteSink, Bytes } from '../bytes.js';

/** Copies never reach across blocks, so that an offset fits 16 bits. */
const BLOCK = 65_536;
const MAX_TABLE_BITS = 14;
/** No match starts this near the end of a block, so that whole words can be read. */
const MARGIN = 12;
const MULTIPLIER = 0x9e3779b1 | 0;

/** Each of these writes at `at` and returns where it ended. */
function writeLiteral(input: Bytes, start: number, end: number, output: Bytes, at: number): number {
  const length = end - start;
  const to = output.view;
  if (length <= 60) {
    const from = input.view;
    to.setUint8(at, (length - 1) << 2);
    for (let done = 0; done < length; done += 4) to.setInt32(at + 1 + done, from.getInt32(start + done, true), true);
    return at + 1 + length;
  }
  to.setInt32(at, (61 << 2) | ((length - 1) << 8), true);
  output.bytes.set(input.bytes.subarray(start, end), at + 3);
  return at + 3 + length;
}

function writeCopy(to: DataView, offset: number, length: number, at: number): number {
  if (length < 12 && offset < 2048) {
    to.setUint16(at, 1 | ((length - 4) << 2) | ((offset >>> 8) << 5) | ((offset & 0xff) << 8), true);
    return at + 2;
  }
  let end = at;
  for (let left = length; left > 0; left -= 64, end += 3) {
    to.setInt32(end, 2 | ((Math.min(left, 64) - 1) << 2) | (offset << 8), true);
  }
  return end;
}

function compressBlock(
  input: ByteSink,
  start: number,
  end: number,
  table: Uint16Array,
  output: ByteSink,
  usefulLength: number,
): void {
  const from = input.view;
  const shift = Math.max(32 - MAX_TABLE_BITS, Math.clz32(end - start));
  table.fill(0, 0, 1 << (32 - shift));
  let written = output.size;
  let literal = start;
  // The step grows with each miss, which gets through data that does not compress quickly.
  let misses = 32;
  for (let at = start + 1; at < end - MARGIN; ) {
    const word = from.getInt32(at, true);
    const slot = Math.imul(word, MULTIPLIER) >>> shift;
    const earlier = start + table[slot];
    table[slot] = at - start;
    if (from.getInt32(earlier, true) !== word) {
      at += misses++ >> 5;
      continue;
    }
    let length = 4;
    let difference = 0;
    for (; difference === 0 && at + length < end; length += 4) {
      difference = from.getInt32(at + length, true) ^ from.getInt32(earlier + length, true);
    }
    // Take back the bytes from the first that differs on.
    if (difference !== 0) length -= 1 + (Math.clz32(difference & ((~difference + 1) | 0)) >> 3);
    length = Math.min(length, end - at);
    if (literal < at) written = writeLiteral(input, literal, at, output, written);
    written = writeCopy(output.view, at - earlier, length, written);
    at += length;
    literal = at;
    if (length >= usefulLength) misses = 32;
  }
  output.size = literal < end ? writeLiteral(input, literal, end, output, written) : written;
}

export class SnappyCompressor {
  private readonly table = new Uint16Array(1 << MAX_TABLE_BITS);

  /** Appends the compressed contents of `input` to `output`. It reads into the slack that a sink always has. */
  compress(input: ByteSink, output: ByteSink, isText = false): void {
    // In text, a match that saves next to nothing is often chance, and no reason to slow down. Numbers live on those.
    const usefulLength = isText ? 6 : 4;
    output.varint(input.size);
    output.reserve(input.size + (input.size >>> 3) + 32);
    for (let start = 0; start < input.size; start += BLOCK) {
      compressBlock(input, start, Math.min(start + BLOCK, input.size), this.table, output, usefulLength);
    }
  }
}
