import { encodeUtf8 } from '../../../values/utf8.js';
import type { ByteSink } from '../bytes.js';

export const ThriftType = { true: 1, false: 2, byte: 3, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 } as const;

/** Thrift's compact protocol, straight into a sink. Fields must come in ascending order, at most 15 apart. */
export class ThriftWriter {
  private last = 0;
  private readonly enclosing: number[] = [];

  constructor(readonly sink: ByteSink) {}

  /** Starts a structure that is the whole message or an item of a list. */
  begin(): this {
    this.enclosing.push(this.last);
    this.last = 0;
    return this;
  }

  struct(id: number): this {
    return this.field(id, ThriftType.struct).begin();
  }

  end(): this {
    this.sink.byte(0);
    this.last = this.enclosing.pop() ?? 0;
    return this;
  }

  boolean(id: number, value: boolean): this {
    return this.field(id, value ? ThriftType.true : ThriftType.false);
  }

  byte(id: number, value: number): this {
    this.field(id, ThriftType.byte).sink.byte(value);
    return this;
  }

  /** Undefined leaves the field out. */
  i32(id: number, value: number | undefined): this {
    return value === undefined ? this : this.field(id, ThriftType.i32).integerItem(value);
  }

  i64(id: number, value: number | undefined): this {
    return value === undefined ? this : this.field(id, ThriftType.i64).integerItem(value);
  }

  binary(id: number, value: Uint8Array | string | undefined): this {
    return value === undefined ? this : this.field(id, ThriftType.binary).binaryItem(value);
  }

  /** The items follow. */
  list(id: number, itemType: number, count: number): this {
    this.field(id, ThriftType.list).sink.byte((Math.min(count, 15) << 4) | itemType);
    if (count >= 15) this.sink.varint(count);
    return this;
  }

  integerItem(value: number): this {
    this.sink.varint(value < 0 ? -2 * value - 1 : 2 * value);
    return this;
  }

  binaryItem(value: Uint8Array | string): this {
    const bytes = typeof value === 'string' ? encodeUtf8(value) : value;
    this.sink.varint(bytes.length);
    this.sink.append(bytes);
    return this;
  }

  private field(id: number, type: number): this {
    this.sink.byte(((id - this.last) << 4) | type);
    this.last = id;
    return this;
  }
}
