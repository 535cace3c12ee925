/** The ways in which the letters X, x, Z and O write an offset. */
import { formatOffset } from '../zone.js';
import type { FieldToken } from './tokens.js';

export interface OffsetStyle {
  /** What stands for no offset at all. */
  readonly zero: string;
  print(offset: number): string;
  /** Sticky. Its groups are the sign, hours, minutes and seconds; with none of them the offset is zero. */
  readonly shape: RegExp;
}

const compact = (offset: number): string => formatOffset(offset).replaceAll(':', '');

/** Java tries the text for zero first, so `x` reads only the `+00` of `+0030`. */
function style(zero: string, digits: string, print: (offset: number) => string): OffsetStyle {
  return { zero, print, shape: new RegExp(`${zero.replace('+', '\\+')}|([+-])(\\d\\d)${digits}`, 'iy') };
}

function isoStyle(count: number, zero: string): OffsetStyle {
  switch (count) {
    case 1:
      return style(zero, '([0-5]\\d)?', (offset) => compact(offset).slice(0, 5).replace(/00$/, ''));
    case 2:
      return style(zero, '([0-5]\\d)', (offset) => compact(offset).slice(0, 5));
    case 3:
      return style(zero, ':([0-5]\\d)', (offset) => formatOffset(offset).slice(0, 6));
    case 4:
      return style(zero, '([0-5]\\d)([0-5]\\d)?', compact);
    default:
      return style(zero, ':([0-5]\\d)(?::([0-5]\\d))?', formatOffset);
  }
}

function gmtStyle(full: boolean): OffsetStyle {
  const shorten = (text: string): string => text.replace(/^(.\d\d):00$/, '$1').replace(/^(.)0/, '$1');
  return {
    zero: 'GMT',
    print: (offset) => `GMT${full ? formatOffset(offset) : shorten(formatOffset(offset))}`,
    shape: full ? /GMT(?:([+-])(\d\d):(\d\d)(?::(\d\d))?)?/iy : /GMT(?:([+-])(\d\d?)(?::(\d\d)(?::(\d\d))?)?)?/iy,
  };
}

export function offsetStyle({ letter, count }: FieldToken): OffsetStyle | undefined {
  if (letter === 'X') return isoStyle(count, 'Z');
  if (letter === 'x') return isoStyle(count, count === 1 ? '+00' : count % 2 === 0 ? '+0000' : '+00:00');
  if (letter === 'O') return gmtStyle(count === 4);
  if (letter !== 'Z') return undefined;
  return count < 4 ? isoStyle(2, '+0000') : count === 4 ? gmtStyle(true) : isoStyle(5, 'Z');
}
