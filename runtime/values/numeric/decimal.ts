/** Unscaled decimals: conversion to and from floating point, and negation. */
import { nearestFloat } from './float32.js';
import { doubleToLong, longToDouble } from './long.js';
import { EXACT_POWERS, powerOfTen } from './powers.js';
import { divideRounding, roundedUnits, roundedUnitsExactly } from './rounding.js';

export function decimalToDouble(unscaled: bigint, scale: number): number {
  if (BigInt.asIntN(64, unscaled) === unscaled && scale < EXACT_POWERS.length) {
    const units = longToDouble(unscaled);
    // With both operands exact, the division rounds once.
    if (Math.abs(units) < 2 ** 53) return units / EXACT_POWERS[scale];
  }
  return Number(`${unscaled}e-${scale}`);
}

export function decimalToFloat(unscaled: bigint, scale: number): number {
  return nearestFloat(decimalToDouble(unscaled, scale), () => [
    unscaled < 0n ? -unscaled : unscaled,
    powerOfTen(scale),
  ]);
}

/** The unscaled value of a finite double's printed digits, rounded half up. The caller checks the precision. */
export function doubleToDecimal(value: number, scale: number): bigint {
  const units = roundedUnits(Math.abs(value), scale, false);
  if (units >= 0) return doubleToLong(value < 0 ? -units : units);
  const magnitude = roundedUnitsExactly(Math.abs(value), scale, false);
  return value < 0 ? -magnitude : magnitude;
}

/** Spark negates through Scala's BigDecimal, which rounds the result to this many digits. */
export const NEGATION_DIGITS = 34;

export function roundNegated(unscaled: bigint): bigint {
  if (BigInt.asIntN(64, unscaled) === unscaled) return unscaled;
  const unit = powerOfTen(Math.max(`${unscaled < 0n ? -unscaled : unscaled}`.length - NEGATION_DIGITS, 0));
  return divideRounding(unscaled, unit, 'half_even') * unit;
}
