/** Streams the values of a page, as they are stored, into vectors that have no nulls. */
import type { BatchMemory } from '../../../batch/memory.js';
import { bitAt, createBitmap, setBit, type Vector } from '../../../batch/vector.js';
import { type Bytes, bytesOf, copyValue, SLACK } from '../bytes.js';
import { damaged } from './errors.js';
import type { FileLeaf } from './schema.js';

/** The next `count` values. INT96 and FIXED_LEN_BYTE_ARRAY come as bytes with no offsets. */
export type ValueReader = (count: number, memory: BatchMemory) => Vector;

const NUMBER_ARRAYS = { INT32: Int32Array, INT64: BigInt64Array, FLOAT: Float32Array, DOUBLE: Float64Array } as const;

function tooShort(): never {
  damaged('a page has too few values');
}

function booleanReader(page: Uint8Array): ValueReader {
  let at = 0;
  return (count) => {
    if (at + count > page.length * 8) tooShort();
    const values = createBitmap(count);
    for (let index = 0; index < count; index++) if (bitAt(page, at + index)) setBit(values, index);
    at += count;
    return { values };
  };
}

/** Fills in `offsets` and returns the values' total length. Each value follows its length. */
function measureValues({ bytes, view }: Bytes, start: number, offsets: Int32Array): number {
  let size = 0;
  for (let index = 1, at = start; index < offsets.length; index++) {
    const length = at + 4 <= bytes.length ? view.getInt32(at, true) : -1;
    if (length < 0 || length > bytes.length - at - 4) tooShort();
    at += 4 + length;
    size += length;
    offsets[index] = size;
  }
  return size;
}

function copyValues(page: Bytes, start: number, offsets: Int32Array, target: Bytes): void {
  for (let index = 1; index < offsets.length; index++) {
    const to = offsets[index - 1];
    copyValue(page, start + index * 4 + to, offsets[index] - to, target, to);
  }
}

function byteArrayReader(page: Bytes): ValueReader {
  let at = 0;
  return (count, memory) => {
    if (at + count * 4 > page.bytes.length) tooShort();
    const offsets = memory.allocate(Int32Array, count + 1);
    offsets[0] = 0;
    const size = measureValues(page, at, offsets);
    const values = memory.allocate(Uint8Array, size + SLACK);
    copyValues(page, at, offsets, bytesOf(values));
    at += size + count * 4;
    return { values, offsets };
  };
}

export function plainReader({ physical, width }: FileLeaf, page: Uint8Array): ValueReader {
  if (physical === 'BOOLEAN') return booleanReader(page);
  if (physical === 'BYTE_ARRAY') return byteArrayReader(bytesOf(page));
  let at = 0;
  return (count, memory) => {
    const end = at + count * width;
    if (end > page.length) tooShort();
    // A copy is aligned, and does not keep the whole page alive.
    const bytes = memory.allocate(Uint8Array, end - at);
    bytes.set(page.subarray(at, end));
    at = end;
    if (physical === 'INT96' || physical === 'FIXED_LEN_BYTE_ARRAY') return { values: bytes };
    return { values: new NUMBER_ARRAYS[physical](bytes.buffer, bytes.byteOffset, count) };
  };
}
