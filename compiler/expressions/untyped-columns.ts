/** Spark's joins match two columns of type VOID, even under `<=>`, only if its optimizer has found one to be a NULL. */
import { UNSUPPORTED_FEATURE } from '../../runtime/values/conditions.js';
import type { Expression } from '../tree/expression.js';
import { padsLeft, padsRight } from '../tree/join.js';
import { expressionOf, inputsOf, type Plan, peelSteps } from '../tree/plan.js';
import { printExpression } from '../tree/print.js';
import { CompileError, type Span } from '../tree/source.js';

/** Spark loses sight of a NULL in what is selected from VALUES, in a UNION, and on the padded side of a join. */
function isWrittenNull(plan: Plan, value: Expression): boolean {
  if (value.kind !== 'attribute') return true;
  const { steps, input } = peelSteps(plan);
  const step = steps.find((each) => !('filter' in each) && each.attribute.id === value.id);
  if (step) {
    const isInline = input.kind === 'values' && (input.rows.length > 1 || input.output.length > 0);
    return !isInline && isWrittenNull(plan, expressionOf(step));
  }
  if (input.kind === 'union') {
    const [view, ...others] = input.inputs;
    const column = view.columns[input.output.findIndex(({ id }) => id === value.id)];
    return others.length === 0 && column !== undefined && isWrittenNull(view.plan, column);
  }
  const isPadded = input.kind === 'join' ? [padsLeft(input.type), padsRight(input.type)] : [];
  return inputsOf(input).some((side, index) => !isPadded[index] && isWrittenNull(side, value));
}

/** Throws where Spark would take equal rows for different ones. Each side is a plan and a value of its rows. */
export function checkUntypedMatch(sides: readonly (readonly [Plan, Expression])[], span?: Span): void {
  if (sides.some(([plan, value]) => value.type.kind !== 'void' || isWrittenNull(plan, value))) return;
  const message = `${printExpression(sides[0][1])} has no type, since it holds only NULLs, so Spark would match no rows.`;
  throw new CompileError(UNSUPPORTED_FEATURE, message, span, 'Cast it to a type.');
}
