/** SQL in a builder's string. Its mistakes are shown in the pipeline's file, inside the string where possible. */
import { CompileError, type SourceFile, type Span } from '../tree/source.js';
import { text } from './arguments.js';
import { callSite, findString } from './call-site.js';

type Move = (span: Span) => Span;

function moved<Node>(node: Node, move: Move, seen: Map<object, unknown>): Node {
  if (typeof node !== 'object' || node === null || ArrayBuffer.isView(node)) return node;
  if (node instanceof CompileError) {
    const condition = { name: node.condition, sqlState: node.sqlState };
    const message = node.message.slice(node.condition.length + 3);
    return new CompileError(condition, message, node.span && move(node.span), node.hint) as Node;
  }
  if (seen.has(node)) return seen.get(node) as Node;
  const child = (value: unknown, key?: string) =>
    key === 'span' && value ? move(value as Span) : moved(value, move, seen);
  const copy = Array.isArray(node)
    ? node.map((item) => child(item))
    : Object.fromEntries(Object.entries(node).map(([key, value]) => [key, child(value, key)]));
  seen.set(node, copy);
  return copy as Node;
}

export function parseEmbedded<Tree>(sql: string, what: string, parse: (source: SourceFile) => Tree): Tree {
  const source = { name: '<sql>', text: text(sql, what) };
  const call = callSite();
  if (!call) return parse(source);
  const place = findString(sql, call);
  const move: Move = ({ start, end }) =>
    place ? { source: place.source, start: place.start + start, end: place.start + end } : call;
  try {
    return moved(parse(source), move, new Map());
  } catch (error) {
    throw error instanceof CompileError ? moved(error, move, new Map()) : error;
  }
}
