import { readFileSync } from 'node:fs';
import { broadcast, col, compile, expr, read, sql, table } from 'partex';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resultOf, rowsOf } from '../dataframe/support.js';
import { sorted } from '../queries/support.js';
import { rejectsCondition, throwsCondition } from '../support/errors.js';
import { VIEWS } from './queries.js';

const recorded = new Map(
  readFileSync('spec/joins/answers.jsonl', 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((answer) => [answer.sql, answer]),
);
const [l, r, m] = ['l', 'r', 'm'].map(table);
const [a, b] = [l.alias('a'), r.alias('b')];
const sameKey = col('a.k').eq(col('b.k'));

test("each builder gives Spark's answer to the same query in SQL", async () => {
  for (const [frame, query] of [
    [l.join(r, 'k'), 'SELECT * FROM l JOIN r USING (k)'],
    [l.join(r, ['s', 'K'], 'outer'), 'SELECT * FROM l FULL JOIN r USING (s, K)'],
    [l.join(broadcast(m), 'k', 'LEFT_OUTER'), 'SELECT * FROM l LEFT JOIN m USING (k)'],
    [a.join(b.hint('merge'), sameKey, 'right'), 'SELECT * FROM l a RIGHT OUTER JOIN r b ON a.k = b.k'],
    [a.join(b, [sameKey, expr('v < w')], 'left_anti'), 'SELECT * FROM l a ANTI JOIN r b ON a.k = b.k AND v < w'],
    [a.join(b, sameKey, 'semi'), 'SELECT * FROM l a LEFT SEMI JOIN r b ON a.k = b.k'],
    [l.crossJoin(m), 'SELECT * FROM l, m'],
    [l.subtract(r), 'SELECT * FROM l EXCEPT SELECT * FROM r'],
    [l.select('k').exceptAll(r.select('k')), 'SELECT k FROM l EXCEPT ALL SELECT k FROM r'],
    [l.intersect(r), 'SELECT * FROM l INTERSECT SELECT * FROM r'],
    [l.intersectAll(r), 'SELECT * FROM l INTERSECT ALL SELECT * FROM r'],
    [l.filter('1 IN (SELECT k FROM r)'), 'SELECT * FROM l WHERE 1 IN (SELECT k FROM r)'],
    [
      l.select('k').withColumn('x', expr('(SELECT DISTINCT s FROM rp WHERE rp.k = l.k)')),
      'SELECT k, (SELECT DISTINCT s FROM rp WHERE rp.k = l.k) AS x FROM l',
    ],
  ]) {
    const expected = recorded.get(query);
    const { columns, rows } = await resultOf([sql(VIEWS.join(';')), frame]);
    assert.equal(
      columns.map(({ name }) => name),
      expected.columns.map(([name]) => name),
      query,
    );
    const cells = rows.map((row) => row.map((cell) => cell?.toString() ?? null));
    assert.equal(sorted(cells), expected.rows, query);
  }
});

test("drop takes one side's column, and withColumn leaves USING one key", async () => {
  const [x, y] = [sql('SELECT 1 AS k, 2 AS v').alias('x'), sql('SELECT 1 AS k, 3 AS v').alias('y')];
  assert.equal(await rowsOf(x.join(y, 'k').drop(col('x.v')).withColumn('k', expr('y.k + 6'))), [[7, 3]]);
});

test('unionByName matches columns and fields by name', async () => {
  const first = sql("SELECT 1 AS a, array(named_struct('x', 1, 'y', 'p')) AS s");
  const second = sql("SELECT array(named_struct('y', 'q', 'x', 2), NULL) AS S, 2.5D AS a");
  assert.equal(await rowsOf(first.unionByName(second)), [
    [1, [{ x: 1, y: 'p' }]],
    [2.5, [{ x: 2, y: 'q' }, null]],
  ]);
  const third = sql("SELECT true AS b, array(named_struct('z', 3)) AS s");
  assert.equal(await rowsOf(first.unionByName(third, true)), [
    [1, [{ x: 1, y: 'p', z: null }], null],
    [null, [{ x: null, y: null, z: 3 }], true],
  ]);
  await rejectsCondition(compile(first.unionByName(third)), 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES');
});

test("the caller's rows are joined in a pipeline, and not in a row-processor", async () => {
  const events = read.rows('id INT');
  const inputs = { rows: [{ id: 1 }, { id: 2 }] };
  for (const frame of [events.join(sql('SELECT 2 AS id'), 'id'), events.filter('id = (SELECT 2)')]) {
    const compiled = await compile(frame);
    throwsCondition(() => compiled.createProcessor(), 'UNSUPPORTED_FEATURE', /join/);
    assert.equal((await compiled.run({ inputs }))[0].rows, [[2]]);
  }
});

test('a wrong call names what is wrong', () => {
  throwsCondition(() => l.join(r, 'k', 'sideways'), 'INVALID_BUILDER_CALL', /sideways/);
  throwsCondition(() => l.join(r, ['k', sameKey]), 'INVALID_BUILDER_CALL', /names or conditions/);
  throwsCondition(() => l.join(r, true), 'INVALID_BUILDER_CALL', /boolean/);
});

test.run();
