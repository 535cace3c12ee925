/** Stable sorting: in memory, by merging spilled runs, or keeping only the first rows. */
import { concatRanges, gatherBatch } from '../../batch/concat.js';
import { type BatchMemory, freshMemory, RecycledMemory } from '../../batch/memory.js';
import { comparable, type KeysOrder, keysOrder, type OrderKey } from '../../batch/order.js';
import { BATCH_ROWS, type Batch, type Vector } from '../../batch/vector.js';
import { HeapPool, sublist, sublists } from '../../formats/assembly/heap.js';
import type { Sort } from '../../plan/plan.js';
import { typesOf } from '../../plan/walk.js';
import { HeldRows } from '../../rows/held-rows.js';
import { RowSorter } from '../../rows/sort-rows.js';
import type { DataType } from '../../values/types.js';
import type { BlockStore } from '../task/blocks.js';
import { createStore, readBlocks } from '../task/spill.js';
import type { Batches, Block } from '../task/stage.js';
import type { Task } from '../task/task.js';

/** A merge holds one batch of every run, however wide the rows are. */
const MAX_BATCH_BYTES = 2 ** 19;
const SORT_BYTES_PER_ROW = 24;

type Keys = readonly Vector[];

type Order = Pick<Sort, 'schema' | 'keys'>;

/** `vectors` has one for each key. */
export function orderKeys({ schema, keys }: Order, vectors: readonly Vector[]): OrderKey[] {
  return keys.map((key, index) => ({ ...key, type: schema[key.column].type, vector: vectors[index] }));
}

export function keyColumns({ keys }: Order, { length, columns }: Batch): Batch {
  return { length, columns: keys.map(({ column }) => columns[column]) };
}

class Ordering {
  readonly types: readonly DataType[];
  readonly compare: KeysOrder;

  constructor(private readonly sort: Order) {
    this.types = typesOf(sort);
    this.compare = keysOrder(sort.keys.map((key) => ({ ...key, type: this.types[key.column] })));
  }

  keysOf({ columns }: Batch): Keys {
    return this.sort.keys.map(({ column }) => comparable(columns[column]));
  }
}

const heaps = new HeapPool();

/** Copies of rows that wait to be sorted. */
class Unsorted extends HeldRows {
  private readonly sorter: RowSorter;

  constructor(sort: Order) {
    super(heaps.take(), typesOf(sort));
    this.sorter = new RowSorter(this, sort.keys);
  }

  /** The first `limit` rows, in order. */
  *sorted(memory: BatchMemory, limit = this.length): Iterable<Batch> {
    const [order, count] = [this.sorter.sort(), Math.min(limit, this.length)];
    const step = Math.min(BATCH_ROWS, Math.ceil((this.length * MAX_BATCH_BYTES) / (this.bytes + 1)));
    for (const rows of sublists(sublist(order, 0, count), step)) yield this.pick(rows, memory);
  }
}

interface Cursor {
  readonly run: number;
  readonly rest: AsyncIterator<Batch>;
  batch: Batch;
  keys: Keys;
  /** Rows `[start, end)` of the batch have been chosen for the output that is being put together. */
  start: number;
  end: number;
}

async function* mergeRuns(ordering: Ordering, runs: readonly (readonly Block[])[], task: Task): Batches {
  const before = (a: Cursor, b: Cursor) => (ordering.compare(a.keys, a.end, b.keys, b.end) || a.run - b.run) < 0;
  /** Sorted, with the next row's cursor last. */
  const queue: Cursor[] = [];
  const enqueue = (cursor: Cursor) => {
    let low = 0;
    for (let high = queue.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (before(cursor, queue[middle])) low = middle + 1;
      else high = middle;
    }
    queue.splice(low, 0, cursor);
  };
  const load = async (run: number, rest: AsyncIterator<Batch>) => {
    const { done, value: batch } = await rest.next();
    if (!done) enqueue({ run, rest, batch, keys: ordering.keysOf(batch), start: 0, end: 0 });
  };
  for (const [run, blocks] of runs.entries()) await load(run, readBlocks(blocks, task)[Symbol.asyncIterator]());

  while (queue.length > 0) {
    const cursors = [...queue];
    const picks: number[] = [];
    let spent: Cursor | undefined;
    while (!spent && picks.length < BATCH_ROWS) {
      const cursor = queue.pop() as Cursor;
      picks.push(cursor.run);
      if (++cursor.end < cursor.batch.length) enqueue(cursor);
      else spent = cursor;
    }
    const chosen = concatRanges(ordering.types, cursors);
    const next = new Int32Array(runs.length);
    let position = 0;
    for (const cursor of cursors) {
      next[cursor.run] = position;
      position += cursor.end - cursor.start;
      cursor.start = cursor.end;
    }
    yield gatherBatch(
      ordering.types,
      chosen,
      Int32Array.from(picks, (run) => next[run]++),
    );
    if (spent) await load(spent.run, spent.rest);
  }
}

/** `memory` is for the sorted batches. */
export async function* sortBatches(sort: Order, input: Batches, task: Task, memory = freshMemory): Batches {
  const held = new Unsorted(sort);
  const runs: Block[][] = [];
  let store: BlockStore | undefined;
  const spill = async () => {
    store ??= await createStore(task);
    const file = store;
    runs.push(Array.from(held.sorted(new RecycledMemory()), (batch) => file.add(batch)));
    held.clear();
  };
  try {
    for await (const batch of input) {
      held.append(batch);
      // Growing leaves as much behind as is held.
      if (2 * held.bytes + SORT_BYTES_PER_ROW * held.length > task.stage.settings.operatorMemory) await spill();
    }
    task.environment.inputFile = '';
    if (store) await spill();
    for await (const batch of store ? mergeRuns(new Ordering(sort), runs, task) : held.sorted(memory)) {
      await task.advance();
      yield batch;
    }
  } finally {
    store?.discard();
    heaps.give(held.heap);
  }
}

/** The first `count` rows. Once that many are known, one comparison turns most others away. */
export async function* topRows(sort: Sort, count: number, input: Batches, task: Task): Batches {
  if (count === 0) return;
  const ordering = new Ordering(sort);
  const held = new Unsorted(sort);
  let worst: { keys: Keys; row: number } | undefined;
  for await (const batch of input) {
    const keys = ordering.keysOf(batch);
    const better = new Int32Array(batch.length);
    let found = 0;
    for (let row = 0; row < batch.length; row++) {
      if (!worst || ordering.compare(keys, row, worst.keys, worst.row) < 0) better[found++] = row;
    }
    if (found > 0) held.append(gatherBatch(ordering.types, batch, better.subarray(0, found)));
    if (held.length < 2 * count) continue;
    const best = [...held.sorted(freshMemory, count)];
    held.clear();
    for (const part of best) held.append(part);
    const last = best[best.length - 1];
    worst = { keys: ordering.keysOf(last), row: last.length - 1 };
  }
  await task.advance();
  yield* held.sorted(freshMemory, count);
  heaps.give(held.heap);
}
