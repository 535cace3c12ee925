import type { WrittenFile } from '../../tables/table.js';
import type { Batches, Delivery, Partition, Stage } from '../task/stage.js';
import type { Job } from './job.js';

export interface Exchange {
  readonly rows: number;
  /** One for each partition of the next stage. */
  readonly shares: readonly { readonly delivery: Delivery; readonly bytes: number }[];
}

/** Runs stages, on threads or on Spark. When a call fails, none of its tasks is running any more. */
export interface Scheduler {
  /** Whether these partitions would go to more than one task. If not, an exchange of them can be left out. */
  spreads(partitions: readonly Partition[], job: Job): boolean;
  /** A hint that a stage of this cost is coming. */
  expect(cost: number, job: Job): void;
  exchange(stage: Stage, targets: number, job: Job): Promise<Exchange>;
  write(stage: Stage, job: Job): Promise<WrittenFile[]>;
  /** The stage's rows, in partition order. */
  stream(stage: Stage, job: Job): Batches;
  close(): Promise<void>;
}
