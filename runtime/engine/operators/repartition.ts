import type { Batch } from '../../batch/vector.js';
import type { Repartition } from '../../plan/plan.js';
import { typesOf } from '../../plan/walk.js';
import type { Batches } from '../task/stage.js';
import type { Task } from '../task/task.js';
import { split } from './exchange.js';

/** Addresses each row to the partition that Spark would give it. */
export function splitBatches(operator: Repartition, index: number, count: number, input: Batches, task: Task): Batches {
  const types = typesOf(operator);
  // Starting each input partition at another target keeps the remainders from piling up in the first.
  let turn = index % count;
  const route = ({ length, columns }: Batch) => {
    const targets = new Int32Array(length);
    if (operator.by === 'hash') {
      const hashes = columns[types.length].values as Int32Array;
      for (let row = 0; row < length; row++) targets[row] = ((hashes[row] % count) + count) % count;
    } else {
      for (let row = 0; row < length; row++, turn = (turn + 1) % count) targets[row] = turn;
    }
    return targets;
  };
  return split(types, input, count, () => route, task);
}
