/** ISO dates and timestamps from bytes straight into a column. As with numbers, -1 leaves it to the general path. */
import { daysFromCivil, isValidDate, lengthOfMonth } from '../../values/datetime/calendar.js';
import { fromLocalSeconds, type Zone } from '../../values/datetime/zone.js';
import type { ColumnBuilder } from './column-builder.js';
import { storeLong } from './scan-number.js';
import { beyondNine } from './words.js';

const NO_DATE = -0x4000_0000;

/** Recent months, since a file has few. A slot holds the six digits, the day before the month, and its length. */
const months = /* @__PURE__ */ new Int32Array(1024 * 4);

function rememberMonth(slot: number, digits: number): void {
  const at = (shift: number): number => (digits >>> shift) & 15;
  const year = at(28) * 1000 + at(20) * 100 + at(12) * 10 + at(4);
  const month = at(16) * 10 + at(8);
  months[slot] = digits;
  months[slot + 1] = daysFromCivil(year, month, 1) - 1;
  months[slot + 2] = isValidDate(year, month, 1) ? lengthOfMonth(year, month) : 0;
}

/** `yyyy-MM-dd` as days. */
function readDate(view: DataView, at: number): number {
  const year = view.getInt32(at) ^ 0x3030_3030;
  const month = view.getInt32(at + 4) ^ 0x2d30_302d;
  const dayDigits = view.getUint16(at + 8) ^ 0x3030;
  if ((beyondNine(year) | beyondNine(month) | beyondNine(dayDigits) | (month & 0xff00_00ff)) !== 0) return NO_DATE;
  const digits = (year << 4) | month;
  const slot = (Math.imul(digits, 0x9e37_79b1) >>> 22) * 4;
  if (months[slot] !== digits) rememberMonth(slot, digits);
  const day = (dayDigits >> 8) * 10 + (dayDigits & 15);
  return day >= 1 && day <= months[slot + 2] ? months[slot + 1] + day : NO_DATE;
}

export function scanDate(view: DataView, at: number, column: ColumnBuilder, row: number): number {
  const days = readDate(view, at);
  column.words[row] = days;
  return days === NO_DATE ? -1 : at + 10;
}

/** Two digits, or 100 if they are not. */
function twoDigits(view: DataView, at: number): number {
  const pair = view.getUint16(at) ^ 0x3030;
  return beyondNine(pair) === 0 ? (pair >> 8) * 10 + (pair & 15) : 100;
}

/** The fraction and the zone, either of which may be missing. */
function finishTimestamp(
  view: DataView,
  start: number,
  words: Int32Array,
  row: number,
  local: number,
  zone: Zone | null,
): number {
  let at = start;
  let micros = 0;
  if (view.getUint8(at) === 46) {
    let places = 0;
    for (let digit = view.getUint8(++at) - 48; digit >= 0 && digit <= 9; digit = view.getUint8(++at) - 48)
      if (places++ < 6) micros = micros * 10 + digit;
    if (places === 0) return -1;
    for (; places < 6; places++) micros *= 10;
  }
  const mark = view.getUint8(at);
  let seconds = local;
  if (zone === null) {
    // The caller refuses whatever follows.
  } else if (mark === 90) at++;
  else if (mark === 43 || mark === 45) {
    const hours = twoDigits(view, at + 1);
    const minutes = twoDigits(view, at + 4);
    if (hours > 17 || minutes > 59 || view.getUint8(at + 3) !== 58) return -1;
    seconds -= (44 - mark) * (hours * 3600 + minutes * 60);
    at += 6;
  } else seconds = fromLocalSeconds(local, zone);
  storeLong(words, row * 2, seconds, 1_000_000, micros);
  return at;
}

/** The time is missing, or has no seconds. */
function shortTimestamp(
  view: DataView,
  at: number,
  words: Int32Array,
  row: number,
  days: number,
  zone: Zone | null,
): number {
  const hasTime = view.getUint8(at + 10) === 32 || view.getUint8(at + 10) === 84;
  const hours = hasTime ? twoDigits(view, at + 11) : 0;
  const minutes = hasTime ? twoDigits(view, at + 14) : 0;
  if (hours > 23 || minutes > 59 || (hasTime && view.getUint8(at + 13) !== 58)) return -1;
  const local = days * 86_400 + hours * 3600 + minutes * 60;
  storeLong(words, row * 2, zone === null ? local : fromLocalSeconds(local, zone), 1_000_000, 0);
  return hasTime ? at + 16 : at + 10;
}

/** A date, then perhaps `HH:mm`, or `HH:mm:ss` with a fraction and an offset. The zone is null for TIMESTAMP_NTZ. */
export function scanTimestamp(
  view: DataView,
  at: number,
  column: ColumnBuilder,
  row: number,
  zone: Zone | null,
): number {
  const days = readDate(view, at);
  if (days === NO_DATE) return -1;
  const { words } = column;
  const separator = view.getUint8(at + 10);
  // 'HH:m' and 'm:ss'.
  const left = view.getInt32(at + 11) ^ 0x3030_3a30;
  const right = view.getInt32(at + 15) ^ 0x303a_3030;
  if (
    (separator !== 32 && separator !== 84) ||
    (beyondNine(left) | beyondNine(right) | (left & 0xff00) | (right & 0xff_0000)) !== 0
  )
    return shortTimestamp(view, at, words, row, days, zone);
  const hours = (left >> 24) * 10 + ((left >> 16) & 15);
  const minutes = (left & 15) * 10 + (right >> 24);
  const seconds = ((right >> 8) & 15) * 10 + (right & 15);
  if (hours > 23 || minutes > 59 || seconds > 59) return -1;
  const local = days * 86_400 + (hours * 3600 + minutes * 60 + seconds);
  const next = view.getUint8(at + 19);
  if (next === 46 || next === 90 || next === 43 || next === 45)
    return finishTimestamp(view, at + 19, words, row, local, zone);
  storeLong(words, row * 2, zone === null ? local : fromLocalSeconds(local, zone), 1_000_000, 0);
  return at + 19;
}

/** For the scanners that are generated for a pattern: the number that `count` digits spell, or -1. */
export function digitsAt(view: DataView, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = view.getUint8(at) ^ 48;
    if (digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** False if there is no such date. */
export function storeDate(column: ColumnBuilder, row: number, year: number, month: number, day: number): boolean {
  column.words[row] = daysFromCivil(year, month, day);
  return year > 0 && isValidDate(year, month, day);
}

export function storeTimestamp(
  column: ColumnBuilder,
  row: number,
  year: number,
  month: number,
  day: number,
  second: number,
  micro: number,
  zone: Zone | null,
): boolean {
  if (year <= 0 || !isValidDate(year, month, day)) return false;
  const local = daysFromCivil(year, month, day) * 86_400 + second;
  storeLong(column.words, row * 2, zone === null ? local : fromLocalSeconds(local, zone), 1_000_000, micro);
  return true;
}
