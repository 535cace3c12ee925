/**
 * BIGINT helpers. V8 keeps a bigint in a register only until one result at that place in the code exceeds 64 bits, and
 * its own conversions to and from numbers are slow calls. So these stay within 64 bits and convert through memory.
 */
import { highHalf, joinHalves, splitHalves } from '../halves.js';

export const MIN_LONG = -9223372036854775808n;
export const MAX_LONG = 9223372036854775807n;

const WORD = 4294967296;

export function longToDouble(value: bigint): number {
  const low = splitHalves(value);
  return highHalf() * WORD + (low >>> 0);
}

/** As Java's cast: toward zero, stopping at the limits, and NaN gives 0. */
export function doubleToLong(value: number): bigint {
  const whole = Math.max(Math.trunc(value), -(2 ** 63));
  const above = whole >= 2 ** 63;
  return joinHalves(above ? -1 : whole | 0, above ? 0x7fffffff : Math.floor(whole / WORD) | 0);
}

/** As Java's cast. */
export function doubleToInt(value: number): number {
  return Math.max(-0x80000000, Math.min(value, 0x7fffffff)) | 0;
}

/** Whether the true product differs from the wrapped one. If so, it is by far more than the estimate's error. */
export function productOverflows(estimate: number, low: number, high: number): boolean {
  return Math.abs(estimate) > 9e18 && Math.abs(estimate - (high * WORD + (low >>> 0))) > 2 ** 62;
}

/** The upper half of the product of two unsigned words, given its lower half. Rounding removes the double's error. */
export function productCarry(left: number, right: number, low: number): number {
  return (((left >>> 0) * (right >>> 0) - (low >>> 0)) / WORD + 0.5) | 0;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
