/** How each scalar type is stored: as Spark does, but with timestamps as INT64, which Iceberg requires too. */
import type { DataType } from '../../../values/types.js';
import { Converted, Logical, type PhysicalType } from '../format.js';
import type { ThriftField } from './thrift.js';

export interface StoredType {
  readonly physical: PhysicalType;
  /** The bytes of a FIXED_LEN_BYTE_ARRAY. */
  readonly length?: number;
  readonly converted?: number | undefined;
  /** The member of the LogicalType union. */
  readonly logical?: ThriftField;
}

/** The fewest bytes that hold every number of that many digits, with its sign. */
function decimalBytes(precision: number): number {
  return Math.ceil((precision * Math.log2(10) + 1) / 8);
}

export function marker(member: number): ThriftField {
  return [member, 'struct', []];
}

/** Undefined for the types that Parquet cannot hold, and for nested ones. */
export function storedTypeOf(type: DataType): StoredType | undefined {
  switch (type.kind) {
    case 'boolean':
      return { physical: 'BOOLEAN' };
    case 'tinyint':
    case 'smallint': {
      const step = type.kind === 'tinyint' ? 0 : 1;
      return {
        physical: 'INT32',
        converted: Converted.int8 + step,
        logical: [
          Logical.integer,
          'struct',
          [
            [1, 'byte', 8 << step],
            [2, 'boolean', true],
          ],
        ],
      };
    }
    case 'int':
    case 'year_month':
      return { physical: 'INT32' };
    case 'bigint':
    case 'day_time':
      return { physical: 'INT64' };
    case 'float':
      return { physical: 'FLOAT' };
    case 'double':
      return { physical: 'DOUBLE' };
    case 'string':
      return { physical: 'BYTE_ARRAY', converted: Converted.utf8, logical: marker(Logical.string) };
    case 'binary':
      return { physical: 'BYTE_ARRAY' };
    case 'date':
      return { physical: 'INT32', converted: Converted.date, logical: marker(Logical.date) };
    case 'timestamp':
    case 'timestamp_ntz': {
      const utc = type.kind === 'timestamp';
      return {
        physical: 'INT64',
        converted: utc ? Converted.timestampMicros : undefined,
        // The second field is the unit, whose second member is microseconds.
        logical: [
          Logical.timestamp,
          'struct',
          [
            [1, 'boolean', utc],
            [2, 'struct', [marker(2)]],
          ],
        ],
      };
    }
    case 'decimal': {
      const { precision, scale } = type;
      return {
        ...(precision <= 18
          ? { physical: precision <= 9 ? 'INT32' : 'INT64' }
          : { physical: 'FIXED_LEN_BYTE_ARRAY', length: decimalBytes(precision) }),
        converted: Converted.decimal,
        logical: [
          Logical.decimal,
          'struct',
          [
            [1, 'i32', scale],
            [2, 'i32', precision],
          ],
        ],
      };
    }
    default:
      return undefined;
  }
}
