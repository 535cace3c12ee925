import { Region } from '../../runtime/formats/assembly/heap.js';

const POISON = 0xa5;

/**
 * While `work` runs, each request for room moves the heap and spoils the memory that it left. The region gets just the
 * room that it asked for, at a new address, and its old bytes are spoilt too.
 */
export async function withRestlessHeap(work) {
  const { reserve } = Region.prototype;
  let moves = 0;
  Region.prototype.reserve = function (count) {
    const { heap, at, size } = this;
    this.capacity = 0;
    const room = reserve.call(this, count);
    if (this.at !== at) heap.bytes.fill(POISON, at, at + size);
    const left = heap.bytes;
    heap.move(heap.top);
    left.fill(POISON, 0, heap.top);
    moves++;
    return room;
  };
  try {
    return { result: await work(), moves };
  } finally {
    Region.prototype.reserve = reserve;
  }
}
