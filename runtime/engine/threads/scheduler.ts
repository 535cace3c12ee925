/** Runs stages on the calling thread, with the help of workers when the input is worth their start-up. */
import { availableParallelism } from 'node:os';
import type { PipelinePlan } from '../../plan/plan.js';
import type { WrittenFile } from '../../tables/table.js';
import type { Job } from '../driver/job.js';
import type { Exchange, Scheduler } from '../driver/scheduler.js';
import { batchesOf } from '../run-task.js';
import { readBlocks } from '../task/spill.js';
import {
  type Batches,
  type Block,
  costOf,
  type Partition,
  type RoutedBlock,
  type Stage,
  type TaskReport,
  type ToDriver,
  type ToExchange,
} from '../task/stage.js';
import { findWorkerCode } from '../worker-code.js';
import { StageRun } from './stage-run.js';
import { WorkerHandle } from './worker-handle.js';

function inPartitionOrder(reports: readonly TaskReport[]): RoutedBlock[] {
  return reports.flatMap(({ blocks }) => blocks).sort((a, b) => a.source - b.source);
}

export class ThreadScheduler implements Scheduler {
  private readonly workers: WorkerHandle[] = [];
  /** Looked for when a stage first wants workers. */
  private code: ReturnType<typeof findWorkerCode> | undefined;

  constructor(
    private readonly plan: PipelinePlan,
    private readonly threads = availableParallelism(),
  ) {}

  /** The workers that such work is worth, started if they have not been. */
  private workersFor(cost: number, partitions: number, job: Job): WorkerHandle[] {
    const worth = Math.ceil(cost / job.settings.bytesPerThread);
    const workers = this.started(Math.min(this.threads, partitions, worth) - 1, job);
    if (worth > 1) void Promise.all(workers.map(({ loaded }) => loaded)).then(job.options.host?.expectsMuchData);
    return workers;
  }

  private started(wanted: number, job: Job): WorkerHandle[] {
    if (wanted <= 0) return [];
    if (!this.code) {
      this.code = findWorkerCode(this.plan);
      if ('obstacle' in this.code) job.note(`Running on one thread. ${this.code.obstacle}`);
    }
    if ('obstacle' in this.code) return [];
    while (this.workers.length < wanted) this.workers.push(new WorkerHandle(this.code.url, this.plan.digest));
    return this.workers.slice(0, wanted);
  }

  private prepare(stage: Stage, job: Job): StageRun {
    const { partitions } = stage;
    return new StageRun(stage, job, this.workersFor(costOf(partitions), partitions.length, job));
  }

  private async run(stage: Stage, job: Job): Promise<TaskReport[]> {
    const run = this.prepare(stage, job);
    run.assignWorkers();
    return run.finish();
  }

  spreads(partitions: readonly Partition[], job: Job): boolean {
    return this.workersFor(costOf(partitions), partitions.length, job).length > 0;
  }

  expect(cost: number, job: Job): void {
    this.workersFor(cost, job.settings.minPartitionNum, job);
  }

  async exchange(stage: Stage<ToExchange>, job: Job): Promise<Exchange> {
    const reports = await this.run(stage, job);
    const shares = Array.from({ length: stage.to.targets }, () => ({ delivery: [] as Block[], bytes: 0 }));
    for (const { target, block } of inPartitionOrder(reports)) {
      shares[target].delivery.push(block);
      shares[target].bytes += block.length;
    }
    return { shares, outcomes: reports.flatMap(({ outcomes }) => outcomes) };
  }

  async write(stage: Stage, job: Job): Promise<WrittenFile[]> {
    const reports = await this.run(stage, job);
    // Workers take a while to end, which they can do during the commit. A further stage would start new ones.
    if (stage.statement === job.plan.statements.length - 1) await this.close();
    return reports.flatMap(({ files }) => files);
  }

  /** The first partition goes straight to the reader while workers run ahead, and without workers all do. */
  async *stream(stage: Stage<ToDriver>, job: Job): Batches {
    // Idle workers would keep the process alive for a reader that never comes back.
    if (stage.to.paced) await this.close();
    const run = stage.to.paced ? new StageRun(stage, job, []) : this.prepare(stage, job);
    const alone = run.shared.threads === 1;
    const direct = stage.partitions.slice(0, alone ? undefined : 1).filter((_, position) => run.shared.claim(position));
    let finished = false;
    try {
      run.assignWorkers();
      for (const partition of direct) yield* batchesOf(run.task, partition);
      if (alone) job.count(run.task.counts);
      else
        yield* readBlocks(
          inPartitionOrder(await run.finish()).map(({ block }) => block),
          run.task,
        );
      finished = true;
    } catch (error) {
      throw await run.stop(error);
    } finally {
      if (!finished) await run.stop();
    }
  }

  async close(): Promise<void> {
    for (const worker of this.workers.splice(0)) worker.terminate();
  }
}
