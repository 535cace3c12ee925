import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { storageFor } from '../../runtime/storage/index.js';
import { onSpark } from '../engine/cluster.js';
import { digest, executorEnv, FLIGHTS, flightsJob, killingOnce } from '../engine/flights-job.js';
import { bundleOf, execute, upTo } from '../engine/support.js';
import { runPython } from '../spark/client.js';
import { CLI } from '../support/cli.js';
import { rejectsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { ALL_ROWS, createSample, DYNAMIC, FORMATS, NO_RETENTION_CHECK, SAMPLE } from '../tables/support.js';
import { FAULTS, isCommit } from './loopback.js';
import { makeUnreliable, startMoto } from './moto.js';
import { warehouseOnS3 } from './support.js';

const endpoint = await startMoto();
const storage = storageFor('s3://bucket');
const isData = (key) => /\/part-[^/]*\.parquet$/.test(key);
const filesOf = async (folder) => (await storage.list(folder, { recursive: true })).map(({ path }) => path);
const dataFiles = async (folder) => (await filesOf(folder)).filter(isData);

test.before.each(() => endpoint.reset());

async function upload(path, content) {
  const sink = storage.create(path);
  await sink.write([content]);
  await sink.close();
}

for (const { using } of FORMATS) {
  test(`${using}: a table is written, pruned, overwritten, compacted, vacuumed and dropped on a bad network`, async () => {
    const faults = makeUnreliable(endpoint, 7);
    const db = warehouseOnS3();
    const odd = 'x y+z/é%&?#';
    await db.sql(`${createSample(using)}; INSERT INTO t VALUES (4, 'a'), (5, '${odd}')`);
    await db.expect(ALL_ROWS, [...SAMPLE, '4|a', `5|${odd}`]);

    endpoint.requests = [];
    await db.expect(`${ALL_ROWS} WHERE p = 'ab'`, ['2|ab']);
    const touched = endpoint.requests.map(({ key }) => key).filter(isData);
    assert.equal([...new Set(touched.map((key) => key.split('/').at(-2)))], ['p=ab']);

    await db.sql(`${DYNAMIC}; INSERT OVERWRITE t VALUES (6, 'ab'); OPTIMIZE t`);
    await db.sql(`${NO_RETENTION_CHECK}; VACUUM t RETAIN 0 HOURS`);
    await db.expect(ALL_ROWS, ['1|a', '3|NULL', '4|a', `5|${odd}`, '6|ab']);
    assert.is((await dataFiles(db.path)).length, 4);

    await db.sql('DROP TABLE t');
    assert.equal(await filesOf(db.path), []);
    assert.ok(faults.hits > 8);
  });

  test(`${using}: eight racing appends lose nothing`, async () => {
    const db = warehouseOnS3();
    await db.sql(createSample(using));
    // The first commits are held until all eight have come, so that they surely meet.
    const held = [];
    const meeting = async (forward) => {
      await new Promise((release) => held.push(release) === 8 && held.map((waiting) => waiting()));
      return forward();
    };
    const rules = [
      endpoint.inject(isCommit, meeting, 8),
      endpoint.inject(isCommit, FAULTS.conflict, 3),
      endpoint.inject(isCommit, FAULTS.lostReply, 6),
    ];
    makeUnreliable(endpoint, 23);
    const append = await bundleOf(`INSERT INTO ${using}.\`${db.path}\` VALUES (CAST(:id AS INT), 'a')`);
    const ids = upTo(8).map((index) => 10 + index);
    const runs = await Promise.all(ids.map((id) => execute([append, '--param', `id=${id}`], { timeout: 200_000 })));
    for (const { status, stderr } of runs) assert.is(status, 0, stderr);
    assert.equal(
      rules.map(({ hits }) => hits),
      [8, 3, 6],
    );
    await db.expect(ALL_ROWS, [...SAMPLE, ...ids.map((id) => `${id}|a`)]);
    assert.is((await db.sql('DESCRIBE HISTORY t')).rows.length, 9);
  });
}

test('deltalake reads and appends to a table of ours on S3', async () => {
  const db = warehouseOnS3();
  await db.sql(`CREATE TABLE t USING delta PARTITIONED BY (p) AS SELECT 1L AS id, 'a b' AS p`);
  Object.assign(process.env, { AWS_ALLOW_HTTP: 'true', AWS_REGION: 'us-east-1' });
  const work = { appends: [{ id: [2], p: ['c+d'] }], partitionBy: ['p'], checkpoint: true };
  const [rows] = await runPython('spec/tables/deltalake_peer.py', {
    path: db.path,
    ...work,
    queries: [`${ALL_ROWS} ORDER BY id`],
  });
  assert.equal(rows, [
    [1, 'a b'],
    [2, 'c+d'],
  ]);
  await db.expect(ALL_ROWS, ['1|a b', '2|c+d']);
});

test('a multipart upload survives a bad network, and moto names a missing bucket', async () => {
  makeUnreliable(endpoint, 2);
  const content = randomBytes(17 * 2 ** 20);
  await upload('s3://bucket/large', content);
  assert.ok(content.equals(await storage.read('s3://bucket/large')));
  await rejectsCondition(warehouseOnS3().sql('SELECT * FROM parquet.`s3://missing/t`'), 'BUCKET_NOT_FOUND');
});

test("on a cluster and S3, the flights job gives the local engine's rows, also if a task is killed", async () => {
  const input = 's3://bucket/flights.parquet';
  await upload(input, readFileSync(FLIGHTS));
  const [{ root }, local, written] = [warehouseOnS3(), scratch(), scratch()];
  const killRecord = join(scratch(), 'killed');
  // The hook that kills a task watches a folder, so each object is given an empty twin there.
  endpoint.inject(
    ({ method, key }) => method === 'PUT' && key.includes('/doomed/'),
    (forward, { key }) => forward().finally(() => writeFileSync(join(written, basename(key)), '')),
    10,
  );
  const faults = makeUnreliable(endpoint, 97);
  const job = await bundleOf(`${flightsJob('clean', input)}; ${flightsJob('doomed', input)}`);
  const conf = { ...killingOnce(written, killRecord), ...executorEnv(endpoint.variables) };
  const lines = await onSpark([job, '--warehouse', root], { conf });
  assert.equal(
    lines.map((line) => line.metrics?.rowsWritten ?? line),
    [3_000_000, 3_000_000],
  );
  assert.ok(faults.hits > 8);
  const killed = readFileSync(killRecord, 'utf8');
  assert.ok((await dataFiles(`${root}/default/doomed`)).some((path) => path.includes(`part-${killed}-`)));

  await execute([CLI, 'sql', flightsJob('clean'), '--warehouse', local]);
  const expected = await digest(local, 'clean');
  assert.equal(await Promise.all([digest(root, 'clean'), digest(root, 'doomed')]), [expected, expected]);
});

test.run();
