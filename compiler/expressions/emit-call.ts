/** From a call to its definition's emitter. */

import { invoke } from '../code/code.js';
import { Context, type Result } from '../code/context.js';
import type { ModuleBuilder } from '../code/module.js';
import type { Names } from '../code/names.js';
import type { PartitionState } from '../code/state.js';
import { definitionOf } from '../functions/registry.js';
import type { Call } from '../tree/expression.js';
import { isAlwaysNull, runsOnNulls } from './facts.js';

function emitCall(context: Context, call: Call): Result {
  if (isAlwaysNull(call)) return context.literal(null, call.type);
  const { emitLazily, emit, helper } = definitionOf(call.name);
  if (emitLazily) return emitLazily(context, call);
  if (emit && runsOnNulls(call, context.numberColumns))
    return context.despiteNulls(call, (args) => emit(context, args, call));
  return context.whenPresent(call.args, call.type, (args) => {
    const result = emit ? emit(context, args, call) : helper && invoke(helper, ...args);
    if (!result) throw new Error(`${call.name} has no emitter.`);
    return call.mayGiveNull ? context.toValue(result, call.type, true) : result;
  });
}

function resultName(call: Call): string {
  const named = definitionOf(call.name).resultName;
  return (typeof named === 'function' ? named(call) : named) ?? call.name;
}

export function createContext(module: ModuleBuilder, state: PartitionState, names: Names, batch: boolean): Context {
  return new Context({ module, state, names, emitCall, resultName, batch });
}
