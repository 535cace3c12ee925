/** The options of CSV, JSON and text, for reading and writing. Names are Spark's, where it has the option. */
import { INVALID_SOURCE_OPTION } from '../../values/conditions.js';
import type { TextFormat, TextLayout } from '../table.js';
import { FLAG, FOLDER, type Form, integer, oneOf, TEXT, WHOLE } from './forms.js';
import { FILE_OPTIONS, PARQUET_OPTIONS, PATH } from './options.js';
import { honoured, inert, refused, type Scope } from './scope.js';
import { CHARACTER, DELIMITER, LOCALE, PATTERN } from './text-forms.js';

const CLOSED = { ignoresCase: true, invalid: INVALID_SOURCE_OPTION, closed: /^/ };

/** A record must fit a JavaScript string. */
const RECORD_BYTES = integer(64, 2 ** 28, `a number of bytes from 64 to ${2 ** 28}`);

const LINE_BREAK: Form<string> = {
  expected: 'LF, CRLF or CR',
  read: (text) => (['\n', '\r\n', '\r'].includes(text) ? text : undefined),
};

const SEPARATOR: Form<string> = { expected: 'one or more characters', read: (text) => text || undefined };

const EXTENSION: Form<string> = { expected: 'three letters', read: (text) => /^[a-z]{3}$/i.exec(text)?.[0] };

const OF_FILES = {
  path: PATH,
  ...FILE_OPTIONS.keys,
  partitionOverwriteMode: PARQUET_OPTIONS.keys.partitionOverwriteMode,
  encoding: honoured(
    TEXT,
    undefined,
    'UTF-8, which is the default, UTF-16, UTF-32, ISO-8859-1, or any label that TextDecoder knows',
    { aliases: ['charset'] },
  ),
  maxRecordBytes: honoured(RECORD_BYTES, '8388608', 'A longer record is refused. At most 256 MiB.'),
  compression: honoured(
    oneOf('none', 'uncompressed', 'gzip', 'zstd', 'bzip2'),
    undefined,
    'Of written files: none or gzip. In reading it is detected.',
    { aliases: ['codec'] },
  ),
};

const SHARED = {
  ...OF_FILES,
  badRecordsPath: honoured(
    FOLDER,
    undefined,
    'Drop malformed records, and keep each in this folder with its file, line and reason',
  ),
  lineSep: honoured(
    LINE_BREAK,
    undefined,
    'What ends a record. By default LF is written, and LF, CRLF and CR are read.',
  ),
  mode: honoured(
    oneOf('FAILFAST', 'PERMISSIVE', 'DROPMALFORMED'),
    'FAILFAST',
    'PERMISSIVE makes bad values null, and DROPMALFORMED drops their records. Both report a count.',
  ),
  columnNameOfCorruptRecord: honoured(
    TEXT,
    '_corrupt_record',
    'A STRING column of this name gets the text of each malformed record',
  ),
  dateFormat: honoured(PATTERN, undefined, 'A Spark datetime pattern, in place of the ISO forms'),
  timestampFormat: honoured(PATTERN, undefined, 'The same, for TIMESTAMP'),
  timestampNTZFormat: honoured(PATTERN, undefined, 'The same, for TIMESTAMP_NTZ'),
  locale: honoured(
    LOCALE,
    undefined,
    'The decimal and thousands marks of CSV numbers, and of decimals in JSON strings',
  ),
  multiLine: honoured(
    FLAG,
    undefined,
    'Whether records may span lines, by default detected. With true, a file is not split between tasks.',
  ),
  ...inert('', 'samplingRatio', 'Inference reads every record, so it cannot miss a column or a type.'),
  ...refused('', 'enableDateTimeParsingFallback', ['false']),
  ...refused('', 'singleVariantColumn', []),
};

export const CSV_OPTIONS = {
  ...CLOSED,
  noun: 'CSV option',
  keys: {
    ...SHARED,
    header: honoured(
      FLAG,
      undefined,
      'Whether the first row names the columns. By default it does if it names every declared one.',
    ),
    skipRows: honoured(
      WHOLE,
      undefined,
      'Lines to pass over at the top of each file, blank ones included. By default a title is detected.',
    ),
    sep: honoured(DELIMITER, undefined, 'One or more characters, by default detected', { aliases: ['delimiter'] }),
    quote: honoured(CHARACTER, '"', 'One ASCII character, or empty for none'),
    escape: honoured(CHARACTER, undefined, 'What stands before a quote inside quotes, besides another quote'),
    comment: honoured(CHARACTER, '', 'Lines that start with this character are skipped'),
    nullValue: honoured(TEXT, '', 'Text that stands for null. An empty field without quotes is always null.'),
    emptyValue: honoured(TEXT, '', 'What "" stands for. As in Spark, it is null until this or nullValue is set.'),
    nanValue: honoured(TEXT, undefined, 'Text that stands for NaN, in place of NaN'),
    positiveInf: honoured(TEXT, undefined, 'Text that stands for infinity, in place of Inf'),
    negativeInf: honoured(TEXT, undefined, 'Text that stands for negative infinity, in place of -Inf'),
    ignoreLeadingWhiteSpace: honoured(
      FLAG,
      undefined,
      'Trim the start of each field, by default only if the header is spaced',
    ),
    ignoreTrailingWhiteSpace: honoured(FLAG, 'false', 'Trim the end of each field'),
    enforceSchema: honoured(FLAG, 'false', "Take columns by position, and ignore the header's names"),
    inferSchema: honoured(FLAG, 'false', 'Without it, every undeclared column is a STRING'),
    preferDate: honoured(FLAG, 'true', 'Infer DATE where the values have no time'),
    skipBlankRows: honoured(
      FLAG,
      undefined,
      'Skip rows of nothing but delimiters. By default they are nulls only in files that Spark wrote.',
    ),
    ...refused('', 'charToEscapeQuoteEscaping', []),
    ...refused('', 'unescapedQuoteHandling', ['RAISE_ERROR'], 'Text after a closing quote is malformed.'),
    ...inert(
      '',
      'maxColumns maxCharsPerColumn inputBufferSize',
      'It sizes the buffers of Spark. Here maxRecordBytes is the limit.',
    ),
    ...inert('', 'columnPruning', 'Which records are malformed never depends on the columns read.'),
    quoteAll: honoured(FLAG, 'false', 'Write every value in quotes'),
    escapeQuotes: honoured(FLAG, 'true', 'Write a value that holds a quote in quotes'),
    escapeFormulas: honoured(
      FLAG,
      'false',
      'Write an apostrophe before text that a spreadsheet would run as a formula',
    ),
    extension: honoured(EXTENSION, undefined, 'Of written files, in place of csv'),
  },
} satisfies Scope;

export const JSON_OPTIONS = {
  ...CLOSED,
  noun: 'JSON option',
  keys: {
    ...SHARED,
    allowSingleQuotes: honoured(FLAG, 'true', 'Strings and keys may be in single quotes'),
    allowNonNumericNumbers: honoured(FLAG, 'true', 'NaN and Infinity are numbers'),
    allowComments: honoured(FLAG, 'false', "Skip comments in Java's style"),
    allowUnquotedFieldNames: honoured(FLAG, 'false', 'Keys need no quotes'),
    allowNumericLeadingZeros: honoured(FLAG, 'false', '007 is a number'),
    allowBackslashEscapingAnyCharacter: honoured(FLAG, 'false', 'A backslash may stand before any character'),
    allowUnquotedControlChars: honoured(FLAG, 'false', 'Strings may hold tabs and other control characters'),
    primitivesAsString: honoured(FLAG, 'false', 'Infer STRING for numbers and booleans'),
    prefersDecimal: honoured(FLAG, 'false', 'Infer DECIMAL rather than DOUBLE'),
    inferTimestamp: honoured(FLAG, 'false', 'Infer TIMESTAMP for strings that spell one'),
    dropFieldIfAllNull: honoured(FLAG, 'false', 'Infer no column for a key that is always null'),
    ...inert('', 'useUnsafeRow', "It tunes Spark's own planner or executors."),
    ignoreNullFields: honoured(FLAG, 'true', 'Write no key for a null'),
    ...inert('', 'pretty writeNonAsciiCharacterAsCodePoint', 'It changes how JSON is spelt, and no value.'),
  },
} satisfies Scope;

export const LINE_OPTIONS = {
  ...CLOSED,
  noun: 'text option',
  keys: {
    ...OF_FILES,
    wholetext: honoured(FLAG, 'false', 'Read each file as one row'),
    lineSep: honoured(SEPARATOR, undefined, 'What ends a row. By default LF is written, and LF, CRLF and CR are read.'),
  },
} satisfies Scope;

export const TEXT_OPTIONS: Readonly<Record<TextFormat, Scope>> = {
  csv: CSV_OPTIONS,
  json: JSON_OPTIONS,
  text: LINE_OPTIONS,
};

/** The options in which the files of one directory must agree, each with what a write takes if it is not given. */
const SPELLING: Readonly<Record<string, string>> = {
  header: 'false',
  sep: ',',
  quote: '"',
  escape: '\\',
  nullValue: '',
  emptyValue: '',
  lineSep: '\n',
  dateFormat: '',
  timestampFormat: '',
  timestampNTZFormat: '',
};

/** For messages, and equal for layouts whose files can be read together. */
export function layoutText({ format, options }: TextLayout): string {
  const unusual = Object.entries(SPELLING).flatMap(([key, usual]) =>
    (options[key] ?? usual) === usual ? [] : `${key} ${JSON.stringify(options[key])}`,
  );
  return unusual.length > 0 ? `${format} with ${unusual.join(', ')}` : format;
}
