/** The least and the greatest value of a column chunk. */
import { viewOf } from '../../../batch/buffers.js';
import type { Datum } from '../../../values/types.js';
import type { At, Heap, List } from '../../assembly/heap.js';
import type { WordStore } from '../../assembly/stores.js';
import type { Leaf } from './layout.js';

export interface Bounds {
  /** Absent if every value is NaN. A string is still bytes, since it need not be valid UTF-8. */
  readonly min?: Datum;
  readonly max?: Datum;
  readonly hasNaN?: boolean;
  /** As the footer spells them. They may be loose, or absent. */
  readonly storedMin?: Uint8Array | undefined;
  readonly storedMax?: Uint8Array | undefined;
}

export function boundsOfNumbers(heap: Heap, leaf: Leaf, store: WordStore, rows: List): Bounds {
  // Readers disagree on whether a UUID has a sign.
  if (rows.count === 0 || leaf.isUuid) return {};
  const found = heap.scratch.list(2);
  const { loops } = heap;
  const { width, values } = store;
  const isFloat = leaf.physical === 'FLOAT' || leaf.physical === 'DOUBLE';
  let nans = 0;
  if (isFloat) nans = loops.boundsOfFloats(values.at, width, rows.at, rows.count, found.at);
  else loops.boundsOfIntegers(values.at, width, rows.at, rows.count, found.at);
  const extremes = heap.items(found);
  const min = heap.view(values.at + extremes[0] * width * 4, width * 4).slice();
  const max = heap.view(values.at + extremes[1] * width * 4, width * 4).slice();
  if (isFloat) return nans === rows.count ? { hasNaN: true } : floatBounds(min, max, nans !== 0);
  return {
    min: integerOf(leaf, min),
    max: integerOf(leaf, max),
    storedMin: storedInteger(leaf, min),
    storedMax: storedInteger(leaf, max),
  };
}

function floatBounds(least: Uint8Array, greatest: Uint8Array, hasNaN: boolean): Bounds {
  const Floats = least.length === 4 ? Float32Array : Float64Array;
  const [min, max] = [least, greatest].map(({ buffer }) => new Floats(buffer as ArrayBuffer)[0]);
  // Spark would skip the group for `x > max`, which NaN passes.
  if (hasNaN) return { min, max, hasNaN };
  const stored = (value: number) => new Uint8Array(new Floats([value]).buffer);
  return { min, max, hasNaN, storedMin: stored(min === 0 ? -0 : min), storedMax: stored(max === 0 ? 0 : max) };
}

function integerOf({ type }: Leaf, bytes: Uint8Array): Datum {
  const wordAt = (at: number) => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  if (bytes.length === 4 && type.kind !== 'decimal') return type.kind === 'boolean' ? bytes[0] === 1 : wordAt(0);
  let value = BigInt(wordAt(bytes.length - 4));
  for (let at = bytes.length - 8; at >= 0; at -= 4) value = (value << 32n) | BigInt(wordAt(at) >>> 0);
  return value;
}

function storedInteger({ physical, length }: Leaf, bytes: Uint8Array): Uint8Array {
  if (physical === 'BOOLEAN') return bytes.slice(0, 1);
  return length === undefined ? bytes : bytes.slice(0, length).reverse();
}

/** A bound in the footer is cut to this many bytes. */
const SHORT_BOUND = 64;
/** An upper bound that cannot be cut is left out above this. */
const LONGEST_BOUND = 1024;

/** Widens the bounds, which are empty at first, to take in the strings of a PLAIN page. */
export function withStrings(bounds: Bounds, heap: Heap, page: At, count: number): Bounds {
  if (count === 0) return bounds;
  const found = heap.scratch.list(2);
  heap.loops.boundsOfStrings(page, count, found.at);
  const extreme = (side: number, known: Datum | undefined): Uint8Array => {
    const at = heap.items(found)[side] >>> 0;
    const value = heap.view(at + 4, viewOf(heap.view(at, 4)).getInt32(0, true));
    const isKept = known instanceof Uint8Array && Buffer.compare(known, value) === (side === 0 ? -1 : 1);
    return isKept ? known : value.slice();
  };
  const [min, max] = [extreme(0, bounds.min), extreme(1, bounds.max)];
  const storedMax = shortMax(max);
  return { min, max, storedMin: storedMax && shortMin(min), storedMax };
}

/** Both cuts leave valid UTF-8 valid. */
function shortMin(value: Uint8Array): Uint8Array {
  let end = SHORT_BOUND;
  if (value.length <= end) return value;
  while (end > 0 && (value[end] & 0xc0) === 0x80) end--;
  return value.subarray(0, end);
}

function shortMax(value: Uint8Array): Uint8Array | undefined {
  if (value.length <= SHORT_BOUND) return value;
  const last = value.subarray(0, SHORT_BOUND).findLastIndex((byte) => byte < 0x7f);
  if (last < 0) return value.length <= LONGEST_BOUND ? value : undefined;
  const raised = value.slice(0, last + 1);
  raised[last]++;
  return raised;
}
