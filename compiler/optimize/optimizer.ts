import { checkSize } from '../tree/copy.js';
import { nodesOf } from '../tree/expression.js';
import { expressionOf, inputsOf, outputOf, type Plan, type Query } from '../tree/plan.js';
import { countFromMetadata } from './count-from-metadata.js';
import { inlineViews } from './inline-views.js';
import { chooseKeys, pruneByKeys } from './join-keys.js';
import { narrowNulls } from './narrow-nulls.js';
import { pruneColumns } from './prune-columns.js';
import { pruneFields } from './prune-fields.js';
import { pruneFiles } from './prune-files.js';
import { pushDownFilters } from './push-down-filters.js';
import { siftScans } from './sift-scans.js';
import { fuseProcesses, inlineAssignments, readPartsDirectly, simplifyExpressions, splitAllFilters } from './steps.js';
import { keepTopRows, shareWindows } from './windows.js';

type Rule = (plan: Plan, columns: Query['columns']) => Plan;

/** Renaming needs no operator, but the result takes its names from the last one. */
const nameColumns: Rule = (plan, columns) =>
  outputOf(plan).every(({ name }, index) => name === columns[index].name)
    ? plan
    : { kind: 'process', input: plan, steps: [], output: columns };

const RULES: readonly (readonly [name: string, rule: Rule])[] = [
  ['fuse kernels', fuseProcesses],
  ['read parts directly', readPartsDirectly],
  // Early, since an unused column that is not deterministic would hold filters back.
  ['prune columns', pruneColumns],
  ['inline columns', inlineAssignments],
  ['simplify expressions', simplifyExpressions],
  ['push down filters', pushDownFilters],
  ['keep top rows', keepTopRows],
  ['choose join keys', chooseKeys],
  ['prune columns', pruneColumns],
  // Once unused windows are gone, since one may rely on the exchange of another.
  ['share windows', shareWindows],
  ['prune files', pruneFiles],
  ['prune files by join keys', pruneByKeys],
  ['count from metadata', countFromMetadata],
  ['split filters', splitAllFilters],
  ['prune columns', pruneColumns],
  ['prune fields', pruneFields],
  ['sift scans', siftScans],
  ['name columns', nameColumns],
  ['narrow nulls', narrowNulls],
];

/** What one rule made of a plan. */
export interface RuleEffect {
  readonly rule: string;
  readonly before: Plan;
  readonly after: Plan;
}

/** The subqueries whose values the plan still reads. */
function scalarsIn(plan: Plan, keepsViews: boolean, found = new Map<symbol, Query>()): Map<symbol, Query> {
  for (const input of inputsOf(plan)) scalarsIn(input, keepsViews, found);
  const expressions =
    plan.kind === 'process' ? plan.steps.map(expressionOf) : plan.kind === 'join' ? plan.conditions : [];
  for (const node of nodesOf(...expressions)) {
    const source = node.kind === 'parameter' ? node.computed : undefined;
    if (source?.query && !found.has(source.id)) found.set(source.id, optimizeQuery(source.query, { keepsViews }));
  }
  return found;
}

interface Options {
  readonly observe?: (effect: RuleEffect) => void;
  /** Each view stays an operator that gives all its rows, so that other rows can take its place. */
  readonly keepsViews?: boolean;
}

/** The result gives exactly the query's columns, in order. */
export function optimizeQuery({ plan, columns }: Query, { observe, keepsViews = false }: Options = {}): Query {
  checkSize(plan);
  let before = keepsViews ? plan : inlineViews(plan);
  for (const [rule, apply] of RULES) {
    const after = apply(before, columns);
    observe?.({ rule, before, after });
    before = after;
  }
  return { plan: before, columns: outputOf(before), scalars: scalarsIn(before, keepsViews) };
}
