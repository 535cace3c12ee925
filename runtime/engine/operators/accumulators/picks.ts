/** Accumulators that keep one row for each group: `first`, `last`, `max_by`, `min_by`, and extremes that are not numbers. */
import { batchBytes, concatBatches, gatherBatch } from '../../../batch/concat.js';
import { gatherOrNull } from '../../../batch/gather.js';
import { comparable, type ValueOrder, valueOrder } from '../../../batch/order.js';
import { type Batch, bitAt, type Vector } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import { grown, type State } from './state.js';

/** Beaten rows are dropped when they take this much more than the others. */
const SLACK_BYTES_PER_GROUP = 64;

/** Each is above 0 if a later row takes the place of an earlier. Of equal keys that of `max_by` does, as in Spark. */
const CONTESTS = {
  first: () => () => 0,
  last: () => () => 1,
  max: (order) => order,
  min: (order) => (later, row, earlier, held) => order(earlier, held, later, row),
  maxBy: (order) => (later, row, earlier, held) => order(later, row, earlier, held) || 1,
  minBy: (order) => (later, row, earlier, held) => order(earlier, held, later, row) || 1,
} satisfies Record<string, (order: ValueOrder) => ValueOrder>;

/** The last of the columns is the key, and a row in which it is null does not count. The first is the result. */
export class RowPick implements State {
  extraBytes = 0;
  private readonly contest: ValueOrder;
  /** Each batch's winners, of which later batches may have beaten some. */
  private chunks: Batch[] = [];
  /** The chunks' keys, as `comparable` gives them. */
  private keys: Vector[] = [];
  /** By group: its chunk plus one, or 0 for none, and its row there. */
  private chunkOf = new Int32Array(1);
  private rowOf = new Int32Array(1);
  private groups = 0;
  private settledBytes = 0;
  private winners = new Int32Array(1);

  constructor(
    readonly types: readonly DataType[],
    private readonly columns: readonly number[],
    kind: keyof typeof CONTESTS,
  ) {
    this.contest = CONTESTS[kind](valueOrder(types[types.length - 1]));
  }

  reserve(groups: number): void {
    this.groups = Math.max(this.groups, groups);
    this.chunkOf = grown(this.chunkOf, groups);
    this.rowOf = grown(this.rowOf, groups);
  }

  update(groups: Int32Array, { length, columns }: Batch): void {
    this.merge(
      groups,
      this.columns.map((column) => columns[column]),
      length,
    );
  }

  merge(groups: Int32Array, columns: readonly Vector[], length: number): void {
    this.winners = grown(this.winners, length);
    this.keys.push(comparable(columns[columns.length - 1]));
    const winners = this.winners.subarray(0, this.compete(groups, length));
    this.keys.pop();
    if (winners.length === 0) return;
    this.addChunk(gatherBatch(this.types, { length, columns }, this.renumber(winners)));
    if (this.extraBytes > 2 * this.settledBytes + SLACK_BYTES_PER_GROUP * this.groups) this.settle();
  }

  /** Takes the batch for the last chunk. Lists the groups in which one of its rows has won, and gives their number. */
  private compete(groups: Int32Array, length: number): number {
    const { keys, chunkOf, rowOf, winners, contest } = this;
    const offered = keys[keys.length - 1];
    const { validity } = offered;
    let count = 0;
    for (let row = 0; row < length; row++) {
      if (validity !== undefined && !bitAt(validity, row)) continue;
      const group = groups[row];
      const chunk = chunkOf[group];
      if (chunk !== 0 && contest(offered, row, keys[chunk - 1], rowOf[group]) <= 0) continue;
      if (chunk !== keys.length) winners[count++] = group;
      chunkOf[group] = keys.length;
      rowOf[group] = row;
    }
    return count;
  }

  /** Replaces each group by its row in the batch, and gives the group its place in the list as its row. */
  private renumber(winners: Int32Array): Int32Array {
    const { rowOf } = this;
    for (let place = 0; place < winners.length; place++) {
      const group = winners[place];
      winners[place] = rowOf[group];
      rowOf[group] = place;
    }
    return winners;
  }

  private addChunk(chunk: Batch): void {
    this.extraBytes += batchBytes(chunk);
    this.chunks.push(chunk);
    this.keys.push(comparable(chunk.columns[chunk.columns.length - 1]));
  }

  /** Leaves one chunk, with a row for each group. */
  private settle(): Vector[] {
    const { chunks, chunkOf, rowOf, groups, types } = this;
    // A group with no row has 0 in `rowOf`, and so gets -1.
    const starts = [-1, 0];
    for (const { length } of chunks) starts.push(starts[starts.length - 1] + length);
    const rows = new Int32Array(groups);
    for (let group = 0; group < groups; group++) {
      rows[group] = starts[chunkOf[group]] + rowOf[group];
      if (chunkOf[group] === 0) continue;
      chunkOf[group] = 1;
      rowOf[group] = group;
    }
    const all = concatBatches(types, chunks);
    const columns = types.map((type, column) => gatherOrNull(type, all.columns[column], rows, groups));
    [this.chunks, this.keys, this.extraBytes] = [[], [], 0];
    this.addChunk({ length: groups, columns });
    this.settledBytes = this.extraBytes;
    return columns;
  }

  finish(): Vector[] {
    return this.settle();
  }
}
