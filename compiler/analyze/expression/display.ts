/**
 * A STRING of Spark's may hold bytes that are not UTF-8. One of ours may not, so a cast refuses them. But Spark hands
 * such a string to its caller with U+FFFD in their place, and a cast whose result goes straight to the caller can too.
 */
import { containsType } from '../../../runtime/values/types.js';
import type { Expression } from '../../tree/expression.js';

/** For an expression whose value is only returned to the caller: never stored, compared or computed with. */
export function asDisplayed(node: Expression): Expression {
  const isCast = node.kind === 'call' && /^(try_)?cast$/.test(node.name) && node.type.kind === 'string';
  return isCast && containsType(node.args[0].type, ({ kind }) => kind === 'binary')
    ? { ...node, name: 'display' }
    : node;
}
