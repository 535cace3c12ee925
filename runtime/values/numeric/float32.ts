/** Rounding to FLOAT in one step. Going through a double rounds twice, which is wrong just beside a tie. */
import { longToDouble } from './long.js';
import { powerOfTen } from './powers.js';

type Fraction = readonly [numerator: bigint, denominator: bigint];

const LARGEST = 3.4028234663852886e38;
/** Halfway between the largest float and the power of two that would follow it. */
const OVERFLOW_TIE = 3.4028235677973366e38;

/** The float on the other side of `value`, if `value` is exactly halfway between it and `rounded`. */
export function tiedWith(value: number, rounded: number): number | undefined {
  if (Math.abs(value) === OVERFLOW_TIE) return Math.sign(value) * LARGEST;
  const other = value + (value - rounded);
  return other !== rounded && Number.isFinite(other) && Math.fround(other) === other ? other : undefined;
}

/**
 * The float nearest to a number whose nearest double is `value`. Only at a tie is `exact` asked for the number's
 * magnitude, as a fraction.
 */
export function nearestFloat(value: number, exact: () => Fraction): number {
  const rounded = Math.fround(value);
  const other = tiedWith(value, rounded);
  if (other === undefined) return rounded;
  const [numerator, denominator] = exact();
  // Every tie is a multiple of 2 ** -150.
  const excess = (numerator << 150n) - BigInt(Math.abs(value) * 2 ** 150) * denominator;
  if (excess === 0n) return rounded;
  return excess > 0n === Math.abs(other) > Math.abs(rounded) ? other : rounded;
}

/** The magnitude of a decimal numeral that `Number` accepts. */
export function numeralFraction(numeral: string): Fraction {
  const [mantissa, exponent = '0'] = numeral.replace(/^[+-]/, '').split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const shift = Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  return shift >= 0 ? [digits * powerOfTen(shift), 1n] : [digits, powerOfTen(-shift)];
}

export function numeralToFloat(numeral: string): number {
  return nearestFloat(Number(numeral), () => numeralFraction(numeral));
}

export function longToFloat(value: bigint): number {
  const nearest = longToDouble(value);
  if (Math.abs(nearest) < 2 ** 53) return Math.fround(nearest);
  return nearestFloat(nearest, () => [value < 0n ? -value : value, 1n]);
}
