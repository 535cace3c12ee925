// The package as an application imports it.
import { readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { COMMON, COMPACT, ENTRIES } from './options.mjs';

const { dependencies, peerDependencies } = JSON.parse(
  readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
);
const PACKAGES = Object.keys({ ...dependencies, ...peerDependencies });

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
export function buildEntries() {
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
