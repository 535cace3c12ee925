/** Batches as bytes, for exchanges and spills. They never outlive a statement. */
import { Deserializer, Serializer } from 'node:v8';
import { freshMemory } from '../../batch/memory.js';
import { nestedVector, type Vector } from '../../batch/vector.js';
import { ByteSink } from '../../formats/bytes.js';
import { readExtent, type ScratchFolder } from '../../storage/scratch.js';
import type { Block, ExchangeBatch } from './stage.js';

let filesMade = 0;

const ARRAYS = [Uint8Array, Int8Array, Int16Array, Int32Array, BigInt64Array, Float32Array, Float64Array];
const LENGTH_BYTES = 4;
/** Opening a file costs as much as writing tens of kilobytes to it. */
const WRITE_BYTES = 2 ** 19;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** V8 writes only the shape of a value. Its typed arrays follow, aligned, so that a reader need not copy them. */
class ShapeWriter extends Serializer {
  readonly arrays: Uint8Array[] = [];

  declare _setTreatArrayBufferViewsAsHostObjects: (flag: boolean) => void;

  _writeHostObject(array: Int32Array): void {
    this.writeUint32(ARRAYS.findIndex((type) => array instanceof type));
    this.writeUint32(array.length);
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
}

class ShapeReader extends Deserializer {
  private readonly memory: ArrayBuffer;
  private at: number;

  constructor({ buffer, byteOffset }: Uint8Array) {
    const [length] = new Int32Array(buffer, byteOffset, 1);
    super(new Uint8Array(buffer, byteOffset + LENGTH_BYTES, length));
    this.memory = buffer as ArrayBuffer;
    this.at = byteOffset + aligned(LENGTH_BYTES + length);
  }

  _readHostObject(): ArrayBufferView {
    const array = new ARRAYS[this.readUint32()](this.memory, this.at, this.readUint32());
    this.at += aligned(array.byteLength);
    return array;
  }
}

function encode(value: unknown, allocate: (length: number) => Uint8Array): Uint8Array {
  const writer = new ShapeWriter();
  writer._setTreatArrayBufferViewsAsHostObjects(true);
  writer.writeHeader();
  writer.writeValue(value);
  const shape = writer.releaseBuffer();
  let at = aligned(LENGTH_BYTES + shape.length);
  const bytes = allocate(writer.arrays.reduce((sum, { length }) => sum + aligned(length), at));
  new Int32Array(bytes.buffer, bytes.byteOffset, 1)[0] = shape.length;
  bytes.set(shape, LENGTH_BYTES);
  for (const array of writer.arrays) {
    bytes.set(array, at);
    at += aligned(array.length);
  }
  return bytes;
}

/** In memory that all threads see. */
export function encodeShared(value: unknown): Uint8Array {
  return encode(value, (length) => new Uint8Array(new SharedArrayBuffer(length)));
}

/** The value's typed arrays are views of the bytes. */
export function decode<Value>(bytes: Uint8Array): Value {
  const reader = new ShapeReader(bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes));
  reader.readHeader();
  return reader.readValue();
}

/** A vector may be a small part of large buffers. No type takes more than two elements a row. */
function trimmed({ values, validity, offsets, children }: Vector, length: number): Vector {
  if (children) {
    const parts = children.map((child) => trimmed(child, offsets ? offsets[length] : length));
    return nestedVector(parts, validity, offsets?.subarray(0, length + 1));
  }
  if (Array.isArray(values)) return { values: values.slice(0, length), validity };
  if (!offsets) return { values: values.subarray(0, 2 * length), validity };
  const [first] = offsets;
  const own = offsets.subarray(0, length + 1);
  return { values: values.subarray(first, own[length]), validity, offsets: first ? own.map((at) => at - first) : own };
}

/** Keeps the first bytes in memory and appends the rest to a file. It holds no descriptor between calls. */
export class BlockStore {
  private readonly name: string;
  private path: string | undefined;
  private size = 0;
  private free: Uint8Array = new Uint8Array(0);
  /** The blocks that have not yet been written. */
  private readonly waiting = new ByteSink();

  constructor(
    private readonly folder: ScratchFolder,
    owner: string,
    private inlineBytes = 0,
  ) {
    this.name = `${owner}-${filesMade++}.spill`;
  }

  add(batch: ExchangeBatch): Block {
    const block = this.queue(batch);
    this.flush();
    return block;
  }

  /** Quicker than `add` for many small blocks, but they can be read only after `flush`. */
  queue({ length, columns, raw }: ExchangeBatch): Block {
    const { waiting } = this;
    const batch = { length, columns: columns.map((vector) => trimmed(vector, length)), raw };
    const bytes = encode(batch, (size) => {
      this.inlineBytes -= size;
      if (this.inlineBytes >= 0) return this.inMemory(size);
      waiting.reserve(size);
      waiting.size += size;
      return waiting.bytes.subarray(waiting.size - size, waiting.size);
    });
    if (this.inlineBytes >= 0) return bytes;
    this.path ??= this.folder.pathOf(this.name);
    const block = { path: this.path, offset: this.size, length: bytes.length };
    this.size += bytes.length;
    if (waiting.size >= WRITE_BYTES) this.flush();
    return block;
  }

  /** Threads share it, so that passing a block on copies nothing. */
  private inMemory(size: number): Uint8Array {
    if (this.free.length < size) {
      const usual = Math.min(2 * this.free.buffer.byteLength, WRITE_BYTES);
      this.free = new Uint8Array(new SharedArrayBuffer(Math.max(size, usual)));
    }
    const bytes = this.free.subarray(0, size);
    this.free = this.free.subarray(size);
    return bytes;
  }

  flush(): void {
    const { waiting } = this;
    if (waiting.size > 0) this.folder.append(this.name, waiting.bytes.subarray(0, waiting.size));
    waiting.size = 0;
  }

  discard(): void {
    if (this.size > 0) this.folder.removeFile(this.name);
  }
}

export function readBlock(block: Block, memory = freshMemory): ExchangeBatch {
  if (block instanceof Uint8Array) return decode(block);
  memory.beginBatch();
  return decode(readExtent(block, memory.allocate(Uint8Array, block.length)));
}
