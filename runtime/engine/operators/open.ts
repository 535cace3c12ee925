/** Computes one partition of an operator, as a stream of batches that are never empty. See `Task.memory` for how long they last. */

import { freshMemory } from '../../batch/memory.js';
import type { Operator, Sort } from '../../plan/plan.js';
import { inputsOf, typesOf } from '../../plan/walk.js';
import { INTERNAL_ERROR } from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import { isSource } from '../inputs.js';
import { readBlocks } from '../task/spill.js';
import type { Batches, Delivery, Inflow, Partition, Source, ToExchange } from '../task/stage.js';
import type { Task } from '../task/task.js';
import { finalAggregate, partialAggregate } from './aggregate.js';
import { explodeBatches } from './explode.js';
import { feedJoin, JoinRun } from './join/join.js';
import type { Side } from './join/sides.js';
import { limitBatches, rowsNeeded, topSort } from './limit.js';
import { processBatches } from './process.js';
import { splitByRange, withSample } from './ranges.js';
import { splitBatches } from './repartition.js';
import { countEach, scanTable, scanText } from './scans.js';
import { sifted } from './sieves.js';
import { sortBatches, topRows } from './sort.js';
import { callerBatches, rangeBatches, rowBatches } from './sources.js';
import { feedWindow, windowBatches } from './window/window.js';

type SourceOf<Kind> = Extract<Source, { kind: Kind }>;

/** By input: the operator whose partitions `feed` reads. A limit and the sort below it run as one. */
export function feedersOf(operator: Operator): readonly Operator[] {
  return inputsOf((operator.kind === 'limit' && topSort(operator)) || operator);
}

async function* boundFor(target: number, input: Batches): Batches {
  for await (const { length, columns } of input) yield { length, columns, target };
}

/** A partition that has that many rows will be run again, so what it has read does not count. */
async function* onTrial(operator: Operator, input: Batches, mostRows: number, { counts }: Task): Batches {
  const before = { ...counts };
  let rows = 0;
  for await (const batch of limitBatches(typesOf(operator), input, 0, mostRows)) {
    rows += batch.length;
    yield batch;
  }
  if (rows === mostRows) Object.assign(counts, before);
}

/** What one partition of an input gives the operator, divided among that many targets. */
export function feed(
  operator: Operator,
  { input, targets, sampleEvery, mostRows }: Omit<ToExchange, 'kind'>,
  partition: Partition,
  task: Task,
): Batches {
  if (input === 'own') {
    const own = open(operator, partition, task);
    return boundFor(partition.index % targets, mostRows ? onTrial(operator, own, mostRows, task) : own);
  }
  const rows = open(feedersOf(operator)[input], partition, task);
  switch (operator.kind) {
    case 'aggregate':
      return partialAggregate(operator, rows, targets, task);
    case 'limit': {
      const [sort, count] = [topSort(operator), rowsNeeded(operator)];
      return sort ? topRows(sort, count, rows, task) : limitBatches(typesOf(operator), rows, 0, count);
    }
    case 'repartition':
      return operator.by === 'coalesce' ? rows : splitBatches(operator, partition.index, targets, rows, task);
    case 'sort':
      if (sampleEvery) return withSample(operator, partition.index, sampleEvery, rows);
      return targets > 1 ? splitByRange(operator, rows, task) : rows;
    case 'window':
      return feedWindow(operator, rows, targets, task);
    case 'union':
      return rows;
    case 'join':
      return feedJoin(operator, input, rows, targets, task);
    case 'range':
    case 'values':
    case 'rows':
    case 'held':
    case 'textScan':
    case 'tableScan':
    case 'fileCounts':
    case 'process':
    case 'explode':
    case 'withScalar':
      return fail(INTERNAL_ERROR, `A ${operator.kind} is not fed: it has no partitions but its input's.`);
  }
}

async function* delivered(deliveries: readonly Delivery[], task: Task, memory = task.memory): Batches {
  for (const delivery of deliveries) {
    yield* readBlocks('exchange' in delivery ? (task.context.deliveries?.(delivery) ?? []) : delivery, task, memory);
  }
}

async function* flowIn(operator: Operator, inflow: Inflow, task: Task, memory = task.memory): Batches {
  if (inflow.kind === 'exchange') return yield* delivered(inflow.deliveries, task, memory);
  // Where Spark has an exchange, rows no longer know their file after it, even if we leave it out.
  const keepsFile = operator.kind === 'union' || (operator.kind === 'repartition' && operator.by === 'coalesce');
  for (const partition of inflow.partitions) {
    for await (const batch of feed(operator, { input: inflow.input, targets: 1 }, partition, task)) {
      if (!keepsFile) task.environment.inputFile = '';
      yield keepsFile ? batch : { length: batch.length, columns: batch.columns };
    }
  }
}

/** For an operator that treats its inputs alike: all that they feed the partition, in turn. */
async function* received(operator: Operator, source: Source, task: Task): Batches {
  for (const inflow of (source as SourceOf<'inputs'>).inflows) yield* flowIn(operator, inflow, task);
}

/** Each inflow is a range of the keys. */
async function* sortRanges(sort: Sort, { inflows }: SourceOf<'inputs'>, task: Task): Batches {
  for (const inflow of inflows) yield* sortBatches(sort, flowIn(sort, inflow, task), task, task.memory);
}

export function open(operator: Operator, partition: Partition, task: Task): Batches {
  const { source } = partition;
  if (source.kind === 'stored') return delivered(source.deliveries, task);
  if (source.kind === 'standIn' && isSource(operator)) return callerBatches(operator, task);
  const rows = compute(operator, partition, task);
  // A table's scan sifts its rows as it decodes them.
  return operator.kind === 'tableScan' || task.sievesOf(operator).length === 0 ? rows : sifted(operator, rows, task);
}

function compute(operator: Operator, partition: Partition, task: Task): Batches {
  const { source } = partition;
  switch (operator.kind) {
    case 'range':
      return rangeBatches(operator, source as SourceOf<'range'>, task);
    case 'values':
      return rowBatches(typesOf(operator), operator.rows, task);
    case 'rows':
      return callerBatches(operator, task);
    case 'textScan':
      return scanText(operator, (source as SourceOf<'text'>).pieces, task);
    case 'tableScan':
      return scanTable(operator, source as SourceOf<'table'>, task);
    case 'fileCounts':
      if (source.kind === 'rows') return rowBatches(typesOf(operator), source.rows ?? [], task);
      return countEach(open(operator.scan, partition, task));
    case 'process':
      return processBatches(operator, partition.index, open(operator.input, partition, task), task);
    case 'explode':
      return explodeBatches(operator, open(operator.input, partition, task), task);
    case 'withScalar':
      return open(operator.input, partition, task);
    case 'join': {
      const { inflows } = source as SourceOf<'inputs'>;
      const run = new JoinRun(operator, partition.index, task);
      const probing = flowIn(operator, inflows[inflows.length - 1], task);
      if (inflows.length === 1) return run.withShared(probing);
      // The batches of the side to build are kept. They always come from an exchange, which can read them into new memory.
      return run.withSides(inflows[0].input as Side, flowIn(operator, inflows[0], task, freshMemory), probing);
    }
    case 'aggregate':
      return finalAggregate(operator, received(operator, source, task), task);
    case 'sort':
      if (operator.global) return sortRanges(operator, source as SourceOf<'inputs'>, task);
      return sortBatches(operator, open(operator.input, partition, task), task, task.memory);
    case 'window': {
      const input = operator.clustered ? open(operator.input, partition, task) : received(operator, source, task);
      return windowBatches(operator, input, task);
    }
    case 'limit': {
      const [sort, rows, input] = [topSort(operator), rowsNeeded(operator), received(operator, source, task)];
      const ordered = sort ? topRows(sort, rows, input, task) : input;
      return limitBatches(typesOf(operator), ordered, operator.offset, rows);
    }
    case 'held':
    case 'union':
    case 'repartition':
      return received(operator, source, task);
  }
}
