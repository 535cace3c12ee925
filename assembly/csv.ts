/**
 * Finds the fields of usual CSV records, as spans. runtime/values/records/csv-splitter.ts defines the syntax, and is left
 * every record about which there could be a doubt.
 */
import { item } from './memory';
import { haveSameBytes, isLineBreak, lineBreaksIn, NULL, setSpan } from './spans';

const SPACE: u8 = 32;

/** Whether a quoted field may hold a line break. */
enum MultiLine {
  No,
  Yes,
  /** Unless its quote fills a field, and so may be a ditto mark. */
  IfPlain,
}

/** runtime/formats/csv/spans.ts writes it. A character is -1 where there is none. */
@unmanaged
class Dialect {
  /** At least 1. */
  width: i32;
  /** A list of where each field's spans go. */
  columns: usize;
  delimiter: usize;
  delimiterLength: i32;
  quote: i32;
  escape: i32;
  comment: i32;
  skipsLeadingSpace: i32;
  skipsTrailingSpace: i32;
  multiLine: MultiLine;
  /** The text that stands for null. Its length is NULL if that is only the empty one. */
  nullText: usize;
  nullLength: i32;
  /** The span that `""` stands for. */
  emptyText: usize;
  emptyLength: i32;
}

function isDelimiter(dialect: Dialect, at: usize): bool {
  return haveSameBytes(at, dialect.delimiter, dialect.delimiterLength);
}

function endsField(dialect: Dialect, at: usize): bool {
  return isLineBreak(load<u8>(at)) || isDelimiter(dialect, at);
}

function afterSpace(dialect: Dialect, start: usize): usize {
  let at = start;
  while (load<u8>(at) <= SPACE && !endsField(dialect, at)) at++;
  return at;
}

/** Whether the line has only spaces and delimiters. */
function looksBlank(dialect: Dialect, start: usize): bool {
  let at = afterSpace(dialect, start);
  while (isDelimiter(dialect, at)) at = afterSpace(dialect, at + dialect.delimiterLength);
  return isLineBreak(load<u8>(at));
}

/** A bit for each of 16 bytes that is a line break or either of two others. */
function marksAt(at: usize, some: v128, others: v128): i32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, some), i8x16.eq(bytes, others)), lineBreaksIn(bytes)));
}

function isEscapePair(dialect: Dialect, at: usize): bool {
  const byte = i32(load<u8>(at));
  const next = i32(load<u8>(at, 1));
  return (byte === dialect.quote || byte === dialect.escape) && (next === dialect.quote || next === byte);
}

/** Gives the length. */
function unescapeField(dialect: Dialect, start: usize, end: usize, target: usize): i32 {
  let to = target;
  for (let at = start; at < end; at++) {
    if (isEscapePair(dialect, at)) at++;
    store<u8>(to++, load<u8>(at));
  }
  return i32(to - target);
}

/** From after the opening quote to after the closing one, or 0. */
function splitQuoted(dialect: Dialect, start: usize, limit: usize, spare: usize, span: usize): usize {
  const quotes = i8x16.splat(i8(dialect.quote));
  const escapes = i8x16.splat(i8(dialect.escape < 0 ? dialect.quote : dialect.escape));
  let hasEscapes = false;
  let at = start;
  while (true) {
    const marks = inline.always(marksAt(at, quotes, escapes));
    at += ctz(marks | 0x10000);
    if (marks === 0) continue;
    const byte = i32(load<u8>(at));
    if (isLineBreak(byte)) {
      if (at + 1 >= limit || dialect.multiLine === MultiLine.No) return 0;
      if (dialect.multiLine === MultiLine.IfPlain && endsField(dialect, start)) return 0;
    } else if (isEscapePair(dialect, at)) {
      hasEscapes = true;
      at++;
    } else if (byte === dialect.quote) break;
    at++;
  }
  if (hasEscapes) setSpan(span, start + spare, unescapeField(dialect, start, at, start + spare));
  else if (at > start) setSpan(span, start, i32(at - start));
  else setSpan(span, dialect.emptyText, dialect.emptyLength);
  return at + 1;
}

function fieldEnd(dialect: Dialect, start: usize): usize {
  const delimiters = v128.load8_splat(dialect.delimiter);
  let at = start;
  while (true) {
    const marks = inline.always(marksAt(at, delimiters, delimiters));
    at += ctz(marks | 0x10000);
    if (marks === 0) continue;
    if (dialect.delimiterLength === 1 || endsField(dialect, at)) return at;
    at++;
  }
}

/** An empty field without quotes is null. */
function setUnquoted(span: usize, start: usize, end: usize): void {
  setSpan(span, start, i32(end - start) + NULL * i32(end === start));
}

/** Splits a field of any form, and gives where it ends, or 0. */
function splitField(dialect: Dialect, start: usize, limit: usize, spare: usize, span: usize): usize {
  const at = dialect.skipsLeadingSpace ? afterSpace(dialect, start) : start;
  if (i32(load<u8>(at)) === dialect.quote) {
    const close = splitQuoted(dialect, at + 1, limit, spare, span);
    if (close === 0 || (dialect.delimiterLength === 1 && load<u8>(close) === load<u8>(dialect.delimiter))) return close;
    const end = afterSpace(dialect, close);
    return endsField(dialect, end) ? end : 0;
  }
  const end = fieldEnd(dialect, at);
  let last = end;
  if (dialect.skipsTrailingSpace) while (last > at && load<u8>(last - 1) <= SPACE) last--;
  setUnquoted(span, at, last);
  return end;
}

/**
 * Splits fields from this column on, up to a quote, a line break or the last column, and gives the column that it stopped in.
 * Most of the time goes here, so it makes no calls and has few variables.
 */
function splitPlain(dialect: Dialect, start: usize, firstColumn: usize, lastColumn: usize, offset: usize): usize {
  const delimiter = load<u8>(dialect.delimiter);
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(i8(dialect.quote));
  let column = firstColumn;
  let at = start;
  let block = start;
  while (true) {
    const high = inline.always(marksAt(block + 16, delimiters, quotes));
    for (
      let marks = inline.always(marksAt(block, delimiters, quotes)) | (high << 16);
      marks !== 0;
      marks &= marks - 1
    ) {
      const end = block + ctz(marks);
      setUnquoted(load<usize>(column) + offset, at, end);
      if (load<u8>(end) !== delimiter) return column;
      if (column === lastColumn) return column;
      column += 4;
      at = end + 1;
    }
    block += 32;
  }
}

/** Gives where the record's line break is, or 0. `offset` is that of its span in each column. */
function splitRecord(dialect: Dialect, start: usize, limit: usize, spare: usize, offset: usize): usize {
  const lastColumn = dialect.columns + usize(dialect.width - 1) * 4;
  const isPlain = (dialect.skipsLeadingSpace | dialect.skipsTrailingSpace | (dialect.delimiterLength - 1)) === 0;
  let column = dialect.columns;
  let at = start;
  while (true) {
    if (isPlain && i32(load<u8>(at)) !== dialect.quote) {
      column = splitPlain(dialect, at, column, lastColumn, offset);
      const span = load<usize>(column) + offset;
      at = load<usize>(span);
      const mark = at + max(load<i32>(span, 4), 0);
      if (isLineBreak(load<u8>(mark))) return column === lastColumn ? mark : 0;
    }
    const end = splitField(dialect, at, limit, spare, load<usize>(column) + offset);
    if (end === 0) return 0;
    if (isLineBreak(load<u8>(end))) return column === lastColumn ? end : 0;
    if (column === lastColumn) return 0;
    at = end + dialect.delimiterLength;
    column += 4;
  }
}

function findNulls(spans: usize, count: i32, text: usize, length: i32): void {
  for (let span = spans; span < spans + usize(count) * 8; span += 8)
    if (load<i32>(span, 4) === length && haveSameBytes(load<usize>(span), text, length)) store<i32>(span, NULL, 4);
}

/**
 * Splits up to `maxRows` records that start from `from` on and before `stop`, until one is unusual, and counts them. The text
 * ends in a line break before `limit`. A field with escapes is written without them, `spare` bytes further on.
 * `starts` gets each record's address plus `origin`, as a double, and then that of what follows the last.
 */
export function splitCsv(
  dialect: Dialect,
  from: usize,
  stop: usize,
  limit: usize,
  spare: usize,
  maxRows: i32,
  origin: f64,
  starts: usize,
): i32 {
  const delimiter = i32(load<u8>(dialect.delimiter));
  let start = from;
  let row = 0;
  while (start < stop && row < maxRows) {
    const first = i32(load<u8>(start));
    if (isLineBreak(first)) {
      start++;
      continue;
    }
    if (first === dialect.comment || ((first <= i32(SPACE) || first === delimiter) && looksBlank(dialect, start)))
      break;
    const end = splitRecord(dialect, start, limit, spare, usize(row) * 8);
    if (end === 0) break;
    store<f64>(starts + usize(row++) * 8, origin + f64(start));
    start = end + 1;
  }
  if (dialect.nullLength !== NULL)
    for (let index = 0; index < dialect.width; index++)
      findNulls(item(dialect.columns, index), row, dialect.nullText, dialect.nullLength);
  store<f64>(starts + usize(row) * 8, origin + f64(start));
  return row;
}
