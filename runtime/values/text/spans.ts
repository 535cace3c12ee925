/** How a helper gives a string as UTF-8, with no allocation of its own. */
import { LIMIT_EXCEEDED } from '../conditions.js';
import { fail } from '../error.js';
import { NO_BYTES, writeUtf8 } from '../utf8.js';

/** `buffer[start .. end]`. Every helper returns the same object, so read it at once. The bytes themselves never change. */
export interface Span {
  buffer: Uint8Array;
  start: number;
  end: number;
}

const span: Span = { buffer: NO_BYTES, start: 0, end: 0 };

export function spanOf(buffer: Uint8Array, start: number, end: number): Span {
  // Storing a reference costs more than comparing it.
  if (span.buffer !== buffer) span.buffer = buffer;
  span.start = start;
  span.end = end;
  return span;
}

/** New strings are cut from a block, and no part of one is used twice. */
const BLOCK_BYTES = 32_768;
/** Room for the longest JavaScript string. */
const MAX_BYTES = 3 * 2 ** 29;
let block = NO_BYTES;
let used = 0;
let blockWords = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(0));

/** Room for the caller to fill. */
export function newSpan(size: number): Span {
  if (used + size > block.length) {
    if (size > MAX_BYTES) fail(LIMIT_EXCEEDED, 'A string would take more than 1.5 GiB.');
    block = new Uint8Array(Math.max(size, BLOCK_BYTES));
    blockWords = new DataView(block.buffer);
    used = 0;
  }
  used += size;
  return spanOf(block, used - size, used);
}

export function spanOfText(text: string): Span {
  const { buffer, start } = newSpan(text.length * 3);
  used = writeUtf8(text, buffer, start);
  return spanOf(buffer, start, used);
}

/** Sixteen bits as four hexadecimal digits in lower case, the first in the highest byte. */
export function hexDigits(bits: number): number {
  const bytes = (bits | (bits << 8)) & 0x00ff00ff;
  const nibbles = (bytes | (bytes << 4)) & 0x0f0f0f0f;
  const letters = ((nibbles + 0x06060606) >> 4) & 0x01010101;
  return (nibbles + 0x30303030 + Math.imul(letters, 39)) | 0;
}

/** The buffer of the latest new span, for writing four bytes at a time. */
export const newSpanWords = (): DataView => blockWords;
