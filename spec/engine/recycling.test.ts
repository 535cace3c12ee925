/** A write reads each batch into the memory of the last, so nothing of one batch may show in another. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile } from '../../compiler/index.js';
import { freshMemory, RecycledMemory } from '../../runtime/batch/memory.js';
import { scratch } from '../support/scratch.js';
import { fileWith, results, upTo } from './support.js';

const SCHEMA = 'id INT, big BIGINT, ratio DOUBLE, flag BOOLEAN, word STRING, note STRING';
const records = upTo(30_000).map((id) => ({
  id,
  big: id % 7 === 0 ? null : (id % 300) - 150,
  ratio: id % 11 === 0 ? null : id / 4,
  flag: id % 5 === 0 ? null : id % 3 === 0,
  word: id % 13 === 0 ? null : 'abcdefg'.slice(id % 7),
  // Ever longer, so that batches outgrow their memory.
  note: id % 17 === 0 ? null : `${id}`.repeat(1 + (id >> 12)),
}));
const expected = records.map(({ id, big, ratio, flag, word, note }) => [
  id,
  big === null ? null : BigInt(big),
  ratio,
  flag,
  word,
  note,
]);
const texts = {
  csv: records.map((record) => Object.values(record).join()).join('\n'),
  json: records.map((record) => JSON.stringify(record)).join('\n'),
};

const viewOf = (format) =>
  `CREATE TEMPORARY VIEW v (${SCHEMA}) USING ${format} OPTIONS (path '${fileWith(`in.${format}`, texts[format])}');`;

for (const format of Object.keys(texts)) {
  test(`rows pass from ${format} through two tables unchanged`, async () => {
    const found = await results(`${viewOf(format)}
      CREATE TABLE a AS SELECT * FROM v;
      CREATE TABLE b PARTITIONED BY (word) AS SELECT * FROM a;
      SELECT id, big, ratio, flag, word, note FROM b ORDER BY id`);
    assert.equal(found.at(-1).rows, expected);
  });
}

test('BINARY and nested values outlive their batch, in the writer and in each operator that holds rows', async () => {
  // One file in one partition, with values of one size, so that each batch does take the place of the last.
  const source = `SELECT id, CAST(lpad(id, 6, '0') AS BINARY) AS bytes, array(id, -id) AS pair FROM range(0, 30000, 1, 1)`;
  const queries = [
    'SELECT id, array(bytes) AS held, pair FROM a',
    'SELECT id, array(bytes) AS held, pair FROM a SORT BY id DESC',
    'SELECT id, array(max(bytes)) AS held, max(pair) AS pair FROM a GROUP BY id',
    'SELECT id, array(item) AS held, pair FROM a LATERAL VIEW explode(array(bytes)) AS item',
  ];
  const check = (query) => `CREATE OR REPLACE TABLE b AS ${query};
    SELECT count(*), sum(id) FROM b WHERE CAST(held[0] AS STRING) = lpad(id, 6, '0') AND pair = array(id, -id)`;
  const found = await results([`CREATE TABLE a AS ${source}`, ...queries.map(check)].join(';'));
  assert.equal(
    found.flatMap(({ rows }) => rows),
    queries.map(() => [30_000n, 15_000n * 29_999n]),
  );
});

test('each part of an exchange is read into the memory of the last, and aggregated in it', async () => {
  // Too large for the blocks to stay in memory. Key k has the rows k, k + 50,000 and k + 100,000, in one partition.
  const source = `(SELECT id, id % 50000 AS k, lpad(id, 50, '0') AS text FROM range(0, 150000, 1, 1))`;
  const queries = [
    [
      `SELECT k, count(*) = 3 AND sum(id) = 3 * k + 150000 AND sum(id / 2) = 1.5 * k + 75000 AND min(-id) = -k - 100000
         AND sum(CAST(id AS DECIMAL(9, 0))) = sum(id) AND max(CAST(id AS INT)) = k + 100000
         AND min(text) = lpad(k, 50, '0') AND max_by(text, id) = lpad(k + 100000, 50, '0') AS good FROM ${source} GROUP BY k`,
      50_000n,
    ],
    [
      `SELECT k, text = lpad(k + 100000, 50, '0') AS good
       FROM (SELECT *, row_number() OVER (PARTITION BY k ORDER BY id DESC) AS n FROM ${source}) WHERE n = 1`,
      50_000n,
    ],
    [
      `SELECT k, text = lpad(id, 50, '0') AS good FROM (SELECT * FROM ${source} ORDER BY k, text DESC LIMIT 150000)`,
      150_000n,
    ],
  ];
  const check = ([query]) =>
    `CREATE OR REPLACE TABLE b AS ${query}; SELECT count(*), count_if(good), count(DISTINCT k) FROM b`;
  const found = await results(queries.map(check).join(';'), {
    conf: { 'partex.engine.partBytes': '200k' },
    threads: 1,
  });
  assert.equal(
    found.flatMap(({ rows }) => rows),
    queries.map(([, count]) => [count, count, 50_000n]),
  );
});

test('a decimal sum beyond 64 bits leaves nothing in the sums of the next part', async () => {
  const found = await results(
    `CREATE TABLE b AS SELECT id % 500 AS k, sum(10000000000000000000000 + id) AS total FROM range(0, 1000, 1, 2) GROUP BY k;
     SELECT count_if(total = 20000000000000000000500 + 2 * k) FROM b`,
    { conf: { 'partex.engine.partBytes': '1k' }, threads: 1 },
  );
  assert.equal(found.at(-1).rows, [[500n]]);
});

/** Runs the work with no memory recycled. With `spoils`, a batch is garbage before it is filled and once the next begins. */
async function withoutRecycling(spoils, work) {
  const { beginBatch, allocate } = RecycledMemory.prototype;
  const given = new Map();
  let spoilt = 0;
  Object.assign(RecycledMemory.prototype, {
    beginBatch() {
      for (const bytes of given.get(this) ?? []) spoilt += bytes.fill(5).length;
      given.set(this, []);
    },
    allocate(type, length) {
      const array = freshMemory.allocate(type, length);
      if (spoils) given.get(this).push(new Uint8Array(array.buffer).fill(0xa5));
      return array;
    },
  });
  try {
    return { result: await work(), spoilt };
  } finally {
    Object.assign(RecycledMemory.prototype, { beginBatch, allocate });
  }
}

test('no operator looks at a batch once the next has begun, with room or without', async () => {
  const queries = [
    `SELECT k, min(word) a, max(pair) b, first(text) c, last(pair) d, max_by(text, id) e, collect_list(id) f,
       collect_set(text) g, mode(word) h, percentile(id, 0.5) i FROM a GROUP BY k`,
    'SELECT word, text, count(*) n FROM a GROUP BY word, text',
    'SELECT * FROM a ORDER BY word, pair DESC, id',
    'SELECT * FROM a ORDER BY text DESC, id LIMIT 70',
    'SELECT id, lag(text) OVER w AS a, max(word) OVER w AS b FROM a WINDOW w AS (PARTITION BY k ORDER BY id)',
    'SELECT * FROM (SELECT *, rank() OVER (PARTITION BY word ORDER BY text) AS n FROM a) WHERE n < 3',
    'SELECT x.id, x.text, y.word, y.pair FROM a x FULL JOIN a y ON x.id = y.id + 7',
    'SELECT /*+ REPARTITION(3, word) */ * FROM a',
  ];
  const warehouse = scratch();
  // A file is a batch, and all are in one partition.
  await results(
    `CREATE TABLE a PARTITIONED BY (file) AS SELECT id, id % 6 AS file, id % 37 AS k, lpad(id, 9, '0') AS text,
    nullif(repeat('w', id % 5), 'w') AS word, array(id % 4, NULL, -id) AS pair FROM range(0, 600, 1, 1)`,
    { warehouse },
  );
  const script = queries
    .map((query) => `CREATE OR REPLACE TABLE b AS ${query}; SELECT * FROM b ORDER BY ALL`)
    .join(';');
  const whole = { 'spark.sql.files.minPartitionNum': 1, 'spark.sql.files.openCostInBytes': 1 };
  const tight = { ...whole, 'partex.engine.partBytes': '8k', 'partex.engine.operatorMemory': '32k' };
  const pipeline = await compile(script, { warehouse });
  const answers = (conf) => async () => (await pipeline.run({ conf, threads: 1 })).map(({ rows }) => rows);
  const kept = await withoutRecycling(false, answers(whole));
  for (const conf of [whole, tight]) {
    const lost = await withoutRecycling(true, answers(conf));
    assert.ok(lost.spoilt > 0);
    assert.equal(lost.result, kept.result);
  }
});

test.run();
