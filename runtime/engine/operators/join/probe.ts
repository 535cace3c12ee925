/** Joins batches with one table. Each step takes a bounded number of pairs, however many rows share a key. */
import { Dictionary } from '../../../batch/dictionary.js';
import { constantVector, gather, gatherOrNull } from '../../../batch/gather.js';
import { Pairs } from '../../../batch/hash-index.js';
import type { Kernel } from '../../../batch/kernel.js';
import {
  BATCH_ROWS,
  type Batch,
  bitAt,
  createBitmap,
  isNullAt,
  layoutOf,
  setBit,
  type Vector,
} from '../../../batch/vector.js';
import type { Join } from '../../../plan/plan.js';
import { tooManyRows } from '../limit.js';
import { keepsUnmatched, onlyMarks, otherSide } from './sides.js';
import { firstCandidates, type JoinTable, keyVector, type Lookup, lookupsOf } from './table.js';

const NOTHING: Batch = { length: 0, columns: [] };

/** Enough that a batch whose rows have one match each is a single step, and its columns need no copy. */
const PAIRS_AT_ONCE = 2 * BATCH_ROWS;

function isEveryRow(rows: Int32Array, length: number): boolean {
  if (rows.length !== length) return false;
  for (let row = 0; row < length; row++) if (rows[row] !== row) return false;
  return true;
}

function rowsWith(flags: Uint8Array, flag: number): Int32Array {
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) if (flags[row] === flag) rows[count++] = row;
  return rows.subarray(0, count);
}

const dictionaries = /* @__PURE__ */ new WeakMap<Vector, Dictionary>();

/** A table's strings go on as row numbers into it. */
function dictionaryOf({ rows }: JoinTable, column: number): Dictionary {
  const strings = rows.columns[column];
  if (!dictionaries.has(strings)) dictionaries.set(strings, new Dictionary(strings, rows.length));
  return dictionaries.get(strings) as Dictionary;
}

export class Prober {
  private readonly pairs = new Pairs(PAIRS_AT_ONCE);
  private readonly lookups: readonly Lookup[];
  /** For each row of the table, if those without a match are wanted. */
  private readonly tableMatched: Uint8Array | undefined;

  constructor(
    private readonly join: Join,
    private readonly table: JoinTable,
    private readonly condition: Kernel | undefined,
  ) {
    this.lookups = lookupsOf(join);
    this.tableMatched = keepsUnmatched(join, table.side) ? new Uint8Array(table.rows.length) : undefined;
  }

  /**
   * A batch for each step, which may be empty. `matched` has a flag for each row and lasts through all the tables that
   * the batch meets. Only at the `last` is it known that a row has no match.
   */
  probe(batch: Batch, matched: Uint8Array, last: boolean): Iterable<Batch> {
    return onlyMarks(this.join) ? this.mark(batch, matched, last) : this.pair(batch, matched, last);
  }

  /** The table's rows that nothing has matched, if the join keeps them. */
  *unmatched(): Iterable<Batch> {
    const rows = this.tableMatched ? rowsWith(this.tableMatched, 0) : new Int32Array(0);
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      const found = rows.subarray(start, start + BATCH_ROWS);
      yield this.combine(this.join.output, undefined, found, found);
    }
  }

  /** Those columns of the pairs. Without a batch, or where nothing was found, a side is null. */
  private combine(columns: readonly number[], batch: Batch | undefined, probe: Int32Array, found: Int32Array): Batch {
    const { join, table } = this;
    const { length } = probe;
    const whole = batch && isEveryRow(probe, batch.length);
    const take = found.includes(-1) ? gatherOrNull : gather;
    const width = join.left.schema.length;
    const vectorAt = (position: number): Vector => {
      const [side, column] = position < width ? [0, position] : [1, position - width];
      const { type } = (side === 0 ? join.left : join.right).schema[column];
      if (side === table.side && layoutOf(type) === 'bytes') return dictionaryOf(table, column).pick(found, length);
      if (side === table.side) return take(type, table.rows.columns[column], found, length);
      if (!batch) return constantVector(type, null, length);
      return whole ? batch.columns[column] : gather(type, batch.columns[column], probe, length);
    };
    return { length, columns: columns.map(vectorAt) };
  }

  private combinePairs(columns: readonly number[], batch: Batch): Batch {
    const { probe, found, count } = this.pairs;
    return this.combine(columns, batch, probe.subarray(0, count), found.subarray(0, count));
  }

  /** Narrows the candidates to the matches. */
  private check({ keys }: Lookup, batch: Batch): void {
    const { join, table, pairs } = this;
    for (const key of table.indexes[0].span ? [] : keys) {
      const [probing, indexed] = [keyVector(key, otherSide(table.side), batch), keyVector(key, table.side, table.rows)];
      pairs.keepEqual(join.left.schema[key.left].type, probing, indexed, key.nullMatches === 'null');
    }
    if (!join.condition || !this.condition || pairs.count === 0) return;
    const [verdicts] = this.condition.processBatch(this.combinePairs(join.condition.columns, batch)).columns;
    pairs.keepWhere((pair) => bitAt(verdicts.values as Uint8Array, pair) && !isNullAt(verdicts, pair));
  }

  private *pair(batch: Batch, matched: Uint8Array, last: boolean): Iterable<Batch> {
    const { join, table, pairs } = this;
    const outer = last && keepsUnmatched(join, otherSide(table.side));
    const cursors = firstCandidates(join, table, 0, batch);
    for (let start = 0, end = 0; start < batch.length; start = end) {
      end = pairs.fill(table.indexes[0], cursors, start, PAIRS_AT_ONCE);
      this.check(this.lookups[0], batch);
      this.noteMatches(matched);
      yield outer ? this.withUnmatched(batch, matched, start, end) : this.combinePairs(join.output, batch);
    }
  }

  private noteMatches(matched: Uint8Array): void {
    const { tableMatched } = this;
    const { probe, found, count } = this.pairs;
    let repeated = 0;
    for (let pair = 0; pair < count; pair++) {
      repeated |= matched[probe[pair]];
      matched[probe[pair]] = 1;
    }
    if (repeated && this.join.type === 'single') tooManyRows();
    if (tableMatched) for (let pair = 0; pair < count; pair++) tableMatched[found[pair]] = 1;
  }

  /** The pairs and, each at its place among them, the rows `[start, end)` that have no match. */
  private withUnmatched(batch: Batch, matched: Uint8Array, start: number, end: number): Batch {
    const { probe, found, count } = this.pairs;
    const allProbe = new Int32Array(count + end - start);
    const allFound = new Int32Array(allProbe.length);
    let length = 0;
    // The row `end` may have some of its pairs here, and more to come.
    for (let row = start, pair = 0; row <= end; row++) {
      if (row < end && matched[row] === 0) {
        allProbe[length] = row;
        allFound[length++] = -1;
      }
      for (; pair < count && probe[pair] === row; pair++) {
        allProbe[length] = row;
        allFound[length++] = found[pair];
      }
    }
    return this.combine(this.join.output, batch, allProbe.subarray(0, length), allFound.subarray(0, length));
  }

  /** One match settles a row, so each tries one candidate, and those that are left then try ever more. */
  private *mark(batch: Batch, matched: Uint8Array, last: boolean): Iterable<Batch> {
    const { join, table, pairs } = this;
    for (const [index, lookup] of this.lookups.entries()) {
      const cursors = firstCandidates(join, table, index, batch);
      for (let row = 0; row < batch.length; row++) if (matched[row] === 1) cursors[row] = -1;
      for (let limit = 1, tried = 1; tried > 0; limit = Math.min(8 * limit, PAIRS_AT_ONCE)) {
        tried = 0;
        for (let start = 0; start < batch.length; ) {
          start = pairs.fill(table.indexes[index], cursors, start, limit);
          tried += pairs.count;
          this.check(lookup, batch);
          for (let pair = 0; pair < pairs.count; pair++) {
            matched[pairs.probe[pair]] = 1;
            cursors[pairs.probe[pair]] = -1;
          }
          yield NOTHING;
        }
      }
    }
    if (last) yield this.marked(batch, matched);
  }

  private marked(batch: Batch, matched: Uint8Array): Batch {
    const { type, output } = this.join;
    if (type !== 'existence') {
      const rows = rowsWith(matched, type === 'semi' ? 1 : 0);
      return this.combine(output, batch, rows, rows);
    }
    const values = createBitmap(batch.length);
    for (let row = 0; row < batch.length; row++) if (matched[row] === 1) setBit(values, row);
    return { length: batch.length, columns: [...output.map((column) => batch.columns[column]), { values }] };
  }
}
