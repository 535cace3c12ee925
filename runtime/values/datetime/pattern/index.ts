/** Java's DateTimeFormatter patterns, as Spark restricts them. */
import { INVALID_DATETIME_PATTERN } from '../../conditions.js';
import { fail, isSparkFailure, subCondition } from '../../error.js';
import { remembering } from '../../remember.js';
import { Utf8Scratch } from '../../utf8.js';
import { SECONDS_PER_DAY } from '../calendar.js';
import { epochSecond, microOfSecond, tryMicros } from '../micros.js';
import { fromLocalSeconds, UTC, type Zone } from '../zone.js';
import { ParsedFields } from './fields.js';
import { FixedLayout } from './fixed-layout.js';
import { createParser, type Step } from './parser.js';
import { createPrinter, type Printer } from './printer.js';
import { tokenize } from './tokens.js';

const scratch = /* @__PURE__ */ new Utf8Scratch();

/** The parsers give null for text that does not match. */
export class DatetimePattern {
  readonly print: Printer;
  private readonly fields = new ParsedFields();
  private parser: Step | undefined;
  private layout: FixedLayout | undefined;

  constructor(readonly text: string) {
    this.print = createPrinter(tokenize(text, 'format'));
  }

  /** Throws if the pattern has a letter that can only be formatted. */
  checkParsable(): Step {
    if (!this.parser) {
      const tokens = tokenize(this.text, 'parse');
      this.parser = createParser(tokens);
      this.layout = FixedLayout.of(tokens);
    }
    return this.parser;
  }

  formatDate(days: number): string {
    return this.print(days * SECONDS_PER_DAY, 0, UTC);
  }

  formatTimestamp(micros: bigint, zone: Zone): string {
    return this.print(epochSecond(micros), microOfSecond(micros), zone);
  }

  formatTimestampNtz(micros: bigint): string {
    return this.formatTimestamp(micros, UTC);
  }

  parseDate(text: string): number | null {
    const local = this.localSeconds(text);
    const days = local === null ? Number.NaN : Math.floor(local / SECONDS_PER_DAY);
    return days === (days | 0) ? days : null;
  }

  /** `toMicros` decides what becomes of a time that is out of range. */
  parseTimestamp(text: string, zone: Zone, toMicros = tryMicros): bigint | null {
    const local = this.localSeconds(text);
    return local === null ? null : toMicros(fromLocalSeconds(local, this.fields.zoneOr(zone)), this.fields.micro());
  }

  /** A zone in the text is ignored. */
  parseTimestampNtz(text: string, toMicros = tryMicros): bigint | null {
    const local = this.localSeconds(text);
    return local === null ? null : toMicros(local, this.fields.micro());
  }

  get hasFixedLayout(): boolean {
    return this.layout !== undefined;
  }

  /** Without a zone, as a TIMESTAMP_NTZ. Null unless the text has the fixed layout, though it may yet be valid. */
  parseFixed(bytes: Uint8Array, start: number, end: number, zone: Zone | null): bigint | null {
    const { fields } = this;
    const local = this.fixedSeconds(bytes, start, end);
    if (Number.isNaN(local)) return null;
    return tryMicros(zone ? fromLocalSeconds(local, fields.zoneOr(zone)) : local, fields.micro());
  }

  private fixedSeconds(bytes: Uint8Array, start: number, end: number): number {
    const { fields, layout } = this;
    fields.clear();
    return layout ? layout.localSeconds(bytes, start, end, fields) : Number.NaN;
  }

  private localSeconds(text: string): number | null {
    const parse = this.checkParsable();
    const { fields } = this;
    if (this.layout) {
      const size = scratch.encode(text);
      const seconds = this.fixedSeconds(scratch.bytes, 0, size);
      if (!Number.isNaN(seconds)) return seconds;
    }
    fields.clear();
    if (parse(text, 0, fields) !== text.length) return null;
    const days = fields.days();
    const second = fields.secondOfDay();
    return days === null || second === null ? null : days * SECONDS_PER_DAY + second;
  }
}

export const compilePattern = /* @__PURE__ */ remembering((text: string) => new DatetimePattern(text));

export function compileTimestampParser(text: string): DatetimePattern {
  const pattern = compilePattern(text);
  pattern.checkParsable();
  return pattern;
}

/** Spark 2 had no TIMESTAMP_NTZ, so here Spark has one condition for every bad pattern. */
export function compileNtzParser(text: string): DatetimePattern {
  try {
    return compileTimestampParser(text);
  } catch (error) {
    if (!isSparkFailure(error)) throw error;
    return fail(subCondition(INVALID_DATETIME_PATTERN, 'WITH_SUGGESTION'), error.message.replace(/^\S+ /, ''));
  }
}
