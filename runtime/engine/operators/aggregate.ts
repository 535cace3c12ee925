/**
 * Each input partition is aggregated alone, and the partial results of a key are merged in partition order. So a sum of
 * doubles, and the order of the groups, are the same on any number of threads.
 */

import { inBatches } from '../../batch/concat.js';
import { freshMemory } from '../../batch/memory.js';
import { type Batch, firstRows } from '../../batch/vector.js';
import { HeapPool } from '../../formats/assembly/heap.js';
import type { Aggregate } from '../../plan/plan.js';
import { MEMORY_KEY } from '../../plan/settings/engine.js';
import { typesOf } from '../../plan/walk.js';
import { Grouper } from '../../rows/grouper.js';
import { HeldRows } from '../../rows/held-rows.js';
import { LIMIT_EXCEEDED } from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import type { BlockStore } from '../task/blocks.js';
import { createStore, readBlocks } from '../task/spill.js';
import type { Batches } from '../task/stage.js';
import type { Task } from '../task/task.js';
import { byKey, Resumable, SPILL_BUCKETS, split, storeBuckets } from './exchange.js';
import { GroupTable } from './group-table.js';

const MAX_DEPTH = 6;

/** If by this many groups nearly each row has had one of its own, the rest of the partition goes on as it is. */
const TRIAL_GROUPS = 32_768;
const HOPELESS_GROUPS_PER_ROW = 0.88;

const isSparse = (groups: number, rows: number): boolean => groups > HOPELESS_GROUPS_PER_ROW * rows;

const heaps = new HeapPool();

/**
 * Tells from the keys alone whether aggregating is hopeless from the start. Then no partial results need be made at all.
 * The rows that it has looked at are put back.
 */
async function isHopeless(operator: Aggregate, input: Resumable, task: Task): Promise<boolean> {
  const types = typesOf(operator.input);
  const [grouper, held] = [new Grouper(types.slice(0, operator.keys)), new HeldRows(heaps.take(), types)];
  let last: Batch[] = [];
  let hopeless = false;
  for await (const batch of input) {
    grouper.assign(batch.columns.slice(0, operator.keys), batch.length);
    const sparse = isSparse(grouper.size, held.length + batch.length);
    hopeless = sparse && grouper.size >= TRIAL_GROUPS;
    if (!sparse || hopeless || held.bytes > task.stage.settings.operatorMemory / 8) {
      last = [batch];
      break;
    }
    held.append(batch);
  }
  input.putBack([...inBatches(types, held.read()), ...last]);
  grouper.release();
  heaps.give(held.heap);
  return hopeless;
}

async function* asRaw(input: Batches): Batches {
  for await (const { length, columns } of input) yield { length, columns, raw: true };
}

async function* reduced(operator: Aggregate, input: Batches, mayGiveUp: boolean, task: Task): Batches {
  let table: GroupTable | undefined = new GroupTable(operator);
  let rows = 0;
  for await (const batch of input) {
    if (!table) {
      yield { length: batch.length, columns: batch.columns, raw: true };
      continue;
    }
    table.update(batch);
    rows += batch.length;
    const hopeless: boolean = mayGiveUp && table.size >= TRIAL_GROUPS && isSparse(table.size, rows);
    if (!hopeless && table.bytes < task.stage.settings.operatorMemory / 4) continue;
    yield* table.partials();
    [table, rows] = [hopeless ? undefined : new GroupTable(operator), 0];
  }
  if (table) yield* table.partials();
}

/** Rows and partial results have other columns, so each run of either is split alone. */
async function* splitGroups(
  operator: Aggregate,
  batches: Batches,
  targets: number,
  round: number,
  task: Task,
): Batches {
  const keys = [...firstRows(operator.keys)];
  const table = new GroupTable(operator);
  const [route, partialTypes] = [byKey(table.keyTypes, keys, targets, round), table.partialTypes()];
  table.release();
  const input = new Resumable(batches);
  try {
    for await (const first of input) {
      const { raw } = first;
      input.putBack([first]);
      const run = input.while((batch) => batch.raw === raw);
      for await (const batch of split(raw ? typesOf(operator.input) : partialTypes, run, targets, route, task)) {
        yield { ...batch, raw };
      }
    }
  } finally {
    await input.close();
  }
}

export async function* partialAggregate(operator: Aggregate, batches: Batches, targets: number, task: Task): Batches {
  if (targets === 1) return yield* reduced(operator, batches, false, task);
  const input = new Resumable(batches);
  try {
    const rows = (await isHopeless(operator, input, task)) ? asRaw(input) : reduced(operator, input, true, task);
    yield* splitGroups(operator, rows, targets, 0, task);
  } finally {
    await input.close();
  }
}

/** Where batches do not last, a task's next partition takes over the memory of the last. */
const lastTables = new WeakMap<Task, GroupTable>();

/** The results, or nothing if the groups outgrow memory. Then `input` has them back, as partial results. */
async function merged(operator: Aggregate, input: Resumable, maySpill: boolean, task: Task) {
  const { operatorMemory } = task.stage.settings;
  const table = new GroupTable(operator, lastTables.get(task));
  lastTables.delete(task);
  for await (const batch of input) {
    if (batch.raw) table.update(batch);
    else table.merge(batch);
    if (table.bytes < operatorMemory) continue;
    if (table.size > 1 && maySpill) {
      input.putBack(table.partials());
      return undefined;
    }
    if (table.bytes > Math.max(8 * operatorMemory, 2 ** 16)) {
      const advice = `Group by more keys, use percentile_approx for a percentile, or raise ${MEMORY_KEY}.`;
      fail(LIMIT_EXCEEDED, `The values that an aggregate keeps for one group do not fit in memory. ${advice}`);
    }
  }
  if (task.memory !== freshMemory) lastTables.set(task, table);
  return table.results(task.memory);
}

/** Groups that outgrow memory are spread over buckets on disk, and each bucket is then merged alone. */
export async function* finalAggregate(operator: Aggregate, batches: Batches, task: Task, depth = 1): Batches {
  const input = new Resumable(batches);
  let store: BlockStore | undefined;
  try {
    const results = await merged(operator, input, depth <= MAX_DEPTH, task);
    if (results) return yield* results;
    store = await createStore(task);
    for (const blocks of await storeBuckets(store, splitGroups(operator, input, SPILL_BUCKETS, depth, task))) {
      if (blocks.length > 0) yield* finalAggregate(operator, readBlocks(blocks, task, task.memory), task, depth + 1);
    }
  } finally {
    store?.discard();
    await input.close();
  }
}
