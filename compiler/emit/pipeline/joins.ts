/** A join's keys and columns as positions, and its conditions as a kernel. */
import type { Fragment } from '../../code/code.js';
import type { ModuleBuilder } from '../../code/module.js';
import { conjunction } from '../../expressions/conditions.js';
import { cannotFail } from '../../expressions/facts.js';
import { type Attribute, type Expression, isDeterministic, referencesOf } from '../../tree/expression.js';
import { hintOf, type Join, type KeyBounds } from '../../tree/join.js';
import { columnFor, expressionOf, type KeyFilter, outputOf, type Process, type Step } from '../../tree/plan.js';
import { emitFileFilter, emitProjection, kernelSpec } from './kernels.js';

const onlyDropsNulls = (filter: Expression): boolean => filter.kind === 'call' && filter.name === 'isnotnull';

/** The first of two slots in a row. */
function slotOf(module: ModuleBuilder, { low, high }: KeyBounds): number {
  return [low, high].map((id) => module.computedSlot(id))[0];
}

export function emitKeyFilter(module: ModuleBuilder, { bounds, equal, between }: KeyFilter): Fragment {
  return {
    slot: slotOf(module, bounds),
    equal: emitFileFilter(module, 'prune by key', equal),
    between: between && emitFileFilter(module, 'prune by key range', between),
  };
}

/** By which the driver guesses how many rows pass. */
export function countFilters({ steps }: Process): number | undefined {
  return steps.filter((step) => 'filter' in step && !onlyDropsNulls(step.filter)).length || undefined;
}

/** By which the driver takes a join's keys past the kernel, if it would not miss the rows. */
export function originsOf(process: Process): number[] | undefined {
  if (!process.steps.map(expressionOf).every((each) => isDeterministic(each) && cannotFail(each))) return undefined;
  const positions = new Map(outputOf(process.input).map(({ id }, position) => [id, position]));
  for (const step of process.steps) {
    if (!('filter' in step) && step.expression.kind === 'attribute')
      positions.set(step.attribute.id, positions.get(step.expression.id) ?? -1);
  }
  return outputOf(process).map(({ id }) => positions.get(id) ?? -1);
}

export function joinProperties(module: ModuleBuilder, join: Join): object {
  const left = outputOf(join.left);
  const columns = [...left, ...outputOf(join.right)];
  const positions = new Map(columns.map(({ id }, position) => [id, position]));
  const positionOf = ({ id }: Attribute) => positions.get(id) as number;
  const emitCondition = () => {
    const test = conjunction(join.conditions);
    const read = referencesOf(test).map(positionOf);
    const steps: Step[] = [];
    const matches = columnFor(steps, 'matches', test);
    const spec = kernelSpec(
      read.map((position) => columns[position]),
      steps,
      [matches],
    );
    return {
      columns: read,
      kernel: emitProjection(module, 'match rows', spec),
      cannotFail: cannotFail(test) || undefined,
    };
  };
  return {
    type: join.type,
    keys: join.keys.map((key) => ({
      left: positionOf(key.left),
      right: positionOf(key.right) - left.length,
      nullMatches: key.nullMatches,
      prunesLeft: key.prunesLeft && slotOf(module, key.prunesLeft),
      prunesRight: key.prunesRight && slotOf(module, key.prunesRight),
    })),
    condition: join.conditions.length > 0 ? emitCondition() : undefined,
    output: outputOf({ ...join, mark: undefined }).map(positionOf),
    hint: hintOf(join),
  };
}
