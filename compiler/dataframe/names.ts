/** Names in strings. Unlike SQL's they need no backquotes, except around a dot. */
import type { Span } from '../tree/source.js';
import type { TableName } from '../tree/statement-syntax.js';
import type { ExpressionSyntax } from '../tree/syntax.js';
import { invalidCall, text } from './arguments.js';
import { callSite, findString } from './call-site.js';

const PART = /(?:`((?:[^`]|``)*)`|([^.`]+))(?:$|\.(?!$))/gy;

function partsOf(name: string): string[] {
  const matches = [...name.matchAll(PART)];
  if (name === '' || matches.map(([whole]) => whole).join('') !== name)
    invalidCall(`'${name}' is not a name.`, 'Put backquotes around a part that holds a dot, and double a backquote.');
  return matches.map(([, quoted, plain]) => plain ?? quoted.replaceAll('``', '`'));
}

/** `a`, `a.field`, `*` or `t.*`. */
export function columnNamed(name: string, call: Span | undefined): ExpressionSyntax {
  const parts = partsOf(text(name, "a column's name"));
  const span = findString(name, call) ?? call;
  if (name === '*' || name.endsWith('.*')) return { kind: 'star', qualifier: parts.slice(0, -1), except: [], span };
  return { kind: 'column', parts, span };
}

export function tableNamed(name: string): TableName {
  const call = callSite();
  return { parts: partsOf(text(name, "a table's name")), span: findString(name, call) ?? call };
}
