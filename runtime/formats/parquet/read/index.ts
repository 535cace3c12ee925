import { gather } from '../../../batch/gather.js';
import { type BatchMemory, freshMemory } from '../../../batch/memory.js';
import { type RowTest, Sifter } from '../../../batch/sifter.js';
import { bitAt, createBitmap, type Vector } from '../../../batch/vector.js';
import type { ColumnStatistics, FilePiece, SourceBatch } from '../../../plan/reader.js';
import type { FileInfo } from '../../../storage/storage.js';
import type { Field } from '../../../values/types.js';
import { HeapPool } from '../../assembly/heap.js';
import type { FieldId, Lineage } from '../columns.js';
import { type Binding, bindFields, leavesOf } from './bind.js';
import { type Calendar, calendarOf, type RebaseModes } from './calendar.js';
import { explain, Unreadable } from './errors.js';
import { openFile, type ParquetFile, readChunks } from './file.js';
import type { Footer, RowGroup } from './footer.js';
import { inferSchema } from './infer.js';
import { batchesOf } from './row-group.js';
import { statisticsOf } from './statistics.js';
import { Workspace } from './workspace.js';

export { isUntyped } from './infer.js';

/** A bitmap is indexed with 32 bits. */
const MOST_ROWS_WITH_DELETES = 2 ** 32 - 8;

export interface RowGroupFacts {
  rows(): number;
  statistics(column: string): ColumnStatistics;
}

export interface ParquetScan {
  readonly piece: FilePiece;
  /** A column that the file lacks is null. */
  readonly columns: readonly Field[];
  /** One for each of `columns`, to match them by id and not by name. */
  readonly fieldIds?: readonly FieldId[] | undefined;
  readonly timeZone: string;
  readonly rebase?: RebaseModes | undefined;
  /** Shared by scans that run one after another, so that neighbouring pieces read their footer once. */
  readonly last?: { file?: ParquetFile } | undefined;
  readonly memory?: BatchMemory | undefined;
  /** The groups have statistics for `columns` only. */
  readonly keepRowGroups?: ((groups: RowGroupFacts[]) => boolean[]) | undefined;
  /** Rows that fail one may be left out. */
  readonly tests?: readonly RowTest[] | undefined;
  readonly lineage?: Lineage | undefined;
  /** Given the number of the file's rows: a bit for each, set for those to skip. Not called if no row group is read. */
  readonly deleted?: ((rows: number) => Promise<Uint8Array>) | undefined;
  /** Of the rows that are not deleted, read only those whose bit is `marked`. Missing bits count as not set. */
  readonly chosen?: { readonly bits: Uint8Array; readonly marked: boolean } | undefined;
  /** Adds a last column, a BIGINT with this in its high half and the row's position in its low half. */
  readonly fileNumber?: number | undefined;
}

interface ParquetBatch extends SourceBatch {
  /** In the file, deleted or not. */
  readonly firstRow: number;
}

/** The column of `length` rows from `first` on, with what its nulls stand for. */
function fillLineage(column: Vector, part: keyof Lineage, lineage: Lineage, first: number, length: number): Vector {
  const { validity } = column;
  if (!validity) return column;
  const values = (column.values as BigInt64Array).slice(0, length);
  for (let row = 0; row < length; row++)
    if (!bitAt(validity, row)) values[row] = BigInt(part === 'rowId' ? lineage.rowId + first + row : lineage.version);
  return { values };
}

function addressesOf(fileNumber: number, first: number, kept: Int32Array | undefined, length: number): Vector {
  const values = new BigInt64Array(length);
  const halves = new Uint32Array(values.buffer);
  for (let row = 0; row < length; row++) {
    halves[2 * row] = first + (kept ? kept[row] : row);
    halves[2 * row + 1] = fileNumber;
  }
  return { values };
}

/** A bit for each of the file's rows, set for those to leave out. */
async function skippedRows({ deleted, chosen }: ParquetScan, rows: number): Promise<Uint8Array | undefined> {
  const gone = await deleted?.(rows);
  if (!chosen) return gone;
  const skipped = createBitmap(rows);
  const flip = chosen.marked ? 0xff : 0;
  skipped.set(chosen.bits.subarray(0, skipped.length));
  for (let byte = 0; byte < skipped.length; byte++) skipped[byte] = (skipped[byte] ^ flip) | (gone?.[byte] ?? 0);
  return skipped;
}

function skipsAll(skipped: Uint8Array, { firstRow, rows }: RowGroup): boolean {
  for (let row = firstRow; row < firstRow + rows; row++) if (!bitAt(skipped, row)) return false;
  return true;
}

/** Which of the `length` rows from `first` on are not deleted. */
function survivors(deleted: Uint8Array, first: number, length: number): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (!bitAt(deleted, first + row)) rows[count++] = row;
  return rows.subarray(0, count);
}

function chooseRowGroups(
  scan: ParquetScan,
  footer: Footer,
  bindings: readonly Binding[],
  calendar: Calendar,
  work: Workspace,
): RowGroup[] {
  const { start, length } = scan.piece;
  const owned = footer.rowGroups.filter(
    ({ midpoint, rows }) => rows > 0 && midpoint >= start && midpoint < start + length,
  );
  if (scan.keepRowGroups === undefined || owned.length === 0) return owned;
  const byName = new Map(bindings.map((binding) => [binding.path.toLowerCase(), binding]));
  const kept = scan.keepRowGroups(
    owned.map((group) => ({
      rows: () => group.rows,
      statistics(column) {
        const binding = byName.get(column.toLowerCase());
        return binding ? statisticsOf(binding, group, footer, calendar, work) : {};
      },
    })),
  );
  return owned.filter((_, index) => kept[index]);
}

const heaps = /* @__PURE__ */ new HeapPool();

/** Reads the row groups whose middle lies in the piece, holding one group's wanted columns at a time. */
export async function* readParquet(scan: ParquetScan): AsyncGenerator<ParquetBatch> {
  const work = new Workspace(heaps.take());
  try {
    yield* readPiece(scan, work);
  } finally {
    heaps.give(work.heap);
  }
}

async function* readPiece(scan: ParquetScan, work: Workspace): AsyncGenerator<ParquetBatch> {
  const { path, fileSize, start, length } = scan.piece;
  const { last = {} } = scan;
  const file = last.file?.path === path ? last.file : await openFile(path, fileSize);
  last.file = file;
  const rethrow = (error: unknown): never => {
    throw explain(error, path);
  };
  const calendar = calendarOf(file.footer.properties, scan.timeZone, scan.rebase);
  let bindings: Binding[] = [];
  try {
    bindings = bindFields(file.footer.root, scan.columns, scan.fieldIds, calendar);
  } catch (error) {
    rethrow(error);
  }
  const leaves = bindings.flatMap(leavesOf);
  const groups = chooseRowGroups(scan, file.footer, bindings, calendar, work);
  if ((scan.deleted || scan.fileNumber !== undefined) && file.footer.rows > MOST_ROWS_WITH_DELETES)
    rethrow(new Unreadable(`a file with deleted rows may have at most ${MOST_ROWS_WITH_DELETES} rows`));
  const deleted = groups.length > 0 ? await skippedRows(scan, file.footer.rows) : undefined;
  const types = scan.columns.map(({ type }) => type);
  const sifter = new Sifter(types, scan.tests ?? []);
  for (const group of groups) {
    if (deleted && skipsAll(deleted, group)) continue;
    const chunks = await readChunks(
      file,
      leaves.map((leaf) => group.chunks[leaf.index]),
    ).catch(rethrow);
    let done = 0;
    for (const batch of batchesOf(
      path,
      group,
      bindings,
      chunks,
      work,
      scan.memory ?? freshMemory,
      () => sifter.batchRows,
    )) {
      const firstRow = group.firstRow + done;
      done += batch.length;
      const reached = group.end - 2 * (group.end - group.midpoint) * (1 - done / group.rows);
      const live = deleted && survivors(deleted, firstRow, batch.length);
      const read = (column: number, rows: Int32Array | undefined) => {
        const part = scan.fieldIds?.[column].lineage;
        if (!part || !scan.lineage) return batch.read(column, rows);
        const filled = fillLineage(batch.read(column, undefined), part, scan.lineage, firstRow, batch.length);
        return rows ? gather(types[column], filled, rows, rows.length) : filled;
      };
      const { columns, rows: kept } = sifter.sift({ ...batch, read }, live?.length === batch.length ? undefined : live);
      if (live?.length === 0) continue;
      if (scan.fileNumber !== undefined)
        columns.push(addressesOf(scan.fileNumber, firstRow, kept, (kept ?? batch).length));
      yield {
        length: (kept ?? batch).length,
        rowsRead: (live ?? batch).length,
        columns,
        firstRow,
        progress: Math.max(0, Math.min(length, Math.round(reached - start))),
        locate: async (row) => `row ${firstRow + (kept?.[row] ?? row) + 1}`,
      };
    }
  }
}

export async function readParquetFooter(
  file: Pick<FileInfo, 'path' | 'size'>,
): Promise<{ schema: Field[]; rows: number }> {
  const { footer } = await openFile(file.path, file.size);
  return { schema: inferSchema(footer, file.path), rows: footer.rows };
}
