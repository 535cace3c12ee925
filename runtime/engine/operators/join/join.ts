/**
 * One partition of a join. The side to build is held whole if it fits. If not, both sides are divided by key on disk.
 * What no key divides is held a piece at a time, and the other side is read once for each piece.
 */
import { concatBatches } from '../../../batch/concat.js';
import type { Kernel } from '../../../batch/kernel.js';
import type { Batch } from '../../../batch/vector.js';
import type { Join } from '../../../plan/plan.js';
import { typesOf } from '../../../plan/walk.js';
import type { BlockStore } from '../../task/blocks.js';
import { createStore, readBlocks } from '../../task/spill.js';
import { type Batches, type Block, bytesOf } from '../../task/stage.js';
import type { Task } from '../../task/task.js';
import { Resumable, SPILL_BUCKETS, splitByKey, storeBuckets } from '../exchange.js';
import { Prober } from './probe.js';
import { dividingKeys, inputOn, keepsUnmatched, otherSide, type Side, sideToBuild } from './sides.js';
import { buildTable, type JoinTable, tableBytes } from './table.js';

const MAX_DEPTH = 4;

/** A bucket with this much of what was divided has one key for the most part, and another round would not help. */
const SKEWED = 0.75;

export function feedJoin(join: Join, side: number, input: Batches, targets: number, task: Task): Batches {
  return targets > 1 ? splitByKey(typesOf(inputOn(join, side)), dividingKeys(join, side), input, targets, task) : input;
}

export class JoinRun {
  private readonly condition: Kernel | undefined;

  constructor(
    private readonly join: Join,
    partitionIndex: number,
    private readonly task: Task,
  ) {
    this.condition = join.condition && task.kernel(join.condition, partitionIndex);
  }

  /** Between any two steps the task can be stopped. */
  private async *steps(batches: Iterable<Batch>): Batches {
    for (const batch of batches) {
      await this.task.advance();
      this.task.environment.inputFile = '';
      if (batch.length > 0) yield batch;
    }
  }

  async *withShared(input: Batches): Batches {
    yield* this.withTable((await this.task.sharedWith<JoinTable>(this.join)) as JoinTable, input);
  }

  private async *withTable(table: JoinTable, input: Batches, flags?: Uint8Array[], last = true): Batches {
    const prober = new Prober(this.join, table, this.condition);
    let position = 0;
    for await (const batch of input) {
      yield* this.steps(prober.probe(batch, flags?.[position++] ?? new Uint8Array(batch.length), last));
    }
    yield* this.steps(prober.unmatched());
  }

  /** Empties the list, so that its batches can be freed. */
  private tableOf(side: Side, held: Batch[]): JoinTable {
    return buildTable(this.join, side, concatBatches(typesOf(inputOn(this.join, side)), held.splice(0)));
  }

  /** As many batches as fit in memory, and at least one. */
  private async nextPiece(input: Resumable): Promise<{ held: Batch[]; last: boolean }> {
    const held: Batch[] = [];
    let bytes = 0;
    for await (const batch of input) {
      bytes += tableBytes(batch);
      if (held.length > 0 && bytes > this.task.stage.settings.operatorMemory) {
        input.putBack([batch]);
        return { held, last: false };
      }
      held.push(batch);
    }
    return { held, last: true };
  }

  async *withSides(side: Side, batches: Batches, probing: Batches, depth = 1): Batches {
    const { join } = this;
    const building = new Resumable(batches);
    let store: BlockStore | undefined;
    try {
      const { held, last } = await this.nextPiece(building);
      if (last) {
        if (held.length === 0 && !keepsUnmatched(join, otherSide(side))) return;
        return yield* this.withTable(this.tableOf(side, held), probing);
      }
      building.putBack(held.splice(0));
      store = await createStore(this.task);
      if (depth <= MAX_DEPTH && dividingKeys(join, side).length > 0) {
        yield* this.byBuckets(side, building, probing, store, depth);
      } else yield* this.byPieces(side, building, probing, store);
    } finally {
      store?.discard();
      await building.close();
    }
  }

  private async *byBuckets(side: Side, building: Batches, probing: Batches, store: BlockStore, depth: number): Batches {
    const { join, task } = this;
    const buckets: Block[][][] = [];
    for (const each of [side, otherSide(side)]) {
      const [types, keys] = [typesOf(inputOn(join, each)), dividingKeys(join, each)];
      const input = each === side ? building : probing;
      buckets[each] = await storeBuckets(store, splitByKey(types, keys, input, SPILL_BUCKETS, task, depth));
    }
    const total = bytesOf(buckets[side].flat());
    for (let bucket = 0; bucket < SPILL_BUCKETS; bucket++) {
      const blocks = buckets.map((ofSide) => ofSide[bucket]);
      const sizes = blocks.map(bytesOf);
      if (sizes[0] + sizes[1] === 0) continue;
      const built = sideToBuild(join, sizes);
      const next = sizes[side] > SKEWED * total ? MAX_DEPTH + 1 : depth + 1;
      yield* this.withSides(built, readBlocks(blocks[built], task), readBlocks(blocks[otherSide(built)], task), next);
    }
  }

  private async *byPieces(side: Side, building: Resumable, probing: Batches, store: BlockStore): Batches {
    const blocks: Block[] = [];
    const flags: Uint8Array[] = [];
    for await (const batch of probing) {
      blocks.push(store.add(batch));
      flags.push(new Uint8Array(batch.length));
    }
    for (let done = false; !done; ) {
      const { held, last } = await this.nextPiece(building);
      yield* this.withTable(this.tableOf(side, held), readBlocks(blocks, this.task), flags, last);
      done = last;
    }
  }
}
