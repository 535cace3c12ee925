/** Makes a compiled module callable in this process, in a way that lets worker threads load the same one. */
import { moduleSource } from '../codegen/files/text.js';
import { type CompiledModule, instantiate } from '../codegen/module.js';
import { runtimeUrl } from './installation.js';
import { dataUrl } from './load-generated.js';

export function loadCompiled<Exports>(module: CompiledModule): Exports {
  return instantiate(module, module.kind === 'pipeline' ? dataUrl(moduleSource(module, runtimeUrl())) : '');
}
