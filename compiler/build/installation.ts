/** Where the running copy of partex is. A module that we run or bundle uses it, wherever the module itself lies. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The package refers to itself through its `exports`. */
function manifestPath(): string {
  return createRequire(import.meta.url).resolve('partex/package.json');
}

export function installedPath(...parts: readonly string[]): string {
  return join(dirname(manifestPath()), ...parts);
}

/** The copy that loads fastest. */
export function runtimeUrl(): string {
  return pathToFileURL(installedPath('dist', 'script-runtime.js')).href;
}

export function installedVersion(): string {
  return JSON.parse(readFileSync(manifestPath(), 'utf8')).version;
}
