/** MERGE, UPDATE, DELETE and TRUNCATE, as the queries of a ChangeStatement. */
import { hasFeed } from '../../../../runtime/tables/delta/change-feed.js';
import {
  DELTA_MERGE_UNRESOLVED_EXPRESSION,
  DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED,
  INVALID_NON_DETERMINISTIC_EXPRESSIONS,
  MERGE_WITHOUT_WHEN,
  NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION,
  NON_LAST_NOT_MATCHED_BY_SOURCE_CLAUSE_OMIT_CONDITION,
  NON_LAST_NOT_MATCHED_BY_TARGET_CLAUSE_OMIT_CONDITION,
  UNRESOLVED_COLUMN,
  UNSUPPORTED_MERGE_CONDITION,
} from '../../../../runtime/values/conditions.js';
import { type Condition, subCondition } from '../../../../runtime/values/error.js';
import { checkSupported, fold } from '../../../tree/columns.js';
import { orNull } from '../../../tree/join.js';
import { Mistakes } from '../../../tree/mistakes.js';
import type { Table } from '../../../tree/plan.js';
import { printExpression } from '../../../tree/print.js';
import { CompileError, CompileErrors } from '../../../tree/source.js';
import type { StatementPlan } from '../../../tree/statement-plan.js';
import type { ChangeSyntax } from '../../../tree/statement-syntax.js';
import { contextWithViews, resolveQuery } from '../../query/query.js';
import { attributesOf, type QueryContext, type Relation } from '../../relation.js';
import { evolutionFor, evolutionSetting, widensInSql } from '../evolution.js';
import { resolvePartitionSpec } from '../scopes.js';
import { scanToRewrite, writtenDefinition } from '../table-rows.js';
import { requireTarget } from '../target.js';
import { ChangedTable } from './changed-table.js';
import { assignedFields } from './evolution.js';
import { feedOf, heldMatches, keptRows, newRowsOf, resolveWriters } from './new-rows.js';
import { allowsRepeats, searchMatches, searchWhere, wholeFiles } from './search.js';

const OMITTED_CONDITION = {
  matched: NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION,
  notMatched: NON_LAST_NOT_MATCHED_BY_TARGET_CLAUSE_OMIT_CONDITION,
  notMatchedBySource: NON_LAST_NOT_MATCHED_BY_SOURCE_CLAUSE_OMIT_CONDITION,
};

function checkClauses({ clauses, span }: ChangeSyntax): void {
  if (clauses.length === 0) throw new CompileError(MERGE_WITHOUT_WHEN, 'A MERGE needs at least one WHEN clause.', span);
  for (const [index, { when, condition, span }] of clauses.entries()) {
    if (condition || !clauses.slice(index + 1).some((later) => later.when === when)) continue;
    const message = 'This clause has no condition, so it leaves no row for the later ones of its kind.';
    throw new CompileError(OMITTED_CONDITION[when], message, span);
  }
}

async function planChange(
  syntax: ChangeSyntax,
  table: Table,
  source: Relation | undefined,
  context: QueryContext,
): Promise<StatementPlan & { kind: 'change' }> {
  const { operation, clauses } = syntax;
  for (const column of table.definition.schema) checkSupported(column, syntax.name.span);
  const target = new ChangedTable(table, syntax, context);
  const search = await (source ? searchMatches(syntax, target, source, context) : searchWhere(syntax, target, context));
  const writers = await resolveWriters(clauses, target, source?.columns ?? [], context);
  const held = source && heldMatches(writers, target, source.columns);
  const found = {
    plan: search.plan,
    columns: [orNull(target.address), search.clause, ...(held?.output.slice(2) ?? [])],
  };
  const newRows = newRowsOf(writers, target, held, context);
  const inserts = writers.filter(({ clause }) => clause.action === 'insert').map(({ values }) => values);
  const assigned = target.attributes.filter((old) =>
    writers.some(({ clause, values }) => clause.action === 'update' && values.get(fold(old.name)) !== old),
  );
  return {
    kind: 'change',
    operation,
    table: table.reference,
    definition: writtenDefinition(table.definition, inserts),
    ...(table.declared && { declared: true }),
    ...(syntax.condition && { predicate: printExpression(search.condition) }),
    actions: clauses.map(({ action }) => action),
    ...(assigned.length > 0 && { assigned: assigned.map(({ name }) => name) }),
    ...(held
      ? {
          allowsRepeats: allowsRepeats(syntax, target),
          matches: found,
          marks: { plan: held, columns: held.output.slice(0, 2) },
        }
      : { ...(!newRows && wholeFiles(target, search.condition)), marks: found }),
    ...(newRows && { newRows }),
    ...(hasFeed(table.definition) && { feed: feedOf(clauses, target, held, newRows) }),
    rewrite: keptRows(target),
  };
}

async function planMerge(syntax: ChangeSyntax, table: Table, source: Relation, context: QueryContext) {
  const { definition } = table;
  const evolvedBy = syntax.evolves || definition.format !== 'delta' ? undefined : evolutionSetting(definition, context);
  if (!syntax.evolves && !evolvedBy) return planChange(syntax, table, source, context);
  const matching = { byName: true, widens: widensInSql(definition) };
  const given = assignedFields(syntax, attributesOf(source));
  const { table: evolved, alterations } = evolutionFor(table, given, matching, syntax.name.span);
  const plan = await planChange({ ...syntax, evolves: true }, evolved, source, context);
  if (alterations) context.catalog.rememberAltered(evolved);
  return { ...plan, ...(alterations && { alterations, evolvedBy }) };
}

/** Rows of text have no address, but whole partitions can be replaced by nothing. */
function truncateText({ partition = [] }: ChangeSyntax, table: Table, context: QueryContext): StatementPlan {
  const { scope } = resolvePartitionSpec(partition, scanToRewrite(table, context), context);
  const definition = writtenDefinition(table.definition);
  return { kind: 'write', mode: 'replaceWhere', table: table.reference, definition, scope };
}

/** Spark has other names for some mistakes when they are in a MERGE. */
function asInMerge(error: unknown, isDelta: boolean): unknown {
  if (error instanceof CompileErrors)
    return new CompileErrors(error.errors.map((each) => asInMerge(each, isDelta) as CompileError));
  if (!(error instanceof CompileError)) return error;
  const { condition, message, span, hint } = error;
  const named = (other: Condition) => new CompileError(other, message.slice(`[${condition}] `.length), span, hint);
  if (condition === INVALID_NON_DETERMINISTIC_EXPRESSIONS.name)
    return named(
      isDelta
        ? DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED
        : subCondition(UNSUPPORTED_MERGE_CONDITION, 'NON_DETERMINISTIC'),
    );
  return isDelta && condition.startsWith(UNRESOLVED_COLUMN.name) ? named(DELTA_MERGE_UNRESOLVED_EXPRESSION) : error;
}

export async function resolveChange(syntax: ChangeSyntax, outer: QueryContext): Promise<StatementPlan> {
  checkClauses(syntax);
  const mistakes = new Mistakes();
  const context = await contextWithViews(syntax.views ?? [], outer, mistakes);
  const table = await requireTarget(syntax.name, context).catch((error) => mistakes.add(error));
  const source = syntax.source && (await resolveQuery(syntax.source, context).catch((error) => mistakes.add(error)));
  mistakes.throwIfAny();
  const target = table as Table;
  if (syntax.operation === 'truncate' && target.definition.text) return truncateText(syntax, target, context);
  if (!source) return planChange(syntax, target, undefined, context);
  return planMerge(syntax, target, source, context).catch((error) => {
    throw asInMerge(error, target.definition.format === 'delta');
  });
}
