/** How each scalar type is stored: as Spark does, but with timestamps as INT64, which Iceberg requires too. */
import type { DataType } from '../../../values/types.js';
import { Converted, Logical, type PhysicalType } from '../format.js';
import type { ThriftWriter } from './thrift.js';

export interface StoredType {
  readonly physical: PhysicalType;
  /** The bytes of a FIXED_LEN_BYTE_ARRAY. */
  readonly length?: number;
  readonly converted?: number | undefined;
  /** Writes the member of the LogicalType union. */
  readonly logical?: (thrift: ThriftWriter) => void;
}

/** The fewest bytes that hold every number of that many digits, with its sign. */
function decimalBytes(precision: number): number {
  return Math.ceil((precision * Math.log2(10) + 1) / 8);
}

export function marker(member: number): (thrift: ThriftWriter) => void {
  return (thrift) => thrift.struct(member).end();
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
        logical: (thrift) =>
          thrift
            .struct(Logical.integer)
            .byte(1, 8 << step)
            .boolean(2, true)
            .end(),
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
        logical: (thrift) => thrift.struct(Logical.timestamp).boolean(1, utc).struct(2).struct(2).end().end().end(),
      };
    }
    case 'decimal': {
      const { precision, scale } = type;
      return {
        ...(precision <= 18
          ? { physical: precision <= 9 ? 'INT32' : 'INT64' }
          : { physical: 'FIXED_LEN_BYTE_ARRAY', length: decimalBytes(precision) }),
        converted: Converted.decimal,
        logical: (thrift) => thrift.struct(Logical.decimal).i32(1, scale).i32(2, precision).end(),
      };
    }
    default:
      return undefined;
  }
}
