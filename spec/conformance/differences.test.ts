/** What a recorded answer cannot show: a refusal where Spark has a value, and what is left to run time. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resolveExpression } from '../../compiler/expressions/resolve.js';
import { columnScope } from '../../compiler/expressions/scope.js';
import { simplifyExpression } from '../../compiler/expressions/simplify.js';
import { compile, evaluate } from '../../compiler/index.js';
import { parseExpression } from '../../compiler/parse/index.js';
import { DEFAULT_SETTINGS } from '../../compiler/tree/expression.js';
import { rejectsCondition, throwsCondition } from '../support/errors.js';

const INVALID_UTF8 = 'UNSUPPORTED_FEATURE.INVALID_UTF8';
const rowsOf = async (compiled) => (await compiled.run()).at(-1).rows;

test('bytes that are not UTF-8 are refused as a STRING, and no try_ function hides that', () => {
  const date = "try_add(CAST(string(b) AS DATE), INTERVAL '1' DAY)";
  for (const sql of ['length(string(b))', "string(b) = '\\uFFFD'", 'upper(b)', 'array(TRY_CAST(b AS STRING))', date]) {
    throwsCondition(() => evaluate(sql, { b: Uint8Array.of(0x80) }, 'b BINARY'), INVALID_UTF8, /make_valid_utf8/);
  }
  assert.is(evaluate('length(string(b))', { b: Buffer.from('\ufffd') }, 'b BINARY'), 1);
});

test('a SELECT shows such bytes as Spark does, but computes nothing from them', async () => {
  const source = "(SELECT string(b) AS s FROM VALUES (X'6180') AS t(b))";
  assert.equal(await rowsOf(await compile(`${source} LIMIT 1`)), [['a\ufffd']]);
  await rejectsCondition(rowsOf(await compile(`SELECT s FROM ${source} WHERE s > 'a'`)), INVALID_UTF8);
});

test('a time with no date takes the day of the run, not of the build', async () => {
  const compiled = await compile(
    "SELECT unix_date(date(t)), unix_date(date(TIMESTAMP '10:30')), unix_date(date(to_timestamp('10:' || '30'))) FROM VALUES (timestamp('10:30')) AS v(t)",
  );
  const { now } = Date;
  Date.now = () => 123.5 * 86_400_000;
  try {
    assert.equal(await rowsOf(compiled), [[123, 123, 123]]);
  } finally {
    Date.now = now;
  }
});

test('such a constant keeps its day past midnight, and a column follows the clock', async () => {
  const compiled = await compile(`CREATE TEMPORARY VIEW t (s STRING) USING rows;
    SELECT unix_date(date(timestamp('10:30'))) AS constant, unix_date(date(timestamp(s))) AS column FROM t`);
  const { now } = Date;
  Date.now = () => 123.9 * 86_400_000;
  try {
    const processor = compiled.createProcessor();
    processor.initialize(0);
    Date.now = () => 124.1 * 86_400_000;
    assert.equal(processor.process({ s: '10:30' }), { constant: 123, column: 124 });
  } finally {
    Date.now = now;
  }
});

test('a constant threshold that computes to NULL is refused, and one in a column gives NULL', () => {
  throwsCondition(() => evaluate("levenshtein('a', 'b', nullif(1, 1))"), 'UNSUPPORTED_FEATURE', /threshold/);
  assert.is(evaluate("levenshtein('a', 'b', CAST(NULL AS INT))"), null);
  assert.is(evaluate("levenshtein('a', 'b', n)", { n: null }, 'n INT'), null);
});

test('cbrt has the bits that Spark gave on Java 17, where those of V8 differ', () => {
  const roots = [
    [-2.6523232133294117e70, -2.9822369632861107e23],
    [-3.095447574105988e-41, -3.139842167579534e-14],
    [8.2390700628e-313, 9.374743601995109e-105],
    [136, 5.142563181316471],
    [199, 5.838272460814002],
  ];
  for (const [x, root] of roots) assert.is(evaluate('cbrt(x)', { x }, 'x DOUBLE'), root);
});

test('a huge constant stays out of the module', () => {
  const folded = (sql) =>
    simplifyExpression(resolveExpression(parseExpression(sql), columnScope([], DEFAULT_SETTINGS))).kind;
  const huge = ["repeat('x', 200000)", 'sequence(1, 200000)', "map(1, array_repeat(repeat('x', 1000), 1000))"];
  assert.equal([...huge, 'sequence(1, 200)', 'size(sequence(1, 200000))'].map(folded), [
    'call',
    'call',
    'call',
    'literal',
    'literal',
  ]);
});

test.run();
