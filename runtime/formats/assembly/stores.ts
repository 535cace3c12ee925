/** Rows that wait in a heap: a store for each column, which can be saved and taken back. */
import { childFields, childOf, layoutOf, type Vector, wordsOf } from '../../batch/vector.js';
import type { CalendarInterval, DataType } from '../../values/types.js';
import type { ByteSink } from '../bytes.js';
import type { At, Heap, List, Region } from './heap.js';

/** Saved rows, being read back. Every section starts at a multiple of four bytes. */
export class SavedRows {
  private at = 0;

  constructor(private readonly memory: Uint8Array) {}

  bytes(count: number): Uint8Array {
    const start = this.at;
    this.at += (count + 3) & ~3;
    return this.memory.subarray(start, start + count);
  }

  words(count: number): Int32Array {
    return wordsOf(this.bytes(count * 4));
  }
}

export function saveSection(region: Region, sink: ByteSink): void {
  sink.append(region.contents());
  sink.size = (sink.size + 3) & ~3;
}

function stageBitmap(heap: Heap, bitmap: Uint8Array, count: number): At {
  return heap.scratch.clear().append(bitmap.subarray(0, (count + 7) >>> 3));
}

/** The buffered rows of one column. Its memory is kept and used again after `clear`. */
export abstract class Store {
  length = 0;
  hasNulls = false;
  /** If `hasNulls`, a byte for each row: 1 if it has a value and 0 if it is null. */
  readonly present: Region;

  constructor(protected readonly heap: Heap) {
    this.present = heap.region();
  }

  abstract get bytes(): number;

  /** What its values take when each is written out in full. */
  get plainBytes(): number {
    return this.bytes;
  }

  /** Makes room for that many times what it holds. */
  reserve(factor: number): void {
    this.present.reserve(this.length * factor);
  }

  clear(): void {
    this.length = this.present.size = 0;
    this.hasNulls = false;
  }

  append(vector: Vector, count: number): void {
    const flags = this.flagsFor(count, vector.validity !== undefined);
    if (vector.validity) {
      const bitmap = stageBitmap(this.heap, vector.validity, count);
      this.heap.loops.unpackFlags(bitmap, count, flags);
    }
    this.appendValues(vector, count);
    this.length += count;
  }

  /** From another store of the same type and heap. */
  appendRows(source: this, rows: List): void {
    const flags = this.flagsFor(rows.count, source.hasNulls);
    if (source.hasNulls) this.heap.loops.gatherFlags(source.present.at, rows.at, rows.count, flags);
    this.gatherValues(source, rows);
    this.length += rows.count;
  }

  save(sink: ByteSink): void {
    sink.int32(Number(this.hasNulls));
    saveSection(this.present, sink);
    this.saveValues(sink);
  }

  /** Appends what `save` wrote. */
  restore(saved: SavedRows, count: number): void {
    const hasNulls = saved.words(1)[0] === 1;
    const flags = this.flagsFor(count, hasNulls);
    if (hasNulls) this.heap.bytes.set(saved.bytes(count), flags);
    this.restoreValues(saved, count);
    this.length += count;
  }

  protected abstract appendValues(vector: Vector, count: number): void;
  protected abstract gatherValues(source: this, rows: List): void;
  protected abstract saveValues(sink: ByteSink): void;
  protected abstract restoreValues(saved: SavedRows, count: number): void;

  /** The flags of the next `count` rows, all set, unless neither these rows nor earlier ones need any. */
  private flagsFor(count: number, mayHaveNulls: boolean): At {
    if (!mayHaveNulls && !this.hasNulls) return 0;
    const added = this.length + count - this.present.size;
    const at = this.present.extend(added);
    this.heap.bytes.fill(1, at, at + added);
    this.hasNulls = true;
    return this.present.at + this.length;
  }
}

function wordWidth(type: DataType): number {
  if (type.kind === 'decimal') return type.precision <= 9 ? 1 : type.precision <= 18 ? 2 : 4;
  if (layoutOf(type) === 'boxed') return 4;
  return layoutOf(type) === 'int64' || type.kind === 'double' ? 2 : 1;
}

/** Months, days and microseconds. A null, which is all that VOID has, is zeros. */
function writeIntervals(intervals: readonly (CalendarInterval | null)[], count: number, target: DataView): void {
  for (let row = 0; row < count; row++) {
    target.setInt32(16 * row, intervals[row]?.months ?? 0, true);
    target.setInt32(16 * row + 4, intervals[row]?.days ?? 0, true);
    target.setBigInt64(16 * row + 8, intervals[row]?.micros ?? 0n, true);
  }
}

/** Fixed-width values, in as many words as Parquet gives them. */
export class WordStore extends Store {
  readonly values: Region;
  readonly width: number;

  constructor(
    heap: Heap,
    readonly type: DataType,
  ) {
    super(heap);
    this.values = heap.region();
    this.width = wordWidth(type);
  }

  get bytes(): number {
    return this.values.size;
  }

  override reserve(factor: number): void {
    super.reserve(factor);
    this.values.reserve(this.values.size * factor);
  }

  override clear(): void {
    super.clear();
    this.values.clear();
  }

  protected appendValues({ values }: Vector, count: number): void {
    const { heap, width } = this;
    const at = this.values.extend(count * width * 4);
    const layout = layoutOf(this.type);
    if (layout === 'bits') {
      const bitmap = stageBitmap(heap, values as Uint8Array, count);
      heap.loops.unpackWords(bitmap, count, at);
    } else if (layout === 'int8' || layout === 'int16') {
      heap.words.set((values as Int16Array).subarray(0, count), at / 4);
    } else if (layout === 'boxed') {
      writeIntervals(values as (CalendarInterval | null)[], count, new DataView(heap.bytes.buffer, at));
    } else if (layout === 'int128' && width < 4) {
      const wide = heap.scratch.clear().append((values as BigInt64Array).subarray(0, count * 2));
      heap.loops.narrowDecimals(wide, count, width, at);
    } else {
      heap.words.set(wordsOf(values as Int32Array).subarray(0, count * width), at / 4);
    }
  }

  protected gatherValues(source: this, rows: List): void {
    const at = this.values.extend(rows.count * this.width * 4);
    this.heap.loops.gatherWords(source.values.at, this.width, rows.at, rows.count, at);
  }

  protected saveValues(sink: ByteSink): void {
    saveSection(this.values, sink);
  }

  protected restoreValues(saved: SavedRows, count: number): void {
    this.values.append(saved.words(count * this.width));
  }
}

/** Where each row's bytes or entries start, and where the last row's end. */
class Offsets {
  readonly region: Region;

  constructor(private readonly heap: Heap) {
    this.region = heap.region();
    this.region.append(new Int32Array(1));
  }

  clear(): void {
    this.region.size = 4;
  }

  append(offsets: Int32Array, count: number): void {
    const at = this.region.append(offsets.subarray(1, count + 1));
    this.heap.loops.shiftOffsets(at, count, this.heap.words[at / 4 - 1] - offsets[0]);
  }

  /** Gives how many bytes or entries the rows have. */
  gather(source: Offsets, rows: List): number {
    const at = this.region.extend(rows.count * 4);
    return this.heap.loops.gatherOffsets(source.region.at, rows.at, rows.count, at - 4);
  }
}

export class BytesStore extends Store {
  readonly values = this.heap.region();
  readonly offsets = new Offsets(this.heap);

  get bytes(): number {
    return this.values.size + this.length * 4;
  }

  override reserve(factor: number): void {
    super.reserve(factor);
    this.offsets.region.reserve(this.length * 4 * factor);
    this.values.reserve(this.values.size * factor);
  }

  override clear(): void {
    super.clear();
    this.offsets.clear();
    this.values.clear();
  }

  /** Valid until the heap is next used. */
  valueAt(row: number): Uint8Array {
    const { words } = this.heap;
    const place = this.offsets.region.at / 4 + row;
    return this.heap.view(this.values.at + words[place], words[place + 1] - words[place]);
  }

  protected appendValues(vector: Vector, count: number): void {
    const offsets = vector.offsets as Int32Array;
    this.offsets.append(offsets, count);
    this.values.append((vector.values as Uint8Array).subarray(offsets[0], offsets[count]));
  }

  protected gatherValues(source: BytesStore, rows: List): void {
    const at = this.values.extend(this.offsets.gather(source.offsets, rows));
    this.heap.loops.gatherBytes(source.values.at, source.offsets.region.at, rows.at, rows.count, at);
  }

  protected saveValues(sink: ByteSink): void {
    saveSection(this.offsets.region, sink);
    saveSection(this.values, sink);
  }

  protected restoreValues(saved: SavedRows, count: number): void {
    const offsets = saved.words(count + 1);
    this.appendValues({ offsets, values: saved.bytes(offsets[count]) }, count);
  }
}

/** A struct, an array or a map, with a store for each child. It is split into levels only when it is encoded. */
export class NestedStore extends Store {
  readonly children: readonly Store[];
  /** A struct has none. */
  readonly offsets: Offsets | undefined;
  private readonly entries = this.heap.region();

  constructor(heap: Heap, type: DataType) {
    super(heap);
    this.children = childFields(type).map((field) => storeFor(heap, field.type));
    this.offsets = type.kind === 'struct' ? undefined : new Offsets(heap);
  }

  get bytes(): number {
    return this.children.reduce((sum, child) => sum + child.bytes, this.offsets ? this.length * 4 : 0);
  }

  override reserve(factor: number): void {
    super.reserve(factor);
    this.offsets?.region.reserve(this.length * 4 * factor);
    for (const child of this.children) child.reserve(factor);
  }

  override clear(): void {
    super.clear();
    this.offsets?.clear();
    for (const child of this.children) child.clear();
  }

  protected appendValues(vector: Vector, count: number): void {
    if (vector.offsets) this.offsets?.append(vector.offsets, count);
    const entries = vector.offsets ? vector.offsets[count] : count;
    for (const [index, child] of this.children.entries()) child.append(childOf(vector, index), entries);
  }

  protected gatherValues(source: this, rows: List): void {
    let entries = rows;
    if (this.offsets && source.offsets) {
      entries = this.entries.list(this.offsets.gather(source.offsets, rows));
      this.heap.loops.listEntries(source.offsets.region.at, rows.at, rows.count, entries.at);
    }
    for (const [index, child] of this.children.entries()) child.appendRows(source.children[index], entries);
  }

  protected saveValues(sink: ByteSink): void {
    if (this.offsets) saveSection(this.offsets.region, sink);
    for (const child of this.children) child.save(sink);
  }

  protected restoreValues(saved: SavedRows, count: number): void {
    const offsets = this.offsets && saved.words(count + 1);
    if (offsets) this.offsets?.append(offsets, count);
    for (const child of this.children) child.restore(saved, offsets ? offsets[count] : count);
  }
}

export function storeFor(heap: Heap, type: DataType): Store {
  const layout = layoutOf(type);
  if (layout === 'nested') return new NestedStore(heap, type);
  return layout === 'bytes' ? new BytesStore(heap) : new WordStore(heap, type);
}
