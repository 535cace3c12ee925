/** The bytes that CSV and JSON give a meaning to. */
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const SINGLE_QUOTE = 39;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const COLON = 58;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

export function isLineBreak(byte: number): boolean {
  return byte === 10 || byte === 13;
}

/** The index of the next CR or LF, or `limit`. */
export function lineEnd(bytes: Uint8Array, from: number, limit: number): number {
  let at = from;
  while (at < limit && !isLineBreak(bytes[at])) at++;
  return at;
}

/** Where the next line starts, given the index of a line break. */
export function afterLineBreak(bytes: Uint8Array, at: number, limit: number): number {
  return bytes[at] === CR && at + 1 < limit && bytes[at + 1] === LF ? at + 2 : Math.min(at + 1, limit);
}
