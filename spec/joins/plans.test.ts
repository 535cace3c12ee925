// What the answers alone do not show: the order of joins, the files that are read, and what is refused.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { scriptOf } from '../../compiler/dataframe/statement.js';
import { broadcast, col, sql, table } from '../../compiler/index.js';
import { explainScript } from '../../compiler/session/index.js';
import { explain, mistakes, session, sorted } from '../queries/support.js';
import { rejectsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { VIEWS } from './queries.js';

const script = (query: string) => [...VIEWS, query].join(';');
const linesOf = async (query: string, pattern: RegExp) => (await explain(script(query))).match(pattern) ?? [];

test('no cross product is made that a condition can avoid', async () => {
  for (const query of [
    'SELECT * FROM l, m, r WHERE l.s = r.s AND r.k = m.k',
    'SELECT * FROM l CROSS JOIN m JOIN r ON l.s = r.s AND r.k = m.k',
    'SELECT * FROM (SELECT v, s, v + m.k AS sum, m.k FROM l, m) x, r WHERE x.s = r.s AND r.k = x.k',
    'SELECT * FROM l, m, r WHERE rand() < 0.5 AND l.s = r.s AND r.k = m.k',
    'SELECT * FROM l, r LEFT JOIN m ON m.k = r.k WHERE l.k = r.k',
    'SELECT * FROM l, r WHERE (l.k = r.k AND v = 1) OR (w = 2 AND r.k = l.k)',
    'SELECT * FROM l, r WHERE v NOT IN (SELECT k FROM m) AND l.k = r.k',
    'SELECT * FROM l, r WHERE v > (SELECT count(*) FROM m WHERE m.k = l.k) AND l.k = r.k',
  ]) {
    const [joins, keys] = [await linesOf(query, /^ *Join /gm), await linesOf(query, /\| Keys /g)];
    assert.ok(joins.length > 0, query);
    assert.is(keys.length, joins.length, query);
  }
});

test('a join is of the cheapest type that gives its rows', async () => {
  for (const [query, type] of [
    ['SELECT * FROM l FULL JOIN r USING (k) WHERE v > 1', 'left'],
    ['SELECT * FROM l FULL JOIN r USING (k) WHERE v > w', 'inner'],
    ['SELECT * FROM l LEFT JOIN r USING (k) WHERE w IS NULL', 'left'],
    ['SELECT * FROM l WHERE k IN (SELECT k FROM r)', 'semi'],
    ['SELECT * FROM l WHERE k NOT IN (SELECT k FROM r)', 'anti'],
    ['SELECT * FROM l WHERE v = 1 OR k IN (SELECT k FROM r)', 'existence'],
  ])
    assert.equal(await linesOf(query, /(?<=Join )\w+/g), [type], query);
});

test('a hint stays with its table when joins are reordered', async () => {
  const query = 'SELECT /*+ BROADCAST(M) */ * FROM l, m, r WHERE l.s = r.s AND r.k = m.k';
  assert.equal(await linesOf(query, /(?<=Sides: )[^,]*/g), ['the right is shared', 'a small one is shared']);
});

test("a builder's hint outlasts what is done to its side", async () => {
  const [l, r] = [table('l'), table('r')];
  for (const side of [
    broadcast(r.filter('w > 0')).select('k'),
    broadcast(sql('SELECT * FROM r')).select('k').limit(5).offset(1).distinct(),
    broadcast(r.filter('w > 0')).groupBy('k').count().alias('x'),
    broadcast(r.limit(5)).offset(1).orderBy('k').withColumn('w', col('k')),
  ]) {
    const statements = scriptOf([sql(VIEWS.join(';')), l.join(side, 'k')]);
    assert.match(await explainScript(statements, { warehouse: scratch() }), 'the right is shared');
  }
});

for (const format of ['delta', 'iceberg', 'parquet']) {
  test(`${format}: a small side's keys and a subquery's value prune files, through transforms`, async () => {
    const sql = session();
    await sql(`CREATE TABLE t USING ${format} PARTITIONED BY (days(ts), bucket(2, id))
      AS SELECT id, timestamp_seconds(id div 20 * 86400) AS ts FROM range(0, 100, 1, 1);
      CREATE TEMPORARY VIEW days AS SELECT timestamp_seconds(id * 86400) AS ts, id AS n FROM range(1, 3)`);
    for (const [from, count, files] of [
      ['t JOIN days USING (ts)', 40, 4],
      ['days LEFT JOIN t USING (ts)', 40, 4],
      ['t LEFT JOIN days USING (ts)', 100, 10],
      ['t ANTI JOIN days USING (ts)', 60, 10],
      ['t WHERE ts IN (SELECT ts FROM days)', 40, 4],
      ['t WHERE ts NOT IN (SELECT ts FROM days)', 60, 10],
      ['t WHERE ts = (SELECT max(ts) FROM days)', 20, 2],
      ['t WHERE ts >= (SELECT max(ts) FROM days)', 60, 6],
      ['t JOIN days ON t.ts = days.ts AND id = n + 20', 1, 2],
      ['(SELECT id + 0 AS id, ts FROM t UNION ALL SELECT id, ts FROM t) JOIN days USING (ts)', 80, 8],
    ]) {
      const { rows, metrics } = await sql(`SELECT count(*), count(DISTINCT id) FROM ${from}`);
      assert.is(rows[0][0], `${count}`, from);
      assert.ok(metrics.filesRead <= files, `${from} read ${metrics.filesRead} files`);
    }
  });
}

test('keys do not prune a side that an inner outer join pads', async () => {
  const sql = session();
  await sql('CREATE TABLE t PARTITIONED BY (p) AS SELECT id, id AS p FROM range(1, 3)');
  const padded = 'SELECT a.id, coalesce(p, 0) AS p FROM range(4) a LEFT JOIN t USING (id)';
  const { rows } = await sql(`SELECT id FROM (${padded}) JOIN (SELECT 0L AS p) USING (p)`);
  assert.equal(sorted(rows), [['0'], ['3']]);
});

test('a correlation that cannot become a join is refused where it is written', async () => {
  for (const [subquery, place = subquery] of [
    ['(SELECT max(w + l.v) FROM r)', 'w + l.v'],
    ['(WITH c AS (SELECT w FROM r WHERE w = l.v) SELECT max(w) FROM c)', 'l.v'],
    ['(SELECT max(w) FROM r WHERE w < min(l.v))', 'min(l.v)'],
    ['(SELECT w FROM r WHERE l.v > 10 ORDER BY w LIMIT 1)'],
    ['(SELECT max(w) FROM m FULL JOIN r ON r.k = l.k)'],
  ])
    assert.equal(await mistakes(script(`SELECT ${subquery} FROM l`)), [['UNSUPPORTED_FEATURE', place]], subquery);
});

test('columns of no type are not compared where Spark would take equal rows for different ones', async () => {
  const rows = 'VALUES (1, NULL), (2, NULL)';
  for (const query of [`SELECT * FROM ${rows} a(i, x) LEFT JOIN ${rows} b(j, y) ON x <=> y`, `${rows} EXCEPT ${rows}`])
    await rejectsCondition(session()(query), 'UNSUPPORTED_FEATURE', /holds only NULLs/);
});

test.run();
