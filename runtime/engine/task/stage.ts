/**
 * A stage and its tasks are plain data, so that threads and Spark's executors can run them alike. The driver makes each
 * stage only when those below it have run, so it can shape it by their sizes and results.
 */

import type { Environment } from '../../batch/kernel.js';
import type { Batch } from '../../batch/vector.js';
import type { RebaseModes } from '../../formats/parquet/read/calendar.js';
import type { ParquetScan } from '../../formats/parquet/read/index.js';
import type { FilePiece } from '../../plan/reader.js';
import type { EngineSettings } from '../../plan/settings/engine.js';
import type { KeySet } from '../../rows/key-set.js';
import type { Grant } from '../../storage/s3/grants.js';
import type { ScratchExtent } from '../../storage/scratch.js';
import type { DataFile, FieldId, WriteTarget, WrittenFile } from '../../tables/table.js';
import { PartexError } from '../../values/error.js';
import type { Datum, Field } from '../../values/types.js';

export interface TextPiece extends FilePiece, Pick<DataFile, 'partitioning' | 'partition'> {
  readonly modified: number;
  /** The path's, as the user wrote it. */
  readonly scheme?: string | undefined;
  /** The folder for the file's bad records. */
  readonly badRecords?: string | undefined;
  /** What the reader's `inspect` found. */
  readonly state: unknown;
}

export interface TablePiece
  extends FilePiece,
    Pick<DataFile, 'partitioning' | 'partition' | 'deletes' | 'lineage' | 'uri' | 'modified'>,
    Pick<ParquetScan, 'chosen'> {
  /** What ROW_ADDRESS calls the file. */
  readonly number?: number | undefined;
}

/** What a scan needs to know of its table's format. */
export interface TableLayout {
  /** Whether a transform's value is also a column, as in Hive and Delta. */
  readonly derivedColumns: boolean;
  readonly rebase?: RebaseModes | undefined;
  /** Of the table's location, as the user wrote it. */
  readonly scheme?: string | undefined;
  /** One for each column of the scan. */
  readonly fieldIds?: readonly FieldId[] | undefined;
}

/** An encoded batch, in memory or in a spill file. */
export type Block = Uint8Array | ScratchExtent;

/** A block on its way from partition `source` of one stage to partition `target` of the next. */
export interface RoutedBlock {
  readonly source: number;
  readonly target: number;
  readonly block: Block;
}

/**
 * A share of an exchange: its blocks in order, or the name under which Spark will deliver them. It lasts until its
 * statement ends, and any number of partitions and stages may read it.
 */
export type Delivery = readonly Block[] | { readonly exchange: number; readonly target: number };

/** The rows that are bound for one target. */
export interface Share {
  readonly delivery: Delivery;
  readonly bytes: number;
}

/** What a partition takes from the operator's input of that number. */
export type Inflow = {
  readonly input: number;
} /** Partitions of that input, computed in turn by the task that needs them. */ & (
  | { readonly kind: 'inline'; readonly partitions: readonly Partition[] }
  | { readonly kind: 'exchange'; readonly deliveries: readonly Delivery[] }
);

/** Where a partition's rows come from. The shape follows the operators down to the nearest scan or exchange. */
export type Source =
  | { readonly kind: 'range'; readonly first: bigint; readonly rows: number }
  /** The rows of the plan or the caller, or else these. */
  | { readonly kind: 'rows'; readonly rows?: readonly (readonly Datum[])[] }
  | { readonly kind: 'text'; readonly pieces: readonly TextPiece[] }
  | { readonly kind: 'table'; readonly pieces: readonly TablePiece[]; readonly layout: TableLayout }
  /** An earlier stage has computed them. */
  | { readonly kind: 'stored'; readonly deliveries: readonly Delivery[] }
  /** The caller's rows, in place of a scan's. */
  | { readonly kind: 'standIn' }
  /** For a join: the side to build, from an exchange, unless that is shared, and then the other. */
  | { readonly kind: 'inputs'; readonly inflows: readonly Inflow[] };

export interface Partition {
  /** What `initialize` is given. */
  readonly index: number;
  /** The work, in bytes of CSV that would take as long. */
  readonly cost: number;
  /** It reads something that only the driver's thread has. */
  readonly driverOnly?: boolean;
  readonly source: Source;
}

/** The stage stops at what one input of its operator feeds that operator, such as partial sums. */
export interface ToExchange {
  readonly kind: 'exchange';
  /** With `own`, it keeps the operator's own rows instead, each partition's in one share. */
  readonly input: number | 'own';
  /** With `own`, a partition stops after this many rows. */
  readonly mostRows?: number | undefined;
  /** How many shares the rows are divided into. */
  readonly targets: number;
  /** A partition that fails reports so and keeps its earlier rows, since they may be all that is needed. */
  readonly readsAhead?: boolean;
  /** For a sort whose ranges are not yet known: about one row in this many goes into a sample. */
  readonly sampleEvery?: number;
}

/** The columns of a table that a ChangeStatement was built without, or without some of whose fields. */
export interface GainedColumns {
  readonly columns: readonly Field[];
  readonly layout: TableLayout;
  /** By the number in a row's address. */
  readonly files: Readonly<Record<number, FilePiece>>;
  /** Where a batch has that address. */
  readonly address: number;
  /** The columns that a batch has, and those that are written. */
  readonly given: readonly Field[];
  readonly wanted: readonly Field[];
}

export interface ToFiles {
  readonly kind: 'files';
  readonly target: WriteTarget;
  readonly gained?: GainedColumns;
}

export interface ToDriver {
  readonly kind: 'driver';
  /** No task may run ahead of the reader. */
  readonly paced?: boolean;
}

export type Destination = ToExchange | ToFiles | ToDriver;

/** A join further up has no use for a row unless this column has one of the keys. */
export interface Sieve {
  readonly column: number;
  readonly keys: KeySet;
}

export interface Stage<To extends Destination = Destination> {
  readonly statement: number;
  /** A position in `operatorsOf(statement)`. */
  readonly operator: number;
  readonly partitions: readonly Partition[];
  readonly to: To;
  readonly environment: Environment;
  readonly timeZone: string;
  readonly settings: EngineSettings;
  /** What catalogs have handed out for the statement's tables. It holds secrets. */
  readonly grants: readonly Grant[];
  /** By the position of an operator: what the driver has prepared for all its partitions, encoded. */
  readonly shared: ReadonlyMap<number, Uint8Array>;
  /** By the position of an operator: those for its rows, the finest first. */
  readonly sieves: ReadonlyMap<number, readonly Sieve[]>;
}

/** What a task counted while it read. */
export interface ReadCounts {
  filesRead: number;
  rowsRead: number;
  malformed: number;
  readonly notes: Set<string>;
}

export interface PartitionOutcome {
  readonly index: number;
  /** The rows in its blocks. */
  readonly rows: number;
  /** What ended it early, in a stage that reads ahead. */
  readonly failure?: Failure | undefined;
}

/** A task's commit message. */
export interface TaskReport {
  readonly counts: ReadCounts;
  readonly files: readonly WrittenFile[];
  readonly blocks: readonly RoutedBlock[];
  readonly outcomes: readonly PartitionOutcome[];
}

export interface ExchangeBatch extends Batch {
  /** The partition that it is bound for. Absent: the first. */
  readonly target?: number;
  /** Among partial aggregates: it holds rows of the input. */
  readonly raw?: boolean | undefined;
}

export type Batches = AsyncIterable<ExchangeBatch>;

export function costOf(partitions: readonly Pick<Partition, 'cost'>[]): number {
  return partitions.reduce((sum, { cost }) => sum + cost, 0);
}

export function bytesOf(blocks: readonly Block[]): number {
  return blocks.reduce((sum, { length }) => sum + length, 0);
}

/** An error as data, so that it keeps its condition across threads and processes. */
export interface Failure {
  readonly message: string;
  readonly stack: string | undefined;
  readonly condition?: { readonly name: string; readonly sqlState: string };
}

export function toFailure(error: unknown): Failure {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  if (!(error instanceof PartexError)) return { message, stack };
  return { message, stack, condition: { name: error.condition, sqlState: error.sqlState } };
}

export function fromFailure({ message, stack, condition }: Failure): Error {
  return Object.assign(condition ? new PartexError(condition, '') : new Error(), { message, stack });
}
