/** The English words for fields. Spark formats and parses in the US locale. */
import type { FieldToken } from './tokens.js';

// biome-ignore format: a list reads better in rows
const MONTHS = [
  'January', 'February', 'March', 'April', 'May', 'June',
  'July', 'August', 'September', 'October', 'November', 'December',
];
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

const abbreviate = (words: readonly string[]): string[] => words.map((word) => word.slice(0, 3));

export const SHORT_MONTHS = /* @__PURE__ */ abbreviate(MONTHS);
export const SHORT_WEEKDAYS = /* @__PURE__ */ abbreviate(WEEKDAYS);

/** The words of a field that is written as text, and the value that the first stands for. */
export function wordsFor({ letter, count }: FieldToken): { words: readonly string[]; first: number } | undefined {
  const full = count === 4;
  if (letter === 'G') return { words: full ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'], first: 0 };
  if (letter === 'a') return { words: ['AM', 'PM'], first: 0 };
  if (letter === 'E') return { words: full ? WEEKDAYS : SHORT_WEEKDAYS, first: 0 };
  if (count < 3) return undefined;
  if (letter === 'M' || letter === 'L') return { words: full ? MONTHS : SHORT_MONTHS, first: 1 };
  if (letter !== 'Q' && letter !== 'q') return undefined;
  const words = ['1st', '2nd', '3rd', '4th'].map((nth) => (full ? `${nth} quarter` : `Q${nth[0]}`));
  return { words, first: 1 };
}
