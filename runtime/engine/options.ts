/** What `run` takes and gives. */
import type { PipelinePlan } from '../plan/plan.js';
import type { TableResult } from '../tables/statements/executor.js';
import type { Field } from '../values/types.js';

export interface RunOptions {
  /** The values of `:name` and `${name}`. A string is cast to the type that is needed. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  /** Settings, which override SET. One that the build fixed cannot be given another value. */
  readonly conf?: Readonly<Record<string, string | number | boolean | bigint>> | undefined;
  /** Where named tables live. By default the setting `spark.sql.warehouse.dir`, else `warehouse`. */
  readonly warehouse?: string | undefined;
  /** The most threads to use, the caller's included. By default one for each core. */
  readonly threads?: number | undefined;
  /** Stops the run, which rejects with the signal's reason once the running statement is undone. */
  readonly signal?: AbortSignal | undefined;
  /**
   * Rows, as objects, for each view that is `USING rows`. Rows may also stand in for any other view or table, under its
   * name in FROM; its path then needs no parameter, and its derived and generated columns may be left out. Only reads
   * are replaced, so a statement still changes the real table. What is read twice needs an array.
   */
  readonly inputs?: Readonly<Record<string, Iterable<unknown> | AsyncIterable<unknown>>> | undefined;
  /** Whether to run on this machine, which is the default, or on a Spark cluster. */
  readonly engine?: 'local' | 'spark' | undefined;
  /** The URL of Spark's master. */
  readonly master?: string | undefined;
  /** Private to the command line. */
  readonly host?: Host | undefined;
}

export interface Metrics {
  /** The live data files of the statement's sources. */
  filesTotal: number;
  /** Those that were opened to read rows. */
  filesRead: number;
  /** Rows that came out of files, `range` and `inputs`, before any filter. */
  rowsRead: number;
  filesWritten: number;
  rowsWritten: number;
}

export interface StatementResult {
  readonly columns: { readonly name: string; readonly type: string }[];
  /** Each is an array of values, in the order of the columns. */
  readonly rows: unknown[][];
  readonly metrics: Metrics;
}

export type Run = (options?: RunOptions) => Promise<StatementResult[]>;

/** Runs the pipeline, and gives the rows of its last statement as they are asked for. */
export type Stream = (options?: RunOptions) => AsyncGenerator<Record<string, unknown>, void, undefined>;

export type TextRow = (string | null)[];

/** How far the running stage has come. */
export type ProgressProbe = () => { readonly fraction: number; readonly rows?: number };

export interface StatementReport {
  readonly metrics: Metrics;
  readonly filesPruned: number;
  /** The table partitions that were written to. */
  readonly partitions: number;
  readonly removed?: TableResult['removed'];
  readonly counts?: TableResult['counts'];
}

/** A caller that takes results as text while they are made, instead of as values at the end. */
export interface Host {
  /** SET values, which outlive one module when a script is compiled a statement at a time. */
  readonly settings: Map<string, string>;
  /** The module is one statement of a script, and the options are the whole script's. */
  readonly partial?: boolean | undefined;
  /** The module as one file that depends on nothing, for Spark's executors. */
  readonly bundle?: (() => Promise<string>) | undefined;
  /** Arrays, maps and structs come as JSON instead of Spark's text. */
  readonly nestedAsJson: boolean;
  /** Before anything is checked. */
  sees?(plan: PipelinePlan): void;
  note(message: string): void;
  /** For a stage that reads enough to be worth a second thread, once its workers have loaded. */
  expectsMuchData?(): void;
  watch(probe: ProgressProbe): void;
  begin(schema: readonly Field[]): void;
  /** False if it wants no more. */
  rows(rows: readonly TextRow[]): Promise<boolean>;
  end(report: StatementReport): Promise<void>;
}
