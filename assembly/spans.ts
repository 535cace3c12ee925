/**
 * Makes a column of spans. A span is two words, the address and the length of a value's text, as csv.ts, json.ts and
 * lines.ts find them.
 */
import { copyBytes, item, setItem } from './memory';
import {
  addSeconds,
  LOCAL_TIME,
  NO_TIME,
  readIsoDate,
  readIsoTime,
  readPatternDate,
  readPatternTime,
  secondsAt,
} from './moments';
import { hasLeadingZero, isTieOfFloats, readDecimal, readDouble, readInteger } from './numerals';

/** The length that stands for null. */
export const NULL = -1;
/** Added to a length: the text is not the string itself, and the caller must convert it. */
export const UNCONVERTED = 1 << 30;

export function setSpan(span: usize, start: usize, length: i32): void {
  store<usize>(span, start);
  store<i32>(span, length, 4);
}

export function isLineBreak(byte: i32): bool {
  return byte === 10 || byte === 13;
}

export function lineBreaksIn(bytes: v128): v128 {
  return v128.or(i8x16.eq(bytes, i8x16.splat(10)), i8x16.eq(bytes, i8x16.splat(13)));
}

export function haveSameBytes(left: usize, right: usize, length: i32): bool {
  for (let index = 0; index < length; index++) if (load<u8>(left + index) !== load<u8>(right + index)) return false;
  return true;
}

enum Kind {
  Boolean,
  Integer,
  Decimal,
  Float,
  Double,
  Date,
  Timestamp,
  TimestampNtz,
}

/** How a column's values are spelt. runtime/formats/text/value-rule.ts writes it. */
@unmanaged
class Rule {
  kind: Kind;
  /** Of a stored value, in bytes. */
  width: i32;
  /** Of an integer in bits, and of a decimal in digits. */
  precision: i32;
  scale: i32;
  /** Seconds east of Greenwich. */
  offset: i32;
  /** 0 for the ISO form. */
  pattern: usize;
  /** Whether a span includes the quotes of a JSON string. */
  isQuoted: i32;
  refusesLeadingZeros: i32;
}

/** `true` or `false`, in any case. */
function readBoolean(start: usize, end: usize, target: usize): bool {
  const head = load<u32>(start) | 0x20202020;
  const isTrue = i32(head === 0x65757274);
  const isFalse = i32(head === 0x736c6166) & i32((load<u8>(start, 4) | 32) === 101);
  store<i32>(target, isTrue);
  return (isTrue | isFalse) !== 0 && i32(end - start) === 5 - isTrue;
}

function readNumber(kind: Kind, rule: Rule, start: usize, end: usize, target: usize): bool {
  if (rule.refusesLeadingZeros) if (hasLeadingZero(start, end)) return false;
  const bits = rule.precision;
  if (kind === Kind.Integer) return inline.always(readInteger(start, end, bits, target));
  if (kind === Kind.Decimal) return readDecimal(start, end, rule.precision, rule.scale, target);
  return readDouble(start, end, target) && (rule.kind === Kind.Double || !isTieOfFloats(target));
}

function readMoment(kind: Kind, rule: Rule, first: usize, last: usize, target: usize, clock: usize): bool {
  const quotes = rule.isQuoted;
  if (quotes) if (load<u8>(first) !== 34) return false;
  const start = first + quotes;
  const end = last - quotes;
  const pattern = rule.pattern;
  if (kind === Kind.Date)
    return pattern ? readPatternDate(start, end, pattern, target) : readIsoDate(start, end, target);
  const found = pattern ? readPatternTime(start, end, pattern, target) : inline.always(readIsoTime(start, end, target));
  if (found !== LOCAL_TIME) return found !== NO_TIME && rule.kind === Kind.Timestamp;
  if (clock) store<f64>(clock, secondsAt(target));
  else addSeconds(target, -rule.offset);
  return true;
}

/** It is inlined with a constant `kind`, so that each has a small loop of its own. */
function readEach(kind: Kind, rule: Rule, spans: usize, count: i32, values: usize, clocks: usize, left: usize): i32 {
  let leftCount = 0;
  for (let at: usize = 0, target = values; at < usize(count) * 8; at += 8, target += rule.width) {
    const length = load<i32>(spans + at, 4);
    if (length === NULL) continue;
    const start = load<usize>(spans + at);
    const end = start + length;
    if (kind === Kind.Boolean) {
      if (inline.always(readBoolean(start, end, target))) continue;
    } else if (kind < Kind.Date) {
      if (inline.always(readNumber(kind, rule, start, end, target))) continue;
    } else if (inline.always(readMoment(kind, rule, start, end, target, clocks ? clocks + at : 0))) continue;
    setItem(left, leftCount++, i32(at >> 3));
  }
  return leftCount;
}

/**
 * Reads the values that are in a usual form, lists the rows of the others in `left`, and counts those. If `clocks` is
 * given, a timestamp without an offset stays on the local clock, and its row there gets its seconds, for `shiftTimes`.
 */
export function readValues(rule: Rule, spans: usize, count: i32, values: usize, clocks: usize, left: usize): i32 {
  const kind = rule.kind;
  if (kind === Kind.Boolean) return inline.always(readEach(Kind.Boolean, rule, spans, count, values, 0, left));
  if (kind === Kind.Integer) return inline.always(readEach(Kind.Integer, rule, spans, count, values, 0, left));
  if (kind === Kind.Decimal) return inline.always(readEach(Kind.Decimal, rule, spans, count, values, 0, left));
  if (kind < Kind.Date) return inline.always(readEach(Kind.Double, rule, spans, count, values, 0, left));
  if (kind === Kind.Date) return inline.always(readEach(Kind.Date, rule, spans, count, values, 0, left));
  return inline.always(readEach(Kind.Timestamp, rule, spans, count, values, clocks, left));
}

/** Whether the text is in a usual form. It needs 32 bytes to work in. */
export function isValue(rule: usize, start: usize, end: usize, scratch: usize): bool {
  setSpan(scratch, start, i32(end - start));
  return readValues(changetype<Rule>(rule), scratch, 1, scratch + 8, 0, scratch + 24) === 0;
}

/** Adds a number of seconds, a double, to each timestamp. */
export function shiftTimes(values: usize, count: i32, seconds: usize): void {
  for (let at: usize = 0; at < usize(count) * 8; at += 8) addSeconds(values + at, i32(load<f64>(seconds + at)));
}

/** Writes a bit for each span from bit `skip` of the bitmap on, with ones around them, and tells whether any is null. */
export function flagSpans(spans: usize, count: i32, skip: i32, bitmap: usize): bool {
  let anyNulls = 0;
  for (let row = -skip; row < count; row += 8) {
    const at = spans + row * 8;
    const low = i64x2.bitmask(v128.load(at)) | (i64x2.bitmask(v128.load(at, 16)) << 2);
    const high = i64x2.bitmask(v128.load(at, 32)) | (i64x2.bitmask(v128.load(at, 48)) << 2);
    let nulls = low | (high << 4);
    if (row < 0) nulls &= 0xff << skip;
    if (count - row < 8) nulls &= (1 << (count - row)) - 1;
    store<u8>(bitmap + ((row + skip) >> 3), ~nulls);
    anyNulls |= nulls;
  }
  return anyNulls !== 0;
}

/** Writes where each string or list ends, from the offset `first` on. It stops at one that is unconverted, and gives the count. */
export function measureSpans(spans: usize, count: i32, first: i32, ends: usize): i32 {
  let end = first;
  for (let row = 0; row < count; row++) {
    const length = item(spans, row * 2 + 1);
    if (length >= UNCONVERTED) return row;
    end += max(length, 0);
    setItem(ends, row, end);
  }
  return count;
}

export function joinSpans(spans: usize, count: i32, target: usize): void {
  for (let span = spans, to = target; span < spans + usize(count) * 8; span += 8) {
    const present = ~(load<i32>(span, 4) >> 31);
    const length = load<i32>(span, 4) & present;
    inline.always(copyBytes(to, load<usize>(span) & present, length));
    to += length;
  }
}
