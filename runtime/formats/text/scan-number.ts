/**
 * Numbers from bytes straight into a column. Each scanner reads the plainest spelling, which CSV and JSON share, and
 * returns where it ends. It returns -1 for anything else, and the general path then decides.
 */
import { EXACT_POWERS } from '../../values/numeric/powers.js';
import type { ColumnBuilder } from './column-builder.js';
import { beyondNine, minusAt } from './words.js';

/** Below this, a double holds every integer. */
const EXACT = 9e15;
const WELL_INSIDE_64_BITS = 9.2233e18;

/** Stores `head * scale + tail` as 64 bits. The low word is exact modulo 2^32, and fixes the rounding of the high one. */
export function storeLong(words: Int32Array, index: number, head: number, scale: number, tail: number): void {
  const low = (Math.imul(head | 0, scale) + tail) | 0;
  words[index] = low;
  words[index + 1] = Math.floor((head * scale + tail - (low >>> 0)) / 4294967296 + 0.5);
}

/** How many of the word's bytes, from the first, are digits. */
function countDigits(word: number): number {
  const flags = beyondNine(word);
  return (32 - Math.clz32((flags - 1) & ~flags)) >> 3;
}

/** The number that the first 1 to 4 digits of a word spell. */
function valueOfDigits(word: number, count: number): number {
  const aligned = word << (32 - count * 8);
  return Math.imul((Math.imul(aligned, 2561) >> 8) & 0x00ff_00ff, 6_553_601) >> 16;
}

/**
 * What `scanDigits` found: the digits without their point are `head * scale + tail`, and `places` follow the point.
 * The fields start as fractions, so that V8 stores them as doubles from the first.
 */
const digits = { head: 0.5, scale: 0.5, tail: 0.5, places: 0 };

/** Digits, then perhaps a point and more digits: at most about 20 that are significant. */
function scanDigits(view: DataView, start: number): number {
  let at = start;
  let head = 0;
  let scale = 1;
  let tail = 0;
  let point = -1;
  for (;;) {
    const word = view.getInt32(at, true) ^ 0x3030_3030;
    const count = countDigits(word);
    if (count > 0) {
      const value = valueOfDigits(word, count);
      const power = EXACT_POWERS[count];
      if (scale === 1 && head * power < EXACT) head = head * power + value;
      else if (scale <= 1e5) {
        tail = tail * power + value;
        scale *= power;
      } else return -1;
      at += count;
    }
    if (count === 4) continue;
    if (point >= 0 || view.getUint8(at) !== 46) break;
    point = at++;
  }
  if (at === start || point === start || point === at - 1) return -1;
  digits.head = head;
  digits.scale = scale;
  digits.tail = tail;
  digits.places = point < 0 ? 0 : at - point - 1;
  return at;
}

/** An integer of up to eight digits into `words[index]`. Its length is found without a branch for each digit. */
function scanShort(view: DataView, start: number, words: Int32Array, index: number): number {
  const minus = minusAt(view, start);
  const at = start + minus;
  const word = view.getInt32(at, true) ^ 0x3030_3030;
  const count = countDigits(word);
  if (count === 0) return -1;
  let value = valueOfDigits(word, count);
  let end = at + count;
  if (((view.getUint8(end) ^ 48) - 10) >> 31 !== 0) {
    const rest = view.getInt32(end, true) ^ 0x3030_3030;
    const more = countDigits(rest);
    value = (Math.imul(value, EXACT_POWERS[more]) + valueOfDigits(rest, more)) | 0;
    end += more;
    if ((view.getUint8(end) ^ 48) < 10) return -1;
  }
  words[index] = (value ^ (0 - minus)) + minus;
  return end;
}

/** TINYINT, SMALLINT and INT. */
export function scanInt(view: DataView, start: number, column: ColumnBuilder, row: number, max: number): number {
  const { words } = column;
  const end = scanShort(view, start, words, row);
  if (end < 0) return scanWideInt(view, start, words, row, max);
  return max >= 1e8 || Math.abs(words[row]) <= max ? end : -1;
}

function scanWideInt(view: DataView, start: number, words: Int32Array, row: number, max: number): number {
  const minus = minusAt(view, start);
  const end = scanDigits(view, start + minus);
  words[row] = digits.head * (1 - 2 * minus);
  return digits.places === 0 && digits.head <= max ? end : -1;
}

export function scanLong(view: DataView, start: number, column: ColumnBuilder, row: number): number {
  const { words } = column;
  const end = scanShort(view, start, words, row * 2);
  words[row * 2 + 1] = words[row * 2] >> 31;
  return end < 0 ? scanWideLong(view, start, words, row) : end;
}

function scanWideLong(view: DataView, start: number, words: Int32Array, row: number): number {
  const minus = minusAt(view, start);
  const sign = 1 - 2 * minus;
  const end = scanDigits(view, start + minus);
  storeLong(words, row * 2, sign * digits.head, digits.scale, sign * digits.tail);
  return digits.places === 0 && digits.head * digits.scale < WELL_INSIDE_64_BITS ? end : -1;
}

/** Values that need no rounding and fit 64 bits. */
export function scanDecimal(
  view: DataView,
  start: number,
  column: ColumnBuilder,
  row: number,
  precision: number,
  scale: number,
): number {
  const minus = minusAt(view, start);
  const sign = 1 - 2 * minus;
  const end = scanDigits(view, start + minus);
  const zeros = scale - digits.places;
  if (end < 0 || zeros < 0 || zeros > 18) return -1;
  // Zeros beyond what a 32-bit factor can add go into the head, where they are exact or the value is too large.
  const head = digits.head * EXACT_POWERS[zeros > 9 ? zeros - 9 : 0];
  const padding = EXACT_POWERS[Math.min(zeros, 9)];
  const factor = digits.scale * padding;
  if (head * factor >= (precision > 18 ? WELL_INSIDE_64_BITS : EXACT_POWERS[precision])) return -1;
  const { words } = column;
  storeLong(words, row * 4, sign * head, factor, sign * digits.tail * padding);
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
  const high = digits.head * digits.scale;
  const low = productError(digits.head, digits.scale) + digits.tail;
  const power = EXACT_POWERS[Math.abs(exponent)];
  const rough = exponent < 0 ? high / power : high * power;
  const correction =
    exponent < 0
      ? (high - rough * power - productError(rough, power) + low) / power
      : productError(high, power) + low * power;
  const doubt = rough * 1e-26;
  const result = rough + (correction - doubt);
  return result === rough + (correction + doubt) ? result : Number.NaN;
}

export function scanDouble(view: DataView, start: number, column: ColumnBuilder, row: number): number {
  const minus = minusAt(view, start);
  let at = scanDigits(view, start + minus);
  if (at < 0) return -1;
  let exponent = 0;
  if ((view.getUint8(at) | 32) === 101) {
    const sign = view.getUint8(++at);
    if (sign === 45 || sign === 43) at++;
    const first = at;
    for (; at < first + 3 && (view.getUint8(at) ^ 48) < 10; at++) exponent = exponent * 10 + (view.getUint8(at) ^ 48);
    if (at === first) return -1;
    if (sign === 45) exponent = 0 - exponent;
  }
  exponent -= digits.places;
  if (exponent < -22 || exponent > 22) return -1;
  // One operation on two exact numbers rounds correctly.
  let value = exponent < 0 ? digits.head / EXACT_POWERS[-exponent] : digits.head * EXACT_POWERS[exponent];
  if (digits.scale > 1) value = scaleLongDigits(exponent);
  column.doubles[row] = value * (1 - 2 * minus);
  return Number.isNaN(value) ? -1 : at;
}

export function scanFloat(view: DataView, start: number, column: ColumnBuilder, row: number): number {
  const end = scanDouble(view, start, column, row);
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
