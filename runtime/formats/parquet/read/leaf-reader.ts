import { gather } from '../../../batch/gather.js';
import { layoutOf, type Vector } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import { type Bytes, bytesOf, copyValue, SLACK } from '../bytes.js';
import { Encoding } from '../format.js';
import type { Conversion } from './convert.js';
import { valueReader } from './encodings.js';
import { damaged } from './errors.js';
import { HybridDecoder } from './hybrid.js';
import { type ChunkBytes, type Page, pagesOf } from './pages.js';
import { plainReader, type ValueReader } from './plain.js';
import type { FileLeaf } from './schema.js';

/** A column of the file, and the type that it is read as. */
export interface LeafBinding {
  readonly leaf: FileLeaf;
  readonly type: DataType;
  readonly convert: Conversion;
}

function checkIndexes(indexes: Int32Array, count: number, size: number): void {
  for (let at = 0; at < count; at++) if (indexes[at] >>> 0 >= size) damaged('a page points outside its dictionary');
}

function lookUpBytes(source: Bytes, from: Int32Array, indexes: Int32Array, count: number): Vector {
  const offsets = new Int32Array(count + 1);
  let size = 0;
  for (let at = 0; at < count; at++) {
    size += from[indexes[at] + 1] - from[indexes[at]];
    offsets[at + 1] = size;
  }
  const target = bytesOf(new Uint8Array(size + SLACK));
  for (let at = 0; at < count; at++) {
    copyValue(source, from[indexes[at]], offsets[at + 1] - offsets[at], target, offsets[at]);
  }
  return { values: target.bytes, offsets };
}

/** Walks the data pages of one column chunk. Flat and nested columns differ only in what they make of the levels. */
export class LeafReader {
  /** The current page, and how many of its levels are unread. The caller counts `left` down. */
  page: Page | undefined;
  left = 0;
  /** The longest value in the dictionary, in bytes. */
  longestEntry = 0;
  private readonly pages: Generator<Page, undefined>;
  private dictionary: Vector | undefined;
  private dictionarySize = 0;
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
  readValues(count: number, scratch: Int32Array): Vector {
    const { type, convert } = this.binding;
    if (this.values) return convert(this.values(count), count);
    const dictionary = this.dictionary ?? damaged('a column has no dictionary');
    this.indexes?.read(scratch, count);
    checkIndexes(scratch, count, this.dictionarySize);
    if (layoutOf(type) !== 'bytes') return gather(type, dictionary, scratch, count);
    return lookUpBytes(bytesOf(dictionary.values as Uint8Array), dictionary.offsets as Int32Array, scratch, count);
  }

  private loadDictionary({ values, count }: Page): void {
    this.dictionary = this.binding.convert(plainReader(this.binding.leaf, values)(count), count);
    this.dictionarySize = count;
    const { offsets } = this.dictionary;
    for (let index = 0; offsets && index < count; index++) {
      this.longestEntry = Math.max(this.longestEntry, offsets[index + 1] - offsets[index]);
    }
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
