#!/usr/bin/env node
/** The `partex` command. It loads nothing of ours until it knows whether the compiler is needed. */
import modules, { createRequire } from 'node:module';

function isBuiltModule(operand = ''): boolean {
  const { statSync }: typeof import('node:fs') = createRequire(import.meta.url)('node:fs');
  try {
    return /^[^-].*\.m?js$/.test(operand) && statSync(operand).isFile();
  } catch {
    return false;
  }
}

async function load([command, operand]: readonly string[]) {
  if (command === 'run') {
    const { makeCache, loadScript } = await import('../build/script.js');
    makeCache();
    if (isBuiltModule(operand)) return loadScript();
  }
  // From Node 22 on, the modules that are loaded after this are compiled once and kept.
  (modules as { enableCompileCache?(): void }).enableCompileCache?.();
  return import('./main.js');
}

const argv = process.argv.slice(2);
process.exitCode = await (await load(argv)).main(argv);
