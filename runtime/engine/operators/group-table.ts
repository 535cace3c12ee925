import { inBatches } from '../../batch/concat.js';
import type { BatchMemory } from '../../batch/memory.js';
import type { Batch, Vector } from '../../batch/vector.js';
import type { Aggregate, Operator } from '../../plan/plan.js';
import { typesOf } from '../../plan/walk.js';
import { Grouper } from '../../rows/grouper.js';
import type { DataType } from '../../values/types.js';
import { createState } from './accumulators/index.js';
import type { State } from './accumulators/state.js';

/** Clearing a larger table again and again would slow the small ones that follow it. */
const MOST_GROUPS_REUSED = 2 ** 18;

/** Whether Spark plans no exchange above it. Of files it always does, even of one. */
function isOnePartition(operator: Operator): boolean {
  if (operator.kind === 'process' || operator.kind === 'explode') return isOnePartition(operator.input);
  if (operator.kind === 'range' || operator.kind === 'repartition') return operator.partitions === 1;
  return operator.kind === 'limit' || operator.kind === 'values';
}

/** The groups of an aggregate, in the order in which they first appeared, with their accumulators. */
export class GroupTable {
  readonly keyTypes: readonly DataType[];
  private readonly states: readonly State[];
  private readonly groups: Grouper | undefined;
  private zeros = new Int32Array(0);

  /** It takes over the memory of `last`, whose results must be done with. */
  constructor(
    private readonly operator: Aggregate,
    last?: GroupTable,
  ) {
    const types = typesOf(operator);
    const inputs = typesOf(operator.input);
    this.keyTypes = types.slice(0, operator.keys);
    this.groups = operator.keys > 0 ? new Grouper(this.keyTypes) : undefined;
    const stored = operator.keys > 0 ? 'eachRow' : isOnePartition(operator.input) ? 'never' : 'eachPartition';
    const spare = last?.operator === operator && last.size <= MOST_GROUPS_REUSED ? last.states : [];
    this.states = operator.accumulators.map(
      (each, index) => spare[index]?.cleared?.() ?? createState(each, types[operator.keys + index], inputs, stored),
    );
    for (const state of this.states) state.reserve(this.size);
  }

  /** Without keys there is one group, even of no rows. */
  get size(): number {
    return this.groups?.size ?? 1;
  }

  get bytes(): number {
    return this.states.reduce((sum, state) => sum + 24 * this.size + (state.extraBytes ?? 0), this.groups?.bytes ?? 0);
  }

  private assign({ length, columns }: Batch): Int32Array {
    if (!this.groups) {
      if (this.zeros.length < length) this.zeros = new Int32Array(length);
      return this.zeros;
    }
    const ids = this.groups.assign(columns.slice(0, this.keyTypes.length), length);
    for (const state of this.states) state.reserve(this.size);
    return ids;
  }

  update(batch: Batch): void {
    const ids = this.assign(batch);
    for (const state of this.states) state.update(ids, batch);
  }

  /** Takes a batch that `partials` gave. */
  merge(batch: Batch): void {
    const ids = this.assign(batch);
    let at = this.keyTypes.length;
    for (const state of this.states) {
      state.merge(ids, batch.columns.slice(at, at + state.types.length), batch.length);
      at += state.types.length;
    }
  }

  partialTypes(): DataType[] {
    return [...this.keyTypes, ...this.states.flatMap((state) => state.types)];
  }

  /** It ends the table's use. */
  partials(): Iterable<Batch> {
    return this.finish(
      this.partialTypes(),
      this.states.flatMap((state) => state.finish(this.size, false)),
    );
  }

  /** It ends the table's use. */
  results(memory: BatchMemory): Iterable<Batch> {
    return this.finish(
      typesOf(this.operator),
      this.states.map((state) => state.finish(this.size, true)[0]),
      memory,
    );
  }

  private finish(types: readonly DataType[], values: readonly Vector[], memory?: BatchMemory): Iterable<Batch> {
    const all = { length: this.size, columns: [...(this.groups?.keys(0, memory) ?? []), ...values] };
    this.release();
    return inBatches(types, all);
  }

  release(): void {
    this.groups?.release();
    for (const state of this.states) state.release?.();
  }
}
