/**
 * A module that changes rows knows nothing of the columns and fields that its table has gained since the build. Each
 * row that it writes carries the address of the row that it came from, so their values are fetched from there.
 */
import { batchBytes, concatRanges, type RowRange } from '../../batch/concat.js';
import { constantVector } from '../../batch/gather.js';
import { type Batch, bitAt, firstRows } from '../../batch/vector.js';
import { readParquet } from '../../formats/parquet/read/index.js';
import { padBatch } from '../../tables/writer/padding.js';
import type { DataType } from '../../values/types.js';
import type { GainedColumns } from './stage.js';
import type { Task } from './task.js';

type PlacedBatch = Batch & { readonly firstRow: number };

export class GainedReader {
  private readonly types: readonly DataType[];
  /** By the number of the file, the last used last. */
  private readonly held = new Map<number, readonly PlacedBatch[]>();
  private bytes = 0;

  constructor(
    private readonly gained: GainedColumns,
    private readonly task: Task,
  ) {
    this.types = gained.columns.map(({ type }) => type);
  }

  /** A new row has no address, and gets NULL. */
  async complete({ length, columns }: Batch): Promise<Batch> {
    const { values, validity } = columns[this.gained.address];
    const { buffer, byteOffset } = values as BigInt64Array;
    const halves = new Uint32Array(buffer, byteOffset, 2 * length);
    const isNew = (index: number): boolean => !!validity && !bitAt(validity, index);
    const ranges: RowRange[] = [];
    for (let first = 0, next = 1; first < length; first = next++) {
      if (isNew(first)) {
        while (next < length && isNew(next)) next++;
        const end = next - first;
        const nulls = this.types.map((type) => constantVector(type, null, end));
        ranges.push({ batch: { length: end, columns: nulls }, start: 0, end });
        continue;
      }
      const [row, file] = [halves[2 * first], halves[2 * first + 1]];
      const batch = (await this.batchesOf(file)).findLast(({ firstRow }) => firstRow <= row) as PlacedBatch;
      const start = row - batch.firstRow;
      const last = Math.min(length, first + batch.length - start);
      while (next < last && !isNew(next) && halves[2 * next] === row + next - first && halves[2 * next + 1] === file)
        next++;
      ranges.push({ batch, start, end: start + next - first });
    }
    const { given, wanted, columns: fields } = this.gained;
    const before = { fields, vectors: concatRanges(this.types, ranges).columns, rows: firstRows(length) };
    return padBatch(given, wanted, { length, columns }, before);
  }

  private async batchesOf(file: number): Promise<readonly PlacedBatch[]> {
    const batches = this.held.get(file) ?? (await this.read(file));
    this.held.delete(file);
    this.held.set(file, batches);
    return batches;
  }

  private async read(file: number): Promise<PlacedBatch[]> {
    const { columns, layout, files } = this.gained;
    const { settings, timeZone } = this.task.stage;
    for (const [number, old] of this.held) {
      if (this.bytes < settings.operatorMemory) break;
      for (const batch of old) this.bytes -= batchBytes(batch);
      this.held.delete(number);
    }
    const { fieldIds, rebase } = layout;
    const batches: PlacedBatch[] = [];
    for await (const batch of readParquet({ piece: files[file], columns, fieldIds, rebase, timeZone })) {
      this.bytes += batchBytes(batch);
      batches.push(batch);
    }
    return batches;
  }
}
