/** OPTIMIZE and MERGE SPLITS. */
import { CORRUPT_TABLE_METADATA } from '../../conditions/tables.js';
import type { Executor, TableResult } from '../../engine/executor.js';
import type { CompactStatement } from '../../engine/plan.js';
import { fail } from '../../values/error.js';
import { BIGINT, STRING } from '../../values/types.js';
import { requireTable } from '../catalog.js';
import { checkWritable } from '../definition.js';
import type { Change } from '../format.js';
import { targetFileBytes } from '../settings.js';
import type { RunContext } from '../table.js';
import { filesInScope, packFiles } from './file-sets.js';
import { resultOf } from './results.js';
import { transact } from './transact.js';

function checkRowCount({ added, removed }: Change, location: string): void {
  const before = removed.reduce((sum, file) => sum + (file.rows() ?? Number.NaN), 0);
  const after = added.reduce((sum, { rows }) => sum + rows, 0);
  if (Number.isNaN(before) || before === after) return;
  fail(
    CORRUPT_TABLE_METADATA,
    `Files of ${location} that are listed with ${before} rows hold ${after}. Nothing was changed.`,
  );
}

export async function runCompact(
  statement: CompactStatement,
  context: RunContext,
  executor: Executor,
): Promise<TableResult> {
  const table = await requireTable(statement.table, context, { declared: statement.definition.schema });
  checkWritable(table, statement.definition);
  const bytes = statement.targetFileBytes ?? targetFileBytes(context);
  const transaction = await table.begin({ operation: 'compact', definition: table.definition, targetFileBytes: bytes });
  const small = (await filesInScope(table, statement.scope, executor)).filter(({ size }) => size < bytes);
  const groups = packFiles(
    small.toSorted((left, right) => left.size - right.size),
    bytes,
  ).filter((group) => group.length > 1);
  const removed = groups.flat();
  const prepare = async (): Promise<Change> => {
    const change = { added: await executor.rewrite(transaction.target, table, groups), removed, copiesRows: true };
    checkRowCount(change, table.location);
    return change;
  };
  const added = (removed.length > 0 && (await transact(transaction, context, prepare))?.added) || [];
  const row = [table.location, BigInt(added.length), BigInt(removed.length)];
  return resultOf({ path: STRING, numFilesAdded: BIGINT, numFilesRemoved: BIGINT }, [row], added);
}
