/** Searching and counting in UTF-8 or binary data where it lies, so that a batch loop makes no string. */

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

export function bytesContain(
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Uint8Array,
  from: number,
  to: number,
): boolean {
  if (from === to) return true;
  const first = part[from];
  for (let at = start, last = end - (to - from); at <= last; at++) {
    if (bytes[at] === first && matchesAt(bytes, at, part, from, to)) return true;
  }
  return false;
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
