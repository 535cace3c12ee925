/** Text to numbers and booleans by the rules of Spark's casts. Each gives null for text that the cast refuses. */
import { nearestFloat, numeralToFloat } from './float32.js';
import { doubleToLong } from './long.js';
import { powerOfTen } from './powers.js';

const DELETE = 0x7f;

/** Strips spaces and the control characters below them. Integers and booleans also lose `extra`. */
function trim(text: string, extra = 0): string {
  let start = 0;
  let end = text.length;
  while (start < end && (text.charCodeAt(start) <= 0x20 || text.charCodeAt(start) === extra)) start++;
  while (end > start && (text.charCodeAt(end - 1) <= 0x20 || text.charCodeAt(end - 1) === extra)) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

export function parseBoolean(text: string): boolean | null {
  const word = trim(text, DELETE);
  if (/^(?:t|true|y|yes|1)$/i.test(word)) return true;
  return /^(?:f|false|n|no|0)$/i.test(word) ? false : null;
}

/** An integer as a double, which is exact below 2 ** 53. `dropFraction` is the rule without ANSI mode. */
export function parseInteger(text: string, dropFraction = false): number | null {
  const numeral = trim(text, DELETE);
  const negative = numeral.charCodeAt(0) === 0x2d;
  let at = negative || numeral.charCodeAt(0) === 0x2b ? 1 : 0;
  if (at === numeral.length) return null;
  let value = 0;
  for (; at < numeral.length; at++) {
    const digit = numeral.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  if (at < numeral.length && !(dropFraction && /^\.\d*$/.test(numeral.slice(at)))) return null;
  return negative ? 0 - value : value;
}

/** An integer of 8, 16 or 32 bits. */
export function parseInt32(text: string, bits: number, dropFraction: boolean): number | null {
  const value = parseInteger(text, dropFraction);
  return value !== null && (value << (32 - bits)) >> (32 - bits) === value ? value | 0 : null;
}

export function parseLong(text: string, dropFraction = false): bigint | null {
  const estimate = parseInteger(text, dropFraction);
  if (estimate === null || Math.abs(estimate) > 1e19) return null;
  if (Number.isSafeInteger(estimate)) return doubleToLong(estimate);
  const value = BigInt(trim(text, DELETE).split('.')[0]);
  return BigInt.asIntN(64, value) === value ? value : null;
}

const FLOATING = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[fd]?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[fd]?$/i;

function withoutSuffix(numeral: string): string {
  return numeral.charCodeAt(numeral.length - 1) > 0x39 ? numeral.slice(0, -1) : numeral;
}

/** The double nearest to `mantissa * 2 ** exponent`. */
function scaleByTwo(mantissa: bigint, exponent: number): number {
  const bits = mantissa.toString(2).length;
  if (mantissa === 0n || bits + exponent < -1074) return 0;
  const dropped = Math.max(bits - 53, -1074 - exponent);
  if (dropped <= 0) return Number(mantissa) * 2 ** exponent;
  const shift = BigInt(dropped);
  const kept = (mantissa + (1n << (shift - 1n)) - 1n + ((mantissa >> shift) & 1n)) >> shift;
  return Number(kept) * 2 ** (exponent + dropped);
}

/** The infinities, NaN, and Java's hexadecimal notation. */
function parseUnusual(text: string, single: boolean): number | null {
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  if (/^nan$/i.test(text) || /^[+-]NaN$/.test(text)) return NaN;
  const match = HEXADECIMAL.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', power] = match;
  const mantissa = BigInt(`0x${whole}${fraction}`);
  const exponent = Number(power) - 4 * fraction.length;
  const value = (sign === '-' ? -1 : 1) * scaleByTwo(mantissa, exponent);
  if (!single) return value;
  return nearestFloat(value, () =>
    exponent >= 0 ? [mantissa << BigInt(exponent), 1n] : [mantissa, 1n << BigInt(-exponent)],
  );
}

export function parseDouble(text: string): number | null {
  const numeral = trim(text);
  return FLOATING.test(numeral) ? Number(withoutSuffix(numeral)) : parseUnusual(numeral, false);
}

export function parseFloat32(text: string): number | null {
  const numeral = trim(text);
  return FLOATING.test(numeral) ? numeralToFloat(withoutSuffix(numeral)) : parseUnusual(numeral, true);
}

/** The value `digits * 10 ** -scale`. Zero has the one digit 0; nothing else starts with it. */
export interface DecimalNumeral {
  readonly negative: boolean;
  readonly digits: string;
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Java reads the digits of any script in the basic plane. There each script's ten stand apart from the others'. */
function asciiDigits(text: string): string {
  return text.replace(/[\u0080-\uffff]/g, (unit) => {
    let count = 0;
    while (/\p{Nd}/u.test(String.fromCharCode(unit.charCodeAt(0) - count))) count++;
    return count === 0 ? unit : `${count - 1}`;
  });
}

export function readDecimalNumeral(text: string): DecimalNumeral | null {
  const match = DECIMAL.exec(text) ?? DECIMAL.exec(asciiDigits(trim(text)));
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const scale = fraction.length - Number(exponent);
  if (scale !== (scale | 0)) return null;
  const digits = whole + fraction;
  let first = 0;
  while (first < digits.length - 1 && digits.charCodeAt(first) === 0x30) first++;
  return { negative: sign === '-', digits: digits.slice(first), scale };
}

/** The unscaled value, rounded half up, or null if it needs more digits than the precision. */
export function numeralToDecimal(numeral: DecimalNumeral, precision: number, scale: number): bigint | null {
  const { digits } = numeral;
  const length = digits.length - numeral.scale + scale;
  if (digits === '0' || length < 0) return 0n;
  if (length > precision) return null;
  let value = BigInt(digits.slice(0, length).padEnd(length, '0'));
  if (length < digits.length && digits[length] >= '5' && ++value === powerOfTen(precision)) return null;
  return numeral.negative ? -value : value;
}

/** Spark refuses these before it looks at the target type. */
export function exceedsEveryDecimal({ digits, scale }: DecimalNumeral): boolean {
  return digits !== '0' && digits.length - scale > 38;
}

/** The unscaled value. */
export function parseDecimal(text: string, precision: number, scale: number): bigint | null {
  const numeral = readDecimalNumeral(text);
  return numeral && !exceedsEveryDecimal(numeral) ? numeralToDecimal(numeral, precision, scale) : null;
}
