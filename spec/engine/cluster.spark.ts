import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Spark } from '../spark/client.js';
import { CLI } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { linesOf, onSpark } from './cluster.js';
import { digest, flightsJob, killingOnce } from './flights-job.js';
import { bundleOf, execute, filesBelow, fileWith } from './support.js';

const REPARTITIONED = `SELECT * FROM (
  SELECT id, spark_partition_id() AS p
  FROM (SELECT /*+ REPARTITION(7, s, id) */ * FROM (SELECT id, CAST(id % 13 AS STRING) AS s FROM range(-100, 100)))) ORDER BY id`;

const JOINED = `SELECT /*+ MERGE(b) */ count(*), count(b.id), sum(a.id * b.id % 7)
  FROM range(300000) a LEFT JOIN range(0, 400000, 3) b ON a.id = b.id`;

const WINDOWED = `SELECT count(*), sum(id), sum(moving * n) FROM (
  SELECT *, rank() OVER (PARTITION BY id % 777 ORDER BY moving DESC) AS n FROM (
    SELECT id, sum(id % 101) OVER (PARTITION BY id % 1000 ORDER BY id ROWS 5 PRECEDING) AS moving FROM range(300000))) WHERE n <= 3`;

const [local, cluster, folder] = [scratch(), scratch(), scratch()];

// One application runs it all, since a cluster takes long to start.
const STATEMENTS = {
  clean: flightsJob('clean'),
  doomed: flightsJob('doomed'),
  repartitioned: REPARTITIONED,
  aggregated:
    'SELECT id % 3, sum(r), count(DISTINCT id % 10) FROM (SELECT id, rand(1) AS r FROM range(100000)) GROUP BY 1',
  limited: 'SELECT id FROM (SELECT /*+ REPARTITION(3, id) */ id FROM range(30)) LIMIT 25',
  readAhead: 'SELECT id + 0 * (1 div (35 - id)) FROM range(0, 80, 1, 8) LIMIT 35',
  united: `SELECT * FROM (SELECT /*+ REPARTITION(3, id) */ id FROM range(9))
    UNION ALL SELECT count(*) FROM range(100) UNION ALL SELECT * FROM range(2)`,
  created: `CREATE TABLE changed PARTITIONED BY (bucket(3, id)) TBLPROPERTIES (delta.enableChangeDataFeed = true)
    AS SELECT id, 1 AS v FROM range(1000)`,
  merged: `MERGE INTO changed t USING range(900, 1200) s ON t.id = s.id WHEN MATCHED AND s.id < 910 THEN DELETE
    WHEN MATCHED THEN UPDATE SET v = v + 1 WHEN NOT MATCHED THEN INSERT (id, v) VALUES (id, 3)`,
  changed: 'SELECT v, count(*) FROM changed GROUP BY v ORDER BY v',
  joined: JOINED,
  sifted: `SELECT count(*), sum(id) FROM changed
    JOIN (SELECT id, string(id % 2 + 1) AS s FROM range(0, 1200, 100)) few USING (id) WHERE string(v) = s`,
  windowed: WINDOWED,
  exported: `INSERT OVERWRITE DIRECTORY '${folder}/landing' USING csv OPTIONS (compression 'gzip')
    SELECT if(id % 10 = 0, 'bad', string(id)) FROM range(0, 100, 1, 4)`,
  landing: `CREATE TEMPORARY VIEW landing (n INT) USING csv
    OPTIONS (path '${folder}/landing', header 'false', badRecordsPath '${folder}/bad')`,
  landed:
    'CREATE TABLE landed USING json PARTITIONED BY (p) AS SELECT n, n % 3 AS p FROM landing WHERE _metadata.file_size > 0',
  counted: 'SELECT count(*), sum(n) FROM landed WHERE p = 1',
  failing: 'CREATE TABLE failing AS SELECT 1 / (id - 99999) AS x FROM range(100000)',
};

const killRecord = join(folder, 'killed');
const named = (lines) => Object.fromEntries(Object.keys(STATEMENTS).map((name, index) => [name, lines[index]]));
let alone: ReturnType<typeof named>;
let rejected: string[];
let spread: ReturnType<typeof named>;

test.before(async () => {
  await execute([CLI, 'build', fileWith('job.sql', Object.values(STATEMENTS).join(';\n')), '--out', folder]);
  const run = [CLI, 'run', join(folder, 'job.js'), '--warehouse'];
  const conf = killingOnce(join(cluster, 'default/doomed'), killRecord);
  // Too long to hold a socket.
  const TMPDIR = join(folder, 'long'.repeat(30));
  mkdirSync(TMPDIR);
  spread = named(await onSpark([...run, cluster], { conf, env: { TMPDIR } }));
  rejected = filesBelow(join(folder, 'bad')).flatMap((path) => readFileSync(path, 'utf8').match(/.+/g) ?? []);
  alone = named(linesOf(await execute([...run, local, '--format', 'json'])));
});

test('the flights job gives the rows, partition ids and random values of the local engine', async () => {
  assert.is(spread.clean.metrics?.rowsWritten, 3_000_000, JSON.stringify(spread.clean));
  assert.equal(await digest(cluster, 'clean'), await digest(local, 'clean'));
});

test('it does so again when a task is killed after it has written files', async () => {
  const killed = readFileSync(killRecord, 'utf8');
  assert.ok(filesBelow(join(cluster, 'default/doomed')).some((path) => path.includes(`part-${killed}-`)));
  assert.equal(await digest(cluster, 'doomed'), await digest(local, 'clean'));
});

test("partition ids after a hash repartition are those of Spark's own SQL", async () => {
  assert.equal(spread.repartitioned.rows, (await (await Spark.connect('tables')).sql(REPARTITIONED)).rows);
});

test("a join and two windows that are exchanged by key give the rows of Spark's own SQL", async () => {
  const spark = await Spark.connect('tables');
  assert.equal(spread.joined.rows, (await spark.sql(JOINED)).rows);
  assert.equal(spread.windowed.rows, (await spark.sql(WINDOWED)).rows);
});

test('an aggregate, and a limit that reads an exchange twice, give the rows that threads give', () => {
  assert.is(spread.aggregated.rows.length, 3);
  assert.equal(spread.aggregated, alone.aggregated);
  assert.is(spread.limited.rows.length, 25);
  assert.equal(spread.limited.rows, alone.limited.rows);
});

test('a stage reads several exchanges, and a bad row past a limit does not count', () => {
  assert.is(spread.united.rows.length, 12);
  assert.equal(spread.united.rows, alone.united.rows);
  assert.equal(spread.readAhead.rows.at(-1), ['34']);
});

test('a MERGE changes the rows that its clauses name', () => {
  assert.equal(spread.merged.rows, [['300', '90', '10', '200']]);
  assert.equal(spread.changed.rows.map(String), ['1,900', '2,90', '3,200']);
});

test("a small side's keys drop rows in the executors' scans, and lose no match", () => {
  // Of the hundreds, those below 900 were left with a v of 1.
  assert.equal(spread.sifted.rows, [['9', '3600']]);
});

test('text is written and read, and its bad records are kept', () => {
  assert.is(spread.landed.metrics?.rowsWritten, 90, JSON.stringify(spread.landed));
  assert.equal(spread.counted.rows, [['30', '1497']]);
  assert.is(rejected.length, 10);
});

test("a task's error keeps its condition, and nothing is committed or left", () => {
  assert.is(spread.failing.error.condition, 'DIVIDE_BY_ZERO');
  assert.equal(spread.failing, alone.failing);
  assert.equal(
    filesBelow(cluster).filter((path) => path.includes('/failing/')),
    [],
  );
});

test('a missing Spark, Java or Node is named', async () => {
  const bundle = await bundleOf('SELECT count(*) FROM range(10)');
  for (const [options, message] of [
    [{ env: { SPARK_HOME: folder } }, /needs Spark, but SPARK_HOME/],
    [{ env: { JAVA_HOME: folder } }, /needs Java, but JAVA_HOME/],
    [{ conf: { 'partex.spark.node': join(folder, 'no-node') } }, /cannot start Node.*no-node/],
  ]) {
    const [{ error }] = await onSpark([bundle], { master: 'local[1]', ...options });
    assert.is(error.condition, 'SPARK_ENGINE_UNAVAILABLE');
    assert.match(error.message, message);
  }
});

test.run();
