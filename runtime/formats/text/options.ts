/** The options of a CSV or JSON source, checked at build time. Names are Spark's, where it has the option. */
import { defaultsOf } from '../../plan/settings/scope.js';
import { CSV_OPTIONS, JSON_OPTIONS } from '../../plan/settings/text-options.js';
import type { CsvDialect } from '../../values/records/csv-splitter.js';
import type { JsonLeniency } from '../../values/records/json-parser.js';
import type { ValueFormat } from '../../values/records/value-parsers.js';
import type { DataType, Field } from '../../values/types.js';

export interface TextOptions extends ValueFormat {
  readonly mode: 'FAILFAST' | 'PERMISSIVE' | 'DROPMALFORMED';
  /** Absent: UTF-8, unless the file's first bytes say otherwise. */
  readonly encoding?: string;
  /** Absent: records span lines where the file plainly means them to. */
  readonly multiLine?: boolean;
  readonly columnNameOfCorruptRecord: string;
  readonly maxRecordBytes: number;
  /** Absent: LF, CRLF and CR all end a line. */
  readonly lineSep?: string;
}

export interface CsvOptions extends TextOptions, Omit<CsvDialect, 'delimiter'> {
  /** Absent: detected in each file. */
  readonly sep?: string;
  /** Absent: a first row that spells the declared columns is a header. */
  readonly header?: boolean;
  /** Lines to pass over at the top of each file. Absent: a title is detected. */
  readonly skipRows?: number;
  /** Columns go by position even under a header. */
  readonly enforceSchema: boolean;
  readonly inferSchema: boolean;
  readonly preferDate: boolean;
  /** Absent: true, except in a file that Spark wrote. */
  readonly skipBlankRows?: boolean;
  readonly nullValue: string;
  readonly emptyValue: string;
  readonly quoteAll: boolean;
  readonly escapeQuotes: boolean;
  readonly escapeFormulas: boolean;
}

export interface JsonOptions extends TextOptions, JsonLeniency {
  readonly primitivesAsString: boolean;
  readonly prefersDecimal: boolean;
  readonly inferTimestamp: boolean;
  readonly dropFieldIfAllNull: boolean;
  readonly ignoreNullFields: boolean;
}

export interface LineOptions extends Pick<TextOptions, 'encoding' | 'maxRecordBytes' | 'lineSep'> {
  readonly wholetext: boolean;
}

const CSV_DEFAULTS: CsvOptions = { ...defaultsOf(CSV_OPTIONS), timeZone: 'UTC' };
const JSON_DEFAULTS: JsonOptions = { ...defaultsOf(JSON_OPTIONS), timeZone: 'UTC' };

export function csvOptions(given: Partial<CsvOptions>): CsvOptions {
  return { ...CSV_DEFAULTS, ...given };
}

export function jsonOptions(given: Partial<JsonOptions>): JsonOptions {
  return { ...JSON_DEFAULTS, ...given };
}

/** What a generated module says about a source. */
export interface TextSource<Options> {
  readonly options: Partial<Options>;
  /** Of all the schema's columns. */
  readonly names: readonly string[];
  /** For CSV, whose first rows are judged by them. */
  readonly types?: readonly DataType[];
  /** What is decoded. */
  readonly columns: readonly Field[];
  /** What a batch holds, if that is less: the first columns, or parts of them. The rest is only checked. */
  readonly output?: readonly Field[];
}

export function withoutColumns<Options>(
  source: TextSource<Options>,
  isLeftOut: (name: string) => boolean,
): TextSource<Options> {
  const { names, types, columns, output } = source;
  return {
    ...source,
    names: names.filter((name) => !isLeftOut(name)),
    types: types?.filter((_, index) => !isLeftOut(names[index])),
    columns: columns.filter(({ name }) => !isLeftOut(name)),
    output: output?.filter(({ name }) => !isLeftOut(name)),
  };
}
