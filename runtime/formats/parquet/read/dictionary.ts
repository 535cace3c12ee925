import { Dictionary } from '../../../batch/dictionary.js';
import { gather } from '../../../batch/gather.js';
import { type ArrayKind, type BatchMemory, copyOf, freshMemory } from '../../../batch/memory.js';
import { type FixedValues, layoutOf, type Vector } from '../../../batch/vector.js';
import type { DataType } from '../../../values/types.js';
import type { List, Region } from '../../assembly/heap.js';
import { copyOut, type Workspace } from './workspace.js';

const WORDS: Readonly<Record<string, number>> = { int32: 1, float32: 1, int64: 2, float64: 2, int128: 4 };

/** How many words a row takes, or 0 if that is not a whole or a fixed number. */
export function wordsPerRow(type: DataType): number {
  return WORDS[layoutOf(type)] ?? 0;
}

/** A column chunk's dictionary, already in the wanted type. */
export interface ChunkDictionary {
  readonly size: number;
  /** The id for a null row. */
  readonly none: number;
  /** In bytes, for strings. */
  readonly longestEntry: number;
  lookUp(ids: List, validity: Uint8Array | undefined, memory: BatchMemory): Vector;
}

/** Strings are not looked up at all: the vector keeps their ids. */
function ofStrings({ heap }: Workspace, entries: Vector, size: number): ChunkDictionary {
  const strings = new Dictionary({ values: (entries.values as Uint8Array).slice(), offsets: entries.offsets }, size);
  return {
    size,
    none: size,
    longestEntry: strings.longestEntry,
    lookUp: (ids, validity, memory) => strings.vector(copyOf(heap.items(ids), memory), validity, memory),
  };
}

function wordFinder(work: Workspace, width: number, entries: FixedValues, region: Region): ChunkDictionary['lookUp'] {
  const kind = entries.constructor as ArrayKind<FixedValues>;
  const source = region.clear().append(entries);
  return ({ at, count }, validity, memory) => {
    const target = work.lend(count * width * 4);
    work.heap.loops.gatherWords(source, width, at, count, target);
    return { values: copyOf(work.view(kind, target, (count * width * 4) / kind.BYTES_PER_ELEMENT), memory), validity };
  };
}

function otherFinder({ heap }: Workspace, type: DataType, entries: Vector): ChunkDictionary['lookUp'] {
  return (ids, validity) => ({ values: gather(type, entries, heap.items(ids), ids.count).values, validity });
}

/** The entries may be lent. The dictionary has `region` to itself. */
export function chunkDictionary(
  work: Workspace,
  type: DataType,
  entries: Vector,
  size: number,
  region: Region,
): ChunkDictionary {
  if (layoutOf(type) === 'bytes') return ofStrings(work, entries, size);
  const width = wordsPerRow(type);
  const lookUp =
    width > 0
      ? wordFinder(work, width, entries.values as FixedValues, region)
      : otherFinder(work, type, copyOut(entries, freshMemory));
  return { size, none: 0, longestEntry: 0, lookUp };
}
