/** The driver's state while one statement runs. */
import { type Environment, withComputed } from '../../batch/kernel.js';
import type { Vector } from '../../batch/vector.js';
import type { Held, Join, Operator, PipelinePlan } from '../../plan/plan.js';
import { type EngineSettings, engineSettings } from '../../plan/settings/engine.js';
import { operatorsOf, withDescendants } from '../../plan/walk.js';
import { currentGrants } from '../../storage/s3/grants.js';
import { ScratchFolder, scratchRoot } from '../../storage/scratch.js';
import type { TableResult } from '../../tables/statements/executor.js';
import type { RunContext, Snapshot } from '../../tables/table.js';
import type { DataType, Datum } from '../../values/types.js';
import type { RunOptions, StatementReport } from '../options.js';
import type { Destination, Partition, ReadCounts, Sieve, Stage } from '../task/stage.js';
import { noReadCounts } from '../task/task.js';
import { balanced } from './parallelism.js';

export interface Keys {
  readonly type: DataType;
  readonly vector: Vector;
  readonly length: number;
}

/** By the slot of a KeyFilter. */
export type KeysBySlot = ReadonlyMap<number, Keys>;

interface PlacedSieve extends Sieve {
  readonly join: Join;
  readonly operator: Operator;
  /** Of the rows, that it is expected to keep. */
  readonly share: number;
}

export class Job {
  readonly settings: EngineSettings;
  readonly scanned: Snapshot[] = [];
  filesTotal = 0;
  filesPruned = 0;
  private readonly counts = noReadCounts();
  /** Stages bring these bytes to each task that may run the operator. */
  readonly shared = new Map<Operator, Uint8Array>();
  readonly held = new Map<Held['name'], Partition[]>();
  /** By the slot of a KeyFilter: the keys that it was given, in a statement that checks other writers' files by them. */
  readonly joinKeys = new Map<number, Keys>();
  private sieves: PlacedSieve[] = [];
  /** For spills. */
  readonly scratch: ScratchFolder;

  constructor(
    readonly plan: PipelinePlan,
    private readonly statement: number,
    readonly context: RunContext,
    public environment: Environment,
    readonly options: RunOptions,
  ) {
    this.settings = balanced(engineSettings(context.conf), plan.statements[statement], options);
    this.scratch = ScratchFolder.under(scratchRoot(context.conf));
  }

  get operators(): readonly Operator[] {
    return operatorsOf(this.plan.statements[this.statement]);
  }

  stage<To extends Destination>(operator: Operator, partitions: readonly Partition[], to: To): Stage<To> {
    const { statement, environment, settings, operators } = this;
    const below = withDescendants(operator);
    const shared = new Map(
      [...this.shared]
        .filter(([owner]) => below.includes(owner))
        .map(([owner, bytes]) => [operators.indexOf(owner), bytes]),
    );
    const sieves = new Map(
      this.sieves
        .filter((sieve) => below.includes(sieve.operator))
        .map((sieve) => [
          operators.indexOf(sieve.operator),
          this.sievesOf(sieve.operator).map(({ column, keys }) => ({ column, keys })),
        ]),
    );
    const { timeZone } = this.context;
    return {
      statement,
      operator: operators.indexOf(operator),
      partitions,
      to,
      environment,
      timeZone,
      grants: currentGrants(),
      settings,
      shared,
      sieves,
    };
  }

  addSieve(sieve: PlacedSieve): void {
    this.sieves.push(sieve);
  }

  /** The finest first. */
  sievesOf(operator: Operator): PlacedSieve[] {
    return this.sieves.filter((sieve) => sieve.operator === operator).sort((a, b) => a.share - b.share);
  }

  /** Drops what was prepared for a join that has run. */
  forget(join: Join): void {
    this.shared.delete(join);
    this.sieves = this.sieves.filter((sieve) => sieve.join !== join);
  }

  get rowsRead(): number {
    return this.counts.rowsRead;
  }

  setComputed(slot: number, value: Datum): void {
    this.environment = withComputed(this.environment, slot, value);
  }

  note(message: string): void {
    if (!this.counts.notes.has(message)) this.context.note(message);
    this.counts.notes.add(message);
  }

  count({ filesRead, rowsRead, malformed, notes }: ReadCounts): void {
    this.counts.filesRead += filesRead;
    this.counts.rowsRead += rowsRead;
    this.counts.malformed += malformed;
    for (const message of notes) this.note(message);
  }

  finish({ written, removed, counts }: Omit<TableResult, 'schema' | 'rows'>): StatementReport {
    const { filesRead, rowsRead, malformed } = this.counts;
    if (malformed > 0) {
      this.note(
        `${malformed} malformed ${malformed === 1 ? 'record was' : 'records were'} dropped or read with nulls, as the mode option asks.`,
      );
    }
    const rowsWritten = written.reduce((sum, { rows }) => sum + rows, 0);
    const partitions = new Set(
      written.flatMap(({ partition }) => (partition.length > 0 ? [partition.join('\0')] : [])),
    );
    const metrics = { filesTotal: this.filesTotal, filesRead, rowsRead, filesWritten: written.length, rowsWritten };
    return { metrics, filesPruned: this.filesPruned, partitions: partitions.size, removed, counts };
  }
}
