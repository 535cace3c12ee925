/** Chooses the files of a table scan: prune by partition, cut, then prune by statistics. */

import { idsOfPart, NO_ID } from '../../formats/parquet/columns.js';
import type { TableScan } from '../../plan/plan.js';
import { setting } from '../../plan/settings/index.js';
import { confWith } from '../../plan/settings/options.js';
import { byPath } from '../../storage/paths.js';
import { locateTable, requireTable } from '../../tables/catalog.js';
import { sameName } from '../../tables/columns.js';
import { checkOrder, checkReadable, refuseText } from '../../tables/definition-checks.js';
import {
  type DataFile,
  type FieldId,
  liveRows,
  type Prunable,
  type RunContext,
  type Snapshot,
} from '../../tables/table.js';
import type { Datum, Field } from '../../values/types.js';
import { createMatcher, type Matcher, partitionColumn } from '../operators/pruning.js';
import { addedColumn, PARQUET_BYTE_COST } from '../operators/scans.js';
import { costOf, type Partition, type TableLayout, type TablePiece } from '../task/stage.js';
import type { Job } from './job.js';
import type { Scheduler } from './scheduler.js';
import { type FileCut, splitFiles } from './split.js';

/** Opening a file and reading its footer takes about as long as reading this much CSV. */
const OPEN_COST = 32_768;

/** Also checks that the table still has the columns that the module reads. */
export function layoutFor(scan: TableScan, snapshot: Snapshot, context: RunContext): TableLayout {
  const { schema, unpruned = schema } = scan;
  const added = schema[addedColumn(scan)]?.name;
  refuseText(snapshot);
  // A statement has checked the table that it changes, which may have gained fields.
  if (!scan.target)
    checkReadable(
      snapshot,
      unpruned.filter(({ name }) => name !== added),
    );
  const { definition, fieldIds } = snapshot;
  const idOf = (ids: readonly FieldId[], { name, type }: Field) => {
    const index = definition.schema.findIndex((column) => sameName(column.name, name));
    return idsOfPart(ids[index], definition.schema[index].type, type);
  };
  const conf = confWith(context.conf, snapshot.options);
  const rebase = {
    datetime: setting(conf, 'spark.sql.parquet.datetimeRebaseModeInRead'),
    int96: setting(conf, 'spark.sql.parquet.int96RebaseModeInRead'),
  };
  return {
    // Iceberg has only ever had today's calendar.
    rebase: definition.format === 'iceberg' ? undefined : rebase,
    scheme: locateTable(scan.table, context).scheme,
    derivedColumns: definition.format !== 'iceberg',
    fieldIds: fieldIds && schema.map((field) => (field.name === added ? { id: NO_ID } : idOf(fieldIds, field))),
  };
}

type TableCut = FileCut<DataFile> & Pick<TablePiece, 'number' | 'chosen'>;

export function wholeFile(file: DataFile): TableCut {
  return { file, path: file.path, fileSize: file.size, start: 0, length: file.size };
}

/** What each partition was made from. Tasks are not sent the files' statistics. */
const cutsByPartition = new WeakMap<Partition, readonly TableCut[]>();

export function cutsOf(partition: Partition): readonly TableCut[] {
  return cutsByPartition.get(partition) ?? [];
}

export function tablePartition(cuts: readonly TableCut[], index: number, layout: TableLayout): Partition {
  // Spelt out, since spreading is slow and a table may have many thousands of files.
  const pieces = cuts.map(({ file, path, fileSize, start, length, number, chosen }) => {
    const { partitioning, partition, modified, uri, lineage, deletes } = file;
    return { path, fileSize, start, length, number, chosen, partitioning, partition, modified, uri, lineage, deletes };
  });
  const cost = cuts.reduce((sum, { length }) => sum + length * PARQUET_BYTE_COST + OPEN_COST, 0);
  const partition: Partition = { index, cost, source: { kind: 'table', pieces, layout } };
  cutsByPartition.set(partition, cuts);
  return partition;
}

function keptBy<File extends Prunable>(matches: Matcher | undefined, files: readonly File[]): readonly File[] {
  const kept = matches?.(files);
  return kept ? files.filter((_, index) => kept[index]) : files;
}

async function chooseFiles(scan: TableScan, job: Job) {
  const { table, declared, asOf } = scan;
  const { context, environment } = job;
  const snapshot = await requireTable(table, context, { asOf: asOf?.(environment), declared });
  const layout = layoutFor(scan, snapshot, context);
  if (scan.order) checkOrder(snapshot, scan.order);
  job.scanned.push(snapshot);
  return { layout, ...(await filesOf(scan, snapshot, job)) };
}

/** The files that the partition filter keeps, and those of them that the data filter keeps too. */
export async function filesOf(scan: TableScan, snapshot: Snapshot, job: Job) {
  const [byPartition, byData] = [scan.partitionFilter, scan.dataFilter].map(
    (filter) => filter && createMatcher(filter, job.environment),
  );
  const mayMatch = (groups: readonly Prunable[]) => {
    const verdicts = [byPartition?.(groups), byData?.(groups)];
    return groups.map((_, index) => verdicts.every((kept) => kept?.[index] ?? true));
  };
  const { files, total } = await snapshot.files(mayMatch);
  const candidates = keptBy(byPartition, files);
  const kept = keptBy(byData, candidates);
  job.filesTotal += total;
  job.filesPruned += total - kept.length;
  return { candidates, kept };
}

export async function tablePartitions(scan: TableScan, job: Job, scheduler: Scheduler): Promise<Partition[]> {
  const { layout, candidates, kept } = await chooseFiles(scan, job);
  const wanted = new Set(kept);
  // A partition that statistics have emptied keeps its number, as in Spark.
  const partitions = splitFiles(candidates, job.settings).map((cuts, index) =>
    tablePartition(
      cuts.filter(({ file }) => wanted.has(file)),
      index,
      layout,
    ),
  );
  if (partitions.length > 1) scheduler.expect(costOf(partitions), job);
  return partitions;
}

/** One row for each file that the metadata can count, and a scan of the others. */
export async function countPartitions(scan: TableScan, job: Job): Promise<Partition[]> {
  const { layout, kept } = await chooseFiles(scan, job);
  const finders = scan.schema.map((field) => partitionColumn(field, layout.derivedColumns));
  const rows: Datum[][] = [];
  const uncounted: DataFile[] = [];
  for (const file of kept.toSorted(byPath)) {
    const positions = finders.map((find) => find(file.partitioning));
    const count = liveRows(file);
    if (count === undefined || positions.includes(-1)) uncounted.push(file);
    else if (count > 0) rows.push([...positions.map((position) => file.partition[position]), BigInt(count)]);
  }
  const scanned = splitFiles(uncounted, job.settings).map((cuts, index) => tablePartition(cuts, index + 1, layout));
  return [{ index: 0, cost: 0, source: { kind: 'rows', rows } }, ...scanned];
}
