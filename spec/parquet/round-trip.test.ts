import { deepStrictEqual, ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { test } from 'uvu';
import { encodeParquet, readParquetFooter } from '../../runtime/formats/parquet/index.js';
import { comparatorFor } from '../../runtime/values/compare.js';
import * as types from '../../runtime/values/types.js';
import { field, fileAt, randomFrom, readRows, readStatistics, saved, scalarTypes, tables } from './data.js';
import { duckFile, duckRows } from './duckdb.js';

const typeNames = (schema) => schema.map(({ name, type }) => `${name} ${types.typeName(type)}`);

test('DuckDB reads what we write, and we read what it writes back', async () => {
  const options = fc.tuple(
    fc.constantFrom('uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'),
    fc.constantFrom('V1', 'V2'),
    fc.constantFrom(1, 1000),
  );
  const property = fc.asyncProperty(tables(), options, async ({ schema, rows }, [codec, version, dictionary]) => {
    const ours = saved(encodeParquet(schema, rows));
    deepStrictEqual(await duckRows(`FROM '${ours}'`), rows);
    deepStrictEqual(await readRows(ours, schema), rows);
    const settings = `COMPRESSION ${codec}, PARQUET_VERSION ${version}, DICTIONARY_SIZE_LIMIT ${dictionary}`;
    const theirs = await duckFile(`FROM '${ours}'`, settings);
    // DuckDB's dictionaries merge the two zeros, so the file is the truth here.
    deepStrictEqual(await readRows(theirs, schema), await duckRows(`FROM '${theirs}'`));
    deepStrictEqual(typeNames((await readParquetFooter(fileAt(theirs))).schema), typeNames(schema));
  });
  await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
});

test('statistics bound every value, in our files and in DuckDB’s', async () => {
  const property = fc.asyncProperty(tables(scalarTypes), async ({ schema, rows }) => {
    const ours = saved(encodeParquet(schema, rows));
    for (const path of [ours, await duckFile(`FROM '${ours}'`)]) {
      const [statistics] = await readStatistics(path, schema);
      schema.forEach(({ type }, index) => {
        const compare = comparatorFor(type);
        const values = rows
          .map((row) => row[index])
          .filter((value) => value !== null)
          .sort(compare);
        const { min, max, nulls } = statistics[index];
        deepStrictEqual(nulls, rows.length - values.length);
        if (values.length === 0) return;
        if (min !== undefined) ok(compare(min, values[0]) <= 0);
        if (max !== undefined) ok(compare(max, values.at(-1)) >= 0);
        const isExact = !['string', 'binary', 'float', 'double'].includes(type.kind);
        if (isExact) deepStrictEqual([min, max], [values[0], values.at(-1)]);
      });
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 25, endOnFailure: true });
});

test('chunks of many pages, with and without a dictionary', async () => {
  const random = randomFrom(3);
  const schema = [
    field('text', types.STRING),
    field('code', types.INT),
    field('list', types.arrayType(types.STRING)),
    field('flag', types.BOOLEAN),
  ];
  const rows = Array.from({ length: 12_000 }, (_, row) => [
    random(10) ? `${random(1e9)}`.padEnd(random(250), '.') : null,
    random(10) ? null : random(300),
    Array.from({ length: random(3) }, () => `${row}`.padEnd(100, '-')),
    random(3) ? row % 5 === 0 : null,
  ]);
  const bytes = encodeParquet(schema, rows);
  const chunks = parquetMetadata(bytes).row_groups[0].columns;
  deepStrictEqual(chunks.map((chunk) => chunk.meta_data.encodings.includes('RLE_DICTIONARY')).slice(0, 2), [
    false,
    true,
  ]);
  const objects = await parquetReadObjects({ file: bytes.buffer });
  deepStrictEqual(objects.map(Object.values), rows);
  deepStrictEqual(await readRows(saved(bytes), schema), rows);
});

test('version 2 pages in every encoding, as hyparquet writes them', async () => {
  const random = randomFrom(4);
  const cases = [
    ['INT32', types.INT, () => random(2000) - 1000, 'PLAIN RLE_DICTIONARY DELTA_BINARY_PACKED BYTE_STREAM_SPLIT'],
    ['INT64', types.BIGINT, () => BigInt(random(1e9)) << 20n, 'PLAIN DELTA_BINARY_PACKED BYTE_STREAM_SPLIT'],
    ['DOUBLE', types.DOUBLE, () => random(1e6) / 8, 'PLAIN BYTE_STREAM_SPLIT'],
    ['BOOLEAN', types.BOOLEAN, () => random(5) === 0, 'PLAIN RLE'],
    ['STRING', types.STRING, () => `é${random(500)}`, 'PLAIN RLE_DICTIONARY DELTA_BYTE_ARRAY DELTA_LENGTH_BYTE_ARRAY'],
  ];
  for (const [stored, type, next, encodings] of cases) {
    for (const encoding of encodings.split(' ')) {
      const data = Array.from({ length: 1500 }, (_, row) => (row > 300 && random(4) ? next() : null));
      const file = parquetWriteBuffer({ columnData: [{ name: 'v', type: stored, data, encoding }], pageSize: 700 });
      deepStrictEqual((await readRows(saved(new Uint8Array(file)), [field('v', type)])).flat(), data, encoding);
    }
  }
});

test('intervals keep their types', async () => {
  const hours = { kind: 'day_time', start: 'hour', end: 'hour' };
  const schema = [field('months', types.YEAR_MONTH), field('spans', types.arrayType(hours)), field('n', types.INT)];
  const rows = [[-14, [3_600_000_000n, null], 1]];
  const path = saved(encodeParquet(schema, rows));
  deepStrictEqual(await readParquetFooter(fileAt(path)), { schema, rows: 1 });
  deepStrictEqual(await readRows(path, schema), rows);
});

test('a file with no rows', async () => {
  const path = saved(encodeParquet([field('n', types.INT)], []));
  deepStrictEqual(await duckRows(`SELECT count(n) FROM '${path}'`), [[0n]]);
  deepStrictEqual(parquetMetadata(readFileSync(path)).row_groups, []);
  deepStrictEqual(await readRows(path, [field('n', types.INT)]), []);
});

test.run();
