/** Makes a compiled module callable in this process, in a way that lets worker threads load the same one. */

import { pathToFileURL } from 'node:url';
import { INVALID_SOURCE_FILE, REBUILD_REQUIRED } from '../../runtime/values/conditions.js';
import { fail } from '../../runtime/values/error.js';
import { js } from '../code/code.js';
import { type CompiledModule, instantiate } from '../code/module.js';
import { headerFor, moduleSource, RUNTIME_SPECIFIER } from '../emit/files/text.js';
import { runtimeUrl } from './installation.js';

export function loadCompiled<Exports>(module: CompiledModule): Exports {
  if (module.kind !== 'pipeline') return instantiate(module);
  return instantiate(module, dataUrl(`${headerFor('memory')}\n${moduleSource(module, runtimeUrl())}`));
}

const RUNTIME_IMPORT = new RegExp(`^(import \\{[\\w\\s,]*\\} from )['"]${RUNTIME_SPECIFIER}['"]`, 'm');

export function dataUrl(source: string): string {
  return `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;
}

/** In any folder, a generated file gets the running copy of the runtime. A bundle has its own. */
export async function loadGenerated<Exports>(path: string, source: string): Promise<Exports> {
  const linked = source.replace(RUNTIME_IMPORT, (_, opening: string) => opening + js`${runtimeUrl()}`.text);
  try {
    return await import(linked === source ? pathToFileURL(path).href : dataUrl(linked));
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof ReferenceError)
      fail(REBUILD_REQUIRED, `${path} is damaged, or was built by another release: rebuild it with partex build.`);
    if (linked !== source || (error as { condition?: string } | undefined)?.condition) throw error;
    return fail(INVALID_SOURCE_FILE, `${path} could not be loaded. ${error}`);
  }
}
