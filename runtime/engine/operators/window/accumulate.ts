/** Any accumulator of GROUP BY over frames, each of which is a group to it. */
import { concatVectors, gatherBatch, type VectorRange } from '../../../batch/concat.js';
import { gather } from '../../../batch/gather.js';
import { BATCH_ROWS, type Batch, childFields, firstRows, type Vector } from '../../../batch/vector.js';
import type { Accumulator } from '../../../plan/accumulators.js';
import { type Frame, inputColumns } from '../../../plan/windows.js';
import type { DataType } from '../../../values/types.js';
import { createState } from '../accumulators/index.js';
import type { State } from '../accumulators/state.js';
import { type Frames, NARROW_ROWS, type SortedRows } from './frames.js';
import { secondMoments } from './variances.js';

/** Going on from the last frame has a fixed cost of about this many rows. */
const RESUMING_ROWS = 32;

const MAX_GROUPS = 1024;
const MAX_PAIRS = 8 * BATCH_ROWS;

/** The partial results of these are small, and cannot fail. */
const BITWISE = new Set(['bitAnd', 'bitOr', 'bitXor']);
const STATISTICS = new Set(['moments', 'coMoments']);

/** Frames with this many rows in all take some seconds. */
const SLOW_PAIRS = { variance: 4e9, other: 1e8 };
const SLOW_STATISTIC =
  "A statistic over a wide sliding frame is slow with Spark's last digits. To do without them, set partex.engine.exactWindowRows to 0.";

type Framed = Accumulator & { readonly frame: Frame };

/** Each way takes frames by their numbers, and gives their results in that order. */
class Accumulation {
  private readonly inputs: readonly number[];

  constructor(
    private readonly call: Framed,
    private readonly type: DataType,
    private readonly sorted: SortedRows,
    private readonly frames: Frames,
  ) {
    this.inputs = inputColumns(call);
  }

  private state(groups: number): State {
    // As with no GROUP BY, Spark holds a window's decimal sum exactly until its end.
    const state = createState(this.call, this.type, this.sorted.types, 'never');
    state.reserve(groups);
    return state;
  }

  private add(state: State, groups: Int32Array, rows: Int32Array): void {
    const { types, batch } = this.sorted;
    const columns: Vector[] = [];
    for (const column of this.inputs) columns[column] = gather(types[column], batch.columns[column], rows, rows.length);
    state.update(groups, { length: rows.length, columns });
  }

  private results(state: State, groups: number): VectorRange {
    return { vector: state.finish(groups, true)[0], start: 0, end: groups };
  }

  /** Each frame from its own rows. */
  *afresh(chosen: Int32Array): Iterable<VectorRange> {
    const { starts, ends } = this.frames;
    for (let first = 0, next = 0; first < chosen.length; first = next) {
      let pairs = 0;
      for (; next < Math.min(chosen.length, first + MAX_GROUPS) && pairs < MAX_PAIRS; next++)
        pairs += ends[chosen[next]] - starts[chosen[next]];
      const [groups, rows] = [new Int32Array(pairs), new Int32Array(pairs)];
      for (let index = first, at = 0; index < next; index++) {
        for (let row = starts[chosen[index]]; row < ends[chosen[index]]; row++, at++) {
          groups[at] = index - first;
          rows[at] = row;
        }
      }
      const state = this.state(next - first);
      this.add(state, groups, rows);
      yield this.results(state, next - first);
      state.release?.();
    }
  }

  /** The same for variance and stddev, and much quicker. */
  variances(chosen: Int32Array): VectorRange {
    const { columns, length } = this.sorted.batch;
    return {
      vector: secondMoments(columns[this.inputs[0]], length, this.frames, chosen),
      start: 0,
      end: chosen.length,
    };
  }

  /** A frame that starts where the last did adds its further rows to that one's state. */
  *resuming(chosen: Int32Array): Iterable<VectorRange> {
    const { starts, ends } = this.frames;
    const zeros = new Int32Array(this.sorted.batch.length);
    let [state, start, next] = [this.state(1), 0, 0];
    let copies: VectorRange[] = [];
    for (const [index, frame] of chosen.entries()) {
      if (starts[frame] !== start) {
        state.release?.();
        [state, start, next] = [this.state(1), starts[frame], starts[frame]];
      }
      this.add(state, zeros.subarray(next, ends[frame]), firstRows(ends[frame]).subarray(next));
      next = ends[frame];
      copies.push({ vector: concatVectors(this.type, [this.results(state, 1)]), start: 0, end: 1 });
      if (copies.length < MAX_GROUPS && index < chosen.length - 1) continue;
      yield { vector: concatVectors(this.type, copies), start: 0, end: copies.length };
      copies = [];
    }
    state.release?.();
  }

  /** From partial results of 1, 2, 4 … rows, one for each bit of a frame's width. */
  *doubling(chosen: Int32Array): Iterable<VectorRange> {
    const { starts, ends } = this.frames;
    for (let first = 0, next = 0; first < chosen.length; first = next) {
      const reach = 2 * ends[chosen[first]] - starts[chosen[first]] + BATCH_ROWS;
      while (next < chosen.length && ends[chosen[next]] <= reach) next++;
      yield this.doubled(chosen.subarray(first, next));
    }
  }

  private doubled(chosen: Int32Array): VectorRange {
    const { starts, ends } = this.frames;
    const rows = firstRows(ends[chosen[chosen.length - 1]]).subarray(starts[chosen[0]]);
    const widths = chosen.map((frame) => ends[frame] - starts[frame]);
    const widest = widths.reduce((a, b) => Math.max(a, b));
    const cursors = chosen.map((frame) => starts[frame] - rows[0]);
    const total = this.state(chosen.length);
    const merge = (state: State, groups: Int32Array, partials: Batch, from: Int32Array) =>
      state.merge(groups, gatherBatch(state.types, partials, from).columns, groups.length);
    // Its group `i` has the `size` rows from the `i`th on.
    const spans = this.state(rows.length);
    this.add(spans, firstRows(rows.length), rows);
    for (let size = 1; size <= widest; size *= 2) {
      const partials = { length: rows.length, columns: spans.finish(rows.length, false) };
      const takers = firstRows(chosen.length).filter((group) => widths[group] & size);
      merge(
        total,
        takers,
        partials,
        takers.map((group) => cursors[group]),
      );
      for (const group of takers) cursors[group] += size;
      merge(spans, firstRows(rows.length - size), partials, firstRows(rows.length).subarray(size));
    }
    return this.results(total, chosen.length);
  }
}

type Way = readonly ['afresh' | 'resuming' | 'doubling', isWide: (start: number, end: number) => boolean];

function wayForWide({ kind, frame: { lower, upper } }: Framed, sorted: SortedRows): Way {
  if (lower === 'unbounded') {
    if (upper !== 'unbounded' && kind !== 'list') return ['resuming', (start, end) => end - start > RESUMING_ROWS];
  } else if (BITWISE.has(kind)) {
    return ['doubling', (start, end) => end - start > NARROW_ROWS];
  } else if (STATISTICS.has(kind)) {
    return ['doubling', (start, end) => sorted.mayRegroup(start, end)];
  }
  return ['afresh', () => false];
}

/** A result for each frame. */
export function accumulate(call: Framed, type: DataType, sorted: SortedRows, frames: Frames): Vector {
  const { starts, ends } = frames;
  const [way, isWide] = wayForWide(call, sorted);
  const all = firstRows(starts.length);
  const narrow = all.filter((frame) => !isWide(starts[frame], ends[frame]));
  const wide = all.filter((frame) => isWide(starts[frame], ends[frame]));
  const spared = (frame: number) => Math.max(0, ends[frame] - starts[frame] - NARROW_ROWS);
  const isVariance = call.kind === 'moments' && childFields(type).length === 3;
  const slowPairs = isVariance ? SLOW_PAIRS.variance : SLOW_PAIRS.other;
  if (STATISTICS.has(call.kind) && narrow.reduce((sum, frame) => sum + spared(frame), 0) > slowPairs)
    sorted.note(SLOW_STATISTIC);
  const accumulation = new Accumulation(call, type, sorted, frames);
  const ofNarrow = isVariance ? [accumulation.variances(narrow)] : accumulation.afresh(narrow);
  const results = concatVectors(type, [...ofNarrow, ...accumulation[way](wide)]);
  if (narrow.length === 0 || wide.length === 0) return results;
  const places = new Int32Array(all.length);
  for (let index = 0; index < all.length; index++)
    places[index < narrow.length ? narrow[index] : wide[index - narrow.length]] = index;
  return gather(type, results, places, places.length);
}
