/**
 * Orders rows without comparing them. The keys are read as unsigned 64-bit digits, the most significant first, and each
 * digit is looked at only for the rows that are still tied. Every step is stable.
 */
import { headOf, item, setItem } from './memory';

// A key is these words, as runtime/rows/sort-rows.ts writes them.
const KIND = 0;
const VALUES = 1;
const OFFSETS = 2;
const PRESENT = 3;
const DESCENDING = 4;
const NULLS_FIRST = 5;
const KEY_BYTES = 24;

// An integer's kind is its number of words, and that of a double is 6.
const FLOAT = 5;
const STRING = 7;

/** The depth at which a key's digit says whether it is null. Its value's digits are at 0, 1, 2 ... */
const NULLS = -1;
/** A string's digit has this many of its bytes, and then how many are left, up to one more. */
const DIGIT_BYTES = 7;
const SIGN: u64 = 0x8000000000000000;
/** Up to this many rows, insertion beats counting. */
const FEW_ROWS = 20;
const MAX_BITS = 11;

// What one call of `sortRows` works on. Rows and digits are by position.
let rowList: usize = 0;
let digitList: usize = 0;
let spareRowList: usize = 0;
let spareDigitList: usize = 0;
let countList: usize = 0;
let keysEnd: usize = 0;
let wantedRows = 0;

function digitAt(digits: usize, at: i32): u64 {
  return load<u64>(digits + (usize(at) << 3));
}

function setDigit(digits: usize, at: i32, digit: u64): void {
  store<u64>(digits + (usize(at) << 3), digit);
}

/** The zeros are equal, and NaN is above all. */
function floatDigit(value: f64): u64 {
  const bits = reinterpret<u64>(value + 0.0);
  return Number.isNaN(value) ? ~u64(0) : bits ^ (u64(i64(bits) >> 63) | SIGN);
}

function stringDigit(at: usize, length: i32): u64 {
  const head = inline.always(headOf(at, min(length, DIGIT_BYTES)));
  return inline.always(bswap<u64>(head)) | u64(min(length, DIGIT_BYTES + 1));
}

function flipOf(key: usize): u64 {
  return item(key, DESCENDING) ? ~u64(0) : 0;
}

function readDigits(key: usize, depth: i32, start: i32, end: i32): void {
  const rows = rowList;
  const digits = digitList;
  const kind = item(key, KIND);
  const values = usize(item(key, VALUES));
  const flip = flipOf(key);
  if (depth === NULLS) {
    const present = usize(item(key, PRESENT));
    const last = item(key, NULLS_FIRST) ^ 1;
    for (let at = start; at < end; at++) setDigit(digits, at, i32(load<u8>(present + item(rows, at))) ^ last);
  } else if (kind === STRING) {
    const offsets = usize(item(key, OFFSETS));
    for (let at = start; at < end; at++) {
      const from = item(offsets, item(rows, at)) + depth * DIGIT_BYTES;
      setDigit(digits, at, inline.always(stringDigit(values + from, item(offsets, item(rows, at) + 1) - from)) ^ flip);
    }
  } else {
    for (let at = start; at < end; at++) {
      const row = usize(item(rows, at));
      let digit: u64;
      if (kind === 1) digit = u64(load<u32>(values + row * 4) ^ 0x80000000);
      else if (kind === 2) digit = load<u64>(values + row * 8) ^ SIGN;
      else if (kind === 4) digit = depth === 0 ? load<u64>(values + row * 16, 8) ^ SIGN : load<u64>(values + row * 16);
      else
        digit = inline.always(floatDigit(kind === FLOAT ? load<f32>(values + row * 4) : load<f64>(values + row * 8)));
      setDigit(digits, at, digit ^ flip);
    }
  }
}

/** Whether rows that share this digit may still differ in the same key. */
function hasMoreDigits(key: usize, depth: i32, digit: u64): bool {
  if (depth === NULLS) return i32(digit) === item(key, NULLS_FIRST);
  if (item(key, KIND) === STRING) return ((digit ^ flipOf(key)) & 0xff) > u64(DIGIT_BYTES);
  return item(key, KIND) === 4 && depth === 0;
}

function insertionSort(start: i32, end: i32): void {
  const rows = rowList;
  const digits = digitList;
  for (let next = start + 1; next < end; next++) {
    const digit = digitAt(digits, next);
    const row = item(rows, next);
    let at = next;
    for (; at > start && digitAt(digits, at - 1) > digit; at--) {
      setDigit(digits, at, digitAt(digits, at - 1));
      setItem(rows, at, item(rows, at - 1));
    }
    setDigit(digits, at, digit);
    setItem(rows, at, row);
  }
}

/** By the highest bits that vary, and then each bucket alone. `counts` is the scratch that callers have left. */
function radixSort(start: i32, end: i32, counts: usize): void {
  const rows = rowList;
  const digits = digitList;
  const spareRows = spareRowList;
  const spareDigits = spareDigitList;
  const first = digitAt(digits, start);
  let varying: u64 = 0;
  for (let at = start + 1; at < end; at++) varying |= digitAt(digits, at) ^ first;
  if (varying === 0) return;
  const top = 64 - i32(clz(varying));
  const shift = max(i32(ctz(varying)), top - min(MAX_BITS, 33 - clz(end - start)));
  const mask = (1 << (top - shift)) - 1;
  memory.fill(counts, 0, usize(mask + 1) << 2);
  for (let at = start; at < end; at++) {
    const bucket = i32(digitAt(digits, at) >> shift) & mask;
    setItem(counts, bucket, item(counts, bucket) + 1);
  }
  for (let bucket = 0, place = 0; bucket <= mask; bucket++) {
    const count = item(counts, bucket);
    setItem(counts, bucket, place);
    place += count;
  }
  for (let at = start; at < end; at++) {
    const digit = digitAt(digits, at);
    const bucket = i32(digit >> shift) & mask;
    const place = item(counts, bucket);
    setItem(counts, bucket, place + 1);
    setDigit(spareDigits, place, digit);
    setItem(spareRows, place, item(rows, at));
  }
  memory.copy(digits + (usize(start) << 3), spareDigits, usize(end - start) << 3);
  memory.copy(rows + (usize(start) << 2), spareRows, usize(end - start) << 2);
  if (shift === i32(ctz(varying))) return;
  for (let bucket = 0, from = start; bucket <= mask; bucket++) {
    const to = start + item(counts, bucket);
    if (to - from > 1 && item(rows, from) < wantedRows) sortDigits(from, to, counts + (usize(mask + 1) << 2));
    from = to;
  }
}

function sortDigits(start: i32, end: i32, counts: usize): void {
  if (end - start <= FEW_ROWS) inline.always(insertionSort(start, end));
  else radixSort(start, end, counts);
}

function firstDepth(key: usize): i32 {
  return item(key, PRESENT) === 0 ? 0 : NULLS;
}

/**
 * Sorts the positions from that digit of that key on. A tie of over half of them is left to the loop, so calls nest only
 * 32 deep however long the keys are.
 */
function sortFrom(key: usize, depth: i32, start: i32, end: i32): void {
  const digits = digitList;
  while (end > start) {
    readDigits(key, depth, start, end);
    sortDigits(start, end, countList);
    const tiedKey = key;
    const tiedDepth = depth;
    const half = (end - start) >> 1;
    const last = end;
    let first = start;
    end = start;
    for (let at = first + 1; at <= last; at++) {
      const digit = digitAt(digits, first);
      if (at < last && digitAt(digits, at) === digit) continue;
      // A tie's first row is its lowest.
      if (at - first > 1 && item(rowList, first) < wantedRows) {
        const goesOn = inline.always(hasMoreDigits(tiedKey, tiedDepth, digit));
        const nextKey = goesOn ? tiedKey : tiedKey + KEY_BYTES;
        if (nextKey < keysEnd) {
          const nextDepth = goesOn ? tiedDepth + 1 : firstDepth(nextKey);
          if (at - first <= half) sortFrom(nextKey, nextDepth, first, at);
          else {
            key = nextKey;
            depth = nextDepth;
            start = first;
            end = at;
          }
        }
      }
      first = at;
    }
  }
}

/**
 * Lists `count` rows in the order of the keys. A tie is broken only if it has one of the first `wanted` rows. `scratch`
 * needs 20 bytes for each row, and 64 KiB.
 */
export function sortRows(keys: usize, keyCount: i32, count: i32, wanted: i32, rows: usize, scratch: usize): void {
  rowList = rows;
  digitList = scratch;
  spareDigitList = scratch + usize(count) * 8;
  spareRowList = scratch + usize(count) * 16;
  countList = scratch + usize(count) * 20;
  keysEnd = keys + keyCount * KEY_BYTES;
  wantedRows = wanted;
  for (let row = 0; row < count; row++) setItem(rows, row, row);
  if (keyCount > 0) sortFrom(keys, firstDepth(keys), 0, count);
}

/** For each row, how many of the first `bounds` rows stand before it in the list. */
export function countBounds(rows: usize, count: i32, bounds: i32, target: usize): void {
  for (let at = 0, passed = 0; at < count; at++) {
    setItem(target, item(rows, at), passed);
    passed += i32(item(rows, at) < bounds);
  }
}
