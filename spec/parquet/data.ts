/** Random schemas and rows, and the short way to and from files. */
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { readParquet } from '../../runtime/formats/parquet/index.js';
import * as types from '../../runtime/values/types.js';
import { scratch } from '../support/scratch.js';

export const field = (name, type, nullable = true) => ({ name, type, nullable });

const decimals = fc
  .integer({ min: 1, max: 38 })
  .chain((precision) => fc.integer({ min: 0, max: precision }).map((scale) => types.decimalType(precision, scale)));

const PLAIN_KINDS = 'boolean tinyint smallint int bigint float double string binary date timestamp timestamp_ntz';

export const scalarTypes = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...PLAIN_KINDS.split(' ').map((kind) => ({ kind }))) },
  { weight: 1, arbitrary: decimals },
);

function fieldsOf(type, maxLength) {
  return fc
    .array(fc.tuple(type, fc.boolean()), { minLength: 1, maxLength })
    .map((list) => list.map(([type, nullable], index) => field(`c${index}`, type, nullable)));
}

export function anyTypes(depth = 2) {
  if (depth === 0) return scalarTypes;
  const inner = anyTypes(depth - 1);
  return fc.oneof(
    { weight: 3, arbitrary: scalarTypes },
    fc.tuple(inner, fc.boolean()).map(([element, nulls]) => types.arrayType(element, nulls)),
    fc.tuple(fc.constantFrom(types.INT, types.STRING), inner, fc.boolean()).map((parts) => types.mapType(...parts)),
    fieldsOf(inner, 3).map(types.structType),
  );
}

export function datums(type, nullable = false) {
  if (nullable) return fc.option(datums(type), { freq: 4 });
  const signed = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
  switch (type.kind) {
    case 'boolean':
      return fc.boolean();
    case 'tinyint':
      return signed(8);
    case 'smallint':
      return signed(16);
    case 'int':
      return signed(32);
    case 'date':
      return fc.integer({ min: -719_162, max: 2_932_896 });
    case 'bigint':
      return fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
    case 'timestamp':
    case 'timestamp_ntz':
      return fc.bigInt(-62_135_596_800_000_000n, 253_402_300_799_999_999n);
    case 'float':
      return fc.oneof(fc.float(), fc.constantFrom(0, -0, NaN, 1.5));
    case 'double':
      return fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, 1.5));
    case 'decimal':
      return fc.bigInt(1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n);
    case 'string':
      return fc.oneof(fc.string({ maxLength: 4 }), fc.string({ unit: 'grapheme', maxLength: 60, size: 'max' }));
    case 'binary':
      return fc.uint8Array({ maxLength: 90, size: 'max' });
    case 'array':
      return fc.array(datums(type.element, type.containsNull), { maxLength: 3 });
    case 'map':
      return fc
        .uniqueArray(fc.tuple(datums(type.key), datums(type.value, type.valueContainsNull)), {
          maxLength: 3,
          selector: ([key]) => key,
        })
        .map((entries) => ({ keys: entries.map(([key]) => key), values: entries.map(([, value]) => value) }));
    default:
      return fc.tuple(...type.fields.map((child) => datums(child.type, child.nullable)));
  }
}

/** A seeded source of whole numbers below a limit. */
export function randomFrom(seed) {
  let state = seed | 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

/** Rows are drawn from a small pool, alone or in runs, so that both encodings and both kinds of run occur. */
export function tables(type = anyTypes()) {
  return fieldsOf(type, 5).chain((schema) =>
    fc
      .tuple(
        fc.array(datums(types.structType(schema)), { minLength: 1, maxLength: 20, size: 'max' }),
        fc.nat(40),
        fc.nat(),
      )
      .map(([pool, runs, seed]) => {
        const random = randomFrom(seed);
        const repeats = Array.from({ length: runs }, () =>
          Array(random(4) ? 1 : random(50)).fill(pool[random(pool.length)]),
        );
        return { schema, rows: [...pool, ...repeats.flat()] };
      }),
  );
}

export function batchOf(columnTypes, rows) {
  return {
    length: rows.length,
    columns: columnTypes.map((type, index) =>
      vectorOf(
        type,
        rows.map((row) => row[index]),
      ),
    ),
  };
}

export function saved(bytes) {
  const path = join(scratch(), 'data.parquet');
  writeFileSync(path, bytes);
  return path;
}

export const fileAt = (path) => ({ path, size: statSync(path).size });

export async function readRows(path, columns, { start = 0, length = Infinity, ...options } = {}) {
  const piece = { path, fileSize: statSync(path).size, start, length };
  const rows = [];
  for await (const batch of readParquet({ piece, columns, timeZone: 'UTC', ...options })) {
    const values = columns.map(({ type }, index) => datumsOf(type, batch.columns[index], batch.length));
    for (let row = 0; row < batch.length; row++) rows.push(values.map((column) => column[row]));
  }
  return rows;
}

/** The statistics that pruning sees: for each row group, those of each column. */
export async function readStatistics(path, columns) {
  let statistics = [];
  const keepRowGroups = (groups) => {
    statistics = groups.map((group) => columns.map(({ name }) => group.statistics(name)));
    return groups.map(() => false);
  };
  await readRows(path, columns, { keepRowGroups });
  return statistics;
}
