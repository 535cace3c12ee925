import { Dictionary } from '../../../batch/dictionary.js';
import { gather } from '../../../batch/gather.js';
import type { BatchMemory } from '../../../batch/memory.js';
import { layoutOf, type Vector, wordsOf } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import { damaged } from './errors.js';

function outside(): never {
  damaged('a page points outside its dictionary');
}

function checkIndexes(indexes: Int32Array, count: number, size: number): void {
  for (let at = 0; at < count; at++) if (indexes[at] >>> 0 >= size) outside();
}

function lookUpPairs(source: Int32Array, size: number, indexes: Int32Array, count: number, target: Int32Array): void {
  for (let at = 0; at < count; at++) {
    const index = indexes[at];
    if (index < 0 || index >= size) outside();
    target[at << 1] = source[index << 1];
    target[(at << 1) | 1] = source[(index << 1) | 1];
  }
}

/** A column chunk's dictionary, already in the wanted type. */
export class ChunkDictionary {
  readonly strings: Dictionary | undefined;

  constructor(
    private readonly type: DataType,
    private readonly entries: Vector,
    private readonly size: number,
  ) {
    if (layoutOf(type) === 'bytes') this.strings = new Dictionary(entries, size);
  }

  lookUp(indexes: Int32Array, count: number, memory: BatchMemory): Vector {
    const { type, entries, size, strings } = this;
    const layout = layoutOf(type);
    if (layout !== 'int64' && layout !== 'float64') {
      checkIndexes(indexes, count, size);
      if (!strings) return gather(type, entries, indexes, count);
      const ids = memory.allocate(Int32Array, count);
      ids.set(indexes.subarray(0, count));
      return strings.vector(ids, undefined, memory);
    }
    const values = layout === 'int64' ? memory.allocate(BigInt64Array, count) : memory.allocate(Float64Array, count);
    lookUpPairs(wordsOf(entries.values as Float64Array), size, indexes, count, wordsOf(values));
    return { values };
  }
}
