import { existsSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { encodeParquet } from '../../runtime/formats/parquet/index.js';
import { INT } from '../../runtime/values/types.js';
import { rejectsCondition } from '../support/errors.js';
import { ALL_ROWS, createSample, DYNAMIC, plant, Warehouse } from './support.js';

/** A directory as another tool leaves it. Each file has one row of INT columns. */
function foreign(files: Record<string, Record<string, number>>) {
  const db = new Warehouse();
  for (const [name, row] of Object.entries(files)) {
    const schema = Object.keys(row).map((column) => ({ name: column, type: INT, nullable: true }));
    plant(`${db.path}/${name}`, encodeParquet(schema, [Object.values(row)]));
  }
  return db;
}

test("directories are spelt as Spark's are, and the files leave the partition columns out", async () => {
  const db = new Warehouse();
  await db.sql(`SET TIME ZONE 'Asia/Tokyo'; CREATE TABLE t USING parquet PARTITIONED BY (p, ts)
    AS SELECT 'a?b/ <' AS p, TIMESTAMP '2024-01-01 10:00:00Z' AS ts, 1 AS id`);
  const [file] = db.dataFiles();
  assert.match(file, 'p=a%3Fb%2F </ts=2024-01-01 19%3A00%3A00/');
  assert.equal((await db.sql(`SELECT * FROM parquet.\`${db.path}/${file}\``)).columns, ['id']);
});

test('a declared type decides what a directory name means', async () => {
  const db = foreign({ 'hour=07/000000_0': { id: 1 }, 'hour=8/a.parquet': { id: 2 } });
  const view = (type) => `CREATE TEMPORARY VIEW v (id INT, hour ${type}) USING parquet OPTIONS (path '${db.path}')`;
  await db.expect(`${view('INT')}; SELECT * FROM v WHERE hour = 7`, ['1|7']);
  await db.expect(`${view('STRING')}; SELECT * FROM v`, ['1|07', '2|8']);
  await db.expect('SELECT DISTINCT typeof(hour) FROM t', ['int']);
  await rejectsCondition(db.sql(`${view('DATE')}; SELECT * FROM v`), 'INVALID_PARTITION_VALUE', /'07'.*hour.*000000_0/);
});

test('an overwrite finds a partition whoever spelt its directory', async () => {
  const db = foreign({ 'hour=07/p=a%20b/x.parquet': { id: 1 }, 'hour=08/p=c/x.parquet': { id: 2 } });
  plant(`${db.path}/hour=07/p=a%20b/.x.parquet.crc`);
  await db.expect(`${DYNAMIC}; INSERT OVERWRITE t VALUES (3, 7, 'a b'); SELECT * FROM t`, ['3|7|a b', '2|8|c']);
  assert.not(existsSync(`${db.path}/hour=07`));
  await db.expect("INSERT OVERWRITE t PARTITION (hour = 8) VALUES (4, 'd'); SELECT * FROM t", ['3|7|a b', '4|8|d']);
});

test('a file or a glob can be read, but not written', async () => {
  const db = foreign({ 'a/p=1/x.parquet': { id: 1 }, 'b/p=2/x.parquet': { id: 2 }, 'b/_tmp/x.parquet': { id: 3 } });
  const table = (rest) => `parquet.\`${db.path}/${rest}\``;
  await db.expect(`SELECT * FROM ${table('*')}`, ['1|1', '2|2']);
  await db.expect(`SELECT * FROM ${table('*/*/*.parquet')}`, ['1', '2']);
  await rejectsCondition(db.sql('SELECT * FROM t'), 'CONFLICTING_DIRECTORY_STRUCTURES');
  for (const rest of ['*/*/*.parquet', 'a/p=1/x.parquet']) {
    await rejectsCondition(
      db.sql(`INSERT OVERWRITE ${table(rest)} VALUES (4)`),
      'UNSUPPORTED_FEATURE',
      /file or a glob/,
    );
  }
});

test('directories that disagree are an error', async () => {
  for (const other of ['q=1/x.parquet', 'p=2/q=1/x.parquet', 'x.parquet']) {
    const db = foreign({ 'p=1/x.parquet': { id: 1 }, [other]: { id: 2 } });
    await rejectsCondition(db.sql('SELECT * FROM t'), 'CONFLICTING_PARTITION_COLUMN_NAMES');
  }
});

test('a column that only later files have is read on request, and never compacted away', async () => {
  const db = foreign({ 'a.parquet': { id: 1 }, 'b.parquet': { id: 2, added: 3 } });
  const merged = 'SET spark.sql.parquet.mergeSchema = true';
  await db.expect('SELECT * FROM t', ['1', '2']);
  await rejectsCondition(db.sql('OPTIMIZE t'), 'CANNOT_MERGE_SCHEMAS', /b.parquet has the column added/);
  await db.expect(`${merged}; OPTIMIZE t; SELECT * FROM t`, ['1|NULL', '2|3']);
});

test('a Delta table is not read as bare Parquet, since that would bring back removed rows', async () => {
  const db = new Warehouse();
  await rejectsCondition(
    db.sql(`${createSample('delta')}; SELECT * FROM parquet.\`${db.path}\``),
    'TABLE_FORMAT_MISMATCH',
  );
});

test('metadata from a later release, or that points outside, is refused', async () => {
  const db = new Warehouse();
  await db.sql(createSample('parquet'));
  const [descriptor, journal] = [`${db.path}/_partex.json`, `${db.path}/_partex_log/${'0'.repeat(19)}`];
  plant(descriptor, readFileSync(descriptor, 'utf8').replace('"formatVersion": 1', '"formatVersion": 2'));
  await rejectsCondition(db.sql(ALL_ROWS), 'UNSUPPORTED_FEATURE', /later release/);
  plant(descriptor, '{');
  await rejectsCondition(db.sql(ALL_ROWS), 'CORRUPT_TABLE_METADATA', /_partex.json/);
  plant(`${db.root}/precious`);
  const entry = JSON.parse(readFileSync(`${journal}0.json`, 'utf8'));
  plant(`${journal}1.json`, JSON.stringify({ ...entry, added: [], removed: ['../../precious'] }));
  await rejectsCondition(db.sql(ALL_ROWS), 'CORRUPT_TABLE_METADATA', /not a path inside the table/);
  assert.ok(existsSync(`${db.root}/precious`));
});

test.run();
