/** Works out the repetition and definition levels of a column's leaves, one node at a time. */
import { NOT_NULL_ASSERT_VIOLATION } from '../../../values/conditions.js';
import { fail } from '../../../values/error.js';
import type { At, Heap, List, Region } from '../../assembly/heap.js';
import { NestedStore, type Store } from '../../assembly/stores.js';
import type { Levels } from './chunk.js';
import type { Leaf, Node } from './layout.js';

/** The entries that reach a node: one for each level that its leaves get, before the collections below it add more. */
interface Entries {
  /** A row of the node's store, or, for a null or an empty collection further out, the complement of its definition level. */
  readonly rows: List;
  readonly repetitions: At;
  /** Whether any of `rows` is such a complement. */
  readonly hasGaps: boolean;
}

/** Takes a leaf's levels and the rows of its store that have a value. They are valid during the call. */
type LeafWriter = (leaf: Leaf, levels: Levels, store: Store, rows: List) => void;

export class Shredder {
  /** Working memory, lent as a stack so that siblings use the same. */
  private readonly memory: Region[] = [];
  private lent = 0;

  constructor(private readonly heap: Heap) {}

  /** Calls `write` for each of the column's leaves in turn, and returns how many of the rows are null. */
  shred(column: Node, store: Store, rows: List, write: LeafWriter): number {
    this.lent = 0;
    return this.visit(column, store, { rows, repetitions: 0, hasGaps: false }, write);
  }

  private lend(count: number): List {
    this.memory[this.lent] ??= this.heap.region();
    return this.memory[this.lent++].list(count);
  }

  private visit(node: Node, store: Store, given: Entries, write: LeafWriter): number {
    const { lent } = this;
    let entries = given;
    let nulls = 0;
    if (store.hasNulls) {
      const rows = this.lend(given.rows.count);
      nulls = this.heap.loops.markNulls(store.present.at, given.rows.at, rows.count, ~(node.definition - 1), rows.at);
      if (nulls > 0 && !node.nullable)
        fail(NOT_NULL_ASSERT_VIOLATION, `A row has null in ${node.label}, which is NOT NULL.`);
      if (nulls > 0) entries = { rows, repetitions: given.repetitions, hasGaps: true };
    }
    if (store instanceof NestedStore) {
      const inner = store.offsets ? this.entriesOf(node, store.offsets.region.at, entries) : entries;
      for (const [index, child] of node.children.entries()) this.visit(child, store.children[index], inner, write);
    } else {
      this.writeLeaf(node.leaves[0], store, entries, write);
    }
    this.lent = lent;
    return nulls;
  }

  private entriesOf({ definition, repetition }: Node, offsets: At, outer: Entries): Entries {
    const { at, count } = outer.rows;
    const rows = this.lend(this.heap.loops.countEntries(offsets, at, count));
    const repetitions = this.lend(rows.count).at;
    const { expand } = this.heap.loops;
    const empties = expand(offsets, at, outer.repetitions, count, ~definition, repetition + 1, rows.at, repetitions);
    return { rows, repetitions, hasGaps: empties > 0 || outer.hasGaps };
  }

  private writeLeaf(leaf: Leaf, store: Store, { rows, repetitions, hasGaps }: Entries, write: LeafWriter): void {
    const { count } = rows;
    let definitions = 0;
    let kept = rows;
    if (hasGaps) {
      definitions = this.lend(count).at;
      const { at } = this.lend(count);
      kept = { at, count: this.heap.loops.splitGaps(rows.at, count, leaf.definition, definitions, at) };
    }
    write(leaf, { count, definitions, repetitions }, store, kept);
  }
}
