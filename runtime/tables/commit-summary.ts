/** What DESCRIBE HISTORY says of our commits, in Delta Lake's words. */
import type { Change, HistoryEntry, Intent, Operation } from './format.js';

export type CommitSummary = Omit<HistoryEntry, 'version' | 'timestamp'>;

const OPERATIONS: Record<Operation, string> = {
  create: 'CREATE TABLE',
  replace: 'CREATE OR REPLACE TABLE',
  append: 'WRITE',
  overwrite: 'WRITE',
  compact: 'OPTIMIZE',
};

export function describeChange({ operation, definition }: Intent, { added, removed }: Change): CommitSummary {
  const mode = { append: 'Append', overwrite: 'Overwrite' }[operation as string];
  const defines = operation === 'create' || operation === 'replace';
  return {
    operation: OPERATIONS[operation] + (defines && added.length > 0 ? ' AS SELECT' : ''),
    parameters: { ...(mode && { mode }), partitionBy: JSON.stringify(definition.partitioning.map(({ name }) => name)) },
    metrics: {
      numFiles: String(added.length),
      numOutputRows: String(added.reduce((sum, { rows }) => sum + rows, 0)),
      numOutputBytes: String(added.reduce((sum, { size }) => sum + size, 0)),
      numRemovedFiles: String(removed.length),
    },
    engine: 'partex',
  };
}
