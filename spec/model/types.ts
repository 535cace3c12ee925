/**
 * The model is Spark's rules written for reading, not for speed. It imports nothing from the product.
 * Integers and decimals are bigints (a decimal's is unscaled), and other values are as in a row.
 */
export class Failure extends Error {}

export function fail(condition: string): never {
  throw new Failure(condition);
}

const integer = (name, bits, digits) => ({ name, bits, precision: digits, scale: 0, exact: true });

export const TINYINT = integer('tinyint', 8, 3);
export const SMALLINT = integer('smallint', 16, 5);
export const INT = integer('int', 32, 10);
export const BIGINT = integer('bigint', 64, 20);
export const FLOAT = { name: 'float', floating: true };
export const DOUBLE = { name: 'double', floating: true };
export const BOOLEAN = { name: 'boolean' };
export const STRING = { name: 'string' };

export const decimal = (precision, scale) => ({
  name: `decimal(${precision},${scale})`,
  precision,
  scale,
  exact: true,
});
export const isDecimal = (type) => type.exact && !type.bits;
export const wholeDigits = ({ precision, scale }) => precision - scale;

export const ten = (power) => 10n ** BigInt(power);
export const magnitude = (value) => (value < 0n ? -value : value);

/** Halves go away from zero. */
export function roundedQuotient(top, bottom) {
  const rounded = (2n * magnitude(top) + magnitude(bottom)) / (2n * magnitude(bottom));
  return top < 0n === bottom < 0n ? rounded : -rounded;
}

/** The fraction `top / bottom` as a value of a decimal type. */
export function fitDecimal(top, bottom, type, ansi) {
  const unscaled = roundedQuotient(top * ten(type.scale), bottom);
  if (magnitude(unscaled) < ten(type.precision)) return unscaled;
  return ansi ? fail('NUMERIC_VALUE_OUT_OF_RANGE') : null;
}

export function decimalText(unscaled, scale) {
  const digits = `${magnitude(unscaled)}`.padStart(scale + 1, '0');
  return (unscaled < 0n ? '-' : '') + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}

/** The type in which two numbers meet. */
export function commonType(a, b, ansi) {
  if (a.name === b.name) return a;
  if (a.bits && b.bits) return a.bits > b.bits ? a : b;
  if (a.floating || b.floating) return !ansi && (a.bits || b.bits) && (a === FLOAT || b === FLOAT) ? FLOAT : DOUBLE;
  const whole = Math.max(wholeDigits(a), wholeDigits(b));
  const scale = Math.min(Math.max(a.scale, b.scale), 38 - whole);
  return decimal(whole + scale, scale);
}

export const fromRow = (value, type) => (value !== null && type.exact ? BigInt(`${value}`.replace('.', '')) : value);

export function toRow(value, type) {
  if (value === null || !type.exact || type === BIGINT) return value;
  return type.bits ? Number(value) : decimalText(value, type.scale);
}
