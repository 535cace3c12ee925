/** The one definition of CSV syntax. assembly/csv.ts takes short cuts only where it agrees with it. */
import { decodeUtf8, encodeUtf8 } from '../utf8.js';
import { afterLineBreak, isLineBreak, lineEnd, SPACE } from './ascii.js';

export interface CsvDialect {
  readonly delimiter: string;
  /** One ASCII character each, or '' for none. A doubled quote is a quote whatever the escape is. */
  readonly quote: string;
  readonly escape?: string;
  readonly comment: string;
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace: boolean;
  /** False: each line is a record, and as in Spark its end closes a quote. */
  readonly multiLine?: boolean;
}

export interface CsvField {
  readonly text: string;
  readonly quoted: boolean;
  /** Text follows the closing quote. `text` is then the field as it is written. */
  readonly broken: boolean;
  /** Its quote is still open at the end of the line, which ends the record. */
  readonly unclosed?: boolean;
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
/** The quotes cannot be trusted to say where the record ends. */
const UNSOUND = -2;

const byteOf = (character?: string): number => (character ? character.charCodeAt(0) : -1);

export class CsvSplitter {
  /** Each is -1 where the dialect has none. */
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
  readonly delimiter: Uint8Array;

  /** How many fields `passFields` last passed. */
  private passed = 0;

  /** `width` is how many fields a record should have, if that is known. */
  constructor(
    readonly dialect: CsvDialect,
    private readonly width = Number.POSITIVE_INFINITY,
  ) {
    this.quote = byteOf(dialect.quote);
    this.escape = dialect.escape === dialect.quote ? -1 : byteOf(dialect.escape);
    this.comment = byteOf(dialect.comment);
    this.delimiter = encodeUtf8(dialect.delimiter);
  }

  /** Undefined if more bytes are needed to tell where it ends. `isLast` says that the file ends at `limit`. */
  record(bytes: Uint8Array, start: number, limit: number, isLast: boolean): CsvRecord | undefined {
    const next = this.skipRecord(bytes, start, limit, isLast);
    if (next === UNCLOSED) return undefined;
    const fields: CsvField[] = [];
    if (bytes[start] === this.comment) return { fields, next };
    for (let at = start; ; ) {
      const field = this.field(bytes, at, next) ?? this.unclosedField(bytes, at, next);
      fields.push(field);
      if (field.end === next || isLineBreak(bytes[field.end])) return { fields, next };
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
    const bound = this.dialect.multiLine === false ? lineEnd(bytes, first, limit) : limit;
    const close = this.closingQuote(bytes, first + 1, bound);
    if (close === UNCLOSED) return undefined;
    const end = this.fieldEnd(bytes, close + 1, limit);
    const broken = this.skipSpace(bytes, close + 1, end) < end;
    const text = broken ? decodeUtf8(bytes, first, end) : this.unescape(bytes, first + 1, close);
    return { text, quoted: true, broken, start, end };
  }

  /**
   * Where the next record starts, or a negative number if more bytes are needed. A record goes on after a line break
   * only if it then turns out well formed. Otherwise its quote is a stray one, and must not take the lines below with it.
   */
  skipRecord(bytes: Uint8Array, start: number, limit: number, isLast: boolean): number {
    const nextLine = afterLineBreak(bytes, lineEnd(bytes, start, limit), limit);
    if (bytes[start] === this.comment || this.dialect.multiLine === false) return nextLine;
    const next = this.passFields(bytes, start, limit, false);
    if (next === UNCLOSED && !isLast) return UNCLOSED;
    if (next < 0) return nextLine;
    return this.passed !== this.width && this.holdsRecord(bytes, nextLine, next) ? nextLine : next;
  }

  /** From inside a quoted field to the next record. Undefined if no record that spans lines could end like this. */
  skipRest(bytes: Uint8Array, start: number, limit: number, isLast: boolean): number | undefined {
    const next = this.passFields(bytes, start, limit, true);
    return next === UNSOUND || (next === UNCLOSED && isLast) ? undefined : next;
  }

  private passFields(bytes: Uint8Array, start: number, limit: number, inQuotes: boolean): number {
    this.passed = 0;
    // Without a bound, each line of some files would start a search to the end.
    for (let at = start, open = inQuotes; this.passed++ <= this.width * 2; open = false) {
      if (!open) {
        at = this.valueStart(bytes, at, limit);
        open = at < limit && bytes[at] === this.quote;
        if (open) at++;
      }
      if (open) {
        const close = this.closingQuote(bytes, at, limit);
        if (close === UNCLOSED) return UNCLOSED;
        at = this.skipSpace(bytes, close + 1, limit);
        if (at < limit && !this.endsField(bytes, at, limit)) return UNSOUND;
      } else at = this.fieldEnd(bytes, at, limit);
      if (at === limit || isLineBreak(bytes[at])) return afterLineBreak(bytes, at, limit);
      at += this.delimiter.length;
    }
    return UNSOUND;
  }

  /** Whether one of the lines would be a whole record by itself. */
  private holdsRecord(bytes: Uint8Array, start: number, end: number): boolean {
    for (let at = start; at < end; ) {
      const stop = lineEnd(bytes, at, end);
      if (this.passFields(bytes, at, stop, false) >= 0 && this.passed === this.width) return true;
      at = afterLineBreak(bytes, stop, end);
    }
    return false;
  }

  private unclosedField(bytes: Uint8Array, start: number, limit: number): CsvField {
    const first = this.valueStart(bytes, start, limit);
    const end = lineEnd(bytes, first, limit);
    // As in Spark, a quote with nothing after it stands for itself.
    const text = this.unescape(bytes, end > first + 1 ? first + 1 : first, end);
    return { text, quoted: true, broken: false, unclosed: true, start, end };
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
    let at = start;
    while (at + 1 < end && !this.isEscapePair(bytes, at)) at++;
    if (at + 1 >= end) return decodeUtf8(bytes, start, end);
    const plain = new Uint8Array(bytes.subarray(start, end));
    let length = at - start;
    for (; at < end; at++) {
      if (at + 1 < end && this.isEscapePair(bytes, at)) at++;
      plain[length++] = bytes[at];
    }
    return decodeUtf8(plain, 0, length);
  }
}
