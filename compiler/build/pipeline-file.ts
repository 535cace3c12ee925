/** From a pipeline's file to its statements. Each kind of file has one loader here. */
import { extname } from 'node:path';
import { INVALID_SOURCE_FILE } from '../../runtime/conditions/build.js';
import { PARSE_EMPTY_STATEMENT } from '../../runtime/conditions/parse.js';
import { fail } from '../../runtime/values/error.js';
import { parseScript } from '../parse/index.js';
import type { Script } from '../session/index.js';
import { CompileError, type SourceFile } from '../tree/source.js';
import { decodeSource } from './decode.js';
import { readBytes } from './read.js';

export interface PipelineFile {
  /** Undefined for a file that is no pipeline, such as a module that pipelines import. */
  readonly script: Script | undefined;
  /** Other files that were read, for a watcher. */
  readonly imports: readonly string[];
}

export function parsePipeline(source: SourceFile): Script {
  const script = parseScript(source);
  if (script.length > 0) return script;
  throw new CompileError(PARSE_EMPTY_STATEMENT, 'There is no statement here.', { source, start: 0, end: 0 });
}

export async function loadSql(path: string): Promise<Script> {
  return parsePipeline(decodeSource(path === '-' ? '<stdin>' : path, await readBytes(path)));
}

const LOADERS = new Map<string, (path: string) => Promise<PipelineFile>>([
  ['.sql', async (path) => ({ script: await loadSql(path), imports: [] })],
]);

export const PIPELINE_EXTENSIONS = [...LOADERS.keys()].join(' or ');

export function isPipelinePath(path: string): boolean {
  return LOADERS.has(extname(path).toLowerCase()) && !path.endsWith('.d.ts');
}

export function loadPipelineFile(path: string): Promise<PipelineFile> {
  const load = LOADERS.get(extname(path).toLowerCase());
  return load ? load(path) : fail(INVALID_SOURCE_FILE, `${path} is not a ${PIPELINE_EXTENSIONS} file.`);
}

export function notAPipeline(path: string): never {
  return fail(INVALID_SOURCE_FILE, `${path} does not default-export a pipeline.`);
}

export async function loadScript(path: string): Promise<Script> {
  return (await loadPipelineFile(path)).script ?? notAPipeline(path);
}
