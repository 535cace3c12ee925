/** Writing to Delta tables with the features that vendors turn on. Spark checks the results in features.spark.ts. */
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCondition } from '../../support/errors.js';
import { editedMetadata, NEW_YORK, NO_RETENTION_CHECK, Warehouse } from '../support.js';
import { copyOf, forgetCommits, latestVersion, TABLES } from './tables.js';

const BROKEN = 'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES';
const DIGEST = 'SELECT count(*), sum(hash(to_json(struct(*)))) FROM t';

for (const [name, { row }] of Object.entries(TABLES).filter(([, table]) => table.row)) {
  test(`${name}: rows outlast an append, a compaction, VACUUM and our checkpoint`, async () => {
    const db = copyOf(name);
    const before = await db.lines(DIGEST);
    const vacuum = `${NO_RETENTION_CHECK}; VACUUM t RETAIN 0 HOURS`;
    await db.sql(vacuum);
    do await db.sql(`INSERT INTO t VALUES (${row})`);
    while (!existsSync(db.logPath(latestVersion(db), 'checkpoint.parquet')));
    forgetCommits(db);
    await db.expect(`${DIGEST} WHERE id <> 3`, before);
    const after = await db.lines(DIGEST);
    await db.expect(`OPTIMIZE t; ${vacuum}; ${DIGEST}`, after);
    assert.not(db.files().some((file) => file.endsWith('.bin')));
    await db.expect(`INSERT OVERWRITE t VALUES (${row}); SELECT id FROM t`, ['3']);
    assert.not.match(db.notes.join(), 'checkpoint');
    await db.sql('DROP TABLE t');
    assert.not(existsSync(db.path));
  });
}

test('defaults and generated columns are filled in, in the session zone, and a value that is given must agree', async () => {
  const db = copyOf('rules');
  await db.sql(`INSERT INTO t (id, label) VALUES (2, DEFAULT); INSERT INTO t BY NAME SELECT 3 AS id, 6 AS twice;
    ${NEW_YORK}; INSERT INTO t VALUES (4, TIMESTAMP '2024-01-15 02:00:00Z', 'late')`);
  await db.expect('SELECT id, label, day, twice FROM t WHERE id > 1', [
    '2|none|2024-01-15|4',
    '3|none|2024-01-15|6',
    '4|late|2024-01-14|8',
  ]);
  await rejectsCondition(db.sql('INSERT INTO t (id, twice) VALUES (5, 11)'), BROKEN, /`twice` must be id \* 2L.*11/);
});

test('a row for which a constraint or an invariant is false or NULL stops the write', async () => {
  const db = copyOf('rules');
  const files = db.files();
  for (const [row, shown] of [
    ["100, 'a'", /constraint small .*id = 100, label = a/],
    ["1, 'it\\'s'", /label = it's/],
    ['1, NULL', /label = NULL/],
  ])
    await rejectsCondition(db.sql(`INSERT INTO t (id, label) VALUES (2, 'fine'), (${row})`), BROKEN, shown);
  assert.equal(db.files(), files);
  await db.sql('INSERT INTO t (id) SELECT id FROM range(90, 110) WHERE id < 100');

  const old = new Warehouse();
  await old.sql('CREATE TABLE t (s STRUCT<x: INT>, p STRING CHECK (p IS NOT NULL)) PARTITIONED BY (p)');
  const invariant = { 'delta.invariants': '{"expression":{"expression":"s.x > 3"}}' };
  old.commit(
    1,
    editedMetadata(old, ([s]) => Object.assign(s.type.fields[0].metadata, invariant)),
  );
  await old.expect("INSERT INTO t VALUES (struct(4), 'a'); SELECT s.x FROM t", ['4']);
  await rejectsCondition(old.sql("INSERT INTO t VALUES (struct(3), 'a')"), BROKEN, /invariant of column s/);
  await rejectsCondition(old.sql("INSERT INTO t VALUES (struct(4), '')"), BROKEN, /check_1/);
});

test("a condition on new rows sees the table's names for their fields, and compares a CHAR without its padding", async () => {
  const db = new Warehouse();
  await db.sql("CREATE TABLE t (s STRUCT<a: INT, b: INT>, c CHAR(3) CHECK (c = 'x'))");
  const replace = (a) => `INSERT INTO t REPLACE WHERE s.a = ${a} SELECT named_struct('b', 1, 'a', 2), 'x'`;
  await rejectsCondition(db.sql(replace(2)), 'DELTA_REPLACE_WHERE_MISMATCH');
  await db.expect(`${replace(1)}; SELECT s.a FROM t`, ['1']);
});

test('a module must be rebuilt once a rule has changed, even while it runs, but not for its spacing', async () => {
  const db = new Warehouse();
  await db.sql("CREATE TABLE t (id INT DEFAULT 1, p STRING, CONSTRAINT Positive CHECK (id>0 and p != 'x'))");
  const [append, compact] = [await db.build("INSERT INTO t (p) VALUES ('a')"), await db.build('OPTIMIZE t')];
  const constrain = (sql) =>
    editedMetadata(db, (_, metadata) => Object.assign(metadata.configuration, { 'delta.constraints.positive': sql }));
  for (const [edit, reason] of [
    [constrain("id > 0 AND p != 'X'"), /has the constraint positive/],
    [
      editedMetadata(db, ([id]) => Object.assign(id.metadata, { CURRENT_DEFAULT: '2' })),
      /has the default of column id \(2\)/,
    ],
  ]) {
    db.commit(1, edit);
    await rejectsCondition(append(), 'REBUILD_REQUIRED', reason);
    await compact();
  }
  db.commit(1, constrain("`id` > 0 AND p != 'x'"));
  await append();
  const rival = 'CREATE OR REPLACE TABLE t (id INT DEFAULT 1, p STRING, CHECK (id < 0))';
  await rejectsCondition(db.race('INSERT INTO t SELECT * FROM late', rival), 'DELTA_METADATA_CHANGED');
  const conf = { 'spark.databricks.delta.properties.defaults.constraints.c': 'a > 1' };
  await rejectsCondition(db.sql('CREATE TABLE u AS SELECT 1 AS a', { conf }), 'REBUILD_REQUIRED', /constraint c/);
});

test('a rule that no write could keep makes no table', async () => {
  const db = new Warehouse();
  for (const [rest, condition] of [
    ['(a INT, CHECK (a))', 'INVALID_TABLE_RULE'],
    ['(a INT, CHECK (b > 0))', 'UNRESOLVED_COLUMN.WITH_SUGGESTION'],
    ['(a INT, CHECK (a > :limit))', 'INVALID_TABLE_RULE'],
    ['(a INT, b DOUBLE GENERATED ALWAYS AS (rand()))', 'INVALID_TABLE_RULE'],
    ['(a INT, b INT GENERATED ALWAYS AS (a / 3))', 'INVALID_TABLE_RULE'],
    ['(a INT, b INT DEFAULT a)', 'UNRESOLVED_COLUMN.WITHOUT_SUGGESTION'],
    ['(a INT, CONSTRAINT c CHECK (a > 0), CONSTRAINT C CHECK (a < 9))', 'DUPLICATE_KEY'],
    ['(a INT, b BIGINT GENERATED ALWAYS AS IDENTITY)', 'UNSUPPORTED_FEATURE'],
    ['(a INT DEFAULT 1) USING parquet', 'UNSUPPORTED_FEATURE'],
    ["(a INT DEFAULT 1) USING csv LOCATION 'a.csv'", 'UNSUPPORTED_FEATURE'],
    ["(a INT) TBLPROPERTIES ('delta.feature.catalogManaged' = 'supported')", 'DELTA_UNSUPPORTED_FEATURES_FOR_WRITE'],
    ["TBLPROPERTIES ('delta.constraints.c' = 'a > 1') AS SELECT 1 AS a", BROKEN],
  ])
    await rejectsCondition(db.sql(`CREATE TABLE t ${rest}`), condition);
  assert.not(existsSync(db.path));
});

test('a replacement maps its columns anew, and an append that was written for the old ones fails', async () => {
  const db = new Warehouse();
  const create = "CREATE OR REPLACE TABLE t (id INT, `p q` STRING) TBLPROPERTIES ('delta.columnMapping.mode' = 'name')";
  await db.expect(`${create}; INSERT INTO t VALUES (1, 'a'); SELECT * FROM t`, ['1|a']);
  assert.equal(db.actions(0, 'protocol'), [{ minReaderVersion: 2, minWriterVersion: 5 }]);
  await rejectsCondition(db.race('INSERT INTO t SELECT * FROM late', create), 'DELTA_METADATA_CHANGED');
  assert.is(db.actions(2, 'metaData')[0].configuration['delta.columnMapping.maxColumnId'], '4');
});

test('a write that is overtaken takes its row ids and its time after those of the other', async () => {
  const db = new Warehouse();
  await db.sql(`CREATE TABLE t (id INT, p STRING)
    TBLPROPERTIES ('delta.enableRowTracking' = 'true', 'delta.enableInCommitTimestamps' = 'true')`);
  const future = Date.now() + 1e9;
  db.commit(1, { commitInfo: { inCommitTimestamp: future } });
  await db.race('INSERT INTO t SELECT * FROM late', "INSERT INTO t VALUES (1, 'a'), (2, 'b')");
  const [{ baseRowId, defaultRowCommitVersion }] = db.actions(3, 'add');
  assert.equal(
    [baseRowId, defaultRowCommitVersion, db.actions(3, 'commitInfo')[0].inCommitTimestamp],
    [2, 3, future + 2],
  );
  assert.is(db.actions(3, 'domainMetadata')[0].configuration, '{"rowIdHighWaterMark":2}');
});

test('a rewrite keeps the id and the version of each row', async () => {
  const db = new Warehouse();
  const stale = await db.build('CREATE TABLE IF NOT EXISTS t (id INT); OPTIMIZE t');
  await db.sql(`CREATE TABLE t (id INT) TBLPROPERTIES ('delta.enableRowTracking' = 'true');
    INSERT INTO t VALUES (10), (11); INSERT INTO t VALUES (12), (13)`);
  await rejectsCondition(stale(), 'REBUILD_REQUIRED', /tracks its rows/);
  await db.sql('OPTIMIZE t; INSERT INTO t REPLACE WHERE id = 11 SELECT 11 WHERE false');
  await db.expect(`SELECT * FROM parquet.\`${db.path}/${db.actions(4, 'add')[0].path}\``, [
    '10|0|1',
    '12|2|2',
    '13|3|2',
  ]);
});

test('clustering columns get statistics, and a replacement ends the clustering', async () => {
  const db = copyOf('mixture');
  const [, name, s] = JSON.parse(db.actions(0, 'metaData')[0].schemaString).fields;
  const key = (field) => field.metadata['delta.columnMapping.physicalName'];
  db.commit(
    5,
    editedMetadata(db, (_, metadata) =>
      Object.assign(metadata.configuration, { 'delta.dataSkippingNumIndexedCols': '0' }),
    ),
  );
  await db.sql("INSERT INTO t VALUES (1, 'a', struct(7)), (2, 'b', NULL)");
  const { maxValues, nullCount } = JSON.parse(db.actions(6, 'add')[0].stats);
  assert.equal(
    [maxValues, nullCount[key(s)]],
    [{ [key(name)]: 'b', [key(s)]: { [key(s.type.fields[0])]: 7 } }, { [key(s.type.fields[0])]: 1 }],
  );
  await rejectsCondition(
    db.sql('CREATE OR REPLACE TABLE t (a INT, b INT) PARTITIONED BY (b)'),
    'UNSUPPORTED_FEATURE',
    /clustered/,
  );
  await db.sql('CREATE OR REPLACE TABLE t (a INT)');
  assert.is(db.actions(7, 'domainMetadata')[0].configuration, '{"clusteringColumns":[]}');
});

test('a change data feed is never given a copied row as a new one', async () => {
  const db = new Warehouse();
  await db.sql('CREATE TABLE t AS SELECT id FROM range(0, 3, 1, 1)');
  const replace = 'INSERT INTO t REPLACE WHERE id % 4 = 1 VALUES (5)';
  const older = await db.build(replace);
  await db.sql('ALTER TABLE t SET TBLPROPERTIES (delta.enableChangeDataFeed = true)');
  await rejectsCondition(older(), 'REBUILD_REQUIRED', /change data feed/);
  await db.expect(`${replace}; SELECT * FROM t`, ['0', '2', '5']);
  await db.expect(`SELECT * FROM parquet.\`${db.path}/_change_data/*.parquet\``, ['1|delete', '5|insert']);
  // With no change file, a reader of the feed would take each copy for a deletion and an insertion.
  const files = () => readdirSync(db.path).filter((name) => name.endsWith('.parquet'));
  const before = files();
  await db.expect('INSERT INTO t REPLACE WHERE id % 4 = 3 SELECT id FROM range(0); SELECT * FROM t', ['0', '2', '5']);
  assert.equal(files(), before);
});

test('our checkpoint keeps statistics that were only parsed, and the domains', async () => {
  const db = copyOf('parsed');
  const domainMetadata = { domain: 'com.example', configuration: '{"a":1}', removed: false };
  const asText = editedMetadata(db, (_, metadata) =>
    Object.assign(metadata, { configuration: { 'delta.checkpointInterval': '1' } }),
  );
  for (const [version, action] of [
    [2, { domainMetadata }],
    [4, asText],
  ]) {
    db.commit(version, action);
    await db.sql(`INSERT INTO t VALUES (${TABLES.parsed.row})`);
    forgetCommits(db);
    rmSync(`${db.path}/_delta_log/_sidecars`, { recursive: true, force: true });
    const checkpoint = `parquet.\`${db.logPath(version + 1, 'checkpoint.parquet')}\``;
    await db.expect(`SELECT domainMetadata FROM ${checkpoint} WHERE domainMetadata IS NOT NULL`, [
      '{com.example, {"a":1}, false}',
    ]);
    const { rows, metrics } = await db.sql('SELECT id FROM t WHERE big = 9007199254740993');
    assert.equal([rows, metrics.filesRead], [[['1']], 1]);
  }
});

test.run();
