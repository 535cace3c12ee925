/**
 * Drops rows early that something later would drop anyway, so that their other columns need not be read. Since nothing
 * relies on a test, one that turns few rows away is left out for a while.
 */
import type { DataType } from '../values/types.js';
import { gather } from './gather.js';
import { BATCH_ROWS, type Batch, type Vector } from './vector.js';

const LONGEST_REST = 32;
/** What follows costs something for each batch, however short, so while few rows are kept more are read at once. */
const LONG_BATCH_ROWS = 4 * BATCH_ROWS;

export interface RowTest {
  readonly columns: readonly number[];
  /** It pays only if it keeps less than this share of the rows. */
  readonly paysBelow: number;
  /** Given those columns: the rows that pass, in order. The next call may overwrite them. */
  keep(batch: Batch): Int32Array;
}

/** A batch whose columns are yet to be read. Each must be read once, for these rows or else for all. */
export interface UnreadBatch {
  readonly length: number;
  read(column: number, rows: Int32Array | undefined): Vector;
}

export interface SiftedBatch extends Batch {
  readonly columns: Vector[];
  /** Where its rows were, unless they are all. */
  readonly rows: Int32Array | undefined;
}

function picked(rows: Int32Array, positions: Int32Array): Int32Array {
  const result = new Int32Array(positions.length);
  for (let at = 0; at < positions.length; at++) result[at] = rows[positions[at]];
  return result;
}

export class Sifter {
  /** How many rows the next batch had best have. */
  batchRows = BATCH_ROWS;
  /** For each test: the batches that it is still to sit out, and how many it sat out last. */
  private readonly rests: { left: number; last: number }[];

  constructor(
    private readonly types: readonly DataType[],
    private readonly tests: readonly RowTest[],
  ) {
    this.rests = tests.map(() => ({ left: 0, last: 0 }));
  }

  /** `given` leaves some rows out from the start. */
  sift(batch: UnreadBatch, given?: Int32Array): SiftedBatch {
    const { types, tests, rests } = this;
    let rows = given;
    let { length } = given ?? batch;
    let vectors: (Vector | undefined)[] = [];
    const vectorOf = (column: number): Vector => (vectors[column] ??= batch.read(column, rows));
    for (let index = 0; index < tests.length && length > 0; index++) {
      const [test, rest] = [tests[index], rests[index]];
      if (rest.left-- > 0) continue;
      const kept = test.keep({ length, columns: test.columns.map(vectorOf) });
      const pays = kept.length < test.paysBelow * length;
      rest.last = pays ? 0 : Math.min(LONGEST_REST, 2 * rest.last + 1);
      rest.left = rest.last;
      if (!pays) continue;
      length = kept.length;
      vectors = vectors.map((vector, column) => vector && gather(types[column], vector, kept, length));
      rows = rows ? picked(rows, kept) : kept.slice();
    }
    this.batchRows = length * LONG_BATCH_ROWS <= batch.length * BATCH_ROWS ? LONG_BATCH_ROWS : BATCH_ROWS;
    return { length, columns: types.map((_, column) => vectorOf(column)), rows };
  }
}
