/** Tests that ask Spark about a folder's queries. With RECORD=1 they record the answers that its file lacks. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { answerOf, session } from '../queries/support.js';
import { connectSpark, differences } from './support.js';

async function ask({ views, comparable }, queries: string[]) {
  const spark = await connectSpark(views);
  const answers = await spark.answers(queries, {}, { execute: true });
  return queries.map((sql, index) => comparable(sql, answers[index]));
}

/** Checks one answer in `every`. */
export function testRecorded(oracle, { queries, file, every }) {
  test("the recorded answers are Spark's", async () => {
    const lines = existsSync(file) ? readFileSync(file, 'utf8').trimEnd().split('\n') : [];
    const recorded = new Map(lines.map((line) => JSON.parse(line)).map((answer) => [answer.sql, answer]));
    if (process.env.RECORD) {
      for (const answer of await ask(
        oracle,
        queries.filter((sql) => !recorded.has(sql)),
      ))
        recorded.set(answer.sql, answer);
      return writeFileSync(file, queries.map((sql) => `${JSON.stringify(recorded.get(sql))}\n`).join(''));
    }
    const sample = queries.filter((_, index) => index % every === 0);
    assert.equal(
      await ask(oracle, sample),
      sample.map((sql) => recorded.get(sql)),
    );
  });
}

/** Runs each query in one of the ways, in turn. */
export function testRandom(oracle, { title, query, ways, runs }) {
  test(`random ${title} give Spark's answers`, async () => {
    const { SEED = 14, RUNS = runs } = process.env;
    const answers = await ask(oracle, fc.sample(query, { seed: Number(SEED), numRuns: Number(RUNS) }));
    const sql = session();
    await sql(oracle.views.join(';'));
    const turns = Object.entries(ways);
    const wrong = [];
    for (const [index, answer] of answers.entries()) {
      const [way, conf] = turns[index % turns.length];
      const ours = await answerOf(sql.prepare(answer.sql).then((run) => run(conf)));
      wrong.push(...differences(oracle.comparable(answer.sql, ours), answer, way));
    }
    assert.fixture(wrong.join('\n'), '');
    assert.ok(
      answers.filter(({ rows }) => rows?.length > 0).length > answers.length / 3,
      'Too few of the queries have rows.',
    );
  });
}
