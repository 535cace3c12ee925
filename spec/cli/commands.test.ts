import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CLI, jsonLines, node, partex, project, readFiles, succeeded } from '../support/cli.js';

test('a wrong call exits with 2, and says what is wrong', () => {
  const cases = [
    [['frobnicate'], /no command 'frobnicate'/],
    [['run'], /needs a FILE/],
    [['sql', 'SELECT 1', '-f', 'a.sql'], /either/],
    [['sql', 'SELECT', '1'], /Unexpected argument '1'/],
    [['build', '--out', '--check'], /--out needs a value/],
    [['build', '--threads', '2'], /no flag --threads/],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = partex(project(), ...args);
    assert.equal([status, stdout], [2, '']);
    assert.match(stderr, message);
  }
});

test('sql prints one line for each statement, and --keep-going passes a failure', () => {
  const script =
    "-- first\nSELECT :code AS code; SELEC 1; SELECT 1 DIV 0; SET TIME ZONE 'Asia/Tokyo'; SELECT timestamp_seconds(0)";
  const run = (...flags) => partex(project(), 'sql', ...flags, script, '--format', 'json', '--param', 'code=007');
  const outcomes = ({ stdout }) => jsonLines(stdout).map(({ rows, error }) => rows ?? error.condition);
  const all = run('--keep-going');
  assert.equal(outcomes(all), [[['007']], 'PARSE_SYNTAX_ERROR', 'DIVIDE_BY_ZERO', [], [['1970-01-01 09:00:00']]]);
  assert.is(all.status, 1);
  assert.match(all.stderr, '<sql>:2:23: error [PARSE_SYNTAX_ERROR]');
  assert.not.match(all.stderr, /\n +at /);
  assert.equal(outcomes(run()), [[['007']], 'PARSE_SYNTAX_ERROR']);
});

test('a missing, unknown or uncastable parameter fails before any write', () => {
  const folder = project({
    'job.sql': `CREATE TEMPORARY VIEW v AS SELECT 1 + :n; CREATE TABLE t AS SELECT 1 AS a;
      SELECT * FROM delta.\`warehouse/default/t\`; SELECT * FROM v`,
  });
  const cases = [
    [[], 'UNBOUND_SQL_PARAMETER'],
    [['--param', 'n=1', '--param', 'm=2'], 'UNKNOWN_PARAMETER'],
    [['--param', 'n=x'], 'CAST_INVALID_INPUT'],
  ];
  for (const [flags, condition] of cases) {
    assert.match(partex(folder, 'run', 'job.sql', ...flags).stderr, `[${condition}]`);
    assert.not.ok(existsSync(join(folder, 'warehouse')));
  }
});

/** Fails the process if it loads a module whose address matches. */
function forbidding(pattern) {
  const script = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
  const hook = `export function load(url, context, next) { if (${pattern}.test(url)) throw new Error(url); return next(url); }`;
  return ['--import', script(`import { register } from 'node:module'; register(${JSON.stringify(script(hook))});`)];
}

test('sql reads standard input, and loads neither ts-morph nor esbuild', () => {
  const args = [...forbidding(/node_modules.(ts-morph|esbuild)/), CLI, 'sql', '-f', '-', '--format', 'csv'];
  assert.is(succeeded(node(project(), args, 'SELECT 1 AS a')), 'a\n1\n');
});

test('init makes a project that builds and runs where partex is not installed, and keeps what is there', () => {
  const folder = project({ 'package.json': '{ "type": "commonjs" }' });
  succeeded(partex(folder, 'init'));
  assert.is(readFiles(folder)['package.json'], '{ "type": "commonjs" }');
  succeeded(partex(folder, 'build'));
  const args = [...forbidding(/node_modules.(ts-morph|esbuild)/), CLI, 'run', 'generated/orders.js', '--format', 'csv'];
  assert.match(succeeded(node(folder, args)), /\ncountry,orders,revenue\nJP,1,120.00\nDE,2,49.75\nFR,1,19.99\n$/);
  assert.match(succeeded(partex(folder, 'explain', 'pipelines/orders.sql', '--codegen')), 'definePipeline');
});

test('the deepest nesting that the parser allows fits the stack of a fresh process', () => {
  const nested = `${'CASE WHEN id > 0 THEN '.repeat(120)} id ${' + 1'.repeat(370)} ${' END'.repeat(120)}`;
  const folder = project({ 'deep.sql': `SELECT ${nested} AS n FROM range(1, 2)` });
  assert.is(succeeded(partex(folder, 'run', 'deep.sql', '--format', 'csv')), 'n\n371\n');
});

test('run says why a file cannot be run', () => {
  const folder = project({
    'old.js': "import { gone } from 'partex/runtime';",
    'other.js': '',
    'app.mjs': "import 'absent';",
    'notes.txt': '',
  });
  const cases = [
    ['absent.js', 'PATH_NOT_FOUND'],
    ['old.js', 'REBUILD_REQUIRED'],
    ['other.js', 'INVALID_SOURCE_FILE'],
    ['app.mjs', 'INVALID_SOURCE_FILE'],
    ['notes.txt', 'INVALID_SOURCE_FILE'],
  ];
  for (const [name, condition] of cases) {
    const { status, stderr } = partex(folder, 'run', name);
    assert.is(status, 1);
    assert.match(stderr, new RegExp(`^error \\[${condition}\\] ${name} .*\n$`));
  }
});

test.run();
