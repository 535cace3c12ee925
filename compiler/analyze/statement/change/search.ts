/** Finding the rows that a statement changes, and the clause that applies to each. */
import { INVALID_NON_DETERMINISTIC_EXPRESSIONS } from '../../../../runtime/values/conditions.js';
import { BOOLEAN, INT } from '../../../../runtime/values/types.js';
import { utcBinder } from '../../../expressions/bind.js';
import { conjunction, conjunctsOf, readsOnly, TRUE } from '../../../expressions/conditions.js';
import { cannotFail } from '../../../expressions/facts.js';
import { simplifyExpression } from '../../../expressions/simplify.js';
import { mayMatch } from '../../../sources/pruning/predicate.js';
import { type Attribute, type Expression, isDeterministic, literal, nodesOf } from '../../../tree/expression.js';
import { joinOf, orNull } from '../../../tree/join.js';
import { assignTo, type FilePredicate, filtered, type Plan, type Step, withSteps } from '../../../tree/plan.js';
import { CompileError } from '../../../tree/source.js';
import type { ChangeSyntax, ClauseSyntax } from '../../../tree/statement-syntax.js';
import type { ExpressionSyntax } from '../../../tree/syntax.js';
import { resolveWhere } from '../../query/clause.js';
import { resolveOn } from '../../query/joins.js';
import { Subqueries } from '../../query/subqueries.js';
import type { Column, QueryContext, Relation } from '../../relation.js';
import { resolvePartitionSpec } from '../scopes.js';
import type { ChangedTable } from './changed-table.js';

export interface Search {
  /** It has the target's address, and `clause`. */
  readonly plan: Plan;
  readonly clause: Attribute;
  /** The WHERE or the ON. */
  readonly condition: Expression;
}

const NO_CLAUSE = -1;

function resolveCondition(
  syntax: ExpressionSyntax,
  columns: readonly Column[],
  context: QueryContext,
  takesNull = false,
): Expression {
  const condition = resolveWhere(syntax, columns, context, takesNull);
  if (isDeterministic(condition)) return condition;
  const message = 'What chooses the rows to change must be deterministic.';
  throw new CompileError(INVALID_NON_DETERMINISTIC_EXPRESSIONS, message, syntax.span);
}

function hasSubquery(expression: Expression): boolean {
  return [...nodesOf(expression)].some((node) =>
    node.kind === 'parameter' ? node.computed : node.kind === 'call' && node.name === 'subquery',
  );
}

/** For UPDATE, DELETE and TRUNCATE. */
export async function searchWhere(syntax: ChangeSyntax, target: ChangedTable, context: QueryContext): Promise<Search> {
  const subqueries = await Subqueries.of([syntax.condition], target.columns, context);
  // Outside Delta, Spark lets a DELETE have a NULL with no type for its condition.
  const takesNull = syntax.operation === 'delete' && !target.isDelta;
  const condition = syntax.condition
    ? resolveCondition(syntax.condition, target.columns, subqueries.context, takesNull)
    : (resolvePartitionSpec(syntax.partition ?? [], target.scan, context).condition ?? TRUE);
  const rows = target.rows('search');
  const steps: Step[] = [];
  const clause = assignTo(steps, 'clause', literal(0, INT));
  return { plan: withSteps(subqueries.joinInto(filtered(rows, [condition]), rows), steps), clause, condition };
}

/** True at least where the expression is null, in terms that a file's statistics can decide. */
function mayBeNull(expression: Expression): Expression[] {
  if (!expression.nullable) return [];
  if (expression.kind === 'call' && !expression.mayGiveNull) return expression.args.flatMap(mayBeNull);
  return [utcBinder().call('isnull', expression)];
}

/** What tells, of a file, that a DELETE takes all of its rows. */
export function wholeFiles(
  { scan }: ChangedTable,
  written: Expression,
): { scope?: FilePredicate | undefined; spared?: FilePredicate | undefined } {
  if (hasSubquery(written)) return {};
  const binder = utcBinder();
  const condition = simplifyExpression(written);
  const causes = mayBeNull(condition);
  // The first term is exact where the condition reads only partition columns.
  const isNull = binder.call('and', binder.call('isnull', condition), disjunction(causes));
  const spared = mayMatch(scan, [binder.call('or', binder.call('not', condition), isNull)], 'everything');
  return spared ? { scope: mayMatch(scan, [condition], 'everything'), spared } : {};
}

function disjunction(terms: readonly Expression[]): Expression {
  return terms.length > 1 ? utcBinder().callWith('or', terms) : (terms[0] ?? literal(false, BOOLEAN));
}

export function padded(columns: readonly Column[]): Column[] {
  return columns.map((column) => ({ ...column, attribute: orNull(column.attribute) }));
}

/** The columns that a clause can read. */
export function visibleIn(when: ClauseSyntax['when'], target: ChangedTable, source: readonly Column[]): Column[] {
  return [...(when === 'notMatched' ? [] : target.columns), ...(when === 'notMatchedBySource' ? [] : padded(source))];
}

/** Spark lets two source rows match one of the target only where that cannot be told from one. */
export function allowsRepeats({ clauses }: ChangeSyntax, { isDelta }: ChangedTable): boolean {
  const matched = clauses.filter(({ when }) => when === 'matched');
  if (isDelta && matched.length === 0) return clauses.every(({ when }) => when === 'notMatched');
  return matched.every(({ action, condition }) => action === 'delete' && !condition);
}

async function clausesOf(
  when: ClauseSyntax['when'],
  { clauses }: ChangeSyntax,
  columns: readonly Column[],
  context: QueryContext,
) {
  const own = [...clauses.entries()].filter(([, clause]) => clause.when === when);
  const subqueries = await Subqueries.of(
    own.map(([, { condition }]) => condition),
    columns,
    context,
  );
  const conditions = own.map(([, { condition }]) =>
    condition ? resolveCondition(condition, columns, subqueries.context) : TRUE,
  );
  const cases = own.flatMap(([number], index) => [conditions[index], literal(number, INT)]);
  return { subqueries, conditions, cases };
}

/** An outer join keeps every row of the target, but those that neither ON nor a clause can want need not be read. */
function worthReading(target: ChangedTable, on: Expression, bySource: readonly Expression[]): Expression[] {
  const isPlain = (term: Expression) =>
    readsOnly(target.attributes)(term) && !hasSubquery(term) && cannotFail(simplifyExpression(term));
  const own = conjunctsOf(on).filter(isPlain);
  const narrows = own.length > 0 && bySource.length > 0 && bySource.every(isPlain);
  return narrows ? [disjunction([conjunction(own), ...bySource])] : [];
}

/** The one join of a MERGE. A row that is matched and has no clause is kept too, so that a second match of it shows. */
export async function searchMatches(
  syntax: ChangeSyntax,
  target: ChangedTable,
  source: Relation,
  context: QueryContext,
): Promise<Search> {
  const binder = utcBinder();
  const both = [...target.columns, ...source.columns];
  const inOn = await Subqueries.of([syntax.condition], both, context);
  const condition = resolveOn(syntax.condition as ExpressionSyntax, both, inOn.context);
  const group = (when: ClauseSyntax['when']) =>
    clausesOf(when, syntax, visibleIn(when, target, source.columns), context);
  const [matched, notMatched, bySource] = [
    await group('matched'),
    await group('notMatched'),
    await group('notMatchedBySource'),
  ];

  const marking: Step[] = [];
  const inSource = binder.call('isnotnull', orNull(assignTo(marking, 'in source', TRUE)));
  const inTarget = binder.call('isnotnull', orNull(target.address));
  const rows = filtered(target.rows('search'), worthReading(target, condition, bySource.conditions));
  const sides = inOn.joinToSides(rows, withSteps(source.plan, marking), condition);
  const [keepsTarget, keepsSource] = [bySource.cases.length > 0, notMatched.cases.length > 0];
  const type = keepsTarget ? (keepsSource ? 'full' : 'left') : keepsSource ? 'right' : 'inner';
  let plan: Plan = {
    ...joinOf(type, sides.left, sides.right, [sides.condition]),
    rightHint: keepsTarget ? undefined : 'rightFirst',
  };

  const choices = [
    {
      ...matched,
      applies: binder.call('and', inTarget, inSource),
      otherwise: allowsRepeats(syntax, target) ? null : NO_CLAUSE,
    },
    { ...notMatched, applies: binder.call('not', inTarget), otherwise: null },
    { ...bySource, applies: binder.call('not', inSource), otherwise: null },
  ]
    .filter(({ cases, otherwise }) => cases.length > 0 || otherwise !== null)
    .map(({ subqueries, cases, applies, otherwise }) => {
      const steps: Step[] = [];
      const last = literal(otherwise, INT);
      const choice = binder.call('when', applies, cases.length > 0 ? binder.call('when', ...cases, last) : last);
      const column = assignTo(steps, 'choice', choice);
      plan = subqueries.joinInto(withSteps(plan, steps), plan);
      return column;
    });
  const steps: Step[] = [];
  const clause = assignTo(steps, 'clause', binder.callWith('coalesce', choices));
  return { plan: filtered(withSteps(plan, steps), [binder.call('isnotnull', clause)]), clause, condition };
}
