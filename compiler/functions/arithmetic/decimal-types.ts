/** The result types of decimal arithmetic. */
import { type DecimalType, decimalType, MAX_PRECISION } from '../../../runtime/values/types.js';

export type DecimalRule = (left: DecimalType, right: DecimalType) => DecimalType;

const LEAST_SCALE_KEPT = 6;

export const wholeDigits = ({ precision, scale }: DecimalType): number => precision - scale;

/** Past 38 digits the fraction gives way, down to 6 places. */
function fitted(whole: number, scale: number): DecimalType {
  if (whole + scale <= MAX_PRECISION) return decimalType(whole + scale, scale);
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, LEAST_SCALE_KEPT)));
}

export const sumType: DecimalRule = (left, right) =>
  fitted(Math.max(wholeDigits(left), wholeDigits(right)) + 1, Math.max(left.scale, right.scale));

export const productType: DecimalRule = (left, right) =>
  fitted(wholeDigits(left) + wholeDigits(right) + 1, left.scale + right.scale);

export const quotientType: DecimalRule = (left, right) =>
  fitted(wholeDigits(left) + right.scale, Math.max(LEAST_SCALE_KEPT, left.scale + right.precision + 1));

export const remainderType: DecimalRule = (left, right) =>
  fitted(Math.min(wholeDigits(left), wholeDigits(right)), Math.max(left.scale, right.scale));
