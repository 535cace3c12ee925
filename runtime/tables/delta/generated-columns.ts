/** Partition transforms as the expressions of Delta's generated columns, and back. */
import { formatDecimal } from '../../values/numeric/index.js';
import { type DataType, type Field, typeName } from '../../values/types.js';
import type { PartitionField, TransformName } from '../table.js';

const SUFFIXES: readonly (readonly [string, TransformName])[] = [
  ['_year', 'years'],
  ['_month', 'months'],
  ['_day', 'days'],
  ['_hour', 'hours'],
  ['_bucket', 'bucket'],
  ['_trunc', 'truncate'],
];

/**
 * The Spark SQL that derives the field from its source column. A TIMESTAMP goes through its seconds since 1970,
 * since every direct way to its date depends on the writer's time zone.
 * Tables are recognized by this exact text, so it must never change.
 */
export function generationExpression(
  { source, transform, argument = 0 }: PartitionField,
  sourceType: DataType,
): string {
  const column = `\`${source.replaceAll('`', '``')}\``;
  const zoned = sourceType.kind === 'timestamp';
  const seconds = `CAST(${column} AS BIGINT)`;
  const day = zoned ? `date_add(DATE '1970-01-01', CAST(floor(${seconds} / 86400) AS INT))` : `CAST(${column} AS DATE)`;
  switch (transform) {
    case 'identity':
      return column;
    case 'years':
      return `year(${day})`;
    case 'months':
      return `substring(CAST(${day} AS STRING), 1, 7)`;
    case 'days':
      return day;
    case 'hours': {
      const hour = zoned ? `floor(pmod(${seconds}, 86400) / 3600)` : `hour(${column})`;
      return `concat(CAST(${day} AS STRING), '-', lpad(CAST(${hour} AS STRING), 2, '0'))`;
    }
    case 'bucket':
      return `pmod(hash(${column}), ${argument})`;
    case 'truncate': {
      if (sourceType.kind === 'string' || sourceType.kind === 'binary') return `substring(${column}, 1, ${argument})`;
      const unit = sourceType.kind === 'decimal' ? formatDecimal(BigInt(argument), sourceType.scale) : argument;
      return `CAST(${column} - pmod(${column}, ${unit}) AS ${typeName(sourceType).toUpperCase()})`;
    }
  }
}

/** The transform that a generated column stands for, if its name and expression are just what we would write. */
export function recognizeTransform(
  column: Field,
  expression: string,
  schema: readonly Field[],
): PartitionField | undefined {
  const [suffix, transform] = SUFFIXES.find(([ending]) => column.name.endsWith(ending)) ?? [];
  const source = schema.find(({ name }) => name + suffix === column.name);
  if (!transform || !source) return undefined;
  let field: PartitionField = { name: column.name, source: source.name, transform, type: column.type };
  if (transform === 'bucket' || transform === 'truncate') {
    const argument = Number(/, ([\d.]+)\)(?: AS \S+\))?$/.exec(expression)?.[1].replace('.', ''));
    if (!(argument > 0 && argument < 2 ** 31)) return undefined;
    field = { ...field, argument };
  } else if (!['date', 'timestamp', 'timestamp_ntz'].includes(source.type.kind)) return undefined;
  return generationExpression(field, source.type) === expression ? field : undefined;
}
