import type { WriteTarget, WrittenFile } from '../../tables/table.js';
import { feed, open } from './open.js';
import { operatorsOf } from './operators.js';
import { createStore } from './spill.js';
import type { Batches, Partition, RoutedBlock, TaskReport } from './stage.js';
import type { Task } from './task.js';

export function batchesOf(task: Task, partition: Partition): Batches {
  const { statement, operator, part } = task.stage;
  return (part === 'feed' ? feed : open)(operatorsOf(task.plan.statements[statement])[operator], partition, task);
}

/** One writer serves all of the task's partitions, so that files are few. */
async function writeFiles(task: Task, partitions: Iterable<Partition>, target: WriteTarget): Promise<WrittenFile[]> {
  const { TableWriter } = await import('../../tables/writer/index.js');
  const writer = new TableWriter(target, task.site.id);
  try {
    for (const partition of partitions) {
      for await (const batch of batchesOf(task, partition)) await writer.write(batch);
    }
    await task.advance();
    return await writer.close();
  } catch (error) {
    // The first error is the one to report, and the transaction removes what is left.
    await writer.abort().catch(() => {});
    throw error;
  }
}

/** Runs the partitions, which may be claimed one at a time, and closes the task's own files. */
export async function runTask(task: Task, partitions: Iterable<Partition>): Promise<TaskReport> {
  const { stage, tally, site } = task;
  if (stage.write) return { tally, files: await writeFiles(task, partitions, stage.write), blocks: [], rows: 0 };
  const store = await createStore(task, site.inlineBytes);
  const blocks: RoutedBlock[] = [];
  let rows = 0;
  for (const partition of partitions) {
    for await (const batch of batchesOf(task, partition)) {
      blocks.push({ source: partition.index, target: batch.target ?? 0, block: store.add(batch) });
      rows += batch.length;
    }
  }
  return { tally, files: [], blocks, rows };
}
