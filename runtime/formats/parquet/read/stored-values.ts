/** Loops that turn stored values into the layout of their own Spark type. */
import { BytesBuilder } from '../../../batch/bytes-builder.js';
import { viewOf } from '../../../batch/bytes-table.js';
import { type Vector, wordsOf } from '../../../batch/vector.js';
import { damaged, Unreadable } from './errors.js';

const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROS_PER_DAY = 86_400_000_000n;

function extendWords(source: Int32Array, from: number, target: Int32Array, to: number, signMask: number): void {
  for (let at = 0, next = 0; next < target.length; at += from) {
    const sign = (source[at + from - 1] >> 31) & signMask;
    for (let word = 0; word < to; word++) target[next++] = word < from ? source[at + word] : sign;
  }
}

/** Extends integers of `from` words to `to` words. */
export function extendIntegers(
  stored: Vector,
  count: number,
  from: number,
  to: number,
  signed: boolean,
): BigInt64Array {
  const values = new BigInt64Array((count * to) / 2);
  extendWords(wordsOf(stored.values as Int32Array), from, wordsOf(values), to, signed ? -1 : 0);
  return values;
}

function multiplesOf(width: number, count: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  for (let row = 1; row <= count; row++) offsets[row] = row * width;
  return offsets;
}

/** Gives values of a fixed length their offsets. */
export function withOffsets(stored: Vector, count: number, width: number): Vector {
  if (stored.offsets) return stored;
  return { values: stored.values, offsets: multiplesOf(width, count) };
}

function reverseDecimals(source: DataView, offsets: Int32Array, target: Int32Array): void {
  for (let row = 0, next = 0; next < target.length; row++) {
    const start = offsets[row];
    let end = offsets[row + 1];
    const sign = end > start ? source.getInt8(start) >> 31 : 0;
    for (let word = 0; word < 4; word++, end -= 4) {
      let value = sign;
      if (end - start >= 4) value = source.getInt32(end - 4);
      else for (let at = start; at < end; at++) value = (value << 8) | source.getUint8(at);
      target[next++] = value;
    }
    for (let at = start; at < end; at++) if (source.getInt8(at) !== sign) damaged('a decimal is too large');
  }
}

export function decimalsFromBigEndian(stored: Vector, count: number): BigInt64Array {
  const values = new BigInt64Array(count * 2);
  reverseDecimals(viewOf(stored.values as Uint8Array), stored.offsets as Int32Array, wordsOf(values));
  return values;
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
