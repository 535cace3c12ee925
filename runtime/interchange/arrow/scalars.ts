/** Which Arrow types a scalar SQL type takes, and how their values become Datums. */
import { batchType, DateUnit, IntervalUnit, Precision, TimeUnit, Type } from '@uwdata/flechette';
import { viewOf } from '../../batch/buffers.js';
import { bitAt } from '../../batch/vector.js';
import { inputInteger, inputLong, wrongInput } from '../../values/inputs.js';
import { formatDecimal } from '../../values/numeric/index.js';
import { type DataType, type DecimalType, typeName } from '../../values/types.js';
import { decodeUtf8 } from '../../values/utf8.js';
import type { ArrowType, Chunk, Reader } from './chunk.js';

const INTEGER_BITS = { tinyint: 8, smallint: 16, int: 32 };
const MILLIS_PER_DAY = 86_400_000;
/** A view holds a value this short in itself. */
const INLINE_BYTES = 12;

function mapped<Stored>(convert: (value: Stored) => ReturnType<ReturnType<Reader>>): Reader {
  return ({ values }) =>
    (row) =>
      convert(values[row] as Stored);
}

const floorToMicros = (nanos: bigint): bigint => nanos / 1000n - (nanos % 1000n < 0n ? 1n : 0n);

function microseconds(unit: number, place: string): Reader {
  if (unit === TimeUnit.NANOSECOND) return mapped(floorToMicros);
  const factor = 1000n ** BigInt(TimeUnit.MICROSECOND - unit);
  return mapped((value: bigint) => inputLong(value * factor, `${place}, in microseconds,`));
}

function decimal(type: DecimalType, { bitWidth, scale }: { bitWidth: number; scale: number }, place: string): Reader {
  const [factor, limit] = [10n ** BigInt(type.scale - scale), 10n ** BigInt(type.precision)];
  return ({ values }) => {
    const view = viewOf(values);
    return (row) => {
      const start = (row * bitWidth) / 8;
      let offset = start + bitWidth / 8 - 4;
      let unscaled = BigInt(view.getInt32(offset, true));
      for (offset -= 4; offset >= start; offset -= 4)
        unscaled = (unscaled << 32n) | BigInt(view.getUint32(offset, true));
      const value = unscaled * factor;
      if (value < limit && value > -limit) return value;
      return wrongInput(formatDecimal(value, type.scale), place, `within ${typeName(type).toUpperCase()}`);
    };
  };
}

function viewedBytes({ values, data }: Chunk): (row: number) => Uint8Array {
  const view = viewOf(values);
  return (row) => {
    const [at, length] = [row * 16, view.getInt32(row * 16, true)];
    if (length <= INLINE_BYTES) return (values as Uint8Array).subarray(at + 4, at + 4 + length);
    const start = view.getInt32(at + 12, true);
    return data[view.getInt32(at + 8, true)].subarray(start, start + length);
  };
}

function offsetBytes({ values, offsets }: Chunk): (row: number) => Uint8Array {
  return (row) => (values as Uint8Array).subarray(Number(offsets[row]), Number(offsets[row + 1]));
}

function text(bytesOf: (chunk: Chunk) => (row: number) => Uint8Array): Reader {
  return (chunk) => {
    const read = bytesOf(chunk);
    return (row) => {
      const bytes = read(row);
      return decodeUtf8(bytes, 0, bytes.length);
    };
  };
}

function floating(type: DataType, arrow: ArrowType): Reader | undefined {
  const bits = type.kind === 'float' ? 32 : 64;
  if (arrow.typeId === Type.Int) return arrow.bitWidth < bits ? mapped(Number) : undefined;
  if (arrow.typeId !== Type.Float || 16 << arrow.precision > bits) return undefined;
  if (arrow.precision !== Precision.HALF) return mapped(Number);
  return (chunk) => {
    const halves = new (batchType(arrow))({ ...chunk, type: arrow, children: undefined });
    return (row) => halves.value(row) as number;
  };
}

const calendarInterval: Reader = ({ values }) => {
  const view = viewOf(values);
  return (row) => ({
    months: view.getInt32(row * 16, true),
    days: view.getInt32(row * 16 + 4, true),
    micros: floorToMicros(view.getBigInt64(row * 16 + 8, true)),
  });
};

/** Undefined where the types do not go together. The rows that it is asked for are not null. */
export function scalarReader(type: DataType, arrow: ArrowType, place: string): Reader | undefined {
  const id = arrow.typeId;
  switch (type.kind) {
    case 'boolean':
      return id === Type.Bool
        ? ({ values }) =>
            (row) =>
              bitAt(values as Uint8Array, row)
        : undefined;
    case 'tinyint':
    case 'smallint':
    case 'int':
      return id === Type.Int
        ? mapped((value) => inputInteger(Number(value), place, INTEGER_BITS[type.kind]))
        : undefined;
    case 'bigint':
      return id === Type.Int ? mapped((value) => inputLong(value, place)) : undefined;
    case 'float':
    case 'double':
      return floating(type, arrow);
    case 'decimal':
      return id === Type.Decimal && arrow.scale <= type.scale ? decimal(type, arrow, place) : undefined;
    case 'string':
      if (id === Type.Utf8View) return text(viewedBytes);
      return id === Type.Utf8 || id === Type.LargeUtf8 ? text(offsetBytes) : undefined;
    case 'binary':
      if (id === Type.BinaryView) return viewedBytes;
      if (id !== Type.FixedSizeBinary) return id === Type.Binary || id === Type.LargeBinary ? offsetBytes : undefined;
      return ({ values }) =>
        (row) =>
          (values as Uint8Array).subarray(row * arrow.stride, (row + 1) * arrow.stride);
    case 'date':
      if (id !== Type.Date) return undefined;
      if (arrow.unit === DateUnit.DAY) return mapped(Number);
      return mapped((millis) => inputInteger(Math.floor(Number(millis) / MILLIS_PER_DAY), `${place}, in days,`, 32));
    case 'timestamp':
    case 'timestamp_ntz':
      return id === Type.Timestamp ? microseconds(arrow.unit, place) : undefined;
    case 'day_time':
      return id === Type.Duration ? microseconds(arrow.unit, place) : undefined;
    case 'year_month':
      return id === Type.Interval && arrow.unit === IntervalUnit.YEAR_MONTH ? mapped(Number) : undefined;
    case 'interval':
      return id === Type.Interval && arrow.unit === IntervalUnit.MONTH_DAY_NANO ? calendarInterval : undefined;
    default:
      return undefined;
  }
}
