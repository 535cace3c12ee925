/** MERGE, UPDATE, DELETE and TRUNCATE: mark the rows that change, and replace the files that hold them. */
import type { ChangeStatement } from '../../plan/plan.js';
import { setting } from '../../plan/settings/index.js';
import { byPath } from '../../storage/paths.js';
import { BIGINT } from '../../values/types.js';
import { checkMayChange, findPlace, formatNamed, requireTable } from '../catalog.js';
import { transact } from '../commit.js';
import { checkChangeable, lacksFeed } from '../definition-checks.js';
import type { Change, RowCounts, Table, Transaction } from '../format.js';
import { type DataFile, liveRows, type Prunable, type RunContext, type WrittenFile } from '../table.js';
import { evolved } from './alter.js';
import { type Executor, resultOf, type TableResult } from './executor.js';
import { countRows, packFiles, rewriteFiles } from './file-sets.js';
import { collectMarks, type FileMarks } from './marks.js';
import { checkSpellings } from './overwrite.js';
import { repeatableJob } from './write.js';

const NO_ROWS: RowCounts = { inserted: 0, updated: 0, deleted: 0 };

/** The files of which the metadata alone shows that every row is deleted. */
async function doomedFiles({ scope, spared }: ChangeStatement, table: Table, executor: Executor): Promise<DataFile[]> {
  if (!spared) return [];
  const inScope = (groups: readonly Prunable[]) => (scope ? executor.matches(scope, groups) : groups.map(() => true));
  const listed = (await table.files(inScope)).files;
  const kept = inScope(listed);
  const files = listed.filter((_, index) => kept[index]);
  const mayStay = executor.matches(spared, files);
  // Only reading tells how many rows several sources of deletes leave.
  return files.filter((file, index) => !mayStay[index] && (!file.deletes || liveRows(file) !== undefined));
}

async function prepareChange(
  statement: ChangeStatement,
  table: Table,
  { target, feedTarget }: Transaction,
  executor: Executor,
): Promise<Change> {
  const doomed = await doomedFiles(statement, table, executor);
  const changer = await executor.changer(table, doomed);
  const { files, inserted } = await collectMarks(statement, changer.marks(), changer.fileAt);
  const total = (pick: (marks: FileMarks) => number) => [...files.values()].reduce((sum, each) => sum + pick(each), 0);
  const counts = {
    inserted,
    updated: total(({ updated }) => updated),
    deleted: total(({ deleted }) => deleted) + ((await countRows(doomed)) ?? Number.NaN),
  };
  const touched = [...files.keys()].sort(byPath);
  const rewritten = touched.filter((file) => files.get(file)?.deleted !== liveRows(file));
  const removed = [...doomed, ...touched];
  if (table.infersPartitions && !statement.declared) checkSpellings({ added: [], removed }, table);

  await changer.apply(files, inserted + counts.updated > 0);
  // Readers of a feed take the files of a commit for its changes, unless it has change files.
  const needsFeed = feedTarget && (rewritten.length > 0 || (inserted > 0 && removed.length > 0));
  const feed = needsFeed ? await changer.writeFeed(feedTarget) : undefined;
  const { added, spellings } = await rewriteFiles(table, packFiles(rewritten, target.targetFileBytes), target, changer);
  return {
    added,
    removed,
    spellings,
    feed,
    counts,
    conflictsWith: changer.mayRead,
    read: changer.filesRead,
    readsTable: executor.scanned().some(({ location }) => location === table.location),
  };
}

/** As Delta Lake reports them. */
function countsResult({ operation }: ChangeStatement, counts: RowCounts, written: readonly WrittenFile[]): TableResult {
  const { inserted, updated, deleted } = counts;
  const row = [inserted + updated + deleted, updated, deleted, inserted].map((count) =>
    Number.isNaN(count) ? null : BigInt(count),
  );
  if (operation !== 'merge') return resultOf({ num_affected_rows: BIGINT }, [row.slice(0, 1)], written);
  const kinds = ['affected', 'updated', 'deleted', 'inserted'];
  return resultOf(Object.fromEntries(kinds.map((kind) => [`num_${kind}_rows`, BIGINT])), [row], written);
}

export async function runChange(
  statement: ChangeStatement,
  context: RunContext,
  executor: Executor,
): Promise<TableResult> {
  const { definition, operation, predicate } = statement;
  const stored = await requireTable(statement.table, context, { declared: definition.schema, inOrder: true });
  const evolution = evolved(stored.definition, statement, context.conf);
  const { format, rules } = evolution.definition;
  // Without new rows, the rules for those may have changed.
  checkChangeable(
    { location: stored.location, ...evolution },
    statement.newRows ? definition : { ...definition, rules },
    statement.assigned,
  );
  const place = await findPlace(statement.table, context);
  await checkMayChange(place, formatNamed(format), true, context);
  const job = repeatableJob(context);
  const targetFileBytes = setting(context.conf, 'partex.write.targetFileBytes');
  const transaction = await stored.begin({ operation, ...evolution, job, targetFileBytes, predicate });
  const table = { ...stored, definition: evolution.definition, ...transaction.evolved };
  if (transaction.feedTarget && !statement.feed) lacksFeed(table);

  let isIdle = false;
  const change = await transact(transaction, context, async () => {
    const prepared = await prepareChange(statement, table, transaction, executor);
    isIdle = prepared.added.length + prepared.removed.length === 0 && !job && !evolution.alterations;
    return isIdle ? undefined : prepared;
  });
  if (!change && !isIdle)
    context.note(`${place.label} already has this txnVersion of the txnAppId, so nothing was changed.`);
  const counts = change?.counts ?? NO_ROWS;
  return { ...countsResult(statement, counts, change?.added ?? []), counts };
}
