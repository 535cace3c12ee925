/** Makes keys of a join's equalities, and lets each side's keys choose the files that the other side reads. */
import { isNested } from '../../runtime/values/types.js';
import { utcBinder } from '../expressions/bind.js';
import { equalityOf, readsOnly } from '../expressions/conditions.js';
import { checkUntypedMatch } from '../expressions/untyped-columns.js';
import { mayMatch } from '../sources/pruning/predicate.js';
import { Definitions } from '../tree/definitions.js';
import { computed, type Expression, isDeterministic } from '../tree/expression.js';
import {
  dropsUnmatchedLeft,
  dropsUnmatchedRight,
  givesRight,
  type Join,
  type JoinKey,
  type KeyBounds,
  padsLeft,
  padsRight,
} from '../tree/join.js';
import {
  columnFor,
  expressionOf,
  mapInputs,
  outputOf,
  type Plan,
  type Step,
  type TableScan,
  withSteps,
} from '../tree/plan.js';

/** The `a = b` of `coalesce(a = b, true)`, which is how NOT IN compares. */
export function unlessFalse(condition: Expression): Expression | undefined {
  if (condition.kind !== 'call' || condition.name !== 'coalesce') return undefined;
  const [test, otherwise] = condition.args;
  return test.kind === 'call' && test.name === '=' && otherwise?.kind === 'literal' && otherwise.value === true
    ? test
    : undefined;
}

function withKeys(join: Join): Join {
  const [isLeft, isRight] = [readsOnly(outputOf(join.left)), readsOnly(outputOf(join.right))];
  const [leftSteps, rightSteps]: Step[][] = [[], []];
  const keys: JoinKey[] = [];
  const conditions = join.conditions.filter((condition) => {
    const mayBeLoose = !givesRight(join.type) && keys.every(({ nullMatches }) => nullMatches !== 'anything');
    const loose = mayBeLoose ? unlessFalse(condition) : undefined;
    const equality = equalityOf(loose ?? condition, isLeft, isRight);
    if (equality?.operator === '<=>')
      checkUntypedMatch(
        [
          [join.left, equality.left],
          [join.right, equality.right],
        ],
        condition.span,
      );
    if (!equality || equality.left.type.kind === 'void') return true;
    const column = (steps: Step[], side: Expression) =>
      side.kind === 'attribute' ? side : columnFor(steps, 'key', side);
    const nullMatches = loose ? 'anything' : equality.operator === '<=>' ? 'null' : undefined;
    keys.push({ left: column(leftSteps, equality.left), right: column(rightSteps, equality.right), nullMatches });
    return false;
  });
  const [left, right] = [withSteps(join.left, leftSteps), withSteps(join.right, rightSteps)];
  return { ...join, left, right, keys, conditions };
}

export function chooseKeys(given: Plan): Plan {
  const plan = mapInputs(given, chooseKeys);
  return plan.kind === 'join' ? withKeys(plan) : plan;
}

function withKeyFilter(scan: TableScan, key: Expression, bounds: KeyBounds): TableScan {
  const binder = utcBinder();
  const [low, high] = [bounds.low, bounds.high].map((id) => ({ ...computed('join keys', key.type), computed: { id } }));
  const equal = mayMatch(scan, [binder.call('=', key, low)], 'everything');
  if (!equal) return scan;
  const between = mayMatch(scan, [binder.call('>=', key, low), binder.call('<=', key, high)], 'everything');
  return { ...scan, keyFilters: [...(scan.keyFilters ?? []), { bounds, equal, between }] };
}

/** Adds a filter to each scan that the key comes from, if leaving rows out there changes no other row. Otherwise the same plan. */
function prunedBy(plan: Plan, key: Expression, bounds: KeyBounds): Plan {
  const inputs = new Map<Plan, Plan>();
  const descend = (input: Plan, below: Expression) => {
    const pruned = readsOnly(outputOf(input))(below) ? prunedBy(input, below, bounds) : input;
    if (pruned !== input) inputs.set(input, pruned);
  };
  if (plan.kind === 'tableScan') return withKeyFilter(plan, key, bounds);
  if (plan.kind === 'process' && plan.steps.every((step) => isDeterministic(expressionOf(step)))) {
    const definitions = new Definitions();
    for (const step of plan.steps)
      if (!('filter' in step)) definitions.add({ ...step, expression: definitions.expand(step.expression) });
    descend(plan.input, definitions.expand(key));
  } else if (plan.kind === 'union') {
    for (const input of plan.inputs) descend(input.plan, Definitions.renaming(plan.output, input.columns).expand(key));
  } else if (plan.kind === 'join') {
    if (!padsLeft(plan.type)) descend(plan.left, key);
    if (givesRight(plan.type) && !padsRight(plan.type)) descend(plan.right, key);
  }
  return inputs.size === 0 ? plan : mapInputs(plan, (input) => inputs.get(input) ?? input);
}

export function pruneByKeys(given: Plan): Plan {
  const plan = mapInputs(given, pruneByKeys);
  if (plan.kind !== 'join') return plan;
  const sides = { left: plan.left, right: plan.right };
  const offer = (side: 'left' | 'right', key: JoinKey): KeyBounds | undefined => {
    const bounds = { low: Symbol('low'), high: Symbol('high') };
    const before = sides[side];
    sides[side] = prunedBy(before, key[side], bounds);
    return sides[side] === before ? undefined : bounds;
  };
  const keys = plan.keys.map((key) => {
    if (key.nullMatches || isNested(key.left.type)) return key;
    const prunesLeft = dropsUnmatchedLeft(plan.type) ? offer('left', key) : undefined;
    return { ...key, prunesLeft, prunesRight: dropsUnmatchedRight(plan.type) ? offer('right', key) : undefined };
  });
  return { ...plan, ...sides, keys };
}
