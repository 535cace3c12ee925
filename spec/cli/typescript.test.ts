import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CLI, jsonLines, partex, project, succeeded, writeFiles } from '../support/cli.js';

const IMPORTS = "import { col, days, expr, range, sql } from 'partex';\n";

test('a pipeline with helpers builds, runs and explains where partex is not installed', () => {
  const folder = project({
    'pipelines/sum.ts': `import { col, param, spark, sum } from 'partex';
      import { readFileSync } from 'node:fs';
      import { doubled } from './lib/steps.js';
      const end = Number(readFileSync(new URL('end.txt', import.meta.url), 'utf8'));
      export default [
        spark.range(end).transform(doubled).write.save('\${out}'),
        spark.read.load('\${out}').filter(param('least').leq(col('id'))).agg(sum('id')),
      ];`,
    'pipelines/end.txt': '4',
    'pipelines/lib/steps.ts': `import { col, type DataFrame } from 'partex';
      export const doubled = (df: DataFrame): DataFrame => df.withColumn('id', col('id').multiply(2));`,
    'pipelines/late.ts': "import { range } from 'partex'; export default () => range(1);",
    'pipelines/sum.test.ts': "throw new Error('A test is not a pipeline.');",
  });
  assert.match(partex(folder, 'build').stderr, /^note: pipelines.late\.ts is skipped.*\nBuilt 1 pipeline/);
  assert.not(existsSync(join(folder, 'generated/lib')));
  assert.not.match(readFileSync(join(folder, 'generated/sum.js'), 'utf8'), folder);
  for (const [file, out] of [
    ['generated/sum.js', 'a'],
    ['pipelines/sum.ts', 'b'],
  ]) {
    const output = succeeded(
      partex(folder, 'run', file, '--param', `out=${out}`, '--param', 'least=4', '--format', 'json'),
    );
    assert.equal(jsonLines(output)[1].rows, [['10']]);
  }
  assert.match(succeeded(partex(folder, 'explain', 'pipelines/sum.ts')), /Range/);
});

test('every kind of mistake is shown at its place, in one run', () => {
  const cases = {
    column: [
      "export default range(3)\n  .select('id', 'idd');",
      /column\.ts:3:18: error \[UNRESOLVED_COLUMN.*\n {2}3 \| {3}\.select\('id', 'idd'\);\n {4}\| {18}\^{3}\n.*id/,
    ],
    transform: [
      "const é = '€'; export default range(3).select(days(col('id')));",
      /transform\.ts:2:47: error \[PARTITION_TRANSFORM.*\n.*\n +\| +\^{15}\n/,
    ],
    embedded: [
      'export default sql(`SELECT id,\n  nope FROM range(1)`);',
      /embedded\.ts:3:3: error \[UNRESOLVED_COLUMN/,
    ],
    parse: ["export default range(1).select(expr('id + ) 2'));", /parse\.ts:2:43: error \[PARSE_SYNTAX_ERROR/],
    syntax: ["const é = '€' +;", /syntax\.ts:2:16: error \[TYPESCRIPT_ERROR\] Unexpected/],
    thrown: [
      "import { fail } from '../helper';\nexport default fail();",
      /\nhelper\.ts:2:9: error \[PIPELINE_EXCEPTION\] RangeError: no\n/,
    ],
    method: [
      'export default range(1).selct(import.meta.url);',
      /method\.ts:2:25: error \[PIPELINE_EXCEPTION\] TypeError: .*selct is not a function/,
    ],
    missing: [
      "import x from './nowhere';\nexport default x;",
      /missing\.ts:2:15: error \[TYPESCRIPT_ERROR\] Could not resolve/,
    ],
    imported: [
      "import { pmodd } from 'partex';\nexport default pmodd();",
      /imported\.ts:2:10: error \[TYPESCRIPT_ERROR\] partex does not export pmodd.\n.*\n.*\n.*pmod/,
    ],
    unfinished: [
      "export default range(1).writeTo('t');",
      /unfinished\.ts:2:1: error \[INVALID_BUILDER_CALL.*\n.*\n.*\n {2}End it with create/,
    ],
    dropped: ["range(1).write.save('x');\nexport default range(1);", /dropped\.ts:2:16: error \[UNUSED_STATEMENT/],
    forgotten: ["range(1).write.save('x');", /forgotten\.ts:2:16: error \[UNUSED_STATEMENT/],
    deep: ["let c = col('id');\nfor (;;) c = c.plus(1);", /deep\.ts:3:16: error \[LIMIT_EXCEEDED/],
  };
  const files = Object.entries(cases).map(([name, [text]]) => [
    `pipelines/${name}.ts`,
    `\ufeff${IMPORTS}${text}`.replaceAll('\n', '\r\n'),
  ]);
  const folder = project({
    ...Object.fromEntries(files),
    'helper.ts': "export function fail(): never {\n  throw new RangeError('no');\n}",
  });
  const { status, stderr } = partex(folder, 'build');
  assert.is(status, 1);
  for (const [, expected] of Object.values(cases)) assert.match(stderr, expected);
  assert.match(stderr, `${files.length} errors. Nothing was written.`);
  assert.not.match(stderr, /\n +at /);
});

test('--watch follows an import, also one that is broken or missing at first', async () => {
  const folder = project({ 'pipelines/n.ts': `${IMPORTS}import { end } from '../end';\nexport default range(end);` });
  const child = spawn(process.execPath, [CLI, 'build', '--watch'], { cwd: folder, timeout: 60_000 });
  const edits = ['export const end = ;', 'export const end = 4242;'];
  let output = '';
  for await (const text of child.stderr.setEncoding('utf8')) {
    output += text;
    if (!output.endsWith('Ctrl-C stops.\n')) continue;
    if (edits.length === 0) break;
    writeFiles(folder, { 'end.ts': edits.shift() });
  }
  child.kill();
  assert.match(output, /Could not resolve.*end\.ts:1:20: error.*Built 1 pipeline/s);
  assert.match(readFileSync(join(folder, 'generated/n.js'), 'utf8'), '4242');
});

test.run();
