/**
 * Numbers from bytes straight into a column. Each scanner reads the plainest spelling, which CSV and JSON share, and
 * returns where it ends. It returns -1 for anything else, and the general path then decides.
 */
import { EXACT_POWERS } from '../../values/numeric/powers.js';
import type { ColumnBuilder } from './column-builder.js';

/** Below this, ten times a number plus a digit is still exact. */
const ROOM_FOR_A_DIGIT = 9e14;
const WELL_INSIDE_64_BITS = 9.2233e18;

/** Stores `head * scale + tail` as 64 bits. The low word is exact modulo 2^32, and fixes the rounding of the high one. */
export function storeLong(words: Int32Array, index: number, head: number, scale: number, tail: number): void {
  const low = (Math.imul(head | 0, scale) + tail) | 0;
  words[index] = low;
  words[index + 1] = Math.floor((head * scale + tail - (low >>> 0)) / 4294967296 + 0.5);
}

/** TINYINT, SMALLINT and INT. */
export function scanInt(bytes: Uint8Array, start: number, column: ColumnBuilder, row: number, max: number): number {
  const sign = bytes[start] === 45 ? 1 : 0;
  let at = start + sign;
  let value = 0;
  for (let digit = bytes[at] - 48; digit >= 0 && digit <= 9; digit = bytes[++at] - 48) value = value * 10 + digit;
  if (at === start + sign || value > max) return -1;
  column.words[row] = (value ^ -sign) + sign;
  return at;
}

export function scanLong(bytes: Uint8Array, start: number, column: ColumnBuilder, row: number): number {
  const sign = bytes[start] === 45 ? 1 : 0;
  let at = start + sign;
  let value = 0;
  for (let digit = bytes[at] - 48; digit >= 0 && digit <= 9; digit = bytes[++at] - 48)
    value = (Math.imul(value, 10) + digit) | 0;
  const digits = at - start - sign;
  if (digits === 0) return -1;
  if (digits > 9) return scanWideLong(bytes, start + sign, at, sign, column.words, row);
  const signed = (value ^ -sign) + sign;
  const { words } = column;
  words[row * 2] = signed;
  words[row * 2 + 1] = signed >> 31;
  return at;
}

function scanWideLong(
  bytes: Uint8Array,
  start: number,
  end: number,
  sign: number,
  words: Int32Array,
  row: number,
): number {
  let head = 0;
  let tail = 0;
  for (let at = start; at < end - 9; at++) head = head * 10 + (bytes[at] - 48);
  for (let at = end - 9; at < end; at++) tail = (Math.imul(tail, 10) + bytes[at] - 48) | 0;
  if (head * 1e9 >= WELL_INSIDE_64_BITS) return -1;
  storeLong(words, row * 2, sign ? -head : head, 1e9, sign ? 0 - tail : tail);
  return end;
}

/** What `scanDigits` found: the digits without their point are `head * scale + tail`, and `places` follow the point. */
const digits = /* @__PURE__ */ new Float64Array(4);
const HEAD = 0;
const SCALE = 1;
const TAIL = 2;
const PLACES = 3;

/** Digits, then perhaps a point and more digits: at most about 21 that are significant. */
function scanDigits(bytes: Uint8Array, start: number): number {
  let at = start;
  let head = 0;
  let scale = 1;
  let tail = 0;
  let point = -1;
  for (; ; at++) {
    const digit = bytes[at] - 48;
    if (digit < 0 || digit > 9) {
      if (digit !== -2 || point >= 0) break;
      point = at;
    } else if (head < ROOM_FOR_A_DIGIT) head = head * 10 + digit;
    else if (scale < 1e6) {
      tail = tail * 10 + digit;
      scale *= 10;
    } else return -1;
  }
  if (at === start || point === start || point === at - 1) return -1;
  digits[HEAD] = head;
  digits[SCALE] = scale;
  digits[TAIL] = tail;
  digits[PLACES] = point < 0 ? 0 : at - point - 1;
  return at;
}

/** Values that need no rounding and fit 64 bits. */
export function scanDecimal(
  bytes: Uint8Array,
  start: number,
  column: ColumnBuilder,
  row: number,
  precision: number,
  scale: number,
): number {
  const sign = bytes[start] === 45 ? -1 : 1;
  const end = scanDigits(bytes, sign < 0 ? start + 1 : start);
  const zeros = scale - (digits[PLACES] | 0);
  if (end < 0 || zeros < 0 || zeros > 18) return -1;
  // Zeros beyond what a 32-bit factor can add go into the head, where they are exact or the value is too large.
  const head = digits[HEAD] * EXACT_POWERS[zeros > 9 ? zeros - 9 : 0];
  const padding = EXACT_POWERS[zeros > 9 ? 9 : zeros];
  const factor = digits[SCALE] * padding;
  if (head * factor >= (precision > 18 ? WELL_INSIDE_64_BITS : EXACT_POWERS[precision])) return -1;
  const { words } = column;
  storeLong(words, row * 4, sign * head, factor, sign * digits[TAIL] * padding);
  words[row * 4 + 2] = words[row * 4 + 3] = words[row * 4 + 1] >> 31;
  return end;
}

/** What rounding took from `a * b`, exactly (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * For more digits than a double holds: works in twice the precision, and gives NaN where the result is so near a
 * tie that even this cannot tell how it rounds.
 */
function scaleLongDigits(exponent: number): number {
  const high = digits[HEAD] * digits[SCALE];
  const low = productError(digits[HEAD], digits[SCALE]) + digits[TAIL];
  const power = EXACT_POWERS[Math.abs(exponent)];
  const rough = exponent < 0 ? high / power : high * power;
  const correction =
    exponent < 0
      ? (high - rough * power - productError(rough, power) + low) / power
      : productError(high, power) + low * power;
  const doubt = rough * 1e-28;
  const result = rough + (correction - doubt);
  return result === rough + (correction + doubt) ? result : Number.NaN;
}

export function scanDouble(bytes: Uint8Array, start: number, column: ColumnBuilder, row: number): number {
  const negative = bytes[start] === 45;
  let at = scanDigits(bytes, negative ? start + 1 : start);
  if (at < 0) return -1;
  let exponent = 0;
  if ((bytes[at] | 32) === 101) {
    const sign = bytes[++at];
    if (sign === 45 || sign === 43) at++;
    const first = at;
    for (; at < first + 3 && bytes[at] >= 48 && bytes[at] <= 57; at++) exponent = exponent * 10 + bytes[at] - 48;
    if (at === first) return -1;
    if (sign === 45) exponent = 0 - exponent;
  }
  exponent -= digits[PLACES] | 0;
  if (exponent < -22 || exponent > 22) return -1;
  // One operation on two exact numbers rounds correctly.
  let value = exponent < 0 ? digits[HEAD] / EXACT_POWERS[-exponent] : digits[HEAD] * EXACT_POWERS[exponent];
  if (digits[SCALE] > 1) value = scaleLongDigits(exponent);
  column.doubles[row] = negative ? -value : value;
  return Number.isNaN(value) ? -1 : at;
}

export function scanFloat(bytes: Uint8Array, start: number, column: ColumnBuilder, row: number): number {
  const end = scanDouble(bytes, start, column, row);
  // Rounding twice is safe unless the double lies on a tie between two floats.
  const value = column.doubles[row];
  return Math.fround(value * (1 + 1e-15)) === Math.fround(value * (1 - 1e-15)) ? end : -1;
}

/** `true` or `false`, in any case if `caseMask` is 0x20202020. */
export function scanBoolean(view: DataView, at: number, column: ColumnBuilder, row: number, caseMask: number): number {
  const isTrue = (view.getInt32(at) | caseMask) === 0x74727565;
  column.words[row] = isTrue ? 1 : 0;
  if (isTrue) return at + 4;
  return (view.getInt32(at) | caseMask) === 0x66616c73 && (view.getInt32(at + 1) | caseMask) === 0x616c7365
    ? at + 5
    : -1;
}
