// Builds dist/ and, unless --dist is given, the WebAssembly and the registry's builders before it and generated/ from spec/examples/ after it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compileAssembly } from './assembly/compile.mjs';
import { buildEntries } from './build/entries.mjs';
import { buildModules } from './build/modules.mjs';
import { ENTRIES } from './build/options.mjs';
import { buildScript } from './build/script.mjs';

async function node(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (status !== 0) process.exit(status ?? 1);
}

/** Type errors are for `npm run typecheck` to report. */
function buildDeclarations() {
  const flags = '--ignoreConfig --declaration --emitDeclarationOnly --noCheck --strict --module nodenext --types node';
  const places = ['--rootDir', '.', '--outDir', 'dist/types'];
  const { runtime, main, loader, ...typed } = ENTRIES;
  return node('node_modules/typescript/bin/tsc', ...flags.split(' '), ...places, ...Object.values(typed));
}

/** The shop is a project of its own, so the files beside it are named one by one. That leaves old output for us to remove. */
async function buildExamples() {
  const names = readdirSync('spec/examples').filter((name) => /\.(sql|ts)$/.test(name));
  await node('dist/cli.js', 'build', ...names.map((name) => `spec/examples/${name}`), '--out', 'generated');
  const stems = names.map((name) => name.split('.')[0]);
  for (const name of readdirSync('generated')) if (!stems.includes(name.split('.')[0])) rmSync(`generated/${name}`);
}

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const regenerates = !process.argv.includes('--dist');
// With --keep-builders, as under `npm test`, stale ones stay for a test to find.
if (regenerates && !process.argv.includes('--keep-builders')) {
  await compileAssembly();
  await node('spec/script.mjs', 'spec/support/write-wrappers.ts');
}
rmSync('dist', { recursive: true, force: true });
await Promise.all([buildEntries(), buildScript(), buildModules(), buildDeclarations()]);
chmodSync('dist/cli.js', 0o755);
if (regenerates) await buildExamples();
