/** Integer keys often lie close together, and can then be looked up by their place in a span, with no hash. */
import type { DataType } from '../values/types.js';
import { bitAt, layoutOf, type Vector, wordsOf } from './vector.js';

/** Integers that share their high word, if they have one, and whose low words are `size` in a row. */
export interface IntegerSpan {
  readonly low: number;
  readonly high: number | undefined;
  readonly size: number;
}

/** The narrowest that has all the values, unless that is wider than `limit` or they are not integers. */
export function spanOf(type: DataType, vector: Vector, length: number, limit: number): IntegerSpan | undefined {
  const shift = ['int32', 'int64'].indexOf(layoutOf(type));
  if (shift < 0) return undefined;
  const { validity } = vector;
  const words = wordsOf(vector.values as Int32Array);
  let least = 0x7fffffff;
  let most = -0x80000000;
  let high = 0;
  for (let row = 0; row < length; row++) {
    if (validity !== undefined && !bitAt(validity, row)) continue;
    const own = shift && words[2 * row + 1];
    if (own !== high && least <= most) return undefined;
    high = own;
    least = Math.min(least, words[row << shift]);
    most = Math.max(most, words[row << shift]);
  }
  const size = Math.max(0, most - least + 1);
  return size > limit ? undefined : { low: least, high: shift === 0 ? undefined : high, size };
}

/** These have no branch, since rows inside and outside of a span alternate at random. */
function placeSingles(words: Int32Array, low: number, size: number, places: Int32Array): void {
  for (let row = 0; row < places.length; row++) {
    const place = (words[row] - low) | 0;
    places[row] = size ^ ((size ^ place) & ((~place & (place - size)) >> 31));
  }
}

function placePairs(words: Int32Array, low: number, high: number, size: number, places: Int32Array): void {
  for (let row = 0; row < places.length; row++) {
    const place = (words[row << 1] - low) | 0;
    const other = words[(row << 1) | 1] ^ high;
    places[row] = size ^ ((size ^ place) & ((~place & (place - size) & ~other & (other - 1)) >> 31));
  }
}

/** Each row's place in the span. A null, or a value outside it, gets the place after the last. */
export function placesIn({ low, high, size }: IntegerSpan, { values, validity }: Vector, length: number): Int32Array {
  const places = new Int32Array(length);
  const words = wordsOf(values as Int32Array);
  if (high === undefined) placeSingles(words, low, size, places);
  else placePairs(words, low, high, size, places);
  if (validity) for (let row = 0; row < places.length; row++) if (!bitAt(validity, row)) places[row] = size;
  return places;
}
