/**
 * Resolved queries. A column is known by its attribute's id, so renaming, reordering and dropping columns need no
 * node: every column flows upward until the optimizer has worked out which are read. No two inputs of a node share an id.
 */

import type { Accumulator, AccumulatorOptions } from '../../runtime/plan/accumulators.js';
import type * as runtime from '../../runtime/plan/plan.js';
import { FILE_METADATA } from '../../runtime/plan/reader.js';
import type { TableDefinition, TableReference, TextFormat } from '../../runtime/tables/table.js';
import type { Datum, Field } from '../../runtime/values/types.js';
import {
  type Assignment,
  type AssumedOrder,
  type Attribute,
  attribute,
  type Expression,
  type Settings,
} from './expression.js';
import { type Join, joinOutput, type KeyBounds } from './join.js';
import type { OptionSyntax } from './statement-syntax.js';
import type { Window } from './window.js';

export type Step = { readonly filter: Expression } | Assignment;

interface Leaf {
  readonly output: readonly Attribute[];
}

interface Unary {
  readonly input: Plan;
}

export interface Range extends Leaf {
  readonly kind: 'range';
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
  readonly partitions?: number | undefined;
}

export interface Values extends Leaf {
  readonly kind: 'values';
  readonly rows: readonly (readonly Datum[])[];
}

export interface CallerRows extends Leaf {
  readonly kind: 'rows';
  readonly name: string;
}

/** The rows of an earlier query of the same statement. */
export interface Held extends Leaf {
  readonly kind: 'held';
  readonly name: runtime.Held['name'];
}

interface Scan extends Leaf {
  /** What `run({ inputs })` calls it. A scan of the rows that a statement rewrites has none. */
  readonly name?: string | undefined;
}

export interface TextScan extends Scan {
  readonly kind: 'textScan';
  readonly format: TextFormat;
  readonly path: string;
  readonly options: readonly OptionSyntax[];
  /** All columns but `_metadata`, whichever are read. */
  readonly schema: readonly Field[];
  /** The files as a Hive directory, for pruning and for writing to them. `isTable`: it records that definition. */
  readonly folder: Table;
  readonly isTable?: boolean;
  /** The columns that the folders' names must give. */
  readonly folderColumns?: readonly string[];
  readonly partitionFilter?: FilePredicate | undefined;
  readonly settings: Settings;
}

/** A table as the compiler knows it. */
export interface Table {
  readonly reference: TableReference;
  readonly definition: TableDefinition;
  /** The pipeline gives the columns of a Hive directory, so its partition values are read as those types. */
  readonly declared?: boolean;
  /** A view's column list says nothing of partitioning: any column may turn out to be a partition column. */
  readonly partitioningUnknown?: boolean;
  readonly assumedOrder?: AssumedOrder;
}

export interface AsOf {
  readonly by: 'version' | 'timestamp';
  /** A STRING or a TIMESTAMP that reads no column. */
  readonly value: Expression;
}

/** Decides from a file's metadata whether to keep it. */
export interface FilePredicate {
  /** The conditions on rows that it was made from. */
  readonly conditions: readonly Expression[];
  readonly facts: readonly { readonly fact: runtime.FileFact; readonly attribute: Attribute }[];
  /** They compute `keep` from the facts. */
  readonly steps: readonly Step[];
  readonly keep: Attribute;
  /** It keeps the files whose rows all match, and may fail. Otherwise it keeps each file that it is unsure of. */
  readonly exact: boolean;
}

/** Keeps the files that may hold the key `low`, or any key from `low` to `high`. */
export interface KeyFilter {
  readonly bounds: KeyBounds;
  readonly equal: FilePredicate;
  readonly between: FilePredicate | undefined;
}

export interface TableScan extends Scan {
  readonly kind: 'tableScan';
  readonly table: Table;
  readonly asOf?: AsOf | undefined;
  /** An output column named `_metadata` is then the hidden one. */
  readonly hasMetadata?: boolean;
  /** The output with all of its fields, if some that nothing reads have been left out. */
  readonly unpruned?: readonly Field[];
  /** The rows of the files that these keep are still filtered. */
  readonly partitionFilter?: FilePredicate | undefined;
  readonly dataFilter?: FilePredicate | undefined;
  readonly keyFilters?: readonly KeyFilter[];
  /** Conditions that the kernel above tests too. */
  readonly rowFilters?: readonly Expression[];
  readonly target?: runtime.TableScan['target'];
}

export function metadataRead({ hasMetadata, output }: TableScan): Attribute | undefined {
  return hasMetadata ? output.find(({ name }) => name === FILE_METADATA.name) : undefined;
}

/** The scan's partition values, each with the number of rows that have them. */
export interface FileCounts {
  readonly kind: 'fileCounts';
  readonly scan: TableScan;
  readonly count: Attribute;
}

/** Filters and new columns, in order. It becomes one kernel. */
export interface Process extends Unary {
  readonly kind: 'process';
  readonly steps: readonly Step[];
  /** Absent until columns are pruned: the input's columns, then the assigned ones. */
  readonly output?: readonly Attribute[];
}

export interface Explode extends Unary {
  readonly kind: 'explode';
  /** Read by nothing else. */
  readonly collection: Attribute;
  readonly generated: readonly Attribute[];
  readonly position: boolean;
  readonly outer: boolean;
}

export interface Measure {
  readonly kind: Accumulator['kind'];
  readonly inputs: readonly Attribute[];
  readonly attribute: Attribute;
  readonly ansi: boolean;
  readonly options?: AccumulatorOptions;
}

/** Only the keys and the measures flow on. */
export interface Aggregate extends Unary {
  readonly kind: 'aggregate';
  readonly keys: readonly Attribute[];
  readonly measures: readonly Measure[];
}

export interface Sort extends Unary {
  readonly kind: 'sort';
  readonly keys: readonly {
    readonly column: Attribute;
    readonly descending: boolean;
    readonly nullsFirst: boolean;
  }[];
  readonly global: boolean;
}

export interface Limit extends Unary {
  readonly kind: 'limit';
  readonly limit?: number | undefined;
  readonly offset: number;
}

export interface Repartition extends Unary {
  readonly kind: 'repartition';
  readonly by: 'hash' | 'roundRobin' | 'coalesce';
  /** The hash of the keys, read by nothing else. */
  readonly hash?: Attribute | undefined;
  readonly partitions?: number | undefined;
}

/** A plan and the columns that are wanted of it, in order. */
export interface Query {
  readonly plan: Plan;
  readonly columns: readonly Attribute[];
  /** Once it is optimized: the subqueries whose values it reads as parameters, by their ids. */
  readonly scalars?: ReadonlyMap<symbol, Query>;
}

export interface Union extends Leaf {
  readonly kind: 'union';
  readonly inputs: readonly Query[];
  /** Set if it only bounds the view of this name. It then has one input, whose very columns it gives. */
  readonly name?: string;
}

export function isView(plan: Plan): plan is Union & { readonly name: string } {
  return plan.kind === 'union' && plan.name !== undefined;
}

export type Plan =
  | Range
  | Values
  | CallerRows
  | Held
  | TextScan
  | TableScan
  | FileCounts
  | Process
  | Explode
  | Aggregate
  | Sort
  | Window
  | Limit
  | Repartition
  | Join
  | Union;

export function withSteps(input: Plan, steps: readonly Step[]): Plan {
  return steps.length === 0 ? input : { kind: 'process', input, steps };
}

export function filtered(input: Plan, filters: readonly Expression[]): Plan {
  return withSteps(
    input,
    filters.map((filter) => ({ filter })),
  );
}

/** A new column that holds the expression. Its assignment is added to `steps`. */
export function assignTo(steps: Step[], name: string, expression: Expression): Attribute {
  const column = attribute(name, expression.type, expression.nullable);
  steps.push({ attribute: column, expression });
  return column;
}

/** The same, unless the expression is a column already. */
export function columnFor(steps: Step[], name: string, expression: Expression): Attribute {
  return expression.kind === 'attribute' ? { ...expression, name } : assignTo(steps, name, expression);
}

/** The steps of all the processes at the top of a plan, in order, and what is below them. */
export function peelSteps(plan: Plan): { steps: Step[]; input: Plan } {
  const lists: (readonly Step[])[] = [];
  let input = plan;
  for (; input.kind === 'process'; input = input.input) lists.push(input.steps);
  return { steps: lists.reverse().flat(), input };
}

export function expressionOf(step: Step): Expression {
  return 'filter' in step ? step.filter : step.expression;
}

export function mapStep(step: Step, change: (expression: Expression) => Expression): Step {
  return 'filter' in step ? { filter: change(step.filter) } : { ...step, expression: change(step.expression) };
}

/** The one place that knows where each node keeps its inputs. Like every walk of a plan, it has no default case. */
export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  switch (plan.kind) {
    case 'range':
    case 'values':
    case 'rows':
    case 'held':
    case 'textScan':
    case 'tableScan':
    case 'fileCounts':
      return plan;
    case 'process':
    case 'explode':
    case 'aggregate':
    case 'sort':
    case 'window':
    case 'limit':
    case 'repartition':
      return { ...plan, input: change(plan.input) };
    case 'join':
      return { ...plan, left: change(plan.left), right: change(plan.right) };
    case 'union':
      return { ...plan, inputs: plan.inputs.map((input) => ({ ...input, plan: change(input.plan) })) };
  }
}

export function inputsOf(plan: Plan): readonly Plan[] {
  const inputs: Plan[] = [];
  mapInputs(plan, (input) => {
    inputs.push(input);
    return input;
  });
  return inputs;
}

export function outputOf(plan: Plan): readonly Attribute[] {
  switch (plan.kind) {
    case 'process':
      return (
        plan.output ?? [
          ...outputOf(plan.input),
          ...plan.steps.flatMap((step) => ('filter' in step ? [] : step.attribute)),
        ]
      );
    case 'join':
      return joinOutput(plan, outputOf(plan.left), outputOf(plan.right));
    case 'fileCounts':
      return [...plan.scan.output, plan.count];
    case 'explode':
      return [...outputOf(plan.input).filter(({ id }) => id !== plan.collection.id), ...plan.generated];
    case 'aggregate':
      return [...plan.keys, ...plan.measures.map((measure) => measure.attribute)];
    case 'window':
      return [...outputOf(plan.input), ...plan.calls.map((call) => call.attribute)];
    case 'repartition':
      return outputOf(plan.input).filter(({ id }) => id !== plan.hash?.id);
    case 'sort':
    case 'limit':
      return outputOf(plan.input);
    case 'range':
    case 'values':
    case 'rows':
    case 'held':
    case 'textScan':
    case 'tableScan':
    case 'union':
      return plan.output;
  }
}

export function fieldsOf(columns: readonly Field[]): Field[] {
  return columns.map(({ name, type, nullable }) => ({ name, type, nullable }));
}
