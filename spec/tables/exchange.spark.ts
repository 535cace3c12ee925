// Tables that we write are read and appended to by Spark, and the other way round.
import * as assert from 'uvu/assert';
import { Spark } from '../spark/client.js';
import { AWKWARD_STRINGS, IDENTITY_VALUES, quote, valuesQuery } from './awkward.js';
import { DYNAMIC, forEachFormat, linesOf, NEW_YORK } from './support.js';

const spark = await Spark.connect('tables');
const strings = [...AWKWARD_STRINGS, ''].map((text, id) => `(${id}, ${quote(text)})`);
const AWKWARD = `SELECT * FROM VALUES ${strings}, (-1, NULL) AS v(id, p)`;

forEachFormat((test, { using }) => {
  if (using === 'iceberg') return;
  const nameOf = (db) => `${using}.\`${db.path}\``;

  async function agree(db, query = 'SELECT * FROM t', settings = {}) {
    const expected = await spark.sql(query.replace('FROM t', `FROM ${nameOf(db)}`), settings);
    assert.equal(await db.lines(query, { conf: settings }), linesOf(expected), query);
    return expected.rows.length;
  }

  async function createInSpark(db, partitioning, query, settings = {}) {
    const name = `made_${process.pid}`;
    const partitionedBy = partitioning && `PARTITIONED BY (${partitioning})`;
    await spark.sql(`CREATE TABLE ${name} USING ${using} ${partitionedBy} LOCATION '${db.path}' AS ${query}`, settings);
    await spark.sql(`DROP TABLE ${name}`);
  }

  test("Spark reads our awkward partitions, and we read and overwrite Spark's", async (db) => {
    await db.sql(`CREATE TABLE t USING ${using} PARTITIONED BY (p) AS ${AWKWARD}`);
    const rows = await agree(db);
    assert.is(rows, strings.length + 1);
    await db.sql('DROP TABLE t');
    await createInSpark(db, 'p', AWKWARD);
    assert.is(await agree(db), rows);
    await db.sql(`${DYNAMIC}; INSERT OVERWRITE t SELECT id + 100, p FROM (${AWKWARD})`);
    assert.is(await agree(db, 'SELECT * FROM t WHERE id > 90'), rows);
    assert.is(await agree(db), rows);
  });

  test('partitions of every type, both ways', async (db) => {
    const [partitioning, query] = [Object.keys(IDENTITY_VALUES).join(), valuesQuery(IDENTITY_VALUES)];
    const expected = linesOf(await spark.sql(query));
    const columns = Object.entries(IDENTITY_VALUES).map(([name, [type]]) => `${name} ${type}`);
    // Only Delta tells a foreign reader the types.
    const view = `CREATE OR REPLACE TEMPORARY VIEW v ${using === 'delta' ? '' : `(id INT, ${columns})`} USING ${using} OPTIONS (path '${db.path}')`;
    await db.sql(`CREATE TABLE t USING ${using} PARTITIONED BY (${partitioning}) AS ${query}`);
    await spark.sql(view);
    assert.equal(linesOf(await spark.sql('SELECT * FROM v')), expected);
    await db.sql('DROP TABLE t');
    await createInSpark(db, partitioning, query);
    await db.expect(`${view}; SELECT * FROM v`, expected);
  });

  test('INT96 far in the future, in every common codec', async (db) => {
    const query = "SELECT timestamp(ts) AS ts FROM VALUES ('2300-01-01'), ('9999-12-31') AS v(ts)";
    const settings = (codec) => ({
      'spark.sql.parquet.compression.codec': codec,
      'spark.sql.parquet.outputTimestampType': 'INT96',
    });
    await createInSpark(db, '', query, settings('snappy'));
    await spark.sql(`CREATE OR REPLACE TEMPORARY VIEW v USING ${using} OPTIONS (path '${db.path}')`);
    for (const codec of ['gzip', 'zstd', 'lz4', 'lz4_raw', 'none']) {
      await spark.sql(`INSERT INTO ${using === 'delta' ? nameOf(db) : 'v'} ${query}`, settings(codec));
    }
    await db.expect('SELECT ts, count(*) FROM t GROUP BY ts', ['2300-01-01 00:00:00|6', '9999-12-31 00:00:00|6']);
  });

  test('Spark reads a table after our overwrite, compaction and VACUUM of its files', async (db) => {
    await createInSpark(db, 'p', 'SELECT id, int(id % 3) AS p FROM range(0, 12, 1, 4)');
    await db.sql(`INSERT INTO t REPLACE WHERE id < 5 VALUES (-1, 1); OPTIMIZE t;
      SET spark.databricks.delta.retentionDurationCheck.enabled = false; VACUUM t RETAIN 0 HOURS`);
    assert.is(db.dataFiles().length, 3);
    assert.is(await agree(db), 8);
  });

  test('a timestamp partition that Spark wrote in another zone', async (db) => {
    const zone = { 'spark.sql.session.timeZone': 'America/New_York' };
    await createInSpark(db, 'ts', "SELECT 1 AS id, TIMESTAMP '2024-07-01 03:00:00Z' AS ts", zone);
    await db.expect(`${NEW_YORK}; SELECT ts FROM t`, ['2024-06-30 23:00:00']);
    await agree(db);
  });
});
