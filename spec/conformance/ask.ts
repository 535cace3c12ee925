/** Spark's answer to each case: its type and value, or its error. */
import { parseDataType } from '../../compiler/parse/index.js';
import { typeName } from '../../runtime/values/types.js';
import { exactQuery, needsExactForm } from './exact.js';

/** `typeof` does not quote the names of fields, and they do not matter here. One with a comma leaves the type unknown. */
function parseTypeName(name) {
  try {
    return parseDataType(name.replace(/(?<=struct<|,)[^<>,:]*:/g, 'f:'));
  } catch {
    return undefined;
  }
}

async function askAlike(spark, cases, { ansi = true, zone = 'UTC' }) {
  const settings = { 'spark.sql.ansi.enabled': ansi, 'spark.sql.session.timeZone': zone };
  const replies = await spark.answers(
    cases.map(({ sql }) => `SELECT ${sql}`),
    settings,
  );
  const answers = replies.map(({ error, columns, rows }) => {
    // A plain Java exception has no condition, and Spark's numbered ones are no promise.
    if (error) return { error: /^(_LEGACY|INTERNAL_ERROR)/.test(error.condition) ? null : error.condition };
    return { type: columns[0].type, value: rows[0][0] };
  });
  const inexact = answers.flatMap(({ type, value }, index) => {
    const parsed = typeof value === 'string' && parseTypeName(type);
    return parsed && needsExactForm(parsed) ? { index, query: exactQuery(cases[index].sql, parsed, typeName) } : [];
  });
  const exact = await spark.answers(
    inexact.map(({ query }) => query),
    settings,
  );
  for (const [at, { index, query }] of inexact.entries()) {
    // An error here fails its own case, and not the thousands that were asked with it.
    answers[index].exact = exact[at].error ? `${query} failed: ${exact[at].error.message}` : exact[at].rows[0][0];
  }
  return answers;
}

export async function askSpark(spark, cases) {
  const groups = new Map();
  for (const each of cases) {
    const key = `${each.ansi} ${each.zone}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(each);
  }
  const answers = new Map();
  for (const group of groups.values()) {
    for (let start = 0; start < group.length; start += 200) {
      const part = group.slice(start, start + 200);
      for (const [index, answer] of (await askAlike(spark, part, part[0])).entries()) answers.set(part[index], answer);
    }
  }
  return cases.map((each) => ({ sql: each.sql, ansi: each.ansi, zone: each.zone, ...answers.get(each) }));
}
