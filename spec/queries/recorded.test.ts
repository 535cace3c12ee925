// Replays Spark's recorded answers: names, types, rows and conditions.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { expectedOf } from './differences.js';
import { comparable, SUITES } from './suites.js';
import { answerOf, session } from './support.js';

for (const { name, statements, answersFile } of SUITES) {
  test(`${name}: every statement gives Spark's answer`, async () => {
    const recorded = readFileSync(answersFile, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.equal(
      recorded.map(({ sql }) => sql),
      statements,
      'Record again: RECORD=1 node spec/run.mjs --spark queries',
    );
    const sql = session();
    const wrong = [];
    for (const answer of recorded) {
      const result = await answerOf(sql(answer.sql));
      const [ours, expected] = [comparable(answer.sql, result), expectedOf(name, answer)];
      if (isDeepStrictEqual(ours, expected)) continue;
      const shown = (each) => JSON.stringify({ ...each, sql: undefined });
      wrong.push(`${answer.sql}\n  expected ${shown(expected)}\n  but got  ${result.error?.message ?? shown(ours)}`);
    }
    assert.fixture(wrong.join('\n'), '');
  });
}

test.run();
