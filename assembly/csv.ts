/**
 * Finds the fields of usual CSV records, as spans. runtime/values/records/csv-splitter.ts defines the syntax, and is left
 * every record about which there could be a doubt.
 */
import { item } from './memory';
import { isLineBreak, lineBreaksIn, NULL, setSpan } from './spans';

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

function haveSameBytes(left: usize, right: usize, length: i32): bool {
  for (let index = 0; index < length; index++) if (load<u8>(left + index) !== load<u8>(right + index)) return false;
  return true;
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

/** A bit for each of 64 bytes that is a line break or the first of a delimiter. */
function marksAt(at: usize, delimiters: v128): u64 {
  let marks = u64(0);
  for (let part = 0; part < 64; part += 16) {
    const bytes = v128.load(at + part);
    marks |= u64(i8x16.bitmask(v128.or(i8x16.eq(bytes, delimiters), lineBreaksIn(bytes)))) << u64(part);
  }
  return marks;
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
    const bytes = v128.load(at);
    const special = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, escapes));
    const marks = i8x16.bitmask(v128.or(special, lineBreaksIn(bytes)));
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
  const delimiters = i8x16.splat(i8(delimiter));
  const last = dialect.width - 1;
  const isPlain =
    !(dialect.skipsLeadingSpace | dialect.skipsTrailingSpace) &&
    dialect.delimiterLength === 1 &&
    dialect.nullLength === NULL;
  // The marks that are still ahead, of the 64 bytes from `block` on.
  let block = from - 64;
  let marks = u64(0);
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
    let at = start;
    let index = 0;
    for (; index <= last; index++) {
      const span = usize(item(dialect.columns, index)) + usize(row) * 8;
      if (!isPlain && dialect.skipsLeadingSpace) at = afterSpace(dialect, at);
      const isQuoted = i32(load<u8>(at)) === dialect.quote;
      let end = at;
      if (isQuoted) {
        end = splitQuoted(dialect, at + 1, limit, spare, span);
        if (end === 0) break;
        if (load<u8>(end) <= SPACE && !isLineBreak(load<u8>(end))) end = afterSpace(dialect, end);
      }
      const earliest = end;
      do {
        while (marks === 0) {
          block += 64;
          marks = marksAt(block, delimiters);
        }
        end = block + usize(ctz(marks));
        marks &= marks - 1;
      } while (end < earliest || (!isPlain && dialect.delimiterLength > 1 && !endsField(dialect, end)));
      if (isQuoted && end !== earliest) break;
      if ((i32(load<u8>(end)) === delimiter) === (index === last)) break;
      if (!isQuoted) {
        let length = i32(end - at);
        if (!isPlain && dialect.skipsTrailingSpace) while (length > 0 && load<u8>(at + length - 1) <= SPACE) length--;
        setSpan(span, at, length - i32(length === 0));
      }
      at = end + 1;
      if (isPlain) continue;
      if (index < last) at = end + dialect.delimiterLength;
      const length = load<i32>(span, 4);
      if (length === dialect.nullLength && haveSameBytes(load<usize>(span), dialect.nullText, length))
        store<i32>(span, NULL, 4);
    }
    if (index <= last) break;
    store<f64>(starts + usize(row++) * 8, origin + f64(start));
    start = at;
  }
  store<f64>(starts + usize(row) * 8, origin + f64(start));
  return row;
}
