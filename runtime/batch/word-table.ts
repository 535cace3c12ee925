/** 2^32 over the golden ratio. The high bits of a product with it are well mixed, so slots are taken from those. */
const GOLDEN = 0x9e3779b1 | 0;

export function mix(hash: number, word: number): number {
  return Math.imul(((hash << 13) | (hash >>> 19)) ^ word, GOLDEN);
}

/** `array` itself if it holds `length` items, else a longer copy. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const grown = new Int32Array(Math.max(length, array.length * 2));
  grown.set(array);
  return grown;
}

/**
 * Open addressing over dense ids, in order of first sight. Subclasses keep the keys and own the probe loops.
 * Those step before they look: V8 throws its code away when it first reaches a step that only a collision takes.
 */
export abstract class IdTable {
  size = 0;
  /** An id plus one, or 0 where free. Only the first 2^(32 - shift) are in use. */
  protected slots: Int32Array = new Int32Array(16);
  protected shift = 28;
  protected hashes: Int32Array = new Int32Array(8);

  /** Forgets the keys and keeps the memory. Up to `expected` keys then need no rehashing. */
  clear(expected = 0): void {
    this.size = 0;
    this.resize(Math.min(28, Math.clz32(expected * 2)));
  }

  /** Makes room for `count` more keys, so that a probe loop never has to. */
  protected reserve(count: number): void {
    const needed = this.size + count;
    this.hashes = withRoom(this.hashes, needed);
    const shift = Math.clz32(needed * 2);
    if (shift < this.shift) this.resize(shift);
  }

  private resize(shift: number): void {
    const mask = -1 >>> shift;
    if (mask < this.slots.length) this.slots.fill(0, 0, mask + 1);
    else this.slots = new Int32Array(mask + 1);
    this.shift = shift;
    const { slots, hashes, size } = this;
    for (let id = 0; id < size; id++) {
      let slot = hashes[id] >>> shift;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
  }
}

/** Numbers keys of `width` 32-bit words. */
export class WordTable extends IdTable {
  /** Key i is `keys[i * width ...]`. */
  keys: Int32Array = new Int32Array(8);

  constructor(readonly width: number) {
    super();
  }

  /** Sets `ids[i]` for the keys `start <= i < end` of `words`. */
  assign(words: Int32Array, start: number, end: number, ids: Int32Array): void {
    this.reserve(end - start);
    this.keys = withRoom(this.keys, (this.size + end - start) * this.width);
    if (this.width === 2) this.assignPairs(words, start, end, ids);
    else if (this.width >= 1 && this.width <= 4) this.assignFew(words, start, end, ids);
    else this.assignAny(words, start, end, ids);
  }

  private assignPairs(words: Int32Array, start: number, end: number, ids: Int32Array): void {
    const { slots, hashes, keys, shift } = this;
    const mask = -1 >>> shift;
    for (let index = start; index < end; index++) {
      const low = words[index << 1];
      const high = words[(index << 1) | 1];
      // Linear in the lowest 16 bits, which spreads neighbouring numbers with next to no collision.
      const hash = Math.imul(low + (mix(Math.imul(high, GOLDEN), low >> 16) >> 4), GOLDEN);
      let slot = (hash >>> shift) - 1;
      let id: number;
      do {
        slot = (slot + 1) & mask;
        id = slots[slot] - 1;
      } while (id >= 0 && (keys[id << 1] !== low || keys[(id << 1) | 1] !== high));
      if (id < 0) {
        id = this.size++;
        slots[slot] = id + 1;
        hashes[id] = hash;
        keys[id << 1] = low;
        keys[(id << 1) | 1] = high;
      }
      ids[index] = id;
    }
  }

  /** One to four words, held in variables: a loop over so few costs more than all the rest. */
  private assignFew(words: Int32Array, start: number, end: number, ids: Int32Array): void {
    const { slots, hashes, keys, shift, width } = this;
    const mask = -1 >>> shift;
    // A narrower key repeats its last word.
    const second = Math.min(1, width - 1);
    const third = Math.min(2, width - 1);
    const last = width - 1;
    for (let index = start, at = start * width; index < end; index++, at += width) {
      const a = words[at];
      const b = words[at + second];
      const c = words[at + third];
      const d = words[at + last];
      const hash = mix(mix(mix(Math.imul(a, GOLDEN), b), c), d);
      let slot = (hash >>> shift) - 1;
      let id: number;
      for (;;) {
        slot = (slot + 1) & mask;
        id = slots[slot] - 1;
        if (id < 0) break;
        // `mix` is one to one, so the last words are equal if the others and the hashes are.
        const key = Math.imul(id, width);
        if (hashes[id] === hash && keys[key] === a && keys[key + second] === b && keys[key + third] === c) break;
      }
      if (id < 0) {
        id = this.size++;
        slots[slot] = id + 1;
        hashes[id] = hash;
        for (let word = 0; word < width; word++) keys[id * width + word] = words[at + word];
      }
      ids[index] = id;
    }
  }

  private assignAny(words: Int32Array, start: number, end: number, ids: Int32Array): void {
    const { slots, hashes, keys, shift, width } = this;
    const mask = -1 >>> shift;
    for (let index = start, at = start * width; index < end; index++, at += width) {
      let hash = 0;
      for (let word = 0; word < width; word++) hash = mix(hash, words[at + word]);
      let slot = hash >>> shift;
      let id = slots[slot] - 1;
      while (id >= 0) {
        let word = 0;
        while (word < width && keys[id * width + word] === words[at + word]) word++;
        if (word === width) break;
        slot = (slot + 1) & mask;
        id = slots[slot] - 1;
      }
      if (id < 0) {
        id = this.size++;
        slots[slot] = id + 1;
        hashes[id] = hash;
        for (let word = 0; word < width; word++) keys[id * width + word] = words[at + word];
      }
      ids[index] = id;
    }
  }
}
