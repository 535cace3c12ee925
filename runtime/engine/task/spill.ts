import { freshMemory } from '../../batch/memory.js';
import type { BlockStore } from './blocks.js';
import type { Batches, Block } from './stage.js';
import type { Task } from './task.js';

/** Loads the block code on first use: most small jobs never encode a batch. */
export async function createStore({ context }: Task, inlineBytes = 0): Promise<BlockStore> {
  const { BlockStore } = await import('./blocks.js');
  return new BlockStore(context.scratch, context.id, inlineBytes);
}

export async function* readBlocks(blocks: readonly Block[], task: Task, memory = freshMemory): Batches {
  const { readBlock } = await import('./blocks.js');
  for (const block of blocks) {
    await task.advance(block.length);
    yield readBlock(block, memory);
  }
}
