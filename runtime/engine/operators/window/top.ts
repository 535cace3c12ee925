/** The first rows of each key, found without sorting the others. Rows keep their order. */
import { gatherBatch, rowsByBucket } from '../../../batch/concat.js';
import { type BatchMemory, freshMemory } from '../../../batch/memory.js';
import type { RowOrder } from '../../../batch/order.js';
import { BATCH_ROWS, type Batch, firstRows, type Vector } from '../../../batch/vector.js';
import { HeapPool, type List, sublist, sublists } from '../../../formats/assembly/heap.js';
import type { Window } from '../../../plan/plan.js';
import { typesOf } from '../../../plan/walk.js';
import type { Top } from '../../../plan/windows.js';
import { Grouper } from '../../../rows/grouper.js';
import { HeldRows, vectorOut } from '../../../rows/held-rows.js';
import type { Batches } from '../../task/stage.js';
import type { Task } from '../../task/task.js';
import { Resumable } from '../exchange.js';
import { keysOf, orderBetween, sortedForWindow } from './frames.js';

/** If nearly all of this many rows are kept, thinning them before an exchange does not pay. */
const TRIAL_ROWS = 32_768;
const HOPELESS_SHARE = 0.88;

function bestOfEach(groups: Int32Array, size: number, order: RowOrder): Int32Array {
  const best = new Int32Array(size);
  // Groups are numbered as they first appear.
  for (let row = 0, seen = 0; row < groups.length; row++) {
    const group = groups[row];
    if (group === seen) best[seen++] = row;
    else if (order(row, best[group]) < 0) best[group] = row;
  }
  return best;
}

/** For each group, the last row that is within the count. */
function lastOfEach(groups: Int32Array, size: number, order: RowOrder, { by, count }: Top): Int32Array {
  const { rows, ends } = rowsByBucket(groups, size);
  const last = new Int32Array(size);
  const leaders = new Int32Array(count);
  for (let group = 0, at = 0; group < size; group++) {
    let held = 0;
    for (; at < ends[group]; at++) {
      const row = rows[at];
      if (held === count && order(row, leaders[held - 1]) >= 0) continue;
      let place = 0;
      for (let high = held; place < high; ) {
        const middle = (place + high) >>> 1;
        if (order(row, leaders[middle]) < 0) high = middle;
        else place = middle + 1;
      }
      if (by === 'denseRank' && place > 0 && order(row, leaders[place - 1]) === 0) continue;
      if (held < count) held++;
      if (place < held - 1) leaders.copyWithin(place + 1, place, held - 1);
      leaders[place] = row;
    }
    last[group] = leaders[held - 1];
  }
  return last;
}

/** Says whether a row is to be kept. The batch needs only the columns of the keys and the order. */
function topTest(window: Window, top: Top, batch: Batch): (row: number) => boolean {
  const { partitionBy, orderBy } = window;
  const types = typesOf(window.input);
  const grouper = new Grouper(partitionBy.map((column) => types[column]));
  const groups = grouper.assign(
    partitionBy.map((column) => batch.columns[column]),
    batch.length,
  );
  const { size } = grouper;
  grouper.release();
  const order = orderBetween(types, orderBy, batch);
  const last = top.count === 1 ? bestOfEach(groups, size, order) : lastOfEach(groups, size, order, top);
  if (top.by !== 'rowNumber') return (row) => order(row, last[groups[row]]) <= 0;
  if (top.count === 1) return (row) => row === last[groups[row]];
  return (row) => (order(row, last[groups[row]]) || row - last[groups[row]]) <= 0;
}

function listWhere(test: (row: number) => boolean, rows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < rows.length; row++) {
    rows[count] = row;
    count += Number(test(row));
  }
  return count;
}

const heaps = new HeapPool();

/** Copies of rows that may be among the first. */
class Candidates {
  rows: HeldRows;
  private spare: HeldRows;
  private readonly heap = heaps.take();
  private readonly list = this.heap.region();

  constructor(
    private readonly window: Window,
    private readonly top: Top,
  ) {
    this.rows = new HeldRows(this.heap, typesOf(window.input));
    this.spare = new HeldRows(this.heap, this.rows.types);
  }

  /** Those that no others here rule out. `memory` is for the columns that decide it. */
  best(memory = freshMemory): List {
    const { window, heap, rows } = this;
    const columns: Vector[] = [];
    memory.beginBatch();
    for (const column of [...window.partitionBy, ...window.orderBy.map((key) => key.column)]) {
      columns[column] ??= vectorOut(heap, rows.columns[column], memory);
    }
    const isKept = topTest(window, this.top, { length: rows.length, columns });
    const list = this.list.list(rows.length);
    return sublist(list, 0, listWhere(isKept, heap.items(list)));
  }

  keep(list: List): void {
    [this.rows, this.spare] = [this.spare.clear().appendRows(this.rows, list), this.rows];
  }

  /** Gives these rows, and drops all. */
  *take(list: List, memory: BatchMemory = freshMemory): Iterable<Batch> {
    for (const rows of sublists(list, BATCH_ROWS)) yield this.rows.pick(rows, memory);
    this.rows.clear();
  }

  release(): void {
    heaps.give(this.heap);
  }
}

/** Drops rows that cannot be among the first, as far as memory allows. */
export async function* thinned(window: Window, top: Top, input: Batches, mayGiveUp: boolean, task: Task): Batches {
  const budget = task.stage.settings.operatorMemory / 4;
  const held = new Candidates(window, top);
  let [due, hopeless] = [TRIAL_ROWS, false];
  for await (const batch of input) {
    if (hopeless) {
      yield batch;
      continue;
    }
    const { length, bytes } = held.rows.append(batch);
    if (length < due && bytes < budget) continue;
    const best = held.best();
    hopeless = mayGiveUp && length >= TRIAL_ROWS && best.count > HOPELESS_SHARE * length;
    if (hopeless || (2 * bytes * best.count) / length > budget) yield* held.take(best);
    else held.keep(best);
    due = Math.max(TRIAL_ROWS, 4 * held.rows.length);
  }
  yield* held.take(held.best());
  held.release();
}

/** Of sorted rows. It looks at one row and the row before it, so a key may have any number. */
async function* topOfSorted(window: Window, { by, count }: Top, input: Batches): Batches {
  const types = typesOf(window.input);
  let last: Batch | undefined;
  let [number, ranking] = [0, 0];
  for await (const batch of input) {
    const [sameKey, ties] = [keysOf(window), window.orderBy].map((keys) => {
      const [within, across] = [orderBetween(types, keys, batch), last && orderBetween(types, keys, last, batch)];
      const continues = last && across?.(last.length - 1, 0) === 0;
      return (row: number) => (row === 0 ? continues : within(row - 1, row) === 0);
    });
    const kept = firstRows(batch.length).filter((row) => {
      if (!sameKey(row)) [number, ranking] = [0, 0];
      if (++number === 1 || by === 'rowNumber' || !ties(row)) ranking = by === 'denseRank' ? ranking + 1 : number;
      return ranking <= count;
    });
    last = batch;
    if (kept.length > 0) yield gatherBatch(types, batch, kept);
  }
}

/** Rows are sorted only if they do not fit in memory. */
export async function* topOfEachKey(window: Window, top: Top, batches: Batches, task: Task): Batches {
  const input = new Resumable(batches);
  const held = new Candidates(window, top);
  try {
    for await (const batch of input) {
      if (4 * held.rows.append(batch).bytes <= task.stage.settings.operatorMemory) continue;
      input.putBack(held.take(held.best()));
      return yield* topOfSorted(window, top, sortedForWindow(window, thinned(window, top, input, false, task), task));
    }
    task.environment.inputFile = '';
    yield* held.take(held.best(task.memory), task.memory);
  } finally {
    held.release();
    await input.close();
  }
}
