/** Dates and times from text, in ISO form or by a pattern. Each reader stores a value, or says that it cannot. */
import { isBeyondNine, isDigit, powerOfTen } from './numerals';

const NO_DATE = i32.MIN_VALUE;
const SECONDS_PER_DAY = 86_400;
const MICROS_PER_SECOND = 1_000_000;
const COLON = 58;

/** What a reader found: nothing, a time on the local clock, or one that had an offset. */
export const NO_TIME = 0;
export const LOCAL_TIME = 1;
const INSTANT = 2;

function daysOf(year: u32, month: u32, day: u32): i32 {
  if (year === 0 || month - 1 >= 12 || day === 0) return NO_DATE;
  // Two bits for each month: its days beyond 28.
  if (day > 28 + ((0x3bbeecc >> (month * 2)) & 3)) {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    if (month !== 2 || day !== 29 || !isLeap) return NO_DATE;
  }
  // These years begin in March, so that a leap day is the last of its year.
  const isEarly = u32(month <= 2);
  const years = year - isEarly;
  const centuries = years / 100;
  const beforeMonth = (979 * (month + 12 * isEarly) - 2919) >> 5;
  return i32(years * 365 + (years >> 2) - centuries + (centuries >> 2) + beforeMonth + day) - 719_469;
}

/** What `count` digits spell, or -1. */
function digitsAt(start: usize, count: i32): i32 {
  let value = 0;
  for (let index = 0; index < count; index++) {
    const byte = u32(load<u8>(start + index));
    if (!isDigit(byte)) return -1;
    value = value * 10 + byte - 48;
  }
  return value;
}

/** In a word of digits' values, the number that the two from this byte spell. */
function pairAt(word: u64, index: i32): u32 {
  return u32((word * 2561) >> u64(index * 8 + 8)) & 0xff;
}

/** `yyyy-MM-dd` */
function isoDays(at: usize): i32 {
  const head = load<u64>(at) ^ 0x2d30302d30303030;
  const day = u64(load<u16>(at, 8)) ^ 0x3030;
  if (isBeyondNine(head) || isBeyondNine(day) || head & 0xff0000ff00000000) return NO_DATE;
  const year = pairAt(head, 0) * 100 + pairAt(head, 2);
  return inline.always(daysOf(year, pairAt(head, 5), pairAt(day, 0)));
}

export function readIsoDate(start: usize, end: usize, target: usize): bool {
  const days = end - start === 10 ? inline.always(isoDays(start)) : NO_DATE;
  store<i32>(target, days);
  return days !== NO_DATE;
}

/** `HH:mm:ss` in a word, as seconds, or -1. */
function secondOfDay(text: u64): i32 {
  const word = text ^ 0x30303a30303a3030;
  const hour = pairAt(word, 0);
  const minute = pairAt(word, 3);
  const second = pairAt(word, 6);
  if (isBeyondNine(word) || word & 0x0000ff0000ff0000 || hour > 23 || max(minute, second) > 59) return -1;
  return hour * 3600 + minute * 60 + second;
}

/** `Z` or `+HH:mm`, which it takes from the stored time. */
function readOffset(at: usize, end: usize, target: usize): i32 {
  const mark = i32(load<u8>(at));
  if (mark === 90 && at + 1 === end) return INSTANT;
  if ((mark !== 43 && mark !== 45) || at + 6 !== end || load<u8>(at, 3) !== COLON) return NO_TIME;
  const hours = digitsAt(at + 1, 2);
  const minutes = digitsAt(at + 4, 2);
  if (u32(hours) > 17 || u32(minutes) > 59) return NO_TIME;
  store<i64>(target, load<i64>(target) - i64((44 - mark) * (hours * 3600 + minutes * 60)) * MICROS_PER_SECOND);
  return INSTANT;
}

/** Adds what follows the seconds to the stored time: a fraction, an offset, or both. */
function finishIsoTime(start: usize, end: usize, target: usize): i32 {
  let at = start;
  if (load<u8>(at) === 46) {
    do at++;
    while (at < end && isDigit(load<u8>(at)));
    const places = min(i32(at - start) - 1, 6);
    if (places === 0) return NO_TIME;
    store<i64>(target, load<i64>(target) + digitsAt(start + 1, places) * powerOfTen(6 - places));
  }
  return at === end ? LOCAL_TIME : readOffset(at, end, target);
}

/** A date, then perhaps `HH:mm`, or `HH:mm:ss` with a fraction and an offset. */
export function readIsoTime(start: usize, end: usize, target: usize): i32 {
  const length = end - start;
  const days = inline.always(isoDays(start));
  let second = 0;
  if (length !== 10) {
    const separator = load<u8>(start, 10);
    if ((length < 19 && length !== 16) || (separator !== 32 && separator !== 84)) return NO_TIME;
    const time = load<u64>(start, 11);
    second = secondOfDay(length === 16 ? (time & 0xffffffffff) | 0x30303a0000000000 : time);
  }
  if (days === NO_DATE || second < 0) return NO_TIME;
  store<i64>(target, (i64(days) * SECONDS_PER_DAY + second) * MICROS_PER_SECOND);
  return length > 19 ? finishIsoTime(start + 19, end, target) : LOCAL_TIME;
}

/**
 * A pattern is pairs of bytes, up to a zero: a letter and its count of digits, or a quote and a mark that must stand there.
 * The count 0 means one digit or two. An X, for an offset, may end it.
 */
export function readPatternTime(start: usize, end: usize, pattern: usize, target: usize): i32 {
  let year = 0;
  let month = 0;
  let day = 0;
  let second = 0;
  let micro = u64(0);
  let at = start;
  let step = pattern;
  for (; load<u8>(step) !== 0 && load<u8>(step) !== 88 /* X */; step += 2) {
    const letter = i32(load<u8>(step));
    let count = i32(load<u8>(step, 1));
    if (letter === 39) {
      if (i32(load<u8>(at++)) !== count) return NO_TIME;
      continue;
    }
    if (count === 0) count = 1 + i32(at + 1 < end && isDigit(load<u8>(at, 1)));
    const value = inline.always(digitsAt(at, count));
    at += count;
    if (value < 0 || at > end) return NO_TIME;
    if (letter === 117 /* u */) year = value;
    else if (letter === 77 /* M */) month = value;
    else if (letter === 100 /* d */) day = value;
    else if (letter === 83 /* S */) micro = value * powerOfTen(6 - count);
    else if (value > (letter === 72 /* H */ ? 23 : 59)) return NO_TIME;
    else second += value * (letter === 72 ? 3600 : letter === 109 /* m */ ? 60 : 1);
  }
  const days = daysOf(year, month, day);
  if (days === NO_DATE) return NO_TIME;
  store<i64>(target, (i64(days) * SECONDS_PER_DAY + second) * MICROS_PER_SECOND + micro);
  return load<u8>(step) !== 0 ? readOffset(at, end, target) : at === end ? LOCAL_TIME : NO_TIME;
}

/** Stores 64 bits on the way. */
export function readPatternDate(start: usize, end: usize, pattern: usize, target: usize): bool {
  if (readPatternTime(start, end, pattern, target) === NO_TIME) return false;
  store<i32>(target, i32(load<i64>(target) / (i64(SECONDS_PER_DAY) * MICROS_PER_SECOND)));
  return true;
}

/** The whole seconds of a stored time. */
export function secondsAt(time: usize): f64 {
  const micros = load<i64>(time);
  return f64((micros < 0 ? micros - (MICROS_PER_SECOND - 1) : micros) / MICROS_PER_SECOND);
}

export function addSeconds(time: usize, seconds: i32): void {
  store<i64>(time, load<i64>(time) + i64(seconds) * MICROS_PER_SECOND);
}
