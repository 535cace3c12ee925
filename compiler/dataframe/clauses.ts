/** The clauses of a query, from what a DataFrame's methods are given. */
import { parseExpression } from '../parse/index.js';
import type { Span } from '../tree/source.js';
import type { JoinHint, QuerySyntax, SelectSyntax } from '../tree/statement-syntax.js';
import type { ExpressionSyntax, SortSyntax } from '../tree/syntax.js';
import { flatten, nonEmpty, type Several, wrongArgument } from './arguments.js';
import { callSite } from './call-site.js';
import { Column, SortOrder } from './column.js';
import { parseEmbedded } from './embedded-sql.js';
import { scalarLiteral } from './literals.js';
import { type ColumnOrName, columnSyntax, withoutAlias } from './operands.js';

export type SortKey = ColumnOrName | SortOrder;

export function star(span: Span | undefined): ExpressionSyntax {
  return { kind: 'star', qualifier: [], except: [], span };
}

export function columnList(columns: Several<ColumnOrName>): ExpressionSyntax[] {
  const span = callSite();
  return flatten(columns).map((column) => columnSyntax(column, span));
}

/** A string is SQL. */
export function conditionSyntax(condition: Column | string): ExpressionSyntax {
  if (typeof condition === 'string') return withoutAlias(parseEmbedded(condition, 'a condition', parseExpression));
  if (condition instanceof Column) return withoutAlias(condition.syntax);
  const hint = "JavaScript's === and ! do not work on a Column. Use its methods, as in col('a').equalTo(1).";
  return wrongArgument(condition, 'a Column or a condition in SQL', typeof condition === 'boolean' ? hint : undefined);
}

const hints = new WeakMap<QuerySyntax, JoinHint>();

export function withHint<Query extends QuerySyntax>(query: Query, hint: JoinHint): Query {
  const copy = { ...query };
  hints.set(copy, hint);
  return copy;
}

/** A hint outlasts an alias, a filter and a change of columns. */
export function hintOf(query: QuerySyntax): JoinHint | undefined {
  const below = query.kind === 'select' ? query.from : 'input' in query ? query.input : undefined;
  return hints.get(query) ?? (below && hintOf(below));
}

function onlyFilters(query: QuerySyntax): query is SelectSyntax {
  if (query.kind !== 'select' || query.distinct || query.groupBy || query.having) return false;
  const [item, another] = query.items;
  return !another && item.kind === 'star' && item.qualifier.length === 0 && item.except.length === 0;
}

/** A filter and the projection after it make one SELECT, as they would in SQL. */
export function selectFrom(input: QuerySyntax, clauses: Omit<SelectSyntax, 'kind' | 'distinct'>): SelectSyntax {
  const source = !clauses.where && onlyFilters(input) ? { from: input.from, where: input.where } : { from: input };
  const select = { kind: 'select', distinct: false, ...source, ...clauses, span: callSite() } as const;
  const hint = hints.get(input);
  return hint ? withHint(select, hint) : select;
}

export function sortKeys(keys: Several<SortKey>): SortSyntax[] {
  const span = callSite();
  const order = (key: SortKey): SortSyntax =>
    (key instanceof SortOrder ? key : new Column(columnSyntax(key, span)).asc()).syntax;
  return flatten(keys).map(order);
}

export function sortBy(input: QuerySyntax, keys: Several<SortKey>, global: boolean): QuerySyntax {
  return { kind: 'sort', input, keys: nonEmpty(sortKeys(keys), 'key'), global, ordinals: false, span: callSite() };
}

export function rowCount(count: Column | number): ExpressionSyntax {
  if (count instanceof Column) return count.syntax;
  return typeof count === 'number' ? scalarLiteral(count, callSite()) : wrongArgument(count, 'a number of rows');
}

export function partitionCount(count: number): number {
  return typeof count === 'number' && (count | 0) === count ? count : wrongArgument(count, 'a number of partitions');
}
