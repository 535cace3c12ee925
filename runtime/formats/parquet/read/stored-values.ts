/** Loops that turn stored values into the layout of their own Spark type. */
import { BytesBuilder } from '../../../batch/bytes-builder.js';
import { viewOf } from '../../../batch/bytes-table.js';
import { type Vector, wordsOf } from '../../../batch/vector.js';
import { damaged, Unreadable } from './errors.js';

const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROS_PER_DAY = 86_400_000_000n;

/** Extends integers of `from` words to `to` words. */
export function extendIntegers(stored: Vector, count: number, from: number, to: number, signed: boolean): BigInt64Array {
  const source = wordsOf(stored.values as Int32Array);
  const target = new Int32Array(count * to);
  for (let row = 0; row < count; row++) {
    const sign = signed ? source[row * from + from - 1] >> 31 : 0;
    for (let word = 0; word < to; word++) target[row * to + word] = word < from ? source[row * from + word] : sign;
  }
  return new BigInt64Array(target.buffer);
}

/** Gives values of a fixed length their offsets. */
export function withOffsets(stored: Vector, count: number, width: number): Vector {
  if (stored.offsets) return stored;
  const offsets = new Int32Array(count + 1);
  for (let row = 1; row <= count; row++) offsets[row] = row * width;
  return { values: stored.values, offsets };
}

export function decimalsFromBigEndian(stored: Vector, count: number): BigInt64Array {
  const bytes = stored.values as Uint8Array;
  const offsets = stored.offsets as Int32Array;
  const target = new Uint8Array(count * 16);
  for (let row = 0; row < count; row++) {
    const end = offsets[row + 1];
    const length = end - offsets[row];
    const sign = length > 0 && bytes[end - length] >= 0x80 ? 0xff : 0;
    for (let byte = 0; byte < 16; byte++) target[row * 16 + byte] = byte < length ? bytes[end - 1 - byte] : sign;
    for (let byte = 16; byte < length; byte++) if (bytes[end - 1 - byte] !== sign) damaged('a decimal is too large');
  }
  return new BigInt64Array(target.buffer);
}

/** Nanoseconds of the day, then a Julian day. Days never become nanoseconds, which would overflow after 2262. */
export function microsFromInt96(stored: Vector, count: number): BigInt64Array {
  const view = viewOf(stored.values as Uint8Array);
  const micros = new BigInt64Array(count);
  for (let row = 0; row < count; row++) {
    const days = BigInt(view.getInt32(row * 12 + 8, true) - JULIAN_DAY_OF_1970);
    micros[row] = days * MICROS_PER_DAY + view.getBigInt64(row * 12, true) / 1000n;
  }
  return micros;
}

function checkedMicros(micros: bigint): bigint {
  if (BigInt.asIntN(64, micros) !== micros) throw new Unreadable('a timestamp is too far from 1970');
  return micros;
}

export function microsFromDays(days: number): bigint {
  return checkedMicros(BigInt(days) * MICROS_PER_DAY);
}

export function microsFromMillis(millis: bigint): bigint {
  return checkedMicros(millis * 1000n);
}

export function microsFromNanos(nanos: bigint): bigint {
  const micros = nanos / 1000n;
  return micros * 1000n > nanos ? micros - 1n : micros;
}

export function floatsFromHalves(stored: Vector, count: number): Float32Array {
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

export function textFromUuids(stored: Vector, count: number): Vector {
  const bytes = stored.values as Uint8Array;
  const builder = new BytesBuilder(count, count * 36);
  for (let row = 0; row < count; row++) {
    const hex = Buffer.from(bytes.buffer, bytes.byteOffset + row * 16, 16).toString('hex');
    builder.addString(hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
  }
  return builder.finish();
}
