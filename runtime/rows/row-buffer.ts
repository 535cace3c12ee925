import { firstRows, type Vector } from '../batch/vector.js';
import { type Heap, type List, type Region, sublist } from '../formats/assembly/heap.js';
import { type SavedRows, type Store, storeFor, WordStore } from '../formats/assembly/stores.js';
import type { ByteSink } from '../formats/bytes.js';
import { PooledStore, type StringPool } from '../formats/parquet/write/pooled-store.js';
import { type DataType, INT } from '../values/types.js';

/** With fewer partitions in a batch, a cache line holds several values of each anyway. */
const MIN_MIXED = 6;
/** Shorter runs would not repay the copy. */
const MIN_RUN = 8;

/** The rows of all partitions together, each one's in order of arrival, so that a partition costs no memory of its own. */
export class RowBuffer {
  readonly columns: readonly Store[];
  private readonly partitions: WordStore;
  private readonly stores: readonly Store[];
  private readonly order: Region;
  /** Holds rows on their way into this buffer or out of it. */
  private staging: RowBuffer | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly types: readonly DataType[],
    /** By column, for those that hold their strings as ids. */
    private readonly pools: readonly (StringPool | undefined)[] = [],
  ) {
    this.columns = types.map((type, index) =>
      pools[index] ? new PooledStore(heap, pools[index]) : storeFor(heap, type),
    );
    this.partitions = new WordStore(heap, INT);
    this.stores = [this.partitions, ...this.columns];
    this.order = heap.region();
  }

  get length(): number {
    return this.partitions.length;
  }

  get bytes(): number {
    let bytes = 0;
    for (const store of this.stores) bytes += store.bytes;
    return bytes;
  }

  get plainBytes(): number {
    return this.stores.reduce((sum, store) => sum + store.plainBytes, 0);
  }

  /**
   * A batch that mixes many partitions is put in their order while it is in the cache. Encoding a partition then reads
   * runs of rows, not single values from all over the buffer.
   */
  append(partitions: Int32Array, vectors: readonly Vector[], partitionCount: number): void {
    const { length } = partitions;
    const given = [{ values: partitions }, ...vectors];
    const order = this.orderIfMixed(partitions, partitionCount);
    for (let index = 0; index < given.length; index++) {
      if (order) {
        const staged = this.emptyStore(index);
        staged.append(given[index], length);
        this.stores[index].appendRows(staged, order);
      } else {
        this.stores[index].append(given[index], length);
      }
    }
  }

  private orderIfMixed(partitions: Int32Array, partitionCount: number): List | undefined {
    if (partitionCount < MIN_MIXED || partitionCount * MIN_RUN > partitions.length) return undefined;
    this.emptyStore(0).append({ values: partitions }, partitions.length);
    const staging = this.staging as RowBuffer;
    const counts = staging.counts(partitionCount);
    let present = 0;
    for (let partition = 0; partition < partitionCount; partition++) if (counts[partition] > 0) present++;
    return present < MIN_MIXED ? undefined : staging.arrange(firstRows(partitionCount), counts);
  }

  private emptyStore(index: number): Store {
    this.staging ??= new RowBuffer(this.heap, this.types, this.pools);
    const store = this.staging.stores[index];
    store.clear();
    return store;
  }

  /** Makes room for a little over `bytes` of rows like those that it holds. */
  reserve(bytes: number): void {
    const factor = Math.floor((bytes * 1.25) / this.bytes);
    for (const store of this.stores) store.reserve(factor);
  }

  clear(): void {
    for (const store of this.stores) store.clear();
  }

  /** How many rows each partition has here. */
  counts(partitionCount: number): Int32Array {
    const { heap } = this;
    const counts = heap.scratch.list(partitionCount);
    heap.items(counts).fill(0);
    heap.loops.countRows(this.partitions.values.at, this.length, counts.at);
    return heap.items(counts).slice();
  }

  /** Deals the rows, in order, onto piles of known sizes. Returns each pile's row numbers, valid until the next call. */
  deal(pileOf: Int32Array, sizes: readonly number[]): List[] {
    const order = this.arrange(pileOf, sizes);
    let end = 0;
    return sizes.map((size) => {
      end += size;
      return sublist(order, end - size, end);
    });
  }

  /** The row numbers of one pile after another. */
  private arrange(pileOf: Int32Array, sizes: ArrayLike<number>): List {
    const { heap } = this;
    const order = this.order.list(this.length);
    const lists = heap.scratch.list(sizes.length + pileOf.length);
    const next = heap.items(lists);
    for (let pile = 0, start = 0; pile < sizes.length; start += sizes[pile++]) next[pile] = start;
    next.set(pileOf, sizes.length);
    heap.loops.scatterRows(this.partitions.values.at, this.length, lists.at + sizes.length * 4, lists.at, order.at);
    return order;
  }

  /** One block for each pile. Going column by column keeps the source in the cache for all the piles. */
  spill(piles: readonly List[], blocks: readonly ByteSink[]): void {
    const filled = piles.flatMap(({ count }, pile) => (count > 0 ? [pile] : []));
    for (const [index, store] of this.stores.entries()) {
      for (const pile of filled) {
        const staged = this.emptyStore(index);
        staged.appendRows(store, piles[pile]);
        staged.save(blocks[pile]);
      }
    }
  }

  restore(saved: SavedRows, count: number): void {
    for (const store of this.stores) store.restore(saved, count);
  }
}
