/** From a query as written to a plan. */

import { ASSIGNMENT_ARITY_MISMATCH, NUM_TABLE_VALUE_ALIASES_MISMATCH } from '../../../runtime/values/conditions.js';
import { hasQualifier } from '../../expressions/scope.js';
import { windowChildren } from '../../parse/nodes.js';
import { fold, listed, quoted } from '../../tree/columns.js';
import { Mistakes } from '../../tree/mistakes.js';
import { columnFor, type Step, withSteps } from '../../tree/plan.js';
import { CompileError } from '../../tree/source.js';
import type { QuerySyntax, SelectSyntax } from '../../tree/statement-syntax.js';
import type { ExpressionSyntax } from '../../tree/syntax.js';
import { aliased, attributesOf, ONE_ROW, type QueryContext, type Relation } from '../relation.js';
import { type Arranged, type ArrangementSyntax, resolveArrangement } from './arrangement.js';
import { relyOnOrder } from './assumed-order.js';
import { resolve, resolveRowCount, rowScope } from './clause.js';
import { isGenerator } from './generators.js';
import { resolveJoin, resolveLateralJoin } from './joins.js';
import { dropNulls, fillNulls } from './missing-values.js';
import { resolveName } from './names.js';
import { resolvePivot } from './pivot.js';
import { resolveSource } from './scans.js';
import { Select } from './select.js';
import { setOperation } from './set-operations.js';
import { Subqueries } from './subqueries.js';
import { resolveLateralView, resolveTableFunction } from './table-functions.js';
import { union } from './union.js';
import { alignedByName } from './union-by-name.js';
import { resolveUnpivot } from './unpivot.js';
import { resolveValues } from './values.js';
import { dropDuplicates, Windows } from './windows.js';

type Syntax<Kind> = Extract<QuerySyntax, { kind: Kind }>;

function expressionsIn(syntax: SelectSyntax | ArrangementSyntax): (ExpressionSyntax | undefined)[] {
  if (syntax.kind === 'sort') return syntax.keys.map(({ expression }) => expression);
  if (syntax.kind === 'repartition') return [...syntax.keys];
  const named = (syntax.windows ?? []).flatMap(({ window }) => windowChildren(window));
  return [
    ...syntax.items,
    ...named,
    syntax.where,
    syntax.having,
    ...(Array.isArray(syntax.groupBy) ? syntax.groupBy : []),
  ];
}

/** A SELECT and the clauses that arrange its rows are resolved together, since those can add aggregates to it. */
async function resolveArranged(syntax: QuerySyntax, outer: QueryContext): Promise<Relation> {
  const clauses: ArrangementSyntax[] = [];
  let core = syntax;
  for (; core.kind === 'sort' || core.kind === 'repartition'; core = core.input) clauses.unshift(core);
  const named = core.kind === 'select' && core.windows;
  const given = named ? { ...outer, windows: [...(outer.windows ?? []), ...named] } : outer;
  const from = core.kind === 'select' ? core.from : core;
  const input = from ? await resolveQuery(from, given) : ONE_ROW;
  const expressions = (core.kind === 'select' ? [core, ...clauses] : clauses).flatMap(expressionsIn);
  const subqueries = await Subqueries.of(expressions, input.columns, given);
  const { context } = subqueries;
  const mistakes = new Mistakes();
  let arranged: Arranged & { finish(): Relation };
  if (core.kind === 'select') {
    arranged = new Select(core, input, context, mistakes);
  } else {
    const scope = rowScope(input.columns, context, 'ORDER BY');
    arranged = { ...input, resolveAfter: (key) => resolve(key, scope, context), finish: () => input };
  }
  const operators = clauses.flatMap(
    (clause) => mistakes.attempt(() => resolveArrangement(clause, arranged, context)) ?? [],
  );
  const { plan, columns } = arranged.finish();
  mistakes.throwIfAny();
  return {
    plan: subqueries.joinInto(
      operators.reduce((below, operator) => operator(below), plan),
      input.plan,
    ),
    columns,
  };
}

async function resolveAliased(
  { input, name, columns, span }: Syntax<'aliased'>,
  context: QueryContext,
): Promise<Relation> {
  const relation =
    input.kind === 'values' ? resolveValues(input, context, columns?.length) : await resolveQuery(input, context);
  if (columns && input.kind !== 'select') relyOnOrder(relation.columns);
  if (!columns || columns.length === attributesOf(relation).length) return aliased(relation, [name], columns);
  const condition = input.kind === 'tableFunction' ? NUM_TABLE_VALUE_ALIASES_MISMATCH : ASSIGNMENT_ARITY_MISMATCH;
  const message = `${quoted(name)} gives ${columns.length} names to the columns ${listed(attributesOf(relation))}.`;
  throw new CompileError(condition, message, span);
}

/** The context in which the WITH queries are in sight. */
export async function contextWithViews(
  views: Syntax<'with'>['views'],
  outer: QueryContext,
  mistakes: Mistakes,
): Promise<QueryContext> {
  const withQueries = new Map(outer.withQueries);
  const context = { ...outer, withQueries };
  const uncorrelated = { ...context, enclosing: context.enclosing && { columns: context.enclosing.columns } };
  for (const { name, query, span } of views) {
    withQueries.set(fold(name), await resolveQuery(query, uncorrelated).catch((error) => mistakes.add(error, span)));
  }
  return context;
}

async function resolveWith({ views, body }: Syntax<'with'>, outer: QueryContext): Promise<Relation> {
  const mistakes = new Mistakes();
  const context = await contextWithViews(views, outer, mistakes);
  const result = await resolveQuery(body, context).catch((error) => mistakes.add(error));
  mistakes.throwIfAny();
  return result as Relation;
}

async function resolveAll(inputs: readonly QuerySyntax[], context: QueryContext): Promise<Relation[]> {
  const mistakes = new Mistakes();
  const relations: (Relation | undefined)[] = [];
  for (const input of inputs) relations.push(await resolveQuery(input, context).catch((error) => mistakes.add(error)));
  mistakes.throwIfAny();
  return relations as Relation[];
}

async function resolveUnion({ inputs, byName }: Syntax<'union'>, context: QueryContext): Promise<Relation> {
  const relations = await resolveAll(inputs, context);
  const { settings } = context;
  return union(byName ? alignedByName(relations, inputs, byName.allowMissing, settings) : relations, inputs, settings);
}

async function withColumn(
  { name, value }: Syntax<'withColumn'>,
  input: Relation,
  given: QueryContext,
): Promise<Relation> {
  const subqueries = await Subqueries.of([value], input.columns, given);
  const { context } = subqueries;
  const steps: Step[] = [];
  let added: Relation;
  if (value.kind === 'call' && isGenerator(value)) {
    const view = { kind: 'lateralView', generator: value, outer: false, name, columns: [name] } as const;
    added = resolveLateralView(view, input, context);
  } else {
    const windows = new Windows(context);
    const scope = windows.over(rowScope(input.columns, context, 'withColumn'));
    const attribute = columnFor(steps, name, resolve(value, scope, context));
    added = { plan: withSteps(windows.plan(input.plan), steps), columns: [...input.columns, { attribute }] };
  }
  const plan = subqueries.joinInto(added.plan, input.plan);
  const isReplaced = input.columns.map(({ attribute, hidden }) => !hidden && fold(attribute.name) === fold(name));
  if (!isReplaced.includes(true)) return { plan, columns: added.columns };
  const replacement = added.columns[input.columns.length];
  return {
    plan,
    columns: input.columns.map((column, index) => (isReplaced[index] ? replacement : column)),
  };
}

function renameColumn({ from, qualifier = [], to }: Syntax<'renameColumn'>, { plan, columns }: Relation): Relation {
  const renamed = columns.flatMap((column) => {
    if (fold(column.attribute.name) !== fold(from) || !hasQualifier(column, qualifier)) return column;
    return to === undefined ? [] : { attribute: { ...column.attribute, name: to } };
  });
  return { plan, columns: renamed };
}

export async function resolveQuery(syntax: QuerySyntax, context: QueryContext): Promise<Relation> {
  // Yielding first keeps a long chain of builders or views off the call stack.
  await undefined;
  switch (syntax.kind) {
    case 'select':
    case 'sort':
    case 'repartition':
      return resolveArranged(syntax, context);
    case 'table':
      return resolveName(syntax, context);
    case 'source':
      return resolveSource(syntax.source, context);
    case 'tableFunction':
      return resolveTableFunction(syntax.call, context);
    case 'values':
      return resolveValues(syntax, context);
    case 'aliased':
      return resolveAliased(syntax, context);
    case 'with':
      return resolveWith(syntax, context);
    case 'union':
      return resolveUnion(syntax, context);
    case 'setOperation':
      return setOperation(syntax, await resolveAll(syntax.inputs, context), context.settings);
    case 'join': {
      if (syntax.lateral) return resolveLateralJoin(syntax, await resolveQuery(syntax.inputs[0], context), context);
      const [left, right] = await resolveAll(syntax.inputs, context);
      return resolveJoin(syntax, [left, right], context);
    }
    case 'lateralView':
      return resolveLateralView(syntax, await resolveQuery(syntax.input, context), context);
    case 'pivot':
      return resolvePivot(syntax, await resolveQuery(syntax.input, context), context);
    case 'unpivot':
      return resolveUnpivot(syntax, await resolveQuery(syntax.input, context), context);
    case 'fillNulls':
      return fillNulls(syntax, await resolveQuery(syntax.input, context), context);
    case 'dropNulls':
      return dropNulls(syntax, await resolveQuery(syntax.input, context), context);
    case 'dropDuplicates':
      return dropDuplicates(syntax, await resolveQuery(syntax.input, context), context);
    case 'withColumn':
      return withColumn(syntax, await resolveQuery(syntax.input, context), context);
    case 'renameColumn':
      return renameColumn(syntax, await resolveQuery(syntax.input, context));
    case 'limit': {
      const { plan: input, columns } = await resolveQuery(syntax.input, context);
      const limit = syntax.limit && resolveRowCount(syntax.limit, 'LIMIT', context);
      const offset = syntax.offset ? resolveRowCount(syntax.offset, 'OFFSET', context) : 0;
      return { plan: { kind: 'limit', input, limit, offset }, columns };
    }
  }
}
