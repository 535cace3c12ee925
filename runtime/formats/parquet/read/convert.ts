/** From stored values to a wanted type: first to the column's own Spark type, then by a promotion that loses nothing. */
import { readInt128, writeInt128 } from '../../../batch/datums.js';
import { FIXED_ARRAYS, type FixedLayout, layoutOf, type Vector } from '../../../batch/vector.js';
import { powerOfTen } from '../../../values/numeric/powers.js';
import { type DataType, type DecimalType, isIntegral, isTimestamp } from '../../../values/types.js';
import type { Calendar } from './calendar.js';
import { leafType } from './infer.js';
import type { FileLeaf } from './schema.js';
import * as stored from './stored-values.js';

/** Takes `count` values without nulls. */
export type Conversion = (values: Vector, count: number) => Vector;

const unchanged: Conversion = (values) => values;

const INTEGER_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

function chain(first: Conversion, second: Conversion): Conversion {
  return (values, count) => second(first(values, count), count);
}

function eachLong(change: ((value: bigint) => bigint) | undefined): Conversion {
  return change ? ({ values }) => ({ values: (values as BigInt64Array).map(change) }) : unchanged;
}

function extend(from: number, to: number, signed: boolean): Conversion {
  return (values, count) => ({ values: stored.extendIntegers(values, count, from, to, signed) });
}

/** Between the layouts whose items are numbers. */
function copyAs(layout: FixedLayout): Conversion {
  const Target = FIXED_ARRAYS[layout] as Int32ArrayConstructor;
  return ({ values }) => ({ values: new Target(values as Int32Array) });
}

function toOwnType({ physical, annotation, width }: FileLeaf, own: DataType, calendar: Calendar): Conversion {
  const asBytes: Conversion = (values, count) => stored.withOffsets(values, count, width);
  switch (own.kind) {
    case 'tinyint':
      return copyAs('int8');
    case 'smallint':
      return copyAs('int16');
    case 'bigint':
      return physical === 'INT32' ? extend(1, 2, false) : unchanged;
    case 'float':
      return physical === 'FLOAT' ? unchanged : (values, count) => ({ values: stored.floatsFromHalves(values, count) });
    case 'decimal':
      if (physical === 'INT32' || physical === 'INT64') return extend(width / 4, 4, annotation.kind === 'decimal');
      return chain(asBytes, (values, count) => ({ values: stored.decimalsFromBigEndian(values, count) }));
    case 'string':
    case 'binary':
      return annotation.kind === 'uuid' ? stored.textFromUuids : asBytes;
    case 'date': {
      const { days } = calendar;
      return days ? ({ values }) => ({ values: (values as Int32Array).map(days) }) : unchanged;
    }
    case 'timestamp':
    case 'timestamp_ntz': {
      if (annotation.kind !== 'timestamp') {
        return chain((values, count) => ({ values: stored.microsFromInt96(values, count) }), eachLong(calendar.int96));
      }
      const toMicros = { millis: stored.microsFromMillis, micros: undefined, nanos: stored.microsFromNanos };
      return chain(eachLong(toMicros[annotation.unit]), eachLong(annotation.utc ? calendar.micros : undefined));
    }
    default:
      return unchanged;
  }
}

function rescale(digits: number): Conversion {
  if (digits === 0) return unchanged;
  const factor = powerOfTen(digits);
  return ({ values }, count) => {
    const scaled = new BigInt64Array(count * 2);
    for (let row = 0; row < count; row++) writeInt128(scaled, row, readInt128(values as BigInt64Array, row) * factor);
    return { values: scaled };
  };
}

function toDecimal(own: DataType, { precision, scale }: DecimalType): Conversion | undefined {
  if (own.kind === 'decimal') {
    return scale >= own.scale && precision - scale >= own.precision - own.scale
      ? rescale(scale - own.scale)
      : undefined;
  }
  if (!isIntegral(own) || precision - scale < INTEGER_DIGITS[own.kind]) return undefined;
  return chain(own.kind === 'bigint' ? extend(2, 4, true) : chain(copyAs('int32'), extend(1, 4, true)), rescale(scale));
}

function promotion(own: DataType, wanted: DataType): Conversion | undefined {
  if (wanted.kind === 'decimal') return toDecimal(own, wanted);
  if (own.kind === wanted.kind || (isTimestamp(own) && isTimestamp(wanted))) return unchanged;
  if (layoutOf(own) === 'bytes' && layoutOf(wanted) === 'bytes') return unchanged;
  const digits = INTEGER_DIGITS[own.kind];
  switch (wanted.kind) {
    case 'year_month':
      return own.kind === 'int' ? unchanged : undefined;
    case 'day_time':
      return own.kind === 'bigint' ? unchanged : undefined;
    case 'smallint':
    case 'int':
      return digits < INTEGER_DIGITS[wanted.kind] ? copyAs(layoutOf(wanted) as FixedLayout) : undefined;
    case 'bigint':
      return isIntegral(own) ? chain(copyAs('int32'), extend(1, 2, true)) : undefined;
    case 'double':
      return own.kind === 'float' || digits <= INTEGER_DIGITS.int ? copyAs('float64') : undefined;
    case 'timestamp_ntz':
      if (own.kind !== 'date') return undefined;
      return ({ values }) => ({ values: BigInt64Array.from(values as Int32Array, stored.microsFromDays) });
    default:
      return undefined;
  }
}

/** Undefined if the column cannot be read as that type. */
export function conversionFor(leaf: FileLeaf, wanted: DataType, calendar: Calendar): Conversion | undefined {
  if (leaf.annotation.kind === 'uuid' && wanted.kind === 'binary') {
    return conversionFor({ ...leaf, annotation: { kind: 'none' } }, wanted, calendar);
  }
  const own = leafType(leaf);
  const promote = own && promotion(own, wanted);
  return own && promote && chain(toOwnType(leaf, own, calendar), promote);
}
