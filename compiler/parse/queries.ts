/** SELECT, UNION, WITH and the clauses that order and cut a result. */

import {
  DUPLICATED_CTE_NAMES,
  TRAILING_COMMA_IN_SELECT,
  UNSUPPORTED_FEATURE,
} from '../../runtime/values/conditions.js';
import { subCondition } from '../../runtime/values/error.js';
import { CompileError, type Span } from '../tree/source.js';
import type { QuerySyntax, SelectSyntax } from '../tree/statement-syntax.js';
import { type ExpressionSyntax, MAX_DEPTH, type SortSyntax } from '../tree/syntax.js';
import { type Cursor, tooDeep } from './cursor.js';
import { clause, selectItem, wholeExpression } from './expressions.js';
import { groupBy } from './group-by.js';
import { hints, withJoinHints } from './hints.js';
import { isName, locatedName, plainName, tableName } from './names.js';
import { startsExpression } from './primary.js';
import { fromClause, inlineTable } from './relations.js';
import { windowClause } from './windows.js';

type CommonTable = Extract<QuerySyntax, { kind: 'with' }>['views'][number];

const QUERY_WORDS = new Set(['SELECT', 'WITH', 'VALUES', 'TABLE']);

export function atQuery(cursor: Cursor): boolean {
  let offset = 0;
  while (offset <= MAX_DEPTH && cursor.peek(offset).key === '(') offset++;
  return offset > MAX_DEPTH || QUERY_WORDS.has(cursor.peek(offset).key);
}

function item(cursor: Cursor): ExpressionSyntax {
  const following = cursor.peek(1);
  if (cursor.at('FROM') && (following.key === '(' || (isName(following) && startsExpression(following)))) {
    if (cursor.peek(-1).key !== ',') cursor.expected('an expression');
    throw new CompileError(TRAILING_COMMA_IN_SELECT, 'Remove the comma before FROM.', cursor.spanOf(cursor.peek(-1)));
  }
  return selectItem(cursor);
}

function select(cursor: Cursor): QuerySyntax {
  const first = cursor.next();
  const { repartitionings, joinHints } = hints(cursor);
  const quantified = startsExpression(cursor.peek(1)) || cursor.peek(1).key === '*';
  const distinct = quantified && cursor.acceptAny('DISTINCT', 'ALL') === 'DISTINCT';
  const input: SelectSyntax = {
    kind: 'select',
    distinct,
    items: cursor.list(item),
    from: cursor.accept('FROM') ? withJoinHints(fromClause(cursor), joinHints) : undefined,
    where: clause(cursor, 'WHERE'),
    ...groupBy(cursor),
    having: clause(cursor, 'HAVING'),
    span: cursor.spanFrom(first),
  };
  return repartitionings.reduceRight<QuerySyntax>(
    (inner, hint) => ({ ...hint, input: inner }),
    windowClause(cursor, input),
  );
}

function queryPrimary(cursor: Cursor): QuerySyntax {
  const first = cursor.peek();
  if (cursor.at('SELECT')) return select(cursor);
  if (cursor.at('VALUES')) return inlineTable(cursor);
  if (cursor.accept('TABLE')) return { kind: 'table', name: tableName(cursor), span: cursor.spanFrom(first) };
  if (!cursor.accept('(')) cursor.expected('a query');
  const inner = query(cursor);
  cursor.expect(')');
  return inner;
}

function distinctRows(from: QuerySyntax, span: Span): QuerySyntax {
  return { kind: 'select', distinct: true, items: [{ kind: 'star', qualifier: [], except: [], span }], from, span };
}

function keepsDuplicates(cursor: Cursor): boolean {
  return cursor.acceptAny('ALL', 'DISTINCT') === 'ALL';
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
function intersections(cursor: Cursor): QuerySyntax {
  const first = cursor.peek();
  let result = queryPrimary(cursor);
  for (let depth = 1; cursor.accept('INTERSECT'); depth++) {
    const all = keepsDuplicates(cursor);
    const inputs = [result, queryPrimary(cursor)] as const;
    result = { kind: 'setOperation', operator: 'INTERSECT', all, inputs, span: cursor.spanFrom(first) };
    if (depth > MAX_DEPTH) throw tooDeep(result.span);
  }
  return result;
}

function unions(cursor: Cursor): QuerySyntax {
  const first = cursor.peek();
  let inputs = [intersections(cursor)];
  const soFar = (): QuerySyntax =>
    inputs.length === 1 ? inputs[0] : { kind: 'union', inputs, span: cursor.spanFrom(first) };
  for (let depth = 0; depth <= MAX_DEPTH; ) {
    const operator = cursor.acceptAny('UNION', 'EXCEPT', 'MINUS');
    if (!operator) return soFar();
    const all = keepsDuplicates(cursor);
    if (operator === 'UNION') {
      inputs.push(intersections(cursor));
      // A later UNION without ALL removes these duplicates too.
      if (all || (cursor.at('UNION') && !cursor.at('UNION', 'ALL'))) continue;
      inputs = [distinctRows(soFar(), cursor.spanFrom(first))];
    } else {
      const sides = [soFar(), intersections(cursor)] as const;
      inputs = [{ kind: 'setOperation', operator: 'EXCEPT', all, inputs: sides, span: cursor.spanFrom(first) }];
    }
    depth += 2;
  }
  throw tooDeep(cursor.spanFrom(first));
}

export function sortKey(cursor: Cursor): SortSyntax {
  const first = cursor.peek();
  const expression = wholeExpression(cursor);
  const descending = cursor.acceptAny('ASC', 'DESC') === 'DESC';
  const nullsFirst = cursor.accept('NULLS', 'FIRST') || (!cursor.accept('NULLS', 'LAST') && !descending);
  return { expression, descending, nullsFirst, span: cursor.spanFrom(first) };
}

function arranged(cursor: Cursor, body: QuerySyntax): QuerySyntax {
  const first = cursor.peek();
  let input = body;
  const sort = (keys: readonly SortSyntax[], global: boolean): void => {
    input = { kind: 'sort', input, keys, global, span: cursor.spanFrom(first) };
  };
  const distribute = (keys: readonly ExpressionSyntax[]): void => {
    input = { kind: 'repartition', input, keys, shuffle: true, span: cursor.spanFrom(first) };
  };
  if (cursor.accept('ORDER', 'BY')) sort(cursor.list(sortKey), true);
  else if (cursor.accept('CLUSTER', 'BY')) {
    const keys = cursor.list(wholeExpression);
    distribute(keys);
    sort(
      keys.map((expression) => ({ expression, descending: false, nullsFirst: true, span: expression.span })),
      false,
    );
  } else {
    if (cursor.accept('DISTRIBUTE', 'BY')) distribute(cursor.list(wholeExpression));
    if (cursor.accept('SORT', 'BY')) sort(cursor.list(sortKey), false);
  }
  if (input !== body && ['CLUSTER', 'DISTRIBUTE', 'SORT'].some((word) => cursor.at(word, 'BY'))) {
    const condition = subCondition(UNSUPPORTED_FEATURE, 'COMBINATION_QUERY_RESULT_CLAUSES');
    cursor.fail(condition, 'Use one of ORDER BY, CLUSTER BY, and DISTRIBUTE BY followed by SORT BY.');
  }
  return input;
}

function queryBody(cursor: Cursor): QuerySyntax {
  const input = windowClause(cursor, arranged(cursor, unions(cursor)));
  if (cursor.at('QUALIFY')) cursor.unsupported('QUALIFY', undefined, 'As in Spark, filter in an enclosing query.');
  const first = cursor.peek();
  const limit = cursor.accept('LIMIT', 'ALL') ? undefined : clause(cursor, 'LIMIT');
  const offset = clause(cursor, 'OFFSET');
  if (cursor.at('|>')) cursor.unsupported('the pipe syntax (|>)');
  return limit || offset ? { kind: 'limit', input, limit, offset, span: cursor.spanFrom(first) } : input;
}

/** The views of a WITH clause, if one comes next. */
export function commonTables(cursor: Cursor): CommonTable[] {
  if (!cursor.accept('WITH')) return [];
  if (cursor.at('RECURSIVE') && isName(cursor.peek(1)) && cursor.peek(1).key !== 'AS')
    cursor.unsupported('WITH RECURSIVE');
  const seen = new Set<string>();
  return cursor.list(() => {
    const { name, span } = locatedName(cursor);
    if (seen.has(name.toLowerCase())) throw new CompileError(DUPLICATED_CTE_NAMES, `WITH defines ${name} twice.`, span);
    seen.add(name.toLowerCase());
    const columns = cursor.at('(') && !atQuery(cursor) ? cursor.group(plainName) : undefined;
    cursor.accept('AS');
    cursor.expect('(');
    const input = query(cursor);
    cursor.expect(')');
    return { name, span, query: columns ? { kind: 'aliased', input, name, columns, span } : input };
  });
}

export function underWith(views: readonly CommonTable[], body: QuerySyntax): QuerySyntax {
  return views.length > 0 ? { kind: 'with', views, body, span: body.span } : body;
}

export function query(cursor: Cursor): QuerySyntax {
  return cursor.nested(() => underWith(commonTables(cursor), queryBody(cursor)));
}
