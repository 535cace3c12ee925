/** Rows in a heap, where loops in WebAssembly can hash, sort and move them, and their way back into batches. */
import { type BatchMemory, copyOf, freshMemory } from '../batch/memory.js';
import { type Batch, FIXED_ARRAYS, layoutOf, nestedVector, type Vector } from '../batch/vector.js';
import type { At, Heap, List } from '../formats/assembly/heap.js';
import { BytesStore, NestedStore, type Store, storeFor, type WordStore } from '../formats/assembly/stores.js';
import type { DataType, Datum } from '../values/types.js';

export function presentAt({ hasNulls, present }: Store): At {
  return hasNulls ? present.at : 0;
}

function offsetsOut(heap: Heap, at: At, length: number, memory: BatchMemory): Int32Array {
  return copyOf(heap.items({ at, count: length + 1 }), memory);
}

/** From flags of `size` bytes each. */
function bitmapOut(heap: Heap, flags: At, size: 1 | 4, length: number, memory: BatchMemory): Uint8Array {
  const bytes = (length + 7) >>> 3;
  const at = heap.scratch.clear().extend(bytes);
  heap.loops.packFlags(flags, size, length, at);
  return copyOf(heap.view(at, bytes), memory);
}

function intervalsOut(heap: Heap, { values, length, hasNulls, present, type }: WordStore): Datum[] {
  const view = new DataView(heap.bytes.buffer, values.at);
  return Array.from({ length }, (_, row) => {
    if (type.kind === 'void' || (hasNulls && heap.bytes[present.at + row] === 0)) return null;
    const at = 16 * row;
    return {
      months: view.getInt32(at, true),
      days: view.getInt32(at + 4, true),
      micros: view.getBigInt64(at + 8, true),
    };
  });
}

function wordsOut(heap: Heap, store: WordStore, memory: BatchMemory): Vector['values'] {
  const { length, width } = store;
  const layout = layoutOf(store.type);
  let { at } = store.values;
  if (layout === 'bits') return bitmapOut(heap, at, 4, length, memory);
  if (layout === 'boxed') return intervalsOut(heap, store);
  if (layout === 'int128' && width < 4) {
    at = heap.scratch.clear().extend(16 * length);
    heap.loops.extendIntegers(store.values.at, length, width, 4, true, at);
  }
  const values = memory.allocate(FIXED_ARRAYS[layout as 'int32'], layout === 'int128' ? 2 * length : length);
  if (values.BYTES_PER_ELEMENT < 4) values.set(heap.items({ at, count: length }));
  else new Uint8Array(values.buffer, values.byteOffset, values.byteLength).set(heap.view(at, values.byteLength));
  return values;
}

/** A copy of all that the store holds. */
export function vectorOut(heap: Heap, store: Store, memory = freshMemory): Vector {
  const { length } = store;
  const validity = store.hasNulls ? bitmapOut(heap, store.present.at, 1, length, memory) : undefined;
  if (store instanceof BytesStore) {
    const values = copyOf(store.values.contents(), memory);
    return { values, validity, offsets: offsetsOut(heap, store.offsets.region.at, length, memory) };
  }
  if (store instanceof NestedStore) {
    const children = store.children.map((child) => vectorOut(heap, child, memory));
    return nestedVector(children, validity, store.offsets && offsetsOut(heap, store.offsets.region.at, length, memory));
  }
  return { values: wordsOut(heap, store as WordStore, memory), validity, offsets: undefined };
}

export class HeldRows {
  length = 0;
  readonly columns: readonly Store[];
  /** For rows on their way out. */
  private picked: HeldRows | undefined;

  constructor(
    readonly heap: Heap,
    readonly types: readonly DataType[],
  ) {
    this.columns = types.map((type) => storeFor(heap, type));
  }

  get bytes(): number {
    return this.columns.reduce((sum, store) => sum + store.bytes, 0);
  }

  clear(): this {
    this.length = 0;
    for (const store of this.columns) store.clear();
    return this;
  }

  append({ length, columns }: Batch): this {
    for (let column = 0; column < this.columns.length; column++) this.columns[column].append(columns[column], length);
    this.length += length;
    return this;
  }

  /** From stores of the same types and heap. */
  appendRows({ columns }: Pick<HeldRows, 'columns'>, rows: List): this {
    for (let column = 0; column < columns.length; column++) this.columns[column].appendRows(columns[column], rows);
    this.length += rows.count;
    return this;
  }

  /** A copy of all the rows. */
  read(memory = freshMemory): Batch {
    memory.beginBatch();
    return { length: this.length, columns: this.columns.map((store) => vectorOut(this.heap, store, memory)) };
  }

  /** A copy of these rows. */
  pick(rows: List, memory = freshMemory): Batch {
    this.picked ??= new HeldRows(this.heap, this.types);
    return this.picked.clear().appendRows(this, rows).read(memory);
  }
}
