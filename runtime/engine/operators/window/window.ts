/** Rows are exchanged by key and sorted. The calls are then computed for a few whole keys at a time. */
import { batchBytes, sliceBatch } from '../../../batch/concat.js';
import { gatherOrNull } from '../../../batch/gather.js';
import type { Batch, Vector } from '../../../batch/vector.js';
import type { Window } from '../../../plan/plan.js';
import { MEMORY_KEY } from '../../../plan/settings/engine.js';
import { typesOf } from '../../../plan/walk.js';
import { boundColumns, inputColumns } from '../../../plan/windows.js';
import { LIMIT_EXCEEDED } from '../../../values/conditions.js';
import { fail } from '../../../values/error.js';
import type { DataType } from '../../../values/types.js';
import type { BlockStore } from '../../task/blocks.js';
import { createStore, readBlocks } from '../../task/spill.js';
import type { Batches, Block } from '../../task/stage.js';
import type { Task } from '../../task/task.js';
import { splitByKey } from '../exchange.js';
import { evaluate, type Values } from './calls.js';
import { concatColumns, divideRuns, keysOf, orderBetween, SortedRows, sortedForWindow } from './frames.js';
import { thinned, topOfEachKey } from './top.js';

/** Many rows may share one long array or string, so a batch of results is cut to about this many entries or bytes. */
const MAX_BATCH_ENTRIES = 2 ** 22;

/** What frames and results take for a row, for each call. */
const CALL_BYTES = 12;

export function feedWindow(window: Window, input: Batches, targets: number, task: Task): Batches {
  const rows = window.top ? thinned(window, window.top, input, true, task) : input;
  return splitByKey(typesOf(window.input), window.partitionBy, rows, targets, task);
}

function columnsRead({ orderBy, calls }: Window): number[] {
  const comparesRows = calls.some((call) =>
    'frame' in call ? Object.values(call.frame).includes('peers') : call.kind !== 'rowNumber' && call.kind !== 'ntile',
  );
  const read = calls.flatMap((call) => ('frame' in call ? [...inputColumns(call), ...boundColumns(call.frame)] : []));
  return [...new Set([...read, ...(comparesRows ? orderBy.map(({ column }) => column) : [])])];
}

function rowsPerBatch(results: readonly Values[], start: number, most: number): number {
  let end = start + most;
  for (const {
    vector: { offsets },
    rows,
  } of results) {
    if (!offsets) continue;
    let row = start;
    for (let entries = 0; row < end && entries < MAX_BATCH_ENTRIES; row++)
      if (rows[row] >= 0) entries += offsets[rows[row] + 1] - offsets[rows[row]];
    end = row;
  }
  return end - start;
}

/** Sorted rows that wait for the end of their key. Past the memory, only the columns that the calls read stay in it. */
class Waiting {
  length = 0;
  private readonly types: readonly DataType[];
  private readonly read: readonly number[];
  private readonly keyStarts: number[] = [];
  private readonly held: Batch[] = [];
  private readonly spilled: Block[] = [];
  private readonly readParts: Batch[] = [];
  private store: BlockStore | undefined;
  private heldBytes = 0;
  private neededBytes = 0;

  constructor(
    private readonly window: Window,
    private readonly task: Task,
  ) {
    this.types = typesOf(window.input);
    this.read = columnsRead(window);
  }

  /** `keyStarts` are the batch's rows at which a key begins. */
  async add(batch: Batch, keyStarts: Int32Array): Promise<void> {
    const { operatorMemory } = this.task.stage.settings;
    for (const row of keyStarts) this.keyStarts.push(this.length + row);
    this.length += batch.length;
    const part = { length: batch.length, columns: [] as Vector[] };
    for (const column of this.read) part.columns[column] = batch.columns[column];
    this.readParts.push(part);
    this.neededBytes += batchBytes(part) + CALL_BYTES * batch.length * this.window.calls.length;
    if (this.neededBytes > Math.max(8 * operatorMemory, 2 ** 22)) {
      const rows =
        this.window.partitionBy.length > 0
          ? 'The rows of one key of a window'
          : 'The rows of a window with no PARTITION BY';
      fail(LIMIT_EXCEEDED, `${rows} do not fit in memory. Partition it by more keys, or raise ${MEMORY_KEY}.`);
    }
    this.heldBytes += batchBytes(batch);
    if (this.heldBytes <= operatorMemory) this.held.push(batch);
    else {
      this.store ??= await createStore(this.task);
      this.spilled.push(this.store.add(batch));
    }
  }

  async *finish(): Batches {
    const { window, types, read, length, task } = this;
    const sorted = new SortedRows(
      window,
      concatColumns(types, read, this.readParts.splice(0)),
      Int32Array.from([...this.keyStarts, length]),
      (message) => task.counts.notes.add(message),
      task.stage.settings.exactWindowRows,
    );
    const resultTypes = typesOf(window).slice(types.length);
    const results = window.calls.map((call, index) => evaluate(call, resultTypes[index], sorted));
    let done = 0;
    for (const batches of [this.held, readBlocks(this.spilled, task)]) {
      for await (const batch of batches) {
        for (let start = 0; start < batch.length; ) {
          const count = rowsPerBatch(results, done, batch.length - start);
          const added = results.map(({ vector, rows }, index) =>
            gatherOrNull(resultTypes[index], vector, rows.subarray(done), count),
          );
          yield { length: count, columns: [...sliceBatch(types, batch, start, start + count).columns, ...added] };
          start += count;
          done += count;
        }
      }
    }
    this.discard();
  }

  discard(): void {
    this.store?.discard();
    this.store = undefined;
  }
}

async function* withCalls(window: Window, input: Batches, task: Task): Batches {
  const [types, keys] = [typesOf(window.input), keysOf(window)];
  let waiting = new Waiting(window, task);
  let last: Batch | undefined;
  try {
    for await (const batch of sortedForWindow(window, input, task)) {
      const continues = last && orderBetween(types, keys, last, batch)(last.length - 1, 0) === 0;
      const runs = divideRuns(Int32Array.of(0, batch.length), orderBetween(types, keys, batch));
      const starts = runs.subarray(continues ? 1 : 0, -1);
      last = batch;
      if (starts.length === 0 || waiting.length === 0) {
        await waiting.add(batch, starts);
        continue;
      }
      const [cut] = starts;
      if (cut > 0) await waiting.add(sliceBatch(types, batch, 0, cut), starts.subarray(0, 0));
      yield* waiting.finish();
      waiting = new Waiting(window, task);
      await waiting.add(
        sliceBatch(types, batch, cut, batch.length),
        starts.map((row) => row - cut),
      );
    }
    if (waiting.length > 0) yield* waiting.finish();
  } finally {
    waiting.discard();
  }
}

/** `input` has all the rows of its keys. */
export function windowBatches(window: Window, input: Batches, task: Task): Batches {
  const rows = window.top ? topOfEachKey(window, window.top, input, task) : input;
  return window.calls.length > 0 ? withCalls(window, rows, task) : rows;
}
