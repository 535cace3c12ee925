/** SEED, COUNT and FUNCTIONS (a regular expression for their names) steer a run. ANSWERS names a folder to keep Spark's in. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { askSpark } from '../conformance/ask.js';
import { disagreement } from '../conformance/judge.js';
import { toleranceFor } from './exclusions.js';
import { EXCUSES } from './excuses.js';

export const SEED = Number(process.env.SEED ?? 1);
export const COUNT = Number(process.env.COUNT ?? 1500);
export const ONLY = new RegExp(process.env.FUNCTIONS ?? '.');

/** Past this share, the excuses would be hiding something. */
const MOST_EXCUSED = 0.02;

// Many cases end in an error, and mapping their stacks to source would take most of the time.
Error.stackTraceLimit = 3;
process.setSourceMapsEnabled(false);

export function verdictOn(answer) {
  const fault = disagreement(answer, toleranceFor(answer.sql));
  return { fault, excuse: fault && Object.keys(EXCUSES).find((name) => EXCUSES[name](answer, fault)) };
}

export async function compareWithSpark(spark, cases, title) {
  assert.ok(cases.length > 0);
  const answers = await askSpark(spark, cases);
  const { ANSWERS } = process.env;
  if (ANSWERS)
    writeFileSync(join(ANSWERS, `${title}-${SEED}.jsonl`), answers.map((each) => `${JSON.stringify(each)}\n`).join(''));
  const verdicts = answers.map(verdictOn);
  const faults = verdicts.flatMap(({ fault, excuse }) => (fault && !excuse ? fault : []));
  const excused = verdicts.flatMap(({ excuse }) => excuse ?? []);
  const tally = [...new Set(excused)].map((name) => `${name}: ${excused.filter((each) => each === name).length}`);
  const failing = answers.filter((answer) => 'error' in answer).length;
  const summary = `${title}, seed ${SEED}: ${cases.length} cases, ${failing} errors in Spark, ${faults.length} differ; excused: ${tally.join(', ') || 'none'}`;
  console.log(summary);
  if (faults.length > 0) throw new Error(`${summary}\n  ${faults.slice(0, 100).join('\n  ')}\n`);
  assert.ok(excused.length <= cases.length * MOST_EXCUSED, summary);
}
