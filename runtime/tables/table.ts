/** What the compiler and the engine see of a table, whatever its format. */
import type { ColumnStatistics } from '../formats/reader.js';
import type { DataType, Datum, Field } from '../values/types.js';

export type FormatName = 'delta' | 'hive' | 'iceberg';

export type TransformName = 'identity' | 'years' | 'months' | 'days' | 'hours' | 'bucket' | 'truncate';

export interface PartitionField {
  /** `c` for identity, else `c_day` and so on. */
  readonly name: string;
  readonly source: string;
  readonly transform: TransformName;
  /** The bucket count or the width. */
  readonly argument?: number;
  /** The type of the partition value in this format. */
  readonly type: DataType;
}

export interface TableDefinition {
  readonly format: FormatName;
  /** What `SELECT *` gives. In Hive and Delta that includes a derived column for each transform. */
  readonly schema: readonly Field[];
  readonly partitioning: readonly PartitionField[];
  /** The fields of an Iceberg table's older specs, by which old files are pruned. Set, if only to none, once it has such specs. Never part of a write. */
  readonly formerPartitioning?: readonly PartitionField[];
  readonly properties?: Readonly<Record<string, string>>;
}

/** How a statement names a table. Paths may hold `${name}`. */
export type TableReference =
  | { readonly kind: 'name'; readonly parts: readonly string[] }
  | { readonly kind: 'path'; readonly path: string; readonly format?: FormatName };

export type TableVersion = { readonly version: string } | { readonly timestamp: bigint };

export interface DataFile {
  readonly path: string;
  readonly size: number;
  /** The fields that the file was written under. Files of one spec share the array. */
  readonly partitioning: readonly PartitionField[];
  /** One value for each of those fields. */
  readonly partition: readonly Datum[];
  /** Written under another of an Iceberg table's specs than the current one. */
  readonly outdated?: boolean;
  /** Decoded on demand, since most files are pruned by partition first. */
  rows(): number | undefined;
  statistics(column: string): ColumnStatistics;
}

/** What pruning may ask about: a file, a row group, or a summary of many files. */
export interface Prunable extends Pick<DataFile, 'partitioning' | 'partition' | 'rows' | 'statistics'> {
  /** For a summary, which has no single partition: the bounds of a partition field's values. */
  partitionBounds?(field: PartitionField): ColumnStatistics;
}

/** Parquet field ids, in the shape of the type: an array has one child, a map two, a struct one for each field. */
export interface FieldId {
  readonly id: number;
  /** From Iceberg's name mapping: what the field may be called in a file that has no ids. */
  readonly names?: readonly string[];
  readonly children?: readonly FieldId[];
}

/** Where and how tasks write. Plain JSON data, since it travels to workers and executors. */
export interface WriteTarget {
  readonly definition: TableDefinition;
  /** Partition directories are made below this folder. */
  readonly folder: string;
  /** Part of every file name, so that a failed job's files can be found and removed. */
  readonly jobId: string;
  /** Hive directories spell timestamps in this zone. */
  readonly timeZone: string;
  readonly targetFileBytes: number;
  /** One for each column of the schema. Iceberg only. */
  readonly fieldIds?: readonly FieldId[];
}

/** An entry in a task's commit message. */
export interface WrittenFile {
  /** Relative to the target's folder. */
  readonly path: string;
  readonly size: number;
  readonly rows: number;
  readonly partition: readonly Datum[];
  /** One for each column of the schema. Bounds are exact and leave NaN out; a format cuts them as it must. */
  readonly columns: readonly { min?: Datum; max?: Datum; nulls?: number; hasNaN?: boolean }[];
}

/** One version of a table. */
export interface Snapshot {
  readonly location: string;
  readonly definition: TableDefinition;
  /** One for each column of the schema, where columns are matched by id. */
  readonly fieldIds?: readonly FieldId[];
  /** `mayMatch` lets a format skip whole groups of files, such as manifests. `total` counts those too. */
  files(mayMatch?: (groups: readonly Prunable[]) => boolean[]): Promise<{ files: DataFile[]; total: number }>;
}

/** The settings of one run. */
export interface RunContext {
  /** SET statements so far, overridden by the caller's `conf`. */
  readonly conf: Readonly<Record<string, string>>;
  /** Absolute. */
  readonly warehouse: string;
  readonly timeZone: string;
  readonly signal?: AbortSignal | undefined;
  /** Fills in `${name}` and makes the path absolute. */
  resolvePath(template: string): string;
  /** A remark for stderr. */
  note(message: string): void;
}
