/** What a partition takes from the stages below it, and how many parts those are to make. */
import type { EngineSettings } from '../../plan/settings/engine.js';
import { costOf, type Inflow, type Partition, type Share } from '../task/stage.js';

/** More targets make an exchange's blocks small. They are worth it only when each part is still this large. */
const USUAL_MAX_PARTS = 256;
const LARGE_PART_BYTES = 2 ** 25;
export const MAX_PARTS = 4096;
/** Rows that are probably few are still divided a little, in case they are not. */
export const PARTS_IN_CASE = 16;

/** What is assumed of rows whose size is not known, such as the caller's. */
const LEAST_COST = 1024;

/** A guess, for rows of which only the number is known. */
export const ROW_COST = 64;

export interface Intake extends Pick<Partition, 'cost' | 'driverOnly'> {
  readonly inflow: Inflow;
}

export function inline(input: number, partitions: readonly Partition[]): Intake {
  const driverOnly = partitions.some((partition) => partition.driverOnly);
  return { inflow: { kind: 'inline', input, partitions }, cost: costOf(partitions), driverOnly };
}

export function sharedBytes(shares: readonly Share[]): number {
  return shares.reduce((sum, { bytes }) => sum + bytes, 0);
}

export function exchanged(input: number, shares: readonly Share[]): Intake {
  const deliveries = shares.map(({ delivery }) => delivery);
  return { inflow: { kind: 'exchange', input, deliveries }, cost: sharedBytes(shares) };
}

export function partitionOf(index: number, ...intakes: readonly Intake[]): Partition {
  return {
    index,
    cost: costOf(intakes),
    driverOnly: intakes.some(({ driverOnly }) => driverOnly),
    source: { kind: 'inputs', inflows: intakes.map(({ inflow }) => inflow) },
  };
}

/** A partition of the operator whose rows these shares hold. */
export function stored(index: number, shares: readonly Share[]): Partition {
  const deliveries = shares.map(({ delivery }) => delivery);
  return { index, cost: sharedBytes(shares), source: { kind: 'stored', deliveries } };
}

/**
 * It does not depend on the threads or the engine, so neither does the order of a result. `share` is how much of the input
 * is thought to get through, which may be far off.
 */
export function partsFor(cost: number, { partBytes }: EngineSettings, share = 1): number {
  const most = Math.min(MAX_PARTS, Math.max(USUAL_MAX_PARTS, cost / LARGE_PART_BYTES));
  const whole = Math.max(cost, LEAST_COST) / partBytes;
  return Math.ceil(Math.min(most, whole, Math.max(PARTS_IN_CASE, whole * share, cost / LARGE_PART_BYTES)));
}

/** Runs of neighbours that stay within `limit`, unless one alone is larger. */
export function runsOf<Item>(items: readonly Item[], sizeOf: (item: Item) => number, limit: number): Item[][] {
  const runs: Item[][] = [];
  let size = 0;
  for (const item of items) {
    const own = sizeOf(item);
    if (own === 0) continue;
    if (runs.length === 0 || size + own > limit) {
      runs.push([]);
      size = 0;
    }
    runs[runs.length - 1].push(item);
    size += own;
  }
  return runs;
}
