/** From statements to a module. */
import type { CompiledModule } from '../codegen/module.js';
import type { CompileError } from '../tree/source.js';
import type { StatementSyntax } from '../tree/statement-syntax.js';

export interface SessionOptions {
  readonly conf?: Readonly<Record<string, string>> | undefined;
  /** Sample values, for reading schemas. They are never embedded. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  readonly warehouse?: string | undefined;
  readonly note?: ((message: string) => void) | undefined;
}

export type Script = readonly (StatementSyntax | CompileError)[];

export async function compileScript(_script: Script, _options: SessionOptions = {}): Promise<CompiledModule> {
  throw new Error('The planner is not written yet.');
}

export async function explainScript(
  _script: Script,
  _options: SessionOptions & { readonly codegen?: boolean | undefined } = {},
): Promise<string> {
  throw new Error('The planner is not written yet.');
}

export class Session {
  constructor(readonly options: SessionOptions = {}) {}

  compile(statement: StatementSyntax): Promise<CompiledModule> {
    return compileScript([statement], this.options);
  }
}
