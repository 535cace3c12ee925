/** LIKE over UTF-8. It never backtracks further than the last `%`, so no pattern takes exponential time. */
import { INVALID_FORMAT } from '../conditions.js';
import { fail, subCondition } from '../error.js';
import { encodeUtf8 } from '../utf8.js';
import { skipCodePoints } from './byte-ranges.js';

const LIKE_ONE = -1;
export const LIKE_ANY = -2;

/** The pattern as bytes and wildcards. */
export function compileLike(pattern: string, escapeCharacter: string): Int16Array {
  const tokens: number[] = [];
  let escaped = false;
  for (const character of pattern) {
    const special = character === escapeCharacter || character === '_' || character === '%';
    if (escaped && !special) {
      fail(
        subCondition(INVALID_FORMAT, 'ESC_IN_THE_MIDDLE'),
        `In the pattern '${pattern}', '${character}' cannot be escaped.`,
      );
    }
    if (escaped || !special) tokens.push(...encodeUtf8(character));
    else if (character !== escapeCharacter) tokens.push(character === '_' ? LIKE_ONE : LIKE_ANY);
    escaped = !escaped && character === escapeCharacter;
  }
  if (escaped)
    fail(subCondition(INVALID_FORMAT, 'ESC_AT_THE_END'), `The pattern '${pattern}' ends in its escape character.`);
  return Int16Array.from(tokens);
}

/** The next place after `at` where the pattern may go on from `index`. One byte is too often there by chance, so two are tried. */
function nextStart(bytes: Uint8Array, at: number, end: number, pattern: Int16Array, index: number): number {
  const first = pattern[index];
  const second = index + 1 < pattern.length ? pattern[index + 1] : LIKE_ANY;
  if (first < 0 || second < 0) return skipCodePoints(bytes, at, end, 1);
  for (let next = at + 1; next + 1 < end; next++) {
    if (((bytes[next] ^ first) | (bytes[next + 1] ^ second)) === 0) return next;
  }
  return end;
}

export function matchesLike(bytes: Uint8Array, start: number, end: number, pattern: Int16Array): boolean {
  let at = start;
  let index = 0;
  let retryIndex = -1;
  let retryAt = start;
  while (at < end) {
    const token = index < pattern.length ? pattern[index] : 256;
    if (token === bytes[at]) {
      at++;
      index++;
    } else if (token === LIKE_ANY) {
      retryIndex = ++index;
      retryAt = at;
      if (index === pattern.length) return true;
    } else if (token === LIKE_ONE) {
      at = skipCodePoints(bytes, at, end, 1);
      index++;
    } else if (retryIndex >= 0) {
      retryAt = nextStart(bytes, retryAt, end, pattern, retryIndex);
      at = retryAt;
      index = retryIndex;
    } else return false;
  }
  while (index < pattern.length && pattern[index] === LIKE_ANY) index++;
  return index === pattern.length;
}
