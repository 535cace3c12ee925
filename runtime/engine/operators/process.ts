import type { Kernel } from '../../batch/kernel.js';
import type { Batch } from '../../batch/vector.js';
import { PartexError } from '../../values/error.js';

export interface PlacedBatch extends Batch {
  /** Names the input that the batch came from and, if it can, the row there. */
  readonly place?: ((row?: number) => Promise<string>) | undefined;
}

export function atPlace(error: PartexError, place: string): PartexError {
  const before = error.message;
  error.message = `${before} (at ${place})`;
  if (error.stack) error.stack = error.stack.replace(before, () => error.message);
  // It is an index into a batch that the caller never sees.
  delete error.row;
  return error;
}

export async function* processBatches(kernel: Kernel, input: AsyncIterable<PlacedBatch>): AsyncIterable<PlacedBatch> {
  for await (const batch of input) {
    const { place } = batch;
    let output: Batch;
    try {
      output = kernel.processBatch(batch);
    } catch (error) {
      throw error instanceof PartexError && place ? atPlace(error, await place(error.row)) : error;
    }
    const { length, columns } = output;
    // After a filter only the file is still known.
    if (length > 0) yield { length, columns, place: length === batch.length ? place : place && (() => place()) };
  }
}
