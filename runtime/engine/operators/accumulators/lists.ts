/** Accumulators that keep many values for a group hold them as rows `(group, …)`, and hand them on as arrays. */
import { batchBytes, concatBatches, gatherBatch } from '../../../batch/concat.js';
import { gather } from '../../../batch/gather.js';
import type { OrderKey } from '../../../batch/order.js';
import { type Batch, childOf, nestedVector, type Vector } from '../../../batch/vector.js';
import type { AccumulatorOptions } from '../../../plan/accumulators.js';
import { sortRows } from '../../../rows/sort-rows.js';
import { arrayType, type DataType, INT } from '../../../values/types.js';
import { presentRows, type State } from './state.js';

/** Those of group `g` are `rows[offsets[g] .. offsets[g + 1]]`. */
export interface Arrangement {
  readonly rows: Int32Array;
  readonly offsets: Int32Array;
}

/** By group, then by the keys, then as they came. */
export function arrange(
  { length, columns: [owners] }: Batch,
  groups: number,
  keys: readonly OrderKey[] = [],
): Arrangement {
  const offsets = new Int32Array(groups + 1);
  for (let row = 0; row < length; row++) offsets[(owners.values[row] as number) + 1]++;
  for (let group = 0; group < groups; group++) offsets[group + 1] += offsets[group];
  const byGroup = { type: INT, vector: owners, descending: false, nullsFirst: true };
  return { rows: sortRows([byGroup, ...keys], length), offsets };
}

export function arraysOf(type: DataType, vector: Vector, { rows, offsets }: Arrangement): Vector {
  return nestedVector([gather(type, vector, rows, rows.length)], undefined, offsets);
}

/** From arrays of equal lengths back to rows. */
export function entriesOf(groups: Int32Array, arrays: readonly Vector[], length: number): Batch {
  const offsets = arrays[0].offsets as Int32Array;
  const owners = new Int32Array(offsets[length]);
  for (let row = 0; row < length; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) owners[entry] = groups[row];
  }
  return { length: owners.length, columns: [{ values: owners }, ...arrays.map((array) => childOf(array, 0))] };
}

export class List implements State {
  readonly types: readonly DataType[];
  extraBytes = 0;
  private readonly rowTypes: readonly DataType[];
  private readonly chunks: Batch[] = [];

  constructor(
    private readonly inputs: readonly DataType[],
    private readonly columns: readonly number[],
    private readonly options: AccumulatorOptions,
  ) {
    this.types = inputs.map((type) => arrayType(type));
    this.rowTypes = [INT, ...inputs];
  }

  reserve(): void {}

  update(groups: Int32Array, { length, columns }: Batch): void {
    this.add({ length, columns: [{ values: groups }, ...this.columns.map((column) => columns[column])] });
  }

  merge(groups: Int32Array, partial: readonly Vector[], length: number): void {
    this.add(entriesOf(groups, partial, length));
  }

  private add(rows: Batch): void {
    const chunk = gatherBatch(this.rowTypes, rows, presentRows(rows.columns[1], rows.length));
    if (chunk.length === 0) return;
    this.chunks.push(chunk);
    // `finish` makes two more copies.
    this.extraBytes += 2 * batchBytes(chunk);
  }

  finish(groups: number, final: boolean): Vector[] {
    const {
      inputs,
      options: { order = [] },
    } = this;
    const all = concatBatches(this.rowTypes, this.chunks);
    const keys = order.map((direction, index) => ({
      ...direction,
      type: inputs[index + 1],
      vector: all.columns[index + 2],
    }));
    const arrangement = arrange(all, groups, final ? keys : []);
    return (final ? inputs.slice(0, 1) : inputs).map((type, index) =>
      arraysOf(type, all.columns[index + 1], arrangement),
    );
  }
}
