import { WRITE_OPTIONS } from '../../../runtime/plan/settings/options.js';
import { readEntry } from '../../../runtime/plan/settings/scope.js';
import type { TableDefinition, TableReference } from '../../../runtime/plan/table.js';
import { hasFeed } from '../../../runtime/tables/delta/change-feed.js';
import {
  DELTA_REPLACE_WHERE_MISMATCH,
  STATIC_PARTITION_COLUMN_IN_INSERT_COLUMN_LIST,
} from '../../../runtime/values/conditions.js';
import { BOOLEAN, type Field } from '../../../runtime/values/types.js';
import { binderFor, failure } from '../../expressions/bind.js';
import { matchesExactly, mayMatch } from '../../sources/pruning/predicate.js';
import { byName, checkSupported, fold, quoted } from '../../tree/columns.js';
import { Definitions } from '../../tree/definitions.js';
import { type Expression, literal, writtenAs } from '../../tree/expression.js';
import { Mistakes } from '../../tree/mistakes.js';
import { honouredOptions } from '../../tree/options.js';
import { columnFor, type Query, type Step, type Table, type TableScan, withSteps } from '../../tree/plan.js';
import { printExpression } from '../../tree/print.js';
import type { StatementPlan } from '../../tree/statement-plan.js';
import type { InsertSyntax, OptionSyntax } from '../../tree/statement-syntax.js';
import type { Binder } from '../../typing/binder.js';
import { relyOnOrder } from '../query/assumed-order.js';
import { resolveQuery } from '../query/query.js';
import { attributesOf, type QueryContext, type Relation } from '../relation.js';
import { feedOfReplacement } from './change/new-rows.js';
import { evolutionSetting, widensInSql, withEvolution } from './evolution.js';
import { noteOtherPartitioning } from './existing-table.js';
import { columnsByPosition, matchByName, matchByPosition, matchesFieldNames, matchList } from './match-columns.js';
import { resolvePartitionSpec, resolveTableCondition } from './scopes.js';
import { rewriteOf, rowsToWrite, scanToRewrite, withFieldNamesOf, writtenDefinition } from './table-rows.js';
import { withDefaults } from './table-rules.js';
import { checkTextWrite, requireInsertTarget, viewedTextFolder } from './text-tables.js';

type Write = Extract<StatementPlan, { kind: 'write' }>;

function replaceWhere(
  condition: Expression,
  scan: TableScan,
  rows: Query,
  binder: Binder,
): Pick<Write, 'mode' | 'query' | 'scope' | 'survivors' | 'feed'> {
  const message = `A row to be written does not meet REPLACE WHERE ${printExpression(condition)}.`;
  const steps: Step[] = [];
  const columns = scan.output.slice(0, rows.columns.length);
  const row = columns.map((column, index) =>
    columnFor(steps, column.name, withFieldNamesOf(column, rows.columns[index], binder)),
  );
  const meets = Definitions.renaming(columns, row).expand(condition);
  const check = binder.call(
    'when',
    meets,
    literal(true, BOOLEAN),
    failure(binder, BOOLEAN, DELTA_REPLACE_WHERE_MISMATCH, message),
  );
  const query = { ...rows, plan: withSteps(rows.plan, [...steps, { filter: writtenAs(meets, check) }]) };
  // Under an older partitioning a file may hold rows on both sides of the condition.
  const exact = scan.table.definition.formerPartitioning ? undefined : matchesExactly(scan, condition);
  if (exact) return { mode: 'replaceWhere', query, scope: exact };
  const stays = binder.call('not', binder.call('<=>', condition, literal(true, BOOLEAN)));
  const scope = mayMatch(scan, [condition], 'everything');
  const feed = hasFeed(scan.table.definition) && feedOfReplacement(scan, columns.length, condition);
  return { mode: 'replaceWhere', query, scope, survivors: rewriteOf(scan, [{ filter: stays }]), ...(feed && { feed }) };
}

export function withWriteOptions(reference: TableReference, given: readonly OptionSyntax[] = []): TableReference {
  const overriding = given.filter(({ key }) => !['replaceWhere', 'overwriteSchema', 'mergeSchema'].includes(key));
  const options = honouredOptions(WRITE_OPTIONS, overriding);
  return options ? { ...reference, options: { ...reference.options, ...options } } : reference;
}

function planInsert(
  table: Table,
  relation: Relation,
  syntax: Omit<InsertSyntax, 'kind' | 'query'>,
  context: QueryContext,
  { saves, evolves }: { readonly saves: boolean; readonly evolves: boolean },
): Write {
  const { columns } = syntax;
  const span = syntax.name.span ?? syntax.span;
  const binder = binderFor(context.settings, span);
  const definition = writtenDefinition(table.definition);
  for (const column of definition.schema) checkSupported(column, span);
  checkTextWrite(definition, span);
  const scan = scanToRewrite(table, context);
  const partition = resolvePartitionSpec(syntax.partition, scan, context);
  const attributes = attributesOf(relation);
  const given =
    columns === 'byName'
      ? matchByName(attributes, definition, span)
      : columns
        ? matchList(attributes, columns, definition, binder, span)
        : matchByPosition(attributes, definition, partition.values, span);
  const twice = [...partition.values.keys()].find((name) => given.values.has(name));
  if (twice !== undefined)
    binder.fail(
      STATIC_PARTITION_COLUMN_IN_INSERT_COLUMN_LIST,
      `${quoted(twice)} already has its value from PARTITION.`,
    );
  const values = new Map([...given.values, ...partition.values]);
  const query = rowsToWrite(
    relation.plan,
    {
      values,
      fillsFields: evolves && given.byName,
      byName:
        given.byName &&
        (saves ||
          evolves ||
          syntax.replaceWhere !== undefined ||
          matchesFieldNames(given, definition, columns !== 'byName')),
    },
    table.definition,
    binder,
    context,
  );

  const write = {
    kind: 'write',
    table: withWriteOptions(table.reference, syntax.writeOptions),
    definition: writtenDefinition(table.definition, [values]),
    mode: syntax.mode,
    query,
    ...(table.declared && { declared: true }),
  } as const;
  if (!syntax.replaceWhere) return syntax.mode === 'overwrite' ? { ...write, scope: partition.scope } : write;
  return { ...write, ...replaceWhere(resolveTableCondition(syntax.replaceWhere, scan, context), scan, query, binder) };
}

/** The query's columns, under the names of those that they go into. Undefined where that cannot be told. */
function namedForTable(
  given: readonly Field[],
  definition: TableDefinition,
  { columns, partition }: Pick<InsertSyntax, 'columns' | 'partition'>,
): readonly Field[] | undefined {
  if (columns === 'byName') return given;
  const targets = columns ?? columnsByPosition(given.length, definition, fixedColumns(partition));
  const known = byName(definition.schema);
  if (columns && (columns.length !== given.length || columns.some(({ name }) => !known.has(fold(name)))))
    return undefined;
  // Iceberg evolves by name alone, so positions must agree with names.
  const differs = ({ name }: Field, index: number) =>
    index < targets.length && fold(name) !== fold(targets[index].name);
  if (!columns && definition.format === 'iceberg' && given.some(differs)) return undefined;
  return given.map((column, index) => ({ ...column, name: targets[index]?.name ?? column.name }));
}

function fixedColumns(partition: InsertSyntax['partition']): string[] {
  return partition.flatMap(({ name, value }) => (value ? [fold(name)] : []));
}

/** `saves`: the rows come from the builders' `save`, which matches the fields of structs by name in every format. */
export function insertInto(
  table: Table,
  relation: Relation,
  syntax: Omit<InsertSyntax, 'kind' | 'query'>,
  context: QueryContext,
  saves = false,
): Write {
  const own = readEntry(WRITE_OPTIONS, honouredOptions(WRITE_OPTIONS, syntax.writeOptions ?? []), 'mergeSchema');
  const evolvedBy = own === undefined ? evolutionSetting(table.definition, context) : undefined;
  const given = (own ?? evolvedBy) ? namedForTable(attributesOf(relation), table.definition, syntax) : undefined;
  if (!given) return planInsert(table, relation, syntax, context, { saves, evolves: false });
  const matching = { byName: syntax.columns !== undefined, widens: saves || widensInSql(table.definition) };
  return withEvolution(table, given, matching, context, syntax.name.span, ({ table: evolved, alterations }) => ({
    ...planInsert(evolved, relation, syntax, context, { saves, evolves: true }),
    ...(alterations && { alterations, evolvedBy }),
  }));
}

function queryFor({ definition }: Table, { query, columns, partition }: InsertSyntax): InsertSyntax['query'] {
  if (query.kind !== 'values' || columns === 'byName') return query;
  const targets = columns
    ? columns.map(({ name }) => byName(definition.schema).get(fold(name)))
    : columnsByPosition(query.rows[0].length, definition, fixedColumns(partition));
  return withDefaults(query, targets, definition);
}

export async function resolveInsert(syntax: InsertSyntax, context: QueryContext): Promise<StatementPlan> {
  const mistakes = new Mistakes();
  const folder = viewedTextFolder(syntax.name, context);
  const table = folder ?? (await requireInsertTarget(syntax.name, context).catch((error) => mistakes.add(error)));
  const relation = await resolveQuery(table ? queryFor(table, syntax) : syntax.query, context).catch((error) =>
    mistakes.add(error),
  );
  mistakes.throwIfAny();
  if (syntax.columns !== 'byName' && syntax.query.kind !== 'select') relyOnOrder((relation as Relation).columns);
  if (syntax.partitionedBy) noteOtherPartitioning(syntax.partitionedBy, (table as Table).definition, context);
  const write = insertInto(table as Table, relation as Relation, syntax, context);
  return folder ? { ...write, createIfMissing: true, declared: true } : write;
}
