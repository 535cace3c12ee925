import { firstRows } from '../../../batch/vector.js';
import { CAST_INVALID_INPUT } from '../../../values/conditions.js';
import { fail } from '../../../values/error.js';
import { decimalType } from '../../../values/types.js';
import { decodeUtf8 } from '../../../values/utf8.js';
import { HeapPool, type List } from '../../assembly/heap.js';
import { type BytesStore, NestedStore, type Store, WordStore } from '../../assembly/stores.js';
import { ByteSink } from '../../bytes.js';
import { MAGIC } from '../format.js';
import { ChunkEncoder, type Values } from './chunk.js';
import type { FileLayout, Leaf, Node } from './layout.js';
import { ColumnSummary, chunkMetadata, footerMaker } from './metadata.js';
import { PooledStore } from './pooled-store.js';
import { Shredder } from './shred.js';
import { encodeStruct, type ThriftStruct, writeStruct } from './thrift.js';

/** All that is kept of a file until its footer is written. */
export interface FileState {
  size: number;
  rows: number;
  /** Each group's part of the footer, already encoded. */
  readonly rowGroups: Uint8Array[];
  readonly columns: readonly ColumnSummary[];
}

/** A row group's values for one column. */
export interface ColumnRows {
  readonly store: Store;
  readonly rows: List;
  /** Whether `rows` names the same row throughout. */
  readonly isConstant: boolean;
}

const UUID_TEXT = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

const heaps = new HeapPool();

/** Encodes row groups and footers for any number of files of one schema, with one set of working memory. */
export class ParquetEncoder {
  /** The next bytes of a file. The caller must empty it before it turns to another file. */
  readonly output = new ByteSink();
  /** Where the stores that it is given must be. */
  readonly heap = heaps.take();
  private readonly chunks = new ChunkEncoder(this.heap, this.output);
  private readonly shredder = new Shredder(this.heap);
  private readonly uuids = new WordStore(this.heap, decimalType(38, 0));
  private readonly ascending = this.heap.region();
  private readonly footerOf: ReturnType<typeof footerMaker>;
  private readonly scratch = new ByteSink();
  /** Of the row group that is being encoded. */
  private metadata: ThriftStruct[] = [];
  private uncompressedSize = 0;

  constructor(private readonly layout: FileLayout) {
    this.footerOf = footerMaker(layout);
  }

  beginFile(): FileState {
    this.output.int32(MAGIC);
    return { size: 4, rows: 0, rowGroups: [], columns: this.layout.columns.map(({ type }) => new ColumnSummary(type)) };
  }

  /** The rows 0, 1, 2 ... of a store. */
  firstRows(count: number): List {
    const known = this.ascending.size / 4;
    if (count > known) this.ascending.append(firstRows(count).subarray(known));
    return { at: this.ascending.at, count };
  }

  addRowGroup(file: FileState, columns: readonly ColumnRows[]): void {
    const { layout } = this;
    const start = file.size;
    const count = columns[0].rows.count;
    this.uncompressedSize = 0;
    this.metadata = [];
    for (let index = 0; index < columns.length; index++)
      this.addColumn(file, layout.columns[index], columns[index], file.columns[index]);
    const group: ThriftStruct = [
      [1, 'list', ['struct', this.metadata]],
      [2, 'i64', this.uncompressedSize],
      [3, 'i64', count],
      [5, 'i64', start],
      [6, 'i64', file.size - start],
    ];
    file.rowGroups.push(encodeStruct(group, this.scratch));
    file.rows += count;
  }

  endFile(file: FileState): void {
    const { output } = this;
    const start = output.size;
    writeStruct(output, this.footerOf(file.rows, file.rowGroups));
    output.int32(output.size - start);
    output.int32(MAGIC);
    file.size += output.size - start;
  }

  /** Lets the next encoder have its heap. */
  release(): void {
    heaps.give(this.heap);
  }

  private addColumn(
    file: FileState,
    column: Node,
    { store, rows, isConstant }: ColumnRows,
    summary: ColumnSummary,
  ): void {
    const summaries = summary.leaves();
    let next = 0;
    const isFlat = !(store instanceof NestedStore);
    const nulls = this.shredder.shred(column, store, rows, (leaf, levels, leafStore, kept) => {
      const pooled = leafStore instanceof PooledStore ? leafStore.inPool(kept) : undefined;
      const values = {
        store: pooled?.store ?? (leafStore as Values['store']),
        rows: pooled?.rows ?? kept,
        isConstant: isConstant && isFlat,
        isPooled: pooled !== undefined,
      };
      const chunk = this.chunks.encode(leaf, levels, leaf.isUuid ? this.parseUuids(leaf, values) : values);
      this.metadata.push(chunkMetadata(leaf, chunk, file.size));
      file.size += chunk.size;
      this.uncompressedSize += chunk.uncompressedSize;
      if (leaf.repetition > 0) return;
      summaries[next].nulls += chunk.nulls;
      summaries[next++].include(chunk.bounds);
    });
    if (!isFlat) summary.nulls += nulls;
  }

  /** From their text, each as a 128-bit integer. */
  private parseUuids(leaf: Leaf, { store, rows, isConstant }: Values): Values {
    const bytes = Buffer.alloc(rows.count * 16);
    for (const [index, row] of this.heap.items(rows).entries()) {
      const text = decodeUtf8((store as BytesStore).valueAt(row));
      if (!UUID_TEXT.test(text)) {
        const column = decodeUtf8(leaf.path[0]);
        fail(CAST_INVALID_INPUT, `The column ${column} holds UUIDs, and '${text.slice(0, 80)}' is not one.`);
      }
      bytes.set(Buffer.from(text.replaceAll('-', ''), 'hex').reverse(), index * 16);
    }
    this.uuids.values.clear().append(bytes);
    return { store: this.uuids, rows: this.firstRows(rows.count), isConstant, isPooled: false };
  }
}
