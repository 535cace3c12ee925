// Rows are dropped early, by a join's keys and by a scan's filters. No answer, error or count may show it.
import { compile } from 'partex';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runPipeline } from '../../runtime/engine/run.js';
import { INT } from '../../runtime/values/types.js';
import { upTo } from '../engine/support.js';
import { explain, session } from '../queries/support.js';
import { rejectsCondition } from '../support/errors.js';

const ROWS = 42_000;
const sql = session();
const rows = upTo(ROWS).map((id) => ({ id, k: id % 13 === 0 ? null : (id % 100) - 50 }));
const total = (kept) => [[`${kept.length}`, `${kept.reduce((sum, { id }) => sum + id, 0)}`]];

test.before(() =>
  sql(`CREATE TABLE t USING parquet AS SELECT id, k, k * 4294967296 + 7 AS wide, k * 40000000 AS sparse, concat('k', k) AS s
    FROM (SELECT id, IF(id % 13 = 0, NULL, int(id % 100) - 50) AS k FROM range(0, ${ROWS}, 1, 1));
    CREATE TEMPORARY VIEW few AS SELECT k, k * 4294967296 + 7 AS wide, k * 40000000 AS sparse, concat('k', k) AS s
    FROM VALUES (-50), (0), (49), (NULL) AS v(k)`),
);

test('keys of each kind keep just the rows that match', async () => {
  const expected = total(rows.filter(({ k }) => [-50, 0, 49].includes(k)));
  for (const key of ['k', 'wide', 'sparse', 's']) {
    const result = await sql(`SELECT count(*), sum(id) FROM t JOIN few USING (${key})`);
    assert.equal([result.rows, result.metrics.rowsRead], [expected, ROWS], key);
  }
  const oneHighWord = await sql('SELECT count(*), sum(id) FROM t JOIN (SELECT 7L AS wide) USING (wide)');
  assert.equal(oneHighWord.rows, total(rows.filter(({ k }) => k === 0)));
});

test('a filter that keeps no row for long, and then every row, loses none', async () => {
  const result =
    await sql(`SELECT count(*), sum(id) FROM (SELECT id, row_number() OVER (PARTITION BY s ORDER BY id) AS n
    FROM t WHERE id >= 9000 AND k IS NOT NULL) WHERE n > 1`);
  const seen = new Set();
  const isRepeat = ({ k }) => seen.size === seen.add(k).size;
  assert.equal(result.rows, total(rows.filter(({ id, k }) => id >= 9000 && k !== null).filter(isRepeat)));
});

test('a row that the join would drop still raises its error, and draws its random number', async () => {
  const joined = (side) => sql(`SELECT sum(x) FROM (${side}) JOIN few USING (k)`);
  await rejectsCondition(joined('SELECT k, 1 / (k - 3) AS x FROM t'), 'DIVIDE_BY_ZERO');
  await rejectsCondition(
    joined('SELECT k, sum(IF(k = 3, 9223372036854775807, 0)) AS x FROM t GROUP BY k'),
    'ARITHMETIC_OVERFLOW',
  );
  const numbered = await joined('SELECT k, monotonically_increasing_id() AS x FROM t');
  assert.is(numbered.rows[0][0], total(rows.filter(({ k }) => [-50, 0, 49].includes(k)))[0][1]);
});

test('below a LIMIT or a partition id the larger side streams, however it is filtered', async () => {
  const joined = 'FROM range(0, 1000, 1, 4) a JOIN range(400) b ON a.id % 400 = b.id';
  const placed = await sql(`SELECT a.id, spark_partition_id() ${joined} WHERE a.id % 250 = 7`);
  assert.equal(placed.rows.map(String), ['7,0', '257,1', '507,2', '757,3']);
  assert.equal((await sql(`SELECT a.id ${joined} WHERE 1 / (a.id - 999) < 1 LIMIT 1`)).rows, [['0']]);
});

test('a side that only seemed small is given up, and is counted once', async () => {
  const run = await sql.prepare('SELECT count(*), sum(a.id) FROM t a JOIN t b USING (id) WHERE a.k < 45');
  const result = await run({ 'spark.sql.autoBroadcastJoinThreshold': '10k' });
  assert.equal(result.rows, total(rows.filter(({ k }) => k !== null && k < 45)));
  assert.equal([result.metrics.rowsRead, result.metrics.filesRead], [2 * ROWS, 2]);
});

test('a side of which only some partitions are small loses no row', async () => {
  await sql(
    'CREATE TABLE u USING parquet PARTITIONED BY (p) AS SELECT id, id % 3 AS p, IF(id % 3 = 1 OR id < 6, 1, 0) AS x FROM range(3000)',
  );
  const run = await sql.prepare('SELECT count(*), sum(id) FROM u JOIN t USING (id) WHERE x = 1');
  const result = await run({ 'spark.sql.autoBroadcastJoinThreshold': '10k' });
  assert.equal(result.rows, total(rows.filter(({ id }) => id < 3000 && (id % 3 === 1 || id < 6))));
  assert.is(result.metrics.rowsRead, ROWS + 3000);
});

test("the caller's rows stream past a small table", async () => {
  const { stream } = await compile(`CREATE TEMPORARY VIEW e (k INT) USING rows;
    SELECT k FROM e JOIN VALUES (1), (2) AS v(k) USING (k)`);
  let given = 0;
  function* e() {
    while (given < 200_000) yield { k: given++ };
  }
  for await (const row of stream({ inputs: { e: e() } })) if (row.k === 2) break;
  assert.ok(given > 2 && given < 200_000, `${given}`);
});

test('keys reach below an aggregate, a kernel, and the other side of a lower join', async () => {
  const schema = [{ name: 'k', type: INT, nullable: false }];
  const values = (keys) => ({ kind: 'values', schema, rows: keys.map((key) => [key]) });
  const seen = [0, 0];
  const counted = (index) => ({
    kind: 'process',
    schema,
    input: values(upTo(100)),
    origins: [0],
    kernel: () => ({
      processBatch(batch) {
        seen[index] += batch.length;
        return batch;
      },
    }),
  });
  const join = (left, right) => ({
    kind: 'join',
    type: 'inner',
    schema,
    left,
    right,
    keys: [{ left: 0, right: 0 }],
    output: [0],
  });
  const grouped = { kind: 'aggregate', schema, input: counted(0), keys: 1, accumulators: [] };
  const statements = [{ kind: 'query', query: join(join(grouped, counted(1)), values([3, 70, 200])) }];
  const plan = { builtWith: {}, parameterNames: [], bindParameters: () => [], statements };
  assert.equal((await runPipeline(plan, { threads: 1 }))[0].rows, [[3], [70]]);
  assert.equal(seen, [2, 2]);
});

test('an aggregate that a query has twice reads its input once, unless the two could differ', async () => {
  const grouped = (where) => `(SELECT k, max(id) AS n FROM t WHERE ${where} GROUP BY k)`;
  const [all, early] = [ROWS - 1, 41_799];
  for (const [first, second, expected, reads] of [
    [grouped('id > 0'), grouped('id > 0'), [all, all], 1],
    [grouped('id > 0'), grouped('id < 41800'), [all, early], 2],
    [grouped('rand() < 2'), grouped('rand() < 2'), [all, all], 2],
    [`(SELECT n, k FROM ${grouped('id > 0')} JOIN few USING (k))`, grouped('id > 0'), [all, all], 2],
  ]) {
    const run = await sql.prepare(`SELECT (SELECT max_by(n, k) FROM ${first}), max_by(n, k), count(*) FROM ${second}`);
    const result = await run({ 'partex.engine.partBytes': '100k' });
    assert.equal([result.rows, result.metrics.rowsRead], [[[...expected, 101].map(String)], reads * ROWS], first);
  }
});

test('what an OR implies for one table is tested there, once', async () => {
  const views = ['a', 'b', 'c'].map(
    (name) => `CREATE TEMPORARY VIEW ${name} AS SELECT id, id % 7 AS ${name}x FROM range(9);`,
  );
  const plan = await explain(`${views.join('')} SELECT * FROM a JOIN b USING (id) JOIN c USING (id)
    WHERE (ax = 1 AND bx = 2) OR (ax = 3 AND bx = 4)`);
  assert.is(plan.match(/\| Filter .* OR /g)?.length, 2, plan);
});

test.run();
