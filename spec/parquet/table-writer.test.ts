import { deepStrictEqual, ok } from 'node:assert';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parquetMetadata } from 'hyparquet';
import { test } from 'uvu';
import { vectorOf } from '../../runtime/batch/datums.js';
import { Dictionary } from '../../runtime/batch/dictionary.js';
import { TableWriter } from '../../runtime/tables/writer/table-writer.js';
import { comparatorFor } from '../../runtime/values/compare.js';
import * as types from '../../runtime/values/types.js';
import { rejectsCondition, throwsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { batchOf, field, randomFrom, readRows, tables } from './data.js';
import { duckRows } from './duckdb.js';

/** Partitioned by the last column. */
function targetFor(format, schema, options = {}) {
  const { name, type } = schema.at(-1);
  const definition = { format, schema, partitioning: [{ name, source: name, transform: 'identity', type }] };
  return { definition, folder: scratch(), jobId: 'job', timeZone: 'UTC', targetFileBytes: 2 ** 27, ...options };
}

async function feed(writer, { definition: { schema } }, rows, batchRows = 500) {
  const columnTypes = schema.map(({ type }) => type);
  for (let start = 0; start < rows.length; start += batchRows) {
    await writer.write(batchOf(columnTypes, rows.slice(start, start + batchRows)));
  }
}

async function write(target, rows, { bufferBytes = undefined, batchRows = undefined } = {}) {
  const writer = new TableWriter(target, '7', { bufferBytes });
  await feed(writer, target, rows, batchRows);
  return writer.close();
}

const metadataOf = (target, file) => parquetMetadata(readFileSync(join(target.folder, file.path)));
const filesIn = (folder) => readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.parquet'));

function summaryOf({ type }, values, isField = false) {
  const present = values.filter((value) => value !== null);
  const counts = {
    ...(!(isField && types.isNested(type)) && { nulls: values.length - present.length }),
    ...(types.isFloating(type) && { hasNaN: present.includes(NaN) }),
  };
  if (type.kind === 'struct') {
    const fields = type.fields.map((part, index) =>
      summaryOf(
        part,
        values.map((value) => value?.[index] ?? null),
        true,
      ),
    );
    return { ...counts, fields };
  }
  const numbers = present.filter((value) => !Number.isNaN(value));
  if (types.isNested(type) || numbers.length === 0) return counts;
  if (types.isFloating(type)) return { min: Math.min(...numbers), max: Math.max(...numbers), ...counts };
  numbers.sort(comparatorFor(type));
  return { min: numbers[0], max: numbers.at(-1), ...counts };
}

test('whatever the buffer, a partition has one file, with its rows in order and exact statistics', async () => {
  const sizes = fc.tuple(fc.constantFrom(1, 3, 40), fc.constantFrom(200, 3000, 1e7), fc.constantFrom(13, 100));
  const property = fc.asyncProperty(tables(), sizes, async (table, [partitions, bufferBytes, batchRows]) => {
    const random = randomFrom(table.rows.length);
    const schema = [...table.schema, field('p', types.INT)];
    const rows = table.rows.map((row) => [...row, random(partitions) || null]);
    const target = targetFor('delta', schema);
    const files = await write(target, rows, { bufferBytes, batchRows });
    deepStrictEqual(files.length, new Set(rows.map((row) => row.at(-1))).size);
    for (const file of files) {
      const expected = rows.filter((row) => row.at(-1) === file.partition[0]);
      const path = join(target.folder, file.path);
      deepStrictEqual(await readRows(path, schema), expected);
      deepStrictEqual([file.rows, file.size], [expected.length, statSync(path).size]);
      deepStrictEqual(
        file.columns,
        schema.map((column, index) =>
          summaryOf(
            column,
            expected.map((row) => row[index]),
          ),
        ),
      );
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 20, endOnFailure: true });
});

test('strings are kept with or without dictionaries, through spills, and when they stop repeating', async () => {
  const schema = [field('few', types.STRING), field('growing', types.STRING), field('p', types.INT)];
  const random = randomFrom(2);
  const rows = Array.from({ length: 9000 }, (_, row) => [
    [null, '', 'one', 'a longer one', 'a longer two'][random(5)],
    random(9) ? `word ${random(row < 6000 ? 300 : 100_000)}` : null,
    random(row % 600 < 300 ? 20 : 2),
  ]);
  const coded = (values) => {
    const entries = ['unused', ...new Set(values), values[0]].reverse();
    const ids = Int32Array.from(values, (value, row) =>
      row % 2 ? entries.indexOf(value) : entries.lastIndexOf(value),
    );
    return new Dictionary(vectorOf(types.STRING, entries), entries.length).pick(ids, ids.length);
  };
  const options = { bufferBytes: 24_000, batchRows: 300 };
  const [plain, target] = [targetFor('delta', schema), targetFor('delta', schema)];
  const writer = new TableWriter(target, '7', options);
  for (let start = 0; start < rows.length; start += 300) {
    const column = (index) => rows.slice(start, start + 300).map((row) => row[index]);
    await writer.write({ length: 300, columns: [coded(column(0)), coded(column(1)), vectorOf(types.INT, column(2))] });
  }
  for (const [{ folder }, files] of [
    [target, await writer.close()],
    [plain, await write(plain, rows, options)],
  ]) {
    deepStrictEqual(files.length, 20);
    for (const { path, partition } of files)
      deepStrictEqual(
        await readRows(join(folder, path), schema),
        rows.filter((row) => row[2] === partition[0]),
      );
  }
});

test('interleaved partitions that spill twice still get one row group each', async () => {
  const target = targetFor('hive', [field('id', types.INT), field('p', types.INT)]);
  const rows = Array.from({ length: 24_000 }, (_, id) => [id, id % 1200]);
  const files = await write(target, rows, { bufferBytes: 2000, batchRows: 200 });
  deepStrictEqual(files.length, 1200);
  ok(files.every((file) => metadataOf(target, file).row_groups.length === 1));
  const query = `SELECT count(DISTINCT id), count(*) FILTER (id % 1200 = p) FROM '${target.folder}/*/*.parquet'`;
  deepStrictEqual(await duckRows(query), [[24_000n, 24_000n]]);
});

test('an empty string is the null partition in Hive and Delta only, and Hive files leave the column out', async () => {
  const schema = [field('id', types.INT), field('p', types.STRING)];
  const rows = [
    [1, ''],
    [2, null],
    [3, 'a'],
  ];
  const expected = {
    hive: [
      [[null], [[1], [2]]],
      [['a'], [[3]]],
    ],
    delta: [
      [
        [null],
        [
          [1, null],
          [2, null],
        ],
      ],
      [['a'], [[3, 'a']]],
    ],
    iceberg: rows.map((row) => [[row[1]], [row]]),
  };
  for (const format of Object.keys(expected)) {
    const target = targetFor(format, schema);
    const found = [];
    for (const { partition, path } of await write(target, rows)) {
      ok(/\/part-7-\d+-job\.snappy\.parquet$/.test(path), path);
      found.push([
        partition,
        await duckRows(`FROM read_parquet('${join(target.folder, path)}', hive_partitioning = false)`),
      ]);
    }
    deepStrictEqual(found, expected[format]);
  }
});

test('files roll over near the target size', async () => {
  const random = randomFrom(6);
  const target = targetFor('delta', [field('x', types.DOUBLE), field('p', types.INT)], { targetFileBytes: 20_000 });
  const rows = Array.from({ length: 20_000 }, () => [random(1e9) / 7, 1]);
  const files = await write(target, rows);
  ok(files.length > 5);
  for (const { size } of files.slice(0, -1)) ok(size > 19_000 && size < 22_000, `${size}`);
  deepStrictEqual(await duckRows(`SELECT x, 1 FROM '${target.folder}/*/*.parquet'`), rows);
});

test('and so do files of strings that repeat, but are too long for a dictionary in the file', async () => {
  const random = randomFrom(5);
  const values = Array.from({ length: 300 }, () => Uint8Array.from({ length: 4000 }, () => random(256)));
  const targetFileBytes = 2 ** 20;
  const target = targetFor('hive', [field('b', types.BINARY), field('p', types.INT)], { targetFileBytes });
  const files = await write(
    target,
    [...values, ...values].map((value) => [value, 1]),
  );
  const sizes = files.map(({ size }) => size);
  ok(Math.max(...sizes) < 1.1 * targetFileBytes, String(sizes));
});

test('1,000 columns', async () => {
  const schema = Array.from({ length: 1000 }, (_, index) => field(`c${index}`, types.INT));
  const rows = Array.from({ length: 5 }, (_, row) => schema.map((_, column) => (column === 999 ? 0 : row * column)));
  const target = targetFor('delta', schema);
  const [file] = await write(target, rows);
  deepStrictEqual(await readRows(join(target.folder, file.path), schema), rows);
});

test('field ids are written at every level', async () => {
  const type = types.mapType(types.INT, types.arrayType(types.structType([field('x', types.INT)])));
  const fieldIds = [
    { id: 1, children: [{ id: 3 }, { id: 4, children: [{ id: 5, children: [{ id: 6 }] }] }] },
    { id: 2 },
  ];
  const target = targetFor('iceberg', [field('m', type), field('p', types.INT)], { fieldIds });
  const [file] = await write(target, [[null, 1]]);
  const ids = metadataOf(target, file).schema.map(({ name, field_id }) => `${name}:${field_id ?? ''}`);
  deepStrictEqual(ids.join(' '), 'schema: m:1 key_value: key:3 value:4 list: element:5 x:6 p:2');
});

test('NOT NULL is enforced at every level, and abort leaves no file', async () => {
  const schema = [
    field('id', types.INT, false),
    field('list', types.arrayType(types.INT, false)),
    field('p', types.STRING, false),
  ];
  const cases = [
    [[null, [], 'a'], /null in id/],
    [[1, [null], 'a'], /null in list\.element/],
    [[1, [], ''], /null in p/],
  ];
  for (const [row, message] of cases) {
    const target = targetFor('delta', schema, { targetFileBytes: 150 });
    const writer = new TableWriter(target, '0', { bufferBytes: 1 });
    await feed(writer, target, [
      [1, [1], 'a'],
      [2, [], 'b'],
      [3, [], 'b'],
      [4, [], 'b'],
    ]);
    ok(filesIn(target.folder).length > 1);
    await rejectsCondition(feed(writer, target, [row]), 'NOT_NULL_ASSERT_VIOLATION', message);
    await writer.abort();
    deepStrictEqual(filesIn(target.folder), []);
  }
});

test('a type that Parquet cannot hold is refused before any row', () => {
  const open = (type) => () => new TableWriter(targetFor('delta', [field('x', type), field('p', types.INT)]), '0');
  throwsCondition(open(types.arrayType(types.VOID)), 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', /x\.element of type void/);
  throwsCondition(open(types.CALENDAR_INTERVAL), 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE');
  throwsCondition(open(types.structType([])), 'EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE');
});

test('rows keep their order in batches that mix many partitions', async () => {
  const schema = [field('list', types.arrayType(types.STRING)), field('n', types.INT), field('p', types.INT)];
  const random = randomFrom(5);
  const rows = Array.from({ length: 3000 }, (_, n) => [
    n % 7 ? [`${n}`, null].slice(n % 3) : null,
    n % 5 ? n : null,
    random(20),
  ]);
  const target = targetFor('delta', schema);
  const files = await write(target, rows, { batchRows: 1000 });
  deepStrictEqual(files.length, 20);
  for (const { path, partition } of files) {
    deepStrictEqual(
      await readRows(join(target.folder, path), schema),
      rows.filter((row) => row[2] === partition[0]),
    );
  }
});

test.run();
