import type { List, Region } from '../../assembly/heap.js';
import { damaged } from './errors.js';
import type { Span, Workspace } from './workspace.js';

const CURSOR_WORDS = 6;

/** Streams levels or dictionary indexes from Parquet's mix of repeated and bit-packed runs, one page after another. */
export class HybridDecoder {
  private readonly cursor: Region;

  constructor(private readonly work: Workspace) {
    this.cursor = work.hold();
  }

  start({ at, size }: Span, width: number): this {
    if (width > 32) damaged('a page has an impossible bit width');
    const cursor = this.cursor.list(CURSOR_WORDS);
    this.work.heap.words.set([at, at + size, width, 0, 0, 0], cursor.at / 4);
    return this;
  }

  /** Skips the next `count` numbers if one run says that they all equal `value`. */
  skipRun(value: number, count: number): boolean {
    return this.work.heap.loops.skipRun(this.cursor.at, value, count) === 1;
  }

  /** The list is lent. */
  read(count: number): List {
    const numbers = this.work.lendList(count);
    if (!this.work.heap.loops.readRuns(this.cursor.at, count, numbers.at)) damaged('a page has too few values');
    return numbers;
  }

  /** For numbers of one bit. The bitmap is lent. */
  readBits(count: number): { bitmap: Uint8Array; set: number } {
    const { work } = this;
    const size = (count + 7) >>> 3;
    const [numbers, at] = [this.read(count), work.lend(size)];
    const set = work.heap.loops.packLowBits(numbers.at, count, at);
    return { bitmap: work.view(Uint8Array, at, size), set };
  }

  readInto(target: Int32Array, start: number, end: number): void {
    this.work.beginValues();
    const numbers = this.read(end - start);
    target.set(this.work.heap.items(numbers), start);
  }
}
