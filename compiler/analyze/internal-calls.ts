/** Calls that no user can write. Their emitters are in compiler/functions/internal. */
import type { Condition } from '../../runtime/values/error.js';
import { type DataType, STRING } from '../../runtime/values/types.js';
import { type Call, DEFAULT_SETTINGS, type Expression, literal, type Settings } from '../tree/expression.js';

export function internalCall(
  name: string,
  type: DataType,
  args: readonly Expression[],
  settings: Settings = DEFAULT_SETTINGS,
): Call {
  return { kind: 'call', name, type, nullable: true, args, settings, deterministic: true };
}

/** Fails the row that evaluates it. The message may end in a value, given as a STRING. */
export function failure(type: DataType, condition: Condition, message: string, value?: Expression): Expression {
  const texts = [condition.name, condition.sqlState, message].map((text) => literal(text, STRING));
  return internalCall('fail_with', type, value ? [...texts, value] : texts);
}
