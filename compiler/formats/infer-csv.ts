import { BATCH_ROWS } from '../../runtime/batch/vector.js';
import type { At } from '../../runtime/formats/assembly/heap.js';
import { strayQuoteTest } from '../../runtime/formats/csv/boundary.js';
import { distinctNames, matchHeader } from '../../runtime/formats/csv/columns.js';
import { type CsvLayout, inspectCsv } from '../../runtime/formats/csv/layout.js';
import { isBlankRecord, valueText } from '../../runtime/formats/csv/records.js';
import { CsvSpans, csvRule } from '../../runtime/formats/csv/spans.js';
import { shown } from '../../runtime/formats/text/faults.js';
import type { CsvOptions } from '../../runtime/formats/text/options.js';
import { SPAN_BYTES, SpannedText } from '../../runtime/formats/text/spanned-text.js';
import { displayPath } from '../../runtime/formats/text/standard-input.js';
import { INCOMPLETE, visitFile, windowOn } from '../../runtime/formats/text/window.js';
import type { FileInfo } from '../../runtime/storage/storage.js';
import { CsvSplitter } from '../../runtime/values/records/csv-splitter.js';
import { type DataType, DOUBLE, type Field, STRING, TIMESTAMP, typeName, VOID } from '../../runtime/values/types.js';
import { CHECKED_TYPES, joinScalars, nullableField, typeGuesser } from './infer-types.js';

/** How many records are looked at in full, for the notes. After them a STRING column is skipped. */
const STUDIED_RECORDS = 100;

/** Enough to hide an object store's latency. */
const HEADS_AT_ONCE = 32;

const DECIMAL_COMMA = /^\s*[+-]?(?:\d+|\d{1,3}(?:\.\d{3})+),\d+\s*$/;
/** 1.500 is one and a half, or fifteen hundred. */
const MAYBE_GROUPED = /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/;

/** Text that looks like a number or a date in a spelling that only an option can settle. */
const UNSETTLED: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?\d[\d.,\s]*,[\d.]*\d$/, "If it is a number, set the option locale, for example to 'de-DE' or 'en-US'."],
  [
    /^(?:\d\d?([./-])\d\d?\1(?:\d\d|\d{4})|\d{4}([./])\d\d?\2\d\d?|\d\d?[ -][A-Z][a-z]{2}[ -]\d{4})(?: |$)/,
    'If it is a date, set the option dateFormat or timestampFormat.',
  ],
];

/** What one column's values have been. */
class Evidence {
  type: DataType = VOID;
  /** The join of the values that are not mere text, their lead in number, and the first of the others. */
  private typed: DataType = VOID;
  private balance = 0;
  private text: string | undefined;
  hasDecimalComma = false;
  /** A number whose point may divide thousands, and whether another's cannot. */
  private grouped: string | undefined;
  private hasDecimalPoint = false;

  constructor(private readonly hasPatterns: boolean) {}

  add(text: string, type: DataType): void {
    const joined = joinScalars(this.type, type);
    // A pattern for dates would not read the timestamps, nor the other way round.
    this.type = joined === TIMESTAMP && this.hasPatterns && this.type !== VOID && this.type !== type ? STRING : joined;
    this.balance += type === STRING ? -1 : 1;
    if (type === STRING) this.text ??= text;
    else this.typed = joinScalars(this.typed, type);
    if (type === STRING) this.hasDecimalComma ||= DECIMAL_COMMA.test(text);
    else if (type === DOUBLE && MAYBE_GROUPED.test(text)) this.grouped ??= text;
    else if (type === DOUBLE) this.hasDecimalPoint = true;
  }

  /** For a file that may come from where the comma is the decimal mark. */
  doubt(): string | undefined {
    if (this.type !== DOUBLE || this.grouped === undefined || this.hasDecimalPoint) return undefined;
    const advice = "If the point divides thousands, set the option locale, for example to 'de-DE'; if not, to 'en-US'.";
    return `reads ${shown(this.grouped)} as ${Number(this.grouped)}. ${advice}`;
  }

  /** Why the column is a STRING, where that may surprise. */
  surprise(): string | undefined {
    const { text, typed, balance } = this;
    if (text === undefined) return undefined;
    if (/^(\d+(\.\d+)?[df]|\d\d?:\d\d(:\d\d)?)$/i.test(text))
      return `is read as STRING because of ${shown(text)}, which Spark takes for a number or a time today.`;
    if (/^0\d+$/.test(text))
      return `is read as STRING to keep the zeros of ${shown(text)}. If it is a number, declare the columns.`;
    const mostly =
      balance >= 0 && typed !== STRING ? `Most of its values are of type ${typeName(typed).toUpperCase()}.` : undefined;
    const advice = UNSETTLED.find(([pattern]) => pattern.test(text))?.[1] ?? mostly;
    return advice && `is read as STRING because of ${shown(text)}. ${advice}`;
  }
}

class CsvInference {
  readonly columns: Evidence[];
  private readonly guess: (text: string) => DataType;
  private records = 0;

  constructor(
    private readonly names: readonly string[],
    private readonly options: CsvOptions,
  ) {
    const hasPatterns = (options.dateFormat ?? options.timestampFormat ?? options.timestampNTZFormat) !== undefined;
    this.columns = names.map(() => new Evidence(hasPatterns));
    this.guess = typeGuesser(options);
  }

  /** Malformed records are passed over: reading the file will report them. */
  async scan({ file, dialect, dataStart, firstRow, hasHeader, width }: CsvLayout): Promise<void> {
    const { names, options } = this;
    const splitter = new CsvSplitter(dialect, width);
    const positions =
      hasHeader && !options.enforceSchema ? matchHeader(firstRow, names) : names.map((_, index) => index);
    const byPosition = new Map(positions.map((position, index) => [position, this.columns[index]]));
    const evidence = firstRow.map((_, position) => byPosition.get(position));
    const { maxRecordBytes } = options;
    const window = windowOn(file, dataStart, file.size, maxRecordBytes, strayQuoteTest(file, splitter, maxRecordBytes));
    const text = new SpannedText(window);
    const usual = new CsvSpans(text, splitter, options, evidence.map(Boolean), BATCH_ROWS);
    const rules = new Map(
      CHECKED_TYPES.map((type) => [type, csvRule(text.heap, type, options, { refusesLeadingZeros: true })]),
    );
    /** Nearly all values fit the type found so far, and only the others are looked at. */
    const addSpans = (column: Evidence, spans: At, count: number): void => {
      for (let from = 0; from < count && column.type !== STRING; ) {
        const { type } = column;
        const rule = rules.get(type);
        const first = spans + from * SPAN_BYTES;
        const rest = count - from;
        const rows = typeof rule === 'object' ? text.readUsual(rule, first, rest) : Array(rest).keys();
        from = count;
        for (const row of rows) {
          this.add(column, text.textOf(first, row));
          if (column.type === type) continue;
          from -= rest - row - 1;
          break;
        }
      }
    };
    await visitFile(file, window, ({ bytes, at, limit, isLast }) => {
      if (++this.records > STUDIED_RECORDS) {
        const count = usual.split(limit);
        for (const [position, column] of evidence.entries())
          if (column) addSpans(column, usual.columns[position].at, count);
        text.pass(count);
        if (window.at > at) return window.at;
      }
      const record = splitter.record(bytes, at, limit, isLast);
      if (record?.fields.length === width && !isBlankRecord(record))
        for (const [position, column] of evidence.entries())
          if (column) this.add(column, valueText(record.fields[position], options));
      return record?.next ?? INCOMPLETE;
    });
    text.release();
  }

  private add(column: Evidence, text: string | null): void {
    if (text && (column.type !== STRING || this.records <= STUDIED_RECORDS)) column.add(text, this.guess(text));
  }
}

async function* layoutsOf(
  files: readonly FileInfo[],
  options: CsvOptions,
  note: (message: string) => void,
): AsyncGenerator<CsvLayout> {
  for (let start = 0, count = 1; start < files.length; start += count, count = HEADS_AT_ONCE)
    yield* await Promise.all(
      files.slice(start, start + count).map((file) => inspectCsv(file, options, undefined, note)),
    );
}

/** The first file that has a row names the columns. */
export async function inferCsvSchema(
  files: readonly FileInfo[],
  options: CsvOptions,
  note: (message: string) => void,
): Promise<Field[]> {
  let names: string[] = [];
  let inference: CsvInference | undefined;
  const leftOut = new Set<string>();
  let hasSemicolons = false;
  for await (const layout of layoutsOf(files, options, note)) {
    const { file, firstRow, hasHeader } = layout;
    if (firstRow.length === 0) continue;
    hasSemicolons ||= layout.dialect.delimiter === ';';
    if (!inference) {
      names = hasHeader ? distinctNames(firstRow) : firstRow.map((_, index) => `_c${index}`);
      inference = new CsvInference(names, options);
    } else if (hasHeader && !options.enforceSchema) {
      const known = new Set(matchHeader(firstRow, names));
      for (const extra of firstRow.filter((name, position) => !known.has(position) && !leftOut.has(name))) {
        leftOut.add(extra);
        const reason = 'since the first file lacks it. To read it, declare the columns.';
        note(`${displayPath(file.path)}: the column ${shown(extra)} is left out, ${reason}`);
      }
    }
    if (options.inferSchema) await inference.scan(layout);
    else if (!hasHeader || options.enforceSchema) break;
  }
  const columns = inference?.columns ?? [];
  const isInDoubt = options.locale === undefined && (hasSemicolons || columns.some((column) => column.hasDecimalComma));
  return columns.map((column, index) => {
    const surprise = column.surprise() ?? (isInDoubt ? column.doubt() : undefined);
    if (surprise) note(`${displayPath(files[0].path)}: the column ${shown(names[index])} ${surprise}`);
    return nullableField(names[index], column.type === VOID ? STRING : column.type);
  });
}
