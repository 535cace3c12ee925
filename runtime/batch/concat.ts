/** Joins, cuts and measures whole batches. */
import type { DataType, Datum } from '../values/types.js';
import { detach } from './dictionary.js';
import { checkOffset, gather } from './gather.js';
import {
  allocateFixed,
  BATCH_ROWS,
  type Batch,
  type Codes,
  childFields,
  childOf,
  createBitmap,
  layoutOf,
  nestedVector,
  type Vector,
} from './vector.js';

/** Rows `[start, end)` of a batch. */
export interface RowRange {
  readonly batch: Batch;
  readonly start: number;
  readonly end: number;
}

/** Rows `[start, end)` of a vector. */
export interface VectorRange {
  readonly vector: Vector;
  readonly start: number;
  readonly end: number;
}

const rowsIn = (ranges: readonly (RowRange | VectorRange)[]): number =>
  ranges.reduce((sum, { start, end }) => sum + end - start, 0);

function joinBits(ranges: readonly VectorRange[], length: number, pick: (vector: Vector) => Uint8Array | undefined) {
  const result = createBitmap(length);
  let at = 0;
  for (const { vector, start, end } of ranges) {
    const bitmap = pick(vector);
    // Up to 8 bits at a time: as many as are left in the source's byte.
    for (let row = start; row < end; ) {
      const count = Math.min(8 - (row & 7), end - row);
      const bits = ((bitmap === undefined ? 0xff : bitmap[row >>> 3] >>> (row & 7)) & ((1 << count) - 1)) << (at & 7);
      result[at >>> 3] |= bits;
      if (bits > 0xff) result[(at >>> 3) + 1] = bits >>> 8;
      row += count;
      at += count;
    }
  }
  return result;
}

function joinOffsets(ranges: readonly VectorRange[], length: number): Int32Array {
  const offsets = new Int32Array(length + 1);
  let at = 0;
  for (const { vector, start, end } of ranges) {
    const from = vector.offsets as Int32Array;
    const shift = offsets[at] - from[start];
    checkOffset(from[end] + shift);
    for (let row = start; row < end; row++) offsets[++at] = from[row + 1] + shift;
  }
  return offsets;
}

/** The bytes or the entries that the rows have, or for a struct the same rows. */
function innerRange(range: VectorRange): VectorRange {
  const { vector, start, end } = range;
  return vector.offsets ? { vector, start: vector.offsets[start], end: vector.offsets[end] } : range;
}

/** Copies `width` items of `values` for each row. */
function joinItems<Values extends Vector['values']>(
  ranges: readonly VectorRange[],
  width: number,
  target: Values,
): Values {
  let at = 0;
  for (const { vector, start, end } of ranges) {
    (target as Int32Array).set((vector.values as Int32Array).subarray(start * width, end * width), at);
    at += (end - start) * width;
  }
  return target;
}

/** The ranges one after another, in new memory of just the right size. Strings keep a dictionary that all of them share. */
export function concatVectors(type: DataType, ranges: readonly VectorRange[]): Vector {
  const length = rowsIn(ranges);
  const nullable = ranges.some(({ vector }) => vector.validity);
  const validity = nullable ? joinBits(ranges, length, (vector) => vector.validity) : undefined;
  const flat = (values: Vector['values'], offsets?: Int32Array): Vector => ({ values, validity, offsets });
  const layout = layoutOf(type);
  switch (layout) {
    case 'bits':
      return flat(joinBits(ranges, length, ({ values }) => values as Uint8Array));
    case 'boxed':
      return flat(ranges.flatMap(({ vector, start, end }) => (vector.values as Datum[]).slice(start, end)));
    case 'bytes': {
      const dictionary = ranges[0]?.vector.codes?.dictionary;
      if (dictionary && ranges.every(({ vector }) => vector.codes?.dictionary === dictionary)) {
        const ids = ranges.map(({ vector, start, end }) => ({
          vector: { values: (vector.codes as Codes).ids },
          start,
          end,
        }));
        return dictionary.vector(joinItems(ids, 1, new Int32Array(length)), validity);
      }
      const offsets = joinOffsets(ranges, length);
      return flat(joinItems(ranges.map(innerRange), 1, new Uint8Array(offsets[length])), offsets);
    }
    case 'nested': {
      const offsets = type.kind === 'struct' ? undefined : joinOffsets(ranges, length);
      const inner = ranges.map(innerRange);
      const children = childFields(type).map((field, index) =>
        concatVectors(
          field.type,
          inner.map(({ vector, start, end }) => ({ vector: childOf(vector, index), start, end })),
        ),
      );
      return nestedVector(children, validity, offsets);
    }
    default:
      return flat(joinItems(ranges, layout === 'int128' ? 2 : 1, allocateFixed(layout, length)));
  }
}

export function concatRanges(types: readonly DataType[], ranges: readonly RowRange[]): Batch {
  const columns = types.map((type, column) =>
    concatVectors(
      type,
      ranges.map(({ batch, start, end }) => ({ vector: batch.columns[column], start, end })),
    ),
  );
  return { length: rowsIn(ranges), columns };
}

export function concatBatches(types: readonly DataType[], batches: readonly Batch[]): Batch {
  return concatRanges(
    types,
    batches.map((batch) => ({ batch, start: 0, end: batch.length })),
  );
}

export function sliceBatch(types: readonly DataType[], batch: Batch, start: number, end: number): Batch {
  return start === 0 && end === batch.length ? batch : concatRanges(types, [{ batch, start, end }]);
}

/** Like `concatVectors` for one range, but it shares memory where it can. `start` is a multiple of eight. */
function partOf(type: DataType, range: VectorRange): Vector {
  const [{ vector, start, end }, layout] = [range, layoutOf(type)];
  if (layout === 'nested' || layout === 'boxed' || vector.codes) return concatVectors(type, [range]);
  const [values, validity] = [vector.values as Uint8Array, vector.validity?.subarray(start / 8, Math.ceil(end / 8))];
  if (layout === 'bytes') return { values, validity, offsets: vector.offsets?.subarray(start, end + 1) };
  const width = layout === 'bits' ? 1 / 8 : layout === 'int128' ? 2 : 1;
  return { values: values.subarray(start * width, Math.ceil(end * width)), validity };
}

/** The batches may share the memory of `all`. */
export function* inBatches(types: readonly DataType[], all: Batch): Iterable<Batch> {
  for (let start = 0; start < all.length; start += BATCH_ROWS) {
    const end = Math.min(start + BATCH_ROWS, all.length);
    const columns = types.map((type, column) => partOf(type, { vector: all.columns[column], start, end }));
    yield { length: end - start, columns };
  }
}

export function gatherBatch(types: readonly DataType[], batch: Batch, rows: Int32Array): Batch {
  return {
    length: rows.length,
    columns: types.map((type, column) => gather(type, batch.columns[column], rows, rows.length)),
  };
}

/** What a calendar interval takes on the JavaScript heap. */
const BOXED_BYTES = 80;

function vectorBytes(vector: Vector): number {
  detach(vector);
  const { values, offsets, children = [] } = vector;
  const own =
    256 + (offsets?.byteLength ?? 0) + (Array.isArray(values) ? BOXED_BYTES * values.length : values.byteLength);
  return children.reduce((sum, child) => sum + vectorBytes(child), own);
}

/** The memory that keeping the batch costs. To make that true, its strings let go of their dictionaries. */
export function batchBytes({ length, columns }: Batch): number {
  return columns.reduce((sum, vector) => sum + vectorBytes(vector), length);
}

/** About what a copy of rows `[start, end)` takes. */
export function rangeBytes({ offsets, children }: Vector, start: number, end: number): number {
  const first = offsets ? offsets[start] : start;
  const last = offsets ? offsets[end] : end;
  let bytes = 8 * (end - start);
  if (children) for (const child of children) bytes += rangeBytes(child, first, last);
  else if (offsets) bytes += last - first;
  return bytes;
}

/** Row numbers in the order of their buckets. Those of bucket b end at `ends[b]`. */
export interface Routing {
  readonly rows: Int32Array;
  readonly ends: Int32Array;
}

/** Rows keep their order within a bucket. `buckets[row]` is below `count`. */
export function rowsByBucket(buckets: Int32Array, count: number): Routing {
  const ends = new Int32Array(count + 1);
  for (let row = 0; row < buckets.length; row++) ends[buckets[row] + 1]++;
  for (let bucket = 0; bucket < count; bucket++) ends[bucket + 1] += ends[bucket];
  const rows = new Int32Array(buckets.length);
  for (let row = 0; row < buckets.length; row++) rows[ends[buckets[row]]++] = row;
  return { rows, ends };
}
