import type { DataType, Datum } from '../values/types.js';
import { allocateFixed, bitAt, createBitmap, layoutOf, setBit, type Vector } from './vector.js';

/** The first `length` rows of a vector. */
export interface VectorPart {
  readonly vector: Vector;
  readonly length: number;
}

/** A missing bitmap stands for set bits. */
function concatBits(parts: readonly VectorPart[], total: number, pick: (vector: Vector) => Uint8Array | undefined): Uint8Array {
  const result = createBitmap(total);
  let at = 0;
  for (const { vector, length } of parts) {
    const bitmap = pick(vector);
    for (let row = 0; row < length; row++) if (!bitmap || bitAt(bitmap, row)) setBit(result, at + row);
    at += length;
  }
  return result;
}

function concatBytes(parts: readonly VectorPart[], total: number): Vector {
  const offsets = new Int32Array(total + 1);
  let rows = 0;
  const pieces = parts.map(({ vector, length }) => {
    const from = vector.offsets as Int32Array;
    const at = offsets[rows];
    for (let row = 1; row <= length; row++) offsets[rows + row] = at + from[row] - from[0];
    rows += length;
    return { at, bytes: (vector.values as Uint8Array).subarray(from[0], from[length]) };
  });
  const values = new Uint8Array(offsets[total]);
  for (const { at, bytes } of pieces) values.set(bytes, at);
  return { values, offsets };
}

/** The parts' rows, one after another. A single part is returned as it is. */
export function concatVectors(type: DataType, parts: readonly VectorPart[]): Vector {
  if (parts.length === 1) return parts[0].vector;
  const total = parts.reduce((sum, { length }) => sum + length, 0);
  const hasNulls = parts.some(({ vector }) => vector.validity);
  const validity = hasNulls ? concatBits(parts, total, (vector) => vector.validity) : undefined;
  const layout = layoutOf(type);
  if (layout === 'bytes') return { ...concatBytes(parts, total), validity };
  if (layout === 'bits') return { values: concatBits(parts, total, (vector) => vector.values as Uint8Array), validity };
  if (layout === 'boxed') {
    return { values: parts.flatMap(({ vector, length }) => (vector.values as Datum[]).slice(0, length)), validity };
  }
  const values = allocateFixed(layout, total);
  const itemsPerRow = layout === 'int128' ? 2 : 1;
  let at = 0;
  for (const { vector, length } of parts) {
    (values as Int32Array).set((vector.values as Int32Array).subarray(0, length * itemsPerRow), at);
    at += length * itemsPerRow;
  }
  return { values, validity };
}
