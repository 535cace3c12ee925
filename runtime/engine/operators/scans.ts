/** Reads the pieces of files that make up a partition. */
import { constantVector } from '../../batch/gather.js';
import { childFields, nestedVector, type Vector } from '../../batch/vector.js';
import type { RowGroupFacts } from '../../formats/parquet/read/index.js';
import type { TableScan, TextScan } from '../../plan/plan.js';
import {
  FILE_METADATA,
  type FileMetadata,
  type FilePiece,
  type ReadListener,
  ROW_INDEX,
  type SourceBatch,
} from '../../plan/reader.js';
import { ROW_ADDRESS } from '../../plan/table.js';
import { withScheme } from '../../storage/paths.js';
import { findColumn } from '../../tables/columns.js';
import type { Prunable } from '../../tables/table.js';
import { BIGINT, type DataType, type Field } from '../../values/types.js';
import type { Batches, TableLayout, TablePiece, TextPiece } from '../task/stage.js';
import type { Task } from '../task/task.js';
import type { PlacedBatch } from './process.js';
import { createMatcher, partitionColumn } from './pruning.js';
import { filterTest, keyTests } from './sieves.js';

/** A byte of Parquet holds about as many values as this many bytes of CSV. */
export const PARQUET_BYTE_COST = 4;

/** As Spark spells it: Java's URI leaves letters beyond ASCII alone. */
function fileUri(path: string, scheme: string | undefined): string {
  const quoted = withScheme(path, scheme).replace(
    /[^\w\-!.~'()*,;:$&+=/@\P{ASCII}]|[\p{Cc}\p{Z}]/gu,
    encodeURIComponent,
  );
  return path.includes('://') ? quoted : `file://${path.startsWith('/') ? '' : '/'}${quoted}`;
}

interface PieceReading {
  readonly piece: FilePiece;
  readonly name: string;
  readonly uri: string;
  readonly byteCost: number;
  readonly batches: AsyncIterable<SourceBatch>;
  columns(batch: SourceBatch): readonly Vector[];
}

async function* readPiece(
  { piece, name, uri, byteCost, batches, columns }: PieceReading,
  task: Task,
): AsyncIterable<PlacedBatch> {
  let counted = 0;
  if (piece.start === 0) task.counts.filesRead++;
  try {
    for await (const batch of batches) {
      const progress = Math.min(batch.progress, piece.length);
      await task.advance((progress - counted) * byteCost, batch.rowsRead ?? batch.length);
      counted = progress;
      task.environment.inputFile = uri;
      const place = async (row?: number) => (row === undefined ? name : `${await batch.locate(row)} of ${name}`);
      if (batch.length > 0) yield { length: batch.length, columns: columns(batch), place };
    }
  } finally {
    task.environment.inputFile = '';
  }
  await task.advance((piece.length - counted) * byteCost);
}

/** `positions` has each row's place in a Parquet file. */
function metadataOf(
  piece: TextPiece | TablePiece,
  uri: string,
  type: DataType,
  rows: number,
  positions?: Vector,
): Vector {
  const metadata: FileMetadata = {
    // Unlike input_file_name(), this has Hadoop's spelling.
    file_path: uri.replace(/^file:\/\//, 'file:'),
    file_name: uri.slice(uri.lastIndexOf('/') + 1),
    file_size: BigInt(piece.fileSize),
    file_block_start: BigInt(piece.start),
    file_block_length: BigInt(piece.length),
    file_modification_time: BigInt(Math.floor(piece.modified ?? 0)) * 1000n,
  };
  const fields = childFields(type).map(({ name, type }) =>
    positions && name === ROW_INDEX ? positions : constantVector(type, metadata[name as keyof FileMetadata], rows),
  );
  return nestedVector(fields, undefined, undefined);
}

export async function* scanText(scan: TextScan, pieces: readonly TextPiece[], task: Task): Batches {
  if (pieces.length === 0) return;
  const { displayPath } = await import('../../formats/text/standard-input.js');
  const { BadRecordsFile } = await import('../../formats/text/bad-records.js');
  const { schema } = scan;
  const { counts } = task;
  const [{ partitioning }] = pieces;
  const positions = schema.map((field) => partitionColumn(field, true)(partitioning));
  const reader =
    partitioning.length === 0 ? scan.reader : scan.reader.without((name) => !!findColumn(partitioning, name));
  for (const piece of pieces) {
    const bad = piece.badRecords ? new BadRecordsFile(piece.badRecords, piece, task.context.scratch.root) : undefined;
    const listener: ReadListener = {
      note: (message) => counts.notes.add(message),
      malformed: (count) => (counts.malformed += count),
      rejected: bad && ((records) => bad.add(records)),
    };
    const uri = fileUri(piece.path, piece.scheme);
    const columns = (batch: SourceBatch) => {
      let next = 0;
      return schema.map(({ type }, column) => {
        if (positions[column] >= 0) return constantVector(type, piece.partition[positions[column]], batch.length);
        const isMetadata = scan.metadata && column === schema.length - 1;
        return isMetadata ? metadataOf(piece, uri, type, batch.length) : batch.columns[next++];
      });
    };
    const name = displayPath(piece.path);
    const batches = reader.read(piece, piece.state, listener, task.memory);
    try {
      yield* readPiece({ piece, name, uri, byteCost: 1, batches, columns }, task);
      const kept = await bad?.publish();
      if (kept)
        listener.note(
          `${name}: ${kept.count} bad ${kept.count === 1 ? 'record is' : 'records are'} kept in ${kept.path}.`,
        );
    } finally {
      await bad?.discard();
    }
  }
}

/** A row group has its file's partition, and no statistics for a column that the file need not store. */
function inFile(group: RowGroupFacts, { partitioning, partition }: TablePiece, stored: readonly Field[]): Prunable {
  const statistics = (column: string) => (stored.some(({ name }) => name === column) ? group.statistics(column) : {});
  return { partitioning, partition, rows: () => group.rows(), statistics };
}

/** Where the scan gives a column that the table lacks, ROW_ADDRESS or `_metadata`. Otherwise -1. */
export function addedColumn({ target, metadata, schema }: TableScan): number {
  if (!target && !metadata) return -1;
  return schema.findIndex(({ name }) => name === (metadata ? FILE_METADATA.name : ROW_ADDRESS));
}

export async function* scanTable(
  scan: TableScan,
  source: { pieces: readonly TablePiece[]; layout: TableLayout },
  task: Task,
): Batches {
  if (source.pieces.length === 0) return;
  const { readParquet } = await import('../../formats/parquet/read/index.js');
  const { schema, dataFilter } = scan;
  const { derivedColumns, fieldIds } = source.layout;
  const finders = schema.map((field) => partitionColumn(field, derivedColumns));
  const added = addedColumn(scan);
  const matches = dataFilter && createMatcher(dataFilter, task.environment);
  const tests = [...keyTests(scan, task), ...(scan.rowFilters ?? []).map((filter) => filterTest(filter, task))];
  const deletes = source.pieces.some((piece) => piece.deletes)
    ? new (await import('../../tables/deletes.js')).DeleteReader({
        timeZone: task.stage.timeZone,
        last: task.lastParquet,
      })
    : undefined;

  for (const piece of source.pieces) {
    const positions = finders.map((find) => find(piece.partitioning));
    const isStored = (_: unknown, column: number) => positions[column] < 0 && column !== added;
    const stored = schema.filter(isStored);
    const uri = piece.uri ?? fileUri(piece.path, source.layout.scheme);
    const batches = readParquet({
      piece,
      columns: stored,
      tests: tests
        .map((test) => ({ ...test, columns: test.columns.map((column) => stored.indexOf(schema[column])) }))
        .filter(({ columns }) => !columns.includes(-1)),
      fieldIds: fieldIds?.filter(isStored),
      timeZone: task.stage.timeZone,
      rebase: source.layout.rebase,
      memory: task.memory,
      last: task.lastParquet,
      lineage: piece.lineage,
      chosen: piece.chosen,
      // In a file with the number 0, a row's address is its position.
      fileNumber: added < 0 ? undefined : (piece.number ?? 0),
      deleted: piece.deletes && deletes && ((rows) => deletes.deletedRows(piece, rows)),
      keepRowGroups: matches && ((groups) => matches(groups.map((group) => inFile(group, piece, stored)))),
    });
    const columns = (batch: SourceBatch) => {
      let next = 0;
      return schema.map(({ type }, column) => {
        if (column === added) {
          const addresses = batch.columns[stored.length];
          return scan.metadata ? metadataOf(piece, uri, type, batch.length, addresses) : addresses;
        }
        return positions[column] < 0
          ? batch.columns[next++]
          : constantVector(type, piece.partition[positions[column]], batch.length);
      });
    };
    yield* readPiece({ piece, name: piece.path, uri, byteCost: PARQUET_BYTE_COST, batches, columns }, task);
  }
}

/** For files that the table's metadata cannot count: each row stands for itself. */
export async function* countEach(input: Batches): Batches {
  for await (const { length, columns } of input)
    yield { length, columns: [...columns, constantVector(BIGINT, 1n, length)] };
}
