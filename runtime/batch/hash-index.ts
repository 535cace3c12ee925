/** Finds the rows of a batch by their key. It is plain data, so that threads can share one. */
import type { DataType } from '../values/types.js';
import { viewOf } from './buffers.js';
import { type IntegerSpan, placesIn } from './integer-span.js';
import { comparable, valueOrder } from './order.js';
import { bitAt, isNullAt, layoutOf, type Vector, wordsOf } from './vector.js';

export interface HashIndex {
  /** Open addressing, in pairs: a hash, and its first row plus one. A free pair has 0 there. With a span, that row for each place. */
  readonly slots: Int32Array;
  /** For each row, the next with its hash, or -1. Empty if no two rows share one. */
  readonly next: Int32Array;
  /** If the key is an integer that needs no hash. The rows that are found then surely have it. */
  readonly span?: IntegerSpan;
}

/** Rows whose bit in `included` is clear are left out. */
export function createIndex(hashes: Int32Array, included: Uint8Array | undefined): HashIndex {
  const slots = new Int32Array(2 ** (33 - Math.clz32(hashes.length + (hashes.length >> 1) + 1)));
  const next = new Int32Array(hashes.length);
  const mask = slots.length - 1;
  let shared = 0;
  for (let row = hashes.length - 1; row >= 0; row--) {
    if (included !== undefined && !bitAt(included, row)) continue;
    const hash = hashes[row];
    let slot = (hash << 1) - 2;
    do slot = (slot + 2) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash);
    shared |= slots[slot + 1];
    next[row] = slots[slot + 1] - 1;
    slots[slot] = hash;
    slots[slot + 1] = row + 1;
  }
  return { slots, next: shared === 0 ? new Int32Array(0) : next };
}

export function createSpanIndex(span: IntegerSpan, keys: Vector, length: number): HashIndex {
  const slots = new Int32Array(span.size + 1);
  const next = placesIn(span, keys, length);
  let shared = 0;
  for (let row = length - 1; row >= 0; row--) {
    const place = next[row];
    shared |= slots[place];
    next[row] = slots[place] - 1;
    if (place < span.size) slots[place] = row + 1;
  }
  return { slots, next: shared === 0 ? new Int32Array(0) : next, span };
}

/** For each of the keys the first row that has it, or -1. */
export function findFirstInSpan({ slots }: HashIndex, span: IntegerSpan, keys: Vector, length: number): Int32Array {
  const rows = placesIn(span, keys, length);
  for (let row = 0; row < length; row++) rows[row] = slots[rows[row]] - 1;
  return rows;
}

/** Replaces each hash by the first row that has it, or by -1. */
export function findFirst({ slots }: HashIndex, hashes: Int32Array, included: Uint8Array | undefined): Int32Array {
  const mask = slots.length - 1;
  for (let row = 0; row < hashes.length; row++) {
    const hash = hashes[row];
    let slot = (hash << 1) - 2;
    do slot = (slot + 2) & mask;
    while (slots[slot] !== hash && slots[slot + 1] !== 0);
    hashes[row] = included === undefined || bitAt(included, row) ? slots[slot + 1] - 1 : -1;
  }
  return hashes;
}

/** Pairs of a row that probes and a row that was found. */
export class Pairs {
  readonly probe: Int32Array;
  readonly found: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.probe = new Int32Array(capacity);
    this.found = new Int32Array(capacity);
  }

  /**
   * Takes up to `limit` candidates of each row from `first` on, and moves the row's cursor past them. Gives the row at
   * which there was no more room.
   */
  fill({ next }: HashIndex, cursors: Int32Array, first: number, limit: number): number {
    const { probe, found } = this;
    const unique = next.length === 0;
    let count = 0;
    let row = first;
    for (; row < cursors.length; row++) {
      let cursor = cursors[row];
      for (const end = Math.min(count + limit, probe.length); cursor >= 0 && count < end; count++) {
        probe[count] = row;
        found[count] = cursor;
        cursor = unique ? -1 : next[cursor];
      }
      cursors[row] = cursor;
      if (cursor >= 0 && count === probe.length) break;
    }
    this.count = count;
    return row;
  }

  keepWhere(test: (pair: number) => boolean): void {
    const { probe, found, count } = this;
    let kept = 0;
    for (let pair = 0; pair < count; pair++) {
      if (!test(pair)) continue;
      probe[kept] = probe[pair];
      found[kept++] = found[pair];
    }
    this.count = kept;
  }

  /** Keeps those whose values are equal. With `nulls`, they may be null, and two nulls are equal. */
  keepEqual(type: DataType, probing: Vector, indexed: Vector, nulls: boolean): void {
    const layout = layoutOf(type);
    const width = layout === 'int128' ? 4 : layout === 'int64' ? 2 : Number(layout === 'int32');
    const plain = !nulls || !(probing.validity || indexed.validity);
    if (plain && layout === 'bytes') this.keepEqualBytes(probing, indexed);
    else if (plain && width > 0) {
      this.keepEqualWords(wordsOf(probing.values as Int32Array), wordsOf(indexed.values as Int32Array), width);
    } else {
      const [order, left, right] = [valueOrder(type), comparable(probing), comparable(indexed)];
      const { probe, found } = this;
      this.keepWhere((pair) => {
        const isNull = isNullAt(left, probe[pair]);
        return (
          isNull === isNullAt(right, found[pair]) && (isNull || order(left, probe[pair], right, found[pair]) === 0)
        );
      });
    }
  }

  private keepEqualWords(left: Int32Array, right: Int32Array, width: number): void {
    const { probe, found, count } = this;
    const last = width - 1;
    let kept = 0;
    for (let pair = 0; pair < count; pair++) {
      const a = Math.imul(probe[pair], width);
      const b = Math.imul(found[pair], width);
      let difference = (left[a] ^ right[b]) | (left[a + last] ^ right[b + last]);
      if (last === 3) difference |= (left[a + 1] ^ right[b + 1]) | (left[a + 2] ^ right[b + 2]);
      probe[kept] = probe[pair];
      found[kept] = found[pair];
      kept += difference === 0 ? 1 : 0;
    }
    this.count = kept;
  }

  private keepEqualBytes(left: Vector, right: Vector): void {
    const { probe, found, count } = this;
    const [leftView, rightView] = [viewOf(left.values as Uint8Array), viewOf(right.values as Uint8Array)];
    const [leftOffsets, rightOffsets] = [left.offsets as Int32Array, right.offsets as Int32Array];
    let kept = 0;
    for (let pair = 0; pair < count; pair++) {
      let a = leftOffsets[probe[pair]];
      let b = rightOffsets[found[pair]];
      const end = leftOffsets[probe[pair] + 1];
      let difference = end - a - (rightOffsets[found[pair] + 1] - b);
      for (; difference === 0 && a + 4 <= end; a += 4, b += 4) {
        difference = leftView.getInt32(a, true) ^ rightView.getInt32(b, true);
      }
      for (; difference === 0 && a < end; a++, b++) difference = leftView.getUint8(a) ^ rightView.getUint8(b);
      probe[kept] = probe[pair];
      found[kept] = found[pair];
      kept += difference === 0 ? 1 : 0;
    }
    this.count = kept;
  }
}
