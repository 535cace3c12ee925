/**
 * Hashes, numbers and compares keys, a column at a time. `hashes` has 64 bits for each row. `present` has a byte for each
 * row, 0 where it is null, and is itself 0 if none is.
 */
import { headOf, item, setItem } from './memory';

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const ODD: u64 = 0xd6e8feb86659fd93;

/** With one round, some differences between two keys would cancel whatever the seed. */
function mix(hash: u64, word: u64): u64 {
  const once = (hash ^ word) * GOLDEN;
  const twice = (once ^ (once >> 32)) * ODD;
  return twice ^ (twice >> 32);
}

function hashAt(hashes: usize, row: i32): u64 {
  return load<u64>(hashes + (usize(row) << 3));
}

function setHash(hashes: usize, row: i32, hash: u64): void {
  store<u64>(hashes + (usize(row) << 3), hash);
}

function isNull(present: usize, row: i32): bool {
  return present !== 0 && load<u8>(present + row) === 0;
}

/** Leaves one NaN and, unless `signedZeros`, one zero. */
export function normalizeFloats(values: usize, width: i32, count: i32, signedZeros: bool): void {
  const zero: f64 = signedZeros ? -0.0 : 0.0;
  for (let row = 0; row < count; row++) {
    const at = values + usize(row * width) * 4;
    if (width === 1) store<f32>(at, Number.isNaN(load<f32>(at)) ? f32(NaN) : load<f32>(at) + f32(zero));
    else store<f64>(at, Number.isNaN(load<f64>(at)) ? NaN : load<f64>(at) + zero);
  }
}

export function startHashes(hashes: usize, count: i32, seed: i32): void {
  const first = i64x2.splat(mix(ODD, seed));
  for (let row = 0; row < count; row += 2) v128.store(hashes + (usize(row) << 3), first);
}

export function hashNulls(hashes: usize, count: i32, present: usize): void {
  for (let row = 0; row < count; row++) {
    setHash(hashes, row, hashAt(hashes, row) + select<u64>(0, ODD, load<u8>(present + row)));
  }
}

/** For a struct with no fields, whose null would otherwise look like that of the next column. */
export function hashNothing(hashes: usize, count: i32): void {
  for (let row = 0; row < count; row++) setHash(hashes, row, mix(hashAt(hashes, row), 0));
}

function hashFixed<T>(hashes: usize, count: i32, present: usize, values: usize): void {
  for (let row = 0; row < count; row++) {
    const at = values + usize(row) * sizeof<T>();
    const keep = select<u64>(0, ~u64(0), inline.always(isNull(present, row)));
    let hash = inline.always(mix(hashAt(hashes, row), (sizeof<T>() === 4 ? u64(load<u32>(at)) : load<u64>(at)) & keep));
    if (sizeof<T>() === 16) hash = inline.always(mix(hash, load<u64>(at, 8) & keep));
    setHash(hashes, row, hash);
  }
}

export function hashWords(hashes: usize, count: i32, present: usize, values: usize, width: i32): void {
  if (width === 1) hashFixed<i32>(hashes, count, present, values);
  else if (width === 2) hashFixed<i64>(hashes, count, present, values);
  else hashFixed<v128>(hashes, count, present, values);
}

export function hashStrings(hashes: usize, count: i32, present: usize, bytes: usize, offsets: usize): void {
  for (let row = 0; row < count; row++) {
    const at = bytes + item(offsets, row);
    const length = select<i32>(0, item(offsets, row + 1) - item(offsets, row), inline.always(isNull(present, row)));
    let hash = inline.always(mix(hashAt(hashes, row) + u64(length) * GOLDEN, inline.always(headOf(at, length))));
    if (length > 8) {
      for (let done = 8; done < length - 8; done += 8) hash = inline.always(mix(hash, load<u64>(at + done)));
      hash = inline.always(mix(hash, load<u64>(at + length - 8)));
    }
    setHash(hashes, row, hash);
  }
}

/** Of arrays or maps, from the hashes of their entries. */
export function hashEntries(hashes: usize, count: i32, offsets: usize, entryHashes: usize): void {
  for (let row = 0, entry = 0; row < count; row++) {
    const end = item(offsets, row + 1);
    let hash = inline.always(mix(hashAt(hashes, row), end - entry));
    for (; entry < end; entry++) hash = inline.always(mix(hash, hashAt(entryHashes, entry)));
    setHash(hashes, row, hash);
  }
}

/** Turns the hashes into a list of numbers below `buckets`. With 0 buckets, these take any 32 bits. */
export function narrowHashes(hashes: usize, count: i32, buckets: i32): void {
  const range = buckets === 0 ? u64(1) << 32 : u64(buckets);
  for (let row = 0; row < count; row++) setItem(hashes, row, i32(((hashAt(hashes, row) >> 32) * range) >> 32));
}

/** Fills a table of 2^`bits` slots with the ids of hashes that all differ. A slot has an id plus one, or 0. */
export function placeHashes(hashes: usize, count: i32, slots: usize, bits: i32): void {
  memory.fill(slots, 0, usize(4) << bits);
  for (let id = 0; id < count; id++) {
    let slot = i32(hashAt(hashes, id) >> (64 - bits));
    while (item(slots, slot) !== 0) slot = (slot + 1) & ((1 << bits) - 1);
    setItem(slots, slot, id + 1);
  }
}

/** Lists each hash's place among the `size` that are `known`. It adds the others, lists their rows, and gives their number. */
export function numberHashes(
  hashes: usize,
  count: i32,
  slots: usize,
  bits: i32,
  known: usize,
  size: i32,
  ids: usize,
  newRows: usize,
): i32 {
  const mask = (1 << bits) - 1;
  let added = 0;
  for (let row = 0; row < count; row++) {
    const hash = hashAt(hashes, row);
    let slot = i32(hash >> (64 - bits));
    let id = item(slots, slot) - 1;
    while (id >= 0 && hashAt(known, id) !== hash) {
      slot = (slot + 1) & mask;
      id = item(slots, slot) - 1;
    }
    if (id < 0) {
      id = size + added;
      setItem(slots, slot, id + 1);
      setHash(known, id, hash);
      setItem(newRows, added++, row);
    }
    setItem(ids, row, id);
  }
  return added;
}

// Each of the following says whether the first `count` rows of a column agree with the listed `rows` of another.

export function sameNulls(count: i32, present: usize, otherPresent: usize, rows: usize): bool {
  for (let row = 0; row < count; row++) {
    if (inline.always(isNull(present, row)) !== inline.always(isNull(otherPresent, item(rows, row)))) return false;
  }
  return true;
}

function sameFixed<T>(count: i32, present: usize, values: usize, others: usize, rows: usize): bool {
  for (let row = 0; row < count; row++) {
    const at = values + usize(row) * sizeof<T>();
    const other = others + usize(item(rows, row)) * sizeof<T>();
    let difference = sizeof<T>() === 4 ? u64(load<u32>(at) ^ load<u32>(other)) : load<u64>(at) ^ load<u64>(other);
    if (sizeof<T>() === 16) difference |= load<u64>(at, 8) ^ load<u64>(other, 8);
    if (difference !== 0 && !inline.always(isNull(present, row))) return false;
  }
  return true;
}

export function sameWords(count: i32, present: usize, values: usize, others: usize, rows: usize, width: i32): bool {
  if (width === 1) return sameFixed<i32>(count, present, values, others, rows);
  if (width === 2) return sameFixed<i64>(count, present, values, others, rows);
  return sameFixed<v128>(count, present, values, others, rows);
}

export function sameLengths(count: i32, offsets: usize, otherOffsets: usize, rows: usize): bool {
  for (let row = 0; row < count; row++) {
    const other = item(rows, row);
    const length = item(offsets, row + 1) - item(offsets, row);
    if (length !== item(otherOffsets, other + 1) - item(otherOffsets, other)) return false;
  }
  return true;
}

export function sameStrings(
  count: i32,
  present: usize,
  bytes: usize,
  offsets: usize,
  otherBytes: usize,
  otherOffsets: usize,
  rows: usize,
): bool {
  for (let row = 0; row < count; row++) {
    if (inline.always(isNull(present, row))) continue;
    const start = item(offsets, row);
    const otherStart = item(otherOffsets, item(rows, row));
    const length = item(offsets, row + 1) - start;
    if (length !== item(otherOffsets, item(rows, row) + 1) - otherStart) return false;
    for (let done = 0; done < length; done += 16) {
      const equal = i8x16.eq(v128.load(bytes + start + done), v128.load(otherBytes + otherStart + done));
      if (ctz(~i8x16.bitmask(equal)) < min(16, length - done)) return false;
    }
  }
  return true;
}

/**
 * Lists the rows whose integer, less `low`, is the number of a set bit, and gives how many they are. Bit `size` must be
 * clear, and stands for all beyond it. An integer of two words must also have that `high` word.
 */
export function findInBitmap(
  values: usize,
  width: i32,
  count: i32,
  low: i32,
  high: i32,
  bitmap: usize,
  size: u32,
  rows: usize,
): i32 {
  let found = 0;
  for (let row = 0, at = values; row < count; row++, at += width << 2) {
    const offset = u32(load<i32>(at) - low);
    const isInside = i32(offset < size) & (i32(width === 1) | i32(load<i32>(at, 4) === high));
    const bit = select<u32>(offset, size, isInside);
    setItem(rows, found, row);
    found += (load<u8>(bitmap + (bit >> 3)) >> u8(bit & 7)) & 1;
  }
  return found;
}
