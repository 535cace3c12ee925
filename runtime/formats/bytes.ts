/** Buffers for the bytes of files. */
import { bytesWithRoom, viewOf } from '../batch/buffers.js';

/** Spare bytes after a sink's end, so that its users may move whole words. */
const SLACK = 8;

/** A growing buffer. `bytes` and `view` change when it grows. */
export class ByteSink {
  bytes: Uint8Array = new Uint8Array(256);
  view = viewOf(this.bytes);
  size = 0;

  reserve(count: number): void {
    if (this.size + count + SLACK > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    this.bytes = bytesWithRoom(this.bytes, this.size, this.size + count + SLACK);
    this.view = viewOf(this.bytes);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.size++] = value;
  }

  int32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.size, value, true);
    this.size += 4;
  }

  /** For any safe integer from 0 up. */
  varint(value: number): void {
    this.reserve(8);
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes[this.size++] = rest | 0x80;
    this.bytes[this.size++] = rest;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.size);
    this.size += bytes.length;
  }

  /** Empties the sink and lends `count` bytes of its memory, which has SLACK more behind them. */
  lend(count: number): Uint8Array {
    this.size = 0;
    this.reserve(count);
    return this.bytes.subarray(0, count);
  }

  /** Valid until the next change. */
  contents(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }

  /** A copy of the contents, after which the sink is empty. */
  take(): Uint8Array {
    const copy = this.bytes.slice(0, this.size);
    this.size = 0;
    return copy;
  }
}
