/** Resolving the expressions of a query's clauses. */

import {
  DATATYPE_MISMATCH,
  INVALID_LIMIT_LIKE_EXPRESSION,
  INVALID_WHERE_CONDITION,
  INVALID_WINDOW,
  UNSUPPORTED_EXPR_FOR_OPERATOR,
  UNSUPPORTED_GENERATOR,
} from '../../../runtime/values/conditions.js';
import { type Condition, subCondition } from '../../../runtime/values/error.js';
import { BOOLEAN, typeName } from '../../../runtime/values/types.js';
import { isAggregate } from '../../expressions/aggregates.js';
import { binderFor } from '../../expressions/bind.js';
import { isFoldable } from '../../expressions/evaluator.js';
import { resolveExpression } from '../../expressions/resolve.js';
import { type ColumnMatch, columnScope, type Scope } from '../../expressions/scope.js';
import { syntaxChildren } from '../../parse/nodes.js';
import { type Expression, referencesOf } from '../../tree/expression.js';
import { CompileError, type Span } from '../../tree/source.js';
import type { CallSyntax, ExpressionSyntax } from '../../tree/syntax.js';
import { isUntyped } from '../../typing/binder.js';
import type { Column, QueryContext } from '../relation.js';
import { padCharComparisons } from './char-padding.js';
import { unsupportedCorrelation } from './correlation.js';
import { isGenerator } from './generators.js';
import { expandStar } from './stars.js';

export function resolve(syntax: ExpressionSyntax, scope: Scope, context: QueryContext): Expression {
  return padCharComparisons(resolveExpression(syntax, scope), context);
}

export function refuseGenerator(call: CallSyntax, reason: 'OUTSIDE_SELECT' | 'NESTED_IN_EXPRESSIONS'): undefined {
  if (!isGenerator(call)) return undefined;
  const message = `${call.name} makes rows, so it must be a whole item of a select list, or stand in FROM or LATERAL VIEW.`;
  throw new CompileError(subCondition(UNSUPPORTED_GENERATOR, reason), message, call.span);
}

export function misplacedWindow(clause: string, span: Span | undefined): CompileError {
  const condition = ['WHERE', 'HAVING', 'another aggregate'].includes(clause)
    ? INVALID_WINDOW
    : UNSUPPORTED_EXPR_FOR_OPERATOR;
  return new CompileError(
    condition,
    `A window function cannot be used in ${clause}.`,
    span,
    'Compute it in a subquery.',
  );
}

/** A column of the enclosing query, which a subquery may read. */
function outerColumn(
  parts: readonly string[],
  span: Span | undefined,
  { enclosing, settings }: QueryContext,
  clause: string,
): ColumnMatch | undefined {
  const match = enclosing && columnScope(enclosing.columns, settings).find(parts, span);
  if (match?.expression.kind !== 'attribute') return undefined;
  if (!enclosing?.read) unsupportedCorrelation('a subquery that is correlated in a WITH query', span);
  const column = match.expression;
  // Naming an item resolves it once more.
  if (!enclosing.read.some((each) => each.id === column.id && each.span === span)) enclosing.read.push(column);
  if (clause === 'WHERE' || clause === 'ON') return match;
  const { qualifier = [] } = enclosing.columns.find(({ attribute }) => attribute.id === column.id) ?? {};
  // The cast makes whatever holds the value a column of the subquery's own.
  const expression = binderFor(settings, span).callWith('cast', [column], column.type);
  return { ...match, expression, outerName: [...qualifier, column.name].join('.') };
}

export function readsEnclosing(expression: Expression, { enclosing }: QueryContext): boolean {
  return referencesOf(expression).some(({ id }) => enclosing?.read?.some((column) => column.id === id));
}

/** A scope for a clause that looks at one row at a time. */
export function rowScope(
  columns: readonly Column[],
  context: QueryContext,
  clause: string,
  onAggregate: Condition = UNSUPPORTED_EXPR_FOR_OPERATOR,
): Scope {
  const names = columnScope(columns, context.settings);
  return {
    settings: context.settings,
    subqueries: context.subqueries,
    windows: context.windows,
    column: (parts, span) =>
      names.find(parts, span) ?? outerColumn(parts, span, context, clause) ?? names.column(parts, span),
    star: (star) => expandStar(star, columns, context),
    special(call) {
      if (call.over) throw misplacedWindow(clause, call.span);
      if (!isAggregate(call)) return refuseGenerator(call, 'OUTSIDE_SELECT');
      const isOuter = (node: ExpressionSyntax): boolean =>
        node.kind === 'column'
          ? !names.find(node.parts, node.span) && !!outerColumn(node.parts, node.span, context, clause)
          : syntaxChildren(node).some(isOuter);
      if (clause === 'WHERE' && isOuter(call))
        unsupportedCorrelation("an aggregate of the enclosing query's columns in a subquery", call.span);
      const hint = clause === 'WHERE' ? 'To filter groups, use HAVING.' : undefined;
      throw new CompileError(onAggregate, `The aggregate ${call.name} cannot be used in ${clause}.`, call.span, hint);
    },
  };
}

export function resolveWhere(
  syntax: ExpressionSyntax,
  columns: readonly Column[],
  context: QueryContext,
  takesNull = false,
): Expression {
  const condition = resolve(syntax, rowScope(columns, context, 'WHERE', INVALID_WHERE_CONDITION), context);
  if (isUntyped(condition) || (takesNull && condition.type.kind === 'void'))
    return binderFor(context.settings, syntax.span).cast(condition, BOOLEAN);
  if (condition.type.kind === 'boolean') return condition;
  const message = `A condition must be a boolean, but this is ${typeName(condition.type)}.`;
  throw new CompileError(subCondition(DATATYPE_MISMATCH, 'FILTER_NOT_BOOLEAN'), message, syntax.span);
}

/** An expression that has no row to read. */
export function resolveAlone(syntax: ExpressionSyntax, context: QueryContext, clause: string): Expression {
  return resolve(syntax, rowScope([], context, clause), context);
}

/** The position that an integer literal stands for in GROUP BY or ORDER BY. */
export function ordinalOf(syntax: ExpressionSyntax): number | undefined {
  return syntax.kind === 'literal' && syntax.type.kind === 'int' ? (syntax.value as number) : undefined;
}

export function resolveRowCount(syntax: ExpressionSyntax, clause: 'LIMIT' | 'OFFSET', context: QueryContext): number {
  const invalid = (reason: string, message: string) =>
    new CompileError(subCondition(INVALID_LIMIT_LIKE_EXPRESSION, reason), `${clause} ${message}.`, syntax.span);
  const expression = resolveAlone(syntax, context, clause);
  if (!isFoldable(expression)) throw invalid('IS_UNFOLDABLE', 'must be known at build time');
  if (expression.type.kind !== 'int') throw invalid('DATA_TYPE', `takes an int, not ${typeName(expression.type)}`);
  const count = binderFor(context.settings, syntax.span).constant(expression);
  if (typeof count !== 'number') throw invalid('IS_NULL', 'cannot be NULL');
  if (count < 0) throw invalid('IS_NEGATIVE', `cannot be negative, but is ${count}`);
  return count;
}
