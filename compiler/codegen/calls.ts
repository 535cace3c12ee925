/** From a call to its definition's emitter. */
import { definitionOf } from '../functions/lookup.js';
import type { Call } from '../tree/expression.js';
import { invoke } from './code.js';
import { Context, type Result } from './context.js';
import type { ModuleBuilder } from './module.js';
import type { Names } from './names.js';
import type { PartitionState } from './state.js';

function emitCall(context: Context, call: Call): Result {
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
