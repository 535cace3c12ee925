/** Whole expressions, as statements hold them. */
import type { ExpressionSyntax } from '../tree/syntax.js';
import type { Cursor } from './cursor.js';
import { withinLimits } from './nodes.js';
import { expression, namedExpression, valueExpression } from './operators.js';

export const wholeExpression = (cursor: Cursor): ExpressionSyntax => withinLimits(expression(cursor));
export const wholeValue = (cursor: Cursor): ExpressionSyntax => withinLimits(valueExpression(cursor));
export const selectItem = (cursor: Cursor): ExpressionSyntax => withinLimits(namedExpression(cursor));

/** The expression after the keyword, if that comes next. */
export function clause(cursor: Cursor, keyword: string): ExpressionSyntax | undefined {
  return cursor.accept(keyword) ? wholeExpression(cursor) : undefined;
}
