/** Compiles a set of pipelines to the text of their files. Nothing is written here. */
import { headerFor } from '../codegen/files/header.js';
import type { CompiledModule } from '../codegen/module.js';
import { compileScript, type SessionOptions } from '../session/index.js';
import { isExpected } from './diagnostics.js';
import { type PipelineInput, stemOf } from './inputs.js';
import type { Outputs } from './outputs.js';
import { loadPipelineFile, notAPipeline } from './pipeline-file.js';

export interface BuildFailure {
  readonly path: string;
  readonly error: Error;
}

export interface CompiledProject {
  /** By the name of their source. */
  readonly modules: ReadonlyMap<string, CompiledModule>;
  readonly failures: readonly BuildFailure[];
  /** Files that the pipelines import. */
  readonly imports: readonly string[];
}

/** A mistake in one file does not hide those in the others. */
export async function compileProject(
  inputs: readonly PipelineInput[],
  options: SessionOptions,
): Promise<CompiledProject> {
  const modules = new Map<string, CompiledModule>();
  const failures: BuildFailure[] = [];
  const imports: string[] = [];
  for (const { path, name, explicit } of inputs) {
    try {
      const file = await loadPipelineFile(path);
      imports.push(...file.imports);
      if (file.script) modules.set(name, await compileScript(file.script, options));
      else if (explicit) notAPipeline(path);
    } catch (error) {
      if (!isExpected(error)) throw error;
      failures.push({ path, error });
    }
  }
  return { modules, failures, imports };
}

export async function emitProject({ modules }: CompiledProject, bundle: boolean): Promise<Outputs> {
  const { emitFiles } = await import('../codegen/files/index.js');
  const bundler = bundle ? await import('./bundle.js') : undefined;
  const outputs = new Map<string, string>();
  for (const [name, module] of modules) {
    const { js, dts } = emitFiles(module, name);
    const bundled = await bundler?.bundleModule(js, module.kind);
    outputs.set(`${stemOf(name)}.js`, bundled === undefined ? js : `${headerFor(name)}\n${bundled}`);
    outputs.set(`${stemOf(name)}.d.ts`, dts);
  }
  return outputs;
}
