/** The loops of assembly/, and the memory that they work in. */
import { LIMIT_EXCEEDED } from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import { BINARY } from './binary.generated.js';

/** An address in a heap. It stays valid until its region grows. 0 stands for none. */
export type At = number;

/** A list of 32-bit numbers, such as rows. */
export interface List {
  readonly at: At;
  readonly count: number;
}

export function sublist({ at }: List, start: number, end: number): List {
  return { at: at + start * 4, count: end - start };
}

/** The list in pieces of at most `size`. */
export function* sublists(list: List, size: number): Iterable<List> {
  for (let start = 0; start < list.count; start += size) yield sublist(list, start, Math.min(start + size, list.count));
}

/** assembly/ describes each. */
export interface Loops {
  gatherWords(values: At, width: number, rows: At, count: number, target: At): void;
  gatherFlags(flags: At, rows: At, count: number, target: At): void;
  gatherOffsets(offsets: At, rows: At, count: number, target: At): number;
  gatherBytes(bytes: At, offsets: At, rows: At, count: number, target: At): void;
  listEntries(offsets: At, rows: At, count: number, target: At): void;
  shiftOffsets(offsets: At, count: number, shift: number): void;
  unpackFlags(bitmap: At, count: number, target: At): void;
  unpackWords(bitmap: At, count: number, target: At): void;
  narrowDecimals(values: At, count: number, width: number, target: At): void;
  packFlags(flags: At, size: number, count: number, target: At): void;
  countRows(partitions: At, count: number, counts: At): void;
  scatterRows(partitions: At, count: number, pileOf: At, next: At, order: At): void;

  normalizeFloats(values: At, width: number, count: number, signedZeros: boolean): void;
  startHashes(hashes: At, count: number, seed: number): void;
  hashNulls(hashes: At, count: number, present: At): void;
  hashNothing(hashes: At, count: number): void;
  hashWords(hashes: At, count: number, present: At, values: At, width: number): void;
  hashStrings(hashes: At, count: number, present: At, bytes: At, offsets: At): void;
  hashEntries(hashes: At, count: number, offsets: At, entryHashes: At): void;
  narrowHashes(hashes: At, count: number, buckets: number): void;
  placeHashes(hashes: At, count: number, slots: At, bits: number): void;
  numberHashes(hashes: At, count: number, slots: At, bits: number, known: At, size: number, ids: At, added: At): number;
  sameNulls(count: number, present: At, otherPresent: At, rows: At): 0 | 1;
  sameWords(count: number, present: At, values: At, others: At, rows: At, width: number): 0 | 1;
  sameLengths(count: number, offsets: At, otherOffsets: At, rows: At): 0 | 1;
  sameStrings(count: number, present: At, bytes: At, offsets: At, otherBytes: At, otherOffsets: At, rows: At): 0 | 1;
  findInBitmap(
    values: At,
    width: number,
    count: number,
    low: number,
    high: number,
    bitmap: At,
    size: number,
    rows: At,
  ): number;
  sortRows(keys: At, keyCount: number, count: number, wanted: number, rows: At, scratch: At): void;
  countBounds(rows: At, count: number, bounds: number, target: At): void;

  addToSixteen(sums: At, terms: At, start: number, end: number): void;
  spreadOfFrames(values: At, firsts: At, widths: At, count: number, means: At, squares: At): void;

  markNulls(present: At, entries: At, count: number, gap: number, target: At): number;
  countEntries(offsets: At, entries: At, count: number): number;
  expand(
    offsets: At,
    outer: At,
    outerLevels: At,
    count: number,
    empty: number,
    repeated: number,
    entries: At,
    levels: At,
  ): number;
  splitGaps(entries: At, count: number, definition: number, levels: At, kept: At): number;
  countLevel(levels: At, count: number, level: number): number;

  buildDictionary(
    values: At,
    offsets: At,
    width: number,
    rows: At,
    count: number,
    indexes: At,
    firsts: At,
    scratch: At,
  ): number;
  numberKeys(keys: At, count: number, indexes: At, firsts: At, places: At): number;
  poolStrings(pool: At, values: At, bounds: At, start: number, end: number, ids: At): number;
  placeStrings(bytes: At, offsets: At, count: number, slots: At, bits: number): void;
  listUnknown(translation: At, keys: At, count: number, unknown: At): number;
  scatterWords(values: At, places: At, count: number, target: At): void;
  boundsOfIntegers(values: At, width: number, rows: At, count: number, found: At): void;
  boundsOfFloats(values: At, width: number, rows: At, count: number, found: At): number;
  boundsOfStrings(page: At, count: number, found: At): void;

  plainSize(offsets: At, rows: At, count: number): number;
  writeStrings(bytes: At, offsets: At, rows: At, count: number, target: At): number;
  writeBigEndian(values: At, length: number, rows: At, count: number, target: At): number;
  packBits(values: At, count: number, width: number, target: At): number;
  writeHybrid(values: At, count: number, width: number, only: number, target: At): number;

  readRuns(cursor: At, count: number, target: At): 0 | 1;
  skipRun(cursor: At, value: number, count: number): 0 | 1;
  areBelow(numbers: At, count: number, limit: number): 0 | 1;
  packLowBits(numbers: At, count: number, bitmap: At): number;

  splitStrings(page: At, end: At, count: number, offsets: At, target: At): At;
  copyBits(bitmap: At, first: number, count: number, target: At): void;
  joinStreams(page: At, width: number, count: number, target: At): void;
  countDeltas(page: At): number;
  unpackDeltas(page: At, end: At, words: number, count: number, target: At): At;
  measureDeltaStrings(prefixes: At, suffixes: At, count: number, available: number): number;
  joinDeltaStrings(prefixes: At, suffixes: At, count: number, page: At, header: number, target: At): void;

  spreadWords(dense: At, width: number, present: At, count: number, target: At): void;
  spreadIds(dense: At, none: number, present: At, count: number, target: At): void;
  extendIntegers(values: At, count: number, from: number, to: number, signed: boolean, target: At): void;
  readBigEndian(bytes: At, offsets: At, width: number, count: number, target: At): 0 | 1;
  microsFromInt96(values: At, count: number, target: At): void;
  microsFromNanos(values: At, count: number, target: At): void;
  microsFromMillis(values: At, count: number, target: At): 0 | 1;

  splitCsv(
    dialect: At,
    from: At,
    stop: At,
    limit: At,
    spare: number,
    maxRows: number,
    origin: number,
    starts: At,
  ): number;
  splitJson(
    record: At,
    masked: boolean,
    from: At,
    stop: At,
    spare: number,
    maxRows: number,
    origin: number,
    starts: At,
  ): number;
  addMember(struct: At, member: At): void;
  splitLines(
    separator: At,
    length: number,
    from: At,
    stop: At,
    limit: At,
    isLast: boolean,
    maxRows: number,
    spans: At,
  ): number;
  readValues(rule: At, spans: At, count: number, values: At, clocks: At, left: At): number;
  shiftTimes(values: At, count: number, seconds: At): void;
  flagSpans(spans: At, count: number, skip: number, bitmap: At): 0 | 1;
  measureSpans(spans: At, count: number, first: number, ends: At): number;
  joinSpans(spans: At, count: number, target: At): void;

  compress(input: At, size: number, isText: boolean, table: At, output: At): number;
  decompress(input: At, inputSize: number, table: At, output: At, size: number): 0 | 1;
}

/** Node's types leave this to those of the DOM. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Loops };
};

const PAGE = 65_536;
const MAX_HEAP = 65_535 * PAGE;
export const MAX_REGION = 2 ** 31 - PAGE;
/** The loops move whole vectors, so each may overrun its region by this much. */
const SLACK = 32;
/** Memory that is never touched costs nothing, and a move costs a copy. */
const HEADROOM = 4;
/** V8 counts all of it towards its next full collection, which a program that makes many small writes would feel. */
const FIRST_HEAP = 8 * PAGE;

let compiled: object | undefined;

/**
 * WebAssembly memory is never grown here. That would detach a buffer, after which V8 checks every access to a typed array
 * in the thread. A full heap moves to a larger memory, at the same addresses, so `loops`, `bytes` and `words` change
 * whenever a region grows: make room first, and then use them.
 */
export class Heap {
  loops!: Loops;
  buffer!: ArrayBuffer;
  bytes: Uint8Array = new Uint8Array(0);
  words!: Int32Array;
  /** For what is needed only during one call of a loop. */
  scratch: Region;
  private readonly regions: Region[] = [];
  private top = SLACK;

  constructor() {
    this.move(FIRST_HEAP);
    this.scratch = this.region();
  }

  /** Forgets all regions, and keeps the memory. */
  clear(): this {
    this.regions.length = 0;
    this.top = SLACK;
    this.scratch = this.region();
    return this;
  }

  region(): Region {
    const region = new Region(this, this.allocate(0));
    this.regions.push(region);
    return region;
  }

  /** Valid until a region grows. */
  view(at: At, size: number): Uint8Array {
    return this.bytes.subarray(at, at + size);
  }

  /** Valid until a region grows. */
  items({ at, count }: List): Int32Array {
    return this.words.subarray(at / 4, at / 4 + count);
  }

  /** Nothing is freed before the whole heap. Regions at least double, so what they leave is less than what they hold. */
  allocate(size: number): At {
    const at = this.top;
    const top = at + Math.ceil(size / 16) * 16 + SLACK;
    if (size > MAX_REGION || top > MAX_HEAP) fail(LIMIT_EXCEEDED, 'The rows that must be held at once are too large.');
    if (top > this.bytes.length) this.move(Math.min(top * HEADROOM, MAX_HEAP));
    this.top = top;
    return at;
  }

  private move(size: number): void {
    compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE) });
    const bytes = new Uint8Array(memory.buffer);
    for (const { at, size } of this.regions) bytes.set(this.view(at, size), at);
    this.buffer = memory.buffer;
    this.bytes = bytes;
    this.words = new Int32Array(memory.buffer);
    this.loops = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
  }
}

/** Heaps for one kind of short work. A new one costs a fault for each page, so spare ones stay until V8 collects them. */
export class HeapPool {
  private readonly spare: WeakRef<Heap>[] = [];

  take(): Heap {
    return this.spare.pop()?.deref()?.clear() ?? new Heap();
  }

  /** Nothing may use it afterwards. */
  give(heap: Heap): void {
    this.spare.push(new WeakRef(heap));
  }

  lend<Result>(work: (heap: Heap) => Result): Result {
    const heap = this.take();
    const result = work(heap);
    this.give(heap);
    return result;
  }
}

/** A growing buffer in a heap. Its first `size` bytes are kept when it or the heap moves. */
export class Region {
  size = 0;
  private capacity = 0;

  constructor(
    readonly heap: Heap,
    public at: At,
  ) {}

  /** Makes room for `count` more bytes, and gives their address. */
  reserve(count: number): At {
    const { heap, size } = this;
    if (size + count > this.capacity) {
      const capacity = Math.max(size + count, Math.min(this.capacity * 2, MAX_REGION));
      const at = heap.allocate(capacity);
      heap.bytes.copyWithin(at, this.at, this.at + size);
      this.at = at;
      this.capacity = capacity;
    }
    return this.at + size;
  }

  /** Adds `count` bytes, for the caller to fill, and gives their address. */
  extend(count: number): At {
    const at = this.reserve(count);
    this.size += count;
    return at;
  }

  append({ buffer, byteOffset, byteLength }: ArrayBufferView): At {
    const at = this.extend(byteLength);
    this.heap.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    return at;
  }

  clear(): this {
    this.size = 0;
    return this;
  }

  /** Makes it a list, for the caller to fill. */
  list(count: number): List {
    return { at: this.clear().extend(count * 4), count };
  }

  /** Valid until a region grows. */
  contents(): Uint8Array {
    return this.heap.view(this.at, this.size);
  }
}
