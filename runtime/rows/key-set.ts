/** Tells quickly that a value is none of some keys. It is a bitmap, which stays in the cache where a table would not. */
import { type IntegerSpan, placesIn, spanOf } from '../batch/integer-span.js';
import { clearBit, setBit, type Vector, wordsOf } from '../batch/vector.js';
import { Heap } from '../formats/assembly/heap.js';
import type { DataType } from '../values/types.js';
import { hashRows } from './key-rows.js';

/** Unlike that of any exchange or join table. */
const SEED = -2;
/** No more than one stranger in this many gets through a set of hashes. */
const BITS_PER_KEY = 16;
const FEWEST_HASHES = 2 ** 14;
const MOST_HASHES = 2 ** 26;
/** Integers that span no more than this get a bit each, however few they are. */
const FREE_BITS = 2 ** 23;

/** Plain data, in memory that all threads see. */
export interface KeySet {
  /** One for each place in the span, and a clear one after them. */
  readonly bits: Uint8Array;
  readonly span: IntegerSpan;
  /** The span is then that of the keys' hashes, cut to its size, which is a power of two. */
  readonly isHashed: boolean;
}

function hashesBelow(size: number, type: DataType, keys: Vector, length: number): Int32Array {
  const hashes = hashRows([type], [keys], length, SEED);
  for (let row = 0; row < length; row++) hashes[row] &= size - 1;
  return hashes;
}

export function createKeySet(type: DataType, keys: Vector, length: number): KeySet {
  const size = Math.min(MOST_HASHES, Math.max(FEWEST_HASHES, 2 ** Math.ceil(Math.log2(BITS_PER_KEY * length))));
  const exact = spanOf(type, keys, length, Math.max(FREE_BITS, size));
  const span = exact ?? { low: 0, high: undefined, size };
  const places = exact ? placesIn(exact, keys, length) : hashesBelow(size, type, keys, length);
  const bits = new Uint8Array(new SharedArrayBuffer((span.size >> 3) + 1));
  for (let row = 0; row < length; row++) setBit(bits, places[row]);
  clearBit(bits, span.size);
  return { bits, span, isHashed: !exact };
}

/** One thread's copy of a set. */
export class KeyFinder {
  private readonly heap = new Heap();
  private readonly bitmap = this.heap.region();
  private readonly values = this.heap.region();

  constructor(private readonly keys: KeySet) {
    this.bitmap.append(keys.bits);
  }

  /** The rows whose value may be one of the keys, until the next call. A null may be among them. */
  find(type: DataType, vector: Vector, length: number): Int32Array {
    const { heap, bitmap, values, keys } = this;
    const { low, high, size } = keys.span;
    const width = high === undefined ? 1 : 2;
    const words = keys.isHashed ? hashesBelow(size, type, vector, length) : wordsOf(vector.values as Int32Array);
    values.clear().append(words.subarray(0, width * length));
    const { at } = heap.scratch.list(length);
    return heap.items({
      at,
      count: heap.loops.findInBitmap(values.at, width, length, low, high ?? 0, bitmap.at, size, at),
    });
  }
}
