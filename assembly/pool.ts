/** Numbers the distinct strings of a column, batch after batch. */
import { hashOf, haveEqualTails } from './dictionary';
import { copyBytes, headOf, item, setItem } from './memory';

/** A pool is six words: how many strings it has, and the logarithm of its slots, each of which is an id plus one or 0. */
const SIZE = 0;
const BITS = 1;
const SLOTS = 2;
/** Then each string's first eight bytes, and the strings as in a vector. */
const HEADS = 3;
const OFFSETS = 4;
const BYTES = 5;

/** Sets the ids of rows from `start` on, and adds new strings until half of the slots are taken. Gives the row it got to. */
export function poolStrings(pool: usize, values: usize, bounds: usize, start: i32, end: i32, ids: usize): i32 {
  const bits = item(pool, BITS);
  const slots = usize(item(pool, SLOTS));
  const heads = usize(item(pool, HEADS));
  const offsets = usize(item(pool, OFFSETS));
  const bytes = usize(item(pool, BYTES));
  for (let row = start; row < end; row++) {
    const at = values + item(bounds, row);
    const length = item(bounds, row + 1) - item(bounds, row);
    const head = inline.always(headOf(at, length));
    let slot = inline.always(hashOf(at, length, head, bits));
    let id = item(slots, slot) - 1;
    while (id >= 0) {
      if (load<u64>(heads + (usize(id) << 3)) === head && item(offsets, id + 1) - item(offsets, id) === length) {
        if (length <= 8 || inline.always(haveEqualTails(at, bytes + item(offsets, id), length))) break;
      }
      slot = (slot + 1) & ((1 << bits) - 1);
      id = item(slots, slot) - 1;
    }
    if (id < 0) {
      id = item(pool, SIZE);
      if (id === 1 << (bits - 1)) return row;
      setItem(pool, SIZE, id + 1);
      setItem(slots, slot, id + 1);
      store<u64>(heads + (usize(id) << 3), head);
      copyBytes(bytes + item(offsets, id), at, length);
      setItem(offsets, id + 1, item(offsets, id) + length);
    }
    setItem(ids, row, id);
  }
  return end;
}

/** Puts distinct strings into empty slots. */
export function placeStrings(bytes: usize, offsets: usize, count: i32, slots: usize, bits: i32): void {
  for (let id = 0; id < count; id++) {
    const at = bytes + item(offsets, id);
    const length = item(offsets, id + 1) - item(offsets, id);
    let slot = hashOf(at, length, headOf(at, length), bits);
    while (item(slots, slot) !== 0) slot = (slot + 1) & ((1 << bits) - 1);
    setItem(slots, slot, id + 1);
  }
}

/** Lists, once each, the keys for which `translation` has -1, and gives how many there are. The caller must then set them. */
export function listUnknown(translation: usize, keys: usize, count: i32, unknown: usize): i32 {
  let listed = 0;
  for (let index = 0; index < count; index++) {
    const key = item(keys, index);
    if (item(translation, key) >= 0) continue;
    setItem(translation, key, 0);
    setItem(unknown, listed++, key);
  }
  return listed;
}

export function scatterWords(values: usize, places: usize, count: i32, target: usize): void {
  for (let index = 0; index < count; index++) setItem(target, item(places, index), item(values, index));
}
