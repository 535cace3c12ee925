/** A row-processor as the adapters see it, whether it was generated, bundled or compiled in memory. */
import { type NamedBatch, type ProcessorShape, SHAPE_KEY } from '../batch/processor.js';
import { wrongInput } from '../values/inputs.js';

export interface AnyProcessor {
  process(row: never): unknown;
  processBatch(batch: never): unknown;
}

export interface BatchProcessor {
  processBatch(batch: NamedBatch): NamedBatch;
}

export function shapeOf(processor: unknown): ProcessorShape {
  const shape = (processor as Record<symbol, ProcessorShape> | undefined)?.[Symbol.for(SHAPE_KEY)];
  return shape ?? wrongInput(processor, 'processor', 'what createProcessor() gives');
}
