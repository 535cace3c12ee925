// Derived columns, REPLACE WHERE, compaction and time travel, through SQL.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generationExpression } from '../../runtime/tables/delta/generated-columns.js';
import { rejectsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { session } from './support.js';

const idsOf = async (sql, from = 't') => (await sql(`SELECT id FROM ${from} ORDER BY id`)).rows.flat().map(Number);

for (const format of ['delta', 'parquet']) {
  test(`${format}: transforms are UTC columns, shown last`, async () => {
    const sql = session({ conf: { 'spark.sql.session.timeZone': 'Asia/Tokyo' } });
    const { columns, rows } = await sql(`CREATE TABLE t USING ${format}
      PARTITIONED BY (years(ts), months(ts), days(ts), hours(ts), bucket(1000, s), truncate(2, s))
      AS SELECT TIMESTAMP '1969-12-31 23:59:59.999999Z' AS ts, 'abc' AS s; SELECT * EXCEPT (ts) FROM t`);
    const expected =
      's string, ts_year int, ts_month string, ts_day date, ts_hour string, s_bucket int, s_trunc string';
    assert.is(columns.map(({ name, type }) => `${name} ${type}`).join(', '), expected);
    // In Spark, hash('abc') is 1322437556.
    assert.equal(rows, [['abc', '1969', '1969-12', '1969-12-31', '1969-12-31-23', '556', 'ab']]);
  });

  test(`${format}: an INSERT may leave derived columns out, and those that it gives are checked`, async () => {
    const sql = session();
    await sql(`CREATE TABLE t (id INT, s STRING) USING ${format} PARTITIONED BY (truncate(1, s));
      INSERT INTO t VALUES (1, 'ab'), (2, ''); INSERT INTO t VALUES (3, 'cd', 'c'); INSERT INTO t SELECT * FROM t`);
    await rejectsCondition(
      sql("INSERT INTO t VALUES (4, 'ab', 'x')"),
      'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES',
      /s_trunc.*'x'/,
    );
    await rejectsCondition(
      sql('INSERT INTO t VALUES (4)'),
      'INSERT_COLUMN_ARITY_MISMATCH.NOT_ENOUGH_DATA_COLUMNS',
      /`id`, `s`/,
    );
    await sql("INSERT OVERWRITE t PARTITION (s_trunc = 'a') VALUES (5, 'az')");
    assert.equal(await idsOf(sql), [2, 2, 3, 3, 5]);
  });

  test(`${format}: REPLACE WHERE removes just the matching rows, and takes only matching ones`, async () => {
    const sql = session({ params: { p: '1' } });
    await sql(`CREATE TABLE t USING ${format} PARTITIONED BY (p) AS SELECT id, id % 2 AS p FROM range(0, 6, 1, 1)`);
    await sql('INSERT INTO t REPLACE WHERE p = :p VALUES (7, 1)');
    assert.equal(await idsOf(sql), [0, 2, 4, 7]);
    await sql('INSERT INTO t REPLACE WHERE id BETWEEN 1 AND 3 VALUES (3, 1)');
    await rejectsCondition(sql('INSERT INTO t REPLACE WHERE p = 1 VALUES (9, 0)'), 'DELTA_REPLACE_WHERE_MISMATCH');
    await rejectsCondition(
      sql('INSERT INTO t REPLACE WHERE rand() < 2 VALUES (9, 0)'),
      'INVALID_NON_DETERMINISTIC_EXPRESSIONS',
    );
    assert.equal(await idsOf(sql), [0, 3, 4, 7]);
  });
}

test("derived values are those of the expressions that Delta's metadata gives Spark", async () => {
  const sql = session({ conf: { 'spark.sql.session.timeZone': 'America/St_Johns' } });
  const moments = ['0001-01-01 00:00:00', '1969-12-31 23:59:59.999999', '2024-02-29 09:00:00', '9999-12-30 23:00:00'];
  const transforms = ['years', 'months', 'days', 'hours'];
  for (const kind of ['timestamp', 'timestamp_ntz']) {
    await sql(`CREATE OR REPLACE TABLE t PARTITIONED BY (${transforms.map((name) => `${name}(c)`)})
      AS SELECT CAST(col1 AS ${kind}) AS c FROM VALUES ${moments.map((moment) => `('${moment}Z')`)}, (NULL)`);
    const declared = transforms.map((transform) => generationExpression({ source: 'c', transform }, { kind }));
    const [stored, computed] = [
      await sql('SELECT * FROM t ORDER BY c'),
      await sql(`SELECT c, ${declared} FROM t ORDER BY c`),
    ];
    assert.equal([stored.rows.length, stored.rows], [5, computed.rows]);
  }
});

test('compaction is chosen by partition columns, or by the columns that they come from', async () => {
  const sql = session();
  await sql('CREATE TABLE t (id INT, day DATE) PARTITIONED BY (years(day))');
  for (const id of [1, 3]) await sql(`INSERT INTO t VALUES (${id}, '2023-05-05'), (${id + 1}, '2024-05-05')`);
  const files = async () => (await sql('SELECT * FROM t')).metrics.filesTotal;
  await rejectsCondition(sql('OPTIMIZE t WHERE id = 1'), 'NON_PARTITION_COLUMN', /`id`/);
  await sql('OPTIMIZE t WHERE day_year = 2023');
  assert.is(await files(), 3);
  await sql("OPTIMIZE t WHERE day >= '2024-01-01'");
  assert.equal([await files(), await idsOf(sql)], [2, [1, 2, 3, 4]]);
});

test("AS OF reads that version's rows and columns, also by a parameter or an option", async () => {
  const warehouse = scratch();
  const sql = session({ warehouse, params: { version: '0', warehouse } });
  await sql("CREATE TABLE t AS SELECT 1 AS id; CREATE OR REPLACE TABLE t AS SELECT 'two' AS other");
  await sql("CREATE TEMPORARY VIEW old USING delta OPTIONS (path '${warehouse}/default/t', versionAsOf 0)");
  for (const from of ['t VERSION AS OF 0', 't VERSION AS OF :version', 'old'])
    assert.equal(await idsOf(sql, from), [1]);
  await rejectsCondition(sql("SELECT * FROM t TIMESTAMP AS OF 'noon'"), 'INVALID_TIME_TRAVEL_TIMESTAMP_EXPR.INPUT');
  await rejectsCondition(sql('SELECT * FROM old VERSION AS OF 0'), 'UNSUPPORTED_FEATURE.TIME_TRAVEL');
  await rejectsCondition(sql('INSERT INTO old VALUES (1)'), 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE');
});

test("a foreign directory's partitions are read as the types that are declared for them", async () => {
  const [warehouse, folder] = [scratch(), join(scratch(), 'foreign')];
  const sql = session({ warehouse, params: { folder } });
  await sql('CREATE TABLE made USING parquet PARTITIONED BY (hour) AS SELECT 1 AS id, 7 AS hour');
  mkdirSync(folder);
  renameSync(join(warehouse, 'default/made/hour=7'), join(folder, 'hour=07'));
  for (const [type, value] of [
    ['INT', '7'],
    ['STRING', '07'],
  ]) {
    await sql(`CREATE TABLE t (id INT, hour ${type}) USING parquet PARTITIONED BY (hour) LOCATION '\${folder}'`);
    assert.equal((await sql('SELECT hour FROM t WHERE hour = 7')).rows, [[value]]);
    await sql('DROP TABLE t');
  }
});

test('a view may have the name of the table that it reads, and sees that table replaced', async () => {
  const sql = session();
  await sql('CREATE TABLE t AS SELECT 1 AS id; CREATE TEMPORARY VIEW t AS SELECT id + 1 AS id FROM t');
  await sql("CREATE OR REPLACE TABLE default.t AS SELECT 'new' AS note, 5 AS id");
  assert.equal(await idsOf(sql), [6]);
});

test('a CREATE TABLE with a LOCATION that failed can be tried again', async () => {
  const sql = session({ params: { folder: scratch() } });
  const create = (value) => sql(`CREATE TABLE t LOCATION '\${folder}' AS SELECT ${value} AS id FROM range(1)`);
  await rejectsCondition(create('1 div id'), 'DIVIDE_BY_ZERO');
  await create('7');
  await rejectsCondition(create('8'), 'TABLE_OR_VIEW_ALREADY_EXISTS');
  assert.equal(await idsOf(sql), [7]);
});

test('CHAR columns of a text file are padded, and compare without their padding', async () => {
  const path = join(scratch(), 'codes.csv');
  writeFileSync(path, 'a\nabcd\n');
  const sql = session({ params: { path } });
  await sql("CREATE TEMPORARY VIEW v (c CHAR(3)) USING csv OPTIONS (path '${path}')");
  assert.equal((await sql("SELECT c, c = 'a' FROM v")).rows, [
    ['a  ', 'true'],
    ['abcd', 'false'],
  ]);
});

test('SHOW PARTITIONS takes a partial partition', async () => {
  const sql = session();
  await sql(
    'CREATE TABLE t USING parquet PARTITIONED BY (a, b) AS SELECT id, id % 2 AS a, id div 2 AS b FROM range(4)',
  );
  assert.equal((await sql('SHOW PARTITIONS t PARTITION (b = 1)')).rows.flat(), ['a=0/b=1', 'a=1/b=1']);
});

test.run();
