/**
 * Most patterns that cut up a line, such as `"[A-Z]+ (\S+)`, are runs of characters that never have to give one back.
 * Those are matched in UTF-8 where it lies, with no string and no array for the match.
 */
import { decodeUtf8, NO_BYTES } from '../../utf8.js';
import { type Span, spanOf, spanOfText } from '../spans.js';
import { compileJavaRegex, type JavaRegex } from './compile.js';
import { regexExtract } from './functions.js';
import { translateRegex } from './translate.js';

// What a byte is to a run, and how a search ends. UNSURE leaves the text to the regular expression.
const NO = 0;
const YES = 1;
const UNSURE = 2;

const UNBOUNDED = 2 ** 30 - 1;

interface Run {
  /** NO, YES or UNSURE for each byte. */
  readonly table: Uint8Array;
  readonly min: number;
  readonly max: number;
}

/** In a translation: a character or a class, alone or repeated, or a group's start or end. */
const PART =
  /(\w|\\u\{\w+\}|\[[^\]]*\])|\(\?:(\w|\\u\{\w+\}|\[[^\]]*\])\)(?:([?*+])|\{(\d+)(,\d*)?\})|(\(\?<g\d+>)|\)/gy;

const NAMES_NON_ASCII = /\\p|\\x[89a-f]|\\u(?!\{[0-7]?[\da-f]\})/i;
/** The line breaks beyond ASCII, which a dot does not match, and the bytes that they begin with. */
const WIDE_BREAKS = '\\x85\\u2028\\u2029';
const WIDE_BREAK_LEADS = [0xc2, 0xe2];

function runOf(source: string, min: number, max: number): Run {
  const expression = new RegExp(source, 'u');
  const table = new Uint8Array(256);
  for (let byte = 0; byte < 0x80; byte++) table[byte] = expression.test(String.fromCharCode(byte)) ? YES : NO;
  // Other characters can be taken byte by byte if they are all alike to the run, and it need not count them.
  if (NAMES_NON_ASCII.test(source.replace(WIDE_BREAKS, ''))) table.fill(UNSURE, 0x80);
  else if (expression.test('é')) table.fill(min <= 1 && max === UNBOUNDED ? YES : UNSURE, 0x80);
  if (source.includes(WIDE_BREAKS)) for (const lead of WIDE_BREAK_LEADS) table[lead] = UNSURE;
  return { table, min, max };
}

/** Whether a character that the run has taken could be the one that the rest of the pattern needs. */
function mayGiveBack({ table, min, max }: Run, rest: readonly Run[]): boolean {
  const needed = rest.findIndex((run) => run.min > 0);
  const rivals = needed < 0 ? rest : rest.slice(0, needed + 1);
  return min < max && rivals.some((rival) => table.some((kind, byte) => kind === YES && rival.table[byte] !== NO));
}

/** The one byte for which the table has `kind`, if it has `others` for all the rest. Else -1. */
function onlyByte(table: Uint8Array, kind: number, others: number): number {
  const only = table.indexOf(kind);
  return table.every((each, byte) => byte === only || each === others) ? only : -1;
}

/** Passes four bytes at a time while none is the one sought. It stops at that one, or within four bytes of the end. */
function approach(words: DataView, start: number, end: number, byte: number): number {
  const sought = Math.imul(byte, 0x01010101);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = words.getInt32(at, true) ^ sought;
    const zeros = (word - 0x01010101) & ~word & 0x80808080;
    if (zeros !== 0) return at + ((31 - Math.clz32(zeros & (~zeros + 1))) >> 3);
  }
  return at;
}

export class RunMatcher {
  private readonly tables: Uint8Array;
  private readonly mins: Int32Array;
  private readonly maxes: Int32Array;
  /** The byte that a match must begin with, or -1. */
  private readonly firstByte: number;
  /** For each run, the only byte that ends it, or -1. */
  private readonly stops: Int32Array;
  private bytes: Uint8Array = NO_BYTES;
  private words: DataView = new DataView(NO_BYTES.buffer);
  /** Where each run of the last match began, and where the last one ended. */
  private readonly places: Int32Array;

  private constructor(
    private readonly regex: JavaRegex,
    runs: readonly Run[],
    /** For each group, its first run and the one after its last. */
    private readonly groups: readonly number[],
    private readonly fromStart: boolean,
    private readonly toEnd: boolean,
  ) {
    this.tables = Uint8Array.from(runs.flatMap(({ table }) => [...table]));
    this.mins = Int32Array.from(runs, ({ min }) => min);
    this.maxes = Int32Array.from(runs, ({ max }) => max);
    this.firstByte = onlyByte(runs[0].table, YES, NO);
    this.stops = Int32Array.from(runs, ({ table }) => onlyByte(table, NO, YES));
    this.places = new Int32Array(runs.length + 1);
  }

  /** Undefined if the pattern is not that simple. */
  static of(pattern: string): RunMatcher | undefined {
    const regex = compileJavaRegex(pattern);
    const { source } = regex.translation;
    const dollar = translateRegex('$').source;
    const [fromStart, toEnd] = [source.startsWith('^'), source.endsWith(dollar)];
    const body = source.slice(Number(fromStart), toEnd ? -dollar.length : undefined);
    const parts = [...body.matchAll(PART)];
    if (parts.map(([part]) => part).join('') !== body) return undefined;
    const runs: Run[] = [];
    const groups = [0, 0];
    const open: number[] = [];
    for (const [, single, repeated, sign, least, most, opening] of parts) {
      const min = least ? Number(least) : Number(sign === '+');
      const max = sign === '?' ? 1 : sign || most === ',' ? UNBOUNDED : Number(most?.slice(1) ?? least);
      if (min > UNBOUNDED || max > UNBOUNDED) return undefined;
      if (single) runs.push(runOf(single, 1, 1));
      else if (repeated) runs.push(runOf(repeated, min, max));
      else if (opening) open.push(groups.push(runs.length, 0) - 1);
      else groups[open.pop() as number] = runs.length;
    }
    groups[1] = runs.length;
    if (runs.length === 0 || runs.some((run, index) => mayGiveBack(run, runs.slice(index + 1)))) return undefined;
    return new RunMatcher(regex, runs, groups, fromStart, toEnd);
  }

  /** As `regexExtract`. */
  extract(bytes: Uint8Array, start: number, end: number, group: number): Span {
    const { groups, places } = this;
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const outcome = group >= 0 && group * 2 < groups.length ? this.search(bytes, start, end) : UNSURE;
    if (outcome === YES) return spanOf(bytes, places[groups[group * 2]], places[groups[group * 2 + 1]]);
    if (outcome === NO) return spanOf(bytes, start, start);
    return spanOfText(regexExtract(decodeUtf8(bytes, start, end), this.regex, group));
  }

  private search(bytes: Uint8Array, start: number, end: number): number {
    const { tables, mins, maxes, stops, firstByte, words, places, fromStart, toEnd } = this;
    // `$` also matches before a last line break.
    if (toEnd && end > start && (bytes[end - 1] <= 0x0d || bytes[end - 1] >= 0x80)) return UNSURE;
    const skips = !fromStart && mins[0] > 0;
    for (let from = start; from <= end; from++) {
      if (skips && firstByte >= 0) from = approach(words, from, end, firstByte);
      if (skips) while (from < end && tables[bytes[from]] === NO) from++;
      let at = from;
      let run = 0;
      for (; run < mins.length; run++) {
        places[run] = at;
        const table = run << 8;
        const limit = end - at < maxes[run] ? end : at + maxes[run];
        if (stops[run] >= 0) at = approach(words, at, limit, stops[run]);
        for (; at < limit; at++) {
          const kind = tables[table | bytes[at]];
          if (kind === NO) break;
          if (kind === UNSURE) return UNSURE;
        }
        if (at - places[run] < mins[run]) break;
      }
      places[run] = at;
      if (run === mins.length && (!toEnd || at === end)) return YES;
      if (fromStart) break;
      // A later start within an unbounded first run would fail at the same place.
      if (maxes[0] === UNBOUNDED && run > 0 && places[1] > from) from = places[1] - 1;
    }
    return NO;
  }
}
