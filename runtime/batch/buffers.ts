/** Typed arrays that grow. */
import { LIMIT_EXCEEDED } from '../values/conditions.js';
import { fail } from '../values/error.js';

const MAX_BYTES = 2 ** 31 - 8;

export function viewOf(bytes: ArrayBufferView): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** `bytes` itself if it holds `length` bytes, else a longer array with the same first `used`. */
export function bytesWithRoom(bytes: Uint8Array, used: number, length: number): Uint8Array {
  if (length <= bytes.length) return bytes;
  if (length > MAX_BYTES) fail(LIMIT_EXCEEDED, 'One column needs more than 2 GiB in memory at once.');
  const grown = new Uint8Array(Math.min(MAX_BYTES, Math.max(length, bytes.length * 2)));
  grown.set(bytes.subarray(0, used));
  return grown;
}

/** `array` itself if it holds `length` items, else a longer copy. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const grown = new Int32Array(Math.max(length, array.length * 2));
  grown.set(array);
  return grown;
}
