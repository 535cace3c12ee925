/** Strings in and out of a batch loop. A call of the native codec costs far more than its bytes, so rows share one. */
import { decodeUtf8, writeUtf8 } from '../values/utf8.js';
import { BytesBuilder } from './bytes-builder.js';

/** Small enough that little is decoded in vain after a filter, and that a string which is kept holds little else. */
const WINDOW_BYTES = 4096;

/** How many UTF-16 units the character has that begins with this byte; 0 for its later bytes. */
const unitsBegunBy = (byte: number): number => (byte < 0x80 ? 1 : byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2);

/** Reads the strings of one buffer as slices of a longer text. It is quick when they are asked for in order. */
export class StringReader {
  private text = '';
  private start = 0;
  private end = 0;
  private form: 'ascii' | 'mixed' | 'broken' = 'ascii';
  /** In mixed text, the index that each byte of the window has. */
  private indexes: Uint16Array | undefined;

  constructor(private readonly bytes: Uint8Array) {}

  read(start: number, end: number): string {
    if (start < this.start || end - start > WINDOW_BYTES / 2) return decodeUtf8(this.bytes, start, end);
    if (end > this.end) this.load(start);
    if (this.form === 'ascii') return this.text.slice(start - this.start, end - this.start);
    if (this.form === 'broken') return decodeUtf8(this.bytes, start, end);
    const indexes = this.indexes as Uint16Array;
    return this.text.slice(indexes[start - this.start], indexes[end - this.start]);
  }

  private load(start: number): void {
    const { bytes } = this;
    let end = Math.min(bytes.length, start + WINDOW_BYTES);
    for (let back = 0; back < 3 && end < bytes.length && unitsBegunBy(bytes[end]) === 0; back++) end--;
    const text = decodeUtf8(bytes, start, end);
    this.text = text;
    this.start = start;
    this.end = end;
    // What lies under a null, or past the last row, need not be UTF-8.
    this.form = text.includes('\ufffd') ? 'broken' : text.length === end - start ? 'ascii' : 'mixed';
    if (this.form !== 'mixed') return;
    this.indexes ??= new Uint16Array(WINDOW_BYTES + 1);
    const { indexes } = this;
    for (let at = 0, index = 0; at < end - start; ) {
      index += unitsBegunBy(bytes[start + at]);
      indexes[++at] = index;
    }
  }
}

/** So many units wait to be encoded. With more, their pieces would outlive a garbage collection. */
const WAITING_UNITS = 4096;

/** Builds a STRING vector from strings alone. */
export class StringWriter {
  private readonly builder: BytesBuilder;
  private waiting = '';
  /** The rows past the builder's own are waiting, and their offsets take each unit for a byte. */
  private rows = 0;

  constructor(maxRows: number) {
    this.builder = new BytesBuilder(maxRows);
  }

  reserveRows(maxRows: number): void {
    this.builder.reserveRows(maxRows);
  }

  add(text: string): void {
    this.waiting += text;
    this.addEmpty();
    if (this.waiting.length >= WAITING_UNITS) this.encode();
  }

  addEmpty(): void {
    this.builder.offsets[++this.rows] = this.builder.size + this.waiting.length;
  }

  finish(validity?: Uint8Array): ReturnType<BytesBuilder['finish']> {
    this.encode();
    return this.builder.finish(validity);
  }

  private encode(): void {
    const { builder, waiting, rows } = this;
    const { size: start, rows: first, offsets } = builder;
    builder.rows = rows;
    builder.reserve(waiting.length * 3);
    const { values } = builder;
    const end = writeUtf8(waiting, values, start);
    builder.size = end;
    this.waiting = '';
    if (end - start === waiting.length) return;
    for (let row = first + 1, at = start, units = start; row <= rows; row++) {
      const last = offsets[row];
      while (at < end && (units < last || unitsBegunBy(values[at]) === 0)) units += unitsBegunBy(values[at++]);
      offsets[row] = at;
    }
  }
}
