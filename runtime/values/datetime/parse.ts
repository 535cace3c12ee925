/** Text to dates and timestamps by the rules of Spark's CAST. Each gives null for text that it cannot read. */
import { daysFromCivil, isValidDate, SECONDS_PER_DAY } from './calendar.js';
import { tryMicros } from './micros.js';
import { findZone } from './regions.js';
import { findOffsetZone, fromLocalSeconds, toLocalSeconds, UTC, type Zone } from './zone.js';

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const COLON = 58;
const LETTER_T = 84;

const isBlank = (code: number): boolean => code <= SPACE || code === 127;

/** Reads the parts of one text. A single instance serves every row. */
class Scanner {
  text = '';
  at = 0;
  end = 0;
  micro = 0;

  reset(text: string): void {
    let at = 0;
    let end = text.length;
    while (at < end && isBlank(text.charCodeAt(at))) at++;
    while (at < end && isBlank(text.charCodeAt(end - 1))) end--;
    this.text = text;
    this.at = at;
    this.end = end;
    this.micro = 0;
  }

  take(code: number): boolean {
    if (this.at === this.end || this.text.charCodeAt(this.at) !== code) return false;
    this.at++;
    return true;
  }

  /** A run of digits, or -1 if it is too short or too long. */
  number(fewest: number, most: number): number {
    const { text, end, at: start } = this;
    let value = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      if (at - start < 7) value = value * 10 + digit;
    }
    this.at = at;
    return at - start < fewest || at - start > most ? -1 : value;
  }

  /** `[+-]yyyy[-m[-d]]`. Only a whole date can be followed, and then by a space or T, which is passed. */
  date(yearDigits: number): number | null {
    const negative = !this.take(PLUS) && this.take(MINUS);
    const digits = this.number(4, yearDigits);
    const month = this.take(MINUS) ? this.number(1, 2) : 1;
    const hasDay = this.take(MINUS);
    const day = hasDay ? this.number(1, 2) : 1;
    const year = negative ? 0 - digits : digits;
    if (digits < 0 || !isValidDate(year, month, day)) return null;
    if (this.at < this.end && !(hasDay && (this.take(SPACE) || this.take(LETTER_T)))) return null;
    return daysFromCivil(year, month, day);
  }

  /** `h[:m[:s[.f]]]` as a second of the day, or -1. Only seconds can be followed by a zone. */
  time(): number {
    const hour = this.number(1, 2);
    const minute = this.take(COLON) ? this.number(1, 2) : 0;
    const hasSecond = this.take(COLON);
    const second = hasSecond ? this.number(1, 2) : 0;
    if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) return -1;
    if (!hasSecond && this.at < this.end) return -1;
    if (this.take(POINT)) {
      const start = this.at;
      let tenths = this.number(0, this.end);
      for (let count = this.at - start; count < 7; count++) tenths *= 10;
      this.micro = (tenths / 10) | 0;
    }
    return hour * 3600 + minute * 60 + second;
  }
}

const scanner = /* @__PURE__ */ new Scanner();

let clockReads = 0;

/** The result of an action, or undefined if it read a time with no date, and so would differ on another day. */
export function unlessDatedToday<Result>(action: () => Result): Result | undefined {
  const before = clockReads;
  const result = action();
  return clockReads === before ? result : undefined;
}

export function parseDate(text: string): number | null {
  scanner.reset(text);
  const days = scanner.date(7);
  return days !== null && days === (days | 0) ? days | 0 : null;
}

/** With no default zone the result is a TIMESTAMP_NTZ, and a zone in the text is checked but not applied. */
function scanTimestamp(
  text: string,
  defaultZone: Zone | null,
  lookUp: (id: string) => Zone | null,
  now?: bigint,
): bigint | null {
  scanner.reset(text);
  const { at, end } = scanner;
  const timeOnly =
    (at === 0 && scanner.take(LETTER_T)) || text.charCodeAt(at + 1) === COLON || text.charCodeAt(at + 2) === COLON;
  let days = timeOnly ? 0 : scanner.date(6);
  if (days === null) return null;
  const second = timeOnly || scanner.at < end || text.charCodeAt(end - 1) === LETTER_T ? scanner.time() : 0;
  if (second < 0) return null;
  let zone = defaultZone ?? UTC;
  if (scanner.at < end) {
    while (text.charCodeAt(scanner.at) <= SPACE) scanner.at++;
    const named = lookUp(text.slice(scanner.at, end));
    if (!named) return null;
    if (defaultZone) zone = named;
  }
  if (timeOnly) {
    if (!defaultZone) return null;
    clockReads++;
    const seconds = now === undefined ? Math.floor(Date.now() / 1000) : Number(now / 1_000_000n);
    days = Math.floor(toLocalSeconds(seconds, zone) / SECONDS_PER_DAY);
  }
  return tryMicros(fromLocalSeconds(days * SECONDS_PER_DAY + second, zone), scanner.micro);
}

/** A time with no date is taken to be today's, by the clock or by `now`. */
export function parseTimestamp(text: string, zone: Zone, now?: bigint): bigint | null {
  return scanTimestamp(text, zone, findZone, now);
}

const noZone = (): null => null;

/** A zone in the text is ignored, or with `allowZone` false refused. */
export function parseTimestampNtz(text: string, allowZone = true): bigint | null {
  return scanTimestamp(text, null, allowZone ? findZone : noZone);
}

/** Reads offsets but not regions, and so keeps Intl out of a bundle. A null zone asks for a TIMESTAMP_NTZ. */
export function parseIsoTimestamp(text: string, zone: Zone | null): bigint | null {
  return scanTimestamp(text, zone, findOffsetZone);
}
