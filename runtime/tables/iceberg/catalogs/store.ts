import type { TableState } from '../metadata/state.js';
import type { TableMetadata } from '../metadata/types.js';
import type { Update } from '../metadata/updates.js';

/** What a catalog does for one table: it knows the current metadata, and swaps it atomically. */
export interface MetadataStore {
  /** No other table has files in this one's folder, so a file that it does not refer to is left over. */
  readonly ownsFolder: boolean;
  /** False only while it is certain that no commit has gone through. */
  readonly mayHaveCommitted: boolean;
  /** The latest version, if the table exists. */
  load(): Promise<TableState | undefined>;
  /** Throws if the table was reached in a way that allows only reading. */
  checkWritable(state: TableState): void;
  /** What the catalog makes of a new table's metadata. The table exists only once that is committed. */
  stage(draft: TableMetadata): Promise<TableState>;
  /** While the mark is there, the files of a table that is being created are not taken for a Hive directory. */
  mark(jobId: string): Promise<void>;
  unmark(jobId: string): Promise<void>;
  /** False if `base` is no longer the latest version. */
  commit(base: TableState, updates: readonly Update[]): Promise<boolean>;
  /** False if there is no table. */
  drop(purge: boolean): Promise<boolean>;
}
