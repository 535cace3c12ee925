import { RecycledMemory } from '../batch/memory.js';
import type { Operator } from '../plan/plan.js';
import { usingGrants } from '../tables/grants.js';
import type { WrittenFile } from '../tables/table.js';
import { PartexError } from '../values/error.js';
import { feed, open } from './operators/open.js';
import { createStore } from './task/spill.js';
import {
  type Batches,
  type Failure,
  type Partition,
  type PartitionOutcome,
  type RoutedBlock,
  type Stage,
  type TaskReport,
  type ToFiles,
  toFailure,
} from './task/stage.js';
import type { Task } from './task/task.js';

export function batchesOf(task: Task, partition: Partition): Batches {
  const { to } = task.stage;
  return to.kind === 'exchange' ? feed(task.operator, to, partition, task) : open(task.operator, partition, task);
}

function isRowWise(operator: Operator) {
  return operator.kind === 'process' || operator.kind === 'explode' || operator.kind === 'withScalar';
}

function isSorted(operator: Operator): boolean {
  return isRowWise(operator) ? isSorted(operator.input) : operator.kind === 'sort' && operator.global;
}

/** One writer serves all of a task's partitions, so that files are few. But sorted rows go to files named in their order. */
async function writePartitions(task: Task, partitions: Iterable<Partition>, to: ToFiles) {
  const { id } = task.context;
  if (!isSorted(task.operator)) return writeFiles(task, partitions, to, id);
  const files: WrittenFile[][] = [];
  for (const partition of partitions) {
    files.push(await writeFiles(task, [partition], to, `${String(partition.index).padStart(5, '0')}-${id}`));
  }
  return files.flat();
}

async function writeFiles(
  task: Task,
  partitions: Iterable<Partition>,
  { target, gained }: ToFiles,
  name: string,
): Promise<WrittenFile[]> {
  const { text } = target.definition;
  const scratch = task.context.scratch.root;
  const writer = text
    ? new (await import('../tables/writer/text-writer.js')).TextWriter(target, text, name, scratch)
    : new (await import('../tables/writer/table-writer.js')).TableWriter(target, name, { scratch });
  const reader = gained && new (await import('./task/gained-columns.js')).GainedReader(gained, task);
  try {
    for (const partition of partitions) {
      for await (const batch of batchesOf(task, partition))
        await writer.write(reader ? await reader.complete(batch) : batch);
    }
    await task.advance();
    return await writer.close();
  } catch (error) {
    // The first error is the one to report, and the transaction removes what is left.
    await writer.abort().catch(() => {});
    throw error;
  }
}

/** An error of the machine (SQLSTATE 58) is not held back, so that Spark can try the task again. */
function mayWait(error: unknown, { to }: Stage): boolean {
  return to.kind === 'exchange' && !!to.readsAhead && error instanceof PartexError && !error.sqlState.startsWith('58');
}

/** Runs the partitions, which may be claimed one at a time, and closes the task's own files. */
export function runTask(task: Task, partitions: Iterable<Partition>): Promise<TaskReport> {
  return usingGrants(task.stage.grants, () => runPartitions(task, partitions));
}

async function runPartitions(task: Task, partitions: Iterable<Partition>): Promise<TaskReport> {
  const { stage, counts, context } = task;
  task.memory = new RecycledMemory();
  if (stage.to.kind === 'files') {
    return { counts, files: await writePartitions(task, partitions, stage.to), blocks: [], outcomes: [] };
  }
  const store = await createStore(task, context.inlineBytes);
  const blocks: RoutedBlock[] = [];
  const outcomes: PartitionOutcome[] = [];
  for (const partition of partitions) {
    const { index } = partition;
    let rows = 0;
    let failure: Failure | undefined;
    try {
      for await (const batch of batchesOf(task, partition)) {
        blocks.push({ source: index, target: batch.target ?? 0, block: store.queue(batch) });
        rows += batch.length;
      }
    } catch (error) {
      if (!mayWait(error, stage)) throw error;
      failure = toFailure(error);
    }
    outcomes.push({ index, rows, failure });
  }
  store.flush();
  return { counts, files: [], blocks, outcomes };
}
