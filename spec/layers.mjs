// Holds compiler/ and runtime/ to the order in docs/architecture.md. Imports of types count like any other.
// With --load, it also imports each file that lies on a circle of files first, in a module graph of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { circleThrough, importsOf, layerFaults } from './support/imports.mjs';

/** A folder, or a file at the top, imports only those before it. */
const LAYERS = {
  compiler: [
    'tree',
    'parse',
    'code',
    'typing',
    'formats',
    'functions',
    'expressions',
    'sources',
    'analyze',
    'optimize',
    'emit',
    'session',
    'dataframe',
    'build',
    'api',
    'index.ts',
    'testing',
    'partitions',
    'cli',
  ],
  runtime: [
    'values',
    'batch',
    'interchange',
    'plan',
    'storage',
    'formats',
    'rows',
    'tables',
    'engine',
    'command',
    'index.ts',
    'portable.ts',
  ],
};

/** Only a file on a circle can run before something that it imports. */
async function loadFaults(imports) {
  const { build } = await import('esbuild');
  const entryPoints = [...imports.keys()].filter((file) => circleThrough(file, (node) => imports.get(node) ?? []));
  const outdir = '.cache/layers';
  await build({
    entryPoints,
    outdir,
    outbase: '.',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    ignoreAnnotations: true,
  });
  const faults = [];
  for (const file of entryPoints) {
    await import(`../${outdir}/${file.replace(/\.ts$/, '.js')}`).catch((error) =>
      faults.push(`${file} cannot be imported first: ${error.message}`),
    );
  }
  return faults;
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const files = ['compiler', 'runtime']
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => `${root}/${name.replaceAll('\\', '/')}`))
  .filter((file) => file.endsWith('.ts'));
const imports = importsOf(Object.fromEntries(files.map((file) => [file, readFileSync(file, 'utf8')])));
const faults = [...layerFaults(imports, LAYERS), ...(process.argv.includes('--load') ? await loadFaults(imports) : [])];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
