/** Reads the encodings of values in a Parquet page. Those that take the page's `end` check what they find. */
import { copyBytes, item, setItem, varintAt, varintEnd } from './memory';

/** PLAIN strings, each after its length. Gives where they ended, or 0 if the page is too short. */
export function splitStrings(page: usize, end: usize, count: i32, offsets: usize, target: usize): usize {
  let at = page;
  let size = 0;
  setItem(offsets, 0, 0);
  for (let index = 1; index <= count; index++) {
    const length = load<u32>(at);
    at += 4;
    if (u64(at) + length > u64(end)) return 0;
    inline.always(copyBytes(target + size, at, length));
    at += length;
    size += length;
    setItem(offsets, index, size);
  }
  return at;
}

/** Copies `count` bits, from bit `first` on, to the start of a bitmap. */
export function copyBits(bitmap: usize, first: u32, count: i32, target: usize): void {
  for (let byte = 0; byte << 3 < count; byte += 4) {
    store<u32>(target + byte, u32(load<u64>(bitmap + (first >> 3) + byte) >> (first & 7)));
  }
}

/** BYTE_STREAM_SPLIT has the first byte of every value, then the second, and so on. */
export function joinStreams(page: usize, width: i32, count: i32, target: usize): void {
  for (let byte = 0; byte < width; byte++) {
    const stream = page + usize(byte) * count;
    for (let index = 0; index < count; index++)
      store<u8>(target + usize(index) * width + byte, load<u8>(stream + index));
  }
}

function zigZagAt(at: usize): u64 {
  const value = varintAt(at);
  return (value >> 1) ^ -(value & 1);
}

/** How many numbers a DELTA_BINARY_PACKED header announces. */
export function countDeltas(page: usize): f64 {
  return f64(varintAt(varintEnd(varintEnd(page))));
}

function unpackMiniblock<T>(at: usize, width: u64, count: i32, minDelta: u64, previous: u64, target: usize): u64 {
  const mask = select<u64>(0, ~u64(0) >> (64 - width), width === 0);
  let value = previous;
  for (let index = 0, bit = u64(0); index < count; index++, bit += width) {
    const from = at + usize(bit >> 3);
    const bits = (load<u64>(from) >> (bit & 7)) | ((u64(load<u8>(from, 8)) << 1) << (63 - (bit & 7)));
    value += minDelta + (bits & mask);
    store<T>(target + usize(index) * sizeof<T>(), value);
  }
  return value;
}

/** Numbers of `words` words, as many as `countDeltas` said. Gives where they ended, or 0 if they are malformed. */
export function unpackDeltas(page: usize, end: usize, words: i32, count: i32, target: usize): usize {
  const blockSize = varintAt(page);
  const miniblocks = varintAt(varintEnd(page));
  const first = varintEnd(varintEnd(varintEnd(page)));
  let at = varintEnd(first);
  if (at > end || miniblocks === 0 || blockSize < miniblocks || blockSize > u64(i32.MAX_VALUE)) return 0;
  const miniblockSize = i32(blockSize / miniblocks);
  let value = zigZagAt(first);
  store<u64>(target, value);
  for (let done = 1; done < count; ) {
    const minDelta = zigZagAt(at);
    const widths = varintEnd(at);
    if (u64(widths) + miniblocks > u64(end)) return 0;
    at = widths + usize(miniblocks);
    for (let miniblock: usize = 0; miniblock < usize(miniblocks) && done < count; miniblock++) {
      const width = u64(load<u8>(widths + miniblock));
      const taken = min(miniblockSize, count - done);
      if (width > 64 || width * taken > u64(end - at) << 3) return 0;
      const to = target + (usize(done * words) << 2);
      if (words === 1) value = unpackMiniblock<u32>(at, width, taken, minDelta, value, to);
      else value = unpackMiniblock<u64>(at, width, taken, minDelta, value, to);
      at += usize(min((width * miniblockSize) >> 3, u64(end - at)));
      done += taken;
    }
  }
  return at;
}

/**
 * The total length of strings that each take `prefixes[i]` bytes of the one before, and `suffixes[i]` of the `available`
 * bytes of the page. It is -1 if there are not that many. `prefixes` may be 0.
 */
export function measureDeltaStrings(prefixes: usize, suffixes: usize, count: i32, available: u32): f64 {
  let total = u64(0);
  for (let index = 0, length = u32(0), left = available; index < count; index++) {
    const prefix = u32(prefixes === 0 ? 0 : item(prefixes, index));
    const suffix = u32(item(suffixes, index));
    if (prefix > length || suffix > left) return -1;
    length = prefix + suffix;
    left -= suffix;
    total += length;
  }
  return f64(total);
}

/** Writes those strings as PLAIN, each after `header` bytes that hold its length: 4 or 0. */
export function joinDeltaStrings(
  prefixes: usize,
  suffixes: usize,
  count: i32,
  page: usize,
  header: i32,
  target: usize,
): void {
  for (let index = 0, from = page, at = target, previous = target; index < count; index++) {
    const prefix = prefixes === 0 ? 0 : item(prefixes, index);
    const suffix = item(suffixes, index);
    store<i32>(at, prefix + suffix);
    at += header;
    inline.always(copyBytes(at, previous, prefix));
    inline.always(copyBytes(at + prefix, from, suffix));
    previous = at;
    from += suffix;
    at += prefix + suffix;
  }
}
