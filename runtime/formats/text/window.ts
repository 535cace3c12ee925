import { isUtf8 } from 'node:buffer';
import { LIMIT_EXCEEDED } from '../../values/conditions.js';
import { CR, LF } from '../../values/records/ascii.js';
import { RecordFault, withLine } from './faults.js';
import { type TextFile, textChunks } from './text-file.js';

/** For the line break that a stream may lack. */
const PADDING = 1;
const STEP = 1024 * 1024;

/** Asked when a record has filled the window and is still open at this offset. If so, it is damaged and not too long. */
export type NeverEnds = (offset: number) => Promise<boolean>;

/**
 * A stretch of a text stream that ends in a line break, so that a loop that stops at one needs no bounds check.
 * It never holds more than the longest record that is allowed, which bounds memory and enforces the limit exactly.
 */
export class TextWindow {
  bytes: Uint8Array = new Uint8Array(PADDING);
  /** Just after the last line break. */
  limit = 0;
  /** Where the next record starts. */
  at = 0;
  /** Whether the stream has ended without a line break, so that the last one is the window's own. */
  hasAddedBreak = false;
  private size = 0;
  private ended = false;
  /** The offset of a record that is known to have no proper end. */
  private givenUp = -1;
  private pending: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly chunks: AsyncGenerator<Uint8Array>,
    /** The offset of `bytes[0]` in the stream. */
    public base: number,
    private readonly maxBytes: number,
    private readonly neverEnds?: NeverEnds,
  ) {}

  get offset(): number {
    return this.base + this.at;
  }

  /** Whether no more bytes will come for the record at `at`, which must then be taken as it is. */
  get isLast(): boolean {
    return (this.ended && this.limit === this.size) || this.offset === this.givenUp;
  }

  isValidUtf8(start = 0, end = this.limit): boolean {
    return isUtf8(this.bytes.subarray(start, end));
  }

  /** A Buffer's search is native and many times faster than a Uint8Array's. */
  searchable(start: number, end: number): Buffer {
    return Buffer.from(this.bytes.buffer, start, end - start);
  }

  /** Drops what is before `at` and adds at least one line. False at the end. Throws RecordFault. */
  async advance(): Promise<boolean> {
    const kept = this.limit - this.at;
    this.bytes.copyWithin(0, this.at, this.size);
    this.base += this.at;
    this.size -= this.at;
    this.limit = kept;
    this.at = 0;
    while (this.limit === kept) {
      if (this.isLast) return kept > 0;
      if (this.size >= this.maxBytes) {
        if (kept === 0 || !(await this.neverEnds?.(this.base + kept))) this.overflow();
        this.givenUp = this.base;
        break;
      }
      if (!this.ended) await this.fill();
      this.cut();
    }
    return true;
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  /** At least doubles what is held, so that a long record is scanned only a few times. */
  private async fill(): Promise<void> {
    const wanted = Math.min(this.size * 2 + 1, this.maxBytes);
    while (this.size < wanted) {
      if (this.pending.length === 0) {
        const next = await this.chunks.next();
        this.ended = next.done === true;
        if (next.done) return;
        this.pending = next.value;
      }
      const count = Math.min(this.pending.length, STEP, this.maxBytes - this.size);
      this.reserve(this.size + count);
      this.bytes.set(this.pending.subarray(0, count), this.size);
      this.pending = this.pending.subarray(count);
      this.size += count;
    }
  }

  private cut(): void {
    let end = this.size;
    if (this.ended) {
      if (end > 0 && this.bytes[end - 1] !== LF && this.bytes[end - 1] !== CR) {
        this.bytes[this.size++] = LF;
        this.hasAddedBreak = true;
      }
      end = this.size;
    }
    // A CR at the very end may be half of a CRLF.
    else if (this.bytes[end - 1] === CR) end--;
    while (end > this.limit && this.bytes[end - 1] !== LF && this.bytes[end - 1] !== CR) end--;
    this.limit = Math.max(end, this.limit);
  }

  private reserve(size: number): void {
    if (size + PADDING <= this.bytes.length) return;
    const grown = new Uint8Array(Math.min(Math.ceil(size * 1.5), this.maxBytes) + PADDING);
    grown.set(this.bytes.subarray(0, this.size));
    this.bytes = grown;
  }

  private overflow(): never {
    const advice =
      'Look for a quote or bracket that is never closed. If each line is a record, set the option multiLine to false; if the record is whole, raise the option maxRecordBytes.';
    throw new RecordFault(LIMIT_EXCEEDED, this.base, `the record is longer than ${this.maxBytes} bytes. ${advice}`);
  }
}

/** What a visitor returns instead of the index of the next record. */
export const INCOMPLETE = -1;
export const ENOUGH = -2;

/** Visits the records of a stream, each at `window.at`. Returns the offset at which it stopped. Throws RecordFault. */
export async function visitRecords(window: TextWindow, visit: (window: TextWindow) => number): Promise<number> {
  try {
    while (await window.advance()) {
      while (window.at < window.limit) {
        const next = visit(window);
        if (next === ENOUGH) return window.offset;
        if (next === INCOMPLETE) break;
        window.at = next;
      }
    }
    return window.offset;
  } finally {
    await window.close();
  }
}

/** An error says on which line it was. */
export async function visitFile(
  file: TextFile,
  window: TextWindow,
  visit: (window: TextWindow) => number,
): Promise<void> {
  try {
    await visitRecords(window, visit);
  } catch (error) {
    throw await withLine(error, file);
  }
}

export function windowOn(
  file: TextFile,
  from: number,
  until: number,
  maxBytes: number,
  neverEnds?: NeverEnds,
): TextWindow {
  return new TextWindow(textChunks(file, from, until), from, maxBytes, neverEnds);
}
