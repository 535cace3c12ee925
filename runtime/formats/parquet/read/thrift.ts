/** Reads Thrift's compact protocol, and gives checked access to what it finds. */
import { viewOf } from '../../../batch/buffers.js';
import { decodeUtf8 } from '../../../values/utf8.js';
import { damaged } from './errors.js';

export type Struct = { readonly [field: `field_${number}`]: unknown };

const Type = {
  stop: 0,
  true: 1,
  false: 2,
  byte: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  struct: 12,
};
/** Parquet's own structures are less than ten deep. */
const MAX_DEPTH = 64;
/** With its sign a larger one would not have been read exactly. */
const MAX_COUNT = 2 ** 52;

/** Made once: most of the time would otherwise go to finding each name among V8's. */
const FIELD_NAMES = /* @__PURE__ */ Object.keys(
  /* @__PURE__ */ Object.fromEntries(Array.from({ length: 32 }, (_, id) => [`field_${id}`, id])),
);

/** An integer of any width is a number, which is exact if it is a size or a count. */
export class ThriftReader {
  /** Where the next structure starts. */
  offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  struct(depth = 0): Struct {
    const fields: Record<string, unknown> = {};
    for (let id = 0, head = this.byte(); (head & 15) !== Type.stop; head = this.byte()) {
      id = head >> 4 === 0 ? this.integer() : id + (head >> 4);
      const type = head & 15;
      fields[FIELD_NAMES[id] ?? 'unknown'] = type <= Type.false ? type === Type.true : this.value(type, depth + 1);
    }
    return fields;
  }

  private value(type: number, depth: number): unknown {
    if (type === Type.i64 || type === Type.i32 || type === Type.i16) return this.integer();
    if (type === Type.binary) return this.take(this.varint());
    if (depth > MAX_DEPTH) damaged('some metadata is nested too deeply');
    if (type === Type.struct) return this.struct(depth);
    if (type === Type.list || type === Type.set) return this.list(depth);
    if (type === Type.double) return viewOf(this.take(8)).getFloat64(0, true);
    if (type === Type.byte) return (this.byte() << 24) >> 24;
    return type === Type.true || type === Type.false
      ? this.byte() === Type.true
      : damaged('some metadata is of no known type');
  }

  private list(depth: number): unknown[] {
    const head = this.byte();
    const items: unknown[] = [];
    for (let left = head >> 4 === 15 ? this.varint() : head >> 4; left > 0; left--)
      items.push(this.value(head & 15, depth + 1));
    return items;
  }

  private integer(): number {
    const zigZag = this.varint();
    return zigZag % 2 === 0 ? zigZag / 2 : -(zigZag + 1) / 2;
  }

  private varint(): number {
    let value = 0;
    for (let factor = 1, byte = 0x80; byte >= 0x80; factor *= 0x80) {
      if (factor > 2 ** 63) damaged('a number in its metadata is too long');
      byte = this.byte();
      value += (byte & 0x7f) * factor;
    }
    return value;
  }

  private byte(): number {
    return this.offset < this.bytes.length ? this.bytes[this.offset++] : cutShort();
  }

  private take(size: number): Uint8Array {
    if (size > this.bytes.length - this.offset) cutShort();
    this.offset += size;
    return this.bytes.subarray(this.offset - size, this.offset);
  }
}

function cutShort(): never {
  damaged('some metadata is cut short');
}

/** A size, a count or an enumeration's value. */
export function asCount(value: unknown): number {
  const isCount = typeof value === 'number' && value >= 0 && value < MAX_COUNT && Number.isInteger(value);
  return isCount ? value : damaged('a size is missing or negative');
}

export function asOptionalCount(value: unknown): number | undefined {
  return value === undefined ? undefined : asCount(value);
}

export function asStruct(value: unknown): Struct {
  return typeof value === 'object' && value !== null ? (value as Struct) : damaged('some metadata is missing');
}

export function asStructs(value: unknown): Struct[] {
  return Array.isArray(value) ? value.map(asStruct) : damaged('some metadata is missing');
}

export function asText(value: unknown): string {
  return value instanceof Uint8Array ? decodeUtf8(value) : damaged('a name is missing');
}
