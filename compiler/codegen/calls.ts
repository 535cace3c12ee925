/** From a call to its definition's emitter. */
import { definitionOf } from '../functions/lookup.js';
import type { Call, Expression } from '../tree/expression.js';
import { invoke } from './code.js';
import { Context, type Result } from './context.js';
import type { ModuleBuilder } from './module.js';
import type { Names } from './names.js';
import type { PartitionState } from './state.js';

const alwaysNull = new WeakMap<Expression, boolean>();

/** As in Spark, a NULL that is written out settles a call before its other arguments can fail. */
export function isAlwaysNull(node: Expression): boolean {
  if (node.kind !== 'call') return node.kind === 'literal' && node.value === null;
  let result = alwaysNull.get(node);
  if (result === undefined) {
    const { emitLazily, propagatesNull = !emitLazily } = definitionOf(node.name);
    result = propagatesNull && node.args.some(isAlwaysNull);
    alwaysNull.set(node, result);
  }
  return result;
}

function emitCall(context: Context, call: Call): Result {
  if (isAlwaysNull(call)) return context.literal(null, call.type);
  const { emitLazily, emit, helper } = definitionOf(call.name);
  if (emitLazily) return emitLazily(context, call);
  return context.whenPresent(call.args, call.type, (args) => {
    const result = emit ? emit(context, args, call) : helper && invoke(helper, ...args);
    if (!result) throw new Error(`${call.name} has no emitter.`);
    return call.mayGiveNull ? context.toValue(result, call.type, true) : result;
  });
}

export function createContext(module: ModuleBuilder, state: PartitionState, names: Names, batch: boolean): Context {
  return new Context({ module, state, names, emitCall, batch });
}
