/**
 * Reads Parquet's mix of repeated and bit-packed runs, a part at a time. A cursor is six words, of which the caller sets
 * the first three and clears the rest.
 */
import { item, setItem, varintAt, varintEnd } from './memory';

/** Where the next run starts, where the last one ends, and how many bits a number has. */
const NEXT = 0;
const END = 1;
const WIDTH = 2;
/** Of the current run: how many numbers are unread, and where they are, or 0 if it repeats one. */
const LEFT = 3;
const PACKED = 4;
/** The number that is repeated, or how many packed ones have been read. */
const VALUE = 5;

/** A 32-bit load then holds a whole number, at whichever bit it starts. */
const MAX_LANE_WIDTH = 25;

/** Moves on to a run with unread numbers. False if there is none. */
function findRun(cursor: usize): bool {
  const end = usize(item(cursor, END));
  const width = item(cursor, WIDTH);
  while (item(cursor, LEFT) === 0) {
    const start = usize(item(cursor, NEXT));
    const body = varintEnd(start);
    if (body > end) return false;
    const header = u32(varintAt(start));
    let left = u64(header >> 1) << select(3, 0, header & 1);
    let size = usize(width + 7) >> 3;
    const isPacked = (header & 1) === 1 && width > 0;
    if (isPacked) {
      // Some writers leave out the padding of the last run.
      size = usize(min((left >> 3) * width, u64(end - body)));
      if (body + size === end) left = (u64(size) << 3) / width;
    } else if (size > end - body) return false;
    setItem(cursor, NEXT, i32(body + size));
    setItem(cursor, LEFT, i32(min(left, u64(i32.MAX_VALUE))));
    setItem(cursor, PACKED, isPacked ? i32(body) : 0);
    setItem(cursor, VALUE, isPacked ? 0 : i32(load<u64>(body) & ((u64(1) << (size << 3)) - 1)));
  }
  return true;
}

function unpackEach(packed: usize, width: i32, first: i32, count: i32, target: usize): void {
  const mask = (u64(1) << width) - 1;
  for (let index = 0, bit = u64(first) * width; index < count; index++, bit += width) {
    setItem(target, index, i32((load<u64>(packed + usize(bit >> 3)) >> (bit & 7)) & mask));
  }
}

/** For lanes whose numbers start at these bits: which bytes each takes. */
function bytesOfLanes(bits: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(bits, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** And the power of two that moves each number to the top of its lane. Lanes cannot shift by different amounts. */
function factorsOfLanes(bits: v128, width: i32): v128 {
  const powers = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0);
  const lanes = v128.or(v128.and(bits, i32x4.splat(7)), i32x4.splat(0x08080800));
  return i32x4.shl(i8x16.swizzle(powers, lanes), MAX_LANE_WIDTH - width);
}

/** Eight numbers at a time, which take `width` bytes. */
function unpackGroups(packed: usize, width: i32, count: i32, target: usize): void {
  const lowBits = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(width));
  const highBits = i32x4.add(lowBits, i32x4.splat((4 * width) & 7));
  const lowBytes = inline.always(bytesOfLanes(lowBits));
  const highBytes = inline.always(bytesOfLanes(highBits));
  const lowFactors = inline.always(factorsOfLanes(lowBits, width));
  const highFactors = inline.always(factorsOfLanes(highBits, width));
  for (let from = packed, at = target, end = target + (usize(count) << 2); at < end; from += width, at += 32) {
    const low = i32x4.mul(i8x16.swizzle(v128.load(from), lowBytes), lowFactors);
    const high = i32x4.mul(i8x16.swizzle(v128.load(from + (width >> 1)), highBytes), highFactors);
    v128.store(at, i32x4.shr_u(low, 32 - width));
    v128.store(at, i32x4.shr_u(high, 32 - width), 16);
  }
}

function unpack(packed: usize, width: i32, first: i32, count: i32, target: usize): void {
  const singles = width > MAX_LANE_WIDTH ? count : min(count, -first & 7);
  if (singles > 0) unpackEach(packed, width, first, singles, target);
  const group = packed + usize((first + singles) >> 3) * width;
  if (singles < count) unpackGroups(group, width, count - singles, target + (usize(singles) << 2));
}

/** Lists the next `count` numbers. False if there are fewer. */
export function readRuns(cursor: usize, count: i32, target: usize): bool {
  for (let done = 0; done < count; ) {
    if (!findRun(cursor)) return false;
    const taken = min(item(cursor, LEFT), count - done);
    const packed = usize(item(cursor, PACKED));
    const value = item(cursor, VALUE);
    const at = target + (usize(done) << 2);
    if (packed === 0) {
      for (let index = 0; index < taken; index += 4) v128.store(at + (usize(index) << 2), i32x4.splat(value));
    } else {
      unpack(packed, item(cursor, WIDTH), value, taken, at);
      setItem(cursor, VALUE, value + taken);
    }
    setItem(cursor, LEFT, item(cursor, LEFT) - taken);
    done += taken;
  }
  return true;
}

/** Skips the next `count` numbers if one run says that they all equal `value`. */
export function skipRun(cursor: usize, value: i32, count: i32): bool {
  if (!findRun(cursor) || item(cursor, PACKED) !== 0) return false;
  if (item(cursor, VALUE) !== value || item(cursor, LEFT) < count) return false;
  setItem(cursor, LEFT, item(cursor, LEFT) - count);
  return true;
}

/** Whether each of the numbers, taken as unsigned, is below `limit`. */
export function areBelow(numbers: usize, count: i32, limit: u32): bool {
  let lanes = i32x4.splat(0);
  let index = 0;
  for (; index + 4 <= count; index += 4) lanes = i32x4.max_u(lanes, v128.load(numbers + (usize(index) << 2)));
  for (; index < count; index++) lanes = i32x4.max_u(lanes, i32x4.splat(item(numbers, index)));
  return count === 0 || i32x4.all_true(i32x4.lt_u(lanes, i32x4.splat(limit)));
}

/** Makes a bitmap of the numbers' lowest bits, and gives how many are set. */
export function packLowBits(numbers: usize, count: i32, bitmap: usize): i32 {
  let set = 0;
  for (let index = 0; index < count; index += 8) {
    const at = numbers + (usize(index) << 2);
    const low = i32x4.bitmask(i32x4.shl(v128.load(at), 31));
    const high = i32x4.bitmask(i32x4.shl(v128.load(at, 16), 31));
    const bits = (low | (high << 4)) & ((1 << min(8, count - index)) - 1);
    store<u8>(bitmap + (index >> 3), bits);
    set += popcnt(bits);
  }
  return set;
}
