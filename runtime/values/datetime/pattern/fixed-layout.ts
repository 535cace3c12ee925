/** Most patterns, such as `dd/MMM/yyyy HH:mm:ss.SSS`, have each field at a known place, and can be read in one go. */
import { decodeUtf8, encodeUtf8 } from '../../utf8.js';
import { daysFromCivil, isValidDate, SECONDS_PER_DAY } from '../calendar.js';
import { type ParsedFields, slotOf } from './fields.js';
import { createParser, type Step } from './parser.js';
import { SHORT_MONTHS, type Token } from './tokens.js';

/** In the order of `FixedLayout.places`. */
const FIELDS = ['uuuu', 'MM', 'MMM', 'dd', 'HH', 'mm', 'ss', 'S'];

const FRACTION = /* @__PURE__ */ slotOf('S');

/** Negative unless all are digits. */
function digitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - 48;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

const threeBytes = (bytes: Uint8Array, at: number): number => (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];

export class FixedLayout {
  private length = 0;
  private fractionDigits = 0;
  /** Where each field begins, or -1. */
  private readonly places = FIELDS.map(() => -1);
  /** A place and the byte that it must hold, in turns. */
  private readonly marks: number[] = [];
  private readonly months = SHORT_MONTHS.map((name) => threeBytes(encodeUtf8(name), 0));

  /** Reads the offset, if the pattern ends in one. */
  private zoneStep: Step | undefined;

  /** Undefined if the pattern is not that simple. */
  static of(tokens: readonly Token[]): FixedLayout | undefined {
    const layout = new FixedLayout();
    const last = tokens.at(-1);
    if (last?.kind === 'field' && 'XxZ'.includes(last.letter)) layout.zoneStep = createParser([last]);
    const fits = (layout.zoneStep ? tokens.slice(0, -1) : tokens).every((token, index) =>
      layout.add(token, tokens[index - 1]),
    );
    return fits && (layout.places[1] < 0 || layout.places[2] < 0) ? layout : undefined;
  }

  private add(token: Token, previous: Token | undefined): boolean {
    if (token.kind === 'optional') return false;
    if (token.kind === 'text') {
      for (const byte of encodeUtf8(token.text)) this.marks.push(this.length++, byte);
      // A year would take such a digit for its own.
      return !/\d/.test(token.text);
    }
    const isFraction = token.letter === 'S';
    const field = FIELDS.indexOf(isFraction ? 'S' : token.letter.repeat(token.count));
    if (field < 0 || this.places[field] >= 0) return false;
    this.places[field] = this.length;
    this.length += token.count;
    if (isFraction) this.fractionDigits = token.count;
    // A fraction has rules of its own for sharing digits with its neighbours.
    return previous?.kind !== 'field' || (!isFraction && previous.letter !== 'S');
  }

  /**
   * The seconds since 1970 on the local clock; the fraction and the zone go to `fields`. NaN for any other text, which
   * the general parser may yet accept.
   */
  localSeconds(bytes: Uint8Array, start: number, end: number, fields: ParsedFields): number {
    const { marks, places, fractionDigits } = this;
    if (this.zoneStep ? end - start <= this.length : end - start !== this.length) return Number.NaN;
    for (let at = 0; at < marks.length; at += 2) if (bytes[start + marks[at]] !== marks[at + 1]) return Number.NaN;
    const year = places[0] < 0 ? 1970 : digitsAt(bytes, start + places[0], 4);
    const numbered = places[1] < 0 ? 1 : digitsAt(bytes, start + places[1], 2);
    const month = places[2] < 0 ? numbered : this.months.indexOf(threeBytes(bytes, start + places[2])) + 1;
    const day = places[3] < 0 ? 1 : digitsAt(bytes, start + places[3], 2);
    const hour = places[4] < 0 ? 0 : digitsAt(bytes, start + places[4], 2);
    const minute = places[5] < 0 ? 0 : digitsAt(bytes, start + places[5], 2);
    const second = places[6] < 0 ? 0 : digitsAt(bytes, start + places[6], 2);
    let nano = digitsAt(bytes, start + places[7], fractionDigits);
    if ((year | hour | minute | second | nano) < 0 || hour > 23 || minute > 59 || second > 59) return Number.NaN;
    if (!isValidDate(year, month, day)) return Number.NaN;
    if (nano > 0) for (let digits = fractionDigits; digits < 9; digits++) nano *= 10;
    if (this.zoneStep) {
      const offset = decodeUtf8(bytes, start + this.length, end);
      if (this.zoneStep(offset, 0, fields) !== offset.length) return Number.NaN;
    }
    fields.set(FRACTION, nano);
    return daysFromCivil(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
  }
}
