import { distinctNames, matchHeader } from '../../runtime/formats/csv/columns.js';
import { type CsvLayout, inspectCsv } from '../../runtime/formats/csv/layout.js';
import { valueText } from '../../runtime/formats/csv/records.js';
import { isBlankRecord } from '../../runtime/formats/csv/sample.js';
import { displayPath } from '../../runtime/formats/text/files.js';
import type { CsvOptions } from '../../runtime/formats/text/options.js';
import { INCOMPLETE, windowOn } from '../../runtime/formats/text/window.js';
import type { FileInfo } from '../../runtime/storage/storage.js';
import { CsvSplitter } from '../../runtime/values/records/csv-splitter.js';
import { numeralReader, valueParser } from '../../runtime/values/records/value-parsers.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  type Field,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
} from '../../runtime/values/types.js';
import { hugeIntegerType, joinScalars, nullableField } from './infer-types.js';
import { sampleRecords } from './sampling.js';

const NUMERAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Text that looks like a number or a date in a spelling that only an option can settle. */
const UNSETTLED: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?\d[\d.,]*,[\d.]*\d$/, "numbers with commas, set the option locale, for example to 'de-DE' or 'en-US'"],
  [/^\d\d?([./-])\d\d?\1(?:\d\d|\d{4})(?: |$)/, 'dates, set the option dateFormat or timestampFormat'],
];

function typeGuesser(options: CsvOptions): (text: string) => DataType {
  const numeral = numeralReader(options.locale);
  const fits = (type: DataType): ((text: string) => boolean) => {
    const parse = valueParser(type, options);
    return (text) => parse(text) !== null;
  };
  const [isInt, isLong, isDouble, isBoolean, isDate, isTimestamp, isLocalTimestamp] = [
    INT,
    BIGINT,
    DOUBLE,
    BOOLEAN,
    DATE,
    TIMESTAMP,
    TIMESTAMP_NTZ,
  ].map(fits);
  const { dateFormat, timestampFormat, timestampNTZFormat, preferDate } = options;
  return (text) => {
    const digits = numeral(text);
    if (NUMERAL.test(digits.trim())) {
      if (/^\s*[+-]?0\d/.test(digits)) return dateFormat !== undefined && isDate(text) ? DATE : STRING;
      if (!/^[+-]?\d+$/.test(digits)) return DOUBLE;
      return isInt(text) ? INT : isLong(text) ? BIGINT : hugeIntegerType(digits);
    }
    if (preferDate && (dateFormat !== undefined || /^\d{4}-\d\d-\d\d$/.test(text)) && isDate(text)) return DATE;
    if (timestampNTZFormat !== undefined && isLocalTimestamp(text)) return TIMESTAMP_NTZ;
    if ((timestampFormat !== undefined || /^\d{4}-\d\d?-\d/.test(text)) && isTimestamp(text)) return TIMESTAMP;
    if (isBoolean(text)) return BOOLEAN;
    return !/\d/.test(text) && isDouble(text) ? DOUBLE : STRING;
  };
}

class CsvInference {
  readonly types: DataType[];
  private readonly guess: (text: string) => DataType;

  constructor(
    private readonly names: readonly string[],
    private readonly options: CsvOptions,
    private readonly note: (message: string) => void,
  ) {
    this.types = names.map(() => VOID);
    this.guess = typeGuesser(options);
  }

  /** Malformed records are passed over: reading the file will report them. */
  scan({ file, delimiter, dataStart, firstRow, hasHeader, width }: CsvLayout): Promise<void> {
    const { names, options } = this;
    const splitter = new CsvSplitter({ ...options, delimiter });
    const positions =
      hasHeader && !options.enforceSchema ? matchHeader(firstRow, names) : names.map((_, index) => index);
    const window = windowOn(file, dataStart, file.size, options.maxRecordBytes);
    return sampleRecords(file, window, options, ({ bytes, at, limit }) => {
      const record = splitter.record(bytes, at, limit);
      if (record?.fields.length === width && !isBlankRecord(record)) {
        positions.forEach((position, index) => {
          const field = record.fields[position];
          if (field && this.types[index] !== STRING) this.add(index, valueText(field, options), file.path);
        });
      }
      return record?.next ?? INCOMPLETE;
    });
  }

  private add(index: number, text: string | null, path: string): void {
    if (text === null || text === '') return;
    const [before, type] = [this.types[index], this.guess(text)];
    const joined = joinScalars(before, type);
    // A pattern for one of the two would not read the other.
    const hasPatterns =
      (this.options.dateFormat ?? this.options.timestampFormat ?? this.options.timestampNTZFormat) !== undefined;
    this.types[index] = joined === TIMESTAMP && hasPatterns && before !== VOID && before !== type ? STRING : joined;
    const advice = type === STRING ? UNSETTLED.find(([pattern]) => pattern.test(text))?.[1] : undefined;
    if (advice)
      this.note(
        `${displayPath(path)}: the column ${this.names[index]} is read as STRING. If values such as '${text.split(' ')[0]}' are ${advice}.`,
      );
  }
}

/** The first file that has a row names the columns. */
export async function inferCsvSchema(
  files: readonly FileInfo[],
  options: CsvOptions,
  note: (message: string) => void,
): Promise<Field[]> {
  let names: string[] = [];
  let inference: CsvInference | undefined;
  for (const file of files) {
    const layout = await inspectCsv(file, options, undefined, note);
    const { firstRow, hasHeader } = layout;
    if (firstRow.length === 0) continue;
    if (!inference) {
      names = hasHeader ? distinctNames(firstRow) : firstRow.map((_, index) => `_c${index}`);
      inference = new CsvInference(names, options, note);
      if (options.header === undefined && firstRow.every((cell) => /^\s*[\p{L}_]/u.test(cell)))
        note(
          `${displayPath(file.path)}: the first row is read as data. If it is a header, set the option header to true.`,
        );
    }
    if (!options.inferSchema) break;
    await inference.scan(layout);
  }
  const types = inference?.types ?? [];
  return names.map((name, index) => nullableField(name, types[index] === VOID ? STRING : types[index]));
}
