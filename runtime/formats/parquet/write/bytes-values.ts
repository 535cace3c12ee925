import { BytesTable } from '../../../batch/bytes-table.js';
import { firstRows } from '../../../batch/row-numbers.js';

import { type ByteSink, type Bytes, copyValue } from '../bytes.js';
import type { BytesStore } from './stores.js';
import type { Bounds, ChunkValues } from './values.js';

/** A bound in the footer is cut to this many bytes. */
const SHORT_BOUND = 64;
/** An upper bound that cannot be cut is left out above this. */
const LONGEST_BOUND = 1024;

/** Both cuts leave valid UTF-8 valid. */
function shortMin(value: Uint8Array): Uint8Array {
  let end = SHORT_BOUND;
  if (value.length <= end) return value;
  while (end > 0 && (value[end] & 0xc0) === 0x80) end--;
  return value.subarray(0, end);
}

function shortMax(value: Uint8Array): Uint8Array | undefined {
  if (value.length <= SHORT_BOUND) return value;
  const last = value.subarray(0, SHORT_BOUND).findLastIndex((byte) => byte < 0x7f);
  if (last < 0) return value.length <= LONGEST_BOUND ? value : undefined;
  const raised = value.slice(0, last + 1);
  raised[last]++;
  return raised;
}

function writeValues(
  sink: ByteSink,
  source: Bytes,
  offsets: Int32Array,
  rows: Int32Array,
  start: number,
  end: number,
): void {
  for (let index = start; index < end; index++) {
    const from = offsets[rows[index]];
    const length = offsets[rows[index] + 1] - from;
    sink.reserve(length + 4);
    sink.view.setInt32(sink.size, length, true);
    copyValue(source, from, length, sink, sink.size + 4);
    sink.size += length + 4;
  }
}

/** Whether one row sorts before another. Big-endian words order as their bytes do. */
function isBefore(view: DataView, offsets: Int32Array, left: number, right: number): boolean {
  const a = offsets[left];
  const b = offsets[right];
  const surplus = offsets[left + 1] - a - (offsets[right + 1] - b);
  const shared = offsets[left + 1] - a - Math.max(surplus, 0);
  let at = 0;
  for (; at + 4 <= shared; at += 4) {
    const x = view.getUint32(a + at);
    const y = view.getUint32(b + at);
    if (x !== y) return x < y;
  }
  for (; at < shared; at++) {
    const difference = view.getUint8(a + at) - view.getUint8(b + at);
    if (difference !== 0) return difference < 0;
  }
  return surplus < 0;
}

/** Puts the rows of the least and the greatest value in `found`. */
function findExtremes(view: DataView, offsets: Int32Array, rows: Int32Array, found: number[]): void {
  for (let index = 1; index < rows.length; index++) {
    if (isBefore(view, offsets, rows[index], found[0])) found[0] = rows[index];
    else if (isBefore(view, offsets, found[1], rows[index])) found[1] = rows[index];
  }
}

function boundsOf({ bytes, view }: Bytes, offsets: Int32Array, rows: Int32Array): Bounds {
  const found = [rows[0], rows[0]];
  findExtremes(view, offsets, rows, found);
  const least = found[0];
  const greatest = found[1];
  const min = bytes.slice(offsets[least], offsets[least + 1]);
  const max = bytes.slice(offsets[greatest], offsets[greatest + 1]);
  const storedMax = shortMax(max);
  return { min, max, storedMin: storedMax && shortMin(min), storedMax };
}

function totalBytes(offsets: Int32Array, rows: Int32Array): number {
  let bytes = 0;
  for (let index = 0; index < rows.length; index++) bytes += offsets[rows[index] + 1] - offsets[rows[index]];
  return bytes;
}

/** BYTE_ARRAY values, left where they are in their store. */
export class BytesValues implements ChunkValues {
  count = 0;
  isConstant = false;

  private readonly table = new BytesTable();
  private store!: BytesStore;
  private rows!: Int32Array;

  load(store: BytesStore, rows: Int32Array, isConstant: boolean): this {
    this.isConstant = isConstant;
    this.store = store;
    this.rows = rows;
    this.count = rows.length;

    this.table.clear(isConstant ? 1 : Math.min(rows.length, 4095));
    return this;
  }

  get plainBytes(): number {
    return totalBytes(this.store.offsets, this.rows) + this.count * 4;
  }

  get dictionarySize(): number {
    return this.table.size;
  }

  get dictionaryBytes(): number {
    return this.table.offsets[this.table.size] + this.table.size * 4;
  }

  addToDictionary(start: number, end: number, indexes: Int32Array): void {
    this.table.assign(this.store.data.bytes, this.store.offsets, this.rows, start, end, indexes);
  }

  writeDictionary(sink: ByteSink): void {
    const { offsets, size } = this.table;
    writeValues(sink, this.table, offsets, firstRows(size), 0, size);
  }

  writePlain(sink: ByteSink, start: number, end: number): void {
    writeValues(sink, this.store.data, this.store.offsets, this.rows, start, end);
  }

  bounds(fromDictionary: boolean): Bounds {
    if (fromDictionary) return boundsOf(this.table, this.table.offsets, firstRows(this.table.size));
    return boundsOf(this.store.data, this.store.offsets, this.rows);
  }
}
