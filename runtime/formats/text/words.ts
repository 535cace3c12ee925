/** Searching four bytes at once. Words are little-endian, and only the lowest flag, the first match, is reliable. */

/** Flags the bytes that equal the one that `pattern` repeats. */
export function equalBytes(word: number, pattern: number): number {
  const difference = word ^ pattern;
  return (difference - 0x0101_0101) & ~difference & 0x8080_8080;
}

/** Flags the bytes that are less than the one that `pattern` repeats. */
export function lesserBytes(word: number, pattern: number): number {
  return (word - pattern) & ~word & 0x8080_8080;
}

export function firstFlagged(flags: number): number {
  return (31 - Math.clz32(flags & (0 - flags))) >> 3;
}

/** Flags the bytes above 9, in a word whose digits have been turned into their values by `^ 0x30303030`. */
export function beyondNine(word: number): number {
  return (word | (word + 0x7676_7676)) & 0x8080_8080;
}

/** 1 for a minus sign and otherwise 0, without a branch, which signs that vary would mispredict. */
export function minusAt(view: DataView, at: number): number {
  return ((view.getUint8(at) ^ 45) - 1) >>> 31;
}
