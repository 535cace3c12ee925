import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile, evaluate } from '../../compiler/index.js';
import { MAX_DEPTH } from '../../compiler/tree/syntax.js';
import { vectorOf } from '../../runtime/batch/datums.js';
import { INT } from '../../runtime/values/types.js';
import { throwsCondition } from '../support/errors.js';

const list = (count, item, separator = ', ') =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

test('a CASE of 2,000 branches', () => {
  const sql = `CASE ${list(2000, (index) => `WHEN x = ${index} THEN 'v${index}'`, ' ')} END`;
  assert.equal(
    [0, 1999, 2000].map((x) => evaluate(sql, { x }, 'x INT')),
    ['v0', 'v1999', null],
  );
});

test('an IN of 50,000 values', () => {
  const sql = `x IN (${list(50_000, (index) => index * 2)})`;
  assert.equal(
    [99_998n, 99_999n, null].map((x) => evaluate(sql, { x }, 'x BIGINT')),
    [true, false, null],
  );
});

test('an OR of 5,000 terms', () => {
  const sql = list(5000, (index) => `x + 1 = ${index}`, ' OR ');
  assert.equal(
    [4998, 4999, null].map((x) => evaluate(sql, { x }, 'x INT')),
    [true, false, null],
  );
});

test('a SELECT of 2,000 columns, which is split into several loops', async () => {
  const items = list(2000, (index) => (index === 1500 ? '12 div (x - 3) AS c1500' : `x + ${index} AS c${index}`));
  const processor = (
    await compile(`CREATE TEMPORARY VIEW t (x INT) USING rows; SELECT x, ${items}, c7 + 1 AS last FROM t WHERE x > 0`)
  ).createProcessor();
  processor.initialize(0);
  assert.is(processor.process({ x: 1 }).c1999, 2000);
  const run = (values) =>
    processor.processBatch({ length: values.length, columns: { x: vectorOf(INT, values) } }).columns;
  const { x, c0, c1999, last } = run([0, 1, null, 2]);
  assert.equal(
    [x, c0, c1999, last].map(({ values }) => [...values]),
    [
      [1, 2],
      [1, 2],
      [2000, 2001],
      [9, 10],
    ],
  );
  throwsCondition(() => run([0, 0, 1, 3]), 'DIVIDE_BY_ZERO', /c1500.*row 3/);
});

test('columns that are computed alike share a loop, and an error still names its own', async () => {
  const items = list(100, (index) => `c${index} div (c${(index + 1) % 100} - 1) AS q${index}`);
  const sql = `CREATE TEMPORARY VIEW t (${list(100, (index) => `c${index} INT`)}) USING rows; SELECT ${items}, q3 + q4 AS sum FROM t WHERE c0 > 0`;
  const processor = (await compile(sql)).createProcessor();
  processor.initialize(0);
  const run = (cell) => {
    const columns = Array.from({ length: 100 }, (_, index) => [`c${index}`, vectorOf(INT, [0, cell(index)])]);
    return processor.processBatch({ length: 2, columns: Object.fromEntries(columns) }).columns;
  };
  const { q0, q3, q99, sum } = run((index) => (index % 2 === 0 ? 2 : 100 + index));
  assert.equal(
    [q0, q3, q99, sum].map(({ values }) => [...values]),
    [[0n], [103n], [199n], [103n]],
  );
  throwsCondition(() => run((index) => (index === 43 ? 1 : 5)), 'DIVIDE_BY_ZERO', /c43 - 1.*AS q42.*row 1/);
});

test('nesting works up to the limit, and is refused past it', () => {
  const nestings = [
    [(depth) => `x${' + x'.repeat(depth)}`, (depth) => depth + 1, MAX_DEPTH - 2],
    [(depth) => `${'abs('.repeat(depth)}x${')'.repeat(depth)}`, () => 1],
    [(depth) => `${'if(y, 0, '.repeat(depth)}x${')'.repeat(depth)}`, () => 1],
    [(depth) => `${'nullif('.repeat(depth)}x${', 0)'.repeat(depth)}`, () => 1],
    [(depth) => `${'coalesce(z, '.repeat(depth)}x${')'.repeat(depth)}`, () => 1],
    [(depth) => `${'right('.repeat(depth)}'ab'${', x)'.repeat(depth)}`, () => 'b'],
  ];
  const run = (sql) => evaluate(sql, { x: 1, y: false }, 'x INT, y BOOLEAN, z INT');
  for (const [write, expected, allowed = 250] of nestings) {
    assert.is(run(write(allowed)), expected(allowed));
    for (const depth of [MAX_DEPTH + 2, 50_000]) throwsCondition(() => run(write(depth)), 'LIMIT_EXCEEDED');
  }
});

test('branches inside branches have a lower limit', () => {
  const run = (depth) => evaluate(`${'if(y, '.repeat(depth)}1${', 0)'.repeat(depth)}`, { y: true }, 'y BOOLEAN');
  assert.is(run(125), 1);
  throwsCondition(() => run(140), 'LIMIT_EXCEEDED');
});

test.run();
