/** Copies chosen rows of a vector. One function for each width keeps every loop monomorphic. */
import { LIMIT_EXCEEDED } from '../values/conditions.js';
import { fail } from '../values/error.js';
import type { ArrayType, DataType, Datum, Field } from '../values/types.js';
import { viewOf } from './buffers.js';
import { COPY_SLACK, copyValue } from './copy-words.js';
import { vectorOf } from './datums.js';
import { Dictionary } from './dictionary.js';
import { type BatchMemory, freshMemory } from './memory.js';
import {
  allocateFixed,
  bitAt,
  childFields,
  childOf,
  createBitmap,
  layoutOf,
  nestedVector,
  setBit,
  type Vector,
  withElements,
  wordsOf,
} from './vector.js';

export function gatherBits(bitmap: Uint8Array, rows: Int32Array, count: number): Uint8Array {
  const result = createBitmap(count);
  for (let index = 0; index < count; index++) {
    const row = rows[index];
    result[index >>> 3] |= ((bitmap[row >>> 3] >>> (row & 7)) & 1) << (index & 7);
  }
  return result;
}

export function gatherValidity({ validity }: Vector, rows: Int32Array, count: number): Uint8Array | undefined {
  return validity && gatherBits(validity, rows, count);
}

function gatherSingles(source: Int32Array, target: Int32Array, rows: Int32Array, count: number): void {
  for (let index = 0; index < count; index++) target[index] = source[rows[index]];
}

function gatherPairs(source: Int32Array, target: Int32Array, rows: Int32Array, count: number): void {
  for (let index = 0; index < count; index++) {
    const from = rows[index] << 1;
    target[index << 1] = source[from];
    target[(index << 1) | 1] = source[from | 1];
  }
}

function gatherQuads(source: Int32Array, target: Int32Array, rows: Int32Array, count: number): void {
  for (let index = 0; index < count; index++) {
    const from = rows[index] << 2;
    const to = index << 2;
    target[to] = source[from];
    target[to | 1] = source[from | 1];
    target[to | 2] = source[from | 2];
    target[to | 3] = source[from | 3];
  }
}

/** Offsets are 32-bit. */
export function checkOffset(end: number): void {
  if (end >= 2 ** 31) fail(LIMIT_EXCEEDED, 'The rows that must be held at once have over 2 GiB in one column.');
}

/** Alone in a function: V8 would throw away its code for the loop each time that it reached a call behind it. */
function addLengths(from: Int32Array, rows: Int32Array, count: number, offsets: Int32Array): number {
  let end = 0;
  for (let index = 0; index < count; index++) {
    end += from[rows[index] + 1] - from[rows[index]];
    offsets[index + 1] = end;
  }
  return end;
}

/** The offsets that the rows have when they stand one after another. */
export function gatherOffsets(
  from: Int32Array,
  rows: Int32Array,
  count: number,
  memory: BatchMemory = freshMemory,
): Int32Array {
  const offsets = memory.allocate(Int32Array, count + 1);
  offsets[0] = 0;
  checkOffset(addLengths(from, rows, count, offsets));
  return offsets;
}

/** Where each entry of those rows is now. `offsets` come from `gatherOffsets`. */
export function entriesOfRows(from: Int32Array, rows: Int32Array, offsets: Int32Array): Int32Array {
  const entries = new Int32Array(offsets[offsets.length - 1]);
  for (let index = 0, at = 0; at < entries.length; index++) {
    for (let entry = from[rows[index]], end = offsets[index + 1]; at < end; ) entries[at++] = entry++;
  }
  return entries;
}

function gatherNested(type: DataType, vector: Vector, rows: Int32Array, count: number): Vector {
  const from = vector.offsets;
  const offsets = from && gatherOffsets(from, rows, count);
  const entries = from && offsets ? entriesOfRows(from, rows, offsets) : rows.subarray(0, count);
  const children = childFields(type).map((field, index) =>
    gather(field.type, childOf(vector, index), entries, entries.length),
  );
  return nestedVector(children, gatherValidity(vector, rows, count), offsets);
}

function copyValues(
  source: Uint8Array,
  from: Int32Array,
  rows: Int32Array,
  target: Uint8Array,
  offsets: Int32Array,
): void {
  const sourceView = viewOf(source);
  const targetView = viewOf(target);
  for (let index = 0; index < offsets.length - 1; index++) {
    const at = offsets[index];
    copyValue(source, sourceView, from[rows[index]], offsets[index + 1] - at, target, targetView, at);
  }
}

/** Only the bytes and the offsets. */
export function gatherBytes(vector: Vector, rows: Int32Array, count: number, memory: BatchMemory): Vector {
  const from = vector.offsets as Int32Array;
  const offsets = gatherOffsets(from, rows, count, memory);
  const padded = memory.allocate(Uint8Array, offsets[count] + COPY_SLACK);
  copyValues(vector.values as Uint8Array, from, rows, padded, offsets);
  return { values: padded.subarray(0, offsets[count]), offsets };
}

function gatherStrings(vector: Vector, rows: Int32Array, count: number): Vector {
  const { codes } = vector;
  const validity = gatherValidity(vector, rows, count);
  if (codes) {
    const ids = new Int32Array(count);
    gatherSingles(codes.ids, ids, rows, count);
    return codes.dictionary.vector(ids, validity);
  }
  const { values, offsets } = gatherBytes(vector, rows, count, freshMemory);
  return { values, validity, offsets };
}

/** The vector's rows `rows[0 .. count]`, in that order, in new memory. Strings keep their dictionary. */
export function gather(type: DataType, vector: Vector, rows: Int32Array, count: number): Vector {
  const layout = layoutOf(type);
  if (layout === 'bytes') return gatherStrings(vector, rows, count);
  if (layout === 'nested') return gatherNested(type, vector, rows, count);
  const validity = gatherValidity(vector, rows, count);
  if (layout === 'bits') return { values: gatherBits(vector.values as Uint8Array, rows, count), validity };
  if (layout === 'boxed') {
    const boxed = vector.values as Datum[];
    return { values: Array.from({ length: count }, (_, index) => boxed[rows[index]]), validity };
  }
  const source = vector.values as Int16Array;
  const values = allocateFixed(layout, count);
  const bytes = values.BYTES_PER_ELEMENT;
  const gatherWords = layout === 'int128' ? gatherQuads : bytes === 8 ? gatherPairs : gatherSingles;
  if (bytes >= 4) gatherWords(wordsOf(source), wordsOf(values), rows, count);
  else for (let index = 0; index < count; index++) values[index] = source[rows[index]];
  return { values, validity };
}

/** One value in every row: a partition value, or a column that a file lacks. */
export function constantVector(type: DataType, datum: Datum, length: number): Vector {
  const [value, zeros] = [vectorOf(type, [datum]), new Int32Array(length)];
  return layoutOf(type) === 'bytes' && datum !== null
    ? new Dictionary(value, 1).vector(zeros)
    : gather(type, value, zeros, length);
}

/** Ranks that are done with before the next are made. */
let scratch: Int32Array = /* @__PURE__ */ new Int32Array(0);

/** Sets `ranks[row]`, for `row <= count`, to the number of set bits before it, but at most `limit`. */
function fillRanks(bitmap: Uint8Array, count: number, limit: number, ranks: Int32Array): void {
  let rank = 0;
  for (let row = 0; row < count; row++) {
    ranks[row] = Math.min(rank, limit);
    rank += (bitmap[row >>> 3] >>> (row & 7)) & 1;
  }
  ranks[count] = limit;
}

function spreadIds(dense: Int32Array, present: Uint8Array, none: number, ids: Int32Array): void {
  for (let row = 0, next = 0; row < ids.length; row++) ids[row] = bitAt(present, row) ? dense[next++] : none;
}

/** `count` rows: the `size` rows of `dense` where `present` has its bits, and nulls between them. */
export function spread(type: DataType, dense: Vector, size: number, present: Uint8Array, count: number): Vector {
  if (size === count) return dense;
  if (size === 0) return constantVector(type, null, count);
  if (dense.codes) {
    const { dictionary } = dense.codes;
    const ids = new Int32Array(count);
    spreadIds(dense.codes.ids, present, dictionary.size, ids);
    return dictionary.vector(ids, dense.validity ? gatherValidity(dictionary.entries, ids, count) : present);
  }
  const { offsets: from, children } = dense;
  if (scratch.length <= count) scratch = new Int32Array(count + 1);
  const ranks = from ? new Int32Array(count + 1) : scratch;
  fillRanks(present, count, from ? size : size - 1, ranks);
  const validity = gatherValidity(dense, ranks, count)?.map((byte, index) => byte & present[index]) ?? present;
  if (from) {
    // A null takes no bytes and no entries, so only the offsets move.
    for (let row = 0; row <= count; row++) ranks[row] = from[ranks[row]];
    return children ? nestedVector(children, validity, ranks) : { values: dense.values, validity, offsets: ranks };
  }
  if (children) {
    const spreadChild = (field: Field, index: number) => spread(field.type, children[index], size, present, count);
    return nestedVector(childFields(type).map(spreadChild), validity);
  }
  const { values } = gather(type, { values: dense.values }, ranks, count);
  return {
    values: Array.isArray(values) ? values.map((datum, row) => (bitAt(validity, row) ? datum : null)) : values,
    validity,
  };
}

/** Like `gather`, but a negative row gives null. */
export function gatherOrNull(type: DataType, vector: Vector, rows: Int32Array, count: number): Vector {
  const present = createBitmap(count);
  const found = new Int32Array(count);
  let size = 0;
  for (let index = 0; index < count; index++) {
    if (rows[index] < 0) continue;
    setBit(present, index);
    found[size++] = rows[index];
  }
  return spread(type, gather(type, vector, found, size), size, present, count);
}

const ENTRY_LISTS: DataType = { kind: 'array', element: { kind: 'int' }, containsNull: false };

/** An array for each list, with those entries of a vector of arrays as its elements. */
export function gatherElements(type: ArrayType, vector: Vector, lists: readonly (readonly number[] | null)[]): Vector {
  const shape = vectorOf(ENTRY_LISTS, lists);
  const entries = childOf(shape, 0).values as Int32Array;
  return withElements(shape, gather(type.element, childOf(vector, 0), entries, entries.length));
}
