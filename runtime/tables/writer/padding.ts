/** Rows of a module that was built before the table gained some columns or fields. */
import { constantVector, gatherOrNull } from '../../batch/gather.js';
import { type Batch, childFields, isNullAt, nestedVector, type Vector } from '../../batch/vector.js';
import { type Field, isNested } from '../../values/types.js';
import { findColumn } from '../columns.js';

/** What the rows held before a statement changed them. */
export interface OldValues {
  readonly fields: readonly Field[];
  readonly vectors: readonly Vector[];
  /** Where each row is in those vectors, or -1. */
  readonly rows: Int32Array;
}

/** The same for the children of a nested vector. Entries correspond by position. */
function oldRowsBelow(vector: Vector, old: Vector, rows: Int32Array): Int32Array {
  const { offsets } = vector;
  if (!offsets || !old.offsets) return rows.map((from, row) => (isNullAt(vector, row) ? -1 : from));
  const below = new Int32Array(offsets[rows.length]).fill(-1);
  for (const [row, from] of rows.entries()) {
    if (from < 0) continue;
    for (let at = offsets[row], entry = old.offsets[from]; at < offsets[row + 1] && entry < old.offsets[from + 1]; )
      below[at++] = entry++;
  }
  return below;
}

function padded(
  given: readonly Field[],
  wanted: readonly Field[],
  vectors: readonly Vector[],
  length: number,
  before: OldValues | undefined,
): Vector[] {
  return wanted.map(({ name, type }) => {
    const field = findColumn(given, name);
    const old = before?.vectors[before.fields.findIndex((each) => each.name === name)];
    if (!field) return old ? gatherOrNull(type, old, before.rows, length) : constantVector(type, null, length);
    const vector = vectors[given.indexOf(field)];
    if (!isNested(type)) return vector;
    const { children = [], validity, offsets } = vector;
    const fields = childFields(type);
    const below = old && { fields, vectors: old.children ?? [], rows: oldRowsBelow(vector, old, before.rows) };
    const parts = padded(childFields(field.type), fields, children, offsets ? offsets[length] : length, below);
    return nestedVector(parts, validity, offsets);
  });
}

/** What is lacking gets its old value, or else NULL. Partition values that follow the columns stay behind them. */
export function padBatch(
  given: readonly Field[],
  wanted: readonly Field[],
  { columns, length }: Batch,
  before?: OldValues,
): Batch {
  return { length, columns: [...padded(given, wanted, columns, length, before), ...columns.slice(given.length)] };
}
