import { type BatchMemory, freshMemory } from '../../../batch/memory.js';
import type { Vector } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import { Encoding } from '../format.js';
import type { Conversion } from './convert.js';
import { Dictionary } from './dictionary.js';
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

/** Walks the data pages of one column chunk. Flat and nested columns differ only in what they make of the levels. */
export class LeafReader {
  /** The current page, and how many of its levels are unread. The caller counts `left` down. */
  page: Page | undefined;
  left = 0;
  dictionary: Dictionary | undefined;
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
    this.dictionary = new Dictionary(type, convert(plainReader(leaf, values)(count, freshMemory), count), count);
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
