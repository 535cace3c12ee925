/** Finds the aggregates that a query has more than once, as when it uses a view twice, so that their input is read once. */
import { isDeterministic } from '../tree/expression.js';
import { type Aggregate, expressionOf, inputsOf, type Plan, type Query } from '../tree/plan.js';

/** Plans are data. Two are alike if they differ only in where they were written, and in the ids of their columns. */
class Likeness {
  private readonly ids = [new Map<symbol, symbol>(), new Map<symbol, symbol>()];
  /** An expression may be a part of many. */
  private readonly seen = new Map<object, object>();

  holds(a: unknown, b: unknown): boolean {
    if (typeof a === 'symbol' && typeof b === 'symbol') return this.pair(a, b);
    if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
    if (this.seen.get(a) === b) return true;
    this.seen.set(a, b);
    if (a instanceof Set || a instanceof Map)
      return b.constructor === a.constructor && this.holds([...a], [...(b as typeof a)]);
    const [ofA, ofB] = [a, b] as Record<string, unknown>[];
    // A subquery runs once for each id, and may be random.
    if (ofA.query && ofA.id) return ofA.id === ofB.id;
    return Object.keys({ ...a, ...b }).every((key) => key === 'span' || this.holds(ofA[key], ofB[key]));
  }

  private pair(a: symbol, b: symbol): boolean {
    const [forward, backward] = this.ids;
    if (forward.has(a) || backward.has(b)) return forward.get(a) === b;
    forward.set(a, b);
    backward.set(b, a);
    return true;
  }
}

/** Adds the aggregates with keys that give the same rows each time, and tells whether the plan does. */
function gather(plan: Plan, found: Aggregate[]): boolean {
  const inputsRepeat = inputsOf(plan)
    .map((input) => gather(input, found))
    .every(Boolean);
  const repeats = inputsRepeat && (plan.kind !== 'process' || plan.steps.map(expressionOf).every(isDeterministic));
  if (repeats && plan.kind === 'aggregate' && plan.keys.length > 0) found.push(plan);
  return repeats;
}

function aggregatesOf({ plan, scalars }: Query): Aggregate[] {
  const found = [...(scalars?.values() ?? [])].flatMap(aggregatesOf);
  gather(plan, found);
  return found;
}

/** Each kind of them, in an optimized query and its subqueries. */
export function repeatedAggregates(query: Query): Aggregate[][] {
  const kinds: Aggregate[][] = [];
  for (const aggregate of aggregatesOf(query)) {
    const kind = kinds.find(([first]) => new Likeness().holds(first, aggregate));
    if (kind) kind.push(aggregate);
    else kinds.push([aggregate]);
  }
  return kinds.filter((kind) => kind.length > 1);
}
