import { statSync } from 'node:fs';
import type { Batch } from '../../batch/vector.js';
import type { Operator, WriteStatement } from '../../plan/plan.js';
import { operatorsOf, scannedPath } from '../../plan/walk.js';
import type { WrittenFile } from '../../tables/table.js';
import { PARQUET_BYTE_COST } from '../operators/scans.js';
import type {
  Batches,
  Partition,
  PartitionOutcome,
  Share,
  Stage,
  ToDriver,
  ToExchange,
  ToFiles,
} from '../task/stage.js';
import { stored } from './intakes.js';
import type { Job } from './job.js';

export interface Exchange {
  /** By target. */
  readonly shares: readonly Share[];
  /** Of the partitions that fed it, in any order. */
  readonly outcomes: readonly PartitionOutcome[];
}

/** Runs stages, on threads or on Spark. When a call fails, none of its tasks is running any more. */
export interface Scheduler {
  /** Whether these partitions would go to more than one task. If not, an exchange of them can be left out. */
  spreads(partitions: readonly Partition[], job: Job): boolean;
  /** A hint that a stage of this cost is coming. */
  expect(cost: number, job: Job): void;
  exchange(stage: Stage<ToExchange>, job: Job): Promise<Exchange>;
  write(stage: Stage<ToFiles>, job: Job): Promise<WrittenFile[]>;
  /** The stage's rows, in partition order. */
  stream(stage: Stage<ToDriver>, job: Job): Batches;
  close(): Promise<void>;
}

export function runExchange(
  operator: Operator,
  partitions: readonly Partition[],
  to: Omit<ToExchange, 'kind'>,
  job: Job,
  scheduler: Scheduler,
): Promise<Exchange> {
  return scheduler.exchange(job.stage(operator, partitions, { kind: 'exchange', ...to }), job);
}

/** Brings shares of the operator's exchange to the driver. A stream of one partition recycles no memory, so they can be kept. */
export async function collect(operator: Operator, shares: readonly Share[], job: Job, scheduler: Scheduler) {
  const batches: Batch[] = [];
  const stage = job.stage(operator, [stored(0, shares)], { kind: 'driver' });
  for await (const batch of scheduler.stream(stage, job)) batches.push(batch);
  return batches;
}

function localSize(template: string, job: Job): number {
  try {
    return statSync(job.context.resolvePath(template)).size;
  } catch {
    // A glob, a URL or a mistake: the scan will tell.
    return 0;
  }
}

function evidentCost(operator: Operator, job: Job): number {
  const path = scannedPath(operator);
  return path === undefined ? 0 : localSize(path, job) * (operator.kind === 'tableScan' ? PARQUET_BYTE_COST : 1);
}

/** A worker takes about as long to start as the driver to open the table, so for a large file both happen at once. */
export function giveHeadStart(statement: WriteStatement, job: Job, scheduler: Scheduler): void {
  scheduler.expect(
    operatorsOf(statement).reduce((sum, operator) => sum + evidentCost(operator, job), 0),
    job,
  );
}
