import { vectorOf } from '../../../batch/datums.js';
import { bitAt, type Vector } from '../../../batch/vector.js';
import { NOT_NULL_ASSERT_VIOLATION } from '../../../values/conditions.js';
import { PartexError } from '../../../values/error.js';
import type { Datum, Field } from '../../../values/types.js';
import { storeFor } from '../../assembly/stores.js';
import { ParquetEncoder } from './encoder.js';
import { layoutOfFile } from './layout.js';

export function enforceNotNull({ name, nullable }: Field, { validity }: Vector, length: number): void {
  if (nullable || validity === undefined) return;
  for (let row = 0; row < length; row++) {
    if (!bitAt(validity, row))
      throw new PartexError(NOT_NULL_ASSERT_VIOLATION, `A row has null in ${name}, which is NOT NULL.`);
  }
}

const ROW_GROUP_ROWS = 65_536;

/** A whole file in memory, for metadata such as checkpoints. */
export function encodeParquet(schema: readonly Field[], rows: readonly (readonly Datum[])[]): Uint8Array {
  const encoder = new ParquetEncoder(layoutOfFile(schema));
  const stores = schema.map(({ type }) => storeFor(encoder.heap, type));
  const file = encoder.beginFile();
  for (let start = 0; start < rows.length; start += ROW_GROUP_ROWS) {
    const group = rows.slice(start, start + ROW_GROUP_ROWS);
    const columns = schema.map((field, index) => {
      const store = stores[index];
      const vector = vectorOf(
        field.type,
        group.map((row) => row[index]),
      );
      store.clear();
      store.append(vector, group.length);
      return { store, rows: encoder.firstRows(group.length), isConstant: false };
    });
    encoder.addRowGroup(file, columns);
  }
  encoder.endFile(file);
  return encoder.output.take();
}
