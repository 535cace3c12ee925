// Records real Spark's answers: npm run record -- [--all] [CASE_FILE ...]
// Without --all, only cases that have no answer yet are asked.
import { existsSync, writeFileSync } from 'node:fs';
import { Spark } from '../spark/client.js';
import { askSpark } from './ask.js';
import { answersPath, caseFiles, caseKey, readAnswers, readCases } from './files.js';

const names = process.argv.slice(2).filter((argument) => argument !== '--all');
const spark = await Spark.connect('expressions');
if (spark.javaVersion < 19)
  throw new Error('Recording needs Java 19 or later, which prints doubles in their shortest form.');

for (const name of names.length > 0 ? names : caseFiles()) {
  const cases = await readCases(name);
  const known = process.argv.includes('--all') || !existsSync(answersPath(name)) ? new Map() : readAnswers(name);
  const asked = await askSpark(
    spark,
    cases.filter((each) => !known.has(caseKey(each))),
  );
  for (const answer of asked) known.set(caseKey(answer), answer);
  writeFileSync(answersPath(name), cases.map((each) => `${JSON.stringify(known.get(caseKey(each)))}\n`).join(''));
  console.log(`${name}: ${cases.length} cases, ${asked.length} asked`);
}
