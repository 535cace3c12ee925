/** Syntax trees back to SQL that parses to the same tree. */
import { formatDayTime, formatYearMonth } from '../../runtime/values/datetime/index.js';
import type { CalendarInterval } from '../../runtime/values/types.js';
import { type DataType, type Datum, type Field, type MapDatum, typeName } from '../../runtime/values/types.js';
import { caseText } from '../tree/print.js';
import type { BoundSyntax, CallSyntax, ExpressionSyntax, SortSyntax, WindowSyntax } from '../tree/syntax.js';

/** Words that the parser would take for syntax somewhere that a name can stand. */
const KEYWORDS = new Set(
  `ALL AND ANY AS BETWEEN BOTH CASE CAST COLLATE DISTINCT DIV ELSE END FALSE FOR FROM IDENTIFIER ILIKE IN INTERVAL IS
  LEADING LIKE NOT NULL OR PLACING REGEXP RLIKE SELECT SOME THEN TRAILING TRUE TRY_CAST VALUES WHEN WITH`.split(/\s+/),
);
const INFIX = new Set(['+', '-', '*', '/', '%', 'div', '&', '|', '^', '=', '<=>', '<', '<=', '>', '>=']);
const INTEGER_SUFFIXES = { tinyint: 'Y', smallint: 'S', int: '', bigint: 'L' };
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', "'": "\\'", '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** So that it parses again: a keyword is quoted too. */
export function printIdentifier(name: string): string {
  const plain = /^[a-z_]\w*$/i.test(name) && !KEYWORDS.has(name.toUpperCase());
  return plain ? name : `\`${name.replaceAll('`', '``')}\``;
}

const printPath = (parts: readonly string[]): string => parts.map(printIdentifier).join('.');
const printList = (nodes: readonly ExpressionSyntax[]): string => nodes.map(printSyntax).join(', ');

function printNames(names: readonly string[]): string {
  return names.length === 1 ? printIdentifier(names[0]) : `(${names.map(printIdentifier).join(', ')})`;
}

function printString(text: string): string {
  const encode = (unit: string): string => ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/[\\'\p{Cc}]/gu, encode)}'`;
}

function printField({ name, type, nullable }: Field): string {
  return `${printIdentifier(name)}: ${printDataType(type)}${nullable ? '' : ' NOT NULL'}`;
}

export function printDataType(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${printDataType(type.element)}>`;
  if (type.kind === 'map') return `MAP<${printDataType(type.key)}, ${printDataType(type.value)}>`;
  if (type.kind === 'struct') return `STRUCT<${type.fields.map(printField).join(', ')}>`;
  return typeName(type).toUpperCase();
}

function printDecimal(unscaled: bigint, scale: number): string {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}BD`;
}

/** A value that SQL has no literal for becomes an expression that folds to it. */
function printValue(value: Datum, type: DataType): string {
  const cast = (text: string): string => `CAST(${text} AS ${printDataType(type)})`;
  if (value === null) return type.kind === 'void' ? 'NULL' : cast('NULL');
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return String(value).toUpperCase();
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return `${value}${INTEGER_SUFFIXES[type.kind]}`;
    case 'float':
    case 'double':
      if (!Number.isFinite(value)) return cast(`'${value}'`);
      return `${Object.is(value, -0) ? '-0' : value}${type.kind === 'float' ? 'F' : 'D'}`;
    case 'decimal': {
      const text = printDecimal(value as bigint, type.scale);
      return Math.max(`${value}`.replace('-', '').length, type.scale) === type.precision ? text : cast(text);
    }
    case 'string':
      return printString(value as string);
    case 'binary':
      return `X'${Buffer.from(value as Uint8Array).toString('hex')}'`;
    case 'date':
      return `date_from_unix_date(${value})`;
    case 'timestamp':
      return `timestamp_micros(${value}L)`;
    case 'timestamp_ntz':
      return `(TIMESTAMP_NTZ '1970-01-01' + INTERVAL ${value} MICROSECONDS)`;
    case 'year_month':
      return formatYearMonth(value as number, type);
    case 'day_time':
      return formatDayTime(value as bigint, type);
    case 'interval': {
      const { months, days, micros } = value as CalendarInterval;
      return `make_interval(0, ${months}, 0, ${days}, 0, 0, ${printDecimal(micros, 6)})`;
    }
    case 'array':
      return cast(`array(${(value as Datum[]).map((element) => printValue(element, type.element)).join(', ')})`);
    case 'map': {
      const { keys, values } = value as MapDatum;
      const entries = keys.map(
        (key, index) => `${printValue(key, type.key)}, ${printValue(values[index], type.value)}`,
      );
      return cast(`map(${entries.join(', ')})`);
    }
    case 'struct': {
      const fields = type.fields.map((field, index) => printValue((value as Datum[])[index], field.type));
      return cast(`struct(${fields.join(', ')})`);
    }
  }
}

/** A lambda's body and a star's EXCEPT would swallow what follows them. */
function printOperand(node: ExpressionSyntax): string {
  return node.kind === 'lambda' || node.kind === 'star' ? `(${printSyntax(node)})` : printSyntax(node);
}

/** Undefined for a call that is written as one. */
function printSpecialCall({ name, args }: CallSyntax): string | undefined {
  const [first] = args;
  const operands = (): string[] => args.map(printOperand);
  if ((INFIX.has(name) && args.length === 2) || ((name === 'and' || name === 'or') && args.length > 1))
    return `(${operands().join(` ${name.toUpperCase()} `)})`;
  if ((name === 'not' || name === '~') && args.length === 1) return `(${name.toUpperCase()} ${printOperand(first)})`;
  if (name === 'when' && args.length > 1) return caseText(operands());
  if (name === 'in' && args.length > 1) return `(${printOperand(first)} IN (${printList(args.slice(1))}))`;
  if (name === 'between' && args.length === 3) {
    const [value, lower, upper] = operands();
    return `(${value} BETWEEN ${lower} AND ${upper})`;
  }
  const hasUnit = (name === 'timestampadd' || name === 'timestampdiff') && args.length === 3;
  if (hasUnit && first.kind === 'literal' && typeof first.value === 'string')
    return `${name}(${printIdentifier(first.value)}, ${printList(args.slice(1))})`;
  return undefined;
}

function printSortKey({ expression, descending, nullsFirst }: SortSyntax): string {
  const nulls = nullsFirst === descending ? ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}` : '';
  return `${printSyntax(expression)}${descending ? ' DESC' : ''}${nulls}`;
}

const printBound = (bound: BoundSyntax): string =>
  typeof bound === 'string' ? bound : `${printSyntax(bound.offset)} ${bound.side}`;

function printWindow({ partitionBy, orderBy, frame }: WindowSyntax): string {
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${printList(partitionBy)}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map(printSortKey).join(', ')}`,
    frame && `${frame.unit} BETWEEN ${printBound(frame.lower)} AND ${printBound(frame.upper)}`,
  ];
  return `(${clauses.filter(Boolean).join(' ')})`;
}

function printCall(node: CallSyntax): string {
  const { name, args, distinct, withinGroup, filter, nulls, over } = node;
  const suffix = [
    withinGroup && ` WITHIN GROUP (ORDER BY ${withinGroup.map(printSortKey).join(', ')})`,
    filter && ` FILTER (WHERE ${printSyntax(filter)})`,
    nulls && ` ${nulls.toUpperCase()} NULLS`,
    over && ` OVER ${'name' in over ? printIdentifier(over.name) : printWindow(over)}`,
  ].join('');
  const special = distinct || suffix ? undefined : printSpecialCall(node);
  return special ?? `${printPath(name.split('.'))}(${distinct ? 'DISTINCT ' : ''}${printList(args)})${suffix}`;
}

export function printSyntax(node: ExpressionSyntax): string {
  switch (node.kind) {
    case 'literal':
      return printValue(node.value, node.type);
    case 'datetimeLiteral':
      return `${node.type.toUpperCase()} ${printString(node.text)}`;
    case 'column':
      return printPath(node.parts);
    case 'star': {
      const except = node.except.length > 0 ? ` EXCEPT (${printList(node.except)})` : '';
      return `${[...node.qualifier.map(printIdentifier), '*'].join('.')}${except}`;
    }
    case 'parameter':
      return `:${printIdentifier(node.name)}`;
    case 'call':
      return printCall(node);
    case 'cast':
      return `${node.try ? 'TRY_CAST' : 'CAST'}(${printSyntax(node.child)} AS ${printDataType(node.type)})`;
    case 'subscript':
      return `${printOperand(node.child)}[${printOperand(node.key)}]`;
    case 'lambda':
      return `${printNames(node.parameters)} -> ${printSyntax(node.body)}`;
    case 'subquery':
      if (node.form === 'in') return `((${printList(node.values)}) IN ${node.text})`;
      return node.form === 'exists' ? `EXISTS ${node.text}` : node.text;
    case 'alias':
      return `${printSyntax(node.child)} AS ${printNames(node.names)}`;
  }
}
