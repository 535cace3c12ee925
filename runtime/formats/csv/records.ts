import { AMBIGUOUS_CSV_LAYOUT, MALFORMED_RECORD_IN_PARSING } from '../../values/conditions.js';
import { counted } from '../../values/error.js';
import { CR, isLineBreak, lineEnd } from '../../values/records/ascii.js';
import type { CsvField, CsvRecord, CsvSplitter } from '../../values/records/csv-splitter.js';
import { type ValueParser, valueParser } from '../../values/records/value-parsers.js';
import { type Datum, STRING } from '../../values/types.js';
import { decodeUtf8 } from '../../values/utf8.js';
import type { ColumnBuilder } from '../text/column-builder.js';
import { invalidUtf8, invalidValue, RecordFault, shown, strayQuote } from '../text/faults.js';
import type { CsvOptions } from '../text/options.js';
import { type Reading, RecordReader, type Run } from '../text/record-reader.js';
import type { SpanTarget } from '../text/spanned-text.js';
import type { CsvLayout } from './layout.js';
import { CsvSpans, csvRule } from './spans.js';

/** How many lines of a window are searched for a doubled backslash inside quotes. */
const BACKSLASH_LINES = 100;

const OTHER_BREAKS: Readonly<Record<string, RegExp>> = { '\n': /\r/, '\r': /\n/, '\r\n': /\r(?!\n)|(?<!\r)\n/ };

const ESCAPE_ADVICE = "If quotes are escaped with a backslash, set the option escape to '\\\\'.";

export class CsvRecords extends RecordReader<CsvOptions> {
  /** The column that each field of a record goes to, if any. */
  private readonly fields: (ColumnBuilder | undefined)[];
  private readonly parsers: ValueParser[];
  private readonly corrupt: ColumnBuilder | undefined;
  /** The columns that no field fills. */
  private readonly absent: ColumnBuilder[];
  private readonly usual: CsvSpans;
  private readonly targets: SpanTarget[];
  /** Whether the window has a line break that the option lineSep does not name. */
  private hasOtherBreaks = false;
  private notedBlankRow = false;
  private notedBackslashes = false;

  constructor(
    reading: Reading<CsvOptions>,
    private readonly layout: CsvLayout,
    private readonly splitter: CsvSplitter,
  ) {
    super(reading);
    const { options, text } = this;
    this.corrupt = this.columns[this.corruptColumn];
    this.fields = Array.from({ length: layout.width }, () => undefined);
    this.columns
      .filter((column) => column !== this.corrupt)
      .forEach((column, index) => {
        if (layout.positions[index] >= 0) this.fields[layout.positions[index]] = column;
      });
    const filled = new Set(this.fields);
    this.absent = this.columns.filter((column) => !filled.has(column));
    this.parsers = this.fields.map((column) => valueParser(column?.field.type ?? STRING, options));
    this.usual = new CsvSpans(text, splitter, options, this.fields.map(Boolean), this.capacity);
    this.targets = this.fields.flatMap((column, index) =>
      column
        ? {
            column,
            spans: this.usual.columns[index],
            rule: csvRule(text.heap, column.field.type, options),
            convert: (value: string) => this.parsers[index](value) ?? undefined,
          }
        : [],
    );
  }

  protected mayBeUsual(): boolean {
    return !this.hasOtherBreaks && this.layout.width > 0;
  }

  protected decodeRun(maxRows: number): Run {
    const found = this.usual.split(this.stop, maxRows);
    let count = found;
    for (const target of this.targets) count = this.text.fill(target, this.rows, count);
    for (const column of this.absent) for (let row = 0; row < count; row++) column.setNull(this.rows + row);
    return { count, isCut: count < found };
  }

  protected decodeAny(): boolean {
    const { bytes, at, limit, isLast } = this.window;
    const record = this.splitter.record(bytes, at, limit, isLast);
    if (!record) return false;
    if (this.hasOtherBreaks) this.refuseOtherBreak(record);
    if (this.options.multiLine === undefined) this.refuseDittoMarks(record);
    if (!this.skips(record)) {
      const values = this.fields.map((_, index) => {
        const field = record.fields[index];
        return field && this.isText(field) ? this.convert(index, field) : undefined;
      });
      const datums = this.layout.positions.map((position) => values[position] ?? null);
      if (this.corrupt) datums.splice(this.corruptColumn, 0, null);
      const text = () => decodeUtf8(bytes, at, record.fields[record.fields.length - 1].end);
      this.addRow(datums, this.faultIn(record, values, text), text);
    }
    this.window.at = record.next;
    return true;
  }

  protected override lookOver(): void {
    const { lineSep } = this.options;
    if (lineSep !== undefined)
      this.hasOtherBreaks = OTHER_BREAKS[lineSep].test(this.window.searchable(0, this.window.limit).toString('latin1'));
    this.noteBackslashes();
  }

  /** Spark would keep such a break in a value, and we would end the record there. */
  private refuseOtherBreak({ next }: CsvRecord): void {
    const { bytes, at, limit, hasAddedBreak } = this.window;
    const found = bytes[next - 1] === CR ? '\r' : next - at > 1 && bytes[next - 2] === CR ? '\r\n' : '\n';
    const { lineSep = found } = this.options;
    if (found === lineSep || (hasAddedBreak && next === limit)) return;
    const reason = `the line ends with ${JSON.stringify(found)}, but the option lineSep says ${JSON.stringify(lineSep)}. Change or remove the option.`;
    throw new RecordFault(AMBIGUOUS_CSV_LAYOUT, this.window.offset, reason);
  }

  /** Spark writes a backslash inside quotes twice, and others do not, so only the user can say which is meant. */
  private noteBackslashes(): void {
    if (this.notedBackslashes || this.layout.dialect.escape !== undefined) return;
    const { bytes, at, limit } = this.window;
    const text = this.window.searchable(0, this.stop);
    let found = text.indexOf('\\\\', at);
    for (let tries = 0; found >= 0 && tries < BACKSLASH_LINES && !this.notedBackslashes; tries++) {
      let start = found;
      while (start > at && !isLineBreak(bytes[start - 1])) start--;
      const end = lineEnd(bytes, found, limit);
      const fields = this.splitter.record(bytes, start, end, true)?.fields ?? [];
      this.notedBackslashes = fields.some((field) => field.quoted && field.text.includes('\\\\'));
      found = text.indexOf('\\\\', end);
    }
    if (this.notedBackslashes)
      this.note(
        "read \\\\ inside quotes as two backslashes. If Spark wrote the file, set the option escape to '\\\\'; if not, to ''.",
      );
  }

  /** Two quotes that each fill a field, in rows of the right width, may as well be values as enclose one. */
  private refuseDittoMarks({ fields }: CsvRecord): void {
    const { delimiter } = this.layout.dialect;
    const { width } = this.layout;
    for (const [index, { text, quoted }] of fields.entries()) {
      if (!quoted || width < 2 || fields.length !== width || !/[\r\n]/.test(text)) continue;
      const lines = text.split(/\r\n?|\n/).map((line) => line.split(delimiter));
      const [first, last] = [lines[0], lines[lines.length - 1]];
      const standAlone = first[0] === '' && last[last.length - 1] === '';
      const areRows = first.length === width - index && last.length === index + 1;
      if (!standAlone || !areRows || lines.slice(1, -1).some(({ length }) => length !== width)) continue;
      if (lines.flat().every((cell) => cell === '')) continue;
      const advice = "If so, set the option multiLine to true. If the quotes are values, set the option quote to ''.";
      const reason = `${shown(text)} may be one quoted value that spans lines. ${advice}`;
      throw new RecordFault(AMBIGUOUS_CSV_LAYOUT, this.window.offset, reason);
    }
  }

  private skips(record: CsvRecord): boolean {
    if (!isBlankRecord(record)) return this.isStraySpace(record);
    if (record.fields.length < 2) return true;
    if (!this.layout.skipsBlankRows) return false;
    const note =
      'skipped rows whose fields are all empty. To keep them as nulls, set the option skipBlankRows to false.';
    if (!this.notedBlankRow) this.note(note);
    this.notedBlankRow = true;
    return true;
  }

  /** A line of no-break spaces among rows of several fields is no row, and no reason to stop. */
  private isStraySpace({ fields }: CsvRecord): boolean {
    if (fields.length > 1 || this.layout.width < 2 || this.options.mode !== 'FAILFAST') return false;
    return !fields[0].quoted && fields[0].text.trim() === '';
  }

  private isText({ start, end }: CsvField): boolean {
    return this.valid || this.window.isValidUtf8(start, end);
  }

  /** Undefined if the text is not a value of the column's type. */
  private convert(index: number, field: CsvField): Datum | undefined {
    const text = valueText(field, this.options);
    return text === null ? null : (this.parsers[index](text) ?? undefined);
  }

  private faultIn(
    { fields }: CsvRecord,
    values: readonly (Datum | undefined)[],
    text: () => string,
  ): RecordFault | undefined {
    const fault = (reason: string, index = -1): RecordFault => {
      const name = index in this.fields ? (this.fields[index]?.field.name ?? `${index + 1}`) : undefined;
      return new RecordFault(MALFORMED_RECORD_IN_PARSING, this.window.offset, reason, name);
    };
    const undecodable = fields.findIndex((field) => !this.isText(field));
    if (undecodable >= 0) return fault(invalidUtf8(fields[undecodable].text), undecodable);
    const broken = fields.findIndex((field) => field.broken);
    if (broken >= 0) {
      const advice =
        fields[broken].text.includes(`\\${this.options.quote}`) && this.layout.dialect.escape !== '\\'
          ? ESCAPE_ADVICE
          : 'A quote inside a quoted field must be doubled, and every quoted field closed.';
      return fault(`text follows the closing quote in ${shown(fields[broken].text)}. ${advice}`, broken);
    }
    if (this.options.multiLine !== false && fields[fields.length - 1].unclosed) {
      const advice =
        text().includes(`\\${this.options.quote}`) && this.layout.dialect.escape !== '\\' ? ` ${ESCAPE_ADVICE}` : '';
      return fault(strayQuote('this record') + advice);
    }
    if (fields.length !== values.length) {
      const expected = `the ${this.layout.hasHeader && !this.options.enforceSchema ? 'header' : 'schema'} has ${values.length}`;
      const advice = text().startsWith('#') ? " If it is a comment, set the option comment to '#'." : '';
      return fault(`${shown(text())} has ${counted(fields.length, 'field')}, but ${expected}.${advice}`);
    }
    const invalid = values.indexOf(undefined);
    if (invalid < 0) return undefined;
    return fault(invalidValue(fields[invalid].text, this.fields[invalid]?.field.type ?? STRING, this.options), invalid);
  }
}

/**
 * A comment, or nothing but spaces and delimiters, which is how a spreadsheet saves an empty row. As in Spark, a space
 * from beyond ASCII is data.
 */
export function isBlankRecord({ fields }: CsvRecord): boolean {
  return fields.every(({ text, quoted }) => !quoted && /^[ \t\v\f]*$/.test(text));
}

/** A field's text, or null where it stands for null. */
export function valueText({ text, quoted }: CsvField, options: CsvOptions): string | null {
  if (text === '' && !quoted) return null;
  const value = text === '' ? options.emptyValue : text;
  return value === options.nullValue ? null : value;
}
