/** Where keys, ties and frames begin and end among sorted rows. */
import { concatVectors } from '../../../batch/concat.js';
import { type RowOrder, rowOrder } from '../../../batch/order.js';
import type { Batch, Vector } from '../../../batch/vector.js';
import type { SortKey, Window } from '../../../plan/plan.js';
import { typesOf } from '../../../plan/walk.js';
import type { Bound, Frame } from '../../../plan/windows.js';
import type { DataType } from '../../../values/types.js';
import type { Batches } from '../../task/stage.js';
import type { Task } from '../../task/task.js';
import { sortBatches } from '../sort.js';

/** A sliding frame of up to this many rows is always added up afresh. */
export const NARROW_ROWS = 256;

/** Frame `i` has the rows `[starts[i], ends[i])`. Neither array ever falls. */
export interface Frames {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Compares a row of one batch with a row of another, by some of the columns. */
export function orderBetween(
  types: readonly DataType[],
  keys: readonly SortKey[],
  left: Batch,
  right = left,
): RowOrder {
  return rowOrder(
    keys.map((key) => ({ ...key, type: types[key.column], vector: left.columns[key.column] })),
    keys.map(({ column }) => right.columns[column]),
  );
}

/** The batches as one that has just these columns, in their usual places. */
export function concatColumns(types: readonly DataType[], wanted: readonly number[], batches: readonly Batch[]): Batch {
  const columns: Vector[] = [];
  for (const column of wanted) {
    const ranges = batches.map((batch) => ({ vector: batch.columns[column], start: 0, end: batch.length }));
    columns[column] ??= concatVectors(types[column], ranges);
  }
  return { length: batches.reduce((sum, { length }) => sum + length, 0), columns };
}

export function keysOf({ partitionBy }: Window): SortKey[] {
  return partitionBy.map((column) => ({ column, descending: false, nullsFirst: true }));
}

export function sortedForWindow(window: Window, input: Batches, task: Task): Batches {
  const keys = [...keysOf(window), ...window.orderBy];
  return sortBatches({ schema: window.input.schema, keys }, input, task);
}

/** Divides each run where the rows differ. A list of runs has the first row of each, and then the number of rows. */
export function divideRuns(runs: Int32Array, order: RowOrder): Int32Array {
  const length = runs[runs.length - 1];
  const parts = new Int32Array(length + 1);
  let count = 0;
  for (let row = 0, next = 0; row < length; row++) {
    if (row === runs[next]) next++;
    else if (order(row - 1, row) === 0) continue;
    parts[count++] = row;
  }
  parts[count] = length;
  return parts.subarray(0, count + 1);
}

/** For each row, the start of its run, or with `side` 1 the end. */
function edgesOf(runs: Int32Array, side: 0 | 1): Int32Array {
  const edges = new Int32Array(runs[runs.length - 1]);
  for (let run = 0, row = 0; row < edges.length; run++) while (row < runs[run + 1]) edges[row++] = runs[run + side];
  return edges;
}

/** All the rows of some keys, in the window's order. */
export class SortedRows {
  readonly types: readonly DataType[];
  private peerRuns: Int32Array | undefined;

  constructor(
    private readonly window: Window,
    readonly batch: Batch,
    /** A run for each key. */
    readonly partitions: Int32Array,
    readonly note: (message: string) => void,
    private readonly exactRows = Number.POSITIVE_INFINITY,
  ) {
    this.types = typesOf(window.input);
  }

  /** A run for each set of rows that tie. */
  get peers(): Int32Array {
    this.peerRuns ??= divideRuns(this.partitions, orderBetween(this.types, this.window.orderBy, this.batch));
    return this.peerRuns;
  }

  /**
   * Whether the user lets a statistic take the frame's rows in another order than Spark's, which changes the last digits.
   * Spark's order costs a sliding frame its width for each row.
   */
  mayRegroup(start: number, end: number): boolean {
    if (end - start <= NARROW_ROWS) return false;
    const { partitions } = this;
    let key = 0;
    for (let after = partitions.length - 1; key + 1 < after; ) {
      const middle = (key + after) >>> 1;
      if (partitions[middle] <= start) key = middle;
      else after = middle;
    }
    return partitions[key + 1] - partitions[key] > this.exactRows;
  }

  /** One for each row. */
  frames({ lower, upper }: Frame): Frames {
    const [starts, ends] = [this.edges(lower, 0), this.edges(upper, 1)];
    for (let row = 0; row < ends.length; row++) if (ends[row] < starts[row]) ends[row] = starts[row];
    return { starts, ends };
  }

  private edges(bound: Bound, side: 0 | 1): Int32Array {
    const { partitions, batch } = this;
    if (typeof bound === 'string') return edgesOf(bound === 'peers' ? this.peers : partitions, side);
    const edges = new Int32Array(batch.length);
    if (typeof bound === 'number') {
      for (let run = 0, row = 0; row < edges.length; run++) {
        const end = partitions[run + 1];
        for (; row < end; row++) edges[row] = Math.max(partitions[run], Math.min(row + bound + side, end));
      }
      return edges;
    }
    const key = { ...this.window.orderBy[0], type: this.types[bound.key], vector: batch.columns[bound.key] };
    const order = rowOrder([key], [batch.columns[bound.limit]]);
    for (let run = 0, row = 0; row < edges.length; run++) {
      const end = partitions[run + 1];
      for (let edge = row; row < end; row++) {
        while (edge < end && Math.sign(order(edge, row)) < side) edge++;
        edges[row] = edge;
      }
    }
    return edges;
  }
}
