/** Sums of doubles over frames, with the very roundings of Spark's loop from left to right, at less than its cost. */
import { type At, HeapPool } from '../../../formats/assembly/heap.js';
import type { Frames } from './frames.js';

const LANES = 16;
/** A narrower frame is quicker by itself. */
const LANE_ROWS = 48;

/** From this width on, skipping blocks is quicker than adding their rows, unless the terms mostly cancel. */
const WIDE_ROWS = 90_000;
const LEAST_DRIFT = 1 / 16;

/** The smallest blocks have 2 ** this many rows, and a larger one is four of the next size down. */
const LEAST_POWER = 5;
const LEAST_ROWS = 2 ** LEAST_POWER;

/** A pass over a block is four numbers: the running sum at its start and its end, and the least and greatest between. */
const [START, END, LOW, HIGH, PASS] = [0, 1, 2, 3, 4];

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

function added(sum: number, terms: Float64Array, start: number, end: number): number {
  let total = sum;
  for (let row = start; row < end; row++) total += terms[row];
  return total;
}

/**
 * Between two powers of two, doubles are evenly spaced. So while a running sum stays between them, starting it an even
 * number of steps higher leaves every rounding, ties included, as it was, and it ends just that much higher. Each aligned
 * block of rows remembers its last pass, and the next frame skips the block if that holds.
 */
class BlockSums {
  /** By the power of the blocks' size. A block has a pass that began with an even last bit, and one with an odd. */
  private readonly passes: Float64Array[] = [];

  constructor(private readonly terms: Float64Array) {
    for (let power = LEAST_POWER; 2 ** power <= terms.length; power += 2)
      this.passes[power] = new Float64Array(2 * PASS * (terms.length >>> power)).fill(Number.NaN);
  }

  of(start: number, end: number): number {
    const { terms } = this;
    let row = Math.min(end, LEAST_ROWS * Math.ceil(start / LEAST_ROWS));
    let sum = added(0, terms, start, row);
    while (row + LEAST_ROWS <= end) {
      let power = LEAST_POWER;
      while ((row & ((4 << power) - 1)) === 0 && row + (4 << power) <= end) power += 2;
      double[0] = sum;
      const at = this.pass(power, row);
      sum = this.passes[power][at + END];
      row += 1 << power;
    }
    return added(sum, terms, row, end);
  }

  /** Makes the block's pass the one that starts with the sum in `double`, and gives its place. */
  private pass(power: number, first: number): number {
    const passes = this.passes[power];
    const start = double[0];
    const at = PASS * (2 * (first >>> power) + (words[0] & 1));
    if (Object.is(start, passes[at + START])) return at;
    // What is left is the power of two next to it, on the side of zero.
    words[0] = 0;
    words[1] &= 0xfff00000;
    const floor = start > 0 ? double[0] : 2 * double[0];
    const ceiling = start > 0 ? 2 * double[0] : double[0];
    const shift = start - passes[at + START];
    let low = passes[at + LOW];
    let high = passes[at + HIGH];
    let sum = passes[at + END] + shift;
    if (floor < low && floor < low + shift && high < ceiling && high + shift < ceiling) {
      low += shift;
      high += shift;
    } else if (power === LEAST_POWER) {
      sum = low = high = start;
      for (let row = first; row < first + LEAST_ROWS; row++) {
        sum += this.terms[row];
        if (sum < low) low = sum;
        if (sum > high) high = sum;
      }
    } else {
      const parts = this.passes[power - 2];
      sum = low = high = start;
      for (let row = first; row < first + (1 << power); row += 1 << (power - 2)) {
        double[0] = sum;
        const part = this.pass(power - 2, row);
        sum = parts[part + END];
        if (parts[part + LOW] < low) low = parts[part + LOW];
        if (parts[part + HIGH] > high) high = parts[part + HIGH];
      }
    }
    passes[at + START] = start;
    passes[at + END] = sum;
    passes[at + LOW] = low;
    passes[at + HIGH] = high;
    return at;
  }
}

/** Whether no sum of the terms is rounded, as of integers or halves that are not huge. Order then makes no difference. */
function addExactly(terms: Float64Array, magnitude: number): boolean {
  const step = 2 ** (Math.ceil(Math.log2(magnitude)) - 52);
  let row = 0;
  while (row < terms.length && Math.round(terms[row] / step) * step === terms[row]) row++;
  return row === terms.length;
}

function byRunningTotals(terms: Float64Array, { starts, ends }: Frames): Float64Array {
  const totals = new Float64Array(terms.length + 1);
  for (let row = 0; row < terms.length; row++) totals[row + 1] = totals[row] + terms[row];
  const sums = new Float64Array(starts.length);
  for (let frame = 0; frame < sums.length; frame++) sums[frame] = totals[ends[frame]] - totals[starts[frame]];
  return sums;
}

const heaps = new HeapPool();

/** Adds up overlapping frames in one pass over their rows, each frame in a lane of its own. */
class LaneSums {
  readonly heap = heaps.take();
  private readonly terms: At;
  private readonly lanes: Float64Array;

  constructor(terms: Float64Array) {
    this.terms = this.heap.region().append(terms);
    const at = this.heap.region().extend(8 * LANES);
    this.lanes = new Float64Array(this.heap.buffer, at, LANES);
  }

  /** Takes the first frame and those that start inside it, while there are lanes. Gives their number. */
  add({ starts, ends }: Frames, first: number, sums: Float64Array): number {
    const { lanes, terms } = this;
    const { loops } = this.heap;
    const at = lanes.byteOffset;
    let row = starts[first];
    let count = 0;
    for (; count < LANES && first + count < sums.length && starts[first + count] < ends[first]; count++) {
      loops.addToSixteen(at, terms, row, starts[first + count]);
      row = starts[first + count];
      lanes[count] = 0;
    }
    for (let lane = 0; lane < count; lane++) {
      loops.addToSixteen(at, terms, row, ends[first + lane]);
      row = ends[first + lane];
      sums[first + lane] = lanes[lane];
    }
    return count;
  }
}

export function sumInOrder(terms: Float64Array, frames: Frames): Float64Array {
  let magnitude = 0;
  for (let row = 0; row < terms.length; row++) magnitude += Math.abs(terms[row]);
  if (addExactly(terms, magnitude)) return byRunningTotals(terms, frames);
  const cancels = Math.abs(added(0, terms, 0, terms.length)) < LEAST_DRIFT * magnitude;
  const { starts, ends } = frames;
  const sums = new Float64Array(starts.length);
  let blocks: BlockSums | undefined;
  let lanes: LaneSums | undefined;
  for (let frame = 0; frame < sums.length; frame++) {
    const start = starts[frame];
    const end = ends[frame];
    const slides = frame > 0 && start < ends[frame - 1];
    if (frame > 0 && start === starts[frame - 1]) sums[frame] = added(sums[frame - 1], terms, ends[frame - 1], end);
    else if (slides && !cancels && end - start >= WIDE_ROWS) {
      blocks ??= new BlockSums(terms);
      sums[frame] = blocks.of(start, end);
    } else if (slides && end - start >= LANE_ROWS) {
      lanes ??= new LaneSums(terms);
      frame += lanes.add(frames, frame, sums) - 1;
    } else sums[frame] = added(0, terms, start, end);
  }
  if (lanes) heaps.give(lanes.heap);
  return sums;
}
