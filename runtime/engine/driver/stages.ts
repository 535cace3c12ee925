/** Works out an operator's partitions, and runs the stages below each exchange on the way. */

import { datumAt } from '../../batch/datums.js';
import type { Limit, Operator, Repartition, Sort, TableScan } from '../../plan/plan.js';
import { inputsOf, withDescendants } from '../../plan/walk.js';
import { LIMIT_EXCEEDED } from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import type { Datum } from '../../values/types.js';
import { givenRows } from '../inputs.js';
import { rowsNeeded, stopsEarly, tooManyRows } from '../operators/limit.js';
import { feedersOf } from '../operators/open.js';
import { RANGE_ROW_COST } from '../operators/sources.js';
import { costOf, fromFailure, type Partition, type Share, type ToExchange } from '../task/stage.js';
import { estimate } from './estimates.js';
import { exchanged, type Intake, inline, partitionOf, partsFor, ROW_COST, runsOf } from './intakes.js';
import type { Job, KeysBySlot } from './job.js';
import { runExchange, type Scheduler } from './scheduler.js';
import { coalesce, splitRange } from './split.js';

const MAX_PARTITIONS = 1_000_000;

function checkedCount(count: number): number {
  if (count > MAX_PARTITIONS) fail(LIMIT_EXCEEDED, `${count} partitions are too many: the limit is ${MAX_PARTITIONS}.`);
  return count;
}

const twinOf = (operator: Operator) => (operator.kind === 'aggregate' ? operator.twin : undefined);

export class Stages {
  /** By `twin`: the partitions of an aggregate whose whole input has been exchanged. */
  private readonly twins = new Map<number | undefined, Partition[]>();
  /** The partitions of sources whose size has been asked for. */
  private readonly listed = new Map<Operator, Partition[]>();
  /** From the joins above, whose other sides have run. */
  private keys: KeysBySlot = new Map();

  constructor(
    private readonly job: Job,
    private readonly scheduler: Scheduler,
    /** Chooses the files in place of the scan's own table and filters. */
    private readonly chosenFiles?: (scan: TableScan) => Promise<Partition[]> | Partition[] | undefined,
  ) {}

  async partitionsOf(operator: Operator): Promise<Partition[]> {
    const partitions = this.twins.get(twinOf(operator)) ?? this.listed.get(operator) ?? (await this.cut(operator));
    if (operator.kind !== 'tableScan' || this.keys.size === 0) return partitions;
    return (await import('./key-pruning.js')).pruneByKeys(operator, partitions, this.keys, this.job);
  }

  /** The same, without the files that cannot hold the keys. */
  async partitionsFor(operator: Operator, keys: KeysBySlot): Promise<Partition[]> {
    const outer = this.keys;
    this.keys = new Map([...outer, ...keys]);
    try {
      return await this.partitionsOf(operator);
    } finally {
      this.keys = outer;
    }
  }

  async costOfSource(operator: Operator): Promise<number | undefined> {
    const known = this.twins.get(twinOf(operator));
    if (known) return costOf(known);
    const isSource = operator.kind === 'fileCounts' || inputsOf(operator).length === 0;
    if (!isSource && !givenRows(operator, this.job.options.inputs)) return undefined;
    const partitions = this.listed.get(operator) ?? (await this.cut(operator));
    this.listed.set(operator, partitions);
    return costOf(partitions);
  }

  private async cut(operator: Operator): Promise<Partition[]> {
    const { job, scheduler } = this;
    job.context.signal?.throwIfAborted();
    if (givenRows(operator.kind === 'fileCounts' ? operator.scan : operator, job.options.inputs))
      return [{ index: 0, cost: 0, driverOnly: true, source: { kind: 'standIn' } }];
    switch (operator.kind) {
      case 'range': {
        const { start, end, step, partitions = job.settings.parallelism } = operator;
        return splitRange(start, end, step, checkedCount(partitions)).map((part, index) => ({
          index,
          cost: part.rows * RANGE_ROW_COST,
          source: { kind: 'range', ...part },
        }));
      }
      case 'values':
      case 'rows':
        return [{ index: 0, cost: 0, source: { kind: 'rows' } }];
      case 'held':
        return job.held.get(operator.name) ?? [];
      case 'textScan':
        return (await import('./text-files.js')).textPartitions(operator, job, scheduler);
      case 'tableScan':
        return (
          this.chosenFiles?.(operator) ?? (await import('./table-files.js')).tablePartitions(operator, job, scheduler)
        );
      case 'fileCounts':
        return (await import('./table-files.js')).countPartitions(operator.scan, job);
      case 'process':
      case 'explode':
        return this.partitionsOf(operator.input);
      case 'union': {
        const all: Partition[] = [];
        for (const [branch, input] of operator.inputs.entries()) {
          for (const partition of await this.partitionsOf(input)) {
            all.push(partitionOf(all.length, inline(branch, [partition])));
          }
        }
        return all;
      }
      case 'sort':
        return operator.global ? this.byRange(operator) : this.partitionsOf(operator.input);
      case 'aggregate':
        return operator.keys > 0 ? this.byKey(operator) : this.inOnePartition(operator, 1);
      case 'window':
        if (operator.clustered) return this.partitionsOf(operator.input);
        return operator.partitionBy.length > 0 ? this.byKey(operator) : this.inOnePartition(operator);
      case 'limit':
        return this.inOnePartition(operator, rowsNeeded(operator));
      case 'repartition':
        return this.repartition(operator);
      case 'join':
        return new (await import('./joins.js')).JoinPlanner(operator, this, job, scheduler).partitions();
      case 'withScalar':
        job.setComputed(operator.slot, await this.scalar(operator.query));
        return this.partitionsOf(operator.input);
    }
  }

  private exchange(operator: Operator, partitions: readonly Partition[], to: Omit<ToExchange, 'kind'>) {
    return runExchange(operator, partitions, to, this.job, this.scheduler);
  }

  private async scalar(query: Operator): Promise<Datum> {
    const stage = this.job.stage(query, await this.partitionsOf(query), { kind: 'driver' });
    let value: Datum | undefined;
    for await (const { length, columns } of this.scheduler.stream(stage, this.job)) {
      if (length > 1 || value !== undefined) tooManyRows();
      value = datumAt(query.schema[0].type, columns[0], 0);
    }
    return value ?? null;
  }

  /** Partitions of about one part's size, each with all that the operator's input feeds it for some keys. */
  private async byKey(operator: Operator): Promise<Partition[]> {
    const { job } = this;
    const [input] = feedersOf(operator);
    const twin = twinOf(operator);
    const isWhole = twin !== undefined && withDescendants(input).every((each) => job.sievesOf(each).length === 0);
    const { share } = await estimate(input, this, job);
    const partitions = await this.partitionsOf(input);
    const targets = partsFor(costOf(partitions), job.settings, share);
    if (targets === 1) return [await this.gathered(operator, partitions)];
    const { shares } = await this.exchange(operator, partitions, { input: 0, targets });
    const runs = runsOf(shares, ({ bytes }) => bytes, job.settings.partBytes);
    const parts = runs.map((run, index) => partitionOf(index, exchanged(0, run)));
    if (isWhole) this.twins.set(twin, parts);
    return parts;
  }

  private async byRange(sort: Sort): Promise<Partition[]> {
    const partitions = await this.partitionsOf(sort.input);
    if (partsFor(costOf(partitions), this.job.settings) === 1) return [await this.gathered(sort, partitions)];
    return (await import('./ranges.js')).rangePartitions(sort, partitions, this.job, this.scheduler);
  }

  private async inOnePartition(operator: Operator, mostRows?: number): Promise<Partition[]> {
    return [await this.gathered(operator, await this.partitionsOf(feedersOf(operator)[0]), mostRows)];
  }

  /** Later stages are shaped by the cost, so it is the same whether or not the rows went through an exchange. */
  private async gathered(operator: Operator, partitions: readonly Partition[], mostRows = Number.POSITIVE_INFINITY) {
    const cost = Math.min(costOf(partitions), mostRows * ROW_COST);
    return { ...partitionOf(0, await this.gather(operator, partitions)), cost };
  }

  private async gather(operator: Operator, partitions: readonly Partition[]): Promise<Intake> {
    if (!this.scheduler.spreads(partitions, this.job)) return inline(0, partitions);
    if (operator.kind === 'limit' && stopsEarly(operator)) return this.firstRows(operator, partitions);
    return exchanged(0, (await this.exchange(operator, partitions, { input: 0, targets: 1 })).shares);
  }

  /** Looks at one partition, then at ever more, until the limit has enough. */
  private async firstRows(operator: Limit, partitions: readonly Partition[]): Promise<Intake> {
    const shares: Share[] = [];
    let missing = rowsNeeded(operator);
    for (let done = 0; done < partitions.length && missing > 0; done = 4 * done + 1) {
      const wave = partitions.slice(done, 4 * done + 1);
      const exchange = await this.exchange(operator, wave, { input: 0, targets: 1, readsAhead: true });
      shares.push(...exchange.shares);
      for (const { rows, failure } of exchange.outcomes.toSorted((a, b) => a.index - b.index)) {
        missing -= rows;
        if (failure && missing > 0) throw fromFailure(failure);
      }
    }
    return exchanged(0, shares);
  }

  private async repartition(operator: Repartition): Promise<Partition[]> {
    const partitions = await this.partitionsOf(operator.input);
    const count = operator.partitions ?? this.job.settings.shufflePartitions;
    if (operator.by === 'coalesce') {
      return coalesce(partitions, count).map((neighbours, index) => partitionOf(index, inline(0, neighbours)));
    }
    const { shares } = await this.exchange(operator, partitions, { input: 0, targets: checkedCount(count) });
    return shares.map((share, index) => partitionOf(index, exchanged(0, [share])));
  }
}
