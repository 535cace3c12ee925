/** A join, from what the builders are given. */
import { joinHintNamed } from '../parse/hints.js';
import { call } from '../parse/nodes.js';
import type { JoinSyntax, QuerySyntax } from '../tree/statement-syntax.js';
import { invalidCall, text, unsupported } from './arguments.js';
import { callSite, findString } from './call-site.js';
import { conditionSyntax, hintOf, withHint } from './clauses.js';
import type { Column } from './column.js';

export type JoinOn = string | Column | readonly string[] | readonly Column[] | null;

/** By PySpark's names, without their underscores. */
const TYPES = new Map(
  Object.entries<JoinSyntax['type']>({
    inner: 'inner',
    cross: 'inner',
    left: 'left',
    leftouter: 'left',
    right: 'right',
    rightouter: 'right',
    outer: 'full',
    full: 'full',
    fullouter: 'full',
    semi: 'semi',
    leftsemi: 'semi',
    anti: 'anti',
    leftanti: 'anti',
  }),
);

export function hinted(query: QuerySyntax, name: string): QuerySyntax {
  const hint =
    joinHintNamed(text(name, "a hint's name").toUpperCase()) ?? unsupported(`the hint ${name} in the builders`);
  return withHint(query, hint);
}

export function joinSyntax(left: QuerySyntax, right: QuerySyntax, on: JoinOn | undefined, how: string): JoinSyntax {
  const type =
    TYPES.get(text(how, 'a type of join').toLowerCase().replaceAll('_', '')) ??
    invalidCall(
      `There is no join of the type '${how}'.`,
      'The types are inner, cross, left, right, full, semi and anti.',
    );
  const span = callSite();
  const join = {
    kind: 'join',
    type,
    inputs: [left, right],
    leftHint: hintOf(left),
    rightHint: hintOf(right),
    span,
  } as const;
  const items = [on ?? []].flat();
  if (items.length === 0) return join;
  if (items.every((item) => typeof item === 'string'))
    return { ...join, using: items.map((name) => ({ name, span: findString(name, span) ?? span })) };
  if (items.some((item) => typeof item === 'string')) invalidCall('A join takes either names or conditions, not both.');
  const conditions = items.map(conditionSyntax);
  return { ...join, on: conditions.length === 1 ? conditions[0] : call('and', conditions, span) };
}
