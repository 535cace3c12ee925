/** Key columns in a heap, where equal keys have equal bytes. The hash is not Spark's, and nothing stored depends on it. */
import { gather } from '../batch/gather.js';
import { comparable, valueOrder } from '../batch/order.js';
import { childFields, childOf, firstRows, nestedVector, type Vector } from '../batch/vector.js';
import { type At, type Heap, HeapPool, type List, type Region } from '../formats/assembly/heap.js';
import { BytesStore, NestedStore, type Store, WordStore } from '../formats/assembly/stores.js';
import { containsType, type DataType, isFloating } from '../values/types.js';
import { HeldRows, presentAt } from './held-rows.js';

export function hasMap(type: DataType): boolean {
  return containsType(type, ({ kind }) => kind === 'map');
}

/** The order of a map's entries does not count, so they are put in that of their keys. */
function withSortedMaps(type: DataType, vector: Vector, length: number): Vector {
  if (!vector.children || !hasMap(type)) return vector;
  const { validity, offsets } = vector;
  const [fields, entries] = [childFields(type), offsets ? offsets[length] : length];
  const children = fields.map((field, index) => withSortedMaps(field.type, childOf(vector, index), entries));
  if (type.kind !== 'map' || !offsets) return nestedVector(children, validity, offsets);
  const [compare, keys, order] = [valueOrder(type.key), comparable(children[0]), firstRows(entries).slice()];
  const byKey = (left: number, right: number) => compare(keys, left, keys, right);
  for (let row = 0; row < length; row++) {
    if (offsets[row + 1] - offsets[row] > 1) order.subarray(offsets[row], offsets[row + 1]).sort(byKey);
  }
  const sorted = fields.map((field, index) => gather(field.type, children[index], order, entries));
  return nestedVector(sorted, validity, offsets);
}

export class KeyRows extends HeldRows {
  /** For each level of nesting, room for the hashes or the numbers of its entries. */
  private readonly levels: Region[] = [];

  /** All NaNs become one, and so do the two zeros unless `signedZeros` is set. */
  constructor(
    heap: Heap,
    types: readonly DataType[],
    private readonly signedZeros = false,
  ) {
    super(heap, types);
  }

  /** Holds these keys and no others. */
  load(vectors: readonly Vector[], length: number): this {
    const sorted = this.types.map((type, column) => withSortedMaps(type, vectors[column], length));
    return this.loadUnsorted(sorted, length);
  }

  /** Leaves the entries of maps in their order. */
  loadUnsorted(columns: readonly Vector[], length: number): this {
    this.clear().append({ length, columns });
    for (const store of this.columns) this.normalize(store);
    return this;
  }

  private normalize(store: Store): void {
    if (store instanceof NestedStore) for (const child of store.children) this.normalize(child);
    else if (store instanceof WordStore && isFloating(store.type))
      this.heap.loops.normalizeFloats(store.values.at, store.width, store.length, this.signedZeros);
  }

  private level(depth: number): Region {
    this.levels[depth] ??= this.heap.region();
    return this.levels[depth].clear();
  }

  /** 64 bits for each row, valid until the next call. Hashes with different seeds are unrelated. */
  hashes(seed: number): At {
    return this.hashAll(this.columns, this.length, seed, 0);
  }

  private hashAll(stores: readonly Store[], length: number, seed: number, depth: number): At {
    const hashes = this.level(depth).extend(8 * length);
    this.heap.loops.startHashes(hashes, length, seed);
    for (const store of stores) this.mixIn(hashes, store, seed, depth);
    return hashes;
  }

  private mixIn(hashes: At, store: Store, seed: number, depth: number): void {
    const [{ heap }, { length }, present] = [this, store, presentAt(store)];
    if (present) heap.loops.hashNulls(hashes, length, present);
    if (store instanceof WordStore) heap.loops.hashWords(hashes, length, present, store.values.at, store.width);
    else if (store instanceof BytesStore)
      heap.loops.hashStrings(hashes, length, present, store.values.at, store.offsets.region.at);
    else {
      const { offsets, children } = store as NestedStore;
      if (offsets) {
        const entries = this.hashAll(children, children[0].length, seed, depth + 1);
        heap.loops.hashEntries(hashes, length, offsets.region.at, entries);
      } else if (children.length === 0) heap.loops.hashNothing(hashes, length);
      else for (const child of children) this.mixIn(hashes, child, seed, depth);
    }
  }

  /** Whether each row equals the one of `others` that is listed for it. */
  equals(others: HeldRows, rows: List): boolean {
    return this.columns.every((store, column) => this.agrees(store, others.columns[column], rows.at, 0));
  }

  private agrees(store: Store, other: Store, rows: At, depth: number): boolean {
    const [{ heap }, { length }, present] = [this, store, presentAt(store)];
    if ((present || other.hasNulls) && !heap.loops.sameNulls(length, present, presentAt(other), rows)) return false;
    if (store instanceof WordStore)
      return !!heap.loops.sameWords(
        length,
        present,
        store.values.at,
        (other as WordStore).values.at,
        rows,
        store.width,
      );
    if (store instanceof BytesStore) {
      const [own, { values, offsets }] = [store.offsets.region.at, other as BytesStore];
      return !!heap.loops.sameStrings(length, present, store.values.at, own, values.at, offsets.region.at, rows);
    }
    const [own, { offsets, children }] = [store as NestedStore, other as NestedStore];
    if (!own.offsets || !offsets)
      return own.children.every((child, at) => this.agrees(child, children[at], rows, depth));
    if (!heap.loops.sameLengths(length, own.offsets.region.at, offsets.region.at, rows)) return false;
    const entries = this.level(depth + 1).list(own.children[0].length).at;
    heap.loops.listEntries(offsets.region.at, rows, length, entries);
    return own.children.every((child, at) => this.agrees(child, children[at], entries, depth + 1));
  }

  /** For each row a number below `count`, or with 0 one of any 32 bits. Valid until the heap is next used. */
  buckets(seed: number, count: number): Int32Array {
    const at = this.hashes(seed);
    this.heap.loops.narrowHashes(at, this.length, count);
    return this.heap.items({ at, count: this.length });
  }
}

const heaps = new HeapPool();

/** Equal keys get equal hashes. Rows that one seed has brought together, another spreads anew. */
export function hashRows(
  types: readonly DataType[],
  keys: readonly Vector[],
  length: number,
  seed: number,
): Int32Array {
  return heaps.lend((heap: Heap) => new KeyRows(heap, types).load(keys, length).buckets(seed, 0).slice());
}
