import { existsSync, symlinkSync, utimesSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { rejectsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { ALL_ROWS, createSample, forEachFormat, NO_RETENTION_CHECK, plant, SAMPLE } from './support.js';

const WRITER_NAME = 'part-00000-6f1c1e0e-52a1-4b6e-9d3b-0c6a1f6d2b7e.c000.snappy.parquet';

forEachFormat((test, { using, versions }) => {
  const sample = createSample(using);
  const countFiles = async (db) => (await db.sql(ALL_ROWS)).metrics.filesTotal;

  test('compaction merges the small files in its scope, and changes no row', async (db) => {
    await db.sql(`${sample}; INSERT INTO t VALUES (4, 'a'), (5, 'ab'), (6, NULL); INSERT INTO t VALUES (7, 'a')`);
    const rows = await db.lines(ALL_ROWS);
    const steps = [
      [`MERGE SPLITS '${db.path}' TARGET SIZE 10`, 7],
      [`MERGE SPLITS '${db.path}' WHERE p = 'a' TARGET SIZE 100M`, 5],
      ['OPTIMIZE t', 3],
    ];
    for (const [statement, files] of steps) {
      await db.expect(`${statement}; ${ALL_ROWS}`, rows);
      assert.is(await countFiles(db), files, statement);
    }
    const before = db.files();
    await db.expect('OPTIMIZE t', [`${db.path}|0|0`]);
    assert.equal(db.files(), before);
  });

  test('DESCRIBE and SHOW PARTITIONS', async (db) => {
    await db.sql(`${sample}; INSERT INTO t VALUES (4, 'a')`);
    const described = (await db.sql('DESCRIBE t')).rows.map(([name, type]) => `${name} ${type}`);
    assert.equal(described, ['id int', 'p string', '# Partition Information ', '# col_name data_type', 'p string']);
    const { columns, rows } = await db.sql('DESCRIBE DETAIL t');
    const detail = ['format', 'location', 'partitionColumns', 'numFiles'].map((name) => rows[0][columns.indexOf(name)]);
    assert.equal(detail, [using, db.path, '[p]', '4']);
    const history = (await db.sql('DESCRIBE HISTORY t')).rows;
    assert.equal(
      history.map((row) => /(?:numOutputRows|added-records) -> (\d+)/.exec(row[4])?.[1]),
      ['1', '3'],
    );
    assert.equal((await db.sql('DESCRIBE HISTORY t LIMIT 1')).rows, history.slice(0, 1));
    assert.is((await db.sql('SHOW PARTITIONS t')).rows.length, 3);
    await db.expect("SHOW PARTITIONS t PARTITION (p = 'ab')", [using === 'delta' ? 'ab' : 'p=ab']);
  });

  test('time travel, where the format keeps versions', async (db) => {
    await db.sql(`${sample}; CREATE OR REPLACE TABLE t USING ${using} AS SELECT 'new' AS other`);
    const [version, timestamp] = (await db.sql('DESCRIBE HISTORY t')).rows.at(-1);
    for (const asOf of [`VERSION AS OF ${version}`, `TIMESTAMP AS OF '${timestamp}'`]) {
      if (versions) await db.expect(`SELECT * FROM t ${asOf}`, SAMPLE);
      else await rejectsCondition(db.sql(`SELECT * FROM t ${asOf}`), 'UNSUPPORTED_FEATURE', /no old versions/);
    }
  });

  test("VACUUM removes the table's unused files and no others", async (db) => {
    await db.sql(`${sample}; INSERT OVERWRITE t PARTITION (p = 'a') VALUES (4)`);
    const outside = scratch();
    const strangers = [`${db.path}/notes.txt`, `${db.path}/backup/${WRITER_NAME}`, `${outside}/${WRITER_NAME}`];
    for (const path of strangers) plant(path);
    if (versions) symlinkSync(outside, `${db.path}/p=link`);
    const before = db.files();
    await db.expect('VACUUM t DRY RUN', []);
    await rejectsCondition(db.sql('VACUUM t RETAIN 167 HOURS'), 'DELTA_VACUUM_RETENTION_PERIOD_TOO_SHORT');
    const unused = await db.lines(`${NO_RETENTION_CHECK}; VACUUM t RETAIN 0 HOURS DRY RUN`);
    assert.equal(db.files(), before);
    assert.is(unused.filter((path) => path.endsWith('.parquet')).length, versions ? 1 : 0);

    await db.sql(`${NO_RETENTION_CHECK}; VACUUM t RETAIN 0 HOURS`);
    assert.equal(
      // Iceberg commits the expiry as a version.
      db.files().filter((name) => name !== 'metadata/v3.metadata.json'),
      before.filter((name) => !unused.includes(`${db.path}/${name}`)),
    );
    assert.ok(strangers.every(existsSync));
    await db.expect(`INSERT INTO t VALUES (5, 'a'); ${ALL_ROWS}`, ['4|a', '5|a', '2|ab', '3|NULL']);
  });

  test('VACUUM keeps an old file that is live or was removed lately', async (db) => {
    await db.sql(`${sample}; INSERT OVERWRITE t PARTITION (p = 'a') VALUES (4)`);
    const before = db.dataFiles();
    for (const name of before) utimesSync(`${db.path}/${name}`, 1, 1);
    await db.sql('VACUUM t');
    assert.equal(db.dataFiles(), before);
  });
});
