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

export function widthBucket(value: number, from: number, to: number, buckets: bigint): bigint | null {
  if (buckets <= 0n || buckets === MAX_LONG || Number.isNaN(value)) return null;
  if (from === to || !Number.isFinite(from) || !Number.isFinite(to)) return null;
  if (from < to ? value < from : value > from) return 0n;
  if (from < to ? value >= to : value <= to) return buckets + 1n;
  const before = doubleToLong((longToDouble(buckets) * Math.abs(value - from)) / Math.abs(to - from));
  return BigInt.asIntN(64, before + 1n);
}
