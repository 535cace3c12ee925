/** The one definition of CSV syntax. Generated decoders take short cuts only where they agree with it. */
import { decodeUtf8, encodeUtf8 } from '../utf8.js';
import { afterLineBreak, isLineBreak, lineEnd, SPACE } from './ascii.js';

export interface CsvDialect {
  readonly delimiter: string;
  /** One ASCII character each, or '' for none. A doubled quote is a quote whatever the escape is. */
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace: boolean;
}

export interface CsvField {
  readonly text: string;
  readonly quoted: boolean;
  /** Text follows the closing quote. `text` is then the field as it is written. */
  readonly broken: boolean;
  readonly start: number;
  readonly end: number;
}

export interface CsvRecord {
  /** None for a comment. */
  readonly fields: readonly CsvField[];
  /** Where the next record starts. */
  readonly next: number;
}

/** A quoted field is still open where the bytes end. */
const UNCLOSED = -1;

const byteOf = (character: string): number => (character === '' ? -1 : character.charCodeAt(0));

export class CsvSplitter {
  /** Each is -1 where the dialect has none. */
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
  readonly delimiter: Uint8Array;

  constructor(readonly dialect: CsvDialect) {
    this.quote = byteOf(dialect.quote);
    this.escape = dialect.escape === dialect.quote ? -1 : byteOf(dialect.escape);
    this.comment = byteOf(dialect.comment);
    this.delimiter = encodeUtf8(dialect.delimiter);
  }

  /** Undefined if a quote is not closed before `limit`. */
  record(bytes: Uint8Array, start: number, limit: number): CsvRecord | undefined {
    const fields: CsvField[] = [];
    if (bytes[start] === this.comment) return { fields, next: this.skipRecord(bytes, start, limit) };
    for (let at = start; ; ) {
      const field = this.field(bytes, at, limit);
      if (!field) return undefined;
      fields.push(field);
      if (field.end === limit || isLineBreak(bytes[field.end]))
        return { fields, next: afterLineBreak(bytes, field.end, limit) };
      at = field.end + this.delimiter.length;
    }
  }

  /** The field ends at a delimiter, a line break or `limit`. Undefined if its quote is not closed. */
  field(bytes: Uint8Array, start: number, limit: number): CsvField | undefined {
    const first = this.valueStart(bytes, start, limit);
    if (first === limit || bytes[first] !== this.quote) {
      const end = this.fieldEnd(bytes, first, limit);
      let last = end;
      if (this.dialect.ignoreTrailingWhiteSpace) while (last > first && bytes[last - 1] <= SPACE) last--;
      return { text: decodeUtf8(bytes, first, last), quoted: false, broken: false, start, end };
    }
    const close = this.closingQuote(bytes, first + 1, limit);
    if (close === UNCLOSED) return undefined;
    const end = this.fieldEnd(bytes, close + 1, limit);
    const broken = this.skipSpace(bytes, close + 1, end) < end;
    const text = broken ? decodeUtf8(bytes, first, end) : this.unescape(bytes, first + 1, close);
    return { text, quoted: true, broken, start, end };
  }

  /** Where the next record starts, or UNCLOSED. With `inQuotes`, `start` is inside a quoted field. */
  skipRecord(bytes: Uint8Array, start: number, limit: number, inQuotes = false): number {
    if (!inQuotes && bytes[start] === this.comment) return afterLineBreak(bytes, lineEnd(bytes, start, limit), limit);
    for (let at = start, open = inQuotes; ; open = false) {
      if (!open) {
        at = this.valueStart(bytes, at, limit);
        open = at < limit && bytes[at] === this.quote;
        if (open) at++;
      }
      if (open) at = this.closingQuote(bytes, at, limit);
      if (at === UNCLOSED) return UNCLOSED;
      at = this.fieldEnd(bytes, at, limit);
      if (at === limit || isLineBreak(bytes[at])) return afterLineBreak(bytes, at, limit);
      at += this.delimiter.length;
    }
  }

  valueStart(bytes: Uint8Array, start: number, limit: number): number {
    return this.dialect.ignoreLeadingWhiteSpace ? this.skipSpace(bytes, start, limit) : start;
  }

  private skipSpace(bytes: Uint8Array, start: number, limit: number): number {
    let at = start;
    while (at < limit && bytes[at] <= SPACE && !this.endsField(bytes, at, limit)) at++;
    return at;
  }

  private fieldEnd(bytes: Uint8Array, start: number, limit: number): number {
    let at = start;
    while (at < limit && !this.endsField(bytes, at, limit)) at++;
    return at;
  }

  private endsField(bytes: Uint8Array, at: number, limit: number): boolean {
    const { delimiter } = this;
    if (bytes[at] !== delimiter[0]) return isLineBreak(bytes[at]);
    for (let index = 1; index < delimiter.length; index++) if (bytes[at + index] !== delimiter[index]) return false;
    return at + delimiter.length <= limit;
  }

  private isEscapePair(bytes: Uint8Array, at: number): boolean {
    const next = bytes[at + 1];
    if (bytes[at] === this.escape) return next === this.quote || next === this.escape;
    return bytes[at] === this.quote && next === this.quote;
  }

  private closingQuote(bytes: Uint8Array, start: number, limit: number): number {
    for (let at = start; at < limit; at++) {
      if (bytes[at] !== this.quote && bytes[at] !== this.escape) continue;
      if (at + 1 < limit && this.isEscapePair(bytes, at)) at++;
      else if (bytes[at] === this.quote) return at;
    }
    return UNCLOSED;
  }

  private unescape(bytes: Uint8Array, start: number, end: number): string {
    let text = '';
    let from = start;
    for (let at = start; at + 1 < end; at++) {
      if (!this.isEscapePair(bytes, at)) continue;
      text += decodeUtf8(bytes, from, at);
      from = ++at;
    }
    return text + decodeUtf8(bytes, from, end);
  }
}
