/** From the values that a Parquet page stores to those of a vector. */
import { item, setItem } from './memory';

const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROS_PER_DAY: i64 = 86_400_000_000;

function bitAt(bitmap: usize, row: i32): i32 {
  return (i32(load<u8>(bitmap + (row >> 3))) >> (row & 7)) & 1;
}

function spread<T>(dense: usize, present: usize, count: i32, target: usize): void {
  for (let row = 0, from = dense; row < count; row++) {
    store<T>(target + usize(row) * sizeof<T>(), load<T>(from));
    from += inline.always(bitAt(present, row)) * sizeof<T>();
  }
}

/** Puts the values at the rows that are `present`. Each other row gets the next value, which also suits offsets. */
export function spreadWords(dense: usize, width: i32, present: usize, count: i32, target: usize): void {
  if (width === 1) spread<i32>(dense, present, count, target);
  else if (width === 2) spread<i64>(dense, present, count, target);
  else spread<v128>(dense, present, count, target);
}

/** Here each other row gets `none`. */
export function spreadIds(dense: usize, none: i32, present: usize, count: i32, target: usize): void {
  for (let row = 0, next = 0; row < count; row++) {
    const bit = inline.always(bitAt(present, row));
    setItem(target, row, none ^ ((item(dense, next) ^ none) & -bit));
    next += bit;
  }
}

function extend<T>(values: usize, count: i32, to: i32, target: usize): void {
  for (let row = 0; row < count; row++) {
    const value = load<T>(values + usize(row) * sizeof<T>());
    const at = target + (usize(row * to) << 2);
    store<i64>(at, i64(value));
    // With two words to a row, the next row overwrites this.
    store<i64>(at, isSigned<T>() ? i64(value) >> 63 : 0, 8);
  }
}

/** Extends integers of `from` words, one or two, to `to` words, two or four. */
export function extendIntegers(values: usize, count: i32, from: i32, to: i32, signed: bool, target: usize): void {
  if (from === 1 && signed) extend<i32>(values, count, to, target);
  else if (from === 1) extend<u32>(values, count, to, target);
  else if (signed) extend<i64>(values, count, to, target);
  else extend<u64>(values, count, to, target);
}

/** To 128 bits. The values lie at `offsets`, or if that is 0 have `width` bytes each. False if one does not fit. */
export function readBigEndian(bytes: usize, offsets: usize, width: i32, count: i32, target: usize): bool {
  const ascending = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let row = 0; row < count; row++) {
    let at = bytes + (offsets === 0 ? row * width : item(offsets, row));
    let length = offsets === 0 ? width : item(offsets, row + 1) - item(offsets, row);
    const sign = length === 0 ? 0 : i32(load<i8>(at)) >> 7;
    for (; length > 16; length--) if (load<i8>(at++) !== sign) return false;
    // A negative lane takes a zero, and then the sign.
    const lanes = i8x16.sub(i8x16.splat(i8(length - 1)), ascending);
    const signs = v128.and(i8x16.lt_s(lanes, i8x16.splat(0)), i32x4.splat(sign));
    v128.store(target + (usize(row) << 4), v128.or(i8x16.swizzle(v128.load(at), lanes), signs));
  }
  return true;
}

/** Nanoseconds of the day, then a Julian day. Days never become nanoseconds, which would overflow after 2262. */
export function microsFromInt96(values: usize, count: i32, target: usize): void {
  for (let row = 0; row < count; row++) {
    const at = values + usize(row) * 12;
    const days = i64(load<i32>(at, 8)) - JULIAN_DAY_OF_1970;
    store<i64>(target + (usize(row) << 3), days * MICROS_PER_DAY + load<i64>(at) / 1000);
  }
}

/** Rounds down. */
export function microsFromNanos(values: usize, count: i32, target: usize): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 8) {
    const nanos = load<i64>(values + at);
    const micros = nanos / 1000;
    store<i64>(target + at, micros - i64(micros * 1000 > nanos));
  }
}

/** False if one overflows. */
export function microsFromMillis(values: usize, count: i32, target: usize): bool {
  for (let at: usize = 0; at < usize(count) << 3; at += 8) {
    const millis = load<i64>(values + at);
    if (millis > i64.MAX_VALUE / 1000 || millis < i64.MIN_VALUE / 1000) return false;
    store<i64>(target + at, millis * 1000);
  }
  return true;
}
