/** JOIN with ON, USING or NATURAL, and the commas of FROM. */
import {
  INVALID_NON_DETERMINISTIC_EXPRESSIONS,
  JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE,
  UNRESOLVED_USING_COLUMN_FOR_JOIN,
  UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY,
} from '../../../runtime/values/conditions.js';
import { subCondition } from '../../../runtime/values/error.js';
import { BOOLEAN, typeName } from '../../../runtime/values/types.js';
import { binderFor } from '../../expressions/bind.js';
import { conjunction, readsOnly } from '../../expressions/conditions.js';
import { fold, listed, quoted } from '../../tree/columns.js';
import { type Attribute, type Expression, isDeterministic } from '../../tree/expression.js';
import {
  dropsUnmatchedLeft,
  dropsUnmatchedRight,
  givesRight,
  joinOf,
  orNull,
  padsLeft,
  padsRight,
} from '../../tree/join.js';
import { mapAll } from '../../tree/mistakes.js';
import {
  assignTo,
  expressionOf,
  filtered,
  inputsOf,
  outputOf,
  type Plan,
  type Step,
  withSteps,
} from '../../tree/plan.js';
import { CompileError } from '../../tree/source.js';
import type { JoinSyntax, NameSyntax } from '../../tree/statement-syntax.js';
import type { ExpressionSyntax } from '../../tree/syntax.js';
import { isUntyped } from '../../typing/binder.js';
import { attributesOf, type Column, type QueryContext, type Relation } from '../relation.js';
import { padCharComparisons } from './char-padding.js';
import { resolve, rowScope } from './clause.js';
import { Correlation } from './correlation.js';
import { resolveQuery } from './query.js';
import { Subqueries } from './subqueries.js';
import { settleNullsInOn } from './subquery-calls.js';

type Sides = readonly [left: Relation, right: Relation];

/** The columns that each side gives to the result. */
function columnsAfter({ type }: JoinSyntax, [left, right]: Sides): (readonly Column[])[] {
  const after = ({ columns }: Relation, padded: boolean) =>
    padded ? columns.map((column) => ({ ...column, attribute: orNull(column.attribute) })) : columns;
  return [after(left, padsLeft(type)), givesRight(type) ? after(right, padsRight(type)) : []];
}

function planOf({ type, leftHint, rightHint }: JoinSyntax, left: Plan, right: Plan, conditions: Expression[]): Plan {
  return { ...joinOf(type, left, right, conditions), leftHint, rightHint };
}

export function resolveOn(on: ExpressionSyntax, columns: readonly Column[], context: QueryContext): Expression {
  const condition = resolve(on, rowScope(columns, context, 'ON'), context);
  if (isUntyped(condition)) return binderFor(context.settings, on.span).cast(condition, BOOLEAN);
  if (condition.type.kind !== 'boolean') {
    const message = `ON takes a boolean, but this is ${typeName(condition.type)}.`;
    throw new CompileError(JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE, message, on.span);
  }
  if (isDeterministic(condition)) return condition;
  const hint = 'Compute the value in a subquery, and join on its column.';
  throw new CompileError(INVALID_NON_DETERMINISTIC_EXPRESSIONS, 'ON must be deterministic.', on.span, hint);
}

async function joinOn(syntax: JoinSyntax, on: ExpressionSyntax, [left, right]: Sides, context: QueryContext) {
  const columns = [...left.columns, ...right.columns];
  const subqueries = await Subqueries.of([on], columns, context);
  const condition = resolveOn(on, columns, subqueries.context);
  const filtersOneSide = (term: Expression) =>
    readsOnly(dropsUnmatchedLeft(syntax.type) ? outputOf(left.plan) : [])(term) ||
    readsOnly(dropsUnmatchedRight(syntax.type) ? outputOf(right.plan) : [])(term);
  const settled = settleNullsInOn(condition, filtersOneSide);
  if (syntax.type === 'inner') {
    const pairs = planOf(syntax, left.plan, right.plan, []);
    return subqueries.joinInto(filtered(pairs, [settled]), pairs);
  }
  const sides = subqueries.joinToSides(left.plan, right.plan, settled);
  return planOf(syntax, sides.left, sides.right, [sides.condition]);
}

function positionOf({ name, span }: NameSyntax, relation: Relation, side: string): number {
  const position = relation.columns.findIndex(
    ({ attribute, hidden }) => !hidden && fold(attribute.name) === fold(name),
  );
  if (position >= 0) return position;
  const message = `The ${side} side of this join has no column ${quoted(name)}.`;
  const hint = `Its columns are ${listed(attributesOf(relation))}.`;
  throw new CompileError(UNRESOLVED_USING_COLUMN_FOR_JOIN, message, span, hint);
}

function commonNames([left, right]: Sides): NameSyntax[] {
  const unseen = new Set(attributesOf(right).map(({ name }) => fold(name)));
  return attributesOf(left).filter(({ name }) => unseen.delete(fold(name)));
}

/** Each key comes first, and once. The sides' own copies of it stay within reach of a qualified name. */
function joinUsing(syntax: JoinSyntax, names: readonly NameSyntax[], sides: Sides, context: QueryContext): Relation {
  const [left, right] = sides;
  const binder = binderFor(context.settings, syntax.span);
  const positions = mapAll(names, (name) => [positionOf(name, left, 'left'), positionOf(name, right, 'right')]);
  const conditions = positions.map(([inLeft, inRight]) =>
    padCharComparisons(binder.call('=', left.columns[inLeft].attribute, right.columns[inRight].attribute), context),
  );
  const [lefts, rights] = columnsAfter(syntax, sides);
  const pairs = positions.map(([inLeft, inRight]) => [lefts[inLeft], rights[inRight]]);
  const steps: Step[] = [];
  const keys = pairs.map(([first, second]): Column => {
    if (syntax.type !== 'full') return syntax.type === 'right' ? second : first;
    const either = binder.call('coalesce', first.attribute, second.attribute);
    return { attribute: assignTo(steps, first.attribute.name, either) };
  });
  const paired = new Set(pairs.flat());
  const others = [...lefts, ...rights]
    .filter((column) => !keys.includes(column))
    .map((column) => (paired.has(column) ? { ...column, hidden: true } : column));
  return { plan: withSteps(planOf(syntax, left.plan, right.plan, conditions), steps), columns: [...keys, ...others] };
}

export async function resolveJoin(syntax: JoinSyntax, sides: Sides, context: QueryContext): Promise<Relation> {
  const { on, using } = syntax;
  if (using) return joinUsing(syntax, using === 'natural' ? commonNames(sides) : using, sides, context);
  const plan = on ? await joinOn(syntax, on, sides, context) : planOf(syntax, sides[0].plan, sides[1].plan, []);
  return { plan, columns: columnsAfter(syntax, sides).flat() };
}

function hasOneRowAtMost(plan: Plan): boolean {
  if (plan.kind === 'values') return plan.rows.length <= 1;
  if (plan.kind === 'range') return (plan.end - plan.start) * plan.step <= plan.step ** 2n;
  if (plan.kind === 'aggregate' && plan.keys.length === 0) return true;
  if (plan.kind === 'limit' && (plan.limit ?? 2) <= 1) return true;
  const inputs = inputsOf(plan);
  return inputs.length === 1 && plan.kind !== 'explode' && hasOneRowAtMost(inputs[0]);
}

function isRepeatable(plan: Plan): boolean {
  const steps = plan.kind === 'process' ? plan.steps : [];
  return steps.map(expressionOf).every(isDeterministic) && inputsOf(plan).every(isRepeatable);
}

/** The right side is a subquery of each left row. */
export async function resolveLateralJoin(syntax: JoinSyntax, left: Relation, context: QueryContext): Promise<Relation> {
  const read: Attribute[] = [];
  const right = await resolveQuery(syntax.inputs[1], { ...context, enclosing: { columns: left.columns, read } });
  if (!isRepeatable(right.plan) && !hasOneRowAtMost(left.plan))
    throw new CompileError(
      subCondition(UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY, 'NON_DETERMINISTIC_LATERAL_SUBQUERIES'),
      'A LATERAL subquery of several rows must be deterministic, since they may share one computation of it.',
      syntax.span,
      'Call the random function outside it.',
    );
  if (read.length === 0) return resolveJoin(syntax, [left, right], context);
  const correlation = new Correlation({ plan: left.plan, columns: read }, context, syntax.span);
  const columns = [...left.columns, ...right.columns];
  const subqueries = await Subqueries.of([syntax.on], columns, context);
  const on = syntax.on ? [resolveOn(syntax.on, columns, subqueries.context)] : [];
  if (syntax.type === 'inner') {
    const pairs = correlation.forEachRow(right.plan);
    return { plan: subqueries.joinInto(filtered(pairs, on), pairs), columns };
  }
  const { plan, conditions } = correlation.pullUp(right.plan);
  const sides = subqueries.joinToSides(left.plan, plan, conjunction(on));
  return {
    plan: planOf(syntax, sides.left, sides.right, [...conditions, sides.condition]),
    columns: columnsAfter(syntax, [left, right]).flat(),
  };
}
