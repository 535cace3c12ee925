/** One side of a join in memory, and how the other's rows find their candidates there. */
import { batchBytes } from '../../../batch/concat.js';
import { createIndex, createSpanIndex, findFirst, findFirstInSpan, type HashIndex } from '../../../batch/hash-index.js';
import { spanOf } from '../../../batch/integer-span.js';
import { type Batch, createBitmap, type Vector } from '../../../batch/vector.js';
import type { Join, JoinKey } from '../../../plan/plan.js';
import { hashRows } from '../../../rows/key-rows.js';
import { otherSide, type Side } from './sides.js';

/** Unlike that of any exchange or spill, after which a part's rows would have much of their hash in common. */
const SEED = -1;
const INDEX_BYTES_PER_ROW = 24;
/** An index by place may be as large as one of hashes, or this large. */
const FREE_PLACES = 2 ** 16;

/** One way for two rows to match: `keys` are equal, and on the side `nullOn` the key `wild` is null. */
export interface Lookup {
  readonly keys: readonly JoinKey[];
  readonly wild?: { readonly key: JoinKey; readonly nullOn: Side };
}

export function lookupsOf({ keys }: Join): Lookup[] {
  const key = keys.find(({ nullMatches }) => nullMatches === 'anything');
  if (!key) return [{ keys }];
  const others = keys.filter((other) => other !== key);
  return [{ keys }, { keys: others, wild: { key, nullOn: 0 } }, { keys: others, wild: { key, nullOn: 1 } }];
}

/** Plain data, so that it can be built once and shared. */
export interface JoinTable {
  readonly side: Side;
  readonly rows: Batch;
  /** One for each lookup. */
  readonly indexes: readonly HashIndex[];
}

export function keyVector({ left, right }: JoinKey, side: Side, { columns }: Batch): Vector {
  return columns[side === 0 ? left : right];
}

function hashesOf(join: Join, { keys }: Lookup, side: Side, batch: Batch): Int32Array {
  const types = keys.map(({ left }) => join.left.schema[left].type);
  const vectors = keys.map((key) => keyVector(key, side, batch));
  return hashRows(types, vectors, batch.length, SEED);
}

/** The rows that can match in this way, or undefined for all. */
function eligible({ keys, wild }: Lookup, side: Side, batch: Batch): Uint8Array | undefined {
  const bitmaps = keys.map((key) => (key.nullMatches === 'null' ? undefined : keyVector(key, side, batch).validity));
  if (wild?.nullOn === side) {
    bitmaps.push(keyVector(wild.key, side, batch).validity?.map((byte) => ~byte) ?? createBitmap(batch.length));
  }
  return bitmaps.reduce(
    (all, bits) => (all && bits ? all.map((byte, at) => byte & bits[at]) : (all ?? bits)),
    undefined,
  );
}

/** What the batch adds to a table, with the copy that building it takes. */
export function tableBytes(batch: Batch): number {
  return 2 * batchBytes(batch) + INDEX_BYTES_PER_ROW * batch.length;
}

function indexFor(join: Join, lookup: Lookup, side: Side, rows: Batch): HashIndex {
  const [key] = join.keys;
  if (join.keys.length === 1 && !key.nullMatches) {
    const [keys, mostPlaces] = [keyVector(key, side, rows), (rows.length * INDEX_BYTES_PER_ROW) / 4];
    const span = spanOf(join.left.schema[key.left].type, keys, rows.length, Math.max(FREE_PLACES, mostPlaces));
    if (span) return createSpanIndex(span, keys, rows.length);
  }
  return createIndex(hashesOf(join, lookup, side, rows), eligible(lookup, side, rows));
}

export function buildTable(join: Join, side: Side, rows: Batch): JoinTable {
  return { side, rows, indexes: lookupsOf(join).map((lookup) => indexFor(join, lookup, side, rows)) };
}

/** For each row of the other side's batch, its first candidate in the index of that number, or -1. */
export function firstCandidates(join: Join, table: JoinTable, number: number, batch: Batch): Int32Array {
  const [lookup, index, side] = [lookupsOf(join)[number], table.indexes[number], otherSide(table.side)];
  if (index.span) return findFirstInSpan(index, index.span, keyVector(lookup.keys[0], side, batch), batch.length);
  return findFirst(index, hashesOf(join, lookup, side, batch), eligible(lookup, side, batch));
}
