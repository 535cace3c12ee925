import { LIMIT_EXCEEDED } from '../values/conditions.js';
import { fail } from '../values/error.js';
import { copyBytes, encodeUtf8, NO_BYTES, writeUtf8 } from '../values/utf8.js';
import { viewOf } from './buffers.js';
import { COPY_SLACK, copyValue } from './copy-words.js';
import { startingWith, type Vector } from './vector.js';

/** Up to this many bytes are copied one by one. */
const SHORT = 7;
const MOST_GUESSED_BYTES = 1 << 20;
/** What an offset can hold. */
const MAX_BYTES = 2 ** 31 - 1;

function checkSize(bytes: number): number {
  return bytes > MAX_BYTES ? fail(LIMIT_EXCEEDED, 'The strings of one column of a batch take more than 2 GiB.') : bytes;
}

/** Builds the bytes and offsets of a STRING or BINARY vector, one row after another. */
export class BytesBuilder {
  values: Uint8Array;
  offsets: Int32Array;
  rows = 0;
  size = 0;
  private words: DataView;
  private source: Uint8Array = NO_BYTES;
  private sourceWords = viewOf(NO_BYTES);

  constructor(maxRows: number, expectedBytes = maxRows * 8) {
    this.values = new Uint8Array(expectedBytes);
    this.words = viewOf(this.values);
    this.offsets = new Int32Array(maxRows + 1);
  }

  reserve(bytes: number): void {
    if (this.size + bytes <= this.values.length) return;
    const needed = checkSize(this.size + bytes);
    // The rows to come are likely to be as long as those so far.
    const likely = Math.min(Math.ceil((needed * 1.1 * this.offsets.length) / (this.rows + 1)), MOST_GUESSED_BYTES);
    const capacity = Math.min(Math.max(this.values.length * 2, needed, likely), MAX_BYTES);
    this.values = startingWith<Uint8Array>(new Uint8Array(capacity), this.values.subarray(0, this.size));
    this.words = viewOf(this.values);
  }

  reserveRows(maxRows: number): void {
    this.offsets = startingWith(new Int32Array(maxRows + 1), this.offsets);
  }

  /** Small, so that V8 writes it into the loop that calls it. */
  addBytes(source: Uint8Array, start: number, end: number): void {
    const { values } = this;
    let { size } = this;
    if (end - start > SHORT || size + SHORT > values.length) this.copyLong(source, start, end);
    else for (let at = start; at < end; at++) values[size + at - start] = source[at];
    size += end - start;
    this.size = size;
    this.offsets[++this.rows] = size;
  }

  private copyLong(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { values, size } = this;
    // A view takes as long to make as a few dozen bytes to copy, and the next value often lies in the same buffer.
    if (source !== this.source && (this.source === NO_BYTES || end - start > 24)) {
      this.source = source;
      this.sourceWords = viewOf(source);
    }
    if (source === this.source && size + end - start + COPY_SLACK <= values.length)
      copyValue(source, this.sourceWords, start, end - start, values, this.words, size);
    else copyBytes(source, start, end, values, size);
  }

  addString(text: string): void {
    this.reserve(text.length * 3);
    this.size = writeUtf8(text, this.values, this.size);
    this.offsets[++this.rows] = this.size;
  }

  addEmpty(): void {
    this.offsets[++this.rows] = this.size;
  }

  finish(validity?: Uint8Array): { values: Uint8Array; validity: Uint8Array | undefined; offsets: Int32Array } {
    return { values: this.values.subarray(0, this.size), validity, offsets: this.offsets.subarray(0, this.rows + 1) };
  }
}

/** A vector with the same text in every row. */
export function repeatedText(text: string, rows: number): Vector {
  const bytes = encodeUtf8(text);
  const values = new Uint8Array(checkSize(bytes.length * rows));
  const offsets = new Int32Array(rows + 1);
  for (let row = 0; row <= rows; row++) offsets[row] = row * bytes.length;
  if (rows > 0) values.set(bytes);
  for (let done = bytes.length; done < values.length; done *= 2) values.copyWithin(done, 0, done);
  return { values, offsets };
}
