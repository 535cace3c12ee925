/** Finds what a kernel could compute once for each entry of a dictionary. */
import { FIXED_ARRAYS, layoutOf } from '../../../runtime/batch/vector.js';
import { foldsItself } from '../../expressions/evaluator.js';
import {
  type Assignment,
  type Attribute,
  attribute,
  type Call,
  type Expression,
  isDeterministic,
  mapChildren,
  nodesOf,
  referencesOf,
} from '../../tree/expression.js';
import { expressionOf, mapStep, type Plan, type Step } from '../../tree/plan.js';

/** These read no bytes, so there is nothing to save. */
const FREE = new Set(['isnull', 'isnotnull', 'not', 'and', 'or']);

/** A number, a date or an interval says how large their result is. */
const SIZED = new Set(['sequence', 'array_repeat', 'array_insert', 'repeat', 'lpad', 'rpad', 'format_number']);

/** Entries that no row uses are computed too. Their errors can be caught, but running out of memory cannot. */
const mayBeHuge = ({ name, args }: Call): boolean =>
  SIZED.has(name) && args.some(({ kind, type }) => kind !== 'literal' && layoutOf(type) in FIXED_ARRAYS);

interface Part {
  readonly column: Attribute;
  readonly steps: Assignment[];
  /** Whether the kernel computes all of them for every row. */
  isUnconditional: boolean;
}

/** Whether the strings that it gives can have dictionaries. */
export function mayHaveDictionaries(plan: Plan): boolean {
  return plan.kind === 'process' ? mayHaveDictionaries(plan.input) : plan.kind === 'tableScan' || plan.kind === 'join';
}

/** Takes out of the steps each largest expression that depends on one column of strings alone. */
export function splitByColumn(input: readonly Attribute[], steps: readonly Step[]): { parts: Part[]; rest: Step[] } {
  const strings = input.filter(({ type }) => layoutOf(type) === 'bytes');
  if (strings.length === 0 || !steps.map(expressionOf).every(isDeterministic)) return { parts: [], rest: [...steps] };
  const parts = strings.map((column): Part => ({ column, steps: [], isUnconditional: true }));
  const partOfColumn = new Map(parts.map((part) => [part.column.id, part]));
  const partOf = (expression: Expression): Part | undefined => {
    if (expression.kind !== 'call' || layoutOf(expression.type) === 'boxed') return undefined;
    const [part, ...others] = new Set(referencesOf(expression).map(({ id }) => partOfColumn.get(id)));
    if (!part || others.length > 0) return undefined;
    const calls = [...nodesOf(expression)].filter((node) => node.kind === 'call');
    if (!calls.every(foldsItself) || calls.some(mayBeHuge)) return undefined;
    return calls.some(({ name }) => !FREE.has(name)) ? part : undefined;
  };
  const lifted = new Map<Expression, Expression>();
  const lift = (expression: Expression): Expression => {
    if (!lifted.has(expression)) lifted.set(expression, liftAnew(expression));
    return lifted.get(expression) as Expression;
  };
  const liftAnew = (expression: Expression): Expression => {
    const part = partOf(expression);
    if (!part) return mapChildren(expression, lift);
    const result = attribute(`from_${part.column.name}`, expression.type, expression.nullable);
    part.steps.push({ attribute: result, expression });
    part.isUnconditional = false;
    return result;
  };
  const rest: Step[] = [];
  for (const step of steps) {
    const part = partOf(expressionOf(step));
    if (part && !('filter' in step)) {
      part.steps.push(step);
      part.isUnconditional &&= !rest.some((earlier) => 'filter' in earlier);
      partOfColumn.set(step.attribute.id, part);
    } else rest.push(mapStep(step, lift));
  }
  return { parts: parts.filter((part) => part.steps.length > 0), rest };
}
