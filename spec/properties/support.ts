import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { compileEvaluator } from '../../compiler/expressions/evaluator.js';
import { resolveExpression } from '../../compiler/expressions/resolve.js';
import { columnScope } from '../../compiler/expressions/scope.js';
import { parseExpression } from '../../compiler/parse/index.js';
import { attribute, DEFAULT_SETTINGS } from '../../compiler/tree/expression.js';
import { PartexError } from '../../runtime/values/error.js';
import { runBatch } from '../conformance/modes.js';

/** CI tries `count` cases, and `npm test` half. For a longer search: SEED=7 SCALE=50 node spec/run.mjs spec/properties */
export const runs = (count: number, seed = 1) => ({
  includeErrorInReport: true,
  seed: Number(process.env.SEED ?? seed),
  numRuns: Math.ceil(count * Number(process.env.SCALE ?? 0.5)),
});

/** A value or a condition. Anything else that is thrown is a crash, and fails the test. */
export function outcomeOf(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof PartexError) return { condition: error.condition.split('.')[0] };
    throw error;
  }
}

export const resolve = (sql, input) =>
  resolveExpression(
    parseExpression(sql),
    columnScope(
      input.map((each) => ({ attribute: each })),
      DEFAULT_SETTINGS,
    ),
  );

/** Each expression, in the batch loop, gives what a model or another expression does in the row loop. */
export function agree(columns, rows, pairs) {
  const input = Object.entries(columns).map(([name, type]) => attribute(name, type, true));
  for (const [sql, model = sql] of pairs) {
    const expected = rows.map(typeof model === 'string' ? compileEvaluator(input, resolve(model, input)) : model);
    deepStrictEqual(runBatch(input, resolve(sql, input), rows), expected, sql);
  }
}

export const textOf = (characters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength, size: 'max' });

export const SCHEMA = `flag BOOLEAN, tiny TINYINT, small SMALLINT NOT NULL, n INT, id BIGINT, k BIGINT NOT NULL, f FLOAT, x DOUBLE,
  price DECIMAL(7,2), wide DECIMAL(18,4), huge DECIMAL(38,10), s STRING, t VARCHAR(5) NOT NULL, raw BINARY, day DATE, ts TIMESTAMP,
  wall TIMESTAMP_NTZ, span INTERVAL DAY TO SECOND, age INTERVAL YEAR, tags ARRAY<STRING>, counts MAP<STRING, BIGINT>,
  \`a point\` STRUCT<x: DOUBLE, ys: ARRAY<INT>>`;
