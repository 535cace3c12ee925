import type { FixedValues } from './vector.js';

export interface ArrayKind<Result> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Result;
}

/** Where a reader puts the vectors of a batch. What new memory holds is unspecified. */
export interface BatchMemory {
  beginBatch(): void;
  allocate<Result>(type: ArrayKind<Result>, length: number): Result;
}

/** For batches that may be kept. */
export const freshMemory: BatchMemory = {
  beginBatch() {},
  allocate: (type, length) => new type(new ArrayBuffer(length * type.BYTES_PER_ELEMENT), 0, length),
};

export function copyOf<Values extends FixedValues | Uint8Array>(array: Values, memory: BatchMemory): Values {
  const copy = memory.allocate(array.constructor as ArrayKind<Int32Array>, array.length);
  copy.set(array as Int32Array);
  return copy as Values;
}

/**
 * For batches that are done with before the next is asked for: each takes the place of the last. That saves clearing
 * memory, a fault for each page, and the full collections that V8 starts when buffers pile up.
 */
export class RecycledMemory implements BatchMemory {
  private buffer = new ArrayBuffer(0);
  private used = 0;

  beginBatch(): void {
    if (this.used > this.buffer.byteLength) this.buffer = new ArrayBuffer(this.used + (this.used >>> 2));
    this.used = 0;
  }

  allocate<Result>(type: ArrayKind<Result>, length: number): Result {
    const start = this.used;
    this.used += Math.ceil((length * type.BYTES_PER_ELEMENT) / 8) * 8;
    if (this.used > this.buffer.byteLength) return freshMemory.allocate(type, length);
    return new type(this.buffer, start, length);
  }
}
