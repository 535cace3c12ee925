/** Tells quickly that a value is none of some keys. It is a bitmap, which stays in the cache where a table would not. */

import { bitAt, layoutOf, setBit, type Vector, wordsOf } from '../batch/vector.js';
import type { DataType } from '../values/types.js';
import { hashRows } from './key-rows.js';

/** Unlike that of any exchange or join table. */
const SEED = -2;
/** One stranger in at least this many gets through a set of hashes. */
const BITS_PER_KEY = 16;
/** Integers that span no more than this get a bit each, however few they are. */
const FREE_BITS = 2 ** 23;
const MOST_BITS = 2 ** 28;

/** Integers that share their high word, if they have one, and whose low words are `size` in a row. */
interface Span {
  readonly low: number;
  readonly high: number;
  readonly size: number;
}

/** Plain data, in memory that all threads see. */
export interface KeySet {
  /** One for each value of the span, or else one for each of a power of two of hashes. */
  readonly bits: Uint8Array;
  readonly span?: Span;
}

const sharedBitmap = (bits: number) => new Uint8Array(new SharedArrayBuffer(Math.ceil(bits / 8)));

/** From a row to its first word. */
const shiftOf = (type: DataType): number => ['int32', 'int64'].indexOf(layoutOf(type));

function spanOf(words: Int32Array, shift: number, validity: Uint8Array | undefined, length: number): Span | undefined {
  let [least, most, high] = [0x7fffffff, -0x80000000, 0];
  for (let row = 0; row < length; row++) {
    if (validity !== undefined && !bitAt(validity, row)) continue;
    const own = shift && words[2 * row + 1];
    if (own !== high && least <= most) return undefined;
    high = own;
    least = Math.min(least, words[row << shift]);
    most = Math.max(most, words[row << shift]);
  }
  return { low: least, high, size: Math.max(0, most - least + 1) };
}

export function createKeySet(type: DataType, keys: Vector, length: number): KeySet {
  const { validity } = keys;
  const hashedBits = Math.min(MOST_BITS, 2 ** Math.ceil(Math.log2(BITS_PER_KEY * Math.max(length, 1024))));
  const shift = shiftOf(type);
  const words = shift < 0 ? undefined : wordsOf(keys.values as Int32Array);
  const span = words && spanOf(words, shift, validity, length);
  if (span && span.size <= Math.max(FREE_BITS, hashedBits)) {
    const bits = sharedBitmap(span.size);
    for (let row = 0; row < length; row++)
      if (validity === undefined || bitAt(validity, row)) setBit(bits, words[row << shift] - span.low);
    return { bits, span };
  }
  const bits = sharedBitmap(hashedBits);
  const hashes = hashRows([type], [keys], length, SEED);
  for (let row = 0; row < length; row++) setBit(bits, hashes[row] & (hashedBits - 1));
  return { bits };
}

function findInSpan(bits: Uint8Array, span: Span, words: Int32Array, shift: number, length: number, rows: Int32Array) {
  const { low, high, size } = span;
  let count = 0;
  for (let row = 0; row < length; row++) {
    const at = (words[row << shift] - low) | 0;
    if (at < 0 || at >= size || (shift === 1 && words[(row << 1) | 1] !== high)) continue;
    rows[count] = row;
    count += (bits[at >> 3] >> (at & 7)) & 1;
  }
  return count;
}

function findHashes(bits: Uint8Array, hashes: Int32Array, rows: Int32Array): number {
  const mask = bits.length - 1;
  let count = 0;
  for (let row = 0; row < hashes.length; row++) {
    rows[count] = row;
    count += (bits[(hashes[row] >> 3) & mask] >> (hashes[row] & 7)) & 1;
  }
  return count;
}

/** The rows whose value may be one of the keys, as the start of `room`. A null is never a key. */
export function rowsInSet({ bits, span }: KeySet, type: DataType, vector: Vector, length: number, room: Int32Array) {
  const { values, validity } = vector;
  const count = span
    ? findInSpan(bits, span, wordsOf(values as Int32Array), shiftOf(type), length, room)
    : findHashes(bits, hashRows([type], [vector], length, SEED), room);
  if (validity === undefined) return room.subarray(0, count);
  let present = 0;
  for (let at = 0; at < count; at++) if (bitAt(validity, room[at])) room[present++] = room[at];
  return room.subarray(0, present);
}
