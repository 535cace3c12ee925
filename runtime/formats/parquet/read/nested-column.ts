/** Makes the vectors of arrays, maps and structs from their leaves' repetition and definition levels. */

import { withRoom } from '../../../batch/buffers.js';
import { concatVectors, type VectorRange } from '../../../batch/concat.js';
import { constantVector, spread } from '../../../batch/gather.js';
import type { BatchMemory } from '../../../batch/memory.js';
import { createBitmap, nestedVector, type Vector } from '../../../batch/vector.js';
import type { Binding } from './bind.js';
import { damaged, Unreadable } from './errors.js';
import type { LeafBinding, LeafReader } from './leaf-reader.js';
import type { FileNode } from './schema.js';

/** How many repetition levels are decoded at a time, in search of the end of a batch. */
const WINDOW = 4096;

function countEqual(levels: Int32Array, start: number, end: number, level: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (levels[at] === level) count++;
  return count;
}

/** One leaf's levels and values, for a batch of rows at a time. */
class Leaf {
  /** The batch has the first `count` of each. */
  repetitions: Int32Array = new Int32Array(0);
  definitions: Int32Array = new Int32Array(0);
  count = 0;
  /** The values that are not null, a range for each page. */
  values: VectorRange[] = [];
  /** Repetition levels from `count` up to here were decoded ahead, from the current page. */
  private decoded = 0;
  private rowsToStart = 0;

  constructor(
    private readonly reader: LeafReader,
    private readonly readsValues: boolean,
  ) {}

  read(rows: number, memory: BatchMemory): void {
    const { reader } = this;
    this.repetitions.copyWithin(0, this.count, this.decoded);
    this.decoded -= this.count;
    this.count = 0;
    this.values = [];
    this.rowsToStart = rows;
    // A row may go on in the next page.
    while (reader.advance()) {
      const end = this.endInPage();
      if (end > this.count) this.take(end, memory);
      if (reader.left > 0) break;
    }
    if (this.rowsToStart > 0) damaged('a column has fewer values than its row group has rows');
    if (this.repetitions[0] !== 0) damaged('a column starts in the middle of a row');
  }

  /** Where the batch ends, or the page if that comes first. */
  private endInPage(): number {
    const levels = this.reader.page?.repetitions;
    const pageEnd = this.count + this.reader.left;
    if (levels === undefined) {
      const end = Math.min(pageEnd, this.count + this.rowsToStart);
      this.repetitions = withRoom(this.repetitions, end);
      this.rowsToStart -= end - this.count;
      this.decoded = end;
      return end;
    }
    for (let at = this.count; ; ) {
      at = this.skipRows(at);
      if (at < this.decoded || at === pageEnd) return at;
      this.decoded = Math.min(pageEnd, at + WINDOW);
      this.repetitions = withRoom(this.repetitions, this.decoded);
      levels.readInto(this.repetitions, at, this.decoded);
    }
  }

  /** Moves through the decoded levels, up to the first that starts a row of the next batch. */
  private skipRows(start: number): number {
    const { repetitions, decoded } = this;
    let rows = this.rowsToStart;
    let at = start;
    for (; at < decoded; at++) {
      if (repetitions[at] !== 0) continue;
      if (rows === 0) break;
      rows--;
    }
    this.rowsToStart = rows;
    return at;
  }

  private take(end: number, memory: BatchMemory): void {
    const { reader, count: start } = this;
    const { definition } = reader.binding.leaf;
    this.definitions = withRoom(this.definitions, end);
    reader.page?.definitions?.readInto(this.definitions, start, end);
    const present = this.readsValues ? countEqual(this.definitions, start, end, definition) : 0;
    if (present > 0) this.values.push({ vector: reader.readValues(present, memory), start: 0, end: present });
    reader.left -= end - start;
    this.count = end;
  }
}

/** The rows that a node's vector must have. */
interface Rows {
  readonly length: number;
  /** A definition level below this is that of an empty or null collection further out, and is no row here. */
  readonly floor: number;
  /** How many are null because a struct around them is. */
  readonly nulls: number;
  /** Which those are, if any. */
  readonly validity?: Uint8Array;
}

/** Sets a bit for each of the node's rows that is not null, and returns how many are. */
function markPresent(
  { repetitions, definitions, count }: Leaf,
  node: FileNode,
  rows: Rows,
  validity: Uint8Array,
): number {
  const { repetition, definition } = node;
  const { floor } = rows;
  let row = 0;
  let present = 0;
  for (let at = 0; at < count; at++) {
    const level = definitions[at];
    if (level < floor || repetitions[at] > repetition) continue;
    const bit = level >= definition ? 1 : 0;
    validity[row >>> 3] |= bit << (row & 7);
    present += bit;
    row++;
  }
  if (row !== rows.length) damaged('the parts of a nested column do not agree');
  return present;
}

function fillOffsets(
  { repetitions, definitions, count }: Leaf,
  node: FileNode,
  floor: number,
  offsets: Int32Array,
): void {
  const { repetition, definition } = node;
  let row = 0;
  let entries = 0;
  for (let at = 0; at < count; at++) {
    const level = definitions[at];
    const depth = repetitions[at];
    if (depth <= repetition && level >= floor) offsets[row++] = entries;
    if (depth <= repetition + 1 && level > definition) entries++;
  }
  offsets[row] = entries;
  if (offsets[0] !== 0) damaged('the parts of a nested column do not agree');
}

interface Assembler {
  /** The levels of any one of them give the node's shape. */
  readonly leaves: readonly Leaf[];
  assemble(rows: Rows, memory: BatchMemory): Vector;
}

type Opener = (binding: LeafBinding) => LeafReader;

function assemblerFor(binding: Binding, open: Opener): Assembler {
  const { type } = binding;
  const checkNulls = (rows: Rows, present: number): void => {
    if (!binding.nullable && rows.length - present > rows.nulls)
      throw new Unreadable(`${binding.path} holds a null, but is declared NOT NULL`);
  };
  const allNull = (rows: Rows): Vector => {
    checkNulls(rows, 0);
    return constantVector(type, null, rows.length);
  };
  if (binding.kind === 'missing') {
    const assemble = ({ length, nulls, validity }: Rows): Vector => {
      const defaults = constantVector(type, binding.value, length - nulls);
      return validity ? spread(type, defaults, length - nulls, validity, length) : defaults;
    };
    return { leaves: [], assemble };
  }
  if (binding.kind === 'leaf') {
    const hasValues = binding.leaf.annotation.kind !== 'null';
    const leaf = new Leaf(open(binding), hasValues);
    const assemble = (rows: Rows): Vector => {
      const { values } = leaf;
      const size = values.reduce((sum, { end }) => sum + end, 0);
      const dense = values.length === 1 ? values[0].vector : concatVectors(type, values);
      if (size === rows.length) return dense;
      const validity = createBitmap(rows.length);
      if (markPresent(leaf, binding.leaf, rows, validity) !== size) damaged('a column has a level that is too high');
      checkNulls(rows, size);
      return spread(type, dense, size, validity, rows.length);
    };
    return { leaves: [leaf], assemble: hasValues ? assemble : allNull };
  }
  const { node, witness } = binding;
  const children = binding.children.map((child) => assemblerFor(child, open));
  const leaves = witness ? [new Leaf(open(witness), false)] : children.flatMap((child) => child.leaves);
  const assemble = (rows: Rows, memory: BatchMemory): Vector => {
    const { length } = rows;
    const validity = createBitmap(length);
    const present = markPresent(leaves[0], node, rows, validity);
    checkNulls(rows, present);
    const offsets = node.kind === 'struct' ? undefined : memory.allocate(Int32Array, length + 1);
    if (offsets) fillOffsets(leaves[0], node, rows.floor, offsets);
    const inner = offsets
      ? { length: offsets[length], floor: node.definition + 1, nulls: 0 }
      : { length, floor: rows.floor, nulls: length - present, validity };
    const vectors = children.map((child) => child.assemble(inner, memory));
    return nestedVector(vectors, present < length ? validity : undefined, offsets);
  };
  return { leaves, assemble };
}

/** Returns a function that reads the column's next rows. */
export function nestedColumnReader(binding: Binding, open: Opener): (count: number, memory: BatchMemory) => Vector {
  const { leaves, assemble } = assemblerFor(binding, open);
  return (length, memory) => {
    for (const leaf of leaves) leaf.read(length, memory);
    return assemble({ length, floor: 0, nulls: 0 }, memory);
  };
}
