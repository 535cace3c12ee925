/** Snappy's block format. docs/parquet.md says why this is not a library's. */
import { viewOf } from '../../../batch/bytes-table.js';
import type { ByteSink } from '../bytes.js';
import { damaged } from './errors.js';

/** The densest instruction makes 64 bytes from 3. */
const MAX_RATIO = 22;

const LONG_LITERAL = 60;

/** A little-endian number of `count` bytes, wrapped to 32 bits. */
function readNumber(input: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (let byte = 0; byte < count; byte++) value |= input[at + byte] << (8 * byte);
  return value;
}

/** Returns how many bytes it made, or -1 if an instruction is unsound. It moves whole words, so `output` needs slack. */
function inflate(input: Uint8Array, start: number, output: Uint8Array, size: number): number {
  const from = viewOf(input);
  const to = viewOf(output);
  const end = input.length;
  let made = 0;
  for (let at = start; at < end; ) {
    const tag = input[at++];
    let length = (tag >>> 2) + 1;
    if ((tag & 3) === 0) {
      if (length > LONG_LITERAL) {
        const count = length - LONG_LITERAL;
        length = readNumber(input, at, count) + 1;
        at += count;
      }
      if (length <= 0 || length > end - at || length > size - made) return -1;
      if (length > LONG_LITERAL || at + length + 4 > end) output.set(input.subarray(at, at + length), made);
      else for (let done = 0; done < length; done += 4) to.setInt32(made + done, from.getInt32(at + done, true), true);
      at += length;
    } else {
      let offset: number;
      if ((tag & 3) === 1) {
        length = ((tag >>> 2) & 7) + 4;
        offset = ((tag >>> 5) << 8) | input[at++];
      } else {
        offset = (tag & 1) === 0 ? input[at] | (input[at + 1] << 8) : readNumber(input, at, 4);
        at += 2 << (tag & 1);
      }
      if (at > end || offset <= 0 || offset > made || length > size - made) return -1;
      const stop = made + length;
      if (offset < 4) for (let next = made; next < stop; next++) output[next] = output[next - offset];
      else for (let next = made; next < stop; next += 4) to.setInt32(next, to.getInt32(next - offset, true), true);
    }
    made += length;
  }
  return made;
}

export function decompressSnappy(input: Uint8Array, size: number, memory: ByteSink): Uint8Array {
  if (size > input.length * MAX_RATIO) damaged('a page has the wrong size');
  // The stream starts with its size as a varint, which the page header has told already.
  const start = input.findIndex((byte) => byte < 0x80) + 1;
  const output = memory.lend(size);
  return inflate(input, start, memory.bytes, size) === size ? output : damaged('a page does not decompress');
}
