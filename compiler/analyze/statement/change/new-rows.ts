/** The rows that the clauses of a statement write, and those of its change data feed. */
import { hasFeed } from '../../../../runtime/tables/delta/change-feed.js';
import { DELTA_CAST_OVERFLOW_IN_TABLE_WRITE } from '../../../../runtime/values/conditions.js';
import { BOOLEAN, INT, STRING } from '../../../../runtime/values/types.js';
import { binderFor, utcBinder } from '../../../expressions/bind.js';
import { readsOnly } from '../../../expressions/conditions.js';
import { valueType } from '../../../tree/columns.js';
import { copyQuery } from '../../../tree/copy.js';
import { attribute, type Expression, literal, referencesOf } from '../../../tree/expression.js';
import { joinOf } from '../../../tree/join.js';
import {
  assignTo,
  columnFor,
  filtered,
  type Held,
  type Plan,
  type Query,
  type Step,
  type TableScan,
  withSteps,
} from '../../../tree/plan.js';
import type { ClauseSyntax } from '../../../tree/statement-syntax.js';
import { Subqueries } from '../../query/subqueries.js';
import type { Column, QueryContext } from '../../relation.js';
import { rewriteOf, rowsToWrite } from '../table-rows.js';
import { Assignments } from './assignments.js';
import type { ChangedTable } from './changed-table.js';
import { padded, visibleIn } from './search.js';

const CHANGE_TYPE = 'change type';

/** A clause that inserts or updates. */
export interface Writer {
  readonly number: number;
  readonly clause: ClauseSyntax;
  readonly values: ReadonlyMap<string, Expression>;
  readonly subqueries: Subqueries;
}

export async function resolveWriters(
  clauses: readonly ClauseSyntax[],
  target: ChangedTable,
  source: readonly Column[],
  context: QueryContext,
): Promise<Writer[]> {
  const writers: Writer[] = [];
  for (const [number, clause] of clauses.entries()) {
    if (clause.action === 'delete') continue;
    const visible = visibleIn(clause.when, target, source);
    const expressions = clause.assignments === 'all' ? [] : clause.assignments.map(({ value }) => value);
    const subqueries = await Subqueries.of(expressions, visible, context);
    const values = new Assignments(target, visible, subqueries.context).valuesOf(clause, padded(source));
    writers.push({ number, clause, values, subqueries });
  }
  return writers;
}

/** A MERGE's matches as later queries read them: the address, the clause, and the source's columns that a value reads. */
export function heldMatches(writers: readonly Writer[], target: ChangedTable, source: readonly Column[]): Held {
  const read = new Set(writers.flatMap(({ values }) => [...values.values()].flatMap(referencesOf)).map(({ id }) => id));
  const carried = padded(source).flatMap((column) => (read.delete(column.attribute.id) ? column.attribute : []));
  const output = [attribute('address', target.address.type, true), attribute('clause', INT, true), ...carried];
  return { kind: 'held', name: 'matches', output };
}

function ofClauses(matches: Held, numbers: readonly number[]): Plan {
  const listed = numbers.map((number) => literal(number, INT));
  return filtered(matches, [utcBinder().call('in', matches.output[1], ...listed)]);
}

function sameRow({ address }: ChangedTable, matches: Held): Expression[] {
  return [utcBinder().call('=', address, matches.output[0])];
}

/** The table is read only for a clause that needs something of the old row. */
function inputOf({ number, clause, values }: Writer, target: ChangedTable, matches: Held | undefined): Plan {
  if (!matches) return target.rows('updated');
  const own = ofClauses(matches, [number]);
  const keepsId = clause.action === 'update' && target.lineage.length > 0;
  if (!keepsId && [...values.values()].every(readsOnly(matches.output))) return own;
  return joinOf('inner', target.rows('updated'), own, sameRow(target, matches));
}

function rowsOf(writer: Writer, target: ChangedTable, matches: Held | undefined, context: QueryContext): Query {
  const { definition } = target.table;
  const { action, span } = writer.clause;
  const input = inputOf(writer, target, matches);
  const computing: Step[] = [];
  const values = new Map(Array.from(writer.values, ([name, value]) => [name, columnFor(computing, name, value)]));
  const { plan, columns } = rowsToWrite(
    writer.subqueries.joinInto(withSteps(input, computing), input),
    {
      values,
      byName: true,
      fillsFields: target.evolves,
      overflow: target.isDelta ? DELTA_CAST_OVERFLOW_IN_TABLE_WRITE : undefined,
    },
    definition,
    binderFor(context.settings, span),
    context,
  );
  const steps: Step[] = [];
  // An updated row keeps its id. A null stands for a new id, or for the version of the file.
  const lineage = target.lineage.map((column, index) =>
    action === 'update' && index === 0 ? column : assignTo(steps, column.name, literal(null, column.type)),
  );
  const address =
    action === 'update'
      ? (matches?.output[0] ?? target.address)
      : assignTo(steps, 'address', literal(null, target.address.type));
  const type = literal(action === 'update' ? 'update_postimage' : 'insert', STRING);
  const forFeed = hasFeed(definition) ? [assignTo(steps, CHANGE_TYPE, type)] : [];
  return {
    plan: withSteps(plan, steps),
    columns: [...columns.toSpliced(definition.schema.length, 0, ...lineage), address, ...forFeed],
  };
}

/** Fields are stored by position, so the inputs need not agree on their names. */
function unionOf(queries: readonly Query[]): Query {
  if (queries.length === 1) return queries[0];
  const output = queries[0].columns.map(({ name, type }) => attribute(name, valueType(type), true));
  return { plan: { kind: 'union', inputs: queries.map((query) => copyQuery(query).copy), output }, columns: output };
}

/** With a feed, a last column says what happened to each. */
export function newRowsOf(
  writers: readonly Writer[],
  target: ChangedTable,
  matches: Held | undefined,
  context: QueryContext,
): Query | undefined {
  return writers.length > 0 ? unionOf(writers.map((writer) => rowsOf(writer, target, matches, context))) : undefined;
}

/** The other rows of the files in which one changes. */
export function keptRows(target: ChangedTable): Query {
  const { plan, columns } = rewriteOf(target.rows('kept'));
  return { plan, columns: [...columns.filter((column) => column !== target.address), target.address] };
}

function oldRows(clauses: readonly ClauseSyntax[], target: ChangedTable, matches: Held | undefined): Query {
  const updates = clauses.flatMap(({ action }, number) => (action === 'update' ? number : []));
  const steps: Step[] = [];
  let plan: Plan = target.rows('changed');
  let isUpdated: Expression = literal(updates.length > 0, BOOLEAN);
  if (matches && updates.length > 0 && clauses.some(({ action }) => action === 'delete')) {
    const mark = attribute('updated', BOOLEAN, false);
    plan = { ...joinOf('existence', plan, ofClauses(matches, updates), sameRow(target, matches)), mark };
    isUpdated = mark;
  }
  const type = utcBinder().call('when', isUpdated, literal('update_preimage', STRING), literal('delete', STRING));
  const columns = [...target.attributes, assignTo(steps, CHANGE_TYPE, type), target.address];
  return { plan: withSteps(plan, steps), columns };
}

export function feedOf(
  clauses: readonly ClauseSyntax[],
  target: ChangedTable,
  matches: Held | undefined,
  newRows: Query | undefined,
): Query {
  const before = oldRows(clauses, target, matches);
  if (!newRows) return before;
  const output = newRows.columns.map(({ name, type }) => attribute(name, valueType(type), true));
  const columns = [...output.slice(0, target.columns.length), ...output.slice(-2).reverse()];
  return unionOf([before, { plan: { kind: 'held', name: 'newRows', output }, columns }]);
}

/** For REPLACE WHERE, whose new rows are read back, so that its query runs once. They all meet the condition. */
export function feedOfReplacement(scan: TableScan, width: number, condition: Expression): Query {
  const changes = (target: 'removed' | 'added', type: string, steps: Step[]): Query => {
    const columns = [...scan.output.slice(0, width), assignTo(steps, CHANGE_TYPE, literal(type, STRING))];
    return { plan: withSteps({ ...scan, target }, steps), columns };
  };
  return unionOf([changes('removed', 'delete', [{ filter: condition }]), changes('added', 'insert', [])]);
}
