import { type List, type Region, sublist } from '../../formats/assembly/heap.js';
import { type Store, storeFor } from '../../formats/assembly/stores.js';
import { type ColumnRows, type FileState, ParquetEncoder } from '../../formats/parquet/write/encoder.js';
import { layoutOfFile } from '../../formats/parquet/write/layout.js';
import { poolsFor } from '../../formats/parquet/write/pooled-store.js';
import { RowBuffer } from '../../rows/row-buffer.js';
import type { WriteTarget, WrittenFile } from '../table.js';
import type { Router } from './router.js';
import { type NewFile, TaskFiles } from './task-files.js';

/** A file this near the target is not worth another, tiny, row group. */
const FULL = 0.95;

interface OpenFile extends NewFile {
  readonly state: FileState;
}

/** The data files of one task: at most one unfinished for each partition, and none holds a descriptor or any rows. */
export class PartitionFiles {
  /** Holds the columns that vary within a partition. */
  readonly buffer: RowBuffer;
  /** Their places in the schema. */
  readonly buffered: readonly number[];
  /** The places in the schema of the columns that files have. */
  private readonly stored: readonly number[];
  private readonly encoder: ParquetEncoder;
  private readonly open = new Map<number, OpenFile>();
  private readonly files: TaskFiles;
  /** For each partition field, a row for each partition. */
  private readonly keys: readonly Store[];
  private readonly sameRow: Region;

  constructor(
    private readonly target: WriteTarget,
    taskId: string,
    private readonly router: Router,
    scratchRoot: string,
    poolBytes: number,
  ) {
    this.files = new TaskFiles(target, taskId, '.snappy.parquet', scratchRoot);
    const { definition, fieldIds, heldPartitions = [] } = target;
    const all = definition.schema.map((_, index) => index);
    this.buffered = all.filter((index) => router.fieldOfColumn[index] < 0);
    const isStored = (index: number): boolean =>
      definition.format !== 'hive' ||
      router.fieldOfColumn[index] < 0 ||
      heldPartitions.includes(definition.schema[index].name);
    this.stored = all.filter(isStored);
    const fields = this.stored.map((index) => definition.schema[index]);
    this.encoder = new ParquetEncoder(layoutOfFile(fields, fieldIds && this.stored.map((index) => fieldIds[index])));
    const { heap } = this.encoder;
    this.keys = definition.partitioning.map(({ type }) => storeFor(heap, type));
    this.sameRow = heap.region();
    const types = this.buffered.map((index) => definition.schema[index].type);
    this.buffer = new RowBuffer(heap, types, poolsFor(heap, types, poolBytes));
  }

  rowGroupCount(partition: number): number {
    return this.open.get(partition)?.state.rowGroups.length ?? 0;
  }

  /** Writes rows of the buffer. If they are the partition's last, the footer goes out with them. */
  async write(partition: number, rows: List, rawRowBytes: number, areLast: boolean): Promise<void> {
    const { targetFileBytes } = this.target;
    for (let start = 0; start < rows.count; ) {
      const file = this.open.get(partition) ?? this.create(partition);
      const { state } = file;
      const rowBytes = state.rows === 0 ? rawRowBytes : state.size / state.rows;
      const end = Math.min(rows.count, start + Math.max(1, Math.ceil((targetFileBytes - state.size) / rowBytes)));
      // Growing step by step would touch twice the memory.
      this.encoder.output.reserve(Math.ceil((end - start) * rowBytes));
      this.encoder.addRowGroup(state, this.columnsOf(partition, sublist(rows, start, end)));
      start = end;
      if (state.size >= targetFileBytes * FULL || (areLast && end === rows.count)) await this.finish(partition, file);
      else await this.send(file);
    }
  }

  async close(): Promise<WrittenFile[]> {
    for (const [partition, file] of this.open) await this.finish(partition, file);
    this.encoder.release();
    return this.files.close();
  }

  abort(): Promise<void> {
    this.open.clear();
    return this.files.abort();
  }

  private columnsOf(partition: number, rows: List): ColumnRows[] {
    const { keys, router } = this;
    const { fieldOfColumn, partitions } = router;
    const known = keys[0]?.length ?? partitions.length;
    if (partition >= known)
      for (const [field, vector] of router.keys(known).entries()) keys[field].append(vector, partitions.length - known);
    const sameRow = this.sameRow.list(rows.count);
    this.encoder.heap.items(sameRow).fill(partition);
    let next = 0;
    return this.stored.map((index) =>
      fieldOfColumn[index] < 0
        ? { store: this.buffer.columns[next++], rows, isConstant: false }
        : { store: keys[fieldOfColumn[index]], rows: sameRow, isConstant: true },
    );
  }

  private create(partition: number): OpenFile {
    const file = { ...this.files.create(this.router.partitions[partition]), state: this.encoder.beginFile() };
    this.open.set(partition, file);
    return file;
  }

  private async send({ sink }: OpenFile): Promise<void> {
    const { output } = this.encoder;
    await sink.write([output.contents()]);
    output.size = 0;
  }

  private async finish(partition: number, file: OpenFile): Promise<void> {
    const { path, sink, state } = file;
    this.encoder.endFile(state);
    await this.send(file);
    this.open.delete(partition);
    const values = this.router.partitions[partition];
    let next = 0;
    const columns = this.router.fieldOfColumn.map((_, index) =>
      this.stored[next] === index ? state.columns[next++].result() : {},
    );
    await this.files.finish(sink, { path, size: state.size, rows: state.rows, partition: values, columns });
  }
}
