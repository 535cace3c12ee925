/** Whether a table is still the one that a module was built for. */
import { childFields, withChildren } from '../batch/vector.js';
import { layoutText } from '../plan/settings/text-options.js';
import { REBUILD_REQUIRED, UNSUPPORTED_FEATURE } from '../values/conditions.js';
import { datumText } from '../values/datum-text.js';
import { fail } from '../values/error.js';
import { type DataType, type Field, isNested, sameType, structType, typeName } from '../values/types.js';
import { findColumn, sameName, transformText, unsupportedColumn } from './columns.js';
import type { Rule, Snapshot, TableDefinition } from './table.js';

/** Whether `built` lets a null into a nested place where `actual` has none. The types are otherwise the same. */
function admitsMoreNulls(built: DataType, actual: DataType): boolean {
  if (built.kind === 'array' && actual.kind === 'array') {
    return (built.containsNull && !actual.containsNull) || admitsMoreNulls(built.element, actual.element);
  }
  if (built.kind === 'map' && actual.kind === 'map') {
    const nested = admitsMoreNulls(built.key, actual.key) || admitsMoreNulls(built.value, actual.value);
    return nested || (built.valueContainsNull && !actual.valueContainsNull);
  }
  if (built.kind !== 'struct' || actual.kind !== 'struct') return false;
  return built.fields.some((field, index) => isLooser(field, actual.fields[index]));
}

function isLooser(built: Field, actual: Field): boolean {
  return (built.nullable && !actual.nullable) || admitsMoreNulls(built.type, actual.type);
}

function typeChange(built: Field, actual: Field | undefined, same: typeof sameType): string[] {
  if (!actual) return [`column ${built.name} is missing`];
  return same(built.type, actual.type)
    ? []
    : [`column ${built.name} is ${typeName(actual.type)}, not ${typeName(built.type)}`];
}

function schemaDifferences(built: readonly Field[], actual: readonly Field[]): string[] {
  const differences = [
    ...built.flatMap((field) => typeChange(field, findColumn(actual, field.name), sameType)),
    ...actual.filter(({ name }) => !findColumn(built, name)).map(({ name }) => `it has another column, ${name}`),
  ];
  if (differences.length > 0) return differences;
  if (built.some(({ name }, index) => !sameName(name, actual[index].name))) {
    return [`its columns are in the order ${actual.map(({ name }) => name).join(', ')}`];
  }
  return built
    .filter((field, index) => isLooser(field, actual[index]))
    .map(({ name }) => `column ${name} has a NOT NULL constraint`);
}

function partitioningText({ partitioning }: TableDefinition): string {
  return `(${partitioning.map((field) => transformText(field) + (field.ofUuid ? ' of a uuid' : '')).join(', ')})`;
}

export function filesText({ text }: Pick<TableDefinition, 'text'>): string {
  return text ? layoutText(text) : 'parquet';
}

/** Of what a column gets from a write that leaves it out. */
export function defaultText({ schema, defaults }: TableDefinition, name: string): string | null {
  const column = findColumn(schema, name);
  const value = column && defaults?.get(column.name);
  return column && value !== undefined ? datumText(column.type, value, 'UTC') : null;
}

export function sqlTokens(sql: string): string[] {
  return sql.match(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|\w+|\S/gs) ?? [];
}

/** Spark stores some expressions with a space between any two tokens, so spacing and case count only in strings. */
function ruleKey({ kind, name, sql }: Rule): string {
  const folded = sqlTokens(sql).map((token) =>
    /^['"]/.test(token) ? token : token.toLowerCase().replace(/^`(\w+)`$/, '$1'),
  );
  return JSON.stringify([kind, name.toLowerCase(), folded]);
}

export function hasRule({ rules = [] }: TableDefinition, rule: Rule): boolean {
  return rules.some((other) => ruleKey(other) === ruleKey(rule));
}

function ruleDifferences(built: TableDefinition, actual: TableDefinition): string[] {
  const beyond = ({ rules = [] }: TableDefinition, other: TableDefinition, verb: string): string[] =>
    rules.filter((rule) => !hasRule(other, rule)).map((rule) => `it ${verb} ${ruleTitle(rule)} (${rule.sql})`);
  return [...beyond(actual, built, 'has'), ...beyond(built, actual, 'lacks')];
}

export function ruleTitle({ kind, name }: Rule): string {
  return kind === 'constraint'
    ? `the constraint ${name}`
    : `the ${kind === 'generation' ? 'expression' : kind} of column ${name}`;
}

function defaultDifferences(omitted: TableDefinition['omitted'], actual: TableDefinition): string[] {
  return (omitted ?? [])
    .filter(([name, text]) => text !== defaultText(actual, name))
    .map(([name]) => `column ${name} has the default ${defaultText(actual, name) ?? 'NULL'}`);
}

/** Why rows made for `built` cannot be written to `actual`. Empty if they can. */
export function writeDifferences(built: TableDefinition, actual: TableDefinition): string[] {
  const differences = [
    ...schemaDifferences(built.schema, actual.schema),
    ...ruleDifferences(built, actual),
    ...defaultDifferences(built.omitted, actual),
  ];
  if (filesText(built) !== filesText(actual))
    differences.push(`its files are ${filesText(actual)}, not ${filesText(built)}`);
  if (!sameName(partitioningText(built), partitioningText(actual))) {
    differences.push(`it is partitioned by ${partitioningText(actual)}, not ${partitioningText(built)}`);
  }
  return differences;
}

function refuse(location: string, differences: readonly string[]): void {
  if (differences.length === 0) return;
  fail(
    REBUILD_REQUIRED,
    `The table at ${location} is not the one that the pipeline was built for: ${differences.join('; ')}. ` +
      'Correct any declaration of it, and rebuild.',
  );
}

export function checkWritable(
  { location, definition }: Pick<Snapshot, 'location' | 'definition'>,
  built: TableDefinition,
): void {
  refuse(location, writeDifferences(built, definition));
}

/** The fields, less those that `built` lacks and that may be left NULL. It looks into each type that it `enters`. */
function withoutGained(
  fields: readonly Field[],
  built: readonly Field[],
  enters: (type: DataType) => boolean = isNested,
): Field[] {
  return fields.flatMap((field) => {
    const known = findColumn(built, field.name)?.type;
    if (!known) return field.nullable ? [] : [field];
    if (!isNested(known) || !enters(known) || known.kind !== field.type.kind) return [field];
    return [
      { ...field, type: withChildren(known, withoutGained(childFields(field.type), childFields(known), enters)) },
    ];
  });
}

/**
 * New rows, unlike copies, may lack what the table has gained since the build.
 * Gives their columns if they do, for `WriteTarget.given`.
 */
export function checkInsertable(
  table: Pick<Snapshot, 'location' | 'definition'>,
  built: TableDefinition,
): readonly Field[] | undefined {
  const { location, definition } = table;
  const schema = withoutGained(definition.schema, built.schema);
  const gained = definition.schema.filter(({ name }) => !findColumn(schema, name));
  const omitted = [...(built.omitted ?? []), ...gained.map(({ name }) => [name, null] as const)];
  const narrowed = { ...definition, schema };
  refuse(location, [
    ...writeDifferences({ ...built, omitted: [] }, narrowed),
    ...defaultDifferences(omitted, definition),
  ]);
  return sameType(structType(schema), structType(definition.schema)) ? undefined : built.schema;
}

/** Those that are new since the build, or have a new field. */
export function gainedColumns({ schema }: TableDefinition, built: TableDefinition): Field[] {
  return schema.filter(({ name, type }) => {
    const known = findColumn(built.schema, name);
    return !known || !sameType(known.type, type);
  });
}

/**
 * A statement that changes rows carries along what the table has gained. In an array or a map that it assigns, nothing
 * tells which old entry a new one came from.
 */
export function checkChangeable(
  table: Pick<Snapshot, 'location' | 'definition'>,
  built: TableDefinition,
  assigned: readonly string[] = [],
): void {
  const { location, definition } = table;
  const schema = definition.schema.flatMap((column) => {
    const isAssigned = assigned.some((name) => sameName(name, column.name));
    return withoutGained([column], built.schema, ({ kind }) => kind === 'struct' || !isAssigned);
  });
  refuse(location, writeDifferences(built, { ...definition, schema }));
  checkInsertable(table, built);
}

export function checkRules(location: string, built: TableDefinition, actual: TableDefinition): void {
  refuse(location, ruleDifferences(built, actual));
}

export function lacksFeed({ location }: Pick<Snapshot, 'location'>): void {
  refuse(location, ['it has a change data feed']);
}

/** Before a statement reads or rewrites a table's files as Parquet. */
export function refuseText({ location, definition: { text } }: Snapshot): void {
  if (!text) return;
  fail(
    UNSUPPORTED_FEATURE,
    `${location} holds ${text.format} files, and this statement needs Parquet. Such files are only added to or overwritten.`,
  );
}

/** A rewrite must read every column, hidden ones too. */
export function checkCopied({ location, definition }: Snapshot, read: readonly Field[]): void {
  if (definition.schema.some(({ name }) => !findColumn(read, name))) refuse(location, ['it tracks its rows']);
}

/** Spark lists a directory's partition columns last, wherever and whether they were declared. */
export function checkOrder(
  { location, definition: { partitioning } }: { location: string; definition: Pick<TableDefinition, 'partitioning'> },
  names: readonly string[],
): void {
  const place = (name: string): number => partitioning.findIndex((field) => sameName(field.name, name));
  const undeclared = partitioning.map(({ name }) => name).filter((name) => !names.some((each) => sameName(each, name)));
  const actual = [...names, ...undeclared].toSorted((left, right) => place(left) - place(right));
  if (actual.some((name, index) => name !== names[index]))
    refuse(location, [`its partition columns come last, so the columns are in the order ${actual.join(', ')}`]);
}

/** A reader sees CHAR and VARCHAR as STRING. */
export function sameWhenRead(left: DataType, right: DataType): boolean {
  const spelling = (type: DataType): string => typeName(type).replace(/\b(var)?char\(\d+\)/g, 'string');
  return sameName(spelling(left), spelling(right));
}

/** A scan needs only its own columns to be as they were. */
export function checkReadable({ location, definition }: Snapshot, columns: readonly Field[]): void {
  for (const { name } of columns) {
    const stored = findColumn(definition.schema, name);
    if (stored?.unsupported) throw unsupportedColumn(stored);
    const alike = definition.schema.filter((column) => sameName(column.name, name)).map((column) => column.name);
    if (alike.length > 1)
      fail(
        UNSUPPORTED_FEATURE,
        `The table at ${location} has the columns ${alike.join(' and ')}, which differ only in case. Rename one, or read other columns.`,
      );
  }
  refuse(
    location,
    columns.flatMap((column) => typeChange(column, findColumn(definition.schema, column.name), sameWhenRead)),
  );
}
