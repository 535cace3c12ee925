import { constantVector, gather } from '../../../batch/gather.js';
import type { BatchMemory } from '../../../batch/memory.js';
import type { UnreadBatch } from '../../../batch/sifter.js';
import type { Vector } from '../../../batch/vector.js';
import type { Binding } from './bind.js';
import { explain, Unreadable } from './errors.js';
import type { ColumnChunk, RowGroup } from './footer.js';
import { type LeafBinding, LeafReader, readFlatColumn } from './leaf-reader.js';
import { nestedColumnReader } from './nested-column.js';
import type { ChunkBytes } from './pages.js';
import type { Workspace } from './workspace.js';

/** Wide rows come in shorter batches, of about this size. */
const BATCH_BYTES = 4 * 1024 * 1024;
/** One long dictionary entry may be in every row. Even so a vector stays below this size. */
const MAX_VECTOR_BYTES = 128 * 1024 * 1024;

const NULL_FOUND = 'it holds a null, but the column is declared NOT NULL';

/** Reads `count` rows, and gives all of them or only `rows`, which ascend. */
type ColumnReader = (count: number, memory: BatchMemory, rows?: Int32Array) => Vector;

function columnReader(binding: Binding, open: (leaf: LeafBinding) => LeafReader): ColumnReader {
  if (binding.kind === 'missing')
    return (count, _, rows) => constantVector(binding.type, binding.value, rows?.length ?? count);
  if (binding.kind === 'leaf' && binding.leaf.annotation.kind === 'null') {
    if (!binding.nullable) throw new Unreadable(NULL_FOUND);
    return (count, _, rows) => constantVector(binding.type, null, rows?.length ?? count);
  }
  if (binding.kind === 'group') {
    const read = nestedColumnReader(binding, open);
    return (count, memory, rows) =>
      rows ? gather(binding.type, read(count, memory), rows, rows.length) : read(count, memory);
  }
  const reader = open(binding);
  return (count, memory, rows) => {
    const vector = readFlatColumn(reader, count, memory, rows);
    if (vector.validity && !binding.nullable) throw new Unreadable(NULL_FOUND);
    return vector;
  };
}

export function* batchesOf(
  path: string,
  group: RowGroup,
  bindings: readonly Binding[],
  chunks: ReadonlyMap<ColumnChunk, ChunkBytes>,
  work: Workspace,
  memory: BatchMemory,
  wantedRows: () => number,
): Generator<UnreadBatch> {
  work.beginRowGroup();
  let rowBytes = 0;
  let longest = 0;
  const open = (binding: LeafBinding): LeafReader => {
    const chunk = group.chunks[binding.leaf.index];
    const reader = new LeafReader(binding, chunks.get(chunk) as ChunkBytes, work);
    reader.advance();
    const valuesPerRow = Math.max(1, chunk.values / group.rows || 1);
    rowBytes += Math.max(8 * valuesPerRow, chunk.uncompressedSize / group.rows);
    longest = Math.max(longest, (reader.dictionary?.longestEntry ?? 0) * valuesPerRow);
    return reader;
  };
  const inColumn = <Result>(index: number, action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      const rows = `rows ${group.firstRow + 1} to ${group.firstRow + group.rows}`;
      throw explain(error, path, `column ${bindings[index].path}, ${rows}`);
    }
  };
  const readers = bindings.map((binding, index) => inColumn(index, () => columnReader(binding, open)));
  const mostRows = Math.ceil(Math.min(BATCH_BYTES / rowBytes, MAX_VECTOR_BYTES / longest));
  for (let done = 0; done < group.rows; ) {
    const length = Math.min(wantedRows(), mostRows, group.rows - done);
    done += length;
    memory.beginBatch();
    yield { length, read: (column, rows) => inColumn(column, () => readers[column](length, memory, rows)) };
  }
}
