/**
 * One column of one record batch, by its buffers. flechette's own accessors are not used: what they give depends on the
 * options that the table was made with, and by default loses the digits of a timestamp or a decimal.
 */
import { type DataType as ArrowType, Type } from '@uwdata/flechette';
import type { FixedValues } from '../../batch/vector.js';
import type { Datum } from '../../values/types.js';

export type { ArrowType };

export interface Chunk {
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array;
  readonly values: FixedValues | Uint8Array;
  readonly offsets: Int32Array | BigInt64Array;
  readonly sizes: Int32Array | BigInt64Array;
  readonly children: readonly Chunk[];
  /** The buffers that a view's long values lie in. */
  readonly data: readonly Uint8Array[];
  readonly dictionary: { readonly data: readonly Chunk[] };
}

/** Reads the rows of a chunk. */
export type Reader = (chunk: Chunk) => (row: number) => Datum;

const TIME_UNITS = ['s', 'ms', 'us', 'ns'];

export function arrowTypeName(type: ArrowType): string {
  const name = Object.entries(Type).find(([, id]) => id === type.typeId)?.[0];
  switch (type.typeId) {
    case Type.Int:
      return `${type.signed ? 'Int' : 'Uint'}${type.bitWidth}`;
    case Type.Float:
      return `Float${16 << type.precision}`;
    case Type.Decimal:
      return `Decimal(${type.precision},${type.scale})`;
    case Type.Timestamp:
    case Type.Duration:
      return `${name}(${TIME_UNITS[type.unit]})`;
    case Type.Dictionary:
      return `Dictionary<${arrowTypeName(type.dictionary)}>`;
    default: {
      const children =
        'children' in type && type.children.map((child) => `${child.name}: ${arrowTypeName(child.type)}`);
      return children ? `${name}<${children.join(', ')}>` : `${name}`;
    }
  }
}
