/** The engine's side of a table statement. */

import type { ChangeStatement, Operator, TableScan, TableStatement, WriteStatement } from '../../plan/plan.js';
import { partsOf } from '../../plan/walk.js';
import { checkCopied } from '../../tables/definition-checks.js';
import type { TableResult } from '../../tables/statements/executor.js';
import { runTableStatement } from '../../tables/statements/index.js';
import type { WriteTarget } from '../../tables/table.js';
import { createMatcher } from '../operators/pruning.js';
import type { Job } from './job.js';
import type { Scheduler } from './scheduler.js';
import { Stages } from './stages.js';

export function executeTableStatement(statement: TableStatement, job: Job, scheduler: Scheduler): Promise<TableResult> {
  const { query, rewrite } = partsOf(statement);
  const write = async (operator: Operator | undefined, stages: Stages, target: WriteTarget) => {
    if (!operator) return [];
    const stage = job.stage(operator, await stages.partitionsOf(operator), { kind: 'files', target });
    const files = await scheduler.write(stage, job);
    job.context.signal?.throwIfAborted();
    return files;
  };
  return runTableStatement(statement, job.context, {
    environment: job.environment,
    write: (target) => write(query, new Stages(job, scheduler), target),
    async rewrite(target, snapshot, groups) {
      const { layoutFor, tablePartition, wholeFile } = await import('./table-files.js');
      const chosen = (scan: TableScan) => {
        checkCopied(snapshot, scan.schema);
        const layout = layoutFor(scan, snapshot, job.context);
        return groups.map((files, index) => tablePartition(files.map(wholeFile), index, layout));
      };
      job.filesTotal += groups.reduce((sum, files) => sum + files.length, 0);
      return write(rewrite, new Stages(job, scheduler, chosen), target);
    },
    async writeFeed(target, snapshot, { removed, added }) {
      const { layoutFor, tablePartition, wholeFile } = await import('./table-files.js');
      const chosen = (scan: TableScan) => {
        const layout = layoutFor(scan, snapshot, job.context);
        const files = scan.target === 'added' ? added : removed;
        return files.map((file, index) => tablePartition([wholeFile(file)], index, layout));
      };
      return write((statement as WriteStatement).feed, new Stages(job, scheduler, chosen), target);
    },
    async changer(table, doomed) {
      const { EngineRowChanger } = await import('./row-changer.js');
      return new EngineRowChanger(statement as ChangeStatement, table, doomed, job, scheduler);
    },
    matches: (filter, files) => createMatcher(filter, job.environment)(files),
    scanned: () => job.scanned,
  });
}
