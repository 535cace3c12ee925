/** How large a partition's Parquet would be, from a sample that is encoded in memory. */
import { vectorOf } from '../../runtime/batch/datums.js';
import { storeFor } from '../../runtime/formats/assembly/stores.js';
import { ParquetEncoder } from '../../runtime/formats/parquet/write/encoder.js';
import { layoutOfFile } from '../../runtime/formats/parquet/write/layout.js';
import type { Datum, Field } from '../../runtime/values/types.js';

export const SAMPLE_ROWS = 16_384;

/**
 * Gives the bytes for a number of rows. A small file is mostly footer and dictionaries, so the sample is encoded at several
 * lengths. Between and beyond those, the size grows in a straight line.
 */
export function sizeModel(
  columns: readonly Field[],
  sample: readonly (readonly Datum[])[],
  isStored: (column: Field) => boolean,
): (rows: number) => number {
  const stored = [...columns.entries()].filter(([, column]) => isStored(column));
  if (stored.length === 0 || sample.length === 0) return () => 0;
  const encoder = new ParquetEncoder(layoutOfFile(stored.map(([, column]) => column)));
  const stores = stored.map(([position, { type }]) => {
    const store = storeFor(encoder.heap, type);
    const values = sample.map((row) => row[position]);
    store.append(vectorOf(type, values), sample.length);
    return store;
  });
  const lengths = [1, 16, 256, 4096].filter((length) => 2 * length <= sample.length).concat(sample.length);
  const sizes = lengths.map((length) => {
    const file = encoder.beginFile();
    encoder.addRowGroup(
      file,
      stores.map((store) => ({ store, rows: encoder.firstRows(length), isConstant: false })),
    );
    encoder.endFile(file);
    return file.size;
  });
  return (rows) => {
    const from = Math.min(
      lengths.findLastIndex((length) => length <= rows),
      lengths.length - 2,
    );
    if (from < 0) return sizes[0];
    const bytesPerRow = Math.max(0, sizes[from + 1] - sizes[from]) / (lengths[from + 1] - lengths[from]);
    return Math.round(sizes[from] + bytesPerRow * (rows - lengths[from]));
  };
}
