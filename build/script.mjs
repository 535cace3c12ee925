// The runtime and `partex run` as one script, and the launcher that loads it.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { build } from 'esbuild';
import { COMMON, COMPACT, ENTRIES } from './options.mjs';

/** The launcher's lazy imports are entries of dist/. */
const besideIt = {
  name: 'beside-it',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path }) => ({ path: `./${basename(path)}`, external: true })),
};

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
export async function buildScript() {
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
