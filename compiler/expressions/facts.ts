/** What can be told of an expression from its functions' definitions, without running it. */
import { definitionOf } from '../functions/registry.js';
import { type Attribute, type Call, type Expression, nodesOf } from '../tree/expression.js';

export function cannotFail(expression: Expression): boolean {
  return [...nodesOf(expression)].every((node) => {
    if (node.kind !== 'call') return true;
    const { cannotFail } = definitionOf(node.name);
    return cannotFail === true || cannotFail?.(node);
  });
}

/**
 * Whether it has some value even where it is null: a literal, a column in a typed array, or a cheap function of such.
 * A later argument must be unable to fail, since Spark does not evaluate it after a null.
 */
export function runsOnNulls(node: Expression, columns: ReadonlySet<symbol>): boolean {
  if (node.kind === 'literal') return typeof node.value === 'number' || typeof node.value === 'bigint';
  if (node.kind !== 'call') return node.kind === 'attribute' && columns.has(node.id);
  const { runsOnNulls: rule } = definitionOf(node.name);
  if (node.mayGiveNull || !(rule === true || rule?.(node))) return false;
  return node.args.every((each, index) => runsOnNulls(each, columns) && (index === 0 || cannotFail(each)));
}

function propagatesNull({ name }: Call): boolean {
  const { emitLazily, propagatesNull = !emitLazily } = definitionOf(name);
  return propagatesNull;
}

const alwaysNull = new WeakMap<Expression, boolean>();

/** As in Spark, a NULL that is written out settles a call before its other arguments can fail. */
export function isAlwaysNull(node: Expression): boolean {
  if (node.kind !== 'call') return node.kind === 'literal' && node.value === null;
  let result = alwaysNull.get(node);
  if (result === undefined) {
    result = propagatesNull(node) && node.args.some(isAlwaysNull);
    alwaysNull.set(node, result);
  }
  return result;
}

/** The columns of which a null makes the whole expression null. */
function nullingColumns(root: Expression): Attribute[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.kind !== 'call') continue;
    const strict = propagatesNull(node) || node.name === 'not' ? node.args : node.name === 'in' ? [node.args[0]] : [];
    for (const argument of strict) nodes.add(argument);
  }
  return [...nodes].filter((node) => node.kind === 'attribute');
}

/** Columns that are not null in any row for which the condition is true. */
export function presentWhere(condition: Expression): Attribute[] {
  if (condition.kind !== 'call') return nullingColumns(condition);
  const { name, args } = condition;
  const [first] = args;
  if (name === 'and') return args.flatMap(presentWhere);
  if (name === 'isnotnull') return nullingColumns(first);
  if (name === 'not' && first.kind === 'call' && first.name === 'isnull') return nullingColumns(first.args[0]);
  if (name !== 'or') return nullingColumns(condition);
  return args
    .map(presentWhere)
    .reduce((common, columns) => common.filter(({ id }) => columns.some((column) => column.id === id)));
}
