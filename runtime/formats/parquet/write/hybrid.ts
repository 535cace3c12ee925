/** Parquet's mix of repeated and bit-packed runs, for levels and dictionary indexes of up to 24 bits. */
import type { ByteSink } from '../bytes.js';

export function writeRepeated(sink: ByteSink, value: number, count: number, width: number): void {
  sink.varint(count * 2);
  for (let shift = 0; shift < width; shift += 8) sink.byte(value >>> shift);
}

/** Least significant bit first, padded with zeros to a multiple of eight values. */
export function packBits(sink: ByteSink, values: Int32Array, start: number, end: number, width: number): void {
  const size = ((end - start + 7) >>> 3) * width;
  sink.reserve(size);
  const { view } = sink;
  let at = sink.size;
  let word = 0;
  let bits = 0;
  for (let index = start; index < end; index++) {
    const value = values[index];
    word |= value << bits;
    bits += width;
    if (bits >= 32) {
      view.setInt32(at, word, true);
      at += 4;
      bits -= 32;
      word = value >>> (width - bits);
    }
  }
  sink.size += size;
  for (; at < sink.size; at += 4, word = 0) view.setInt32(at, word, true);
}

function writePacked(sink: ByteSink, values: Int32Array, start: number, end: number, width: number): void {
  if (start === end) return;
  sink.varint(((end - start + 7) >>> 3) * 2 + 1);
  packBits(sink, values, start, end, width);
}

export function writeHybrid(sink: ByteSink, values: Int32Array, start: number, end: number, width: number): void {
  if (width === 0) {
    writeRepeated(sink, 0, end - start, 0);
    return;
  }
  // A shorter run would cost more in headers than it saves.
  const minRun = Math.max(8, Math.ceil(32 / width));
  let pending = start;
  // Only the last packed run may be padded, so a repeated run starts at a multiple of eight.
  for (let at = start; at + minRun <= end; ) {
    const value = values[at];
    let runEnd = at + 1;
    if (values[at + minRun - 1] === value) while (runEnd < end && values[runEnd] === value) runEnd++;
    if (runEnd - at < minRun) {
      at += 8;
    } else {
      writePacked(sink, values, pending, at, width);
      writeRepeated(sink, value, runEnd - at, width);
      pending = at = runEnd;
    }
  }
  writePacked(sink, values, pending, end, width);
}
