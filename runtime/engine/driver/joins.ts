/**
 * Chooses how a join runs. The side that seems smaller runs first. If it really is small, its keys thin out the other side
 * before any of that runs. Then the sizes decide whether one side is shared or both are exchanged.
 */
import { concatBatches } from '../../batch/concat.js';
import type { Batch } from '../../batch/vector.js';
import type { Join, Operator } from '../../plan/plan.js';
import { inputsOf, typesOf, withDescendants } from '../../plan/walk.js';
import { createKeySet } from '../../rows/key-set.js';
import {
  dividingKeys,
  inputOn,
  keepsUnmatched,
  mayBuild,
  mayShare,
  otherSide,
  type Side,
  sideToBuild,
} from '../operators/join/sides.js';
import { buildTable, keyVector } from '../operators/join/table.js';
import { stopsEarly } from '../operators/limit.js';
import { encodeShared } from '../task/blocks.js';
import { costOf, type Partition, type Share } from '../task/stage.js';
import { estimate, type Sources, sizeOf } from './estimates.js';
import { exchanged, inline, PARTS_IN_CASE, partitionOf, partsFor, runsOf, sharedBytes } from './intakes.js';
import type { Job, Keys, KeysBySlot } from './job.js';
import { pruneByKeys } from './key-pruning.js';
import { collect, runExchange, type Scheduler } from './scheduler.js';
import { earliestPlaces } from './sieves.js';
import { mayReadTwice, tryToStore } from './trial.js';

const PARTS_FOR_MATCHES = 4;

interface Planner extends Sources {
  partitionsFor(operator: Operator, keys: KeysBySlot): Promise<Partition[]>;
}

/** A side that has run, and was small enough for the driver. */
interface HeldSide {
  readonly side: Side;
  readonly shares: readonly Share[];
  readonly rows: Batch;
  /** Of the rows that were read for it. */
  readonly share: number;
}

function hintedSide(join: Join): Side | undefined {
  if (join.hint === 'rightFirst') return 1;
  const side = join.hint === 'broadcastLeft' ? 0 : join.hint === 'broadcastRight' ? 1 : undefined;
  return side !== undefined && mayShare(join, side) ? side : undefined;
}

/** Whether a LIMIT or a random function above could show which side streams. Spark chooses by size alone, without filters. */
function showsItsOrder(join: Join, operators: readonly Operator[]): boolean {
  const reaches = (operator: Operator): boolean =>
    operator === join || (operator.kind !== 'aggregate' && inputsOf(operator).some(reaches));
  return operators.some(
    (each) => (stopsEarly(each) || (each.kind === 'process' && each.nondeterministic)) && reaches(each),
  );
}

export class JoinPlanner {
  private readonly keyed: boolean;
  /** Each side's partitions, once the stages below them have run. */
  private readonly sides: (readonly Partition[])[] = [];
  private readonly rowsRead = [0, 0];
  private held: HeldSide | undefined;

  constructor(
    private readonly join: Join,
    private readonly planner: Planner,
    private readonly job: Job,
    private readonly scheduler: Scheduler,
  ) {
    this.keyed = dividingKeys(join, 0).length > 0;
  }

  /** The most that the driver builds a table of. Building takes twice that. */
  private get sharingLimit(): number {
    const { broadcastBytes, operatorMemory } = this.job.settings;
    if (hintedSide(this.join) !== undefined || !this.keyed) return operatorMemory / 2;
    return this.join.hint === 'exchange' ? -1 : Math.min(broadcastBytes, operatorMemory / 2);
  }

  async partitions(): Promise<Partition[]> {
    const { join, job } = this;
    job.forget(join);
    if (this.keyed && this.sharingLimit >= 0 && !showsItsOrder(join, job.operators))
      this.held = await this.holdSmallSide();
    const { held } = this;
    if (held && this.narrows(held.side)) {
      if (held.rows.length === 0) return [];
      await this.narrowOtherSide(held.side, held.rows, held.share);
    }
    for (const side of [0, 1] as const) await this.plan(side);
    const small = this.smallSide();
    if (small !== held?.side) return this.bySize(small);
    if (mayShare(join, small)) return this.sharing(small, held.rows);
    // One task alone knows which of the table's rows had no match, and little work is not worth an exchange.
    const isLittle = this.sides.every((side) => costOf(side) <= job.settings.bytesPerThread);
    if (!isLittle || !mayBuild(join, small)) return this.bySize(small);
    return [partitionOf(0, exchanged(small, held.shares), inline(otherSide(small), this.sides[otherSide(small)]))];
  }

  private async plan(side: Side, keys: KeysBySlot = new Map()): Promise<readonly Partition[]> {
    this.sides[side] ??= await this.counting(side, () => this.planner.partitionsFor(inputOn(this.join, side), keys));
    return this.sides[side];
  }

  private async counting<Result>(side: Side, work: () => Promise<Result>): Promise<Result> {
    const before = this.job.rowsRead;
    const result = await work();
    this.rowsRead[side] += this.job.rowsRead - before;
    return result;
  }

  /** Whether the other side's rows count only if they have one of this side's keys. */
  private narrows(side: Side): boolean {
    return !keepsUnmatched(this.join, otherSide(side));
  }

  private async likelySide(): Promise<{ side: Side; share: number }> {
    const { join, job, planner } = this;
    const estimates = [await estimate(join.left, planner, job), await estimate(join.right, planner, job)];
    const side = hintedSide(join) ?? (sizeOf(estimates[0]) < sizeOf(estimates[1]) ? 0 : 1);
    return { side, share: estimates[side].share };
  }

  private async holdSmallSide(): Promise<HeldSide | undefined> {
    const first = await this.likelySide();
    const held = await this.hold(first.side, first.share);
    if (held) return held;
    // The joins within the other side may show that it is the smaller after all.
    await this.plan(otherSide(first.side));
    const second = await this.likelySide();
    return second.side === first.side ? undefined : this.hold(second.side, second.share);
  }

  /** `share` is that of its estimate. */
  private async hold(side: Side, share: number): Promise<HeldSide | undefined> {
    const { join, job, sharingLimit } = this;
    if (!this.narrows(side) && !mayShare(join, side)) return undefined;
    const input = inputOn(join, side);
    const planned = await this.plan(side);
    const isSure = costOf(planned) <= sharingLimit;
    if (!isSure && (share === 1 || !mayReadTwice(input, job))) return undefined;
    const { partitions, shares } = await this.counting(side, () =>
      tryToStore(input, planned, isSure ? undefined : sharingLimit, job, this.scheduler),
    );
    this.sides[side] = partitions;
    if (!shares || sharedBytes(shares) > sharingLimit) return undefined;
    const rows = await this.collect(side, shares);
    // How much a limit reads depends on the threads, and no plan may.
    const read = withDescendants(input).some(({ kind }) => kind === 'limit') ? 0 : this.rowsRead[side];
    return { side, shares, rows, share: read > 0 ? Math.min(1, rows.length / read) : share };
  }

  private async collect(side: Side, shares: readonly Share[]): Promise<Batch> {
    const { join } = this;
    return concatBatches(typesOf(inputOn(join, side)), await collect(join, shares, this.job, this.scheduler));
  }

  /** Gives the other side this one's keys: to choose its files by, and to drop rows by. */
  private async narrowOtherSide(side: Side, rows: Batch, share: number): Promise<void> {
    const { join, job, sides } = this;
    const other = otherSide(side);
    const operator = inputOn(join, other);
    const bySlot = new Map<number, Keys>();
    for (const key of join.keys.filter(({ nullMatches }) => !nullMatches)) {
      const [{ type }, vector, { length }] = [join.left.schema[key.left], keyVector(key, side, rows), rows];
      const keys = createKeySet(type, vector, length);
      for (const place of earliestPlaces({ operator, column: other === 0 ? key.left : key.right }))
        job.addSieve({ ...place, join, keys, share });
      const slot = other === 0 ? key.prunesLeft : key.prunesRight;
      if (slot !== undefined) bySlot.set(slot, { type, vector, length });
    }
    if (join.hint === 'rightFirst') for (const [slot, keys] of bySlot) job.joinKeys.set(slot, keys);
    sides[other] = sides[other] ? pruneByKeys(operator, sides[other], bySlot, job) : await this.plan(other, bySlot);
  }

  /** What a side is expected to give. A held side keeps about as much of the other as it kept of its own sources. */
  private expected(side: Side): number {
    const { held } = this;
    return costOf(this.sides[side]) * (held && held.side !== side && this.narrows(held.side) ? held.share : 1);
  }

  private smallSide(): Side {
    const { join, sides, held } = this;
    const cheaper = costOf(sides[0]) < costOf(sides[1]) ? 0 : 1;
    // The other may be cheap only for want of a size, as the caller's rows are.
    const isFair = costOf(sides[cheaper]) > 0 && costOf(sides[otherSide(cheaper)]) > this.job.settings.partBytes;
    if (held && mayShare(join, held.side) && !isFair) return held.side;
    const other = otherSide(cheaper);
    // Without keys, sharing is the only way to divide the work.
    const mayTurn = !this.keyed || (held?.side === cheaper && this.expected(other) <= this.sharingLimit);
    return hintedSide(join) ?? (mayTurn && !mayShare(join, cheaper) && mayShare(join, other) ? other : cheaper);
  }

  private async exchange(input: Side, targets: number): Promise<readonly Share[]> {
    return (await runExchange(this.join, this.sides[input], { input, targets }, this.job, this.scheduler)).shares;
  }

  private parts(small: Side): number {
    const { join, sides, job } = this;
    if (!this.keyed) return 1;
    const cost = costOf(sides.flat());
    const all = partsFor(cost, job.settings, (this.expected(0) + this.expected(1)) / cost || 1);
    if (mayShare(join, small) && this.expected(small) <= this.sharingLimit) return Math.min(all, PARTS_IN_CASE);
    if (join.hint !== 'rightFirst') return all;
    // Few of the left's rows are expected to get past the right's keys, however long the table's history.
    return Math.min(all, Math.max(PARTS_FOR_MATCHES, partsFor(2 * costOf(sides[small]), job.settings)));
  }

  /** The small side is exchanged first, and its real size decides. */
  private async bySize(small: Side): Promise<Partition[]> {
    const { join, sides, keyed } = this;
    const large = otherSide(small);
    const shares = await this.exchange(small, this.parts(small));
    const bytes = sharedBytes(shares);
    if (bytes === 0 && this.narrows(small)) return [];
    const shareable = mayShare(join, small);
    const narrows = !this.held && join.keys.length > 0 && this.narrows(small);
    if (bytes <= this.sharingLimit && (shareable || narrows)) {
      const rows = await this.collect(small, shares);
      if (narrows) await this.narrowOtherSide(small, rows, 1);
      if (shareable) return this.sharing(small, rows);
    }
    if (keyed || !shareable) return this.byKey(small, shares);
    return sides[large].map((each, index) => partitionOf(index, exchanged(small, shares), inline(large, [each])));
  }

  /** The large side stays where it is. Without keys, each of its rows tries all of the table's. */
  private sharing(small: Side, rows: Batch): Partition[] {
    const large = otherSide(small);
    this.job.shared.set(this.join, encodeShared(buildTable(this.join, small, rows)));
    return this.sides[large].map((each, index) => {
      const partition = partitionOf(index, inline(large, [each]));
      return { ...partition, cost: partition.cost * (this.keyed ? 1 : 1 + rows.length) };
    });
  }

  private async byKey(small: Side, first: readonly Share[]): Promise<Partition[]> {
    const second = await this.exchange(otherSide(small), first.length);
    const shares = small === 0 ? [first, second] : [second, first];
    const bytesFor = (target: number) => first[target].bytes + second[target].bytes;
    return runsOf([...first.keys()], bytesFor, this.job.settings.partBytes).map((targets, index) => {
      const intakes = shares.map((ofSide, side) =>
        exchanged(
          side,
          targets.map((target) => ofSide[target]),
        ),
      );
      const built = sideToBuild(
        this.join,
        intakes.map(({ cost }) => cost),
      );
      return partitionOf(index, intakes[built], intakes[otherSide(built)]);
    });
  }
}
