/** What the engine does for a table statement, and what the statement reports back. */
import type { Environment } from '../../batch/kernel.js';
import type { Batch } from '../../batch/vector.js';
import type { FileFilter } from '../../plan/plan.js';
import type { DataType, Datum, Field } from '../../values/types.js';
import type { RowCounts } from '../format.js';
import type { DataFile, Prunable, Snapshot, WriteTarget, WrittenFile } from '../table.js';
import type { FileMarks } from './marks.js';

export interface Executor {
  /** The statement's parameters and current time. */
  readonly environment: Environment;
  /** Runs the current statement's `query` and returns the files that its tasks wrote. */
  write(target: WriteTarget): Promise<WrittenFile[]>;
  /** Runs the statement's `rewrite` or `survivors` over the given files. Each group goes to one task. */
  rewrite(target: WriteTarget, snapshot: Snapshot, groups: readonly (readonly DataFile[])[]): Promise<WrittenFile[]>;
  /** Runs a WriteStatement's `feed` over the files that it has removed and added. */
  writeFeed(
    target: WriteTarget,
    snapshot: Snapshot,
    files: Readonly<Record<'removed' | 'added', readonly DataFile[]>>,
  ): Promise<WrittenFile[]>;
  /** For a ChangeStatement. The `doomed` files lose all their rows, so they are not searched. */
  changer(table: Snapshot, doomed: readonly DataFile[]): Promise<RowChanger>;
  /** Whether the filter keeps each file. */
  matches(filter: FileFilter, files: readonly Prunable[]): boolean[];
  /** The snapshots that `write` scanned, so that a statement which reads its own table can detect a conflict. */
  scanned(): readonly Snapshot[];
}

/** Runs the queries of a ChangeStatement, in their order. */
export interface RowChanger extends Pick<Executor, 'rewrite'> {
  marks(): AsyncIterable<Batch>;
  /** The file of that number in a row's address. */
  fileAt(number: number): DataFile;
  /** Computes the new rows. The first `rewrite` writes them. */
  apply(marked: ReadonlyMap<DataFile, FileMarks>, hasNewRows: boolean): Promise<void>;
  writeFeed(target: WriteTarget): Promise<WrittenFile[]>;
  filesRead(): readonly DataFile[];
  /** Whether `marks` would have read the file, had the table held it. */
  mayRead(file: DataFile): boolean;
}

export interface TableResult {
  readonly schema: readonly Field[];
  readonly rows: readonly (readonly Datum[])[];
  /** The files that the statement committed. */
  readonly written: readonly WrittenFile[];
  /** What an overwrite took away. The rows are unknown if one of the files was damaged. */
  readonly removed?: { readonly files: number; readonly rows: number | undefined } | undefined;
  readonly counts?: RowCounts;
}

export function resultOf(
  columns: Readonly<Record<string, DataType>>,
  rows: readonly (readonly Datum[])[],
  written: readonly WrittenFile[] = [],
): TableResult {
  return { schema: Object.entries(columns).map(([name, type]) => ({ name, type, nullable: true })), rows, written };
}

export function noResult(written: readonly WrittenFile[] = []): TableResult {
  return resultOf({}, [], written);
}
