/** Sums over frames, for the cases in which a plain loop gives just what the accumulator would. */
import { firstRows, isNullAt, layoutOf, type Vector, wordsOf } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import { bitmapWhere } from '../accumulators/state.js';
import { sumInOrder } from './double-sums.js';
import type { Frames } from './frames.js';

/** For each row, and for the end, how many rows before it have a value. */
export function countsBefore(vector: Vector | undefined, length: number): Int32Array {
  if (!vector?.validity) return firstRows(length + 1);
  const counts = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) counts[row + 1] = counts[row] + (isNullAt(vector, row) ? 0 : 1);
  return counts;
}

function sumDoubles(vector: Vector, length: number, frames: Frames): Float64Array {
  const terms = (vector.values as Float64Array).slice(0, length);
  if (vector.validity) for (let row = 0; row < length; row++) if (isNullAt(vector, row)) terms[row] = 0;
  return sumInOrder(terms, frames);
}

/** Whether the magnitudes in each frame add up to well below `limit`, so that no order of adding can overflow. */
function staysBelow(limit: number, vector: Vector, width: number, length: number, { starts, ends }: Frames): boolean {
  const words = wordsOf(vector.values as BigInt64Array);
  const totals = new Float64Array(length + 1);
  for (let row = 0; row < length; row++) {
    let value = words[row * width + width - 1];
    for (let word = width - 2; word >= 0; word--) value = value * 2 ** 32 + (words[row * width + word] >>> 0);
    totals[row + 1] = totals[row] + (isNullAt(vector, row) ? 0 : Math.abs(value));
  }
  const rounding = totals[length] * length * Number.EPSILON;
  return starts.every((start, frame) => totals[ends[frame]] - totals[start] + rounding < 0.99 * limit);
}

/** Each sum is the difference of two running totals, which may wrap. A value has `width` words. */
function sumIntegers(vector: Vector, width: number, length: number, { starts, ends }: Frames): BigInt64Array {
  const words = wordsOf(vector.values as BigInt64Array);
  const totals = new Uint32Array((length + 1) * width);
  for (let row = 0; row < length; row++) {
    const mask = isNullAt(vector, row) ? 0 : -1;
    for (let at = row * width, carry = 0; at < (row + 1) * width; at++) {
      const total = totals[at] + ((words[at] & mask) >>> 0) + carry;
      totals[at + width] = total;
      carry = total > 0xffffffff ? 1 : 0;
    }
  }
  const sums = new Uint32Array(starts.length * width);
  for (let frame = 0; frame < starts.length; frame++) {
    for (let word = 0, borrow = 0; word < width; word++) {
      const difference = totals[ends[frame] * width + word] - totals[starts[frame] * width + word] - borrow;
      sums[frame * width + word] = difference;
      borrow = difference < 0 ? 1 : 0;
    }
  }
  return new BigInt64Array(sums.buffer);
}

function sumValues(type: DataType, vector: Vector, length: number, frames: Frames): Vector['values'] | undefined {
  if (type.kind === 'double') return sumDoubles(vector, length, frames);
  if (layoutOf(type) === 'int32') return undefined;
  const [width, limit] = type.kind === 'decimal' ? [4, 10 ** type.precision] : [2, 2 ** 63];
  return staysBelow(limit, vector, width, length, frames) ? sumIntegers(vector, width, length, frames) : undefined;
}

/** Undefined where the accumulator must do it. */
export function sumFrames(type: DataType, vector: Vector, length: number, frames: Frames): Vector | undefined {
  const values = sumValues(type, vector, length, frames);
  if (!values) return undefined;
  const { starts, ends } = frames;
  const before = countsBefore(vector, length);
  return { values, validity: bitmapWhere(starts.length, (frame) => before[ends[frame]] > before[starts[frame]]) };
}
