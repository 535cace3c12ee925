/** Searching and counting in UTF-8 or binary data where it lies, so that a batch loop makes no string. */
import { checkPartNumber } from './code-points.js';
import { type Span, spanOf } from './spans.js';

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

export function countCodePoints(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) count += +!isContinuation(bytes[at]);
  return count;
}

/** The offset `count` code points after `start`, or `end` if that comes first. */
export function skipCodePoints(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    const lead = bytes[at];
    at += lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  }
  return Math.min(at, end);
}

export function skipSpaces(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === 0x20) at++;
  return at;
}

export function skipSpacesBackwards(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] === 0x20) at--;
  return at;
}

function matchesAt(bytes: Uint8Array, at: number, part: Uint8Array, from: number, to: number): boolean {
  for (let index = from; index < to; index++) if (bytes[at + index - from] !== part[index]) return false;
  return true;
}

export function bytesStartWith(
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
): boolean {
  return end - start >= to - from && matchesAt(bytes, start, part, from, to);
}

export function bytesEndWith(
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
): boolean {
  return end - start >= to - from && matchesAt(bytes, end - (to - from), part, from, to);
}

/** Where the part first begins, or -1. */
export function indexOfBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
): number {
  if (from === to) return start;
  const reach = to - from - 1;
  const first = part[from];
  const last = part[to - 1];
  // Both ends in one test, which passes too seldom to be guessed wrong often.
  for (let at = start; at + reach < end; at++) {
    if (((bytes[at] ^ first) | (bytes[at + reach] ^ last)) === 0 && matchesAt(bytes, at + 1, part, from + 1, to - 1))
      return at;
  }
  return -1;
}

export function locateInBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
  position: number,
): number {
  if (position < 1) return 0;
  if (from === to) return 1;
  const at = indexOfBytes(bytes, skipCodePoints(bytes, start, end, position - 1), end, part, from, to);
  return at < 0 ? 0 : countCodePoints(bytes, start, at) + 1;
}

/** Occurrences may overlap, as in Spark. */
export function substringIndexOfBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  delimiter: Uint8Array,
  from: number,
  to: number,
  count: number,
): Span {
  const size = to - from;
  if (size === 0 || count === 0) return spanOf(bytes, start, start);
  let at = count > 0 ? start - 1 : end - size + 1;
  for (let left = Math.abs(count); left > 0; left--) {
    if (count > 0) at = indexOfBytes(bytes, at + 1, end, delimiter, from, to);
    else for (at--; at >= start && !matchesAt(bytes, at, delimiter, from, to); ) at--;
    if (at < start) return spanOf(bytes, start, end);
  }
  return count > 0 ? spanOf(bytes, start, at) : spanOf(bytes, at + size, end);
}

export function splitPartOfBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  delimiter: Uint8Array,
  from: number,
  to: number,
  number: number,
): Span {
  const size = to - from;
  let skipped = checkPartNumber(number) - 1;
  if (size === 0) return spanOf(bytes, start, Math.abs(number) === 1 ? end : start);
  // Delimiters are found from the left even so, which matters where they could overlap.
  if (number < 0) skipped += countOfBytes(bytes, start, end, delimiter, from, to) + 2;
  let first = start;
  for (; skipped >= 0; skipped--) {
    const next = indexOfBytes(bytes, first, end, delimiter, from, to);
    if (skipped === 0) return spanOf(bytes, first, next < 0 ? end : next);
    if (next < 0) break;
    first = next + size;
  }
  return spanOf(bytes, start, start);
}

/** The occurrences, which do not overlap, of a part that is not empty. */
export function countOfBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
): number {
  for (let count = 0, at = start; ; count++) {
    const found = indexOfBytes(bytes, at, end, part, from, to);
    if (found < 0) return count;
    at = found + to - from;
  }
}

export function concatBinary(parts: readonly Uint8Array[]): Uint8Array {
  const result = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    result.set(part, at);
    at += part.length;
  }
  return result;
}
