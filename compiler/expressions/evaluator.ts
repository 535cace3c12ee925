/** Evaluation at build time. There is no interpreter: it runs the code that would have been emitted. */

import type { Environment } from '../../runtime/batch/kernel.js';
import { createEnvironment } from '../../runtime/batch/kernel.js';
import { type Datum, isIntegral } from '../../runtime/values/types.js';
import { js } from '../code/code.js';
import { instantiate, ModuleBuilder } from '../code/module.js';
import { PartitionState } from '../code/state.js';
import { definitionOf } from '../functions/registry.js';
import { type Attribute, attribute, type Expression, nodesOf, referencesOf } from '../tree/expression.js';
import { placed } from '../tree/source.js';
import { createContext } from './emit-call.js';

type Evaluator = (row: readonly Datum[]) => Datum;

/** A function of the inputs' Datums, as in partition 0. */
export function compileEvaluator(inputs: readonly Attribute[], expression: Expression): Evaluator {
  const module = new ModuleBuilder();
  const factory = module.declareFunction('create evaluator', js`environment, partitionIndex`, (writer) => {
    const state = new PartitionState(writer.names);
    const context = createContext(module, state, writer.names, false);
    for (const [index, input] of inputs.entries()) {
      context.bind(input, context.toValue(js`row[${index}]`, input.type, input.nullable));
    }
    context.line(js`return ${context.evaluate(expression).orNull};`);
    writer.include(state.declarations);
    writer.include(state.initialization);
    writer.block(js`return (row) =>`, () => writer.include(context.root));
  });
  type Exports = Record<string, (environment: Environment, partitionIndex: number) => Evaluator>;
  return instantiate<Exports>(module.finish([factory]))[factory.text](createEnvironment([]), 0);
}

/** Whether this node, given constant arguments, has one value in every run. */
export function foldsItself(node: Expression): boolean {
  if (node.kind !== 'call') return node.kind === 'literal';
  return node.deterministic && definitionOf(node.name).foldable !== false;
}

export function isFoldable(expression: Expression): boolean {
  const nodes = [...nodesOf(expression)];
  const inner = (node: Expression): boolean => node.kind === 'lambda' || node.kind === 'attribute';
  return nodes.every((node) => foldsItself(node) || inner(node)) && referencesOf(expression).length === 0;
}

/** Long lists of literals are cast one by one, so each kind of cast is compiled once. */
const literalCasts = new Map<string, Evaluator>();

export function evaluateConstant(expression: Expression): Datum {
  if (expression.kind === 'literal') return expression.value;
  try {
    const [operand] = expression.kind === 'call' && expression.name === 'cast' ? expression.args : [];
    // Spark casts a decimal column to an integer in another way than a constant.
    const asColumn = operand?.kind === 'literal' && !(operand.type.kind === 'decimal' && isIntegral(expression.type));
    if (expression.kind !== 'call' || !asColumn) return compileEvaluator([], expression)([]);
    const key = JSON.stringify([operand.type, expression.type, expression.settings]);
    let cast = literalCasts.get(key);
    if (!cast) {
      const input = attribute('value', operand.type, true);
      cast = compileEvaluator([input], { ...expression, args: [input], nullable: true });
      literalCasts.set(key, cast);
    }
    return cast([operand.value]);
  } catch (error) {
    throw placed(error, expression.span);
  }
}
