/** Column vectors in Arrow's layout. A vector is never changed after it has been handed on, but see RecycledMemory. */
import { arrayType, type DataType, type Datum, type Field, mapType, structType } from '../values/types.js';
import type { Dictionary } from './dictionary.js';

export type FixedValues = Int8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

/**
 * - BOOLEAN: `values` is a bitmap.
 * - DECIMAL: two 64-bit words for each row, low first, whatever the precision.
 * - STRING, BINARY: row i is `values[offsets[i] .. offsets[i + 1]]`. The first offset need not be 0.
 * - STRUCT: a child for each field, with the same rows. Where the struct is null so is each child, which makes a child
 *   the very column of that field.
 * - ARRAY, MAP: row i has the entries `offsets[i] .. offsets[i + 1]` of the children: the elements, or the keys and the
 *   values. The first offset is 0, and a null row has no entries.
 * - The calendar interval and VOID: an array of Datum, with null at null rows.
 *
 * Buffers may be longer than the batch. What a null row holds in a typed array is unspecified.
 */
export interface Vector {
  readonly values: FixedValues | Uint8Array | Datum[];
  /** Bit i, least significant first, is set where row i is not null. Absent: no row is null. */
  readonly validity?: Uint8Array | undefined;
  readonly offsets?: Int32Array | undefined;
  /** Of a nested type, whose `values` are empty. */
  readonly children?: readonly Vector[] | undefined;
  /** Some STRING and BINARY vectors have them. Their `values` and `offsets` are then made when one is first read. */
  readonly codes?: Codes | undefined;
}

/** Row i, null or not, is entry `ids[i]` of the dictionary. There is exactly one id for each row. */
export interface Codes {
  readonly dictionary: Dictionary;
  readonly ids: Int32Array;
}

/** Columns are by position. Their types are known to whoever holds the batch. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/** How many rows a source aims to put in a batch: enough to amortize a call, few enough to stay in cache. */
export const BATCH_ROWS = 8192;

export type Layout =
  'bits' | 'int8' | 'int16' | 'int32' | 'int64' | 'int128' | 'float32' | 'float64' | 'bytes' | 'nested' | 'boxed';

export type FixedLayout = Exclude<Layout, 'bits' | 'bytes' | 'nested' | 'boxed'>;

export function layoutOf(type: DataType): Layout {
  switch (type.kind) {
    case 'boolean':
      return 'bits';
    case 'tinyint':
      return 'int8';
    case 'smallint':
      return 'int16';
    case 'int':
    case 'date':
    case 'year_month':
      return 'int32';
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      return 'int64';
    case 'decimal':
      return 'int128';
    case 'float':
      return 'float32';
    case 'double':
      return 'float64';
    case 'string':
    case 'binary':
      return 'bytes';
    case 'array':
    case 'map':
    case 'struct':
      return 'nested';
    default:
      return 'boxed';
  }
}

/** Whether a single value is an object with parts, or has nothing but null to be. */
export function isCompound(type: DataType): boolean {
  const layout = layoutOf(type);
  return layout === 'nested' || layout === 'boxed';
}

/** What the children of a vector hold. */
export function childFields(type: DataType): readonly Field[] {
  if (type.kind === 'array') return [{ name: 'element', type: type.element, nullable: type.containsNull }];
  if (type.kind !== 'map') return type.kind === 'struct' ? type.fields : [];
  return [
    { name: 'key', type: type.key, nullable: false },
    { name: 'value', type: type.value, nullable: type.valueContainsNull },
  ];
}

/** The reverse of `childFields`. */
export function withChildren(type: DataType, children: readonly Field[]): DataType {
  const [first, second] = children;
  if (type.kind === 'array') return arrayType(first.type, first.nullable);
  return type.kind === 'map' ? mapType(first.type, second.type, second.nullable) : structType(children);
}

const NO_VALUES = /* @__PURE__ */ new Uint8Array(0);

export function nestedVector(children: readonly Vector[], validity?: Uint8Array, offsets?: Int32Array): Vector {
  return { values: NO_VALUES, validity, offsets, children };
}

export function childOf({ children }: Vector, index: number): Vector {
  return (children as readonly Vector[])[index];
}

/** Arrays that have the shape of these arrays or maps, and other elements. */
export function withElements({ validity, offsets }: Vector, elements: Vector): Vector {
  return nestedVector([elements], validity, offsets);
}

export const FIXED_ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  int128: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export function allocateFixed(layout: FixedLayout, rows: number): FixedValues {
  return new FIXED_ARRAYS[layout](layout === 'int128' ? rows * 2 : rows);
}

/** The new array, once the old one has been copied to its start. */
export function startingWith<Values extends FixedValues | Uint8Array>(fresh: Values, old: Values): Values {
  (fresh as Uint8Array).set(old as Uint8Array);
  return fresh;
}

/** The same memory as 32-bit words, so that 64-bit values move and hash without becoming a bigint. */
export function wordsOf(values: ArrayBufferView): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength >>> 2);
}

export function createBitmap(rows: number): Uint8Array {
  return new Uint8Array((rows + 7) >>> 3);
}

export function bitAt(bitmap: Uint8Array, row: number): boolean {
  return (bitmap[row >>> 3] & (1 << (row & 7))) !== 0;
}

export function setBit(bitmap: Uint8Array, row: number): void {
  bitmap[row >>> 3] |= 1 << (row & 7);
}

export function fullBitmap(rows: number): Uint8Array {
  return createBitmap(rows).fill(0xff);
}

/** The rows that all of these bitmaps have. */
export function commonValidity(bitmaps: readonly (Uint8Array | undefined)[], rows: number): Uint8Array | undefined {
  const present = bitmaps.filter((bitmap) => bitmap !== undefined);
  if (present.length < 2) return present[0];
  const common = fullBitmap(rows);
  for (const bitmap of present) for (let at = 0; at < common.length; at++) common[at] &= bitmap[at];
  return common;
}

export function clearBit(bitmap: Uint8Array, row: number): void {
  bitmap[row >>> 3] &= ~(1 << (row & 7));
}

export function isNullAt({ validity }: Vector, row: number): boolean {
  return validity !== undefined && !bitAt(validity, row);
}

export function countNulls({ validity }: Vector, length: number): number {
  let nulls = 0;
  if (validity) for (let row = 0; row < length; row++) nulls += ~(validity[row >>> 3] >>> (row & 7)) & 1;
  return nulls;
}

let ascending: Int32Array | undefined;

/** 0, 1, 2 ... `count - 1`, in shared memory that nobody may change. */
export function firstRows(count: number): Int32Array {
  if (ascending === undefined || ascending.length < count) {
    ascending = new Int32Array(count * 2);
    for (let row = 0; row < ascending.length; row++) ascending[row] = row;
  }
  return ascending.subarray(0, count);
}
