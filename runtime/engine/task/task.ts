/** One thread's or executor's share of a stage, and what its operators have in common. */
import type { Environment, Kernel, KernelFactory } from '../../batch/kernel.js';
import { type BatchMemory, freshMemory } from '../../batch/memory.js';
import type { ParquetScan } from '../../formats/parquet/read/index.js';
import type { Operator, PipelinePlan } from '../../plan/plan.js';
import { operatorsOf } from '../../plan/walk.js';
import type { ScratchFolder } from '../../storage/scratch.js';
import type { RunOptions } from '../options.js';
import type { Block, Delivery, ReadCounts, Sieve, Stage } from './stage.js';

/** What the thread or the executor that runs a task gives it. */
export interface TaskContext {
  /** Unique among all attempts of the job's tasks. It goes into file names. */
  readonly id: string;
  /** A folder for spill files, made on first use and removed by whoever named it. */
  readonly scratch: ScratchFolder;
  /** Called between batches with the work done so far. Throws if the task must stop. */
  checkpoint(cost: number, rows: number): Promise<void> | undefined;
  /** How many bytes of exchange blocks a report may carry. The rest go to a file. */
  readonly inlineBytes: number;
  readonly inputs?: RunOptions['inputs'];
  readonly signal?: AbortSignal | undefined;
  readonly deliveries?: (delivery: Exclude<Delivery, readonly Block[]>) => readonly Block[];
}

export function noReadCounts(): ReadCounts {
  return { filesRead: 0, rowsRead: 0, malformed: 0, notes: new Set() };
}

export class Task {
  readonly environment: Environment;
  readonly counts = noReadCounts();
  /**
   * For the batches that start a stream, as from a scan or an exchange. Each may take the place of the last, so an operator
   * that keeps rows must copy them. Another operator may use it only once its own input has ended.
   */
  memory: BatchMemory = freshMemory;
  readonly lastParquet: ParquetScan['last'] = {};
  readonly operator: Operator;
  private readonly kernels = new Map<object, Kernel>();
  private readonly operators: readonly Operator[];
  private readonly shared = new Map<Operator, unknown>();
  private cost = 0;

  constructor(
    plan: PipelinePlan,
    readonly stage: Stage,
    readonly context: TaskContext,
  ) {
    this.environment = { ...stage.environment };
    this.operators = operatorsOf(plan.statements[stage.statement]);
    this.operator = this.operators[stage.operator];
  }

  /** What the driver has prepared for all of the operator's partitions, if anything. */
  async sharedWith<Value>(operator: Operator): Promise<Value | undefined> {
    const bytes = this.stage.shared.get(this.operators.indexOf(operator));
    if (bytes && !this.shared.has(operator)) this.shared.set(operator, (await import('./blocks.js')).decode(bytes));
    return this.shared.get(operator) as Value | undefined;
  }

  sievesOf(operator: Operator): readonly Sieve[] {
    return this.stage.sieves.get(this.operators.indexOf(operator)) ?? [];
  }

  /** A kernel is made once and initialized for each partition, so that V8 optimizes one closure. */
  kernel(owner: { readonly kernel: KernelFactory }, partitionIndex: number): Kernel {
    const kernel = this.kernels.get(owner) ?? owner.kernel(this.environment);
    this.kernels.set(owner, kernel);
    kernel.initialize?.(partitionIndex);
    return kernel;
  }

  /** Counts work, and is the point at which a task can be stopped. */
  advance(cost = 0, rowsRead = 0): Promise<void> | undefined {
    this.cost += cost;
    this.counts.rowsRead += rowsRead;
    return this.context.checkpoint(this.cost, this.counts.rowsRead);
  }
}
