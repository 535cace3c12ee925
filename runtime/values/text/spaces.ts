/** JavaScript's `\s` also takes the no-break spaces, which Java does not. */

/** For a character class: what Java's `Character.isWhitespace` takes. */
export const WHITESPACE = '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000';

const ANY_WHITESPACE = /* @__PURE__ */ new RegExp(`[${WHITESPACE}]`, 'g');

export function withoutWhitespace(text: string): string {
  return text.replace(ANY_WHITESPACE, '');
}
