/** How the engine reads files. */
import type { BatchMemory } from '../batch/memory.js';
import type { Batch } from '../batch/vector.js';
import { BIGINT, type DataType, type Datum, type Field, STRING, structType, TIMESTAMP } from '../values/types.js';

export interface SourceFile {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

/** A byte range of a file, cut by Spark's rule. It owns the records, or row groups, that Spark would give it. */
export interface FilePiece {
  readonly path: string;
  readonly fileSize: number;
  readonly start: number;
  readonly length: number;
}

export interface SourceBatch extends Batch {
  /** If some were then sifted out. */
  readonly rowsRead?: number;
  /** How far into the piece the reader has come, in bytes, for the progress bar. */
  readonly progress: number;
  /** Names a row of this batch for an error message: 'line 17', 'row 90210'. May be slow. */
  locate(row: number): Promise<string>;
}

export interface RejectedRecord {
  readonly line: number;
  readonly reason: string;
  readonly record: string;
}

export interface ReadListener {
  /** Something that was detected or skipped, for stderr. */
  note(message: string): void;
  /** Records that PERMISSIVE or DROPMALFORMED let pass. */
  malformed(count: number): void;
  /** If present, it gets those records instead. */
  rejected?: ((records: readonly RejectedRecord[]) => Promise<void>) | undefined;
}

const METADATA_TYPES = {
  file_path: STRING,
  file_name: STRING,
  file_size: BIGINT,
  file_block_start: BIGINT,
  file_block_length: BIGINT,
  file_modification_time: TIMESTAMP,
};

export type FileMetadata = Record<keyof typeof METADATA_TYPES, Datum>;

function metadataColumn(types: Readonly<Record<string, DataType>>): Field {
  const fields = Object.entries(types).map(([name, type]) => ({ name, type, nullable: false }));
  return { name: '_metadata', type: structType(fields), nullable: false };
}

/** The hidden column that tells where a row was read. */
export const FILE_METADATA = /* @__PURE__ */ metadataColumn(METADATA_TYPES);

/** In a folder of Parquet it also has the row's position in its file. */
export const ROW_INDEX = 'row_index';
export const PARQUET_METADATA = /* @__PURE__ */ metadataColumn({ ...METADATA_TYPES, [ROW_INDEX]: BIGINT });

/** A CSV, JSON or text source, made by a module from its options and its columns. */
export interface TextReader {
  /** On the driver, once for each file. The result is JSON data that each of the file's pieces is given. */
  inspect(file: SourceFile, listener: ReadListener): Promise<{ splittable: boolean; state: unknown }>;
  read(piece: FilePiece, state: unknown, listener: ReadListener, memory?: BatchMemory): AsyncIterable<SourceBatch>;
  /** For files that do not hold some of the columns, because their folders give them. */
  without(isLeftOut: (name: string) => boolean): TextReader;
}

/** Bounds are inclusive, in Spark's order, and may be loose. What is not known is absent. */
export interface ColumnStatistics {
  readonly min?: Datum;
  /** For FLOAT and DOUBLE, present only if NaN, the largest value, is known not to occur. */
  readonly max?: Datum;
  readonly nulls?: number;
}
