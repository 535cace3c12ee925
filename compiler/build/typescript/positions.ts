/** From a place in the joined module, as a stack trace gives it, to the call in the user's file. */
import { SourceMap } from 'node:module';
import { resolve } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import type { SourceFile, Span } from '../../tree/source.js';

const lineStarts = new WeakMap<SourceFile, number[]>();

/** Both count from 0. */
export function offsetAt(source: SourceFile, line: number, column: number): number {
  const starts = lineStarts.get(source) ?? [
    0,
    ...Array.from(source.text.matchAll(/[\n\u2028\u2029]/g), ({ index }) => index + 1),
  ];
  lineStarts.set(source, starts);
  return Math.min((starts[line] ?? source.text.length) + column, source.text.length);
}

const NAME = /(?:new\s+)?[\p{ID_Continue}$]*/uy;
const BRACKET_STRING_OR_COMMENT =
  /[()]|'(?:\\.|[^\\'\n])*'|"(?:\\.|[^\\"\n])*"|`(?:\\.|[^\\`])*`|\/\/[^\n]*|\/\*.*?\*\//gs;

/** The name at `start` and its arguments. A regular expression among them can mislead this, which only moves carets. */
function callAt(source: SourceFile, start: number): Span {
  const { text } = source;
  NAME.lastIndex = start;
  const nameEnd = start + (NAME.exec(text)?.[0].length ?? 0);
  let depth = 0;
  if (text[nameEnd] === '(') {
    BRACKET_STRING_OR_COMMENT.lastIndex = nameEnd;
    for (const { 0: token, index } of text.matchAll(BRACKET_STRING_OR_COMMENT)) {
      depth += Number(token === '(') - Number(token === ')');
      if (depth === 0) return { source, start, end: index + 1 };
    }
  }
  return { source, start, end: Math.max(nameEnd, start + 1) };
}

export class Positions {
  private readonly map: SourceMap;
  private readonly frame: RegExp;
  private readonly known = new Map<string, Span | undefined>();

  /** `script` is the module's name in stack traces. */
  constructor(
    script: string,
    map: string,
    private readonly sources: ReadonlyMap<string, SourceFile>,
  ) {
    this.map = new SourceMap(JSON.parse(map));
    this.frame = new RegExp(`${script}:(\\d+):(\\d+)`, 'g');
  }

  /** The innermost frame that is in one of the user's files. */
  inStack(stack = ''): Span | undefined {
    for (const [frame, line, column] of stack.matchAll(this.frame)) {
      const span = this.known.get(frame) ?? this.at(Number(line) - 1, Number(column) - 1);
      this.known.set(frame, span);
      if (span) return span;
    }
    return undefined;
  }

  private at(line: number, column: number): Span | undefined {
    const entry = this.map.findEntry(line, column);
    if (!('originalSource' in entry) || entry.generatedLine !== line) return undefined;
    const source =
      this.sources.get(resolve(entry.originalSource)) ?? this.sources.get(resolve(unescapeUrl(entry.originalSource)));
    return source && callAt(source, offsetAt(source, entry.originalLine, entry.originalColumn));
  }
}
