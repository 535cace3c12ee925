import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, resolve } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { moduleSource } from '../../compiler/emit/files/text.js';
import { project, succeeded } from '../support/cli.js';
import { compilePipeline } from '../tables/support.js';

const SCRIPT = /^script-[0-9a-f]{8}\.js$/;

test('a run keeps the compiled script, and gets over a cache that is damaged or switched off', async () => {
  const folder = project({ 'package.json': readFileSync('package.json') });
  for (const name of readdirSync('dist').filter((name) => /^(cli|script.*)\.js$/.test(name)))
    cpSync(join('dist', name), join(folder, 'dist', name));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'job.js'), moduleSource(await compilePipeline('SELECT 6 * 7 AS n')));
  function cachesAfterRun(NODE_DISABLE_COMPILE_CACHE?) {
    const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, NODE_DISABLE_COMPILE_CACHE } } as const;
    const args = ['dist/cli.js', 'run', 'job.js', '--format', 'csv'];
    assert.is(succeeded(spawnSync(process.execPath, args, options)), 'n\n42\n');
    return readdirSync(join(folder, 'dist')).filter((name) => name.includes('.cache'));
  }

  assert.equal(cachesAfterRun('1'), []);
  // V8 has taken it, or it would be gone.
  const caches = cachesAfterRun();
  assert.is(caches.length, 1);
  const cache = join(folder, 'dist', caches[0]);
  writeFileSync(cache, readFileSync(cache).subarray(0, 5000));
  assert.equal(cachesAfterRun(), []);
});

test('the script requires no package that is only an ES module', () => {
  const name = readdirSync('dist').find((name) => SCRIPT.test(name));
  const required = [...readFileSync(join('dist', name), 'utf8').matchAll(/require\(\s*"([^"]+)"\)/g)].map(
    (found) => found[1],
  );
  assert.equal([...new Set(required.filter((name) => !isBuiltin(name)))].sort(), [
    '@aws-sdk/client-s3',
    '@smithy/signature-v4',
    'esbuild',
  ]);
});

test.run();
