/** Sums over the frames of a window, several frames at once, each with the roundings of a plain loop. */
import { item } from './memory';

/** Adds each double in turn to sixteen sums. An addition waits for the one before it, so they take as long as one would. */
export function addToSixteen(sums: usize, terms: usize, start: i32, end: i32): void {
  let a = v128.load(sums);
  let b = v128.load(sums, 16);
  let c = v128.load(sums, 32);
  let d = v128.load(sums, 48);
  let e = v128.load(sums, 64);
  let f = v128.load(sums, 80);
  let g = v128.load(sums, 96);
  let h = v128.load(sums, 112);
  for (let row = start; row < end; row++) {
    const term = v128.load64_splat(terms + (usize(row) << 3));
    a = f64x2.add(a, term);
    b = f64x2.add(b, term);
    c = f64x2.add(c, term);
    d = f64x2.add(d, term);
    e = f64x2.add(e, term);
    f = f64x2.add(f, term);
    g = f64x2.add(g, term);
    h = f64x2.add(h, term);
  }
  v128.store(sums, a);
  v128.store(sums, b, 16);
  v128.store(sums, c, 32);
  v128.store(sums, d, 48);
  v128.store(sums, e, 64);
  v128.store(sums, f, 80);
  v128.store(sums, g, 96);
  v128.store(sums, h, 112);
}

/** A frame's next step waits for the division in its last, so this many frames take turns. */
const ABREAST = 16;

function doubleAt(list: usize, index: i32): usize {
  return list + (usize(index) << 3);
}

/** Welford's steps for the first `width` values of each frame, two frames to a vector. */
function stepAbreast(values: usize, firsts: usize, width: i32, means: usize, squares: usize): void {
  for (let row = 0; row < width; row++) {
    const count = f64x2.splat(f64(row + 1));
    for (let frame = 0; frame < ABREAST; frame += 2) {
      const low = v128.load64_zero(doubleAt(values, item(firsts, frame) + row));
      const pair = v128.load64_lane(doubleAt(values, item(firsts, frame + 1) + row), low, 1);
      const mean = v128.load(doubleAt(means, frame));
      const gap = f64x2.sub(pair, mean);
      const step = f64x2.div(gap, count);
      const square = f64x2.mul(gap, f64x2.sub(gap, step));
      v128.store(doubleAt(means, frame), f64x2.add(mean, step));
      v128.store(doubleAt(squares, frame), f64x2.add(v128.load(doubleAt(squares, frame)), square));
    }
  }
}

/** The mean and the sum of squared deviations of each frame, which is a first value and a width. */
export function spreadOfFrames(
  values: usize,
  firsts: usize,
  widths: usize,
  count: i32,
  means: usize,
  squares: usize,
): void {
  memory.fill(means, 0, usize(count) << 3);
  memory.fill(squares, 0, usize(count) << 3);
  for (let from = 0; from < count; from += ABREAST) {
    const to = min(count, from + ABREAST);
    let shared = to - from === ABREAST ? i32.MAX_VALUE : 0;
    for (let frame = from; frame < to; frame++) shared = min(shared, item(widths, frame));
    stepAbreast(values, firsts + (usize(from) << 2), shared, doubleAt(means, from), doubleAt(squares, from));
    for (let frame = from; frame < to; frame++) {
      let mean = load<f64>(doubleAt(means, frame));
      let square = load<f64>(doubleAt(squares, frame));
      for (let row = shared; row < item(widths, frame); row++) {
        const gap = load<f64>(doubleAt(values, item(firsts, frame) + row)) - mean;
        const step = gap / f64(row + 1);
        mean += step;
        square += gap * (gap - step);
      }
      store<f64>(doubleAt(means, frame), mean);
      store<f64>(doubleAt(squares, frame), square);
    }
  }
}
