/** Functions whose last digits depend on the formula, computed as Spark computes them. */
import { doubleToLong, longToDouble, MAX_LONG } from './long.js';

/** From here on a square overflows. */
const HUGE = 1.3407807929942596e154;

export function inverseCosh(value: number): number {
  if (value >= HUGE) return Math.LN2 + Math.log(value);
  return value < 1 ? NaN : Math.log(value + Math.sqrt(value * value - 1));
}

export function inverseSinh(value: number): number {
  if (Math.abs(value) >= HUGE) return Math.sign(value) * (Math.LN2 + Math.log(Math.abs(value)));
  return Math.log(value + Math.sqrt(value * value + 1));
}

export function inverseTanh(value: number): number {
  return 0.5 * (Math.log1p(value) - Math.log1p(-value));
}

const memory = /* @__PURE__ */ new ArrayBuffer(8);
const double = /* @__PURE__ */ new Float64Array(memory);
const words = /* @__PURE__ */ new Int32Array(memory);

/** The leading 21 bits, so that the product of two is exact. */
function head(value: number): number {
  double[0] = value;
  words[0] = 0;
  return double[0];
}

/** By fdlibm's method, as in Java. `Math.hypot` is slower and often differs in the last place. */
export function hypotenuse(x: number, y: number): number {
  if (Math.abs(x) === Infinity || Math.abs(y) === Infinity) return Infinity;
  const long = Math.max(Math.abs(x), Math.abs(y));
  const short = Math.min(Math.abs(x), Math.abs(y));
  if (!(short > 0 && long / short < 2 ** 60)) return long + short;
  if (long > 2 ** 500) return hypotenuse(long * 2 ** -600, short * 2 ** -600) * 2 ** 600;
  if (short < 2 ** -500) return hypotenuse(long * 2 ** 600, short * 2 ** 600) * 2 ** -600;
  const gap = long - short;
  if (gap > short) {
    const longHead = head(long);
    return Math.sqrt(longHead * longHead + (short * short + (long - longHead) * (long + longHead)));
  }
  // The sum of the squares is 2 * long * short + gap * gap.
  const twiceHead = head(2 * long);
  const shortHead = head(short);
  const tails = twiceHead * (short - shortHead) + (2 * long - twiceHead) * short;
  return Math.sqrt(twiceHead * shortHead + (gap * gap + tails));
}

export function widthBucket(value: number, from: number, to: number, buckets: bigint): bigint | null {
  if (buckets <= 0n || buckets === MAX_LONG || Number.isNaN(value)) return null;
  if (from === to || !Number.isFinite(from) || !Number.isFinite(to)) return null;
  if (from < to ? value < from : value > from) return 0n;
  if (from < to ? value >= to : value <= to) return buckets + 1n;
  const before = doubleToLong((longToDouble(buckets) * Math.abs(value - from)) / Math.abs(to - from));
  return BigInt.asIntN(64, before + 1n);
}
