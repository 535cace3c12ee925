// The runtime as a bundler reads it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { build } from 'esbuild';
import { COMMON } from './options.mjs';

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
export function buildModules() {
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
