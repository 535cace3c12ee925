/** Cuts a column chunk into pages and decompresses them, one at a time. */
import { viewOf } from '../../../batch/buffers.js';
import type { Region } from '../../assembly/heap.js';
import { bitWidth, checksumOf, Encoding, PageType } from '../format.js';
import type { Decompressor } from './codecs.js';
import { damaged, Unreadable } from './errors.js';
import { HybridDecoder } from './hybrid.js';
import type { FileLeaf } from './schema.js';
import { asCount, asStruct, type Struct, ThriftReader } from './thrift.js';
import type { Span, Workspace } from './workspace.js';

export interface ChunkBytes {
  readonly bytes: Uint8Array;
  readonly uncompressedSize: number;
  readonly decompress: Decompressor;
}

export interface Page {
  readonly isDictionary: boolean;
  /** Nulls and empty collections count too. */
  readonly count: number;
  readonly encoding: number;
  /** Absent where the column's highest level is 0. */
  readonly repetitions?: HybridDecoder | undefined;
  readonly definitions?: HybridDecoder | undefined;
  readonly values: Span;
}

/** What follows the span's first bytes, if anything does. */
export function after({ at, size }: Span, count: number): Span {
  return { at: at + Math.min(count, size), size: Math.max(0, size - count) };
}

/** Puts each page of a chunk in the place of the one before. */
class PageLoader {
  private readonly memory: Region;
  private readonly repetitions: HybridDecoder;
  private readonly definitions: HybridDecoder;

  constructor(
    private readonly work: Workspace,
    private readonly leaf: FileLeaf,
    private readonly chunk: ChunkBytes,
  ) {
    this.memory = work.hold();
    this.repetitions = new HybridDecoder(work);
    this.definitions = new HybridDecoder(work);
  }

  /** The body's first `stored` bytes are not compressed. */
  load(body: Uint8Array, size: number, stored = 0): Span {
    const { memory, chunk } = this;
    if (size > chunk.uncompressedSize || stored > Math.min(size, body.length)) damaged('a page has the wrong size');
    memory.clear().append(body.subarray(0, stored));
    if (size > stored) chunk.decompress(body.subarray(stored), size - stored, memory);
    return memory.size === size ? { at: memory.at, size } : damaged('a page does not decompress');
  }

  dataPage(header: Struct, body: Uint8Array, size: number): Page {
    const { leaf } = this;
    let rest = this.load(body, size);
    const levels = (decoder: HybridDecoder, maxLevel: number, encoding: unknown) => {
      if (maxLevel === 0) return undefined;
      if (encoding !== Encoding.rle) throw new Unreadable('levels in the BIT_PACKED encoding are not supported');
      const runs = { at: rest.at + 4, size: viewOf(this.work.heap.view(rest.at, 4)).getUint32(0, true) };
      if (4 + runs.size > rest.size) damaged('a page has the wrong size');
      rest = after(rest, 4 + runs.size);
      return decoder.start(runs, bitWidth(maxLevel));
    };
    return {
      isDictionary: false,
      count: asCount(header.field_1),
      encoding: asCount(header.field_2),
      repetitions: levels(this.repetitions, leaf.repetition, header.field_4),
      definitions: levels(this.definitions, leaf.definition, header.field_3),
      values: rest,
    };
  }

  /** Its levels are never compressed. */
  dataPageV2(header: Struct, body: Uint8Array, size: number): Page {
    const { leaf } = this;
    const [repetitionBytes, definitionBytes] = [asCount(header.field_6), asCount(header.field_5)];
    const levelBytes = repetitionBytes + definitionBytes;
    const page =
      header.field_7 === false ? this.load(body, body.length, body.length) : this.load(body, size, levelBytes);
    if (levelBytes > page.size) damaged('a page has the wrong size');
    const levels = (decoder: HybridDecoder, maxLevel: number, runs: Span) =>
      maxLevel === 0 ? undefined : decoder.start(runs, bitWidth(maxLevel));
    return {
      isDictionary: false,
      count: asCount(header.field_1),
      encoding: asCount(header.field_4),
      repetitions: levels(this.repetitions, leaf.repetition, { at: page.at, size: repetitionBytes }),
      definitions: levels(this.definitions, leaf.definition, { at: page.at + repetitionBytes, size: definitionBytes }),
      values: after(page, levelBytes),
    };
  }
}

/** A page is valid until the next is asked for. */
export function* pagesOf(work: Workspace, leaf: FileLeaf, chunk: ChunkBytes): Generator<Page, undefined> {
  const loader = new PageLoader(work, leaf, chunk);
  const reader = new ThriftReader(chunk.bytes);
  while (reader.offset < chunk.bytes.length) {
    const header = reader.struct();
    const size = asCount(header.field_2);
    const start = reader.offset;
    reader.offset += asCount(header.field_3);
    if (reader.offset > chunk.bytes.length) damaged('a page runs past the end of its column');
    const body = chunk.bytes.subarray(start, reader.offset);
    const checksum = header.field_4 === undefined ? undefined : checksumOf(body);
    if (checksum !== undefined && checksum !== header.field_4) damaged('a page does not match its checksum');
    if (header.field_1 === PageType.data) {
      yield loader.dataPage(asStruct(header.field_5), body, size);
    } else if (header.field_1 === PageType.dataV2) {
      yield loader.dataPageV2(asStruct(header.field_8), body, size);
    } else if (header.field_1 === PageType.dictionary) {
      const count = asCount(asStruct(header.field_7).field_1);
      yield { isDictionary: true, count, encoding: Encoding.plain, values: loader.load(body, size) };
    } else if (header.field_1 !== PageType.index) {
      damaged('a page is of no known kind');
    }
  }
}
