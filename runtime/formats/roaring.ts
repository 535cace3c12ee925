/** Reads Roaring bitmaps, as their format specification lays them out. Bytes that are no such bitmap throw. */
import { viewOf } from '../batch/buffers.js';

const COOKIE = 12_346;
const COOKIE_WITH_RUNS = 12_347;
/** With runs, fewer containers than this have no table of offsets. */
const OFFSETS_FROM = 4;
const LARGEST_ARRAY = 4096;
const CONTAINER_VALUES = 65_536;

/** Calls `visit` with `base` plus each value of the 32-bit bitmap at `start`, in order. Returns where the bitmap ends. */
export function readRoaring32(bytes: Uint8Array, start: number, base: number, visit: (value: number) => void): number {
  const view = viewOf(bytes);
  const short = (at: number): number => view.getUint16(at, true);
  const hasRuns = short(start) === COOKIE_WITH_RUNS;
  if (!hasRuns && view.getUint32(start, true) !== COOKIE) throw new RangeError('not a Roaring bitmap');
  const containers = hasRuns ? short(start + 2) + 1 : view.getUint32(start + 4, true);
  const header = start + 4 + (hasRuns ? (containers + 7) >>> 3 : 4);
  let at = header + containers * (hasRuns && containers < OFFSETS_FROM ? 4 : 8);
  for (let index = 0; index < containers; index++) {
    const first = base + short(header + index * 4) * CONTAINER_VALUES;
    const size = short(header + index * 4 + 2) + 1;
    if (hasRuns && (bytes[start + 4 + (index >>> 3)] >>> (index & 7)) & 1) {
      const end = at + 2 + short(at) * 4;
      for (at += 2; at < end; at += 4) {
        for (let value = short(at), last = value + short(at + 2); value <= last; value++) visit(first + value);
      }
    } else if (size <= LARGEST_ARRAY) {
      for (const end = at + size * 2; at < end; at += 2) visit(first + short(at));
    } else {
      for (let value = 0; value < CONTAINER_VALUES; value += 32, at += 4) {
        for (let bits = view.getInt32(at, true); bits !== 0; bits &= bits - 1)
          visit(first + value + 31 - Math.clz32(bits & -bits));
      }
    }
  }
  return at;
}

/** The portable 64-bit form: a 32-bit bitmap for each upper half. */
export function readRoaring64(bytes: Uint8Array, start: number, visit: (value: number) => void): void {
  const view = viewOf(bytes);
  let at = start + 8;
  for (let left = Number(view.getBigUint64(start, true)); left > 0; left--)
    at = readRoaring32(bytes, at + 4, view.getUint32(at, true) * 2 ** 32, visit);
}
