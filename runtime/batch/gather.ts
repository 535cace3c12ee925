/** Copies chosen rows of a vector. One function for each width keeps every loop monomorphic. */
import type { DataType, Datum } from '../values/types.js';
import { copyBytes } from './bytes-builder.js';
import { vectorOf } from './datums.js';
import { allocateFixed, bitAt, createBitmap, layoutOf, setBit, type Vector, wordsOf } from './vector.js';

function gatherBits(bitmap: Uint8Array, rows: Int32Array, count: number): Uint8Array {
  const result = createBitmap(count);
  for (let index = 0; index < count; index++) if (bitAt(bitmap, rows[index])) setBit(result, index);
  return result;
}

function gatherValidity({ validity }: Vector, rows: Int32Array, count: number): Uint8Array | undefined {
  return validity && gatherBits(validity, rows, count);
}

function gatherWords(source: Int32Array, target: Int32Array, width: number, rows: Int32Array, count: number): void {
  if (width === 1) {
    for (let index = 0; index < count; index++) target[index] = source[rows[index]];
    return;
  }
  for (let index = 0, to = 0; index < count; index++) {
    for (let from = rows[index] * width, end = from + width; from < end; from += 2, to += 2) {
      target[to] = source[from];
      target[to + 1] = source[from + 1];
    }
  }
}

function gatherBytes(vector: Vector, rows: Int32Array, count: number): Vector {
  const source = vector.values as Uint8Array;
  const from = vector.offsets as Int32Array;
  const offsets = new Int32Array(count + 1);
  for (let index = 0; index < count; index++) {
    offsets[index + 1] = offsets[index] + from[rows[index] + 1] - from[rows[index]];
  }
  const values = new Uint8Array(offsets[count]);
  for (let index = 0; index < count; index++) {
    copyBytes(source, from[rows[index]], from[rows[index] + 1], values, offsets[index]);
  }
  return { values, validity: gatherValidity(vector, rows, count), offsets };
}

/** The vector's rows `rows[0 .. count]`, in that order, in new memory. */
export function gather(type: DataType, vector: Vector, rows: Int32Array, count: number): Vector {
  const layout = layoutOf(type);
  if (layout === 'bytes') return gatherBytes(vector, rows, count);
  const validity = gatherValidity(vector, rows, count);
  if (layout === 'bits') return { values: gatherBits(vector.values as Uint8Array, rows, count), validity };
  if (layout === 'boxed') {
    const boxed = vector.values as Datum[];
    return { values: Array.from({ length: count }, (_, index) => boxed[rows[index]]), validity };
  }
  const source = vector.values as Int16Array;
  const values = allocateFixed(layout, count);
  const width = layout === 'int128' ? 4 : values.BYTES_PER_ELEMENT >>> 2;
  if (width > 0) gatherWords(wordsOf(source), wordsOf(values), width, rows, count);
  else for (let index = 0; index < count; index++) values[index] = source[rows[index]];
  return { values, validity };
}

/** One value in every row: a partition value, or a column that a file lacks. */
export function constantVector(type: DataType, datum: Datum, length: number): Vector {
  return gather(type, vectorOf(type, [datum]), new Int32Array(length), length);
}
