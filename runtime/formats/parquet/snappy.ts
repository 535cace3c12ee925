import { type Heap, MAX_REGION, type Region } from '../assembly/heap.js';

const TABLE_BYTES = 32 * 1024;
const TAG_TABLE_BYTES = 1024;
/** The densest instruction makes 64 bytes from 3. */
const MAX_RATIO = 22;

/** The result lies in the heap's scratch. */
export function compressSnappy(heap: Heap, { at, size }: Region, isText: boolean): Uint8Array {
  const table = heap.scratch.clear().reserve(TABLE_BYTES + size + (size >>> 3) + 16);
  const output = table + TABLE_BYTES;
  return heap.view(output, heap.loops.compress(at, size, isText, table, output) >>> 0);
}

/** Appends to `target`. False unless the input is sound and has that size. */
export function decompressSnappy(input: Uint8Array, size: number, target: Region): boolean {
  if (size > Math.min(input.length * MAX_RATIO, MAX_REGION)) return false;
  const { heap } = target;
  const [table, output] = [heap.scratch.clear().extend(TAG_TABLE_BYTES + input.length), target.extend(size)];
  heap.bytes.set(input, table + TAG_TABLE_BYTES);
  return heap.loops.decompress(table + TAG_TABLE_BYTES, input.length, table, output, size) === 1;
}
