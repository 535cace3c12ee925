/** Finds the lines of a text, as spans. */
import { haveSameBytes, lineBreaksIn, setSpan } from './spans';

/** Lengths that stand for LF, CR or both, and for no separator at all. */
const ANY_BREAK = 0;
const NO_SEPARATOR = -1;

/** `limit` if there is none before it. */
function nextSeparator(start: usize, limit: usize, separator: usize, length: i32): usize {
  const firsts = v128.load8_splat(separator);
  let at = start;
  while (at + max(length, 1) <= limit) {
    const bytes = v128.load(at);
    const marks = i8x16.bitmask(length === ANY_BREAK ? lineBreaksIn(bytes) : i8x16.eq(bytes, firsts));
    at += ctz(marks | 0x10000);
    if (marks === 0) continue;
    if (at + length <= limit && haveSameBytes(at, separator, length)) return min(at, limit);
    at++;
  }
  return limit;
}

/**
 * Splits up to `maxRows` lines that start from `from` on and before `stop`, and counts them. One more span says where the
 * next starts. `isLast` says that the text does not go on after `limit`.
 */
export function splitLines(
  separator: usize,
  length: i32,
  from: usize,
  stop: usize,
  limit: usize,
  isLast: bool,
  maxRows: i32,
  spans: usize,
): i32 {
  let start = from;
  let row = 0;
  while (start < stop && row < maxRows) {
    const end = length === NO_SEPARATOR ? limit : nextSeparator(start, limit, separator, length);
    // A CR may be half of a CRLF.
    const isReturn = length === ANY_BREAK && load<u8>(end) === 13;
    if (!isLast && end + i32(isReturn) >= limit) break;
    setSpan(spans + usize(row++) * 8, start, i32(end - start));
    start = min(end + max(length, 1) + i32(isReturn && load<u8>(end, 1) === 10), limit);
  }
  setSpan(spans + usize(row) * 8, start, 0);
  return row;
}
