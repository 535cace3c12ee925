/** The WebAssembly memory in which one file's pages are decoded. */
import { type ArrayKind, type BatchMemory, copyOf } from '../../../batch/memory.js';
import type { Vector } from '../../../batch/vector.js';
import { type At, type Heap, type List, MAX_REGION, type Region } from '../../assembly/heap.js';
import { Unreadable } from './errors.js';

/** Bytes in the heap. */
export interface Span {
  readonly at: At;
  readonly size: number;
}

/** Regions that are handed out in turn, and all taken back at once. */
class RegionStack {
  private readonly regions: Region[] = [];
  private used = 0;

  constructor(private readonly heap: Heap) {}

  next(): Region {
    this.regions[this.used] ??= this.heap.region();
    return this.regions[this.used++];
  }

  takeBack(): void {
    while (this.used > 0) this.regions[--this.used].clear();
  }
}

/** Empties the region and gives it that many bytes, as many as a damaged page may claim. */
export function fill(region: Region, size: number): Span {
  if (size > MAX_REGION) throw new Unreadable('it is damaged, or has a page of more than 2 GiB');
  return { at: region.clear().extend(size), size };
}

/**
 * Values pass from step to step as views of the heap, and are copied out at the end. A view may be read even after the
 * heap has moved, since the memory that it left does not change.
 */
export class Workspace {
  private readonly held: RegionStack;
  private readonly lent: RegionStack;

  constructor(readonly heap: Heap) {
    this.held = new RegionStack(heap);
    this.lent = new RegionStack(heap);
  }

  beginRowGroup(): void {
    this.held.takeBack();
  }

  /** A region until the next row group begins. */
  hold(): Region {
    return this.held.next();
  }

  /** Takes back all that was lent. */
  beginValues(): void {
    this.lent.takeBack();
  }

  lend(size: number): At {
    return fill(this.lent.next(), size).at;
  }

  lendList(count: number): List {
    return { at: this.lend(count * 4), count };
  }

  view<Values>(kind: ArrayKind<Values>, at: At, length: number): Values {
    return new kind(this.heap.buffer, at, length);
  }

  /** Where the array is in the heap, after a copy if it was not there. */
  addressOf(array: ArrayBufferView): At {
    return array.buffer === this.heap.buffer ? array.byteOffset : this.lent.next().append(array);
  }
}

/** A flat vector that may lie in a workspace, in memory that outlasts it. */
export function copyOut({ values, validity, offsets }: Vector, memory: BatchMemory): Vector {
  return {
    values: Array.isArray(values) ? values : copyOf(values, memory),
    validity: validity && copyOf(validity, memory),
    offsets: offsets && copyOf(offsets, memory),
  };
}
