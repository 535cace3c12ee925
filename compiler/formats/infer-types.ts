/** The types that inference gives to values, and how it joins them. VOID stands for 'only nulls so far'. */
import type { CsvOptions } from '../../runtime/formats/text/options.js';
import { numeralReader, valueParser } from '../../runtime/values/records/value-parsers.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  type Field,
  INT,
  isDatetime,
  isNumeric,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../runtime/values/types.js';

/** Inference must see every record. Values that fit one of these are passed over at the speed of reading. */
export const CHECKED_TYPES: readonly DataType[] = [BOOLEAN, INT, BIGINT, DOUBLE, DATE, TIMESTAMP];

export function nullableField(name: string, type: DataType): Field {
  return { name, type, nullable: true };
}

/** For an integer that is too large for a BIGINT. */
export function hugeIntegerType(numeral: string): DataType {
  const digits = numeral.replace(/\D/g, '').length;
  return digits <= MAX_PRECISION ? decimalType(digits, 0) : DOUBLE;
}

function asDecimal(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : decimalType(type.kind === 'int' ? 10 : 20, 0);
}

function joinNumbers(left: DataType, right: DataType): DataType {
  if (left.kind === 'double' || right.kind === 'double') return DOUBLE;
  if (left.kind !== 'decimal' && right.kind !== 'decimal') return left.kind === 'bigint' ? left : right;
  const [a, b] = [asDecimal(left), asDecimal(right)];
  const scale = Math.max(a.scale, b.scale);
  const precision = Math.max(a.precision - a.scale, b.precision - b.scale) + scale;
  return precision <= MAX_PRECISION ? decimalType(precision, scale) : DOUBLE;
}

/** For values that are not nested. */
export function joinScalars(left: DataType, right: DataType): DataType {
  if (left === right || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (isNumeric(left) && isNumeric(right)) return joinNumbers(left, right);
  return isDatetime(left) && isDatetime(right) ? TIMESTAMP : STRING;
}

const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Gives the narrowest type that holds a CSV field. */
export function typeGuesser(options: CsvOptions): (text: string) => DataType {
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
