/**
 * `dist/script.js` loads the runtime and `partex run` from one classic script, beside which it keeps V8's compiled code.
 * Node 20 has no such cache for ES modules, and later ones keep only the outermost code of each. Without it, every
 * thread of every job spends a tenth of a second compiling the same text.
 */
import { createRequire } from 'node:module';

/** Set by build/script.mjs. It holds a hash of the text, of which V8 checks only the length. */
declare const SCRIPT_NAME: string;

export interface Script {
  readonly runtime: object;
  main(argv: readonly string[]): Promise<number>;
}

// To import Node's own modules is to load all that their getters reach.
const require = createRequire(import.meta.url);
const fs: typeof import('node:fs') = require('node:fs');
const v8: typeof import('node:v8') = require('node:v8');
const vm: typeof import('node:vm') = require('node:vm');

const path = require('node:url').fileURLToPath(new URL(SCRIPT_NAME, import.meta.url));
/** The tag stands for V8's version and flags. */
const cachePath = `${path}.${process.version}-${v8.cachedDataVersionTag()}.cache`;
const usesCache = !process.env.NODE_DISABLE_COMPILE_CACHE;

/** A missing cache, or a folder that cannot be written, only costs time. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function compile(cachedData?: Buffer) {
  return new vm.Script(fs.readFileSync(path, 'utf8'), { filename: path, cachedData });
}

/** Of every function, so that the cache serves any job. */
function compiledCode(): Buffer {
  v8.setFlagsFromString('--no-lazy');
  const compiled = attempt(compile);
  v8.setFlagsFromString('--lazy');
  return (compiled ?? compile()).createCachedData();
}

/** It changes a flag of the whole process for a moment, so only a command may call it. */
export function makeCache(): void {
  if (!usesCache || fs.existsSync(cachePath)) return;
  const draft = `${cachePath}.${crypto.randomUUID()}`;
  const descriptor = attempt(() => fs.openSync(draft, 'wx'));
  if (descriptor === undefined) return;
  attempt(() => {
    fs.writeFileSync(descriptor, compiledCode());
    fs.fsyncSync(descriptor);
    fs.renameSync(draft, cachePath);
  });
  fs.closeSync(descriptor);
  attempt(() => fs.unlinkSync(draft));
}

let loaded: Script | undefined;

export function loadScript(): Script {
  if (loaded) return loaded;
  const compiled = compile(usesCache ? attempt(() => fs.readFileSync(cachePath)) : undefined);
  if (compiled.cachedDataRejected) attempt(() => fs.unlinkSync(cachePath));
  // A classic script has no `import()` and no `import.meta` of its own.
  const importModule = (specifier: string) => import(specifier);
  loaded = compiled.runInThisContext()(require, importModule, import.meta.url) as Script;
  return loaded;
}
