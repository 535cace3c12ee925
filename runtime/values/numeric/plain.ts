/** The common case of a numeric cast, read from bytes so that no string is made. NaN sends the text the general way. */
import { EXACT_POWERS } from './powers.js';

const MINUS = 0x2d;
const POINT = 0x2e;

/** How many digits followed the point in the last numeral read, or -1 if it had no point. */
let places = 0;

/** The digits of `-?digits(.digits)?` as one integer, if there are at most 15. */
function readDigits(bytes: Uint8Array, start: number, end: number): number {
  const first = start < end && bytes[start] === MINUS ? start + 1 : start;
  if (first === end || end - first > 15) return NaN;
  let value = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (bytes[at] === POINT && point === end && at > first) point = at;
    else return NaN;
  }
  places = end - point - 1;
  return first === start ? value : -value;
}

export function plainInteger(bytes: Uint8Array, start: number, end: number): number {
  // Up to nine bare digits stay in an int32, where a multiplication is quicker.
  if (end - start < 10) {
    let small = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 > 9) break;
      small = (small * 10 + digit) | 0;
    }
    if (at === end && end > start) return small;
  }
  const value = readDigits(bytes, start, end);
  return places < 0 ? value + 0 : NaN;
}

export function plainDouble(bytes: Uint8Array, start: number, end: number): number {
  const value = readDigits(bytes, start, end);
  return places > 0 ? value / EXACT_POWERS[places] : value;
}

/** The unscaled value, which is exact if it has at most 15 digits. The scale is at most 15. */
export function plainDecimal(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const value = readDigits(bytes, start, end);
  return places <= scale ? value * EXACT_POWERS[scale - Math.max(places, 0)] + 0 : NaN;
}
