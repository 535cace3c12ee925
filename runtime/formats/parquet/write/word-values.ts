import { WordTable, withRoom } from '../../../batch/word-table.js';
import type { Datum } from '../../../values/types.js';
import { ByteSink } from '../bytes.js';
import { packBits } from './hybrid.js';
import type { Leaf } from './layout.js';
import { gatherWords, type WordStore } from './stores.js';
import type { Bounds, ChunkValues } from './values.js';

/** Whether the integer that ends at word `left` is below the one that ends at `right`. Only top words have a sign. */
function isBelow(words: Int32Array, left: number, right: number, width: number): boolean {
  if (words[left] !== words[right]) return words[left] < words[right];
  for (let back = 1; back < width; back++) {
    if (words[left - back] !== words[right - back]) return words[left - back] >>> 0 < words[right - back] >>> 0;
  }
  return false;
}

/** The indexes of the least and the greatest value. */
function integerExtremes(words: Int32Array, count: number, width: number): [number, number] {
  let min = width - 1;
  let max = min;
  for (let top = min + width; top < count * width; top += width) {
    if (isBelow(words, top, min, width)) min = top;
    else if (isBelow(words, max, top, width)) max = top;
  }
  return [(min + 1) / width - 1, (max + 1) / width - 1];
}

function floatBounds(values: Float32Array | Float64Array): Bounds {
  let min = Infinity;
  let max = -Infinity;
  let hasNaN = false;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    // These two put -0.0 below 0.0, as Iceberg does.
    if (value <= min) min = Math.min(min, value);
    if (value >= max) max = Math.max(max, value);
    if (Number.isNaN(value)) hasNaN = true;
  }
  if (min > max) return { hasNaN };
  // Spark would skip the group for `x > max`, which NaN passes.
  if (hasNaN) return { min, max, hasNaN };
  const stored = (value: number) =>
    new Uint8Array((values instanceof Float32Array ? Float32Array.of(value) : Float64Array.of(value)).buffer);
  return { min, max, hasNaN, storedMin: stored(min === 0 ? -0 : min), storedMax: stored(max === 0 ? 0 : max) };
}

/** The values of every physical type but BYTE_ARRAY. */
export class WordValues implements ChunkValues {
  count = 0;
  isConstant = false;
  private words: Int32Array = new Int32Array(0);
  private readonly table: WordTable;
  private readonly bound = new ByteSink();
  private leaf!: Leaf;

  constructor(private readonly width: number) {
    this.table = new WordTable(width);
  }

  load(leaf: Leaf, store: WordStore, rows: Int32Array, isConstant: boolean): this {
    this.isConstant = isConstant;
    this.leaf = leaf;
    this.count = rows.length;
    this.words = withRoom(this.words, rows.length * this.width);
    gatherWords(
      store.words,
      this.width,
      isConstant && leaf.physical !== 'BOOLEAN' ? rows.subarray(0, 1) : rows,
      this.words,
    );
    this.table.clear(isConstant ? 1 : Math.min(rows.length, 4095));
    return this;
  }

  get plainBytes(): number {
    return this.count * (this.leaf.length ?? this.width * 4);
  }

  get dictionarySize(): number {
    return this.table.size;
  }

  get dictionaryBytes(): number {
    return this.table.size * (this.leaf.length ?? this.width * 4);
  }

  addToDictionary(start: number, end: number, indexes: Int32Array): void {
    this.table.assign(this.words, start, end, indexes);
  }

  writeDictionary(sink: ByteSink): void {
    this.write(sink, this.table.keys, 0, this.table.size);
  }

  writePlain(sink: ByteSink, start: number, end: number): void {
    this.write(sink, this.words, start, end);
  }

  bounds(fromDictionary: boolean): Bounds {
    const words = fromDictionary ? this.table.keys : this.words;
    const count = fromDictionary ? this.table.size : this.count;
    if (this.leaf.physical === 'FLOAT') return floatBounds(new Float32Array(words.buffer, 0, count));
    if (this.leaf.physical === 'DOUBLE') return floatBounds(new Float64Array(words.buffer, 0, count));
    const [min, max] = integerExtremes(words, count, this.width);
    return {
      min: this.datumAt(words, min),
      max: this.datumAt(words, max),
      storedMin: this.storedAt(words, min),
      storedMax: this.storedAt(words, max),
    };
  }

  private datumAt(words: Int32Array, index: number): Datum {
    const { width } = this;
    const { kind } = this.leaf.type;
    if (width === 1 && kind !== 'decimal') return kind === 'boolean' ? words[index] === 1 : words[index];
    let value = BigInt(words[index * width + width - 1]);
    for (let word = width - 2; word >= 0; word--) value = (value << 32n) | BigInt(words[index * width + word] >>> 0);
    return value;
  }

  private storedAt(words: Int32Array, index: number): Uint8Array {
    this.write(this.bound, words, index, index + 1);
    return this.bound.take();
  }

  private write(sink: ByteSink, words: Int32Array, start: number, end: number): void {
    const { physical, length } = this.leaf;
    const size = this.width * 4;
    if (physical === 'BOOLEAN') packBits(sink, words, start, end, 1);
    else if (length === undefined) sink.append(new Uint8Array(words.buffer, start * size, (end - start) * size));
    else writeBigEndian(sink, words, start, end, length);
  }
}

/** The low `length` bytes of each 128-bit integer. */
function writeBigEndian(sink: ByteSink, words: Int32Array, start: number, end: number, length: number): void {
  sink.reserve((end - start) * length);
  const { view } = sink;
  const top = (length - 1) >>> 2;
  const topBytes = length - top * 4;
  let at = sink.size;
  for (let index = start; index < end; index++) {
    view.setInt32(at, words[index * 4 + top] << (32 - topBytes * 8));
    at += topBytes;
    for (let word = top - 1; word >= 0; word--, at += 4) view.setInt32(at, words[index * 4 + word]);
  }
  sink.size = at;
}
