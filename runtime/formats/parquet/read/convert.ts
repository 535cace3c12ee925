/** From stored values to a wanted type: first to the column's own Spark type, then by a promotion that loses nothing. */

import { viewOf } from '../../../batch/buffers.js';
import { BytesBuilder } from '../../../batch/bytes-builder.js';
import { readInt128, writeInt128 } from '../../../batch/datums.js';
import { FIXED_ARRAYS, type FixedLayout, layoutOf, type Vector } from '../../../batch/vector.js';
import { powerOfTen } from '../../../values/numeric/powers.js';
import { type DataType, type DecimalType, isIntegral, isTimestamp } from '../../../values/types.js';
import type { At, Loops } from '../../assembly/heap.js';
import type { Calendar } from './calendar.js';
import { damaged, Unreadable } from './errors.js';
import { leafType } from './infer.js';
import type { FileLeaf } from './schema.js';
import type { Workspace } from './workspace.js';

const MICROS_PER_DAY = 86_400_000_000n;

/** Takes `count` values without nulls. Both they and the result may be lent by the workspace. */
export type Conversion = (values: Vector, count: number, work: Workspace) => Vector;

/** A loop that makes `longs` 64-bit words of each value. */
function inHeap(longs: number, run: (loops: Loops, source: At, count: number, target: At) => void): Conversion {
  return ({ values }, count, work) => {
    const [source, target] = [work.addressOf(values as Uint8Array), work.lend(count * longs * 8)];
    run(work.heap.loops, source, count, target);
    return { values: work.view(BigInt64Array, target, count * longs) };
  };
}

/** Extends integers of `from` words to `to` words. */
function extend(from: number, to: number, signed: boolean): Conversion {
  return inHeap(to / 2, (loops, source, count, target) =>
    loops.extendIntegers(source, count, from, to, signed, target),
  );
}

function decimalsFromBigEndian(width: number): Conversion {
  return (stored, count, work) => {
    const offsets = stored.offsets ? work.addressOf(stored.offsets) : 0;
    const read = inHeap(2, (loops, source, _, target) => {
      if (!loops.readBigEndian(source, offsets, width, count, target)) damaged('a decimal is too large');
    });
    return read(stored, count, work);
  };
}

function multiplesOf(width: number, count: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  for (let row = 1; row <= count; row++) offsets[row] = row * width;
  return offsets;
}

/** Gives values of a fixed length their offsets. */
function withOffsets(stored: Vector, count: number, width: number): Vector {
  if (stored.offsets) return stored;
  return { values: stored.values, offsets: multiplesOf(width, count) };
}

function tooFar(): never {
  throw new Unreadable('a timestamp is too far from 1970');
}

function microsFromDays(days: number): bigint {
  const micros = BigInt(days) * MICROS_PER_DAY;
  return BigInt.asIntN(64, micros) === micros ? micros : tooFar();
}

function toMicros(unit: 'int96' | 'millis' | 'micros' | 'nanos'): Conversion {
  if (unit === 'micros') return unchanged;
  return inHeap(1, (loops, source, count, target) => {
    if (unit === 'int96') loops.microsFromInt96(source, count, target);
    else if (unit === 'nanos') loops.microsFromNanos(source, count, target);
    else if (!loops.microsFromMillis(source, count, target)) tooFar();
  });
}

function floatsFromHalves(stored: Vector, count: number): Float32Array {
  const view = viewOf(stored.values as Uint8Array);
  return Float32Array.from({ length: count }, (_, row) => {
    const half = view.getUint16(row * 2, true);
    const exponent = (half >>> 10) & 31;
    const fraction = half & 1023;
    const sign = half >>> 15 ? -1 : 1;
    if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
    return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
  });
}

function textFromUuids(stored: Vector, count: number): Vector {
  const bytes = stored.values as Uint8Array;
  const builder = new BytesBuilder(count, count * 36);
  for (let row = 0; row < count; row++) {
    const hex = Buffer.from(bytes.buffer, bytes.byteOffset + row * 16, 16).toString('hex');
    builder.addString(hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
  }
  return builder.finish();
}

const unchanged: Conversion = (values) => values;

const INTEGER_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

function chain(first: Conversion, second: Conversion): Conversion {
  return (values, count, work) => second(first(values, count, work), count, work);
}

function eachLong(change: ((value: bigint) => bigint) | undefined): Conversion {
  return change ? ({ values }) => ({ values: (values as BigInt64Array).map(change) }) : unchanged;
}

/** Between the layouts whose items are numbers. */
function copyAs(layout: FixedLayout): Conversion {
  const Target = FIXED_ARRAYS[layout] as Int32ArrayConstructor;
  return ({ values }) => ({ values: new Target(values as Int32Array) });
}

function toOwnType({ physical, annotation, width }: FileLeaf, own: DataType, calendar: Calendar): Conversion {
  switch (own.kind) {
    case 'tinyint':
      return copyAs('int8');
    case 'smallint':
      return copyAs('int16');
    case 'bigint':
      return physical === 'INT32' ? extend(1, 2, false) : unchanged;
    case 'float':
      return physical === 'FLOAT' ? unchanged : (values, count) => ({ values: floatsFromHalves(values, count) });
    case 'decimal':
      if (physical === 'INT32' || physical === 'INT64') return extend(width / 4, 4, annotation.kind === 'decimal');
      return decimalsFromBigEndian(width);
    case 'string':
    case 'binary':
      return annotation.kind === 'uuid' ? textFromUuids : (values, count) => withOffsets(values, count, width);
    case 'date': {
      const { days } = calendar;
      return days ? ({ values }) => ({ values: (values as Int32Array).map(days) }) : unchanged;
    }
    case 'timestamp':
    case 'timestamp_ntz':
      if (annotation.kind !== 'timestamp') return chain(toMicros('int96'), eachLong(calendar.int96));
      return chain(toMicros(annotation.unit), eachLong(annotation.utc ? calendar.micros : undefined));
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
      return ({ values }) => ({ values: BigInt64Array.from(values as Int32Array, microsFromDays) });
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
