/** Splits a pattern of Java's DateTimeFormatter into its parts, and refuses what Spark refuses. */
import { INCONSISTENT_BEHAVIOR_CROSS_VERSION, INVALID_DATETIME_PATTERN } from '../../../conditions/datetime.js';
import { fail, subCondition } from '../../error.js';

export interface FieldToken {
  readonly kind: 'field';
  /** `u` is the signed year, which `y` means in a pattern with no era. */
  readonly letter: string;
  readonly count: number;
}

export type Token =
  | FieldToken
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'optional'; readonly tokens: readonly Token[] };

/** Each entry: some letters, and the numbers of times that one may be repeated. */
const COUNTS: readonly (readonly [letters: string, counts: readonly number[]])[] = [
  ['aF', [1]],
  ['dhHkKms', [1, 2]],
  ['D', [1, 2, 3]],
  ['GMLEQqz', [1, 2, 3, 4]],
  ['XxZ', [1, 2, 3, 4, 5]],
  ['y', [1, 2, 3, 4, 5, 6]],
  ['Sg', [1, 2, 3, 4, 5, 6, 7, 8, 9]],
  ['V', [2]],
  ['Ov', [1, 4]],
];

const MAX_NESTING = 100;

/** Spark's condition depends on whether SimpleDateFormat, which Spark 2 used, would have taken the pattern. */
function refuse(pattern: string, problem: string): never {
  const unquoted = pattern.replace(/'[^']*'/g, ' ');
  const wasValid = !/'|X{4}|(?![GyMdkHmsSEDFwWahKzZYuXL])[A-Za-z]/.test(unquoted);
  return fail(
    wasValid
      ? subCondition(INCONSISTENT_BEHAVIOR_CROSS_VERSION, 'DATETIME_PATTERN_RECOGNITION')
      : subCondition(INVALID_DATETIME_PATTERN, 'WITH_SUGGESTION'),
    `'${pattern}' is not a valid datetime pattern: ${problem}.`,
  );
}

function checkField(pattern: string, run: string, use: 'format' | 'parse'): void {
  const letter = run[0];
  const counts = COUNTS.find(([letters]) => letters.includes(letter))?.[1];
  if ('YWwuec'.includes(letter)) refuse(pattern, `'${letter}' is week-based; use y for the year, or extract()`);
  if (!counts) refuse(pattern, `'${letter}' has no meaning; put plain text in single quotes`);
  if (!counts.includes(run.length)) refuse(pattern, `'${letter}' cannot be written ${run.length} times`);
  if (use === 'parse' && 'EFQq'.includes(letter)) refuse(pattern, `'${letter}' can be formatted but not parsed`);
}

export function tokenize(pattern: string, use: 'format' | 'parse'): readonly Token[] {
  const parts = pattern.match(/([A-Za-z])\1*|'(?:[^']|'')*'(?!')|[^A-Za-z'[\]{}#]+|./gs) ?? [];
  const hasEra = parts.some((part) => part[0] === 'G');
  const sections: Token[][] = [[]];
  for (const part of parts) {
    const tokens = sections[sections.length - 1];
    if (/^[A-Za-z]/.test(part)) {
      checkField(pattern, part, use);
      tokens.push({ kind: 'field', letter: part[0] === 'y' && !hasEra ? 'u' : part[0], count: part.length });
    } else if (part === '[') {
      const inner: Token[] = [];
      tokens.push({ kind: 'optional', tokens: inner });
      if (sections.push(inner) > MAX_NESTING) refuse(pattern, `it nests more than ${MAX_NESTING} sections`);
    } else if (part === ']') {
      if (sections.length === 1) refuse(pattern, `']' closes nothing`);
      sections.pop();
    } else if (part === "'") refuse(pattern, 'a quote is not closed');
    else if ('{}#'.includes(part)) refuse(pattern, `'${part}' is reserved`);
    else tokens.push({ kind: 'text', text: part[0] === "'" ? part.slice(1, -1).replaceAll("''", "'") || "'" : part });
  }
  return sections[0];
}
