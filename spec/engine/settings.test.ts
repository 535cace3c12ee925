import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile } from '../../compiler/index.js';
import { rejectsCondition } from '../support/errors.js';

const REFUSED = 'UNSUPPORTED_FEATURE.SETTING';

test('a setting that would change answers is refused, wherever it is given', async () => {
  for (const [key, value] of [
    ['spark.sql.mapKeyDedupPolicy', 'LAST_WIN'],
    ['spark.sql.legacy.sizeOfNull', 'false'],
    ['spark.sql.legacy.allowHashOnMapType', 'true'],
  ]) {
    await rejectsCondition(compile(`SET ${key} = ${value}; SELECT 1`), REFUSED, key);
    await rejectsCondition(compile('SELECT 1', { conf: { [key]: value } }), REFUSED, key);
    await rejectsCondition((await compile('SELECT 1')).run({ conf: { [key]: value } }), REFUSED, key);
  }
});

test("Spark's default value, and a setting that changes no answer, are accepted", async () => {
  const { run } = await compile(
    'SET spark.sql.legacy.timeParserPolicy = corrected; SET spark.sql.codegen.wholeStage = false; SELECT 1',
  );
  assert.equal((await run()).at(-1).rows, [[1]]);
});

test.run();
