// Builds dist/ and, unless --dist is given, the registry's builders before it and generated/ from spec/examples/ after it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ENTRIES = {
  index: 'compiler/index.ts',
  runtime: 'runtime/index.ts',
  esbuild: 'compiler/build/esbuild.ts',
  testing: 'compiler/testing/index.ts',
  arrow: 'runtime/interchange/arrow.ts',
  stream: 'runtime/interchange/stream.ts',
  cli: 'compiler/cli/main.ts',
};
const COMMON = { bundle: true, platform: 'node', format: 'esm', target: 'node20' };

async function node(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (status !== 0) process.exit(status ?? 1);
}

/** What Node loads. Few files load faster than many, and shared chunks keep one copy of each class. */
function buildEntries() {
  // Every module would load the files of @noble/hashes at start-up, which costs a tenth of the time to start.
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const external = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== '@noble/hashes');
  return build({
    ...COMMON,
    entryPoints: ENTRIES,
    external,
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    outdir: 'dist',
  });
}

/** What bundlers read: the runtime file by file, so that they can drop each one that a module does not use. */
function buildModules() {
  const sources = readdirSync('runtime', { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  const entryPoints = sources.map((name) => `runtime/${name}`);
  return build({
    ...COMMON,
    entryPoints,
    packages: 'external',
    external: ['*.js'],
    outbase: '.',
    outdir: 'dist/modules',
  });
}

/** Type errors are for `npm run typecheck` to report. */
function buildDeclarations() {
  const flags = '--ignoreConfig --declaration --emitDeclarationOnly --noCheck --strict --module nodenext --types node';
  const places = ['--rootDir', '.', '--outDir', 'dist/types'];
  const { runtime, cli, ...typed } = ENTRIES;
  return node('node_modules/typescript/bin/tsc', ...flags.split(' '), ...places, ...Object.values(typed));
}

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const regenerates = !process.argv.includes('--dist');
if (regenerates) await node('spec/script.mjs', 'spec/support/write-wrappers.ts');
rmSync('dist', { recursive: true, force: true });
await Promise.all([buildEntries(), buildModules(), buildDeclarations()]);
chmodSync('dist/cli.js', 0o755);
if (regenerates) await node('dist/cli.js', 'build', 'spec/examples', '--out', 'generated');
