/** What a pipeline is made of. Building a statement runs nothing. */
import type { CompileError, Span } from '../tree/source.js';
import type { StatementSyntax } from '../tree/statement-syntax.js';
import { wrongArgument } from './arguments.js';
import { recordStatement } from './call-site.js';
import { checkInputNames } from './inputs.js';

type Script = readonly (StatementSyntax | CompileError)[];

/** A write, a setting, a view or, as a DataFrame, a query. */
export class Statement {
  constructor(readonly script: Script) {}
}

/** What a `.ts` file default-exports, and `compile` takes. The statements run in order. */
export type Pipeline = Statement | readonly Pipeline[];

/** A builder that a further call turns into a statement or a DataFrame. */
export abstract class Unfinished {
  /** Says which calls those are. */
  abstract readonly ending: string;
}

/** A statement that is pointless unless it is in the pipeline. */
export function effect(syntax: StatementSyntax): Statement {
  return recorded(new Statement([syntax]), syntax.span);
}

export function recorded<Built extends Statement>(statement: Built, span: Span | undefined): Built {
  recordStatement(statement, span);
  return statement;
}

export function itemsOf(pipeline: unknown): unknown[] {
  return [pipeline].flat(Number.POSITIVE_INFINITY);
}

export function scriptOf(pipeline: unknown): Script {
  const expected = 'a DataFrame, a statement such as a write, or an array of them';
  const items = itemsOf(pipeline);
  if (items.length === 0) wrongArgument(undefined, expected, 'The array is empty.');
  const script = items.flatMap((item) =>
    item instanceof Statement
      ? item.script
      : wrongArgument(item, expected, item instanceof Unfinished ? `End it with ${item.ending}.` : undefined),
  );
  checkInputNames(script);
  return script;
}
