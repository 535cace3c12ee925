import { bytesWithRoom } from '../../../batch/bytes-table.js';
import type { Vector } from '../../../batch/vector.js';
import type { ByteSink } from '../bytes.js';

/** Spilled rows, being read back. Every section starts at a multiple of four bytes. */
export class SpilledBlock {
  private at = 0;

  constructor(private readonly memory: Uint8Array) {}

  bytes(count: number): Uint8Array {
    const start = this.at;
    this.at += (count + 3) & ~3;
    return this.memory.subarray(start, start + count);
  }

  words(count: number): Int32Array {
    const { buffer, byteOffset } = this.bytes(count * 4);
    return new Int32Array(buffer, byteOffset, count);
  }
}

/** Adds a section to a block that is being spilled, and returns where it starts. */
export function addSection(sink: ByteSink, size: number): number {
  const start = sink.size;
  sink.reserve(size + 3);
  sink.size += (size + 3) & ~3;
  return start;
}

export function addWordSection(sink: ByteSink, count: number): Int32Array {
  const start = addSection(sink, count * 4);
  return new Int32Array(sink.bytes.buffer, start, count);
}

/** The buffered rows of one column. Its memory is kept and used again after `clear`. */
export abstract class Store {
  length = 0;
  hasNulls = false;
  /** If `hasNulls`, 1 for each row that has a value and 0 for each null. */
  present: Uint8Array = new Uint8Array(0);

  abstract get bytes(): number;

  /** Makes room for a whole number of times what it holds. */
  abstract reserve(factor: number): void;

  append(vector: Vector, count: number): void {
    const { validity } = vector;
    const present = this.presenceFor(count, validity !== undefined);
    if (validity && present)
      for (let row = 0; row < count; row++) present[row] = (validity[row >>> 3] >>> (row & 7)) & 1;
    this.appendValues(vector, count);
    this.length += count;
  }

  clear(): void {
    this.length = 0;
    this.hasNulls = false;
  }

  spill(rows: Int32Array, sink: ByteSink): void {
    sink.int32(Number(this.hasNulls));
    if (this.hasNulls) {
      const start = addSection(sink, rows.length);
      const { bytes } = sink;
      const { present } = this;
      for (let index = 0; index < rows.length; index++) bytes[start + index] = present[rows[index]];
    }
    this.spillValues(rows, sink);
  }

  /** Appends what `spill` wrote. */
  restore(block: SpilledBlock, count: number): void {
    const hasNulls = block.bytes(4)[0] === 1;
    const present = this.presenceFor(count, hasNulls);
    if (hasNulls) present?.set(block.bytes(count));
    this.restoreValues(block, count);
    this.length += count;
  }

  protected abstract appendValues(vector: Vector, count: number): void;
  protected abstract spillValues(rows: Int32Array, sink: ByteSink): void;
  protected abstract restoreValues(block: SpilledBlock, count: number): void;

  /** The flags of the next `count` rows, all set, unless neither these rows nor earlier ones need any. */
  private presenceFor(count: number, mayHaveNulls: boolean): Uint8Array | undefined {
    if (!mayHaveNulls && !this.hasNulls) return undefined;
    const known = this.hasNulls ? this.length : 0;
    const end = this.length + count;
    this.present = bytesWithRoom(this.present, known, end).fill(1, known, end);
    this.hasNulls = true;
    return this.present.subarray(this.length, end);
  }
}
