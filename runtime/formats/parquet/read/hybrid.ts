import { viewOf } from '../../../batch/bytes-table.js';
import { damaged } from './errors.js';

/** Streams levels or dictionary indexes from Parquet's mix of repeated and bit-packed runs. */
export class HybridDecoder {
  private readonly view: DataView;
  /** Where the next run starts. */
  private next = 0;
  private left = 0;
  private packed = false;
  private repeated = 0;
  private byte = 0;
  private bit = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly width: number,
  ) {
    if (!(width <= 32)) damaged('a page has an impossible bit width');
    this.view = viewOf(bytes);
  }

  /** Skips the next `count` numbers if one run says that they all equal `value`. */
  skipRun(value: number, count: number): boolean {
    while (this.left === 0) this.startRun();
    if (this.packed || this.repeated !== value || this.left < count) return false;
    this.left -= count;
    return true;
  }

  read(target: Int32Array, count: number): void {
    for (let at = 0; at < count; ) {
      while (this.left === 0) this.startRun();
      const end = at + Math.min(this.left, count - at);
      if (this.packed) this.unpack(target, at, end);
      else if (end - at > 32) target.fill(this.repeated, at, end);
      else for (let index = at; index < end; index++) target[index] = this.repeated;
      this.left -= end - at;
      at = end;
    }
  }

  private nextByte(): number {
    return this.next < this.bytes.length ? this.bytes[this.next++] : damaged('a page has too few values');
  }

  private startRun(): void {
    let header = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = this.nextByte();
      header |= (byte & 0x7f) << shift;
    }
    const { width } = this;
    this.left = header >>> 1;
    this.packed = (header & 1) === 1 && width > 0;
    this.repeated = 0;
    if (this.packed) {
      // Some writers leave out the padding of the last run.
      const size = Math.min(this.left * width, this.bytes.length - this.next);
      this.left = Math.floor((size * 8) / width);
      this.byte = this.next;
      this.bit = 0;
      this.next += size;
    } else if (header & 1) {
      this.left *= 8;
    } else {
      for (let shift = 0; shift < width; shift += 8) this.repeated |= this.nextByte() << shift;
    }
  }

  private unpack(target: Int32Array, start: number, end: number): void {
    const { view, bytes, width, byte } = this;
    const mask = width === 32 ? -1 : ~(-1 << width);
    let bit = this.bit;
    let at = start;
    if (width <= 25) {
      // One load holds the whole number, as long as four bytes remain.
      const fast = Math.min(end, at + Math.floor(((bytes.length - 4 - byte) * 8 - bit) / width));
      for (; at < fast; at++, bit += width) target[at] = (view.getInt32(byte + (bit >>> 3), true) >>> (bit & 7)) & mask;
    }
    for (; at < end; at++, bit += width) {
      let value = 0;
      for (let shift = -(bit & 7), from = byte + (bit >>> 3); shift < width; shift += 8, from++) {
        value |= shift < 0 ? bytes[from] >>> -shift : bytes[from] << shift;
      }
      target[at] = value & mask;
    }
    this.byte = byte + (bit >>> 3);
    this.bit = bit & 7;
  }
}
