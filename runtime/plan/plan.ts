/** What a generated pipeline hands to the runtime: operators around generated kernels, and no expression tree. */

import type { Environment, KernelFactory } from '../batch/kernel.js';
import type { Datum, Field } from '../values/types.js';
import type { Variables } from '../values/variables.js';
import type { Accumulator } from './accumulators.js';
import type { TextReader } from './reader.js';
import type { BuildSettings } from './settings/build.js';
import type { Alteration, PartitionField, TableDefinition, TableReference, TableVersion } from './table.js';
import type { WarehouseStatement } from './warehouse.js';
import type { Top, WindowCall } from './windows.js';

/** One input column of a pruning kernel. A fact that is not known is null. */
export type FileFact =
  /** The file's value of the field. */
  | { readonly fact: 'partition'; readonly field: PartitionField }
  /** BOOLEAN, never null: whether the file has one value of the field, which tells a null value from none. */
  | { readonly fact: 'hasPartition'; readonly field: PartitionField }
  /** Bounds of the field's values in a group of files. */
  | { readonly fact: 'partitionMin' | 'partitionMax'; readonly field: PartitionField }
  /** `min` and `max` have the column's type; `nulls` is a BIGINT. */
  | { readonly fact: 'min' | 'max' | 'nulls'; readonly column: Field }
  /** BIGINT. */
  | { readonly fact: 'rows' };

/** A kernel from one row of facts for each file to one BOOLEAN, never null: whether to keep the file. */
export interface FileFilter {
  readonly facts: readonly FileFact[];
  readonly kernel: KernelFactory;
}

/** Prunes a scan by the keys of a join's small side. Both filters read `environment.computed`, and no key is null. */
export interface KeyFilter {
  /** What a JoinKey calls it. It owns this slot and the next. */
  readonly slot: number;
  /** For `key = computed[slot]`. */
  readonly equal: FileFilter;
  /** For `key BETWEEN computed[slot] AND computed[slot + 1]`, when the keys are too many to try each. */
  readonly between?: FileFilter;
}

/** Is given these columns of a scan and then each row's number, and gives the numbers of those that pass. It cannot fail. */
export interface RowFilter {
  readonly columns: readonly number[];
  readonly kernel: KernelFactory;
}

interface Producer {
  readonly schema: readonly Field[];
}

export interface Range extends Producer {
  readonly kind: 'range';
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
  readonly partitions?: number;
}

/** One partition. */
export interface Values extends Producer {
  readonly kind: 'values';
  readonly rows: readonly (readonly Datum[])[];
}

/** The iterable or async iterable that the caller passes as `inputs[name]`. One partition, read on the driver. */
export interface CallerRows extends Producer {
  readonly kind: 'rows';
  readonly name: string;
  /** Checks a caller's row and gives its values in the schema's order. */
  readonly convert: (row: unknown) => Datum[];
}

/** The rows of one of a ChangeStatement's queries, which has run before. */
export interface Held extends Producer {
  readonly kind: 'held';
  readonly name: 'matches' | 'newRows';
}

interface Scan extends Producer {
  /** The view or table that it reads. The caller's `inputs[name]` stands in for it. */
  readonly name?: string;
  /** The derived and generated columns of a row that stands in, which it may leave out. */
  readonly computed?: { readonly columns: readonly string[]; readonly create: () => (row: unknown) => Datum[] };
}

/** CSV, JSON or text. The path is a file, a folder, a glob, or '-' for standard input. */
export interface TextScan extends Scan {
  readonly kind: 'textScan';
  readonly path: string;
  /** Those that choose among the files. */
  readonly options?: Readonly<Record<string, string>>;
  readonly reader: TextReader;
  /** In place of the path: a Hive directory that records such files, as the build knew it. */
  readonly table?: { readonly reference: TableReference; readonly definition: TableDefinition };
  /** The columns that the folders' names must give. */
  readonly folderColumns?: readonly string[];
  /** As in a TableScan. */
  readonly order?: readonly string[];
  readonly partitionFilter?: FileFilter;
  /** Whether the last column is `_metadata`, or some of its fields. */
  readonly metadata?: true;
  readonly badRecordsPath?: string;
}

/** A table or bare Parquet files. `schema` holds only the columns that are needed. */
export interface TableScan extends Scan {
  readonly kind: 'tableScan';
  readonly table: TableReference;
  /** The schema was declared in the pipeline, so a Hive directory's partition values are read as those types. */
  readonly declared?: readonly Field[];
  /** The declared columns as the module lists them, if it takes them by position. */
  readonly order?: readonly string[];
  /** The types that the table must have, if the schema leaves out struct fields that nothing reads. */
  readonly unpruned?: readonly Field[];
  readonly asOf?: (environment: Environment) => TableVersion;
  /** On partition columns alone. Applied before files are cut into input partitions, as Spark does. */
  readonly partitionFilter?: FileFilter;
  /** Through transforms and statistics. Applied after the cut, to files and then to row groups. */
  readonly dataFilter?: FileFilter;
  readonly keyFilters?: readonly KeyFilter[];
  /** Filters from the kernel above, by which the scan may leave rows out before it decodes their other columns. */
  readonly rowFilters?: readonly RowFilter[];
  /** Whether the column `_metadata` is the hidden one, or some of its fields. */
  readonly metadata?: true;
  /**
   * In a ChangeStatement, a scan of its table that may give ROW_ADDRESS. `search` reads what its filters keep. The
   * others read the marked rows, only those of the files in which one is updated, or the rest of the marked files.
   * In the feed of a WriteStatement, a scan of the files that it has `removed` or `added`.
   */
  readonly target?: 'search' | 'changed' | 'updated' | 'kept' | 'removed' | 'added';
}

/**
 * The scan's rows in compressed form: its columns, then a BIGINT that says how many rows have those values.
 * The columns are partition columns, so a file with a known row count is not opened.
 */
export interface FileCounts extends Producer {
  readonly kind: 'fileCounts';
  readonly scan: TableScan;
}

export interface Process extends Producer {
  readonly kind: 'process';
  readonly input: Operator;
  readonly kernel: KernelFactory;
  /** Whether a row's result may depend on its partition, or on its place there. */
  readonly nondeterministic?: boolean;
  /** How many filters it has, not counting those that only drop nulls. */
  readonly filters?: number;
  /** Below a join, if it is deterministic and cannot fail: the input column that each of its own is, or -1. */
  readonly origins?: readonly number[];
}

/** Replaces the last input column, an array or a map, by its position if asked, then its element or key and value. */
export interface Explode extends Producer {
  readonly kind: 'explode';
  readonly input: Operator;
  readonly position: boolean;
  readonly outer: boolean;
}

export type { Accumulator };

/** Groups by the first `keys` input columns and gives those, then a column for each accumulator. */
export interface Aggregate extends Producer {
  readonly kind: 'aggregate';
  readonly input: Operator;
  readonly keys: number;
  readonly accumulators: readonly Accumulator[];
  /** The query's other aggregates with this number give the same rows. */
  readonly twin?: number;
}

export interface SortKey {
  readonly column: number;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Stable. */
export interface Sort extends Producer {
  readonly kind: 'sort';
  readonly input: Operator;
  readonly keys: readonly SortKey[];
  /** False for SORT BY, which orders each partition alone. */
  readonly global: boolean;
}

/** Gives the input's columns, then one for each call. Rows that tie keep the order of the input. */
export interface Window extends Producer {
  readonly kind: 'window';
  readonly input: Operator;
  readonly partitionBy: readonly number[];
  readonly orderBy: readonly SortKey[];
  readonly calls: readonly WindowCall[];
  /** The other rows are dropped first. */
  readonly top?: Top;
  /** The input has each key's rows in one partition already. */
  readonly clustered?: boolean;
}

export interface Limit extends Producer {
  readonly kind: 'limit';
  readonly input: Operator;
  readonly limit?: number;
  readonly offset: number;
}

/** The partitions of each input in turn. */
export interface Union extends Producer {
  readonly kind: 'union';
  /** Set if its one input is the view of this name. The caller's `inputs[name]` stands in for it. */
  readonly name?: string;
  readonly inputs: readonly Operator[];
}

export interface Repartition extends Producer {
  readonly kind: 'repartition';
  readonly input: Operator;
  /** By `hash`, the last input column is the INT hash of the keys, and is dropped. */
  readonly by: 'hash' | 'roundRobin' | 'coalesce';
  /** Absent: `spark.sql.shuffle.partitions`. */
  readonly partitions?: number;
}

/** A column of each side. Both have one type, but for nullability. NaN equals NaN, and -0.0 equals 0.0. */
export interface JoinKey {
  readonly left: number;
  readonly right: number;
  /**
   * What a null matches. Absent: nothing. `null` is for `<=>`. `anything` is for NOT IN, and for at most one key of a
   * semi, anti or existence join.
   */
  readonly nullMatches?: 'null' | 'anything';
  /** The slot of the KeyFilters, in scans below that side, that the other side's keys may be given to. */
  readonly prunesLeft?: number;
  readonly prunesRight?: number;
}

/** A kernel from these columns of a pair of rows to one BOOLEAN. It drops no row, and null counts as false. */
export interface JoinCondition {
  readonly columns: readonly number[];
  readonly kernel: KernelFactory;
  readonly cannotFail?: true;
}

/** A column is named by its position among the left's columns and then the right's. */
export interface Join extends Producer {
  readonly kind: 'join';
  /**
   * `semi`, `anti` and `existence` give no column of the right. `existence` gives each left row once, with a BOOLEAN
   * after `output` that says whether it has a match. `single` is a left join in which a second match is an error.
   */
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'existence' | 'single';
  readonly left: Operator;
  readonly right: Operator;
  /** With none, every pair is tried. */
  readonly keys: readonly JoinKey[];
  readonly condition?: JoinCondition;
  readonly output: readonly number[];
  /** The side to share, whatever its size; that both are to be exchanged; or that the right's keys are to prune the left. */
  readonly hint?: 'broadcastLeft' | 'broadcastRight' | 'exchange' | 'rightFirst';
}

/**
 * The rows of `input`. First `query`, of one column, runs once, and its value becomes `environment.computed[slot]` for
 * every kernel in `input`, those that prune too. No row gives null, and a second is an error.
 */
export interface WithScalar extends Producer {
  readonly kind: 'withScalar';
  readonly query: Operator;
  readonly slot: number;
  readonly input: Operator;
}

export type Operator =
  | Range
  | Values
  | CallerRows
  | Held
  | TextScan
  | TableScan
  | FileCounts
  | Process
  | Explode
  | Aggregate
  | Sort
  | Window
  | Limit
  | Union
  | Repartition
  | Join
  | WithScalar;

export interface QueryStatement {
  readonly kind: 'query';
  readonly query: Operator;
  /** Casts each column of a result batch to STRING, for the command line. */
  readonly toText: KernelFactory;
}

/**
 * Reads the table's own files and gives rows to write: a scan of the table, then a kernel.
 * Like every query that is written, it gives the definition's columns, then each partition field that is not one.
 */
export type Rewrite = Operator;

export interface Evolving {
  /** Schema evolution: what the table gets, in the same commit, to become the statement's `definition`. */
  readonly alterations?: readonly Alteration[] | undefined;
  /** The setting that asked for those. A run that turns it off must not make them. */
  readonly evolvedBy?: string | undefined;
}

export interface WriteStatement extends Evolving {
  readonly kind: 'write';
  readonly table: TableReference;
  /** What to create, or what the existing table must still look like. */
  readonly definition: TableDefinition;
  /**
   * `overwrite` follows `spark.sql.sources.partitionOverwriteMode`, and `overwritePartitions` is always dynamic.
   * With `createIfMissing`, the last three make the table first where there is none.
   */
  readonly mode:
    | 'create'
    | 'createIfAbsent'
    | 'replace'
    | 'append'
    | 'overwrite'
    | 'overwritePartitions'
    | 'replaceWhere';
  readonly createIfMissing?: boolean;
  /** With `replace`: the table keeps its properties, and the rules among them. */
  readonly overwriteSchema?: boolean;
  /** The pipeline declared the columns of this Hive directory, so their types are no guess. */
  readonly declared?: boolean;
  /** The definition's columns, then each partition field that is not one. Absent for CREATE TABLE without a query. */
  readonly query?: Operator;
  /** The files that a static `PARTITION (…)` or REPLACE WHERE removes. */
  readonly scope?: FileFilter;
  /** For a REPLACE WHERE that is not on partition columns alone: the rows of the removed files that stay. */
  readonly survivors?: Rewrite;
  /** Beside those, for a change data feed: the deleted and the inserted rows, each with its `_change_type`. */
  readonly feed?: Operator;
}

export interface CompactStatement {
  readonly kind: 'compact';
  readonly table: TableReference;
  readonly definition: TableDefinition;
  readonly scope?: FileFilter;
  readonly targetFileBytes?: number;
  readonly rewrite: Rewrite;
  /** For CALL system.rewrite_data_files, which chooses its files by Iceberg's rules and these options. */
  readonly procedure?: { readonly minFiles: number; readonly deleteFiles?: number | undefined; readonly all?: boolean };
}

/** Its queries run in the order given here. */
export interface ChangeStatement extends Evolving {
  readonly kind: 'change';
  readonly operation: 'merge' | 'update' | 'delete' | 'truncate';
  readonly table: TableReference;
  readonly definition: TableDefinition;
  readonly declared?: boolean;
  /** The WHERE or the ON, for the history. */
  readonly predicate?: string | undefined;
  /** By clause. */
  readonly actions: readonly ('insert' | 'update' | 'delete')[];
  /** The columns that an update may change. */
  readonly assigned?: readonly string[];
  /** A row may be marked twice, since it makes no difference which source row deletes it. */
  readonly allowsRepeats?: boolean;
  /** In a DELETE, the files that `scope` keeps and `spared` does not are removed unread. */
  readonly scope?: FileFilter;
  readonly spared?: FileFilter;
  /** A MERGE's join: the columns of `marks`, then those of the source that a clause reads. */
  readonly matches?: Operator;
  /** For each row that changes or is matched: its ROW_ADDRESS, and the number of its clause or else -1. */
  readonly marks: Operator;
  /** The inserted and the updated rows, in the columns of `rewrite`. */
  readonly newRows?: Operator;
  /** For a change data feed: each row before and after, then its `_change_type` and its address. */
  readonly feed?: Operator;
  /** It is given only the rows that are not marked. Its last column is the ROW_ADDRESS that a row came from, if any. */
  readonly rewrite: Rewrite;
}

export interface AlterStatement {
  readonly kind: 'alter';
  readonly table: TableReference;
  readonly alterations: readonly Alteration[];
  /** Gives no row, and fails if one of the table's breaks a new constraint. */
  readonly query?: Operator;
}

/** Statements that touch a table's metadata alone. */
export type CatalogStatement = { readonly table: TableReference } & (
  | { readonly kind: 'drop'; readonly ifExists: boolean; readonly keepData: boolean; readonly purge?: true }
  | { readonly kind: 'describe'; readonly what: 'columns' | 'extended' | 'detail' | 'history'; readonly limit?: number }
  | { readonly kind: 'showPartitions'; readonly scope?: FileFilter }
  | { readonly kind: 'vacuum'; readonly retainHours?: number; readonly dryRun: boolean }
  | {
      readonly kind: 'expireSnapshots';
      readonly olderThan?: (environment: Environment) => { timestamp: bigint };
      readonly retainLast?: number;
    }
  | {
      readonly kind: 'restore';
      readonly version: (environment: Environment) => TableVersion;
      /** Iceberg's procedures, which go only to an ancestor of the current snapshot. */
      readonly rollsBack: boolean;
    }
  | { readonly kind: 'alterPartitioning'; readonly drop?: string; readonly add?: PartitionField }
);

export type TableStatement = WriteStatement | ChangeStatement | CompactStatement | AlterStatement | CatalogStatement;

export type Statement =
  /** A statement that did all its work at build time, such as CREATE TEMPORARY VIEW. */
  | { readonly kind: 'nothing'; readonly declaresInput?: string }
  | {
      readonly kind: 'set';
      readonly key: string;
      readonly value: string | undefined;
      /** The parameter that has the value, if that holds `${name}`. */
      readonly parameter?: string;
    }
  | QueryStatement
  | WarehouseStatement
  | TableStatement;

export interface PipelinePlan {
  /** The RUNTIME_INTERFACE that the module was built for. */
  readonly runtimeInterface: number;
  /**
   * `import.meta.url`, since a module is its own worker entry. A bundler may make that its own file or undefined, so
   * the esbuild plugin puts a function here that gives a `data:` URL.
   */
  readonly url: string | (() => string) | undefined;
  /** A hash of the module's code, by which a worker proves that it has the driver's plan. */
  readonly digest: string;
  /** Fixed at build time, as the value of the SQL settings of the same meaning when the first statement starts. */
  readonly builtWith: BuildSettings;
  /** Every `:name` and `${name}` that the caller must give. */
  readonly parameterNames: readonly string[];
  readonly variables?: Variables;
  /** Casts the caller's values for the `:name` parameters, or throws. */
  readonly bindParameters: (params: Readonly<Record<string, unknown>>) => Datum[];
  readonly statements: readonly Statement[];
  /** The same with an operator for each view that is a query, where `statements` have it fused with its readers. */
  readonly withViews?: readonly Statement[];
}
