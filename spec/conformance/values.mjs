// Edge values of each type, as SQL.

export const booleans = ['true', 'false', 'boolean(NULL)'];
export const integers = [
  '-128Y',
  '32767S',
  '0',
  '-1',
  '2147483647',
  '-2147483648',
  '4294967296L',
  '9007199254740993L',
  '-9223372036854775808L',
];
export const floats = [
  '1.5F',
  '-0.0F',
  "float('NaN')",
  '0.0D',
  '-0.0D',
  '1e300D',
  "double('NaN')",
  "double('-Infinity')",
];
export const decimals = [
  '4.56',
  '-0.01',
  'CAST(4.56 AS DECIMAL(18,2))',
  'CAST(4.56 AS DECIMAL(20,2))',
  'CAST(-128 AS DECIMAL(38,0))',
  '99999999999999999999999999999999999999',
  '-0.12345678901234567890123456789012345678',
];
export const strings = [
  "''",
  "'a'",
  "'abc'",
  "'é'",
  "'a🚀'",
  "'\\uFFFD'",
  "'1'",
  "'a string of more than thirty-two bytes, ünïcödé too'",
];
export const binaries = ["X''", "X'00'", "X'80FF01'"];
export const datetimes = [
  "DATE '1970-01-01'",
  "DATE '1582-10-10'",
  "TIMESTAMP '1969-12-31 23:59:59.999999'",
  "TIMESTAMP '9999-12-31 23:59:59'",
  "TIMESTAMP_NTZ '2024-02-29 12:00:00'",
];
export const intervals = ["INTERVAL '-1-2' YEAR TO MONTH", "INTERVAL '1 02:03:04.5' DAY TO SECOND"];

/** One ordinary value of each type. */
export const oneOfEach = [
  'NULL',
  'true',
  '1Y',
  '1S',
  '1',
  '1L',
  '1.0F',
  '1.0D',
  '1.0',
  "'1'",
  "X'31'",
  "DATE '2024-01-01'",
  "TIMESTAMP '2024-01-01 00:00:00'",
  "TIMESTAMP_NTZ '2024-01-01 00:00:00'",
  "INTERVAL '1' YEAR",
  "INTERVAL '1' DAY",
];
