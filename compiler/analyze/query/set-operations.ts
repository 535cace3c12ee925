/** EXCEPT and INTERSECT: both sides' rows in one union, grouped, with a count for each side. */
import { BIGINT, BOOLEAN, INT } from '../../../runtime/values/types.js';
import { binderFor } from '../../expressions/bind.js';
import { checkUntypedMatch } from '../../expressions/untyped-columns.js';
import { attribute, type Expression, literal, type Settings } from '../../tree/expression.js';
import { assignTo, filtered, type Measure, type Plan, type Step, withSteps } from '../../tree/plan.js';
import type { QuerySyntax } from '../../tree/statement-syntax.js';
import { attributesOf, type Relation, relationOf } from '../relation.js';
import { checkComparable, union, widened } from './union.js';

type SetOperationSyntax = Extract<QuerySyntax, { kind: 'setOperation' }>;

/** Adds a column for each side, which is null in the rows of the other. */
function marked(relation: Relation, side: number): Relation {
  const steps: Step[] = [];
  const marks = ['in_left', 'in_right'].map((name, index) =>
    assignTo(steps, name, literal(index === side || null, BOOLEAN)),
  );
  return relationOf(withSteps(relation.plan, steps), [...attributesOf(relation), ...marks]);
}

function repeated(input: Plan, times: Expression, settings: Settings): Plan {
  const binder = binderFor(settings, undefined);
  const steps: Step[] = [];
  const collection = assignTo(steps, 'copies', binder.call('sequence', literal(1, INT), binder.cast(times, INT)));
  const generated = [attribute('copy', INT, false)];
  return { kind: 'explode', input: withSteps(input, steps), collection, generated, position: false, outer: false };
}

export function setOperation(syntax: SetOperationSyntax, sides: readonly Relation[], settings: Settings): Relation {
  const { operator, all, inputs, span } = syntax;
  const both = union(widened(sides, inputs, settings, operator).map(marked), inputs, settings);
  const keys = attributesOf(both);
  const measures = keys.splice(-2).map(
    (mark): Measure => ({
      kind: 'count',
      inputs: [mark],
      attribute: attribute(mark.name, BIGINT, false),
      ansi: true,
    }),
  );
  checkComparable(keys, operator, span);
  // Without ALL, Spark makes a join of it.
  for (const index of all ? [] : keys.keys())
    checkUntypedMatch(
      sides.map((side) => [side.plan, attributesOf(side)[index]]),
      span,
    );
  const binder = binderFor(settings, span);
  const [left, right] = measures.map((measure) => measure.attribute);
  const zero = literal(0n, BIGINT);
  const times = binder.call(operator === 'INTERSECT' ? 'least' : '-', left, right);
  const stays = operator === 'EXCEPT' && !all ? binder.call('=', right, zero) : binder.call('>', times, zero);
  const groups = filtered({ kind: 'aggregate', input: both.plan, keys, measures }, [stays]);
  return relationOf(all ? repeated(groups, times, settings) : groups, keys);
}
