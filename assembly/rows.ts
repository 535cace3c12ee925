/** Moves the values of buffered rows. `rows` is always a list of `count` row numbers. */
import { copyBytes, item, setItem } from './memory';

function gather<T>(values: usize, rows: usize, count: i32, target: usize): void {
  for (let index = 0; index < count; index++) {
    store<T>(target + usize(index) * sizeof<T>(), load<T>(values + usize(item(rows, index)) * sizeof<T>()));
  }
}

export function gatherWords(values: usize, width: i32, rows: usize, count: i32, target: usize): void {
  if (width === 1) gather<i32>(values, rows, count, target);
  else if (width === 2) gather<i64>(values, rows, count, target);
  else gather<v128>(values, rows, count, target);
}

export function gatherFlags(flags: usize, rows: usize, count: i32, target: usize): void {
  gather<u8>(flags, rows, count, target);
}

/** Continues the offsets whose last is at `target`, and gives how far the rows take them. */
export function gatherOffsets(offsets: usize, rows: usize, count: i32, target: usize): i32 {
  let end = item(target, 0);
  for (let index = 0; index < count; index++) {
    const row = item(rows, index);
    end += item(offsets, row + 1) - item(offsets, row);
    setItem(target, index + 1, end);
  }
  return end - item(target, 0);
}

export function gatherBytes(bytes: usize, offsets: usize, rows: usize, count: i32, target: usize): void {
  for (let index = 0, at = target; index < count; index++) {
    const row = item(rows, index);
    const start = item(offsets, row);
    const length = item(offsets, row + 1) - start;
    inline.always(copyBytes(at, bytes + start, length));
    at += length;
  }
}

/** Lists the entries of those arrays or maps. */
export function listEntries(offsets: usize, rows: usize, count: i32, target: usize): void {
  for (let index = 0, listed = 0; index < count; index++) {
    const row = item(rows, index);
    for (let entry = item(offsets, row), end = item(offsets, row + 1); entry < end; entry++) {
      setItem(target, listed++, entry);
    }
  }
}

export function shiftOffsets(offsets: usize, count: i32, shift: i32): void {
  for (let at = offsets, end = offsets + (usize(count) << 2); at < end; at += 16) {
    v128.store(at, i32x4.add(v128.load(at), i32x4.splat(shift)));
  }
}

/** A byte of 0 or 1 for each bit. */
export function unpackFlags(bitmap: usize, count: i32, target: usize): void {
  for (let row = 0; row < count; row += 8) {
    const bits = (u64(load<u8>(bitmap + (row >> 3))) * 0x0101010101010101) & 0x8040201008040201;
    store<u64>(target + row, ((bits + 0x7f7f7f7f7f7f7f7f) >> 7) & 0x0101010101010101);
  }
}

/** A word of 0 or 1 for each bit. */
export function unpackWords(bitmap: usize, count: i32, target: usize): void {
  for (let row = 0; row < count; row++) setItem(target, row, (i32(load<u8>(bitmap + (row >> 3))) >> (row & 7)) & 1);
}

/** A bit for each flag of `size` bytes, which is 0 or 1. */
export function packFlags(flags: usize, size: i32, count: i32, target: usize): void {
  for (let row = 0; row < count; row += size === 1 ? 16 : 8) {
    const at = flags + usize(row) * size;
    const bits =
      size === 1
        ? i8x16.bitmask(i8x16.neg(v128.load(at)))
        : i16x8.bitmask(i16x8.neg(i16x8.narrow_i32x4_s(v128.load(at), v128.load(at, 16))));
    store<u16>(target + (row >> 3), bits);
  }
  const last = target + (count >> 3);
  store<u8>(last, i32(load<u8>(last)) & ((1 << (count & 7)) - 1));
}

/** The low one or two words of each 128-bit integer. */
export function narrowDecimals(values: usize, count: i32, width: i32, target: usize): void {
  for (let row = 0; row < count; row++)
    store<i64>(target + usize(row * width) * 4, load<i64>(values + usize(row) * 16));
}

export function countRows(partitions: usize, count: i32, counts: usize): void {
  for (let row = 0; row < count; row++) {
    const partition = item(partitions, row);
    setItem(counts, partition, item(counts, partition) + 1);
  }
}

/** Lists each row in `order`, at the next place of its partition's pile. */
export function scatterRows(partitions: usize, count: i32, pileOf: usize, next: usize, order: usize): void {
  for (let row = 0; row < count; row++) {
    const pile = item(pileOf, item(partitions, row));
    const place = item(next, pile);
    setItem(order, place, row);
    setItem(next, pile, place + 1);
  }
}
