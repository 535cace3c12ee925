/** Gives a table's scan the first filters above it, so that it need not decode the other columns of the rows that they drop. */
import { conjunction, readsOnly } from '../expressions/conditions.js';
import { cannotFail } from '../expressions/facts.js';
import { type Expression, isDeterministic, referencesOf } from '../tree/expression.js';
import { expressionOf, mapInputs, type Plan, type Step, type TableScan } from '../tree/plan.js';

/** Each is a kernel for V8 to compile, and the later ones see few rows. */
const MOST_FILTERS = 3;

/** A filter that needs no further column joins the one before it. One that spares no column is left to the kernel. */
function rowFiltersOf({ output }: TableScan, steps: readonly Step[]): Expression[] {
  const isStored = readsOnly(output);
  const groups: Expression[][] = [];
  const read = new Set<symbol>();
  for (const step of steps) {
    const expression = expressionOf(step);
    if (!isDeterministic(expression) || !cannotFail(expression)) break;
    if (!('filter' in step) || !isStored(expression)) continue;
    const before = read.size;
    for (const { id } of referencesOf(expression)) read.add(id);
    if (read.size === output.length) break;
    if (read.size > before) groups.push([]);
    groups.at(-1)?.push(expression);
  }
  return groups.slice(0, MOST_FILTERS).map(conjunction);
}

export function siftScans(plan: Plan): Plan {
  if (plan.kind !== 'process' || plan.input.kind !== 'tableScan') return mapInputs(plan, siftScans);
  const rowFilters = rowFiltersOf(plan.input, plan.steps);
  return rowFilters.length > 0 ? { ...plan, input: { ...plan.input, rowFilters } } : plan;
}
