/** What Spark cannot show of ALTER TABLE, evolution and RESTORE: built modules, races, our own syntax and the metadata. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCondition } from '../../support/errors.js';
import { copyOf } from '../features/tables.js';
import { createSample, editedMetadata, forEachFormat, NO_RETENTION_CHECK, Warehouse } from '../support.js';

const AUTO_MERGE = 'spark.databricks.delta.schema.autoMerge.enabled';
const MERGING = `SET ${AUTO_MERGE} = true; SET spark.sql.iceberg.merge-schema = true`;
const CONFLICT = { delta: 'DELTA_METADATA_CHANGED', parquet: 'CONCURRENT_WRITE', iceberg: 'CONCURRENT_WRITE' };

const versions = async (db) => (await db.sql('DESCRIBE HISTORY t')).rows.map(([version]) => version);

forEachFormat((test, { using }) => {
  test('a module writes NULL to the columns and fields that came after its build, but copies no rows', async (db) => {
    await db.sql(
      `CREATE TABLE t (id INT, a ARRAY<STRUCT<x: INT>>, ts TIMESTAMP) USING ${using} PARTITIONED BY (days(ts))`,
    );
    const rows = "VALUES (1, array(struct(2), NULL), TIMESTAMP '2024-01-15'), (3, NULL, NULL)";
    const append = await db.build(`INSERT INTO t ${rows}`);
    const copying = [await db.build('OPTIMIZE t'), await db.build(`INSERT INTO t REPLACE WHERE id > 0 ${rows}`)];
    copying.push(await db.build('INSERT OVERWRITE t SELECT id, NULL, ts FROM t'));
    await append();
    await db.sql('ALTER TABLE t ADD COLUMNS (v MAP<STRING, INT>, a.element.y STRING)');
    await append();
    const each = ['1|[{2, null}, null]|NULL|15', '3|NULL|NULL|NULL'];
    await db.expect('SELECT id, a, v, day(ts) FROM t', [...each, ...each]);
    for (const run of copying) await rejectsCondition(run(), 'REBUILD_REQUIRED', 'another column, v');
  });

  test('a change of rows keeps the fields that came after its build', async (db) => {
    await db.sql(`CREATE TABLE t (id INT, s STRUCT<x: INT>, a ARRAY<STRUCT<x: INT>>) USING ${using}`);
    const merge = await db.build(`MERGE INTO t USING range(1, 7) AS r ON t.id = r.id
      WHEN MATCHED AND r.id = 1 THEN UPDATE SET s.x = s.x + a[1].x WHEN MATCHED AND r.id = 2 THEN UPDATE SET s = NULL
      WHEN MATCHED AND r.id = 3 THEN DELETE WHEN MATCHED AND r.id = 4 THEN UPDATE SET s = named_struct('x', 0)
      WHEN NOT MATCHED THEN INSERT (id, s, a) VALUES (id, named_struct('x', 6), array(named_struct('x', 6)))`);
    const reordering = await db.build('UPDATE t SET a = reverse(a)');
    await db.sql(`ALTER TABLE t ADD COLUMNS (s.y STRING, a.element.y INT);
      INSERT INTO t SELECT id, struct(id, string(id)), array(NULL, struct(10, id)) FROM range(1, 6, 1, 1)`);
    await merge();
    await db.expect('SELECT * FROM t', [
      '1|{11, 1}|[null, {10, 1}]',
      '2|NULL|[null, {10, 2}]',
      '4|{0, 4}|[null, {10, 4}]',
      '5|{5, 5}|[null, {10, 5}]',
      '6|{6, null}|[{6, null}]',
    ]);
    await rejectsCondition(reordering(), 'REBUILD_REQUIRED', 'column a is');
  });

  test('a pipeline that adds a column is compiled against it, and can run every night', async (db) => {
    const nightly = await db.build(`CREATE TABLE IF NOT EXISTS t (id INT) USING ${using};
      INSERT INTO t VALUES (1);
      ALTER TABLE t ADD COLUMNS IF NOT EXISTS (v STRING);
      INSERT INTO t SELECT max(id) + 1, concat('x', count(v)) FROM t`);
    await nightly();
    const first = (await versions(db)).length;
    await nightly();
    await db.expect('SELECT * FROM t', ['1|NULL', '1|NULL', '2|x0', '3|x1']);
    assert.is((await versions(db)).length, first + 2);
  });

  test('comments and properties are stored', async (db) => {
    await db.sql(`${createSample(using)}; ALTER TABLE t CHANGE id id INT COMMENT 'the key'; ALTER TABLE t ALTER p COMMENT 'part'; COMMENT ON TABLE t IS 'ours';
      SET one = 1; ALTER TABLE t SET TBLPROPERTIES (kept = '\${one}', lost = 2); ALTER TABLE t UNSET TBLPROPERTIES (lost)`);
    const described = (await db.lines('DESCRIBE EXTENDED t')).join('\n');
    for (const part of ['id|int|the key', 'p|string|part', 'Comment|ours', 'kept=1']) assert.match(described, part);
    assert.not.match(described, 'lost');
  });

  test('a write that a new column overtakes fails, and can be run again', async (db) => {
    await db.sql(createSample(using));
    const racing = db.race('INSERT INTO t SELECT * FROM late', 'ALTER TABLE t ADD COLUMN v INT');
    await rejectsCondition(racing, CONFLICT[using]);
    await db.expect('SELECT count(*), count(v) FROM t', ['3|0']);
  });

  if (using === 'parquet') {
    test('what a directory cannot do is refused', async (db) => {
      await db.sql(createSample(using));
      const changes = [
        'RENAME COLUMN id TO k',
        'ALTER COLUMN id TYPE BIGINT',
        'ADD COLUMN v INT FIRST',
        'ADD CONSTRAINT c CHECK (id > 0)',
      ];
      for (const sql of [...changes.map((change) => `ALTER TABLE t ${change}`), 'RESTORE t VERSION AS OF 0'])
        await rejectsCondition(db.sql(sql), 'UNSUPPORTED_FEATURE');
    });
    return;
  }

  test('the schema evolves in the commit of the rows, or not at all', async (db) => {
    await db.sql(createSample(using));
    const evolving = (value) => `${MERGING}; INSERT INTO t BY NAME SELECT *, ${value} AS v FROM late`;
    await rejectsCondition(db.race(evolving('1 / (id - 9)'), 'SELECT 1'), 'DIVIDE_BY_ZERO');
    await rejectsCondition(db.race(evolving('1'), 'ALTER TABLE t ADD COLUMN w INT'), CONFLICT[using]);
    const before = (await versions(db)).length;
    await db.race(evolving('1'), "INSERT INTO t VALUES (4, 'a', 5)");
    await db.expect('SELECT * FROM t WHERE id > 2', ['3|NULL|NULL|NULL', '4|a|5|NULL', '9|a|NULL|1']);
    assert.is((await versions(db)).length, before + 2);
  });

  test('later statements see a renamed column, and time travel its old name', async (db) => {
    await db.sql(`${createSample(using)}; ALTER TABLE t SET TBLPROPERTIES ('delta.columnMapping.mode' = 'name')`);
    const run = await db.build(`ALTER TABLE t RENAME COLUMN id TO k; SELECT max(k) FROM t;
      SELECT min(id) FROM t VERSION AS OF ${(await versions(db)).at(-1)}`);
    assert.equal(
      (await run()).slice(1).map(({ rows }) => rows),
      [[[3]], [[1]]],
    );
  });
});

test('a run that turns autoMerge off leaves the schema alone', async () => {
  const db = new Warehouse();
  await db.sql(createSample('delta'));
  const run = await db.build(`${MERGING}; INSERT INTO t BY NAME SELECT 4 AS id, 5 AS v; SELECT sum(v) FROM t`);
  await rejectsCondition(run({ conf: { [AUTO_MERGE]: 'false' } }), 'REBUILD_REQUIRED', 'column v is missing');
  await run();
  assert.equal((await run()).at(-1).rows, [[10n]]);
  assert.is(db.actions(2, 'metaData').length, 0);
});

test('a constraint names the row that breaks it, and is added once', async () => {
  const db = new Warehouse();
  const add = (condition) => db.sql(`ALTER TABLE t ADD CONSTRAINT IF NOT EXISTS c CHECK (${condition})`);
  await db.sql(createSample('delta'));
  await rejectsCondition(add('id <> 2'), 'DELTA_NEW_CHECK_CONSTRAINT_VIOLATION', 'id = 2');
  await add('id < 5');
  await add('ID<5');
  await rejectsCondition(add('id < 6'), 'DELTA_CONSTRAINT_ALREADY_EXISTS');
  assert.equal(await versions(db), ['1', '0']);
});

test("altering keeps what the log says of a field, and the table's own name for a feature", async () => {
  const db = new Warehouse();
  await db.sql('CREATE TABLE t (id INT, ts TIMESTAMP, s STRUCT<x: INT>) PARTITIONED BY (days(ts))');
  const features = ['typeWidening-preview'];
  const protocol = {
    minReaderVersion: 3,
    minWriterVersion: 7,
    readerFeatures: features,
    writerFeatures: [...features, 'generatedColumns'],
  };
  const edited = editedMetadata(db, (fields, metaData) => {
    fields[2].type.fields[0].metadata.theirs = 1;
    fields.push({ name: 'v', type: 'variant', nullable: true, metadata: {} });
    metaData.configuration = { 'delta.enableTypeWidening': 'true', 'delta.theirs': 'x' };
  });
  db.commit(1, { protocol }, edited);
  await db.sql('ALTER TABLE t ALTER COLUMN s.x TYPE BIGINT');
  const [{ schemaString, configuration }] = db.actions(2, 'metaData');
  const expected = JSON.parse(edited.metaData.schemaString);
  const changes = [{ fromType: 'integer', toType: 'long' }];
  Object.assign(expected.fields[2].type.fields[0], {
    type: 'long',
    metadata: { theirs: 1, 'delta.typeChanges': changes },
  });
  assert.equal(
    [JSON.parse(schemaString), configuration, db.actions(2, 'protocol')],
    [expected, edited.metaData.configuration, []],
  );
  await db.sql("ALTER TABLE t SET TBLPROPERTIES ('delta.columnMapping.mode' = 'name')");
  await rejectsCondition(db.sql('ALTER TABLE t DROP COLUMN ts'), 'DELTA_GENERATED_COLUMNS_DEPENDENT_COLUMN_CHANGE');
});

test('turning row tracking on numbers the rows that are there', async () => {
  const db = new Warehouse();
  await db.sql(`${createSample('delta')}; ALTER TABLE t SET TBLPROPERTIES ('delta.enableRowTracking' = true)`);
  const numbered = db.actions(1, 'add').map(({ baseRowId, dataChange }) => `${baseRowId} ${dataChange}`);
  assert.equal(numbered, ['0 false', '1 false', '2 false']);
  await db.expect('SELECT count(*) FROM t', ['3']);
});

test('RESTORE brings back rows that a vector deleted, and nothing that VACUUM has removed', async () => {
  const db = copyOf('vectors');
  const [first, last] = [await db.lines('SELECT * FROM t VERSION AS OF 0'), await db.lines('SELECT * FROM t')];
  const [latest] = await versions(db);
  assert.not.equal(first, last);
  await db.expect('RESTORE t VERSION AS OF 0; SELECT * FROM t', first);
  await db.expect(`RESTORE t VERSION AS OF ${latest}; SELECT * FROM t`, last);
  await db.sql(`TRUNCATE TABLE t; ${NO_RETENTION_CHECK}; VACUUM t RETAIN 0 HOURS`);
  await rejectsCondition(db.sql('RESTORE t VERSION AS OF 0'), 'PATH_NOT_FOUND', 'VACUUM');
  await db.expect('SELECT count(*) FROM t', ['0']);
});

test('a module takes the version to restore as a parameter', async () => {
  const db = new Warehouse();
  await db.sql(`${createSample('delta')}; INSERT OVERWRITE t VALUES (4, 'a')`);
  const [{ columns, rows }] = await (await db.build('RESTORE TABLE t TO VERSION AS OF :v'))({ params: { v: '0' } });
  assert.equal([columns[2].name, rows[0].slice(1, 4)], ['num_removed_files', [3n, 1n, 3n]]);
});

test("Iceberg's rollback goes only to an ancestor, and RESTORE to any snapshot", async () => {
  const db = new Warehouse();
  await db.sql(`${createSample('iceberg')}; INSERT OVERWRITE t VALUES (4, 'a')`);
  const [second, first] = await versions(db);
  const rollBack = (id) => `CALL system.rollback_to_snapshot('default.t', ${id})`;
  await db.expect(rollBack(first), [`${second}|${first}`]);
  await db.expect('SELECT sum(id) FROM t', ['6']);
  await rejectsCondition(db.sql(rollBack(second)), 'SNAPSHOT_NOT_FOUND', 'no ancestor');
  await db.expect(`RESTORE t VERSION AS OF ${second}; SELECT sum(id) FROM t`, ['4']);
  const toTime = (time) => `CALL system.rollback_to_timestamp('default.t', TIMESTAMP '${time}')`;
  await db.expect(toTime('2999-01-01'), [`${second}|${second}`]);
  await rejectsCondition(db.sql(toTime('2001-01-01')), 'SNAPSHOT_NOT_FOUND');
});

test('RESTORE never reads the rows of a replaced Iceberg table as another type', async () => {
  const restored = async (columns, db = new Warehouse()) => {
    await db.sql("CREATE TABLE t USING iceberg AS SELECT 19000 AS a, named_struct('x', 1) AS s");
    const [first] = await versions(db);
    const rows = await db.lines(`CREATE OR REPLACE TABLE t (${columns}) USING iceberg;
      RESTORE t VERSION AS OF ${first}; SELECT * FROM t`);
    return [...rows, ...db.notes].join();
  };
  const misfits = { 'a DATE': 'a', 's STRUCT<x: STRING>': 's.x', 's ARRAY<INT>': 's', 'n INT NOT NULL': 'n' };
  for (const [columns, path] of Object.entries(misfits))
    await rejectsCondition(restored(columns), 'UNSUPPORTED_FEATURE', `column ${path} of`);
  assert.match(await restored('a BIGINT, n INT'), /^19000\|NULL,.*does not get back s /);
});

test('Iceberg properties that would act, or move the metadata, are not just stored', async () => {
  const db = new Warehouse();
  await db.sql(createSample('iceberg'));
  const set = (key) => db.sql(`ALTER TABLE t SET TBLPROPERTIES ('${key}' = '1')`);
  await rejectsCondition(set('write.metadata.path'), 'UNSUPPORTED_FEATURE', 'keeps its metadata there');
  await rejectsCondition(set('current-snapshot-id'), 'UNSUPPORTED_FEATURE.SET_TABLE_PROPERTY');
});

test('REPLACE WHERE evolves the schema, also in the rows that it copies', async () => {
  for (const using of ['delta', 'iceberg']) {
    await new Warehouse().expect(
      `CREATE TABLE t USING ${using} AS SELECT id FROM range(0, 2, 1, 1); ${MERGING};
      INSERT INTO t REPLACE WHERE id = 1 SELECT 1L AS id, 'new' AS v; SELECT * FROM t`,
      ['0|NULL', '1|new'],
    );
  }
});

test.run();
