/** Kernels that a pipeline asks for by name, since they are the same for every query. */
import { PartexError } from '../values/error.js';
import { BOOLEAN, type DataType } from '../values/types.js';
import { vectorOf } from './datums.js';
import { gather } from './gather.js';
import type { KernelFactory } from './kernel.js';
import { type Batch, bitAt } from './vector.js';

/** Undefined if it meets an error of the data. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof PartexError) return undefined;
    throw error;
  }
}

/**
 * A pruning kernel that keeps each file for which it fails. It may see values that no row has, or that an earlier
 * condition would have ruled out, so only the scan can tell whether the error is real.
 */
export function keepOnError(createKernel: KernelFactory, factTypes: readonly DataType[]): KernelFactory {
  return (environment) => {
    const kernel = createKernel(environment);
    const keeps = ({ columns }: Batch, file: number): boolean => {
      const alone = columns.map((column, index) => gather(factTypes[index], column, Int32Array.of(file), 1));
      const result = attempt(() => kernel.processBatch({ length: 1, columns: alone }));
      return !result || bitAt(result.columns[0].values as Uint8Array, 0);
    };
    const oneByOne = (facts: Batch): Batch => {
      const verdicts = Array.from({ length: facts.length }, (_, file) => keeps(facts, file));
      return { length: facts.length, columns: [vectorOf(BOOLEAN, verdicts)] };
    };
    return { ...kernel, processBatch: (facts) => attempt(() => kernel.processBatch(facts)) ?? oneByOne(facts) };
  };
}

/** Gives the input's columns at these positions. */
export function pickColumns(positions: readonly number[]): KernelFactory {
  return () => ({
    processBatch: ({ length, columns }) => ({ length, columns: positions.map((position) => columns[position]) }),
  });
}
