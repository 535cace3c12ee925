/**
 * Statements as they are printed. Each emitter writes for itself, without knowing what comes before or after it, and
 * the seams are tidied here. Nothing that has an effect is dropped, or moved past anything else that has one.
 */
import { Code, not } from './code.js';

interface If {
  readonly condition: string;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

/** A loop, a function, a label or the like. */
interface Nest {
  readonly head: string;
  readonly body: readonly Statement[];
  readonly close: string;
}

export type Statement = string | If | Nest;

const isIf = (statement: Statement | undefined): statement is If =>
  typeof statement === 'object' && 'condition' in statement;
const isComment = (statement: Statement | undefined): boolean =>
  typeof statement === 'string' && statement.startsWith('//');
const match = (statement: Statement | undefined, pattern: RegExp) =>
  typeof statement === 'string' ? pattern.exec(statement) : null;
const opposite = (condition: string): string => not(Code.trusted(condition)).text;

/** The text of the statements at any depth, but for comments. */
function textsIn(statements: readonly Statement[], texts: string[] = []): string[] {
  for (const statement of statements) {
    if (typeof statement === 'string') {
      if (!isComment(statement)) texts.push(statement);
      continue;
    }
    texts.push(isIf(statement) ? statement.condition : statement.head + statement.close);
    textsIn(statement.body, texts);
    if (isIf(statement)) textsIn(statement.otherwise, texts);
  }
  return texts;
}

/** A word in a string counts too, which can only keep a name that could have gone. */
function countWords(statements: readonly Statement[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of textsIn(statements).join(' ').match(/\w+/g) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** An expression without the parentheses around all of it. */
function bare(expression: string): string {
  if (!expression.startsWith('(') || /['"`\\]/.test(expression)) return expression;
  let depth = 0;
  for (let index = 0; index < expression.length; index++) {
    const character = expression[index];
    depth += Number(character === '(') - Number(character === ')');
    if (depth === 0) return index === expression.length - 1 ? bare(expression.slice(1, -1)) : expression;
    if (depth === 1 && character === ',') break;
  }
  return expression;
}

// Constants that are read once

/** Names and numbers, compared. It cannot fail, and binds tighter than `&&`. */
const COMPARISON = /^!?\w+(?: (?:[<>]=?|[!=]==) [\w.]+)?$/;

function conditionWith(condition: string, name: string, value: string): string | undefined {
  if (condition === name) return value;
  if (condition === `!${name}`) return opposite(value);
  const terms = condition.split(/( && | \|\| )/);
  if (!COMPARISON.test(value) || !terms.every((term, index) => index % 2 === 1 || COMPARISON.test(term)))
    return undefined;
  const replaced = terms.map((term) => (term === name ? value : term === `!${name}` ? opposite(value) : term)).join('');
  return replaced === condition ? undefined : replaced;
}

/** The statement with the value in place of the name, if the name is the first thing that it evaluates. */
function withValue(statement: Statement, name: string, value: string): Statement | undefined {
  if (isIf(statement)) {
    const condition = conditionWith(statement.condition, name, value);
    return condition === undefined ? undefined : { ...statement, condition };
  }
  const [, before, operand, after] =
    match(statement, /^((?:const |let )?\w+(?:\[\w+\])? = |return |\w+\.\w+\()(\w+)(\)?;)$/) ?? [];
  return operand === name ? `${before}${value}${after}` : undefined;
}

function inlineConstants(statements: readonly Statement[]): Statement[] {
  let counts: Map<string, number> | undefined;
  const result: Statement[] = [];
  for (const statement of statements) {
    const [, name, value] = match(result.at(-1), /^const (\w+) = (.*);$/) ?? [];
    const inlined = name && !/\+\+|--| = /.test(value) && withValue(statement, name, value);
    if (inlined) counts ??= countWords(statements);
    if (inlined && counts?.get(name) === 2) result[result.length - 1] = inlined;
    else result.push(statement);
  }
  return result;
}

// Null tests

/** A look at a bitmap, or several such tests in one. It has no effect, and means the same anywhere in its block. */
const NULL_TEST =
  /^const (\w+IsNull\d*) = (\w+ !== undefined && !\W?bitAt\(\w+, row\)|\w+IsNull\d*(?: \|\| \w+IsNull\d*)+);$/;

const MAX_COPIES = 3;

/** V8 makes such a test where it stands, read or not. If only the ends of a few conditions read it, it is made there. */
function delayNullTests(statements: readonly Statement[]): Statement[] {
  const result = [...statements];
  let counts: Map<string, number> | undefined;
  for (let index = result.length - 1; index >= 0; index--) {
    const [, name, test] = match(result[index], NULL_TEST) ?? [];
    if (!name) continue;
    counts ??= countWords(statements);
    const reads = (counts.get(name) as number) - 1;
    if (reads > MAX_COPIES) continue;
    const later = new RegExp(`(?<=(?:&&|\\|\\|).*)\\b${name}\\b`);
    const readers = result.filter((each) => isIf(each) && !/['"`]/.test(each.condition) && later.test(each.condition));
    if (readers.length !== reads) continue;
    for (const reader of readers as If[])
      result[result.indexOf(reader)] = { ...reader, condition: reader.condition.replace(later, `(${test})`) };
    for (const word of test.match(/\w+/g) ?? []) counts.set(word, (counts.get(word) as number) + reads - 1);
    result.splice(index, 1);
  }
  return result;
}

// Labels

/** More branches than this keep their label, which holds any number of them flat. */
const MAX_NESTED_BRANCHES = 6;

/** The same with `else` for `break label`. Undefined if a break is anywhere but at the end of a branch. */
function withoutBreaks(statements: readonly Statement[], exit: string, depth = 0): readonly Statement[] | undefined {
  const leaves = (list: readonly Statement[]): boolean => textsIn(list).some((text) => text.includes(exit));
  const index = statements.findIndex((statement) => leaves([statement]));
  if (index < 0) return statements;
  const [before, first] = [statements.slice(0, index), statements[index]];
  if (first === exit) return before;
  if (!isIf(first) || first.otherwise.length > 0 || first.body.at(-1) !== exit || depth === MAX_NESTED_BRANCHES)
    return undefined;
  const body = first.body.slice(0, -1);
  const otherwise = leaves(body) ? undefined : withoutBreaks(statements.slice(index + 1), exit, depth + 1);
  if (!otherwise) return undefined;
  const branch =
    body.length > 0
      ? { ...first, body, otherwise }
      : { condition: opposite(first.condition), body: otherwise, otherwise: [] };
  return joinGuards([...before, branch]);
}

function unlabel(statement: Nest): readonly Statement[] {
  const label = /^(\w+):$/.exec(statement.head)?.[1];
  if (!label) return [statement];
  const exit = `break ${label};`;
  const body = statement.body.at(-1) === exit ? statement.body.slice(0, -1) : statement.body;
  return withoutBreaks(body, exit) ?? [{ ...statement, body }];
}

// Guards

const GUARD = /^!?(\w+)(?: [!=]== null)?$/;
const PLAIN_DECLARATION = /^let \w+ = (?:0n?|''|true|false|null|[A-Z_]+);$/;

/** It says which expression is running, for an error's message. */
const STEP_MARK = /^step\d* = \d+;$/;

/** Two tests of one flag become one, if only declarations, blank lines, comments and a step's mark stand between them. */
function joinGuards(statements: readonly Statement[]): Statement[] {
  const result: Statement[] = [];
  for (const [position, statement] of statements.entries()) {
    const flag = isIf(statement) && GUARD.exec(statement.condition)?.[1];
    if (!flag) {
      result.push(statement);
      continue;
    }
    // A mark may move under the test only if the rest of its step is there too.
    const next = statements[position + 1];
    const endsStep = statement.otherwise.length === 0 && (next === '' || isComment(next));
    const movesIn = (each: Statement) => each === '' || isComment(each) || (endsStep && match(each, STEP_MARK));
    const index = result.findLastIndex((each) => !movesIn(each) && !match(each, PLAIN_DECLARATION));
    const earlier = result[index];
    if (!isIf(earlier) || earlier.condition !== statement.condition || jumps(earlier) || mayChange(earlier, flag)) {
      result.push(statement);
      continue;
    }
    const between = result.splice(index).slice(1);
    result.push(...between.filter((each) => !movesIn(each)), {
      condition: statement.condition,
      body: [...earlier.body, ...between.filter(movesIn), ...statement.body],
      otherwise: [...earlier.otherwise, ...statement.otherwise],
    });
  }
  return result;
}

const jumps = ({ body }: If): boolean => match(body.at(-1), /^(?:continue|break|return)\b/) !== null;

function mayChange(statement: Statement, name: string): boolean {
  const change = new RegExp(`\\b${name}(?: [^\\s\\w=!]*= |\\+\\+|--)|(?:\\+\\+|--)${name}\\b`);
  return textsIn([statement]).some((text) => change.test(text));
}

export function tidy(statements: readonly Statement[]): Statement[] {
  const parts = statements.flatMap((statement): readonly Statement[] => {
    if (isIf(statement))
      return [
        { condition: bare(statement.condition), body: tidy(statement.body), otherwise: tidy(statement.otherwise) },
      ];
    if (typeof statement === 'object') return unlabel({ ...statement, body: tidy(statement.body) });
    const [, target, value] = match(statement, /^((?:const )?\w+ = )(\(.*\));$/) ?? [];
    return [target ? `${target}${bare(value)};` : statement];
  });
  return joinGuards(delayNullTests(inlineConstants(parts)));
}

// Printing

const MAX_ONE_LINE = 100;

function printIf({ condition, body, otherwise }: If, margin: string, lines: string[], lead = ''): void {
  const [[only], [next]] = [body, otherwise];
  const isSimple = body.length === 1 && otherwise.length === 0 && match(only, /^(?!const |let |if |\/\/).*;$/);
  if (isSimple && !lead && condition.length + isSimple[0].length < MAX_ONE_LINE) {
    lines.push(`${margin}if (${condition}) ${only}`);
    return;
  }
  lines.push(`${margin}${lead}if (${condition}) {`);
  print(body, `${margin}  `, lines);
  if (isIf(next) && otherwise.length === 1) {
    printIf(next, margin, lines, '} else ');
    return;
  }
  if (next !== undefined) lines.push(`${margin}} else {`);
  print(otherwise, `${margin}  `, lines);
  lines.push(`${margin}}`);
}

export function print(statements: readonly Statement[], margin = '', lines: string[] = []): string[] {
  const add = (text: string) => lines.push(text && margin + text.replaceAll('\n', `\n${margin}`));
  for (const statement of statements) {
    if (typeof statement === 'string') add(statement);
    else if (isIf(statement)) printIf(statement, margin, lines);
    else {
      if (statement.head) add(`${statement.head} {`);
      print(statement.body, `${margin}  `, lines);
      if (statement.close) add(statement.close);
    }
  }
  return lines;
}
