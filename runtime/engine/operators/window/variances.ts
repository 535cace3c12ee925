/** What the accumulator `Moments` gives for variance and stddev, over many frames at once. */
import { gather } from '../../../batch/gather.js';
import { nestedVector, type Vector } from '../../../batch/vector.js';
import { HeapPool } from '../../../formats/assembly/heap.js';
import { DOUBLE } from '../../../values/types.js';
import { presentRows } from '../accumulators/state.js';
import type { Frames } from './frames.js';
import { countsBefore } from './sums.js';

const heaps = new HeapPool();

/** The count, the mean and the sum of squared deviations of each chosen frame. */
export function secondMoments(vector: Vector, length: number, { starts, ends }: Frames, chosen: Int32Array): Vector {
  const before = countsBefore(vector, length);
  const present = vector.validity ? gather(DOUBLE, vector, presentRows(vector, length), before[length]) : vector;
  const firsts = chosen.map((frame) => before[starts[frame]]);
  const widths = chosen.map((frame, index) => before[ends[frame]] - firsts[index]);
  const fields = heaps.lend((heap) => {
    const inputs = [(present.values as Float64Array).subarray(0, before[length]), firsts, widths];
    const [valuesAt, firstsAt, widthsAt] = inputs.map((input) => heap.region().append(input));
    const [means, squares] = [0, 1].map(() => heap.region().extend(8 * chosen.length));
    heap.loops.spreadOfFrames(valuesAt, firstsAt, widthsAt, chosen.length, means, squares);
    return [means, squares].map((at) => new Float64Array(heap.buffer, at, chosen.length).slice());
  });
  return nestedVector([new Float64Array(widths), ...fields].map((values) => ({ values })));
}
