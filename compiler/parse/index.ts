/** Spark SQL text to syntax trees. */
import { PARSE_EMPTY_STATEMENT } from '../../runtime/values/conditions.js';
import type { DataType, Field } from '../../runtime/values/types.js';
import { CompileError, type SourceFile } from '../tree/source.js';
import type { QuerySyntax, StatementSyntax } from '../tree/statement-syntax.js';
import type { ExpressionSyntax } from '../tree/syntax.js';
import { Cursor } from './cursor.js';
import { selectItem, wholeExpression } from './expressions.js';
import { type Token, tokenize } from './lexer.js';
import { fromClause } from './relations.js';
import { statement } from './statements.js';
import { dataType, structField } from './types.js';
import { blameFeature } from './unsupported.js';

export { printDataType, printIdentifier, printSyntax } from './print.js';

/** Bare text is named `<sql>` in diagnostics. */
type Source = SourceFile | string;

const asFile = (source: Source): SourceFile => (typeof source === 'string' ? { name: '<sql>', text: source } : source);

function parseAll<Result>(source: Source, what: string, rule: (cursor: Cursor) => Result, tokens?: Token[]): Result {
  const file = asFile(source);
  const cursor = new Cursor(file, tokens ?? tokenize(file.text));
  const result = rule(cursor);
  if (cursor.done) return result;
  const startsLine = /[\r\n]$/.test(file.text.slice(cursor.peek(-1).end, cursor.peek().start));
  const hint = tokens && startsLine ? 'If a new statement starts here, end the one before it with ;.' : undefined;
  return cursor.expected(`the end of the ${what}`, hint);
}

/** One entry for each statement. A mistake spoils only its own. */
export function parseScript(source: Source): (StatementSyntax | CompileError)[] {
  const file = asFile(source);
  const statements: Token[][] = [[]];
  for (const token of tokenize(file.text)) {
    if (token.key === ';') statements.push([]);
    else statements[statements.length - 1].push(token);
  }
  return statements
    .filter((tokens) => tokens.length > 0)
    .map((tokens) => {
      try {
        return parseAll(file, 'statement', statement, tokens);
      } catch (error) {
        if (error instanceof CompileError) return blameFeature(error, tokens);
        throw error;
      }
    });
}

/** A script that may not be empty. */
export function parsePipeline(source: SourceFile): (StatementSyntax | CompileError)[] {
  const script = parseScript(source);
  if (script.length > 0) return script;
  throw new CompileError(PARSE_EMPTY_STATEMENT, 'There is no statement here.', { source, start: 0, end: 0 });
}

/** As in a select list, the expression may have an alias. */
export function parseExpression(source: Source): ExpressionSyntax {
  return parseAll(source, 'expression', selectItem);
}

/** The items within PARTITIONED BY (…). */
export function parsePartitioning(source: Source): ExpressionSyntax[] {
  return parseAll(source, 'partitioning', (cursor) => cursor.list(wholeExpression));
}

/** What may follow FROM. */
export function parseRelation(source: Source): QuerySyntax {
  return parseAll(source, 'table', fromClause);
}

export function parseDataType(source: Source): DataType {
  return parseAll(source, 'type', dataType);
}

function schema(cursor: Cursor): readonly Field[] {
  const type = cursor.at('STRUCT', '<') || cursor.at('STRUCT', '<>') ? dataType(cursor) : undefined;
  return type?.kind === 'struct' ? type.fields : cursor.list(structField);
}

/** `a INT, b STRING NOT NULL`, or the same as a STRUCT type. */
export function parseSchema(source: Source): Field[] {
  return [...parseAll(source, 'schema', schema)];
}

/** Either a type or a column list, as `from_json` takes. A column list is a STRUCT. */
export function parseTypeOrSchema(source: Source): DataType {
  try {
    return parseDataType(source);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { kind: 'struct', fields: parseSchema(source) };
  }
}
