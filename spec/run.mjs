// Runs test files, each in its own process, and prints one total.
//   node spec/run.mjs [--spark] [PART_OF_A_PATH ...]
// Files named *.spark.ts need Java and Python, and run only with --spark.
import { spawn } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const spark = process.argv.includes('--spark');
const filters = process.argv.slice(2).filter((argument) => argument !== '--spark');
const files = readdirSync('spec', { recursive: true })
  .map((name) => join('spec', name))
  .filter((path) => path.endsWith(spark ? '.spark.ts' : '.test.ts'))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)))
  .sort();

// Inside the package, so that `partex` and `partex/runtime` resolve to dist/.
const outdir = join('.cache', `test-${process.pid}`);
process.on('exit', () => rmSync(outdir, { recursive: true, force: true }));
await build({
  entryPoints: files,
  outdir,
  outbase: 'spec',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  sourcemap: true,
});

if (spark) {
  // The files inherit the servers' sockets through the environment, and so share one JVM of each kind.
  const { findServer, KINDS } = await import('./spark/servers.mjs');
  for (const kind of KINDS) await findServer(kind);
}

const totals = { passed: 0, failed: 0 };

async function run(file) {
  const started = performance.now();
  const child = spawn(process.execPath, ['--enable-source-maps', file.replace('spec', outdir).replace(/ts$/, 'js')], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const status = await new Promise((resolve) => child.on('close', resolve));
  const [, total = 0, passed = 0] = /Total: +(\d+)\s+Passed: +(\d+)/.exec(stripVTControlCharacters(output)) ?? [];
  // A file that crashes, or ends before its summary, is a failure even if no assertion failed.
  const failed = Math.max(total - passed, Number(status !== 0 || Number(total) === 0));
  totals.passed += Number(passed);
  totals.failed += failed;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${failed ? 'FAIL' : 'ok  '} ${file} (${passed}/${total}, ${seconds} s)`);
  if (failed) console.log(output);
}

const queue = [...files];
const lanes = Array.from({ length: spark ? 1 : availableParallelism() }, async () => {
  while (queue.length > 0) await run(queue.shift());
});
await Promise.all(lanes);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
