import { BytesTable } from '../../../batch/bytes-table.js';
import { firstRows } from '../../../batch/row-numbers.js';
import { compareBytes } from '../../../values/compare.js';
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

function writeValues(sink: ByteSink, source: Bytes, offsets: Int32Array, rows: Int32Array, start: number, end: number): void {
  for (let index = start; index < end; index++) {
    const from = offsets[rows[index]];
    const length = offsets[rows[index] + 1] - from;
    sink.reserve(length + 4);
    sink.view.setInt32(sink.size, length, true);
    copyValue(source, from, length, sink, sink.size + 4);
    sink.size += length + 4;
  }
}

function boundsOf(bytes: Uint8Array, offsets: Int32Array, rows: Int32Array): Bounds {
  let least = rows[0];
  let greatest = least;
  for (let index = 1; index < rows.length; index++) {
    const row = rows[index];
    const start = offsets[row];
    const end = offsets[row + 1];
    if (compareBytes(bytes, start, end, bytes, offsets[least], offsets[least + 1]) < 0) least = row;
    else if (compareBytes(bytes, start, end, bytes, offsets[greatest], offsets[greatest + 1]) > 0) greatest = row;
  }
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
  plainBytes = 0;
  private readonly table = new BytesTable();
  private store!: BytesStore;
  private rows!: Int32Array;

  load(store: BytesStore, rows: Int32Array): this {
    this.store = store;
    this.rows = rows;
    this.count = rows.length;
    this.plainBytes = totalBytes(store.offsets, rows) + rows.length * 4;
    this.table.clear();
    return this;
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
    const { bytes, view, offsets, size } = this.table;
    writeValues(sink, { bytes, view }, offsets, firstRows(size), 0, size);
  }

  writePlain(sink: ByteSink, start: number, end: number): void {
    writeValues(sink, this.store.data, this.store.offsets, this.rows, start, end);
  }

  bounds(fromDictionary: boolean): Bounds {
    if (fromDictionary) return boundsOf(this.table.bytes, this.table.offsets, firstRows(this.table.size));
    return boundsOf(this.store.data.bytes, this.store.offsets, this.rows);
  }
}
