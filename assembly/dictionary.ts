/** Finds the distinct values of a column chunk, and gives up as soon as a dictionary will not pay. */
import { headOf, item, setItem } from './memory';

const MAX_BYTES = 1024 * 1024;
const MIN_SAMPLE = 64;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * GOLDEN;
  return product ^ (product >> 32);
}

/** A number of that many bits. `head` is the value's first eight bytes. */
export function hashOf(at: usize, length: i32, head: u64, bits: i32): i32 {
  let hash = inline.always(mix(length, head));
  if (length > 8) {
    for (let done = 8; done < length - 8; done += 8) hash = inline.always(mix(hash, load<u64>(at + done)));
    hash = inline.always(mix(hash, load<u64>(at + length - 8)));
  }
  return i32((hash * GOLDEN) >> (64 - bits));
}

/** A sample of s from d values repeats about s² / 2d times. With fewer, d is above the count. */
function isMostlyDistinct(sample: i32, distinct: i32, count: i32): bool {
  return i64(sample - distinct) * 2 * count < i64(sample) * sample;
}

/** For strings of one length above eight, whose first eight bytes are equal. */
export function haveEqualTails(a: usize, b: usize, length: i32): bool {
  for (let at = 8; at < length - 8; at += 8) if (load<u64>(a + at) !== load<u64>(b + at)) return false;
  return load<u64>(a + length - 8) === load<u64>(b + length - 8);
}

/**
 * `T` is the type of a fixed-width value, or u8 for strings. A key in the table is a value's first eight bytes, its length
 * and its place, so that only a longer value is looked at again.
 */
function build<T>(
  values: usize,
  offsets: usize,
  rows: usize,
  count: i32,
  indexes: usize,
  firsts: usize,
  scratch: usize,
): i32 {
  const bits = 33 - clz(min(count, MAX_BYTES >> 2));
  const mask = (1 << bits) - 1;
  const keys = scratch + (usize(4) << bits);
  memory.fill(scratch, 0, usize(4) << bits);
  const sample = max(MIN_SAMPLE, count >> 3);
  let size = 0;
  let bytes = 0;
  for (let index = 0; index < count; index++) {
    if (index === sample && isMostlyDistinct(sample, size, count)) return 0;
    const row = item(rows, index);
    const at = values + (sizeof<T>() === 1 ? usize(item(offsets, row)) : usize(row) * sizeof<T>());
    const length = sizeof<T>() === 1 ? item(offsets, row + 1) - item(offsets, row) : i32(sizeof<T>());
    const head =
      sizeof<T>() === 1 ? inline.always(headOf(at, length)) : sizeof<T>() === 4 ? u64(load<u32>(at)) : load<u64>(at);
    let slot = inline.always(hashOf(at, length, head, bits));
    let id = item(scratch, slot) - 1;
    while (id >= 0) {
      const key = keys + (usize(id) << 4);
      if (load<u64>(key) === head && (sizeof<T>() > 1 || load<i32>(key, 8) === length)) {
        if (length <= 8 || inline.always(haveEqualTails(at, load<usize>(key, 12), length))) break;
      }
      slot = (slot + 1) & mask;
      id = item(scratch, slot) - 1;
    }
    if (id < 0) {
      bytes += sizeof<T>() === 1 ? min(length, MAX_BYTES) + 4 : length;
      if (bytes > MAX_BYTES) return 0;
      id = size++;
      setItem(scratch, slot, size);
      setItem(firsts, id, row);
      const key = keys + (usize(id) << 4);
      store<u64>(key, head);
      store<i32>(key, length, 8);
      store<usize>(key, at, 12);
    }
    setItem(indexes, index, id);
  }
  return size;
}

/**
 * Gives the number of distinct values, or 0 if there are too many. It lists a row for each in `firsts`, and each row's
 * number there in `indexes`. A width of 0 means strings. `scratch` needs 32 bytes for each value, up to 2¹⁸ values.
 */
export function buildDictionary(
  values: usize,
  offsets: usize,
  width: i32,
  rows: usize,
  count: i32,
  indexes: usize,
  firsts: usize,
  scratch: usize,
): i32 {
  if (width === 0) return build<u8>(values, offsets, rows, count, indexes, firsts, scratch);
  if (width === 1) return build<i32>(values, offsets, rows, count, indexes, firsts, scratch);
  if (width === 2) return build<i64>(values, offsets, rows, count, indexes, firsts, scratch);
  return build<v128>(values, offsets, rows, count, indexes, firsts, scratch);
}

/**
 * The same where equal values have equal `keys`, which need no hashing. `places` has a word for each possible key. They
 * must be 0, and are left so.
 */
export function numberKeys(keys: usize, count: i32, indexes: usize, firsts: usize, places: usize): i32 {
  const sample = max(MIN_SAMPLE, count >> 3);
  let size = 0;
  let index = 0;
  for (; index < count && !(index === sample && isMostlyDistinct(sample, size, count)); index++) {
    const key = item(keys, index);
    // No branch: whether a key is new cannot be guessed.
    const isNew = i32(item(places, key) === 0);
    setItem(firsts, size, key);
    size += isNew;
    const place = item(places, key) | (size & -isNew);
    setItem(places, key, place);
    setItem(indexes, index, place - 1);
  }
  for (let id = 0; id < size; id++) setItem(places, item(firsts, id), 0);
  return index < count ? 0 : size;
}
