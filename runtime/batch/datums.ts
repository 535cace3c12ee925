/** Between vectors and single values, for paths that are not hot: results, metadata and nested columns. */
import type { DataType, Datum } from '../values/types.js';
import { decodeUtf8 } from '../values/utf8.js';
import { BytesBuilder } from './bytes-builder.js';
import { allocateFixed, bitAt, createBitmap, isNullAt, layoutOf, setBit, type Vector } from './vector.js';

export function readInt128(values: BigInt64Array, row: number): bigint {
  const low = values[row * 2];
  const high = values[row * 2 + 1];
  // V8 has no machine code for the shifts, so a value that fits 64 bits avoids them.
  return high === (low < 0n ? -1n : 0n) ? low : (high << 64n) | BigInt.asUintN(64, low);
}

export function writeInt128(values: BigInt64Array, row: number, value: bigint): void {
  values[row * 2] = value;
  if (values[row * 2] !== value) values[row * 2 + 1] = value >> 64n;
  else values[row * 2 + 1] = value < 0n ? -1n : 0n;
}

export function datumAt(type: DataType, vector: Vector, row: number): Datum {
  if (isNullAt(vector, row)) return null;
  switch (layoutOf(type)) {
    case 'bits':
      return bitAt(vector.values as Uint8Array, row);
    case 'int128':
      return readInt128(vector.values as BigInt64Array, row);
    case 'bytes': {
      const [bytes, offsets] = [vector.values as Uint8Array, vector.offsets as Int32Array];
      if (type.kind === 'string') return decodeUtf8(bytes, offsets[row], offsets[row + 1]);
      return new Uint8Array(bytes.subarray(offsets[row], offsets[row + 1]));
    }
    default:
      return vector.values[row];
  }
}

export function datumsOf(type: DataType, vector: Vector, length: number): Datum[] {
  return Array.from({ length }, (_, row) => datumAt(type, vector, row));
}

function bitmapOf(datums: readonly Datum[], test: (datum: Datum) => boolean): Uint8Array {
  const bitmap = createBitmap(datums.length);
  for (let row = 0; row < datums.length; row++) if (test(datums[row])) setBit(bitmap, row);
  return bitmap;
}

export function vectorOf(type: DataType, datums: readonly Datum[]): Vector {
  const validity = datums.includes(null) ? bitmapOf(datums, (datum) => datum !== null) : undefined;
  const layout = layoutOf(type);
  if (layout === 'boxed') return { values: [...datums], validity };
  if (layout === 'bits') return { values: bitmapOf(datums, (datum) => datum === true), validity };
  if (layout === 'bytes') {
    const builder = new BytesBuilder(datums.length);
    for (const datum of datums) {
      if (typeof datum === 'string') builder.addString(datum);
      else if (datum instanceof Uint8Array) builder.addBytes(datum, 0, datum.length);
      else builder.addEmpty();
    }
    return builder.finish(validity);
  }
  const values = allocateFixed(layout, datums.length);
  datums.forEach((datum, row) => {
    if (datum === null) return;
    if (layout === 'int128') writeInt128(values as BigInt64Array, row, datum as bigint);
    else values[row] = datum as number | bigint;
  });
  return { values, validity };
}
