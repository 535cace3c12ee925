// Checks that the recorded answers are still Spark's. With RECORD=1 it writes them instead.
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Spark } from '../spark/client.js';
import { comparable, SUITES } from './suites.js';

async function ask({ format, statements }) {
  const spark = await Spark.connect('tables');
  if (!format) return spark.answers(statements, {}, { execute: true });
  // Sessions share the catalog, so each recording has a database of its own.
  const database = `queries_${format}_${process.pid}`;
  if (format === 'iceberg') await spark.sql('USE ice');
  else await spark.sql(`CREATE DATABASE ${database}`);
  const renamed = format === 'iceberg' ? statements : statements.map((sql) => sql.replaceAll('db.', `${database}.`));
  const answers = await spark.answers(renamed);
  if (format !== 'iceberg') await spark.sql(`DROP DATABASE ${database} CASCADE`);
  return answers;
}

for (const suite of SUITES) {
  test(`the answers recorded for ${suite.name} are Spark's`, async () => {
    const answers = await ask(suite);
    const text = suite.statements.map((sql, index) => `${JSON.stringify(comparable(sql, answers[index]))}\n`).join('');
    if (process.env.RECORD) writeFileSync(suite.answersFile, text);
    assert.fixture(text, readFileSync(suite.answersFile, 'utf8'));
  });
}

test.run();
