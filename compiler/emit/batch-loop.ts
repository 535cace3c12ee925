/** One fused loop over column vectors. Columns that only pass through are not touched by it. */
import { isTimestamp } from '../../runtime/values/types.js';
import { type Code, invoke, join, js } from '../code/code.js';
import type { ModuleBuilder } from '../code/module.js';
import { Names } from '../code/names.js';
import type { PartitionState } from '../code/state.js';
import type { CodeWriter } from '../code/writer.js';
import { createContext } from '../expressions/emit-call.js';
import { cannotFail } from '../expressions/facts.js';
import { secondsOf } from '../functions/array/arguments.js';
import { fieldPosition, fieldVector } from '../functions/struct/extract.js';
import {
  type Assignment,
  type Attribute,
  attribute,
  type Expression,
  type Literal,
  referencesOf,
} from '../tree/expression.js';
import { readColumn } from './read-columns.js';
import { expressionsOf, type KernelSpec, type KernelStep, StepWriter } from './steps.js';
import { writeColumn } from './write-columns.js';

export interface KernelScope {
  readonly module: ModuleBuilder;
  readonly state: PartitionState;
  /** Writes the body of the function that makes a kernel or a processor. */
  readonly writer: CodeWriter;
}

export interface LoopSpec extends Omit<KernelSpec, 'input'> {
  /** Where each input column is in the batch. */
  readonly slots: ReadonlyMap<symbol, { readonly index: number; readonly column: Attribute }>;
  /** If the loop filters, it lists here the input rows that passed. Otherwise errors are mapped back through it. */
  readonly selection?: Code | undefined;
  /** For a loop that serves several expressions: code that says which, should it fail. */
  readonly label?: Code;
}

export const isFilter = (step: KernelStep): boolean => 'filter' in step;

/** The column whose very bits the expression has. In UTC the two kinds of timestamp are alike. */
function renamedColumn(expression: Expression): Attribute | undefined {
  if (expression.kind !== 'call') return expression.kind === 'attribute' ? expression : undefined;
  const { name, args, type, settings } = expression;
  const retypes = name === 'cast' && settings.timeZone === 'UTC' && isTimestamp(type) && isTimestamp(args[0].type);
  return retypes ? renamedColumn(args[0]) : undefined;
}

/** Code for an expression's vector, if that is one of the input's, a child of one, or put together from such. */
function existingVector(expression: Expression, vectorOf: (column: Attribute) => Code | undefined): Code | undefined {
  const renamed = renamedColumn(expression);
  if (renamed) return vectorOf(renamed);
  if (expression.kind !== 'call') return undefined;
  const { name, args } = expression;
  if (name === 'named_struct') {
    const children = secondsOf(args).map((value) => existingVector(value, vectorOf));
    return children.includes(undefined) ? undefined : invoke('nestedVector', children);
  }
  const [base, key] = args;
  const side = ['map_keys', 'map_values'].indexOf(name);
  const vector = (name === '.' || side >= 0) && existingVector(base, vectorOf);
  if (!vector) return undefined;
  if (side >= 0) return invoke('withElements', vector, js`${vector}.children[${side}]`);
  return fieldVector(base.type, vector, fieldPosition(base.type, (key as Literal).value as string));
}

/** Takes out the assignments that need no loop. Each name then stands for a vector, or for a column that is computed. */
function withoutRenames({ steps, slots }: LoopSpec, declare: (hint: string, vector: Code) => Code) {
  const origins = new Map<symbol, symbol>();
  const derived = new Map<symbol, { column: Attribute; vector: Code }>();
  const originOf = ({ id }: Attribute): symbol => origins.get(id) ?? id;
  const sourceOf = (column: Attribute): { column: Attribute; vector: Code } | undefined => {
    const slot = slots.get(originOf(column));
    return derived.get(originOf(column)) ?? (slot && { column: slot.column, vector: js`batch.columns[${slot.index}]` });
  };
  const needsLoop = ({ attribute, expression }: Assignment): boolean => {
    const renamed = renamedColumn(expression);
    const vector = renamed ? undefined : existingVector(expression, (column) => sourceOf(column)?.vector);
    if (renamed) origins.set(attribute.id, originOf(renamed));
    if (vector) derived.set(attribute.id, { column: attribute, vector: declare(`${attribute.name} vector`, vector) });
    return !renamed && !vector;
  };
  const kept = steps.map((step) => ('filter' in step ? step : { assign: step.assign.filter(needsLoop) }));
  return { steps: kept.filter((step) => 'filter' in step || step.assign.length > 0), originOf, sourceOf };
}

/** A partition's label that no step reads is made after the loop, as a dictionary. The loop computes only its arguments. */
function withoutLabels(given: readonly KernelStep[], originOf: (column: Attribute) => symbol) {
  const read = new Set(expressionsOf(given).flatMap(referencesOf).map(originOf));
  const labels = new Map<symbol, Attribute[]>();
  const replace = (assignment: Assignment): Assignment[] => {
    const { attribute: label, expression } = assignment;
    if (expression.kind !== 'call' || expression.name !== 'period_label' || read.has(label.id)) return [assignment];
    const args = expression.args.map((argument, at) => ({
      attribute: attribute(at === 0 ? 'day' : 'hour', argument.type, argument.nullable),
      expression: argument,
    }));
    labels.set(
      label.id,
      args.map((argument) => argument.attribute),
    );
    return args;
  };
  return { steps: given.map((step) => ('filter' in step ? step : { assign: step.assign.flatMap(replace) })), labels };
}

/** Declares `function (batch)`, which returns the output batch. */
export function emitBatchLoop({ module, state, writer }: KernelScope, hint: string, spec: LoopSpec): Code {
  const name = writer.names.fresh(hint);
  const context = createContext(module, state, new Names(writer.names), true);
  context.line(js`const { length } = batch;`);
  const { steps: kept, originOf, sourceOf } = withoutRenames(spec, (name, vector) => context.constant(name, vector));
  const { steps, labels } = withoutLabels(kept, originOf);
  const assigned = new Map(
    steps.flatMap((step) =>
      'assign' in step ? step.assign.map(({ attribute }) => [attribute.id, attribute] as const) : [],
    ),
  );
  const selection = steps.some(isFilter) ? spec.selection : undefined;
  const loop = { context, setup: context.placeholder() };
  const count = selection ? context.variable('count', 0) : js`length`;
  if (selection) context.line(js`if (${selection}.length < length) ${selection} = new Int32Array(length);`);
  const selected = selection && context.constant('selected', selection);

  const load = (column: Attribute): void => {
    const slot = sourceOf(column);
    const source = assigned.get(originOf(column));
    if (source) context.bind(column, context.evaluate(source).as(column.type));
    else if (slot) context.bind(column, readColumn(loop, { ...slot.column, type: column.type }, slot.vector));
  };
  const rows = { index: selected ? count : js`row`, count, capacity: js`length` };
  const computed = new Map<symbol, Code>();
  const body = (stepWriter: StepWriter): void => {
    stepWriter.write(steps, js`continue`);
    for (const column of spec.output.flatMap((each) => labels.get(originOf(each)) ?? each)) {
      const source = assigned.get(originOf(column));
      if (!source || computed.has(source.id)) continue;
      const isAlwaysNumber = context.numberColumns.has(source.id);
      computed.set(source.id, writeColumn(loop, rows, column.name, context.evaluate(source), isAlwaysNumber));
    }
    if (selected) context.line(js`${selected}[${count}++] = row;`);
  };
  if (steps.length > 0) {
    const stepWriter = new StepWriter(context, load);
    // Where a step can fail, the row outlives the loop, for the error to name it.
    const canFail = !expressionsOf(steps).every(cannotFail);
    if (canFail) context.line(js`let row = 0;`);
    const failedRow = spec.selection && !selection ? js`${spec.selection}[row]` : js`row`;
    stepWriter.guard(
      () => context.block(js`for (${canFail ? js`` : js`let row = 0`}; row < length; row++)`, () => body(stepWriter)),
      failedRow,
      spec.label,
    );
  }

  const columns = spec.output.map((column) => {
    const args = labels.get(originOf(column))?.map(({ id }) => computed.get(id));
    if (args)
      return js`${context.hoist('period labels', js`new ${invoke('PeriodLabels')}`)}.column(${join([count, ...args])})`;
    const slot = assigned.has(originOf(column)) ? undefined : sourceOf(column);
    if (!slot) return computed.get(originOf(column)) ?? unknownColumn(column);
    const { vector } = slot;
    if (!selected) return vector;
    return js`${count} === length ? ${vector} : ${invoke('gather', module.hoistType(column.type), vector, selected, count)}`;
  });
  context.line(js`return ${{ length: count, columns }};`);
  writer.block(js`function ${name}(batch)`, () => writer.include(context.root));
  return name;
}

function unknownColumn({ name }: Attribute): never {
  throw new Error(`The output column ${name} is neither an input nor assigned.`);
}
