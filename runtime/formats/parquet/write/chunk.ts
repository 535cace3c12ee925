/** Encodes one column chunk: a dictionary if it pays, then version 1 data pages, all with Snappy. */
import { type At, type Heap, type List, type Region, sublist } from '../../assembly/heap.js';
import { type BytesStore, WordStore } from '../../assembly/stores.js';
import type { ByteSink } from '../../bytes.js';
import { bitWidth, checksumOf, Encoding, PageType } from '../format.js';
import { compressSnappy } from '../snappy.js';
import { type Bounds, boundsOfNumbers, withStrings } from './bounds.js';
import type { Leaf } from './layout.js';
import { type ThriftStruct, writeStruct } from './thrift.js';

const PAGE_BYTES = 512 * 1024;
/** What `buildDictionary` needs. */
const SCRATCH_BYTES_PER_VALUE = 32;
const MAX_DICTIONARY_SIZE = 2 ** 18;
const MAX_DICTIONARY_BYTES = 1024 * 1024;

export interface Levels {
  readonly count: number;
  /** None if every entry has a value. */
  readonly definitions: At;
  readonly repetitions: At;
}

/** The values of a chunk that are not null. */
export interface Values {
  readonly store: WordStore | BytesStore;
  readonly rows: List;
  /** Whether all are known to be equal. */
  readonly isConstant: boolean;
  /** Whether equal values are the same row. */
  readonly isPooled: boolean;
}

export interface EncodedChunk {
  /** Of levels, and of those that have no value. */
  readonly count: number;
  readonly nulls: number;
  readonly size: number;
  readonly uncompressedSize: number;
  /** The bytes before the first data page: 0 without a dictionary. */
  readonly dictionaryBytes: number;
  readonly bounds: Bounds;
}

function pageHeader(type: number, size: number, body: Uint8Array, count: number, encoding: number): ThriftStruct {
  const isData = type === PageType.data;
  const levelEncoding = isData ? Encoding.rle : undefined;
  return [
    [1, 'i32', type],
    [2, 'i32', size],
    [3, 'i32', body.length],
    [4, 'i32', checksumOf(body)],
    [
      isData ? 5 : 7,
      'struct',
      [
        [1, 'i32', count],
        [2, 'i32', encoding],
        [3, 'i32', levelEncoding],
        [4, 'i32', levelEncoding],
      ],
    ],
  ];
}

export class ChunkEncoder {
  private readonly page: Region;
  private readonly indexes: Region;
  private readonly distinct: Region;
  /** Zeros, for `numberKeys`. */
  private readonly places: Region;
  /** Of the chunk that is being encoded. */
  private stringBounds: Bounds = {};
  private uncompressedSize = 0;

  constructor(
    private readonly heap: Heap,
    private readonly output: ByteSink,
  ) {
    this.page = heap.region();
    this.indexes = heap.region();
    this.distinct = heap.region();
    this.places = heap.region();
  }

  encode(leaf: Leaf, levels: Levels, values: Values): EncodedChunk {
    const { heap, output } = this;
    const { store, rows } = values;
    const chunkStart = output.size;
    this.uncompressedSize = 0;
    this.stringBounds = {};
    const dictionary = this.dictionaryOf(leaf, values);
    if (dictionary) {
      this.writePlain(leaf, store, dictionary);
      this.writePage(PageType.dictionary, dictionary.count, Encoding.plain, leaf);
    }
    const dictionaryBytes = output.size - chunkStart;
    const width = dictionary ? bitWidth(dictionary.count - 1) : 0;
    const bytes = dictionary ? (rows.count * width) / 8 : this.plainSize(leaf, store, rows);
    const pageLevels = Math.ceil(levels.count / Math.max(1, Math.ceil(bytes / PAGE_BYTES)));
    for (let start = 0, first = 0; start < levels.count; ) {
      let end = Math.min(start + pageLevels, levels.count);
      // Pages end where rows do.
      while (levels.repetitions && end < levels.count && heap.words[levels.repetitions / 4 + end] !== 0) end++;
      const last = end === levels.count ? rows.count : first + this.countValues(leaf, levels, start, end);
      this.writeLevels(levels.repetitions, start, end, leaf.repetition);
      this.writeLevels(levels.definitions, start, end, leaf.definition);
      if (dictionary) this.writeIndexes(first, last, width);
      else this.writePlain(leaf, store, sublist(rows, first, last), last - first === rows.count ? bytes : undefined);
      this.writePage(PageType.data, end - start, dictionary ? Encoding.rleDictionary : Encoding.plain, leaf);
      start = end;
      first = last;
    }
    return {
      count: levels.count,
      nulls: levels.count - rows.count,
      size: output.size - chunkStart,
      uncompressedSize: this.uncompressedSize,
      dictionaryBytes,
      bounds: store instanceof WordStore ? boundsOfNumbers(heap, leaf, store, dictionary ?? rows) : this.stringBounds,
    };
  }

  /** A row for each distinct value, unless a dictionary would not make the chunk smaller. It fills in `indexes`. */
  private dictionaryOf(leaf: Leaf, { store, rows, isConstant, isPooled }: Values): List | undefined {
    const { count } = rows;
    if (leaf.physical === 'BOOLEAN' || count < 2) return undefined;
    if (isConstant) return sublist(rows, 0, 1);
    const indexes = this.indexes.list(count).at;
    const distinct = isPooled ? this.distinctRows(store, rows, indexes) : this.distinctValues(store, rows, indexes);
    const size = distinct.count;
    if (size === 0) return undefined;
    const bytes = this.plainSize(leaf, store, distinct);
    const pays = bytes + (count * bitWidth(size - 1)) / 8 < (count * bytes) / size;
    return pays && bytes <= MAX_DICTIONARY_BYTES ? distinct : undefined;
  }

  private distinctRows(store: Values['store'], rows: List, indexes: At): List {
    const { heap, places } = this;
    const lacking = store.length * 4 - places.size;
    if (lacking > 0) places.append(new Uint8Array(lacking));
    const { at } = this.distinct.list(rows.count);
    return { at, count: heap.loops.numberKeys(rows.at, rows.count, indexes, at, places.at) };
  }

  private distinctValues(store: Values['store'], rows: List, indexes: At): List {
    const { heap } = this;
    const most = Math.min(rows.count, MAX_DICTIONARY_SIZE);
    const { at } = this.distinct.list(most);
    const scratch = heap.scratch.clear().reserve(most * SCRATCH_BYTES_PER_VALUE);
    const offsets = store instanceof WordStore ? 0 : store.offsets.region.at;
    const width = store instanceof WordStore ? store.width : 0;
    const count = heap.loops.buildDictionary(
      store.values.at,
      offsets,
      width,
      rows.at,
      rows.count,
      indexes,
      at,
      scratch,
    );
    return { at, count };
  }

  private countValues(leaf: Leaf, { definitions }: Levels, start: number, end: number): number {
    return definitions
      ? this.heap.loops.countLevel(definitions + start * 4, end - start, leaf.definition)
      : end - start;
  }

  private plainSize(leaf: Leaf, store: Values['store'], { at, count }: List): number {
    if (store instanceof WordStore) return count * (leaf.length ?? store.width * 4);
    return this.heap.loops.plainSize(store.offsets.region.at, at, count) >>> 0;
  }

  private writePlain(leaf: Leaf, store: Values['store'], rows: List, size = this.plainSize(leaf, store, rows)): void {
    const { page } = this;
    const { at, count } = rows;
    const isBits = leaf.physical === 'BOOLEAN';
    const target = page.reserve(size);
    const plain = isBits ? this.heap.scratch.list(count).at : target;
    const { loops } = this.heap;
    const values = store.values.at;
    if (!(store instanceof WordStore)) loops.writeStrings(values, store.offsets.region.at, at, count, plain);
    else if (leaf.length !== undefined) loops.writeBigEndian(values, leaf.length, at, count, plain);
    else loops.gatherWords(values, store.width, at, count, plain);
    page.size += isBits ? loops.packBits(plain, count, 1, target) : size;
    if (!(store instanceof WordStore)) this.stringBounds = withStrings(this.stringBounds, this.heap, target, count);
  }

  /** Absent levels are all at the maximum. */
  private writeLevels(levels: At, start: number, end: number, max: number): void {
    if (max === 0) return;
    const at = this.page.reserve((end - start) * 4 + 16);
    const { loops, bytes } = this.heap;
    const size = loops.writeHybrid(levels && levels + start * 4, end - start, bitWidth(max), max, at + 4);
    for (let byte = 0; byte < 4; byte++) bytes[at + byte] = size >>> (byte * 8);
    this.page.size += 4 + size;
  }

  private writeIndexes(start: number, end: number, width: number): void {
    const at = this.page.reserve((end - start) * 4 + 16);
    this.heap.bytes[at] = width;
    const indexes = width === 0 ? 0 : this.indexes.at + start * 4;
    this.page.size += 1 + this.heap.loops.writeHybrid(indexes, end - start, width, 0, at + 1);
  }

  private writePage(type: number, count: number, encoding: number, { physical }: Leaf): void {
    const { page, output } = this;
    const body = compressSnappy(this.heap, page, physical === 'BYTE_ARRAY' && encoding === Encoding.plain);
    const start = output.size;
    writeStruct(output, pageHeader(type, page.size, body, count, encoding));
    this.uncompressedSize += output.size - start + page.size;
    output.append(body);
    page.clear();
  }
}
