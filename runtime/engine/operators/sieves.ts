/** The tests by which rows are dropped early: the keys of joins further up, and a scan's own filters. */

import { gather } from '../../batch/gather.js';
import { type RowTest, Sifter } from '../../batch/sifter.js';
import { firstRows } from '../../batch/vector.js';
import type { Operator, RowFilter } from '../../plan/plan.js';
import { typesOf } from '../../plan/walk.js';
import { KeyFinder, type KeySet } from '../../rows/key-set.js';
import type { Batches } from '../task/stage.js';
import type { Task } from '../task/task.js';

/** A set of keys costs less than the join that it spares. A filter runs again on what it keeps. */
const KEYS_PAY_BELOW = 0.75;
const FILTER_PAYS_BELOW = 0.5;

/** They last as long as their stage. */
const finders = new WeakMap<KeySet, KeyFinder>();

export function keyTests(operator: Operator, task: Task): RowTest[] {
  return task.sievesOf(operator).map(({ column, keys }) => {
    const finder = finders.get(keys) ?? new KeyFinder(keys);
    finders.set(keys, finder);
    return {
      columns: [column],
      paysBelow: KEYS_PAY_BELOW,
      keep: ({ length, columns }) => finder.find(operator.schema[column].type, columns[0], length),
    };
  });
}

export function filterTest(filter: RowFilter, task: Task): RowTest {
  const kernel = task.kernel(filter, 0);
  return {
    columns: filter.columns,
    paysBelow: FILTER_PAYS_BELOW,
    keep({ length, columns }) {
      const kept = kernel.processBatch({ length, columns: [...columns, { values: firstRows(length) }] });
      return (kept.columns[0].values as Int32Array).subarray(0, kept.length);
    },
  };
}

/** For an operator that has computed its columns already. */
export async function* sifted(operator: Operator, input: Batches, task: Task): Batches {
  const types = typesOf(operator);
  const sifter = new Sifter(types, keyTests(operator, task));
  for await (const { length, columns } of input) {
    const batch = sifter.sift({
      length,
      read: (column, rows) => (rows ? gather(types[column], columns[column], rows, rows.length) : columns[column]),
    });
    if (batch.length > 0) yield batch;
  }
}
