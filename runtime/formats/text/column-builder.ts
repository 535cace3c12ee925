import { writeInt128 } from '../../batch/datums.js';
import { type BatchMemory, freshMemory } from '../../batch/memory.js';
import {
  childFields,
  createBitmap,
  fullBitmap,
  type Layout,
  layoutOf,
  nestedVector,
  type Vector,
  wordsOf,
} from '../../batch/vector.js';
import type { DataType, Datum, Field, MapDatum } from '../../values/types.js';
import { writeUtf8 } from '../../values/utf8.js';

const NO_BUFFER = /* @__PURE__ */ new ArrayBuffer(0);

/** The entries that an array's or a map's children have room for at first. */
const FIRST_ENTRIES = 64;

/** One column of the batch being decoded, or one child of a nested column. A row may be written again until the next is begun. */
export class ColumnBuilder {
  /** Integers of every width, booleans, and the offsets of strings, arrays and maps. */
  words: Int32Array = new Int32Array(NO_BUFFER);
  validity: Uint8Array = new Uint8Array(NO_BUFFER);
  hasNulls = false;
  readonly children: readonly ColumnBuilder[];
  /** How many rows there is room for. */
  private capacity = 0;
  /** FLOAT and DOUBLE. */
  private doubles: Float64Array = new Float64Array(NO_BUFFER);
  private longs: BigInt64Array = new BigInt64Array(NO_BUFFER);
  private bytes: Uint8Array = new Uint8Array(NO_BUFFER);
  private datums: Datum[] = [];
  private bytesPerRow = 8;
  private readonly layout: Exclude<Layout, 'nested'> | 'struct' | 'entries';

  constructor(readonly field: Field) {
    const layout = layoutOf(field.type);
    this.layout = layout !== 'nested' ? layout : field.type.kind === 'struct' ? 'struct' : 'entries';
    this.children = childFields(field.type).map((child) => new ColumnBuilder(child));
  }

  /** How many builders it is made of. */
  get size(): number {
    return this.children.reduce((sum, child) => sum + child.size, 1);
  }

  begin(rows: number, memory: BatchMemory): void {
    const { layout } = this;
    if (this.hasNulls || this.validity.length * 8 < rows) this.validity = fullBitmap(rows);
    this.hasNulls = false;
    this.allocate(rows, memory);
    for (const child of this.children)
      child.begin(layout === 'struct' ? rows : Math.max(child.capacity, FIRST_ENTRIES), memory);
    if (layout === 'boxed') this.datums = [];
    if (layout === 'bytes' || layout === 'entries') this.words[0] = 0;
    if (layout === 'bytes')
      this.bytes = memory.allocate(Uint8Array, Math.min(Math.ceil(rows * this.bytesPerRow * 1.1), 1 << 22));
  }

  /** Makes room for the entries of an array or a map. The next batch starts with as much. */
  reserveEntries(count: number): void {
    for (const child of this.children) if (child.capacity < count) child.grow(Math.ceil(count * 1.5));
  }

  setNull(row: number): void {
    this.validity[row >>> 3] &= ~(1 << (row & 7));
    this.hasNulls = true;
    const { layout } = this;
    if (layout === 'bytes' || layout === 'entries') this.words[row + 1] = this.words[row];
    else if (layout === 'struct') for (const child of this.children) child.setNull(row);
    else if (layout === 'boxed') this.datums[row] = null;
  }

  /** Undoes `setNull` from this row on, for a record that was given up half way. */
  reset(row: number): void {
    if (this.hasNulls) {
      this.validity[row >>> 3] |= 0xff << (row & 7);
      this.validity.fill(0xff, (row >>> 3) + 1);
    }
    for (const child of this.children) child.reset(this.layout === 'struct' ? row : this.words[row]);
  }

  set(row: number, datum: Datum): void {
    const { layout } = this;
    if (datum === null) this.setNull(row);
    else if (layout === 'bytes') this.setBytes(row, datum as string | Uint8Array);
    else if (layout === 'int64') this.longs[row] = datum as bigint;
    else if (layout === 'int128') writeInt128(this.longs, row, datum as bigint);
    else if (layout === 'float32' || layout === 'float64') this.doubles[row] = datum as number;
    else if (layout === 'boxed') this.datums[row] = datum;
    else if (layout === 'entries') this.setEntries(row, datum as Datum[] | MapDatum);
    else if (layout !== 'struct') this.words[row] = Number(datum);
    else for (const [index, child] of this.children.entries()) child.set(row, (datum as Datum[])[index]);
  }

  /** Values as the column holds them, from this row on. Integers of up to 32 bits and booleans are words, and floats doubles. */
  setValues(row: number, values: Uint8Array, width: number): void {
    const { buffer, byteOffset } = this.doubles.length > 0 ? this.doubles : this.words;
    new Uint8Array(buffer, byteOffset + row * width, values.length).set(values);
  }

  /** The bytes of the strings from this row on, whose offsets are in `words`. */
  setText(row: number, bytes: Uint8Array): void {
    this.reserveBytes(row, bytes.length).set(bytes, this.words[row]);
  }

  /** The bitmap starts with the byte that this row is in. The rows before it keep their nulls. */
  setValidity(row: number, bitmap: Uint8Array): void {
    const earlier = this.validity[row >>> 3];
    this.validity.set(bitmap, row >>> 3);
    this.validity[row >>> 3] &= earlier;
    this.hasNulls = true;
  }

  /** `type` is the column's own, or that with fewer fields in its structs. */
  finish(rows: number, type: DataType): Vector {
    const { layout, children } = this;
    const validity = this.hasNulls ? this.validity : undefined;
    if (layout === 'struct') {
      const fields = childFields(type);
      const named = (name: string) => children.find(({ field }) => field.name === name) as ColumnBuilder;
      const kept =
        fields.length === children.length && fields.every(({ name }, at) => name === children[at].field.name);
      return nestedVector(
        fields.map((field, index) => (kept ? children[index] : named(field.name)).finish(rows, field.type)),
        validity,
      );
    }
    if (layout !== 'bytes' && layout !== 'entries') return { values: this.values(rows), validity, offsets: undefined };
    const offsets = this.words.subarray(0, rows + 1);
    if (layout === 'entries')
      return nestedVector(
        childFields(type).map((field, index) => children[index].finish(offsets[rows], field.type)),
        validity,
        offsets,
      );
    this.bytesPerRow = Math.ceil(offsets[rows] / rows) | 0;
    return { values: this.bytes.subarray(0, offsets[rows]), validity, offsets };
  }

  private allocate(rows: number, memory: BatchMemory): void {
    const { layout } = this;
    this.capacity = rows;
    if (layout === 'float32' || layout === 'float64') this.doubles = memory.allocate(Float64Array, rows);
    else if (layout === 'int64' || layout === 'int128') {
      this.longs = memory.allocate(BigInt64Array, layout === 'int64' ? rows : rows * 2);
      this.words = wordsOf(this.longs);
    } else if (layout !== 'boxed' && layout !== 'struct') this.words = memory.allocate(Int32Array, rows + 1);
  }

  private grow(rows: number): void {
    const { words, doubles, validity } = this;
    this.allocate(rows, freshMemory);
    this.words.set(words);
    this.doubles.set(doubles);
    if (validity.length * 8 < rows) {
      this.validity = fullBitmap(rows);
      this.validity.set(validity);
    }
    if (this.layout === 'struct') for (const child of this.children) child.grow(rows);
  }

  private setEntries(row: number, datum: Datum[] | MapDatum): void {
    const sides = Array.isArray(datum) ? [datum] : [(datum as MapDatum).keys, (datum as MapDatum).values];
    const start = this.words[row];
    const count = sides[0].length;
    this.reserveEntries(start + count);
    for (const [side, child] of this.children.entries())
      for (let index = 0; index < count; index++) child.set(start + index, sides[side][index]);
    this.words[row + 1] = start + count;
  }

  private values(rows: number): Vector['values'] {
    switch (this.layout) {
      case 'boxed':
        return this.datums.slice(0, rows);
      case 'bits': {
        const bits = createBitmap(rows);
        for (let row = 0; row < rows; row++) bits[row >>> 3] |= (this.words[row] & 1) << (row & 7);
        return bits;
      }
      case 'int8':
        return new Int8Array(this.words.subarray(0, rows));
      case 'int16':
        return new Int16Array(this.words.subarray(0, rows));
      case 'int32':
        return this.words.subarray(0, rows);
      case 'float32':
        return new Float32Array(this.doubles.subarray(0, rows));
      case 'float64':
        return this.doubles.subarray(0, rows);
      default:
        return this.longs.subarray(0, this.layout === 'int64' ? rows : rows * 2);
    }
  }

  private setBytes(row: number, value: string | Uint8Array): void {
    const start = this.words[row];
    this.reserveBytes(row, typeof value === 'string' ? value.length * 3 : value.length);
    if (typeof value !== 'string') this.bytes.set(value, start);
    this.words[row + 1] = typeof value === 'string' ? writeUtf8(value, this.bytes, start) : start + value.length;
  }

  private reserveBytes(row: number, count: number): Uint8Array {
    const needed = this.words[row] + count;
    if (needed > this.bytes.length) {
      const held = this.bytes.subarray(0, this.words[row]);
      this.bytes = new Uint8Array(needed * 2);
      this.bytes.set(held);
    }
    return this.bytes;
  }
}
