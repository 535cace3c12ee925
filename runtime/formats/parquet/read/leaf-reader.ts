/**
 * Reads one column chunk page by page, and a top-level column of a scalar type straight into a vector. The page loops,
 * here and in the writer, are ours because the libraries make a JavaScript value of every cell:
 * spec/parquet/libraries.bench.ts measures both.
 */

import { concatBatches } from '../../../batch/concat.js';
import { constantVector, spread } from '../../../batch/gather.js';
import { type BatchMemory, freshMemory } from '../../../batch/memory.js';
import { type Batch, createBitmap, type Vector } from '../../../batch/vector.js';
import { withRoom } from '../../../batch/word-table.js';
import type { DataType } from '../../../values/types.js';
import { Encoding } from '../format.js';
import type { Conversion } from './convert.js';
import { ChunkDictionary } from './dictionary.js';
import { plainReader, type ValueReader, valueReader } from './encodings.js';
import { damaged } from './errors.js';
import { HybridDecoder } from './hybrid.js';
import { type ChunkBytes, type Page, pagesOf } from './pages.js';
import type { FileLeaf } from './schema.js';

/** A column of the file, and the type that it is read as. */
export interface LeafBinding {
  readonly leaf: FileLeaf;
  readonly type: DataType;
  readonly convert: Conversion;
}

/** Walks the data pages of one column chunk. Flat and nested columns differ only in what they make of the levels. */
export class LeafReader {
  /** The current page, and how many of its levels are unread. The caller counts `left` down. */
  page: Page | undefined;
  left = 0;
  dictionary: ChunkDictionary | undefined;
  private readonly pages: Generator<Page, undefined>;

  private values: ValueReader | undefined;
  private indexes: HybridDecoder | undefined;

  constructor(
    readonly binding: LeafBinding,
    chunk: ChunkBytes,
  ) {
    this.pages = pagesOf(binding.leaf, chunk);
  }

  /** Moves on until a page has unread levels. False at the end of the chunk. */
  advance(): boolean {
    while (this.left === 0) {
      const page = this.pages.next().value;
      if (page === undefined) return false;
      if (page.isDictionary) this.loadDictionary(page);
      else this.open(page);
    }
    return true;
  }

  /** The page's next `count` values, none null. `scratch` must hold as many. */
  readValues(count: number, scratch: Int32Array, memory: BatchMemory = freshMemory): Vector {
    if (this.values) return this.binding.convert(this.values(count, memory), count);
    const dictionary = this.dictionary ?? damaged('a column has no dictionary');
    this.indexes?.read(scratch, count);
    return dictionary.lookUp(scratch, count, memory);
  }

  private loadDictionary({ values, count }: Page): void {
    const { leaf, type, convert } = this.binding;
    this.dictionary = new ChunkDictionary(type, convert(plainReader(leaf, values)(count, freshMemory), count), count);
  }

  private open(page: Page): void {
    const { encoding, values, count } = page;
    const usesDictionary = encoding === Encoding.rleDictionary || encoding === Encoding.plainDictionary;
    this.indexes = usesDictionary ? new HybridDecoder(values.subarray(1), values[0] ?? 0) : undefined;
    this.values = usesDictionary ? undefined : valueReader(this.binding.leaf, encoding, values, count);
    this.page = page;
    this.left = count;
  }
}

/** Levels and indexes on their way to a vector. Reading a column never waits, so all readers share it. */
let scratch: Int32Array = /* @__PURE__ */ new Int32Array(0);

/** Sets the bits of `validity` from definition levels of 0 and 1, and returns how many are set. */
function fillValidity(levels: Int32Array, count: number, validity: Uint8Array): number {
  let present = 0;
  for (let row = 0; row < count; row++) {
    const bit = levels[row] & 1;
    validity[row >>> 3] |= bit << (row & 7);
    present += bit;
  }
  return present;
}

function readPart(reader: LeafReader, count: number, memory: BatchMemory): Vector {
  const { type } = reader.binding;
  const definitions = reader.page?.definitions;
  if (definitions === undefined || definitions.skipRun(1, count)) return reader.readValues(count, scratch, memory);
  definitions.read(scratch, count);
  const validity = createBitmap(count);
  const present = fillValidity(scratch, count, validity);
  if (present === 0) return constantVector(type, null, count);
  return spread(type, reader.readValues(present, scratch, memory), present, validity, count);
}

export function readFlatColumn(reader: LeafReader, count: number, memory: BatchMemory): Vector {
  scratch = withRoom(scratch, count + 1);
  const parts: Batch[] = [];
  for (let needed = count; needed > 0; ) {
    if (!reader.advance()) damaged('a column has fewer values than its row group has rows');
    const length = Math.min(needed, reader.left);
    parts.push({ length, columns: [readPart(reader, length, memory)] });
    reader.left -= length;
    needed -= length;
  }
  return (parts.length === 1 ? parts[0] : concatBatches([reader.binding.type], parts)).columns[0];
}
