/** The value of one call for each of the sorted rows. */
import { rowOrder } from '../../../batch/order.js';
import { firstRows, isNullAt, type Vector } from '../../../batch/vector.js';
import { inputColumns, type Placing, type WindowCall } from '../../../plan/windows.js';
import type { DataType } from '../../../values/types.js';
import { countVector, presentRows } from '../accumulators/state.js';
import { accumulate } from './accumulate.js';
import type { Frames, SortedRows } from './frames.js';
import { countsBefore, sumFrames } from './sums.js';

/** Row `i` has the value in row `rows[i]` of the vector, or null if that is negative. */
export interface Values {
  readonly vector: Vector;
  readonly rows: Int32Array;
}

/** The first buckets have one row more than the others. */
function bucketOf(index: number, size: number, buckets: number): number {
  const small = Math.floor(size / buckets);
  const inLarge = (size % buckets) * (small + 1);
  return 1 + Math.floor(index < inLarge ? index / (small + 1) : (size % buckets) + (index - inLarge) / small);
}

function placings(call: Placing, rows: SortedRows): Vector {
  const { kind } = call;
  const { partitions, batch } = rows;
  const values = new (kind === 'percentRank' || kind === 'cumeDist' ? Float64Array : Int32Array)(batch.length);
  const peers = kind === 'rowNumber' || kind === 'ntile' ? firstRows(batch.length + 1) : rows.peers;
  for (let run = 0, tie = 0, row = 0; row < batch.length; run++) {
    const start = row;
    const size = partitions[run + 1] - start;
    for (let dense = 1; row < start + size; dense++) {
      const end = peers[++tie];
      let value = row - start + 1;
      if (kind === 'denseRank') value = dense;
      else if (kind === 'percentRank') value = size > 1 ? (row - start) / (size - 1) : 0;
      else if (kind === 'cumeDist') value = (end - start) / size;
      else if (call.kind === 'ntile') value = bucketOf(row - start, size, call.n);
      while (row < end) values[row++] = value;
    }
  }
  return { values };
}

function nthRows(n: number, counted: Vector | undefined, { starts, ends }: Frames): Int32Array {
  const { length } = starts;
  const before = countsBefore(counted, length);
  const present = counted ? presentRows(counted, length) : firstRows(length);
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const first = before[starts[row]];
    const end = before[ends[row]];
    rows[row] = Math.abs(n) > end - first ? -1 : present[n > 0 ? first + n - 1 : end + n];
  }
  return rows;
}

/** The queue has the frame's rows that no later one beats, so its head is the best. Each row enters it once. */
function bestRows(type: DataType, key: Vector, greatest: boolean, laterWins: boolean, { starts, ends }: Frames) {
  const order = rowOrder([{ type, vector: key, descending: greatest, nullsFirst: false }]);
  const queue = new Int32Array(starts.length);
  const rows = new Int32Array(starts.length);
  for (let row = 0, next = 0, head = 0, tail = 0; row < rows.length; row++) {
    while (head < tail && queue[head] < starts[row]) head++;
    for (next = Math.max(next, starts[row]); next < ends[row]; next++) {
      if (isNullAt(key, next)) continue;
      while (head < tail && Math.sign(order(next, queue[tail - 1])) < Number(laterWins)) tail--;
      queue[tail++] = next;
    }
    rows[row] = head < tail ? queue[head] : -1;
  }
  return rows;
}

function counts(counted: Vector | undefined, { starts, ends }: Frames): Vector {
  const before = countsBefore(counted, starts.length);
  const sizes = new Float64Array(starts.length);
  for (let row = 0; row < sizes.length; row++) sizes[row] = before[ends[row]] - before[starts[row]];
  return countVector(sizes, sizes.length);
}

/** Neighbours that have the same frame share one result. */
function distinctFrames({ starts, ends }: Frames): { frames: Frames; rows: Int32Array } {
  const rows = new Int32Array(starts.length);
  let last = 0;
  for (let row = 1; row < rows.length; row++) {
    if (starts[row] !== starts[last] || ends[row] !== ends[last]) {
      starts[++last] = starts[row];
      ends[last] = ends[row];
    }
    rows[row] = last;
  }
  return { frames: { starts: starts.subarray(0, last + 1), ends: ends.subarray(0, last + 1) }, rows };
}

/** `type` is the result's. */
export function evaluate(call: WindowCall, type: DataType, sorted: SortedRows): Values {
  const { types, batch } = sorted;
  const inOrder = (vector: Vector): Values => ({ vector, rows: firstRows(batch.length) });
  if (!('frame' in call)) return inOrder(placings(call, sorted));
  const frames = sorted.frames(call.frame);
  const inputs = inputColumns(call);
  const [vector, second] = inputs.map((column) => batch.columns[column]);
  switch (call.kind) {
    case 'countRows':
    case 'count':
      return inOrder(counts(vector, frames));
    case 'nth':
      return { vector, rows: nthRows(call.n, second, frames) };
    case 'first':
    case 'last':
      return { vector, rows: nthRows(call.kind === 'first' ? 1 : -1, second, frames) };
    case 'min':
    case 'max':
      return { vector, rows: bestRows(type, vector, call.kind === 'max', false, frames) };
    case 'minBy':
    case 'maxBy':
      return { vector, rows: bestRows(types[inputs[1]], second, call.kind === 'maxBy', true, frames) };
    default: {
      const distinct = distinctFrames(frames);
      const isSum = call.kind === 'sum' || call.kind === 'trySum';
      const sums = isSum ? sumFrames(type, vector, batch.length, distinct.frames) : undefined;
      return { vector: sums ?? accumulate(call, type, sorted, distinct.frames), rows: distinct.rows };
    }
  }
}
