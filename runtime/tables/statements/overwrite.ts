/** What each mode of writing takes away from a table. */

import type { WriteStatement } from '../../plan/plan.js';
import { setting } from '../../plan/settings/index.js';
import { joinPath } from '../../storage/paths.js';
import {
  DELTA_OVERWRITE_SCHEMA_WITH_DYNAMIC_PARTITION_OVERWRITE,
  INVALID_PARTITION_VALUE,
} from '../../values/conditions.js';
import { counted, fail } from '../../values/error.js';
import { type Datum, isNumeric, typeName } from '../../values/types.js';
import type { Change, Table, Transaction } from '../format.js';
import { NULL_DIRECTORY, valueToText } from '../partition-text.js';
import type { DataFile, RunContext, Snapshot, WriteTarget, WrittenFile } from '../table.js';
import type { Executor } from './executor.js';
import { filesInScope, packFiles, partitionKey, rewriteFiles } from './file-sets.js';

function overwritesDynamically({ conf }: RunContext): boolean {
  return setting(conf, 'spark.sql.sources.partitionOverwriteMode') === 'dynamic';
}

/** Whether only the partitions that get rows are replaced. Where there are none to find, Spark's formats differ. */
export function isDynamic({ mode, scope, definition }: WriteStatement, context: RunContext): boolean {
  if (mode !== 'overwritePartitions' && !(mode === 'overwrite' && overwritesDynamically(context))) return false;
  if (definition.format === 'iceberg') return true;
  const given = definition.format === 'hive' ? scope?.facts.filter(({ fact }) => fact === 'partition').length : 0;
  return (given ?? 0) < definition.partitioning.length;
}

/** `overwriteSchema` replaces every row, which is the opposite of what a dynamic session asks for. */
export function checkSchemaOverwrite({ definition }: WriteStatement, context: RunContext): void {
  if (definition.partitioning.length === 0 || !overwritesDynamically(context)) return;
  fail(
    DELTA_OVERWRITE_SCHEMA_WITH_DYNAMIC_PARTITION_OVERWRITE,
    "overwriteSchema replaces the whole table, but partitionOverwriteMode is dynamic. To go on, give the write the option partitionOverwriteMode 'static'.",
  );
}

/** A directory's inferred type may make one value of names that mean different things, such as `v=1.1` and `v=1.10`. */
export function checkSpellings({ removed, copies }: Change, table: Snapshot): void {
  if (copies) return;
  const seen = new Map<string, string>();
  for (const { partitioning, partition, spelling = '' } of removed) {
    const names = spelling.split('/');
    for (const [index, { type }] of partitioning.entries()) {
      const value = partition[index];
      if (value === null || !isNumeric(type)) continue;
      const key = partitionKey([partitioning[index]], [value]);
      const ours = `${names[index].split('=')[0]}=${valueToText(type, value)}`;
      const other = seen.get(key) ?? (type.kind === 'double' ? ours : names[index]);
      seen.set(key, other);
      if (other === names[index]) continue;
      fail(
        INVALID_PARTITION_VALUE,
        `In ${table.location}, ${names[index]} and ${other} are one partition only because the column was inferred as ` +
          `${typeName(type)}. Nothing was written. Declare the table's columns: as STRING they stay apart.`,
      );
    }
  }
}

/** Replaces the partitions that the new files lie in. */
export async function overwritePartitions(
  table: Snapshot,
  added: readonly WrittenFile[],
  context: RunContext,
): Promise<Change> {
  const { format, partitioning } = table.definition;
  const readsAsNull: readonly unknown[] = { hive: ['', NULL_DIRECTORY], delta: [''], iceberg: [] }[format];
  // In Delta alone, -0.0 and 0.0 are one partition.
  const asStored = (value: Datum): Datum => {
    if (readsAsNull.includes(value)) return null;
    return value === 0 && format === 'delta' ? 0 : value;
  };
  const keyOf = ({ partition }: DataFile | WrittenFile): string => partitionKey(partitioning, partition.map(asStored));
  const written = new Set(added.map(keyOf));
  // As in Spark, files of an older spec stay, unless the table is no longer partitioned at all.
  const replaced = (file: DataFile): boolean =>
    partitioning.length === 0 ? added.length > 0 : !file.outdated && written.has(keyOf(file));
  const { files } = await table.files();
  const outdated = files.filter((file) => file.outdated && !replaced(file)).length;
  if (outdated > 0 && added.length > 0) {
    context.note(
      `${table.location} has ${counted(outdated, 'file')} with an older partitioning, in which no row is overwritten.`,
    );
  }
  return { added, removed: files.filter(replaced), conflictsWith: replaced };
}

function readable({ path, size, rows, partition }: WrittenFile, { folder, definition }: WriteTarget): DataFile {
  const { partitioning } = definition;
  return { path: joinPath(folder, path), size, partitioning, partition, rows: () => rows, statistics: () => ({}) };
}

/** Replaces the files in the statement's scope, or all, and writes again those of their rows that stay. */
export async function overwriteScope(
  table: Table,
  added: readonly WrittenFile[],
  { scope, survivors, feed }: WriteStatement,
  { target, feedTarget }: Transaction,
  executor: Executor,
): Promise<Change> {
  const removed = await filesInScope(table, scope, executor);
  const conflictsWith = (file: DataFile): boolean => !scope || executor.matches(scope, [file])[0];
  if (!survivors || removed.length === 0) return { added, removed, conflictsWith };
  const files = { removed, added: added.map((file) => readable(file, target)) };
  const changes = feed && feedTarget && (await executor.writeFeed(feedTarget, table, files));
  // No row changes, and with no change file the feed's readers would take the copies for changes.
  if (changes?.length === 0) return { added, removed: [], conflictsWith };
  const kept = await rewriteFiles(table, packFiles(removed, target.targetFileBytes), target, executor);
  return { ...kept, added: [...added, ...kept.added], conflictsWith, ...(changes && { feed: changes }) };
}
