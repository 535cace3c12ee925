/** Orders rows by their keys, with the radix sort of assembly/sort.ts. */
import { comparable, type OrderKey, valueOrder } from '../batch/order.js';
import { firstRows, type Vector } from '../batch/vector.js';
import { type Heap, HeapPool, type List, type Region } from '../formats/assembly/heap.js';
import { BytesStore, NestedStore, type Store, WordStore } from '../formats/assembly/stores.js';
import { type DataType, INT } from '../values/types.js';
import { Grouper } from './grouper.js';
import { HeldRows, presentAt, vectorOut } from './held-rows.js';

type Direction = Pick<OrderKey, 'descending' | 'nullsFirst'>;

const KINDS: Partial<Record<DataType['kind'], number>> = { float: 5, double: 6 };
const STRING_KIND = 7;

/** A merge sort off the heap: the built-in one copies a typed array there, twice. */
function sortByComparing(length: number, compare: (left: number, right: number) => number): Int32Array {
  let from = firstRows(length).slice();
  let to = new Int32Array(length);
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      let left = start;
      let right = middle;
      let at = start;
      while (left < middle && right < end)
        to[at++] = compare(from[left], from[right]) <= 0 ? from[left++] : from[right++];
      while (left < middle) to[at++] = from[left++];
      while (right < end) to[at++] = from[right++];
    }
    [from, to] = [to, from];
  }
  return from;
}

/** Each value's rank among the distinct ones, which alone are compared. */
function ranks(type: DataType, vector: Vector, length: number): Vector {
  const grouper = new Grouper([type]);
  const ids = grouper.assign([vector], length);
  const [values, order, { size }] = [comparable(grouper.keys()[0]), valueOrder(type), grouper];
  grouper.release();
  const rankOf = new Int32Array(size);
  sortByComparing(size, (left, right) => order(values, left, values, right)).forEach((id, rank) => {
    rankOf[id] = rank;
  });
  return { values: ids.map((id) => rankOf[id]), validity: vector.validity };
}

/** Sorts some columns of held rows, as often as these change. */
export class RowSorter {
  private readonly order: Region;
  private readonly rangeOfRow: Region;
  /** By key, for one that is nested. */
  private readonly ranks: WordStore[] = [];

  constructor(
    private readonly rows: HeldRows,
    private readonly keys: readonly (Direction & { readonly column: number })[],
  ) {
    this.order = rows.heap.region();
    this.rangeOfRow = rows.heap.region();
  }

  private flatStore(key: number): Store {
    const { heap, types, columns, length } = this.rows;
    const { column } = this.keys[key];
    if (!(columns[column] instanceof NestedStore)) return columns[column];
    this.ranks[key] ??= new WordStore(heap, INT);
    this.ranks[key].clear();
    this.ranks[key].append(ranks(types[column], vectorOut(heap, columns[column]), length), length);
    return this.ranks[key];
  }

  /** The key as the sort reads it. */
  private describe(key: number): number[] {
    const store = this.flatStore(key) as WordStore | BytesStore;
    const [kind, offsets] =
      store instanceof BytesStore ? [STRING_KIND, store.offsets.region.at] : [KINDS[store.type.kind] ?? store.width, 0];
    const { descending, nullsFirst } = this.keys[key];
    return [kind, store.values.at, offsets, presentAt(store), Number(descending), Number(nullsFirst)];
  }

  /** The row numbers in order, valid until the next call. Equal rows keep theirs. Only rows below `wanted` are sure of their place. */
  sort(wanted = this.rows.length): List {
    const { heap, length } = this.rows;
    const words = Int32Array.from(this.keys.flatMap((_, key) => this.describe(key)));
    const order = this.order.list(length);
    heap.scratch.clear().append(words);
    const scratch = heap.scratch.extend(20 * length + 2 ** 16);
    heap.loops.sortRows(heap.scratch.at, this.keys.length, length, wanted, order.at, scratch);
    return order;
  }

  /** The first `bounds` rows divide the others into ranges. Gives the range of each. A row that equals a bound comes after it. */
  ranges(bounds: number): Int32Array {
    const { heap, length } = this.rows;
    const [order, ranges] = [this.sort(bounds), this.rangeOfRow.list(length)];
    heap.loops.countBounds(order.at, length, bounds, ranges.at);
    return heap.items(ranges).subarray(bounds);
  }
}

const heaps = new HeapPool();

/** The row numbers in sorted order. Equal rows keep theirs. */
export function sortRows(keys: readonly OrderKey[], length: number): Int32Array {
  return heaps.lend((heap: Heap) => {
    const rows = new HeldRows(
      heap,
      keys.map(({ type }) => type),
    ).append({ length, columns: keys.map(({ vector }) => vector) });
    const order = new RowSorter(
      rows,
      keys.map((key, column) => ({ ...key, column })),
    ).sort();
    return heap.items(order).slice();
  });
}
