import { withRoom } from '../batch/buffers.js';
import { gatherBatch } from '../batch/concat.js';
import { freshMemory } from '../batch/memory.js';
import { firstRows, type Vector } from '../batch/vector.js';
import { HeapPool, type List } from '../formats/assembly/heap.js';
import { INTERNAL_ERROR } from '../values/conditions.js';
import { fail } from '../values/error.js';
import type { DataType } from '../values/types.js';
import { CodeGroups } from './code-groups.js';
import { HeldRows } from './held-rows.js';
import { hasMap, KeyRows } from './key-rows.js';

/** Unlike that of any exchange or spill, after which a part's keys would have much of their hash in common. */
const FIRST_SEED = 1000;
const LAST_SEED = FIRST_SEED + 32;

const heaps = new HeapPool();

/**
 * Numbers distinct keys 0, 1, 2 ... in order of first sight. Null is a key, and all NaNs are one key.
 * -0.0 is 0.0, as in GROUP BY, unless `signedZeros` is set. With no key columns, every row is in group 0.
 *
 * The table knows only 64-bit hashes, so one loop serves all types. A batch is then compared with the keys that it found,
 * a column at a time. Should two keys ever share a hash, all get new ones.
 */
export class Grouper {
  private readonly heap = heaps.take();
  private readonly given: KeyRows;
  private readonly known: HeldRows;
  /** If there are maps: the keys again, with the entries in the order in which they first came. */
  private readonly shown: HeldRows | undefined;
  private seed = FIRST_SEED;
  /** By id. */
  private readonly hashes = this.heap.region();
  private readonly slots = this.heap.region();
  private slotBits = 0;
  private readonly found = this.heap.region();
  private readonly newRows = this.heap.region();
  private readonly byCodes = new CodeGroups();
  private ids: Int32Array = new Int32Array(0);

  constructor(
    private readonly types: readonly DataType[],
    { signedZeros = false }: { readonly signedZeros?: boolean } = {},
  ) {
    this.given = new KeyRows(this.heap, types, signedZeros);
    this.known = new HeldRows(this.heap, types);
    this.shown = types.some(hasMap) ? new HeldRows(this.heap, types) : undefined;
  }

  get size(): number {
    return this.known.length;
  }

  /** About how much memory the keys take. */
  get bytes(): number {
    return this.known.bytes + (this.shown?.bytes ?? 0) + 24 * this.size;
  }

  /** The group of each row, valid until the next call. */
  assign(vectors: readonly Vector[], length: number): Int32Array {
    const groupsOf = (rows: Int32Array) =>
      this.assignByValue(gatherBatch(this.types, { length, columns: vectors }, rows).columns, rows.length);
    return this.byCodes.assign(vectors, length, groupsOf) ?? this.assignByValue(vectors, length);
  }

  private assignByValue(vectors: readonly Vector[], length: number): Int32Array {
    const { given, size } = this;
    given.load(vectors, length);
    const found = this.found.list(length);
    let added = this.number(given, found);
    while (added.count < length && !given.equals(this.known, found)) {
      this.reseed(size);
      added = this.number(given, found);
    }
    this.shown?.appendRows(given.loadUnsorted(vectors, length), added);
    this.ids = withRoom(this.ids, length);
    this.ids.set(this.heap.items(found));
    return this.ids.subarray(0, length);
  }

  /** Lists the ids of the given rows, going by their hashes alone. Gives the rows whose keys are new. */
  private number(given: KeyRows, found: List): List {
    const { heap, size, hashes, slots } = this;
    const { count } = found;
    hashes.reserve(8 * count);
    const bits = 32 - Math.clz32(2 * (size + count) + 1);
    if (bits > this.slotBits) {
      this.slotBits = bits;
      slots.list(2 ** bits);
      heap.loops.placeHashes(hashes.at, size, slots.at, bits);
    }
    const [{ at }, wanted] = [this.newRows.list(count), given.hashes(this.seed)];
    const added = heap.loops.numberHashes(wanted, count, slots.at, this.slotBits, hashes.at, size, found.at, at);
    hashes.size += 8 * added;
    if (added > 0) this.known.appendRows(given, { at, count: added });
    return { at, count: added };
  }

  private between(start: number, end: number): List {
    return { at: this.newRows.clear().append(firstRows(end).subarray(start)), count: end - start };
  }

  /** Goes back to the first `size` keys, with a seed under which their hashes all differ. */
  private reseed(size: number): void {
    const keys = new KeyRows(this.heap, this.types).appendRows(this.known, this.between(0, size));
    const ids = this.heap.region().list(size);
    do {
      if (++this.seed > LAST_SEED) fail(INTERNAL_ERROR, 'Different keys get one hash whatever the seed.');
      this.known.clear();
      this.hashes.clear();
      this.slotBits = 0;
    } while (this.number(keys, ids).count < size);
  }

  /** One vector for each key column, with a row for each group from `first` on. */
  keys(first = 0, memory = freshMemory): readonly Vector[] {
    const keys = this.shown ?? this.known;
    return (first === 0 ? keys.read(memory) : keys.pick(this.between(first, this.size), memory)).columns;
  }

  /** Lets the next Grouper have its memory, which is much quicker than new memory. It must not be used afterwards. */
  release(): void {
    heaps.give(this.heap);
  }
}
