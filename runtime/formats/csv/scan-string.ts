/**
 * CSV strings, found and copied four bytes at a time. Each returns where the field ends, or -1 if it does not fit the
 * column's buffer, is empty or is not closed.
 */
import { isLineBreak } from '../../values/records/ascii.js';
import type { ColumnBuilder } from '../text/column-builder.js';
import { equalBytes, firstFlagged, lesserBytes } from '../text/words.js';

/** Whether the line has only spaces and delimiters. */
export function looksBlank(bytes: Uint8Array, start: number, delimiter: number): boolean {
  let at = start;
  while (!isLineBreak(bytes[at]) && (bytes[at] <= 32 || bytes[at] === delimiter)) at++;
  return isLineBreak(bytes[at]);
}

/** Stops at the delimiter or any byte up to CR; the caller refuses a field that ends in another of those. */
export function copyField(
  view: DataView,
  start: number,
  column: ColumnBuilder,
  row: number,
  delimiters: number,
): number {
  const { text, room, words } = column;
  for (let at = start, to = words[row]; to <= room; at += 4, to += 4) {
    const word = view.getInt32(at, true);
    text.setInt32(to, word, true);
    const flags = equalBytes(word, delimiters) | lesserBytes(word, 0x0e0e_0e0e);
    if (flags !== 0) {
      const count = firstFlagged(flags);
      words[row + 1] = to + count;
      return at + count;
    }
  }
  return -1;
}

export function skipField(view: DataView, start: number, delimiters: number): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const flags = equalBytes(word, delimiters) | lesserBytes(word, 0x0e0e_0e0e);
    if (flags !== 0) return at + firstFlagged(flags);
  }
}

/** From after the opening quote to the closing one. Without an escape character, `escapes` repeats the quote. */
export function copyQuoted(
  view: DataView,
  start: number,
  limit: number,
  column: ColumnBuilder,
  row: number,
  quotes: number,
  escapes: number,
): number {
  const { text, room, words } = column;
  const quote = quotes & 0xff;
  for (let at = start, to = words[row]; to <= room && at < limit; ) {
    const word = view.getInt32(at, true);
    text.setInt32(to, word, true);
    const flags = equalBytes(word, quotes) | equalBytes(word, escapes);
    const count = flags === 0 ? 4 : firstFlagged(flags);
    at += count;
    to += count;
    if (flags === 0 || at >= limit) continue;
    const found = view.getUint8(at);
    const next = view.getUint8(at + 1);
    if (next !== quote && next !== found) {
      words[row + 1] = to;
      return found === quote && at > start ? at : -1;
    }
    text.setUint8(to++, next);
    at += 2;
  }
  return -1;
}

/** Leaves a field with an escape character to the general path. */
export function skipQuoted(view: DataView, start: number, limit: number, quotes: number, escapes: number): number {
  for (let at = start; at < limit; ) {
    const word = view.getInt32(at, true);
    const flags = equalBytes(word, quotes) | equalBytes(word, escapes);
    at += flags === 0 ? 4 : firstFlagged(flags);
    if (flags === 0) continue;
    if (at >= limit || view.getUint8(at) !== (quotes & 0xff)) return -1;
    if (view.getUint8(at + 1) !== (quotes & 0xff)) return at;
    at += 2;
  }
  return -1;
}
