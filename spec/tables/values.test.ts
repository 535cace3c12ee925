import * as assert from 'uvu/assert';
import { rejectsCondition } from '../support/errors.js';
import { AWKWARD_STRINGS, IDENTITY_VALUES, quote, valuesQuery } from './awkward.js';
import { forEachFormat, NEW_YORK, plant } from './support.js';

forEachFormat((test, { using, emptyIsNull, countsRows }) => {
  const create = (partitioning, query) =>
    `CREATE OR REPLACE TABLE t USING ${using} ${partitioning && `PARTITIONED BY (${partitioning})`} AS ${query}`;
  const byValue = (partitioning, ...values) =>
    create(partitioning, `SELECT 0 AS id, * FROM VALUES ${values.map((value) => `(${value})`)} AS v(p)`);

  test('every type comes back from a partition, many levels deep, as it went in', async (db) => {
    const query = valuesQuery(IDENTITY_VALUES);
    await db.expect(`${create(Object.keys(IDENTITY_VALUES).join(), query)}; SELECT * FROM t`, await db.lines(query));
  });

  test('awkward strings stay distinct, and inside the table', async (db) => {
    await db.expect(`${byValue('p', ...AWKWARD_STRINGS.map(quote))}; SELECT p FROM t`, AWKWARD_STRINGS);
    assert.is(new Set(db.dataFiles().map((name) => name.replace(/[^/]*$/, ''))).size, AWKWARD_STRINGS.length);
  });

  test('nested and binary columns survive a copy and a compaction', async (db) => {
    const query = "SELECT array(1, NULL) AS a, named_struct('x', map('k', 1.5)) AS s, X'41' AS b";
    const [row] = await db.lines(query);
    await db.expect(`${create('', query)}; INSERT INTO t SELECT * FROM t; OPTIMIZE t; SELECT * FROM t`, [row, row]);
  });

  test('the empty string and null', async (db) => {
    await db.expect(`${byValue('p', "''", 'NULL', "'a'")}; SELECT count(*) FROM t WHERE p IS NULL`, [
      emptyIsNull ? '2' : '1',
    ]);
  });

  test('a column named __proto__ is only a name', async (db) => {
    await db.sql(create('__proto__', "SELECT 1 AS constructor, 'a' AS __proto__"));
    await db.expect("SELECT * FROM t WHERE __proto__ = 'a' AND constructor = 1", ['1|a']);
  });

  test('an hour that a zone repeats', async (db) => {
    const instants = ["TIMESTAMP '2025-11-02 05:30:00Z'", "TIMESTAMP '2025-11-02 06:30:00Z'"];
    const written = db.sql(`${NEW_YORK}; ${byValue('p', ...instants)}`);
    if (using === 'parquet') return void (await rejectsCondition(written, 'INVALID_PARTITION_VALUE', /occurs twice/));
    await written;
    await db.expect('SELECT p FROM t', ['2025-11-02 05:30:00', '2025-11-02 06:30:00']);
    assert.is(db.dataFiles().length, 2);
  });

  test('time transforms are UTC in any zone, and round down before 1970', async (db) => {
    const instants = ["TIMESTAMP '1969-12-31 23:59:59.999999Z'", "TIMESTAMP '2024-01-01 03:00:00Z'"];
    await db.sql(`${NEW_YORK}; ${byValue('hours(p)', ...instants)}`);
    assert.equal(
      db.dataFiles().map((name) => /p_hour=([^/]*)/.exec(name)?.[1]),
      ['1969-12-31-23', '2024-01-01-03'],
    );
  });

  test('pruning compares values, not their text', async (db) => {
    const { rows, metrics } = await db.sql(`${byValue('p', 9, 10, 100)}; SELECT p, id FROM t WHERE p > 9 ORDER BY p`);
    assert.equal([rows.map(([p]) => p), metrics.filesRead, metrics.filesTotal], [['10', '100'], 2, 3]);
  });

  test('pruning loses no row under NOT, beside NaN, or past a cut bound', async (db) => {
    await db.expect(`${byValue('truncate(2, p)', "'abx'", "'abc1'")}; SELECT p FROM t WHERE p NOT LIKE 'abc%'`, [
      'abx',
    ]);
    await db.expect(`${byValue('', '2D', "double('NaN')")}; SELECT p FROM t WHERE p > 5`, ['NaN']);
    await db.sql(byValue('', "TIMESTAMP '2024-01-01 12:00:00.000900'"));
    await db.expect("SELECT id FROM t WHERE p > TIMESTAMP '2024-01-01 12:00:00.000500'", ['0']);
    for (const long of ['x'.repeat(60), '\u{10ffff}'.repeat(60), `${'a'.repeat(31)}\ud7ff🚀`]) {
      await db.expect(`${byValue('', quote(long))}; SELECT id FROM t WHERE p = ${quote(long)}`, ['0']);
    }
  });

  test('64-bit ids stay exact in data, partitions and statistics', async (db) => {
    const ids = ['9007199254740992', '9007199254740993'];
    plant(`${db.root}/ids.json`, ids.map((id) => `{"id":${id}}\n`).join(''));
    await db.sql(create('p', `SELECT id, id AS p FROM json.\`${db.root}/ids.json\``));
    for (const id of ids) {
      for (const column of countsRows ? ['id', 'p'] : ['p']) {
        const { rows, metrics } = await db.sql(`SELECT id, p FROM t WHERE ${column} = ${id}`);
        assert.equal([rows, metrics.filesRead], [[[id, id]], 1]);
      }
    }
  });

  test('counts by partition open no file where the metadata has them', async (db) => {
    await db.sql(create('p', 'SELECT id, id % 3 AS p FROM range(0, 10, 1, 1)'));
    const { rows, metrics } = await db.sql('SELECT p, count(*) FROM t WHERE p < 2 GROUP BY p ORDER BY p');
    assert.equal([rows.join(' '), metrics.filesRead], ['0,4 1,3', countsRows ? 0 : 2]);
  });

  test('8 input partitions into 50 table partitions on 2 threads make at most 100 files', async (db) => {
    const options = { threads: 2, conf: { 'partex.engine.bytesPerThread': '1' } };
    await db.sql(create('p', 'SELECT id, id % 50 AS p FROM range(0, 4000, 1, 8)'), options);
    assert.ok(db.dataFiles().length <= 100);
    await db.expect('SELECT count(*), sum(id) FROM t', ['4000|7998000']);
  });
});
