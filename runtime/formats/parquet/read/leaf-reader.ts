/**
 * Reads one column chunk page by page, and a top-level column of a scalar type straight into a vector. The page loops,
 * here and in the writer, are ours because the libraries make a JavaScript value of every cell:
 * spec/parquet/libraries.bench.ts measures both.
 */

import { concatVectors, type VectorRange } from '../../../batch/concat.js';
import { constantVector, gather, gatherBits, spread } from '../../../batch/gather.js';
import { type ArrayKind, type BatchMemory, copyOf } from '../../../batch/memory.js';
import type { FixedValues, Vector } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import type { List, Region } from '../../assembly/heap.js';
import { Encoding } from '../format.js';
import type { Conversion } from './convert.js';
import { type ChunkDictionary, chunkDictionary, wordsPerRow } from './dictionary.js';
import { plainReader, type ValueReader, valueReader } from './encodings.js';
import { damaged } from './errors.js';
import { HybridDecoder } from './hybrid.js';
import { after, type ChunkBytes, type Page, pagesOf } from './pages.js';
import type { FileLeaf } from './schema.js';
import { copyOut, type Workspace } from './workspace.js';

/** A column of the file, and the type that it is read as. */
export interface LeafBinding {
  readonly leaf: FileLeaf;
  readonly type: DataType;
  readonly convert: Conversion;
}

/** Some rows of a page. */
interface Part {
  readonly count: number;
  /** How many are not null. */
  readonly present: number;
  /** Which those are, unless all are. It is lent. */
  readonly validity: Uint8Array | undefined;
  /** The only rows that are wanted. */
  readonly rows: Int32Array | undefined;
}

/** Walks the data pages of one column chunk. Flat and nested columns differ only in what they make of the levels. */
export class LeafReader {
  /** The current page, and how many of its levels are unread. The caller counts `left` down. */
  page: Page | undefined;
  left = 0;
  dictionary: ChunkDictionary | undefined;
  private readonly pages: Generator<Page, undefined>;
  private readonly runs: HybridDecoder;
  private readonly rewritten: Region;
  /** Held even with no dictionary, so that each region has the same use, and size, in every row group. */
  private readonly entries: Region;
  /** None while `runs` has indexes into the dictionary. */
  private values: ValueReader | undefined;

  constructor(
    readonly binding: LeafBinding,
    chunk: ChunkBytes,
    private readonly work: Workspace,
  ) {
    this.pages = pagesOf(work, binding.leaf, chunk);
    this.runs = new HybridDecoder(work);
    this.rewritten = work.hold();
    this.entries = work.hold();
  }

  /** Moves on until a page has unread levels. False at the end of the chunk. */
  advance(): boolean {
    while (this.left === 0) {
      const page = this.pages.next().value;
      if (page === undefined) return false;
      this.work.beginValues();
      if (page.isDictionary) this.loadDictionary(page);
      else this.open(page);
    }
    return true;
  }

  /** The page's next `count` values, none null. */
  readValues(count: number, memory: BatchMemory): Vector {
    this.work.beginValues();
    return this.read({ count, present: count, validity: undefined, rows: undefined }, memory);
  }

  /** The page's next `count` rows of a flat column, or only `rows` of them. */
  readRows(count: number, rows: Int32Array | undefined, memory: BatchMemory): Vector {
    const definitions = this.page?.definitions;
    this.work.beginValues();
    const levels = definitions?.skipRun(1, count) === false ? definitions.readBits(count) : undefined;
    const present = levels?.set ?? count;
    if (present === 0) return constantVector(this.binding.type, null, rows?.length ?? count);
    return this.read({ count, present, validity: present < count ? levels?.bitmap : undefined, rows }, memory);
  }

  private read(part: Part, memory: BatchMemory): Vector {
    const { type, convert } = this.binding;
    const { present, validity, rows } = part;
    if (!this.values) return this.lookUp(part, memory);
    const dense = convert(this.values(present), present, this.work);
    const vector = validity ? this.spreadValues(dense, validity, part) : dense;
    return rows ? gather(type, vector, rows, rows.length) : copyOut(vector, memory);
  }

  private spreadValues(dense: Vector, validity: Uint8Array, { count, present }: Part): Vector {
    const { work } = this;
    const { type } = this.binding;
    const width = wordsPerRow(type);
    const spreadWords = <Values extends FixedValues>(array: Values, words: number, length: number): Values => {
      const kind = array.constructor as ArrayKind<Values>;
      const [source, bitmap, target] = [work.addressOf(array), work.addressOf(validity), work.lend(length * words * 4)];
      work.heap.loops.spreadWords(source, words, bitmap, length, target);
      return work.view(kind, target, (length * words * 4) / kind.BYTES_PER_ELEMENT);
    };
    if (dense.offsets) return { values: dense.values, validity, offsets: spreadWords(dense.offsets, 1, count + 1) };
    if (width === 0) return spread(type, dense, present, validity, count);
    return { values: spreadWords(dense.values as FixedValues, width, count), validity };
  }

  private lookUp({ count, present, validity, rows }: Part, memory: BatchMemory): Vector {
    const { work } = this;
    const dictionary = this.dictionary ?? damaged('a column has no dictionary');
    let ids: List = this.runs.read(present);
    if (!work.heap.loops.areBelow(ids.at, present, dictionary.size)) damaged('a page points outside its dictionary');
    if (validity) {
      const [dense, bitmap] = [ids.at, work.addressOf(validity)];
      ids = work.lendList(count);
      work.heap.loops.spreadIds(dense, dictionary.none, bitmap, count, ids.at);
    }
    if (!rows) return dictionary.lookUp(ids, validity && copyOf(validity, memory), memory);
    const [wanted, chosen] = [work.addressOf(rows), work.lendList(rows.length)];
    work.heap.loops.gatherWords(ids.at, 1, wanted, rows.length, chosen.at);
    return dictionary.lookUp(chosen, validity && gatherBits(validity, rows, rows.length), memory);
  }

  private loadDictionary({ values, count }: Page): void {
    const { work } = this;
    const { leaf, type, convert } = this.binding;
    const entries = convert(plainReader(work, leaf, values)(count), count, work);
    this.dictionary = chunkDictionary(work, type, entries, count, this.entries);
  }

  private open(page: Page): void {
    const { work, runs } = this;
    const { encoding, values, count } = page;
    const usesDictionary = encoding === Encoding.rleDictionary || encoding === Encoding.plainDictionary;
    if (usesDictionary) runs.start(after(values, 1), values.size > 0 ? work.heap.bytes[values.at] : 0);
    this.values = usesDictionary ? undefined : valueReader(work, this.binding.leaf, page, runs, this.rewritten);
    this.page = page;
    this.left = count;
  }
}

/** How many of the ascending rows come before that one. */
function rowsBefore(rows: Int32Array, row: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those of them that lie in `[start, end)`, counted from `start`. */
function rowsBetween(rows: Int32Array, start: number, end: number): Int32Array {
  if (start === 0) return rows.subarray(0, rowsBefore(rows, end));
  const between = rows.slice(rowsBefore(rows, start), rowsBefore(rows, end));
  for (let at = 0; at < between.length; at++) between[at] -= start;
  return between;
}

/** Reads `count` rows, and gives all of them or only `rows`, which ascend. */
export function readFlatColumn(reader: LeafReader, count: number, memory: BatchMemory, rows?: Int32Array): Vector {
  const parts: VectorRange[] = [];
  for (let done = 0; done < count; ) {
    if (!reader.advance()) damaged('a column has fewer values than its row group has rows');
    const length = Math.min(count - done, reader.left);
    const wanted = length === count ? rows : rows && rowsBetween(rows, done, done + length);
    parts.push({ vector: reader.readRows(length, wanted, memory), start: 0, end: wanted?.length ?? length });
    reader.left -= length;
    done += length;
  }
  return parts.length === 1 ? parts[0].vector : concatVectors(reader.binding.type, parts);
}
