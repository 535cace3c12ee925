/** Rounding to decimal places. Spark rounds the digits that a double prints with, not its binary value. */
import { nearestFloat, numeralFraction } from './float32.js';
import { formatDouble } from './format.js';
import { EXACT_POWERS, powerOfTen, unscale } from './powers.js';

export type Rounding = 'half_up' | 'half_even' | 'ceiling' | 'floor';

/** The divisor is not zero. Half up means away from zero. */
export function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  if (remainder === 0n) return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  if (rounding === 'ceiling') return negative ? quotient : quotient + 1n;
  if (rounding === 'floor') return negative ? quotient - 1n : quotient;
  const below = remainder < 0n ? -remainder : remainder;
  const above = (divisor < 0n ? -divisor : divisor) - below;
  if (below < above || (below === above && rounding === 'half_even' && quotient % 2n === 0n)) return quotient;
  return negative ? quotient - 1n : quotient + 1n;
}

/**
 * A magnitude in units of `10 ** -scale`, rounded, or -1 if that takes more than 14 digits. Up to there a tie has at
 * most 15, so a double prints as the tie exactly when it is the double nearest to it.
 */
export function roundedUnits(magnitude: number, scale: number, halfEven: boolean): number {
  if (Math.abs(scale) >= EXACT_POWERS.length) return -1;
  const below = Math.floor(unscale(magnitude, -scale));
  if (!(below < 1e14)) return -1;
  const tie = unscale(below + 0.5, scale);
  return magnitude > tie || (magnitude === tie && !(halfEven && below % 2 === 0)) ? below + 1 : below;
}

/** As `roundedUnits`, for any finite magnitude. */
export function roundedUnitsExactly(magnitude: number, scale: number, halfEven: boolean): bigint {
  const [numerator, denominator] = numeralFraction(formatDouble(magnitude));
  return divideRounding(
    numerator * powerOfTen(Math.max(scale, 0)),
    denominator * powerOfTen(Math.max(-scale, 0)),
    halfEven ? 'half_even' : 'half_up',
  );
}

/** No double has a digit this far from the point. */
const BEYOND_DOUBLES = 400;

export function roundDouble(value: number, scale: number, halfEven: boolean): number {
  if (!Number.isFinite(value)) return value;
  const magnitude = Math.abs(value);
  const units = roundedUnits(magnitude, scale, halfEven);
  const rounded = units >= 0 ? unscale(units, scale) : roundLongMagnitude(magnitude, scale, halfEven);
  // Spark goes through a decimal, which has no negative zero.
  return value < 0 ? 0 - rounded : rounded;
}

function roundLongMagnitude(magnitude: number, scale: number, halfEven: boolean): number {
  const places = Math.max(-BEYOND_DOUBLES, Math.min(scale, BEYOND_DOUBLES));
  return Number(`${roundedUnitsExactly(magnitude, places, halfEven)}e${-places}`);
}

export function roundFloat(value: number, scale: number, halfEven: boolean): number {
  const rounded = roundDouble(value, scale, halfEven);
  return nearestFloat(rounded, () => numeralFraction(`${rounded}`));
}

export function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}
