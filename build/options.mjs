// What the three forms of dist/ have in common.

export const ENTRIES = {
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
export const COMMON = { bundle: true, platform: 'node', format: 'esm', target: 'node20' };
/** Less to scan, with the names and short lines that keep a stack trace of use. */
export const COMPACT = { minifyWhitespace: true, lineLimit: 120 };
