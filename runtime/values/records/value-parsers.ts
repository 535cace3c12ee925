/** Text to values by the rules of Spark's CSV reader, which are stricter than those of its casts. */
import {
  compilePattern,
  parseDate,
  parseDayTime,
  parseTimestamp,
  parseTimestampNtz,
  parseYearMonth,
  zoneFor,
} from '../datetime/index.js';
import { PartexError } from '../error.js';
import { parseDecimal, parseDouble, parseFloat32, parseInteger, parseLong } from '../numeric/index.js';
import type { DataType, Datum } from '../types.js';
import { encodeUtf8 } from '../utf8.js';

export interface ValueFormat {
  readonly timeZone: string;
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  readonly timestampNTZFormat?: string;
  /** Says which marks stand for the decimal point and between thousands. */
  readonly locale?: string;
  readonly nanValue?: string;
  readonly positiveInf?: string;
  readonly negativeInf?: string;
}

/** Null for text that is not a value of the type. */
export type ValueParser = (text: string) => Datum;

export const INTEGER_MAXIMA = { tinyint: 127, smallint: 32_767, int: 2_147_483_647 } as const;

const INTEGER = /^[+-]?\d+$/;

/** With a point or a second comma, the commas cannot be decimal marks. */
const CLEARLY_GROUPED = /^[+-]?\d{1,3}(?:(?:,\d{3})+\.\d*|(?:,\d{3}){2,})$/;

export function decimalMarkOf(locale: string): string {
  return new Intl.NumberFormat(locale).formatToParts(0.5).find(({ type }) => type === 'decimal')?.value ?? '.';
}

/** Respells a locale's number with a point and no grouping. Gives '' where the marks are out of place. */
export function numeralReader(locale: string | undefined): (text: string) => string {
  if (locale === undefined) return (text) => text;
  const decimal = decimalMarkOf(locale);
  const mark = new Intl.NumberFormat(locale).formatToParts(1e6).find(({ type }) => type === 'group')?.value ?? ',';
  const group = /\s/.test(mark) ? '[ \u00a0\u202f]' : /['\u2019]/.test(mark) ? "['’]" : `[${mark}]`;
  const whole = `[+-]?(?:[1-9]\\d{0,2}(?:${group}\\d{2,3})*${group}\\d{3}|\\d*)`;
  const numeral = new RegExp(`^(${whole})(?:[${decimal}](\\d*))?([eE][+-]?\\d+)?$`);
  return (text) => {
    const parts = numeral.exec(text);
    if (!parts) return /\d/.test(text) ? '' : text;
    return parts[1].replace(/[^\d+-]/g, '') + (parts[2] === undefined ? '' : `.${parts[2]}`) + (parts[3] ?? '');
  };
}

function floatingParser(parse: (text: string) => number | null, format: ValueFormat): ValueParser {
  const { nanValue = 'NaN', positiveInf = 'Inf', negativeInf = '-Inf' } = format;
  const numeral = numeralReader(format.locale);
  return (text) => {
    if (text === nanValue) return Number.NaN;
    if (text === positiveInf) return Number.POSITIVE_INFINITY;
    if (text === negativeInf) return Number.NEGATIVE_INFINITY;
    const value = parse(numeral(text));
    return value === null || Number.isFinite(value) || /\d|NaN|Infinity/.test(text) ? value : null;
  };
}

function numberParser(type: DataType, format: ValueFormat): ValueParser {
  const numeral = numeralReader(format.locale);
  if (type.kind === 'decimal')
    return (text) => {
      const plain = numeral(text);
      const digits = CLEARLY_GROUPED.test(plain) ? plain.replaceAll(',', '') : plain;
      return digits === digits.trim() ? parseDecimal(digits, type.precision, type.scale) : null;
    };
  const max = INTEGER_MAXIMA[type.kind as keyof typeof INTEGER_MAXIMA];
  return (text) => {
    const digits = numeral(text);
    if (!INTEGER.test(digits)) return null;
    if (type.kind === 'bigint') return parseLong(digits);
    const value = parseInteger(digits) as number;
    return value <= max && value >= -max - 1 ? value : null;
  };
}

/** For parsers that report bad text by throwing. */
export function orNull(parse: ValueParser): ValueParser {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      if (error instanceof PartexError) return null;
      throw error;
    }
  };
}

/** Spark takes a spreadsheet's day number, such as 45293, for a year, and a time alone for one of today. */
const NOT_A_MOMENT = /^\s*(?:\d{5,}\s*$|T|\d\d?:)/;

function datetimeParser(kind: 'date' | 'timestamp' | 'timestamp_ntz', format: ValueFormat): ValueParser {
  const zone = zoneFor(format.timeZone);
  const source = {
    date: format.dateFormat,
    timestamp: format.timestampFormat,
    timestamp_ntz: format.timestampNTZFormat,
  }[kind];
  if (source === undefined) {
    return (text) => {
      if (NOT_A_MOMENT.test(text)) return null;
      if (kind === 'date') return parseDate(text);
      return kind === 'timestamp' ? parseTimestamp(text, zone) : parseTimestampNtz(text, false);
    };
  }
  const pattern = compilePattern(source);
  if (kind === 'date') return orNull((text) => pattern.parseDate(text));
  return orNull(
    kind === 'timestamp' ? (text) => pattern.parseTimestamp(text, zone) : (text) => pattern.parseTimestampNtz(text),
  );
}

/** Nested types have no text form, so their parser refuses everything. */
export function valueParser(type: DataType, format: ValueFormat): ValueParser {
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'binary':
      return encodeUtf8;
    case 'boolean':
      return (text) => (/^(?:true|false)$/i.test(text) ? text.length === 4 : null);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'decimal':
      return numberParser(type, format);
    case 'float':
      return floatingParser(parseFloat32, format);
    case 'double':
      return floatingParser(parseDouble, format);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeParser(type.kind, format);
    case 'year_month':
      return orNull((text) => parseYearMonth(text, type));
    case 'day_time':
      return orNull((text) => parseDayTime(text, type));
    default:
      return () => null;
  }
}
