/**
 * Between 64-bit microseconds and numbers. Dividing a bigint, and converting one with Number or BigInt, are slow, so
 * values pass through their two int32 halves. Every second of a TIMESTAMP's range is exact as a number.
 */
import { wordsOf } from '../../batch/vector.js';
import { ARITHMETIC_OVERFLOW } from '../../conditions/common.js';
import { fail } from '../error.js';

const whole = /* @__PURE__ */ new BigInt64Array(1);
const halves = /* @__PURE__ */ wordsOf(whole);

/** Rounded down. 2^32 is 4294 * 10^6 + 967296, which keeps every step below 2^53. */
export function secondsOfHalves(low: number, high: number): number {
  return high * 4294 + Math.floor((high * 967_296 + (low >>> 0)) / 1e6);
}

/** Rounded down. An hour is 2^10 * 3515625 microseconds. */
export function hoursOfHalves(low: number, high: number): number {
  return Math.floor((high * 4_194_304 + (low >>> 10)) / 3_515_625);
}

/** Rounded down. A day is 2^13 * 10546875 microseconds. */
export function daysOfHalves(low: number, high: number): number {
  return Math.floor((high * 524_288 + (low >>> 13)) / 10_546_875) | 0;
}

/** Rounded down. */
export function epochSecond(micros: bigint): number {
  whole[0] = micros;
  return secondsOfHalves(halves[0], halves[1]);
}

export function microOfSecond(micros: bigint): number {
  whole[0] = micros;
  const rest = halves[1] * 967_296 + (halves[0] >>> 0);
  return (rest - Math.floor(rest / 1e6) * 1e6) | 0;
}

/** Null where the result does not fit in 64 bits. */
export function tryMicros(seconds: number, micro: number): bigint | null {
  if (seconds < 9e9 && seconds > -9e9) {
    const total = seconds * 1e6 + micro;
    halves[0] = total;
    halves[1] = Math.floor(total / 4_294_967_296);
    return whole[0];
  }
  const total = BigInt(seconds) * 1_000_000n + BigInt(micro);
  return BigInt.asIntN(64, total) === total ? total : null;
}

export function failMicrosOverflow(): never {
  return fail(ARITHMETIC_OVERFLOW, 'The result does not fit in 64 bits of microseconds, about 292,000 years.');
}

export function microsFrom(seconds: number, micro: number): bigint {
  return tryMicros(seconds, micro) ?? failMicrosOverflow();
}

export function exactMicros(micros: bigint): bigint {
  return BigInt.asIntN(64, micros) === micros ? micros : failMicrosOverflow();
}
