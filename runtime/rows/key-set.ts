/** Tells quickly that a value is none of some keys. It is a bitmap, which stays in the cache where a table would not. */
import { type IntegerSpan, placesIn, spanOf } from '../batch/integer-span.js';
import { clearBit, setBit, type Vector } from '../batch/vector.js';
import type { DataType } from '../values/types.js';
import { hashRows } from './key-rows.js';

/** Unlike that of any exchange or join table. */
const SEED = -2;
/** No more than one stranger in this many gets through a set of hashes. */
const BITS_PER_KEY = 16;
const FEWEST_HASHES = 2 ** 14;
const MOST_HASHES = 2 ** 28;
/** Integers that span no more than this get a bit each, however few they are. */
const FREE_BITS = 2 ** 23;

/** Plain data, in memory that all threads see. */
export interface KeySet {
  /** One for each place in the span, or else one for each of a power of two of hashes. */
  readonly bits: Uint8Array;
  readonly span: IntegerSpan | undefined;
}

/** Each row's bit. */
function bitsFor({ bits, span }: KeySet, type: DataType, vector: Vector, room: Int32Array): Int32Array {
  if (span) return placesIn(span, vector, room);
  const hashes = hashRows([type], [vector], room.length, SEED);
  const mask = 8 * bits.length - 1;
  for (let row = 0; row < room.length; row++) room[row] = hashes[row] & mask;
  return room;
}

export function createKeySet(type: DataType, keys: Vector, length: number): KeySet {
  const hashes = Math.min(MOST_HASHES, Math.max(FEWEST_HASHES, 2 ** Math.ceil(Math.log2(BITS_PER_KEY * length))));
  const span = spanOf(type, keys, length, Math.max(FREE_BITS, hashes));
  const bits = new Uint8Array(new SharedArrayBuffer(span ? (span.size >> 3) + 1 : hashes / 8));
  const places = bitsFor({ bits, span }, type, keys, new Int32Array(length));
  for (let row = 0; row < length; row++) setBit(bits, places[row]);
  if (span) clearBit(bits, span.size);
  return { bits, span };
}

/** Replaces the places by the rows of those whose bit is set, and counts them. */
function keepSet(bits: Uint8Array, places: Int32Array): number {
  let count = 0;
  for (let row = 0; row < places.length; row++) {
    const place = places[row];
    places[count] = row;
    count = (count + ((bits[place >> 3] >> (place & 7)) & 1)) | 0;
  }
  return count;
}

/** The rows whose value may be one of the keys, as the start of `room`, which has an element for each row. */
export function rowsInSet(keys: KeySet, type: DataType, vector: Vector, room: Int32Array): Int32Array {
  return room.subarray(0, keepSet(keys.bits, bitsFor(keys, type, vector, room)));
}
