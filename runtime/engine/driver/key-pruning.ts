/** Takes the files that cannot hold a key of a join's small side out of partitions that have not yet run. */
import { datumAt } from '../../batch/datums.js';
import { withComputed } from '../../batch/kernel.js';
import { countNulls } from '../../batch/vector.js';
import type { KeyFilter, Operator } from '../../plan/plan.js';
import { inputsOf, withDescendants } from '../../plan/walk.js';
import { Grouper } from '../../rows/grouper.js';
import { sortRows } from '../../rows/sort-rows.js';
import type { DataFile } from '../../tables/table.js';
import { createMatcher } from '../operators/pruning.js';
import { costOf, type Partition } from '../task/stage.js';
import type { Job, Keys, KeysBySlot } from './job.js';
import { cutsOf, tablePartition } from './table-files.js';

/** Each key is tried on each file, within these bounds. More keys are tried as that many ranges. */
const MOST_TRIES = 4096;
const FEWEST_TRIES = 16;
const MOST_PAIRS = 2 ** 23;
const SAMPLE_KEYS = 64;

type Change = (partition: Partition, filter: KeyFilter) => Partition;

/** Changes the partitions of the scans that have a filter for the slot. */
function mapScans(operator: Operator, partition: Partition, slot: number, change: Change): Partition {
  const { source } = partition;
  if (operator.kind === 'tableScan') {
    const filter = operator.keyFilters?.find((each) => each.slot === slot);
    return filter ? change(partition, filter) : partition;
  }
  if (operator.kind === 'process' || operator.kind === 'explode' || operator.kind === 'withScalar') {
    return mapScans(operator.input, partition, slot, change);
  }
  if (source.kind !== 'inputs' || (operator.kind !== 'union' && operator.kind !== 'join')) return partition;
  let { cost } = partition;
  const inflows = source.inflows.map((inflow) => {
    if (inflow.kind !== 'inline') return inflow;
    const partitions = inflow.partitions.map((each) => mapScans(inputsOf(operator)[inflow.input], each, slot, change));
    cost -= costOf(inflow.partitions) - costOf(partitions);
    return { ...inflow, partitions };
  });
  return { ...partition, cost, source: { kind: 'inputs', inflows } };
}

/** The distinct keys, and a way to the one of each rank. */
function ranked({ type, vector, length }: Keys) {
  const grouper = new Grouper([type]);
  grouper.assign([vector], length);
  const [distinct] = grouper.keys();
  const order = sortRows([{ type, vector: distinct, descending: false, nullsFirst: false }], grouper.size);
  const count = grouper.size - countNulls(distinct, grouper.size);
  return { count, keyAt: (rank: number) => datumAt(type, distinct, order[rank]) };
}

function isByPartition(operator: Operator, slot: number): boolean {
  return withDescendants(operator)
    .flatMap((each) => (each.kind === 'tableScan' && each.keyFilters) || [])
    .some((filter) => filter.slot === slot && filter.equal.facts.some((fact) => 'field' in fact));
}

/** The files that hold none of a few of the keys. */
function missedBySample(
  { slot, equal }: KeyFilter,
  files: readonly DataFile[],
  { type, vector, length }: Keys,
  job: Job,
) {
  const size = Math.min(length, SAMPLE_KEYS);
  const sample = Array.from({ length: size }, (_, index) => datumAt(type, vector, Math.floor((index * length) / size)));
  const environments = sample.flatMap((key) => (key === null ? [] : withComputed(job.environment, slot, key, key)));
  const kept = createMatcher(equal, ...environments)(files);
  return files.filter((_, index) => !kept[index]);
}

export function unwanted(
  { slot, equal, between }: KeyFilter,
  files: readonly DataFile[],
  keys: Keys,
  job: Job,
): DataFile[] {
  const tries = Math.max(FEWEST_TRIES, Math.min(MOST_TRIES, Math.floor(MOST_PAIRS / files.length)));
  const { count, keyAt } = ranked(keys);
  const filter = count <= tries ? equal : between;
  if (!filter) return [];
  const ranges = Math.min(count, tries);
  const first = (range: number) => Math.floor((range * count) / ranges);
  const environments = Array.from({ length: ranges }, (_, range) =>
    withComputed(job.environment, slot, keyAt(first(range)), keyAt(first(range + 1) - 1)),
  );
  const kept = createMatcher(filter, ...environments)(files);
  return files.filter((_, index) => !kept[index]);
}

/** Many keys are not worth sorting for a few bytes, nor for the chance that they all miss the only file. */
function worthSkipping(filter: KeyFilter, files: readonly DataFile[], keys: Keys, job: Job): DataFile[] {
  if (keys.length <= MOST_TRIES || files.length > SAMPLE_KEYS) return unwanted(filter, files, keys, job);
  const doubtful = files.length > 1 ? missedBySample(filter, files, keys, job) : [];
  const bytes = doubtful.reduce((sum, { size }) => sum + size, 0);
  return bytes > keys.length ? unwanted(filter, doubtful, keys, job) : [];
}

function pruneBySlot(operator: Operator, partitions: readonly Partition[], slot: number, keys: Keys, job: Job) {
  const filesByFilter = new Map<KeyFilter, Set<DataFile>>();
  const note: Change = (partition, filter) => {
    for (const { file } of cutsOf(partition))
      filesByFilter.set(filter, (filesByFilter.get(filter) ?? new Set()).add(file));
    return partition;
  };
  for (const partition of partitions) mapScans(operator, partition, slot, note);
  for (const [filter, files] of filesByFilter) {
    for (const file of worthSkipping(filter, [...files], keys, job)) {
      files.delete(file);
      job.filesPruned++;
    }
  }
  const prune: Change = (partition, filter) => {
    const { index, source } = partition;
    const cuts = cutsOf(partition).filter(({ file }) => filesByFilter.get(filter)?.has(file));
    return source.kind === 'table' && cuts.length < cutsOf(partition).length
      ? tablePartition(cuts, index, source.layout)
      : partition;
  };
  return partitions.map((partition) => mapScans(operator, partition, slot, prune));
}

export function pruneByKeys(operator: Operator, partitions: readonly Partition[], keys: KeysBySlot, job: Job) {
  // Partitions rule out most files at least cost.
  const rank = (slot: number) => Number(!isByPartition(operator, slot));
  return [...keys]
    .sort(([first], [second]) => rank(first) - rank(second))
    .reduce((left, [slot, ofSlot]) => pruneBySlot(operator, left, slot, ofSlot, job), [...partitions]);
}
