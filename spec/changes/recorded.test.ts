// Replays Spark's recorded answers, in which each statement works on what the last one left.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Warehouse } from '../tables/support.js';
import { ANSWERS_FILE, answerOf, STATEMENTS, setup } from './script.js';

const recorded = readFileSync(ANSWERS_FILE, 'utf8')
  .trimEnd()
  .split('\n')
  .map((line) => JSON.parse(line));

/** These are left out, as Spark refuses what we do. The last is Delta's extension stumbling over an Iceberg table. */
const LACKED = /DELTA_UNSUPPORTED_SUBQUERY|DEFAULT\)","error"|AS flag.*"error"|DELTA_MERGE_UNEXPECTED_ASSIGNMENT_KEY/;

/** Both fail, but Spark has no condition for it, or finds another fault first. */
const OTHER_CONDITION = /INTERNAL_ERROR|_LEGACY_|max\(v\)|1 \/ \(id - 9\)|array\(1\)|struct\(1, 2\)/;

/** Spark doubles the rows that are matched twice. */
const OTHER_ANSWER = /^\{"using":"iceberg".*twice AS y ON x.id = y.id WHEN NOT MATCHED BY SOURCE/;

for (const using of ['delta', 'iceberg']) {
  test(`${using}: each statement gives Spark's rows, counts or condition`, async () => {
    const answers = recorded.filter((answer) => answer.using === using);
    assert.equal(
      answers.map(({ sql }) => sql),
      STATEMENTS,
      'Record again: RECORD=1 node spec/run.mjs --spark changes/answers',
    );
    const db = new Warehouse();
    const [create, insert, ...views] = setup(using);
    await db.sql(`${create}; ${insert}`);
    const run = (sql) => db.sql([...views.filter((view) => sql.includes(view.split(' ')[5])), sql].join(';'));
    const wrong = [];
    for (const expected of answers) {
      const line = JSON.stringify(expected);
      if (LACKED.test(line)) continue;
      const ours = await answerOf(run, using, expected.sql);
      if (OTHER_ANSWER.test(line) || (expected.error && ours.error && OTHER_CONDITION.test(line))) continue;
      // Spark reports no counts for Iceberg, nor for TRUNCATE.
      if (expected.result?.length === 0 && ours.result) ours.result = [];
      if (!isDeepStrictEqual(ours, expected))
        wrong.push(`${line}\n  but got ${JSON.stringify({ ...ours, sql: undefined })}`);
    }
    assert.fixture(wrong.join('\n'), '');
  });
}

test.run();
