/** Each of these finds, among one or more rows, those of the least and the greatest value, and puts the two at `found`. */
import { headOf, item, setItem } from './memory';

function setBoth(found: usize, least: i32, greatest: i32): void {
  setItem(found, 0, least);
  setItem(found, 1, greatest);
}

/** Floating-point values compare by their bits, which puts -0.0 below 0.0, as Iceberg does. Gives the number of NaNs. */
function ofNumbers<T>(values: usize, rows: usize, count: i32, found: usize): i32 {
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  let nans = 0;
  setBoth(found, item(rows, 0), item(rows, 0));
  for (let index = 0; index < count; index++) {
    const row = item(rows, index);
    const value = load<T>(values + usize(row) * sizeof<T>());
    let key = isFloat<T>() ? reinterpret<i64>(f64(value)) : i64(value);
    if (isFloat<T>()) {
      if ((key & i64.MAX_VALUE) > 0x7ff0000000000000) {
        nans++;
        continue;
      }
      key ^= (key >> 63) >>> 1;
    }
    if (key < least) {
      least = key;
      setItem(found, 0, row);
    }
    if (key > greatest) {
      greatest = key;
      setItem(found, 1, row);
    }
  }
  return nans;
}

function isBelow(values: usize, left: i32, right: i32): bool {
  const a = values + usize(left) * 16;
  const b = values + usize(right) * 16;
  return load<i64>(a, 8) === load<i64>(b, 8) ? load<u64>(a) < load<u64>(b) : load<i64>(a, 8) < load<i64>(b, 8);
}

export function boundsOfIntegers(values: usize, width: i32, rows: usize, count: i32, found: usize): void {
  if (width === 1) ofNumbers<i32>(values, rows, count, found);
  else if (width === 2) ofNumbers<i64>(values, rows, count, found);
  else {
    let least = item(rows, 0);
    let greatest = least;
    for (let index = 1; index < count; index++) {
      const row = item(rows, index);
      if (inline.always(isBelow(values, row, least))) least = row;
      else if (inline.always(isBelow(values, greatest, row))) greatest = row;
    }
    setBoth(found, least, greatest);
  }
}

/** Gives the number of NaNs, which it passes over. */
export function boundsOfFloats(values: usize, width: i32, rows: usize, count: i32, found: usize): i32 {
  return width === 1 ? ofNumbers<f32>(values, rows, count, found) : ofNumbers<f64>(values, rows, count, found);
}

/** Each string follows its length. */
function isBefore(a: usize, b: usize): bool {
  const shared = min(load<i32>(a), load<i32>(b));
  for (let at = 0; at < shared; at += 16) {
    const differs = at + ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + at, 4), v128.load(b + at, 4))));
    if (differs < min(at + 16, shared)) return load<u8>(a + differs, 4) < load<u8>(b + differs, 4);
  }
  return load<i32>(a) < load<i32>(b);
}

/** These are read from a PLAIN page, while it is in the cache. What is found is the addresses of their lengths. */
export function boundsOfStrings(page: usize, count: i32, found: usize): void {
  let least = page;
  let greatest = page;
  // Big-endian heads order as their strings do, so most strings need no other look.
  let low = ~u64(0);
  let high = u64(0);
  for (let index = 0, at = page; index < count; index++, at += 4 + load<i32>(at)) {
    const head = inline.always(bswap(inline.always(headOf(at + 4, load<i32>(at)))));
    if (head < low || (head === low && inline.always(isBefore(at, least)))) {
      low = head;
      least = at;
    }
    if (head > high || (head === high && inline.always(isBefore(greatest, at)))) {
      high = head;
      greatest = at;
    }
  }
  setBoth(found, i32(least), i32(greatest));
}
