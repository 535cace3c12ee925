/**
 * Usual records are read in two steps of WebAssembly. The format's splitter finds a span for each value, which is the
 * address and length of its text, and then one loop for each column converts the spans.
 */
import { fromLocalSeconds, type Zone } from '../../values/datetime/zone.js';
import type { Datum } from '../../values/types.js';
import { decodeUtf8 } from '../../values/utf8.js';
import { type At, type Heap, HeapPool, type Region } from '../assembly/heap.js';
import type { ColumnBuilder } from './column-builder.js';
import type { ValueRule } from './value-rule.js';
import type { TextWindow } from './window.js';

export const SPAN_BYTES = 8;
/** The length of a null's span. */
export const NULL_LENGTH = -1;
/** In the length of a string's span: its text is yet to be converted. */
const UNCONVERTED = 1 << 30;
/** The splitters look this far ahead. */
const LOOKAHEAD = 64;

/** A column, and what fills it. */
export interface SpanTarget {
  readonly column: ColumnBuilder;
  readonly spans: Region;
  /** 'copy' for strings. Without a rule, every value goes to `convert`. */
  readonly rule: ValueRule | 'copy' | undefined;
  /** Reads any spelling. Undefined if the text is not a value of the type. */
  convert(text: string): Datum | undefined;
}

/** How many records of this many values to split at once, so that their spans stay in the cache and each loop has work. */
export function runRows(cells: number): number {
  return Math.max(128, Math.floor(2 ** 16 / cells));
}

export const textHeaps = /* @__PURE__ */ new HeapPool();

/** A window's text in a heap. */
export class SpannedText {
  readonly heap: Heap = textHeaps.take();
  /** The address of the window's first byte. */
  origin: At = 0;
  /** How far beyond its text a string may be written without its escapes. */
  spare = 0;
  private held = { base: -1, limit: 0 };
  private readonly text = this.heap.region();
  private readonly starts = this.heap.region();
  private readonly values = this.heap.region();
  private readonly clocks = this.heap.region();

  constructor(readonly window: TextWindow) {}

  release(): void {
    textHeaps.give(this.heap);
  }

  /** Catches up with the window. Gives where a splitter lists the offsets of its records, and then that of the next. */
  beginRun(maxRows: number): At {
    const { bytes, base, limit } = this.window;
    if (base !== this.held.base || limit !== this.held.limit) {
      this.held = { base, limit };
      this.spare = limit + LOOKAHEAD;
      this.origin = this.text.clear().extend(this.spare * 2);
      this.heap.bytes.set(bytes.subarray(0, limit), this.origin);
    }
    return this.starts.clear().extend((maxRows + 1) * 8);
  }

  /** Moves the window past the first records that were split, and gives their offsets. */
  pass(count: number): Float64Array {
    const starts = new Float64Array(this.heap.buffer, this.starts.at, count + 1);
    this.window.at = (starts[count] - this.window.base) | 0;
    return starts.subarray(0, count);
  }

  textOf(spans: At, row: number): string | null {
    const { bytes, words } = this.heap;
    const start = words[spans / 4 + row * 2] >>> 0;
    const length = words[spans / 4 + row * 2 + 1];
    return length === NULL_LENGTH ? null : decodeUtf8(bytes, start, start + (length & ~UNCONVERTED));
  }

  /** Converts the usual values, and lists the rows of the others. The list lasts until a region grows. */
  readUsual({ at, width, zone }: ValueRule, spans: At, count: number): Int32Array {
    const { heap } = this;
    const values = this.values.clear().extend(count * width);
    const clocks = zone ? this.clocks.clear().extend(count * 8) : 0;
    const left = heap.scratch.list(count).at;
    if (zone) new Float64Array(heap.buffer, clocks, count).fill(Number.NaN);
    const leftCount = heap.loops.readValues(at, spans, count, values, clocks, left);
    return heap.items({ at: left, count: leftCount });
  }

  /** Fills the column from row `first` on, up to a value that does not fit. Gives how many did. */
  fill(target: SpanTarget, first: number, count: number): number {
    const { column, spans, rule } = target;
    if (count === 0) return 0;
    if (!rule) {
      for (let row = 0; row < count; row++) if (!this.convert(target, first, row)) return row;
      return count;
    }
    this.fillValidity(column, spans.at, first, count);
    if (rule === 'copy') return this.fillStrings(target, first, count);
    const left = this.readUsual(rule, spans.at, count);
    if (rule.zone) this.leaveLocalClock(rule.zone, count);
    column.setValues(first, this.values.contents(), rule.width);
    for (const row of left) if (!this.convert(target, first, row)) return row;
    return count;
  }

  fillValidity(column: ColumnBuilder, spans: At, first: number, count: number): void {
    const { heap } = this;
    const size = ((first & 7) + count + 7) >>> 3;
    const bitmap = heap.scratch.clear().extend(size);
    if (heap.loops.flagSpans(spans, count, first & 7, bitmap)) column.setValidity(first, heap.view(bitmap, size));
  }

  /** From the offset `start` on, and up to a string that is unconverted. The list lasts until a region grows. */
  endsOf(spans: At, count: number, start: number): Int32Array {
    const { heap } = this;
    const { at } = heap.scratch.list(count);
    return heap.items({ at, count: heap.loops.measureSpans(spans, count, start, at) });
  }

  private convert(target: SpanTarget, first: number, row: number): boolean {
    const text = this.textOf(target.spans.at, row);
    const datum = text === null ? null : target.convert(text);
    if (datum !== undefined) target.column.set(first + row, datum);
    return datum !== undefined;
  }

  private fillStrings(target: SpanTarget, first: number, count: number): number {
    const { column } = target;
    for (let row = 0; row < count; row++) {
      const spans = target.spans.at + row * SPAN_BYTES;
      const start = column.words[first + row];
      const ends = this.endsOf(spans, count - row, start);
      const plain = ends.length;
      if (plain > 0) {
        column.words.set(ends, first + row + 1);
        const bytes = this.values.clear().extend(ends[plain - 1] - start);
        this.heap.loops.joinSpans(spans, plain, bytes);
        column.setText(first + row, this.values.contents());
      }
      row += plain;
      if (row < count && !this.convert(target, first, row)) return row;
    }
    return count;
  }

  private leaveLocalClock(zone: Zone, count: number): void {
    const clocks = new Float64Array(this.heap.buffer, this.clocks.at, count);
    for (let row = 0; row < count; row++) {
      const local = clocks[row];
      clocks[row] = Number.isNaN(local) ? 0 : fromLocalSeconds(local, zone) - local;
    }
    this.heap.loops.shiftTimes(this.values.at, count, this.clocks.at);
  }
}
