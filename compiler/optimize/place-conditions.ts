/** Tests each condition of a join, and each filter above it, as early as its type allows, and orders inner joins. */
import { BOOLEAN } from '../../runtime/values/types.js';
import { Equivalence } from '../analyze/query/equivalence.js';
import { utcBinder } from '../expressions/bind.js';
import {
  type ColumnTest,
  conjunction,
  conjunctsOf,
  divide,
  equalityOf,
  readsOnly,
  TRUE,
  termsOf,
} from '../expressions/conditions.js';
import { cannotFail, presentWhere } from '../expressions/facts.js';
import { Definitions, isSmall } from '../tree/definitions.js';
import { type Assignment, type Expression, isDeterministic, literal, referencesOf } from '../tree/expression.js';
import {
  dropsUnmatchedLeft,
  dropsUnmatchedRight,
  type Join,
  type JoinType,
  joinOf,
  padsLeft,
  padsRight,
} from '../tree/join.js';
import { expressionOf, filtered, outputOf, type Plan, peelSteps, type Step, withSteps } from '../tree/plan.js';
import type { JoinHint } from '../tree/statement-syntax.js';
import { unlessFalse } from './join-keys.js';

/** `(a AND b) OR (a AND c)` is `a` and `b OR c`, of which `a` may be a key. */
function factored(condition: Expression): Expression[] {
  const branches = termsOf('or', condition).map(conjunctsOf);
  if (branches.length === 1) return branches[0].length === 1 ? branches[0] : branches[0].flatMap(factored);
  const equivalence = new Equivalence();
  const numbers = branches.map((terms) => new Set(terms.map((term) => equivalence.of(term))));
  const isCommon = (term: Expression) => numbers.every((branch) => branch.has(equivalence.of(term)));
  const common = branches[0].filter(isCommon);
  if (common.length === 0) return [condition];
  const rests = branches.map((terms) => terms.filter((term) => !isCommon(term)));
  return rests.some((terms) => terms.length === 0)
    ? common
    : [...common, utcBinder().callWith('or', rests.map(conjunction))];
}

/** What `(a AND b) OR (c AND d)` says of the columns that only `a` and `c` read: `a OR c`. It is tested early as well. */
function impliedFor(isOwn: ColumnTest, condition: Expression): Expression[] {
  const branches = termsOf('or', condition).map((branch) =>
    conjunctsOf(branch).filter((term) => isOwn(term) && referencesOf(term).length > 0 && cannotFail(term)),
  );
  const implies = branches.length > 1 && branches.every((terms) => terms.length > 0) && cannotFail(condition);
  return implies ? [utcBinder().callWith('or', branches.map(conjunction))] : [];
}

/** The lower joins of a chain are ordered again, after their inputs have been given what is implied. */
function tests(plan: Plan, condition: Expression): boolean {
  const equivalence = new Equivalence();
  return peelSteps(plan).steps.some(
    (step) => 'filter' in step && equivalence.of(step.filter) === equivalence.of(condition),
  );
}

interface Operand {
  readonly plan: Plan;
  readonly hint: JoinHint | undefined;
}

/** Adjacent inner joins, taken apart. */
interface Chain {
  readonly operands: Operand[];
  readonly conditions: Expression[];
  /** Columns that were computed between the joins. */
  readonly assignments: Assignment[];
}

/** An input with a hint stays whole. */
function gather(plan: Plan, hint: JoinHint | undefined, chain: Chain): void {
  const { steps, input } = peelSteps(plan);
  const isInner = !hint && input.kind === 'join' && input.type === 'inner';
  // Columns are computed later only where a condition from above may then avoid a cross product.
  const isBare = isInner && input.conditions.length === 0 && steps.every((step) => !('filter' in step));
  const canMove = (step: Step) =>
    isDeterministic(expressionOf(step)) && ('filter' in step || (isBare && isSmall(step.expression)));
  if (!isInner || !steps.every(canMove)) return void chain.operands.push({ plan, hint });
  gather(input.left, input.leftHint, chain);
  gather(input.right, input.rightHint, chain);
  chain.conditions.push(...input.conditions);
  for (const step of steps) {
    if ('filter' in step) chain.conditions.push(step.filter);
    else chain.assignments.push(step);
  }
}

/** In the order written, but an input that has a key with those before it goes first, and then one with any condition. */
function orderInnerJoins(join: Join, filters: readonly Expression[]): Plan {
  const chain: Chain = { operands: [], conditions: [], assignments: [] };
  gather(join, undefined, chain);
  const { operands, conditions, assignments } = chain;
  const overOperands = (condition: Expression) =>
    assignments.reduceRight(
      (result, { attribute, expression }) => Definitions.renaming([attribute], [expression]).expand(result),
      condition,
    );
  let pending = [...conditions, ...filters].map(overOperands).flatMap(factored);
  const take = (test: (condition: Expression) => boolean): Expression[] => {
    const [taken, rest] = divide(pending, test);
    pending = rest;
    return taken;
  };
  const waiting = operands.map(({ plan, hint }) => {
    const columns = outputOf(plan);
    const isOwn = readsOnly(columns);
    const own = take(isOwn);
    const implied = pending.flatMap((condition) => impliedFor(isOwn, condition)).filter((each) => !tests(plan, each));
    return { plan: filtered(plan, [...own, ...implied]), hint, columns, isOwn };
  });
  let [{ plan, hint: leftHint, columns }] = waiting.splice(0, 1);
  while (waiting.length > 0) {
    const isLeft = readsOnly(columns);
    const next =
      waiting.find(({ isOwn }) => pending.some((condition) => equalityOf(condition, isLeft, isOwn))) ??
      waiting.find((each) => pending.some(readsOnly([...columns, ...each.columns]))) ??
      waiting[0];
    waiting.splice(waiting.indexOf(next), 1);
    columns = [...columns, ...next.columns];
    plan = { ...joinOf('inner', plan, next.plan, take(readsOnly(columns))), leftHint, rightHint: next.hint };
    leftHint = undefined;
  }
  return withSteps(plan, assignments);
}

/** A filter that no null passes drops the rows that an outer join pads. */
function withoutNeedlessPadding({ type, left, right }: Join, filters: readonly Expression[]): JoinType {
  if (type !== 'left' && type !== 'right' && type !== 'full') return type;
  const present = filters.flatMap(presentWhere);
  const keepsRight = padsLeft(type) && !present.some(readsOnly(outputOf(left)));
  const keepsLeft = padsRight(type) && !present.some(readsOnly(outputOf(right)));
  return keepsLeft ? (keepsRight ? 'full' : 'left') : keepsRight ? 'right' : 'inner';
}

/** An existence join of which only the rows with a match are wanted is a semi join, and likewise an anti join. */
function byItsMark(join: Join, filters: readonly Expression[]): Plan | undefined {
  const { mark } = join;
  const wantedBy = (node: Expression, wanted = true): boolean | undefined => {
    if (node.kind === 'call' && node.name === 'not') return wantedBy(node.args[0], !wanted);
    return node.kind === 'attribute' && node.id === mark?.id ? wanted : undefined;
  };
  const test = filters.find((each) => wantedBy(each) !== undefined);
  if (!mark || !test) return undefined;
  const matches = wantedBy(test) === true;
  const [others, ofMark] = divide(filters, readsOnly(outputOf(join.left)));
  // As in Spark, a filter on a column that holds IN or NOT IN treats nulls as if it were written out.
  const conditions = join.conditions.map((given, index) => {
    if (index < join.conditions.length - (join.comparisons ?? 0)) return given;
    const equal = unlessFalse(given) ?? given;
    return matches || !equal.nullable ? equal : utcBinder().call('coalesce', equal, TRUE);
  });
  const plan = placeConditions({ ...join, type: matches ? 'semi' : 'anti', mark: undefined, conditions }, others);
  const marked = withSteps(plan, [{ attribute: mark, expression: literal(matches, BOOLEAN) }]);
  return filtered(
    marked,
    ofMark.filter((each) => each !== test),
  );
}

/** The join's rows that pass the filters, all of which are deterministic. */
export function placeConditions(given: Join, written: readonly Expression[]): Plan {
  const filters = written.flatMap(factored);
  const type = withoutNeedlessPadding(given, filters);
  const join = { ...given, type, kept: undefined };
  if (type === 'inner') return orderInnerJoins(join, filters);
  const decided = byItsMark(join, filters);
  if (decided) return decided;
  const [isLeft, isRight] = [readsOnly(outputOf(join.left)), readsOnly(outputOf(join.right))];
  const [leftFilters, otherFilters] = divide(filters, (each) => !padsLeft(type) && isLeft(each));
  const [rightFilters, above] = divide(otherFilters, (each) => type === 'right' && isRight(each));
  const [onRight, others] = divide(
    join.conditions.flatMap(factored),
    (each) => dropsUnmatchedRight(type) && isRight(each),
  );
  const [onLeft, conditions] = divide(others, (each) => dropsUnmatchedLeft(type) && isLeft(each));
  const left = filtered(join.left, [...leftFilters, ...onLeft]);
  const right = filtered(join.right, [...rightFilters, ...onRight]);
  return filtered({ ...join, left, right, conditions }, above);
}
