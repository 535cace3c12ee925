/** The engine's side of MERGE, UPDATE and DELETE: which files each of their scans of the target reads. */
import type { Batch } from '../../batch/vector.js';
import type { ChangeStatement, Held, Operator, TableScan } from '../../plan/plan.js';
import { findColumn } from '../../tables/columns.js';
import { checkCopied, gainedColumns } from '../../tables/definition-checks.js';
import type { RowChanger } from '../../tables/statements/executor.js';
import type { FileMarks } from '../../tables/statements/marks.js';
import { type DataFile, liveRows, type Snapshot, type WriteTarget, type WrittenFile } from '../../tables/table.js';
import type { Field } from '../../values/types.js';
import { createMatcher } from '../operators/pruning.js';
import type { Partition, Share, ToFiles } from '../task/stage.js';
import { exchanged, partitionOf, runsOf, stored } from './intakes.js';
import type { Job } from './job.js';
import { unwanted } from './key-pruning.js';
import { runExchange, type Scheduler } from './scheduler.js';
import { splitFiles } from './split.js';
import { Stages } from './stages.js';
import { filesOf, layoutFor, tablePartition, wholeFile } from './table-files.js';

const MOST_SHARES = 256;

export class EngineRowChanger implements RowChanger {
  /** A row's address names its file by a position here. */
  private readonly files: DataFile[] = [];
  private readonly numbers = new Map<string, number>();
  /** The scans that looked for rows to change. */
  private readonly searches: TableScan[] = [];
  private read: readonly DataFile[] | undefined;
  private marked: ReadonlyMap<DataFile, FileMarks> = new Map();
  private unwritten: readonly Share[][] = [];
  private readonly stages: Stages;
  private readonly gained: readonly Field[];

  constructor(
    private readonly statement: ChangeStatement,
    private readonly table: Snapshot,
    private readonly doomed: readonly DataFile[],
    private readonly job: Job,
    private readonly scheduler: Scheduler,
  ) {
    this.gained = gainedColumns(table.definition, statement.definition);
    this.stages = new Stages(job, scheduler, (scan) => {
      if (!scan.target) return undefined;
      return scan.target === 'search' ? this.search(scan) : this.changedRows(scan);
    });
  }

  readonly fileAt = (number: number): DataFile => this.files[number];

  readonly mayRead = (file: DataFile): boolean => this.mayMatch([file]).length > 0;

  /** Only a conflict check asks. */
  readonly filesRead = (): readonly DataFile[] => {
    this.read ??= this.mayMatch(this.files);
    return this.read;
  };

  async *marks(): AsyncIterable<Batch> {
    const { statement, job } = this;
    if (statement.matches) await this.hold('matches', statement.matches);
    const partitions = await this.stages.partitionsOf(statement.marks);
    yield* this.scheduler.stream(job.stage(statement.marks, partitions, { kind: 'driver' }), job);
  }

  async apply(marked: ReadonlyMap<DataFile, FileMarks>, hasNewRows: boolean): Promise<void> {
    const { newRows } = this.statement;
    this.marked = marked;
    if (newRows && hasNewRows) this.unwritten = await this.hold('newRows', newRows);
  }

  async writeFeed(target: WriteTarget): Promise<WrittenFile[]> {
    const { feed } = this.statement;
    return feed ? this.write(feed, await this.stages.partitionsOf(feed), target) : [];
  }

  /** The new rows go through the same tasks as the first copies, so that they share files. */
  async rewrite(target: WriteTarget, snapshot: Snapshot, groups: readonly (readonly DataFile[])[]) {
    const { job, marked, unwritten } = this;
    const { rewrite } = this.statement;
    const hasSurvivors = (file: DataFile): boolean => {
      const marks = marked.get(file);
      return !marks || marks.updated + marks.deleted !== liveRows(file);
    };
    const survivors = (file: DataFile) => ({
      ...wholeFile(file),
      number: this.numberOf(file),
      chosen: this.choice(file, false),
    });
    const copies = await new Stages(job, this.scheduler, (scan) => {
      checkCopied(snapshot, [...scan.schema, ...this.gained]);
      const layout = layoutFor(scan, snapshot, job.context);
      return groups.map((files, index) => tablePartition(files.filter(hasSurvivors).map(survivors), index, layout));
    }).partitionsOf(rewrite);
    this.unwritten = [];
    const partitions = [...copies, ...unwritten.map((run, index) => stored(copies.length + index, run))];
    return this.write(rewrite, partitions, target);
  }

  private async write(operator: Operator, partitions: readonly Partition[], target: WriteTarget) {
    const { job } = this;
    if (partitions.length === 0) return [];
    const files = await this.scheduler.write(job.stage(operator, partitions, this.destination(operator, target)), job);
    job.context.signal?.throwIfAborted();
    return files;
  }

  private destination({ schema }: Operator, target: WriteTarget): ToFiles {
    const { gained: columns, statement, table, job } = this;
    if (columns.length === 0) return { kind: 'files', target };
    const wanted = target.definition.schema;
    const given = wanted.flatMap((column) =>
      findColumn(columns, column.name) ? (findColumn(statement.definition.schema, column.name) ?? []) : column,
    );
    const layout = layoutFor({ kind: 'tableScan', table: statement.table, schema: columns }, table, job.context);
    const pieces = [...this.doomed, ...this.marked.keys()].map((file) => {
      const { path, size } = file;
      return [this.numberOf(file), { path, fileSize: size, start: 0, length: size }];
    });
    return {
      kind: 'files',
      target,
      gained: { columns, layout, files: Object.fromEntries(pieces), address: schema.length - 1, given, wanted },
    };
  }

  /** Computes the rows once, for all that read them. */
  private async hold(name: Held['name'], operator: Operator): Promise<Share[][]> {
    const { job } = this;
    const partitions = await this.stages.partitionsOf(operator);
    const targets = Math.max(1, Math.min(partitions.length, MOST_SHARES));
    const { shares } = await runExchange(operator, partitions, { input: 'own', targets }, job, this.scheduler);
    const runs = runsOf(shares, ({ bytes }) => bytes, job.settings.partBytes);
    job.held.set(
      name,
      runs.map((run, index) => partitionOf(index, exchanged(0, run))),
    );
    return runs;
  }

  private numberOf(file: DataFile): number {
    const number = this.numbers.get(file.path) ?? this.files.push(file) - 1;
    this.numbers.set(file.path, number);
    return number;
  }

  private choice(file: DataFile, marked: boolean) {
    const bits = this.marked.get(file)?.changed;
    return bits && { bits, marked };
  }

  private partitionsOf(scan: TableScan, files: readonly DataFile[]): Partition[] {
    const { job, table } = this;
    const layout = layoutFor(scan, { ...table, ...table.withLineage }, job.context);
    return splitFiles(files, job.settings).map((cuts, index) => {
      const pieces = cuts.map((cut) =>
        Object.assign(cut, { number: this.numberOf(cut.file), chosen: this.choice(cut.file, true) }),
      );
      return tablePartition(pieces, index, layout);
    });
  }

  private async search(scan: TableScan): Promise<Partition[]> {
    this.searches.push(scan);
    const doomed = new Set(this.doomed.map(({ path }) => path));
    const { kept } = await filesOf(scan, this.table, this.job);
    return this.partitionsOf(
      scan,
      kept.filter(({ path }) => !doomed.has(path)),
    );
  }

  private changedRows(scan: TableScan): Partition[] {
    const updated = [...this.marked].flatMap(([file, { updated }]) => (updated > 0 ? [file] : []));
    return this.partitionsOf(scan, scan.target === 'updated' ? updated : [...this.doomed, ...this.marked.keys()]);
  }

  /** Those of the files that a search would have read, by its filters and the keys of its joins. */
  private mayMatch(files: readonly DataFile[]): DataFile[] {
    const { job } = this;
    const wanted = this.searches.flatMap(({ partitionFilter, dataFilter, keyFilters = [] }) => {
      let left = files;
      for (const filter of [partitionFilter, dataFilter]) {
        const kept = filter && createMatcher(filter, job.environment)(left);
        if (kept) left = left.filter((_, index) => kept[index]);
      }
      for (const filter of keyFilters) {
        const keys = job.joinKeys.get(filter.slot);
        const others = new Set(keys && left.length > 0 ? unwanted(filter, left, keys, job) : []);
        left = left.filter((file) => !others.has(file));
      }
      return left;
    });
    return [...new Set(wanted)];
  }
}
