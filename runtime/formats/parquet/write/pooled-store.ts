/** Buffered strings as ids, for as long as a column repeats its values. An id is cheaper to move and to put in a dictionary. */
import type { Dictionary } from '../../../batch/dictionary.js';
import { freshMemory } from '../../../batch/memory.js';
import { type Codes, layoutOf, type Vector } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import type { At, Heap, List, Region } from '../../assembly/heap.js';
import { BytesStore, type SavedRows, saveSection } from '../../assembly/stores.js';
import type { ByteSink } from '../../bytes.js';

const POOL_WORDS = 6;
const FIRST_SLOT_BITS = 8;
const MOST_CODED = 2 ** 18;
/** Where each row must be hashed, a pool pays only while it fits the cache. */
const MOST_HASHED = 2 ** 14;
/** From this many strings on, their repeats tell how many are to come. */
const MIN_SAMPLE = 1024;
/** What ids stand for must fit 32-bit offsets when they are spelled out, with those of earlier batches. */
const MAX_BATCH_BYTES = 2 ** 28;
/** Its offset, its head and its slots. */
const BYTES_PER_ENTRY = 20;

/** The distinct strings of one column. They stay for all of a task, so that spilled rows can name them too. */
export class StringPool {
  readonly strings: BytesStore;
  /** False from the first batch that did not fit. */
  private isOpen = true;
  private rowsSeen = 0;
  private bits = FIRST_SLOT_BITS;
  private readonly slots: Region;
  private readonly heads: Region;
  /** The last that a vector came with, and for each of its entries the id here, or -1 until a row has it. */
  private dictionary: Dictionary | undefined;
  private readonly translation: Region;

  /** `staged` and `lists` are working memory, which pools may share. */
  constructor(
    private readonly heap: Heap,
    private readonly maxBytes: number,
    private readonly staged: BytesStore,
    readonly lists: Region,
  ) {
    this.strings = new BytesStore(heap);
    this.slots = heap.region();
    this.heads = heap.region();
    this.translation = heap.region();
    this.rehash();
  }

  /** Lists the id of each row at `ids`. False if the pool takes no more. */
  number(vector: Vector, count: number, ids: At): boolean {
    const { codes } = vector;
    this.isOpen &&=
      codes && codes.dictionary.size <= MOST_CODED && codes.dictionary.longestEntry * count <= MAX_BATCH_BYTES
        ? this.translate(codes, count, ids)
        : this.hash(vector, count, ids, true);
    this.rowsSeen += count;
    if (!this.isOpen) this.dictionary = undefined;
    return this.isOpen;
  }

  private translate({ dictionary, ids: given }: Codes, count: number, ids: At): boolean {
    const { heap, translation } = this;
    if (dictionary !== this.dictionary) {
      const all = translation.list(dictionary.size + 1);
      heap.items(all).fill(-1);
      this.dictionary = dictionary;
    }
    const { at } = this.lists.list(2 * count);
    heap.words.set(given.subarray(0, count), ids / 4);
    const unknown = { at, count: heap.loops.listUnknown(translation.at, ids, count, at) };
    if (unknown.count > 0) {
      const found = at + 4 * count;
      if (!this.hash(dictionary.expand(heap.items(unknown), freshMemory), unknown.count, found, false)) return false;
      heap.loops.scatterWords(found, unknown.at, unknown.count, translation.at);
    }
    heap.loops.gatherWords(translation.at, 1, ids, count, ids);
    return true;
  }

  /** `areRows`: the strings are those of rows, and not just the new entries of a dictionary. */
  private hash({ values, offsets }: Vector, count: number, ids: At, areRows: boolean): boolean {
    const { staged } = this;
    staged.clear();
    staged.append({ values, offsets }, count);
    if (staged.values.size > MAX_BATCH_BYTES) return false;
    for (let done = this.add(staged, 0, count, ids); done < count; done = this.add(staged, done, count, ids)) {
      if (!this.mayGrow(areRows ? this.rowsSeen + done : undefined)) return false;
      this.bits++;
      this.rehash();
    }
    return this.bytes <= this.maxBytes;
  }

  private get bytes(): number {
    return this.strings.values.size + this.strings.length * BYTES_PER_ENTRY;
  }

  /** Whether more strings would fit and pay. `rows` is how many rows it took to find these, if all are hashed. */
  private mayGrow(rows: number | undefined): boolean {
    const { length } = this.strings;
    if (this.bytes > this.maxBytes || length >= (rows === undefined ? MOST_CODED : MOST_HASHED)) return false;
    // A sample of s from d values repeats about s² / 2d times.
    return rows === undefined || length < MIN_SAMPLE || (rows - length) * 2 * MOST_HASHED >= length * length;
  }

  /** Adds rows from `start` on, until half of the slots are taken. Gives the row that it got to. */
  private add(source: BytesStore, start: number, end: number, ids: At): number {
    const { heap, strings, slots, heads, bits } = this;
    const { values } = strings;
    const { region: offsets } = strings.offsets;
    const room = 2 ** (bits - 1) - strings.length;
    values.reserve(source.values.size);
    offsets.reserve(room * 4);
    heads.reserve(room * 8);
    const pool = heap.scratch.list(POOL_WORDS);
    heap.items(pool).set([strings.length, bits, slots.at, heads.at, offsets.at, values.at]);
    const reached = heap.loops.poolStrings(pool.at, source.values.at, source.offsets.region.at, start, end, ids);
    [strings.length] = heap.items(pool);
    offsets.size = 4 * (strings.length + 1);
    heads.size = 8 * strings.length;
    values.size = heap.words[offsets.at / 4 + strings.length];
    return reached;
  }

  private rehash(): void {
    const { heap, strings, bits } = this;
    const slots = this.slots.list(2 ** bits);
    heap.items(slots).fill(0);
    heap.loops.placeStrings(strings.values.at, strings.offsets.region.at, strings.length, slots.at, bits);
  }
}

/** Its rows are either all ids into the pool, or from when that is full all plain. */
export class PooledStore extends BytesStore {
  private readonly ids = this.heap.region();
  private isNumbered = true;
  /** What the first `measured` rows would take if they were plain. */
  private measuredBytes = 0;
  private measured = 0;

  constructor(
    heap: Heap,
    private readonly pool: StringPool,
  ) {
    super(heap);
  }

  /** Ids count as at least half of what they stand for, so that spelling them out cannot take far more than was planned. */
  override get bytes(): number {
    return this.isNumbered ? Math.max(this.ids.size, this.measure() / 2) : super.bytes;
  }

  override get plainBytes(): number {
    return this.isNumbered ? this.measure() : super.bytes;
  }

  override reserve(factor: number): void {
    super.reserve(factor);
    if (!this.isNumbered) return;
    this.ids.reserve(this.ids.size * factor);
    this.values.reserve((this.measure() - this.ids.size) * factor);
  }

  override clear(): void {
    super.clear();
    this.ids.clear();
    this.isNumbered = true;
    this.measuredBytes = this.measured = 0;
  }

  /** The rows as rows of the pool, where equal strings are one row, unless they are plain. Valid until the next call. */
  inPool(rows: List): { store: BytesStore; rows: List } | undefined {
    if (!this.isNumbered) return undefined;
    const ids = this.pool.lists.list(rows.count);
    this.heap.loops.gatherWords(this.ids.at, 1, rows.at, rows.count, ids.at);
    return { store: this.pool.strings, rows: ids };
  }

  protected override appendValues(vector: Vector, count: number): void {
    if (this.isNumbered && this.pool.number(vector, count, this.ids.extend(count * 4))) return;
    this.spellOut();
    super.appendValues(vector, count);
  }

  protected override gatherValues(source: this, rows: List): void {
    if (this.isNumbered && source.isNumbered) {
      const at = this.ids.extend(rows.count * 4);
      this.heap.loops.gatherWords(source.ids.at, 1, rows.at, rows.count, at);
      return;
    }
    this.spellOut();
    const from = source.inPool(rows) ?? { store: source, rows };
    super.gatherValues(from.store, from.rows);
  }

  protected override saveValues(sink: ByteSink): void {
    sink.int32(Number(this.isNumbered));
    if (this.isNumbered) saveSection(this.ids, sink);
    else super.saveValues(sink);
  }

  protected override restoreValues(saved: SavedRows, count: number): void {
    const wasNumbered = saved.words(1)[0] === 1;
    if (!wasNumbered) super.restoreValues(saved, count);
    else if (this.isNumbered) this.ids.append(saved.words(count));
    else super.gatherValues(this.pool.strings, { at: this.pool.lists.clear().append(saved.words(count)), count });
  }

  private measure(): number {
    const { ids, measured, length } = this;
    const offsets = this.pool.strings.offsets.region.at;
    this.measuredBytes += this.heap.loops.plainSize(offsets, ids.at + measured * 4, length - measured) >>> 0;
    this.measured = length;
    return this.measuredBytes;
  }

  private spellOut(): void {
    if (this.isNumbered) super.gatherValues(this.pool.strings, { at: this.ids.at, count: this.length });
    this.isNumbered = false;
    this.ids.clear();
  }
}

/** A pool for each column of strings, which together take at most `maxBytes`. */
export function poolsFor(heap: Heap, types: readonly DataType[], maxBytes: number): (StringPool | undefined)[] {
  const areStrings = types.map((type) => layoutOf(type) === 'bytes');
  const share = maxBytes / areStrings.filter(Boolean).length;
  const [staged, lists] = [new BytesStore(heap), heap.region()];
  return areStrings.map((isString) => (isString ? new StringPool(heap, share, staged, lists) : undefined));
}
