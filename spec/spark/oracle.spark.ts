import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { runPython, Spark } from './client.js';

const ANSI_OFF = { 'spark.sql.ansi.enabled': false };

test('a folded answer is the answer of a real job', async () => {
  const spark = await Spark.connect('expressions');
  const queries = [
    "1e23D, -0.0F, 0.00000001, NULL, 'é😀', X'C328'",
    "TIMESTAMP '1500-06-01 12:00:00Z', DATE '0001-01-01', INTERVAL '1-2' YEAR TO MONTH, make_interval(1, 2, 3)",
    "array(0.00000001, NULL), map('a', named_struct('b', NULL, 'c', TIMESTAMP '2024-03-10 10:00:00Z'))",
    "CAST('a' AS CHAR(3)), 2147483647 + 1",
    'CAST(NULL AS INT) + 1 / 0',
    'IF(true, 1, 1 / 0)',
  ].map((expressions) => `SELECT ${expressions}`);
  const outcomes = (answers) => answers.map((answer) => answer.error?.condition ?? answer);
  for (const settings of [{}, { ...ANSI_OFF, 'spark.sql.session.timeZone': 'America/Los_Angeles' }]) {
    const executed = await spark.answers(queries, settings, { execute: true });
    assert.is(executed[0].error, undefined);
    assert.equal(outcomes(await spark.answers(queries, settings)), outcomes(executed));
  }
});

test('settings hold for one call, or for one connection', async () => {
  const [strict, lenient] = [await Spark.connect('expressions'), await Spark.connect('expressions', ANSI_OFF)];
  const expected = { columns: [{ name: 'q', type: 'double' }], rows: [[null]] };
  assert.equal(await strict.sql('SELECT 1 / 0 AS q', ANSI_OFF), expected);
  assert.equal(await lenient.sql('SELECT 1 / 0 AS q'), expected);
  await rejectsCondition(strict.sql('SELECT 1 / 0'), 'DIVIDE_BY_ZERO');
});

test('the registry gives each function its family', async () => {
  const functions = await (await Spark.connect('expressions')).functions();
  assert.is(functions.find(({ name }) => name === 'pmod').group, 'math_funcs');
});

test('a Python helper gets its input, and its failure is reported', async () => {
  const script = join(scratch(), 'halve.py');
  writeFileSync(script, 'import json, sys\nprint(json.dumps(12 // json.load(sys.stdin)))');
  assert.is(await runPython(script, 2), 6);
  assert.match(await runPython(script, 0).catch((error) => error.message), 'ZeroDivisionError');
});

test.run();
