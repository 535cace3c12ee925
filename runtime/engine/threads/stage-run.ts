/** One stage on this machine: the main thread's own task, and those of the workers that join in. */
import type { Job } from '../driver/job.js';
import { TimeSlice } from '../interruption.js';
import { runTask } from '../run-task.js';
import { costOf, fromFailure, type Stage, type TaskReport } from '../task/stage.js';
import { Task } from '../task/task.js';
import { SharedStage, Stopped } from './shared-stage.js';
import type { Outcome } from './worker.js';
import type { WorkerHandle } from './worker-handle.js';

/** Exchange blocks beyond this go through files, which cost hardly more than new memory does. */
const INLINE_BYTES = 8 * 2 ** 20;

let stagesRun = 0;

export class StageRun {
  readonly shared: SharedStage;
  readonly task: Task;
  private readonly id = stagesRun++;
  private outcomes: Promise<Outcome>[] = [];
  private readonly slice = new TimeSlice();

  constructor(
    private readonly stage: Stage,
    private readonly job: Job,
    private readonly workers: readonly WorkerHandle[],
  ) {
    this.shared = SharedStage.create(workers.length + 1, stage.partitions.length);
    const { inputs, signal, host } = job.options;
    this.task = new Task(job.plan, stage, {
      id: `${this.id}-0`,
      inlineBytes: INLINE_BYTES / this.shared.threads,
      scratch: job.scratch,
      checkpoint: (cost, rows) => this.checkpoint(cost, rows),
      inputs,
      signal,
    });
    const total = costOf(stage.partitions);
    host?.watch(() => {
      const { cost, rows } = this.shared.totals();
      return { fraction: Math.min(cost / total || 0, 1), rows };
    });
  }

  private checkpoint(cost: number, rows: number): Promise<void> | undefined {
    this.job.context.signal?.throwIfAborted();
    this.shared.checkpoint(0, cost, rows);
    return this.slice.pause();
  }

  assignWorkers(): void {
    const { memory, threads } = this.shared;
    const common = {
      stage: this.stage,
      memory,
      threads,
      scratch: this.job.scratch.path,
      inlineBytes: this.task.context.inlineBytes,
    };
    this.outcomes = this.workers.map((worker, index) =>
      worker.assign({ ...common, id: `${this.id}-${index + 1}`, thread: index + 1 }),
    );
  }

  /** Waits for the workers that have joined in, and turns away those that are still starting. */
  private async joinWorkers(): Promise<Outcome[]> {
    const { signal } = this.job.context;
    const stop = () => this.shared.stop();
    const working = this.outcomes.filter((_, index) => !this.shared.admit(index + 1));
    for (const { lost } of this.workers) {
      if (lost && working.length === 0) this.job.note(`Running on one thread. ${lost.message}`);
    }
    this.outcomes = [];
    signal?.addEventListener('abort', stop);
    try {
      return await Promise.all(working);
    } finally {
      signal?.removeEventListener('abort', stop);
    }
  }

  /** Stops every task. If `error` only says that a worker failed, the result is that worker's error. */
  async stop(error?: unknown): Promise<unknown> {
    this.shared.stop();
    const failure = (await this.joinWorkers()).find((outcome) => outcome.failure)?.failure;
    return error instanceof Stopped && failure ? fromFailure(failure) : error;
  }

  /** Works on the partitions that are left, then collects all reports. */
  async finish(): Promise<TaskReport[]> {
    const reports: TaskReport[] = [];
    try {
      reports.push(await runTask(this.task, this.shared.claims(this.stage.partitions, 0)));
    } catch (error) {
      throw await this.stop(error);
    }
    for (const { report, failure } of await this.joinWorkers()) {
      if (failure) throw fromFailure(failure);
      if (report) reports.push(report);
    }
    this.job.context.signal?.throwIfAborted();
    for (const { counts } of reports) this.job.count(counts);
    return reports;
  }
}
