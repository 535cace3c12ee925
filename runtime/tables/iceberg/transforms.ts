/** Iceberg's partition transforms: their spelling in a spec, and their types. */
import { DATE, type DataType, INT, isDatetime, isIntegral, isNested, isTimestamp } from '../../values/types.js';
import type { PartitionField, TransformName } from '../table.js';

/** The type of the partition value, or undefined if the transform cannot take the column's type. */
export function partitionType(transform: TransformName, column: DataType): DataType | undefined {
  const truncates = isIntegral(column) || ['decimal', 'string', 'binary'].includes(column.kind);
  if (transform === 'identity') return isNested(column) ? undefined : column;
  if (transform === 'truncate') return truncates ? column : undefined;
  if (transform === 'bucket') return truncates || isDatetime(column) ? INT : undefined;
  if (transform === 'hours') return isTimestamp(column) ? INT : undefined;
  return isDatetime(column) ? (transform === 'days' ? DATE : INT) : undefined;
}

export function parseTransform(text: string): Pick<PartitionField, 'transform' | 'argument'> | undefined {
  if (text === 'identity') return { transform: text };
  if (/^(year|month|day|hour)$/.test(text)) return { transform: `${text}s` as TransformName };
  const sized = /^(bucket|truncate)\[([1-9]\d*)\]$/.exec(text);
  return sized ? { transform: sized[1] as TransformName, argument: Number(sized[2]) } : undefined;
}

export function spellTransform({ transform, argument }: PartitionField): string {
  return argument === undefined ? transform.replace(/s$/, '') : `${transform}[${argument}]`;
}
