// Builds dist/ and, unless --dist is given, the WebAssembly and the registry's builders before it and generated/ from spec/examples/ after it.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compileAssembly } from './assembly/compile.mjs';

const ENTRIES = {
  index: 'compiler/index.ts',
  runtime: 'runtime/index.ts',
  esbuild: 'compiler/build/plugins/esbuild.ts',
  rollup: 'compiler/build/plugins/rollup.ts',
  webpack: 'compiler/build/plugins/webpack.ts',
  loader: 'compiler/build/plugins/webpack-loader.ts',
  testing: 'compiler/testing/index.ts',
  arrow: 'runtime/interchange/arrow.ts',
  stream: 'runtime/interchange/stream.ts',
  main: 'compiler/cli/main.ts',
};
const COMMON = { bundle: true, platform: 'node', format: 'esm', target: 'node20' };
/** Less to scan, with the names and short lines that keep a stack trace of use. */
const COMPACT = { minifyWhitespace: true, lineLimit: 120 };
const { dependencies, peerDependencies } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));
const PACKAGES = Object.keys({ ...dependencies, ...peerDependencies });

async function node(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (status !== 0) process.exit(status ?? 1);
}

/** What nearly every run loads. */
const CORE = ['runtime/index.ts', 'runtime/engine/run.ts'];
/** The table formats, and the entries that need any of them. */
const TABLES = 'runtime/tables/catalog.ts';
const OPENS_TABLES = /^compiler\/|^runtime\/engine\/driver\/table-|^runtime\/tables\/(?!writer)/;

/**
 * esbuild makes a chunk for each set of entries that reach a file, which would cut the runtime into dozens, and Node pays
 * about a millisecond for each in every thread. Here an entry or a lazy import reaches all of a part, so it stays whole.
 */
const fewChunks = {
  name: 'few-chunks',
  setup(bundler) {
    // The package says that these files have no side effects, so a bare import would be dropped.
    bundler.onResolve({ filter: /./, namespace: 'entry' }, ({ path }) => ({ path: resolve(path), sideEffects: true }));
    bundler.onResolve({ filter: /^\.|^(compiler|runtime)\// }, ({ kind, path, resolveDir }) => {
      const file = relative('.', resolve(resolveDir, path)).replaceAll(sep, '/').replace(/\.js$/, '.ts');
      const isEntry = kind === 'entry-point' || kind === 'dynamic-import';
      // Arrow and streams work without the engine, and so does `partex --help`.
      const standsAlone = file.startsWith('runtime/interchange/') || file === ENTRIES.main;
      return isEntry && !standsAlone ? { path: file, namespace: 'entry' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => {
      const parts = OPENS_TABLES.test(path) ? [...CORE, TABLES] : CORE;
      const lines = [...parts.map((file) => `import './${file}';`), `export * from './${path}';`];
      if (path.startsWith('compiler/build/plugins/')) lines.push(`export { default } from './${path}';`);
      return { contents: lines.join('\n'), resolveDir: '.' };
    });
  },
};

/** What Node loads. Few files load faster than many, and shared chunks keep one copy of each class. */
function buildEntries() {
  return build({
    ...COMMON,
    ...COMPACT,
    entryPoints: ENTRIES,
    external: PACKAGES,
    splitting: true,
    plugins: [fewChunks],
    chunkNames: 'chunks/[name]-[hash]',
    outdir: 'dist',
  });
}

/** A built module leads the command line to none of the compiler's files but these. */
const withoutCompiler = {
  name: 'without-compiler',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, importer }) => {
      const isLazy = kind === 'dynamic-import' && relative('.', importer).startsWith('compiler');
      return isLazy && !/\/(run|run-module|bundle)\.js$/.test(path) ? { external: true } : undefined;
    }),
};

/** What `partex run` and its workers load: see compiler/build/script.ts. */
async function buildScript() {
  const contents = `export * as runtime from './${ENTRIES.runtime}'; export { main } from './${ENTRIES.main}';`;
  const inMemory = { ...COMMON, ...COMPACT, write: false, outdir: 'dist' };
  const [{ outputFiles }, { metafile }] = await Promise.all([
    build({
      ...inMemory,
      format: 'iife',
      globalName: 'script',
      stdin: { contents, resolveDir: '.' },
      packages: 'external',
      define: { 'import.meta.url': 'loaderUrl' },
      plugins: [withoutCompiler],
    }),
    build({ ...inMemory, entryPoints: [ENTRIES.runtime], packages: 'external', metafile: true }),
  ]);
  // The two that stay are in the text that a worker evaluates.
  const body = outputFiles[0].text.replace(/\bimport\((?!url\)|')/g, 'importModule(');
  const name = `script-${createHash('sha256').update(body).digest('hex').slice(0, 8)}.js`;
  const { exports } = Object.values(metafile.outputs)[0];
  await build({
    ...COMMON,
    entryPoints: { cli: 'compiler/cli/launch.ts', script: 'compiler/build/script.ts' },
    plugins: [besideIt],
    define: { SCRIPT_NAME: JSON.stringify(name) },
    outdir: 'dist',
  });
  writeFileSync(
    `dist/${name}`,
    `(function (require, importModule, loaderUrl) {'use strict';\n${body}return script;\n})`,
  );
  writeFileSync(
    'dist/script-runtime.js',
    `import { loadScript } from './script.js';\nexport const { ${exports.join(', ')} } = loadScript().runtime;\n`,
  );
}

/** The launcher's lazy imports are entries of dist/. */
const besideIt = {
  name: 'beside-it',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path }) => ({ path: `./${basename(path)}`, external: true })),
};

const PROVIDE_REQUIRE = 'runtime/storage/provide-require.ts';
const USES_COMMONJS = /(from |import\()'(avsc|@aws-sdk\/|@smithy\/)/;

const requireFirst = {
  name: 'require-first',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const first = relative(dirname(path), PROVIDE_REQUIRE).replaceAll(sep, '/').replace(/ts$/, 'js');
      return USES_COMMONJS.test(source) ? { contents: `import './${first}';\n${source}`, loader: 'ts' } : undefined;
    }),
};

/** What bundlers read: the runtime file by file, so that they can drop each one that a module does not use. */
function buildModules() {
  const sources = readdirSync('runtime', { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  const entryPoints = sources.map((name) => `runtime/${name.replaceAll(sep, '/')}`);
  const places = { outbase: '.', outdir: 'dist/modules' };
  return Promise.all([
    build({
      ...COMMON,
      ...places,
      entryPoints: entryPoints.filter((file) => file !== PROVIDE_REQUIRE),
      packages: 'external',
      external: ['*.js'],
      plugins: [requireFirst],
    }),
    // Bundling would rewrite its `require`.
    build({ ...COMMON, ...places, entryPoints: [PROVIDE_REQUIRE], bundle: false, logLevel: 'error' }),
  ]);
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
