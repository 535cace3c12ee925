/** A statement that takes a table as it is must not say otherwise of it. */
import { DELTA_PROPERTIES, textOf } from '../../../runtime/plan/settings/index.js';
import type { TableDefinition } from '../../../runtime/plan/table.js';
import { transformText } from '../../../runtime/tables/columns.js';
import { filesText, hasRule, ruleTitle, sameWhenRead } from '../../../runtime/tables/definition-checks.js';
import { asksForProtocol, CONSTRAINT_PREFIX, constraintsIn } from '../../../runtime/tables/delta/properties.js';
import {
  TABLE_DEFINITION_MISMATCH,
  TABLE_FORMAT_MISMATCH,
  UNSUPPORTED_PARTITION_TRANSFORM,
} from '../../../runtime/values/conditions.js';
import { typeName } from '../../../runtime/values/types.js';
import { isTextFormat, textLayoutOf } from '../../formats/index.js';
import { SOURCES } from '../../sources/index.js';
import { resolvePartitioning } from '../../sources/partitioning.js';
import { byName, fold, quoted } from '../../tree/columns.js';
import { CompileError } from '../../tree/source.js';
import type { CreateTableSyntax } from '../../tree/statement-syntax.js';
import type { QueryContext } from '../relation.js';
import type { TableClauses } from './table-clauses.js';
import { derivation } from './table-rows.js';

const ADVICE = 'To change that, replace the table.';

function partitioningMismatch(
  partitionedBy: CreateTableSyntax['partitionedBy'],
  definition: TableDefinition,
): string | undefined {
  const columns = definition.schema.filter((column) => !derivation(column, definition));
  const [asked, actual] = [
    resolvePartitioning(partitionedBy, columns, SOURCES[definition.format]),
    definition.partitioning,
  ].map((fields) => fields.map(transformText).join(', '));
  return asked === '' || asked === actual ? undefined : `The table is partitioned by (${actual}), not by (${asked}).`;
}

/** Spark refuses a wrong `partitionBy` beside `replaceWhere`, but programs of an earlier release may have any. */
export function noteOtherPartitioning(
  partitionedBy: CreateTableSyntax['partitionedBy'],
  definition: TableDefinition,
  { catalog }: QueryContext,
): void {
  let mismatch: string | undefined;
  try {
    mismatch = partitioningMismatch(partitionedBy, definition);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    mismatch = error.message;
  }
  if (mismatch) catalog.options.note?.(`${mismatch} With replaceWhere the partitioning stays: correct partitionBy.`);
}

/** What is left out is no mismatch. */
export function checkSameLayout(
  { format, options = [], partitionedBy }: CreateTableSyntax,
  definition: TableDefinition,
): void {
  const text = format && isTextFormat(format.name) ? textLayoutOf(format.name, options) : undefined;
  const wanted = text
    ? filesText({ text: { ...text, options: { ...definition.text?.options, ...text.options } } })
    : format?.name;
  const found = definition.format === 'hive' ? filesText(definition) : definition.format;
  if (format && wanted !== found) {
    const message = `The table is not ${wanted}, but ${found}.`;
    throw new CompileError(TABLE_FORMAT_MISMATCH, message, format.span);
  }
  const mismatch = partitioningMismatch(partitionedBy, definition);
  if (mismatch) throw new CompileError(UNSUPPORTED_PARTITION_TRANSFORM, mismatch, partitionedBy[0].span, ADVICE);
}

/** For CREATE TABLE with a LOCATION that holds a table. A Hive directory's columns are whatever is declared. */
export function checkAdoption(
  syntax: CreateTableSyntax,
  { comment, properties = {} }: TableClauses,
  definition: TableDefinition,
  { catalog }: QueryContext,
): void {
  checkSameLayout(syntax, definition);
  if (comment !== undefined && comment !== definition.comment)
    catalog.options.note?.(`The table at ${syntax.location} is there already, so its COMMENT is not stored.`);
  if (definition.format === 'hive') return;
  const mismatch = (problem: string, span = syntax.name.span) =>
    new CompileError(TABLE_DEFINITION_MISMATCH, `The table that is there already ${problem}.`, span, ADVICE);
  const stored = byName(definition.schema);
  for (const { name, type, span } of syntax.columns ?? []) {
    const column = stored.get(fold(name));
    if (!column) throw mismatch(`has no column ${quoted(name)}`, span);
    if (!sameWhenRead(column.type, type)) throw mismatch(`has ${quoted(name)} as ${typeName(column.type)}`, span);
  }
  const lacking = [...(syntax.rules ?? []), ...constraintsIn(properties)].find((rule) => !hasRule(definition, rule));
  if (lacking && definition.format === 'delta') throw mismatch(`lacks ${ruleTitle(lacking)} (${lacking.sql})`);
  for (const [key, value] of Object.entries(properties)) {
    if (
      key === 'format-version' ||
      asksForProtocol(key) ||
      key.startsWith(CONSTRAINT_PREFIX) ||
      textOf(DELTA_PROPERTIES, definition.properties, key) === value
    )
      continue;
    const problem = `does not have ${key} = '${value}'`;
    // Delta refuses this too. Options, and Iceberg's properties, were never a promise about the table.
    if (definition.format === 'delta' && syntax.properties.some((property) => property.key === key))
      throw mismatch(problem);
    catalog.options.note?.(`The table at ${syntax.location} is there already, and ${problem}.`);
  }
}
