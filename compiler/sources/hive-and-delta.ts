/** Hive and Delta: each transform is a column, with the value that Spark computes for Delta's generated column. */

import type { PartitionField, TransformName } from '../../runtime/tables/table.js';
import {
  ALL_PARTITION_COLUMNS_NOT_ALLOWED,
  DELTA_EXCEED_CHAR_VARCHAR_LIMIT,
  DELTA_NOT_NULL_CONSTRAINT_VIOLATED,
  EXCEED_LIMIT_LENGTH,
  NOT_NULL_ASSERT_VIOLATION,
} from '../../runtime/values/conditions.js';
import {
  containsType,
  DATE,
  type DataType,
  type Field,
  INT,
  isDatetime,
  isIntegral,
  isNumeric,
  isTimestamp,
  STRING,
  TIMESTAMP,
} from '../../runtime/values/types.js';
import { utcBinder } from '../expressions/bind.js';
import { valueType } from '../tree/columns.js';
import { type Expression, literal } from '../tree/expression.js';
import { CompileError, type Span } from '../tree/source.js';
import type { TableSource } from './source.js';

const int = (value: number) => literal(value, INT);
const text = (value: string) => literal(value, STRING);

function fieldType(transform: TransformName, column: DataType): DataType | undefined {
  const { kind } = column;
  switch (transform) {
    case 'identity':
      return isNumeric(column) || isDatetime(column) || kind === 'string' || kind === 'boolean' ? column : undefined;
    case 'bucket':
      return containsType(column, (part) => part.kind === 'map') ? undefined : INT;
    case 'truncate':
      return isIntegral(column) || kind === 'decimal' || kind === 'string' ? valueType(column) : undefined;
    case 'hours':
      return isTimestamp(column) ? STRING : undefined;
    default:
      return isDatetime(column) ? { years: INT, months: STRING, days: DATE }[transform] : undefined;
  }
}

function lower({ transform, argument = 0 }: PartitionField, column: Expression): Expression {
  const binder = utcBinder();
  const day = () => (column.type.kind === 'date' ? column : binder.call('system.days', column));
  switch (transform) {
    case 'identity':
      return column;
    case 'years':
      return binder.call('year', day());
    case 'months':
      return binder.call('period_label', day());
    case 'days':
      return day();
    case 'hours':
      return binder.call('period_label', day(), binder.call('hour', column));
    case 'bucket':
      return binder.call('pmod', binder.call('hash', column), int(argument));
    case 'truncate':
      return binder.call('system.truncate', int(argument), column);
  }
}

function periodStart({ transform }: PartitionField, value: Expression): Expression {
  const binder = utcBinder();
  if (transform === 'days') return binder.cast(value, TIMESTAMP);
  if (transform === 'years') return binder.cast(binder.call('make_date', value, int(1), int(1)), TIMESTAMP);
  const part = (start: number, length: number) => binder.call('substring', value, int(start), int(length));
  const start =
    transform === 'months' ? value : binder.call('concat', part(1, 10), text(' '), part(12, 2), text(':00'));
  // A year before 0 or after 9999 starts with a sign, and pushes the month out of the text.
  return binder.call('when', binder.call('>=', value, text('0')), binder.cast(start, TIMESTAMP));
}

/** The columns, then the derived ones. */
function withDerivedColumns(
  columns: readonly Field[],
  partitioning: readonly PartitionField[],
  span: Span | undefined,
): Field[] {
  const derived = partitioning.filter(({ transform }) => transform !== 'identity');
  if (partitioning.length > 0 && partitioning.length - derived.length === columns.length) {
    const message = 'A table needs at least one column that is not a partition column.';
    throw new CompileError(ALL_PARTITION_COLUMNS_NOT_ALLOWED, message, span);
  }
  return [...columns, ...derived.map(({ name, type }) => ({ name, type, nullable: true }))];
}

export const delta: TableSource = {
  format: 'delta',
  title: 'Delta',
  derivesColumns: true,
  castsFreely: true,
  violations: {
    notNull: DELTA_NOT_NULL_CONSTRAINT_VIOLATED,
    length: DELTA_EXCEED_CHAR_VARCHAR_LIMIT,
    trimsSpaces: false,
  },
  storedType: (type) => (['void', 'interval', 'year_month', 'day_time'].includes(type.kind) ? undefined : type),
  schemaOf: withDerivedColumns,
  fieldType,
  lower,
  periodStart,
};

export const hive: TableSource = {
  format: 'hive',
  title: 'A Hive directory',
  derivesColumns: true,
  castsFreely: false,
  violations: { notNull: NOT_NULL_ASSERT_VIOLATION, length: EXCEED_LIMIT_LENGTH, trimsSpaces: true },
  storedType: (type) => (type.kind === 'void' || type.kind === 'interval' ? undefined : type),

  /** Partition columns come last, in the order of the directories, as Spark reads them. */
  schemaOf(columns, partitioning, span) {
    const levels = new Map(partitioning.map(({ name }, level) => [name, level]));
    const levelOf = ({ name }: { name: string }) => levels.get(name) ?? -1;
    return withDerivedColumns(columns, partitioning, span).sort((left, right) => levelOf(left) - levelOf(right));
  },

  fieldType,
  lower,
  periodStart,
};
