/** What a recorded answer cannot show: a refusal where Spark has a value, and a value that follows the clock. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile, evaluate } from '../../compiler/index.js';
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

test.run();
