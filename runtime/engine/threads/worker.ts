/** What a generated module does when the engine has loaded it in a worker thread. */
import { parentPort } from 'node:worker_threads';
import type { PipelinePlan } from '../../plan/plan.js';
import { ScratchFolder } from '../../storage/scratch.js';
import { runTask } from '../run-task.js';
import type { Stage, TaskReport } from '../task/stage.js';
import { type Failure, toFailure } from '../task/stage.js';
import { Task } from '../task/task.js';
import { SharedStage, Stopped } from './shared-stage.js';

export interface Assignment {
  readonly id: string;
  readonly stage: Stage;
  readonly memory: SharedArrayBuffer;
  readonly threads: number;
  readonly thread: number;
  readonly scratch: string;
  readonly inlineBytes: number;
}

/** Empty when the task was stopped. */
export interface Outcome {
  readonly report?: TaskReport;
  readonly failure?: Failure;
}

async function work(plan: PipelinePlan, assignment: Assignment): Promise<void> {
  const { id, stage, memory, threads, thread, scratch, inlineBytes } = assignment;
  const shared = new SharedStage(memory, threads);
  if (!shared.admit(thread)) return;
  const checkpoint = (cost: number, rows: number) => shared.checkpoint(thread, cost, rows);
  const task = new Task(plan, stage, { id, inlineBytes, checkpoint, scratch: new ScratchFolder(scratch) });
  try {
    const report = await runTask(task, shared.claims(stage.partitions, thread));
    parentPort?.postMessage({ report } satisfies Outcome);
  } catch (error) {
    shared.stop();
    parentPort?.postMessage((error instanceof Stopped ? {} : { failure: toFailure(error) }) satisfies Outcome);
  }
}

export function serveThread(plan: PipelinePlan): void {
  parentPort?.on('message', (assignment: Assignment) => work(plan, assignment));
  parentPort?.postMessage('loaded');
}
