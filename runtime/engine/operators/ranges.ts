/** Divides the rows of a sort into ranges of about one size, whose bounds come from a sample. */
import { concatBatches, gatherBatch } from '../../batch/concat.js';
import type { Batch } from '../../batch/vector.js';
import type { Sort } from '../../plan/plan.js';
import { typesOf } from '../../plan/walk.js';
import { HeldRows } from '../../rows/held-rows.js';
import { RowSorter, sortRows } from '../../rows/sort-rows.js';
import type { DataType } from '../../values/types.js';
import type { Batches } from '../task/stage.js';
import type { Task } from '../task/task.js';
import { type Route, split } from './exchange.js';
import { keyColumns, orderKeys } from './sort.js';

/** A partition that has given this many keys is larger than it seemed, and goes on at half the rate. */
const SAMPLES_PER_RATE = 16_384;

function keyTypes({ schema, keys }: Sort): DataType[] {
  return keys.map(({ column }) => schema[column].type);
}

/** The rows go to the target `index + 1`, and the keys of about one row in `every` to the first. */
export async function* withSample(sort: Sort, index: number, every: number, input: Batches): Batches {
  const types = keyTypes(sort);
  const sample: Batch[] = [];
  let [next, taken] = [0, 0];
  for await (const batch of input) {
    const rows: number[] = [];
    for (; next < batch.length; taken++) {
      rows.push(next);
      // Uneven steps, so that no period in the data hides a part of it.
      next += 1 + ((Math.imul(taken, 0x9e3779b1) >>> 0) % (2 * every * 2 ** Math.floor(taken / SAMPLES_PER_RATE) - 1));
    }
    next -= batch.length;
    if (rows.length > 0) sample.push(gatherBatch(types, keyColumns(sort, batch), Int32Array.from(rows)));
    yield { length: batch.length, columns: batch.columns, target: index + 1 };
  }
  if (sample.length > 0) yield concatBatches(types, sample);
}

/** The keys that divide the sample into that many ranges, or into fewer if it is too small. */
export function boundsOf(sort: Sort, sample: readonly Batch[], ranges: number): Batch {
  const types = keyTypes(sort);
  const all = concatBatches(types, sample);
  const order = sortRows(orderKeys(sort, all.columns), all.length);
  const count = Math.min(ranges, all.length);
  const rows = new Int32Array(count - 1).map((_, bound) => order[Math.floor(((bound + 1) * all.length) / count)]);
  return gatherBatch(types, all, rows);
}

export async function* splitByRange(sort: Sort, input: Batches, task: Task): Batches {
  const bounds = (await task.sharedWith<Batch>(sort)) as Batch;
  const keys = sort.keys.map((key, column) => ({ ...key, column }));
  const route: Route = (heap) => {
    const rows = new HeldRows(heap, keyTypes(sort));
    const sorter = new RowSorter(rows, keys);
    return (batch) => {
      rows.clear().append(bounds).append(keyColumns(sort, batch));
      return sorter.ranges(bounds.length);
    };
  };
  yield* split(typesOf(sort), input, bounds.length + 1, route, task);
}
