/** Where in a pipeline's file a builder was called. Outside the loading of a file there is no such place. */
import type { Span } from '../tree/source.js';

export interface Tracer {
  /** The innermost call in the pipeline's own files. */
  locate(): Span | undefined;
  /** Told of each statement that does something, so that one which is then dropped can be reported. */
  built(statement: object, span: Span | undefined): void;
}

let tracer: Tracer | undefined;

export async function traced<Result>(active: Tracer, action: () => Promise<Result>): Promise<Result> {
  tracer = active;
  try {
    return await action();
  } finally {
    tracer = undefined;
  }
}

export function callSite(): Span | undefined {
  return tracer?.locate();
}

export function recordStatement(statement: object, span: Span | undefined): void {
  tracer?.built(statement, span);
}

/** Where a string stands among the call's arguments, without its quotes, if it is written out there with no escape. */
export function findString(text: string, call: Span | undefined): Span | undefined {
  if (!call) return undefined;
  const written = call.source.text.slice(call.start, call.end);
  const index = ["'", '"', '`'].map((quote) => written.indexOf(quote + text + quote)).find((found) => found >= 0);
  if (index === undefined) return undefined;
  const start = call.start + index + 1;
  return { source: call.source, start, end: start + text.length };
}
