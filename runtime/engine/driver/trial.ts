/** Runs a side of a join that is thought to be small, at a bounded cost if it is not. */
import type { Operator } from '../../plan/plan.js';
import { inputsOf, withDescendants } from '../../plan/walk.js';
import { givenRows } from '../inputs.js';
import type { Partition, Share } from '../task/stage.js';
import { MAX_PARTS, runsOf, stored } from './intakes.js';
import type { Job } from './job.js';
import { runExchange, type Scheduler } from './scheduler.js';

/** A guess, for turning a limit on bytes into one on rows. */
const VALUE_BYTES = 16;

interface Trial {
  /** In place of those that were given. */
  readonly partitions: readonly Partition[];
  /** All the rows, if no partition had too many. */
  readonly shares?: readonly Share[];
}

/** Whether reading it twice has no effect. Text may come from a pipe, or leave files of bad records. */
export function mayReadTwice(operator: Operator, job: Job): boolean {
  return withDescendants(operator).every(
    (each) => !givenRows(each, job.options.inputs) && (inputsOf(each).length > 0 || each.kind === 'tableScan'),
  );
}

/** A partition that gives more than its part of `mostBytes` is stopped, and is left to be run again. */
export async function tryToStore(
  operator: Operator,
  partitions: readonly Partition[],
  mostBytes: number | undefined,
  job: Job,
  scheduler: Scheduler,
): Promise<Trial> {
  const working = partitions.filter(({ cost }) => cost > 0).length;
  const mostRows = mostBytes && Math.ceil(mostBytes / VALUE_BYTES / operator.schema.length / working);
  const targets = Math.max(1, Math.min(partitions.length, MAX_PARTS));
  const { shares, outcomes } = await runExchange(
    operator,
    partitions,
    { input: 'own', targets, mostRows },
    job,
    scheduler,
  );
  const stopped = new Set(outcomes.filter(({ rows }) => rows === mostRows).map(({ index }) => index % targets));
  if (stopped.size === 0) {
    for (const each of withDescendants(operator)) if (each.kind === 'join') job.forget(each);
    const runs = runsOf(shares, ({ bytes }) => bytes, job.settings.partBytes);
    return { partitions: runs.map((run, index) => stored(index, run)), shares };
  }
  const done = shares.flatMap((share, target) => (stopped.has(target) ? [] : stored(target, [share])));
  const left = partitions.filter(({ index }) => stopped.has(index % targets));
  return { partitions: [...done, ...left].sort((a, b) => a.index - b.index) };
}
