/** Divides rows among targets: those of an exchange, or the buckets of a spill. */
import { RecycledMemory } from '../../batch/memory.js';
import { BATCH_ROWS, type Batch, firstRows } from '../../batch/vector.js';
import { type Heap, HeapPool, sublists } from '../../formats/assembly/heap.js';
import { HeldRows } from '../../rows/held-rows.js';
import { KeyRows } from '../../rows/key-rows.js';
import { RowBuffer } from '../../rows/row-buffer.js';
import type { DataType } from '../../values/types.js';
import type { BlockStore } from '../task/blocks.js';
import type { Batches, Block, ExchangeBatch } from '../task/stage.js';
import type { Task } from '../task/task.js';

const BYTES_PER_TARGET = 2 ** 17;

/** Into how many buckets an operator divides rows that outgrow its memory. */
export const SPILL_BUCKETS = 16;

/** Makes a function that gives the target of each row of a batch. That may work in the heap, and return a view of it. */
export type Route = (heap: Heap) => (batch: Batch) => Int32Array;

const heaps = new HeapPool();

/** Rows are held until the targets' blocks are of a useful size. Each target gets its rows in the order in which they came. */
export async function* split(
  types: readonly DataType[],
  input: Batches,
  targets: number,
  route: Route,
  task: Task,
): Batches {
  const budget = Math.min(task.stage.settings.operatorMemory / 8, targets * BYTES_PER_TARGET);
  const heap = heaps.take();
  const [targetsOf, held, outgoing] = [route(heap), new RowBuffer(heap, types), new HeldRows(heap, types)];
  const memory = new RecycledMemory();
  function* flush(): Iterable<ExchangeBatch> {
    const piles = held.deal(firstRows(targets), Array.from(held.counts(targets)));
    for (let target = 0; target < targets; target++) {
      for (const rows of sublists(piles[target], BATCH_ROWS)) {
        outgoing.clear().appendRows(held, rows);
        yield { ...outgoing.read(memory), target };
      }
    }
    held.clear();
  }
  let isReserved = false;
  for await (const batch of input) {
    held.append(targetsOf(batch), batch.columns.slice(0, types.length), targets);
    if (held.bytes >= budget) yield* flush();
    else if (!isReserved && held.bytes >= budget / 16) {
      // Growing step by step would touch twice the memory.
      held.reserve(budget);
      isReserved = true;
    }
  }
  if (held.length > 0) yield* flush();
  heaps.give(heap);
}

/** Rows with equal values in the columns `keys` get one target. Another `round` spreads one target's rows anew. */
export function byKey(types: readonly DataType[], keys: readonly number[], targets: number, round = 0): Route {
  const keyTypes = keys.map((column) => types[column]);
  return (heap) => {
    const rows = new KeyRows(heap, keyTypes);
    return ({ length, columns }) => {
      const vectors = keys.map((column) => columns[column]);
      return rows.load(vectors, length).buckets(round, targets);
    };
  };
}

export function splitByKey(
  types: readonly DataType[],
  keys: readonly number[],
  input: Batches,
  targets: number,
  task: Task,
  round = 0,
): Batches {
  return targets === 1 ? input : split(types, input, targets, byKey(types, keys, targets, round), task);
}

/** Stores batches that have been split into SPILL_BUCKETS, and gives each bucket's blocks. */
export async function storeBuckets(store: BlockStore, input: Batches): Promise<Block[][]> {
  const buckets = Array.from({ length: SPILL_BUCKETS }, (): Block[] => []);
  for await (const batch of input) buckets[batch.target ?? 0].push(store.queue(batch));
  store.flush();
  return buckets;
}

/** Reads a stream in parts: a loop over it that ends early leaves the rest for the next. Its owner closes it. */
export class Resumable implements AsyncIterable<ExchangeBatch> {
  private readonly source: AsyncIterator<ExchangeBatch>;
  private readonly returned: ExchangeBatch[] = [];

  constructor(input: Batches) {
    this.source = input[Symbol.asyncIterator]();
  }

  [Symbol.asyncIterator](): AsyncIterator<ExchangeBatch> {
    return {
      next: async () => {
        const value = this.returned.pop();
        return value ? { value } : this.source.next();
      },
    };
  }

  /** The batches up to the first that fails the test, which stays for the next loop. */
  async *while(test: (batch: ExchangeBatch) => boolean): Batches {
    for await (const batch of this) {
      if (!test(batch)) return this.putBack([batch]);
      yield batch;
    }
  }

  /** These come next, in their order. */
  putBack(batches: Iterable<ExchangeBatch>): void {
    for (const batch of [...batches].reverse()) this.returned.push(batch);
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
