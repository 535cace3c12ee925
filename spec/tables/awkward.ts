/** Partition values that have tripped other tools. */

export const AWKWARD_STRINGS = [
  ...['007', '7', 'a?b/', 'a/b', 'a%2Fb', 'a b', 'a%20b', 'a+b', 'a=b', '..', '../../up', '%', ' ', '_x', '.x'],
  ...['null', '<|>', '"\'#*:\\{[]}^', 'tab\tline\n', 'é', 'e\u0301', '🚀', 'A', 'a'],
];

/** For each column, its type and three values. */
export const IDENTITY_VALUES = {
  s: ['STRING', 'x y', '007', 'é/'],
  t: ['TINYINT', '-128', '0', '127'],
  i: ['INT', '-2147483648', '0', '2147483647'],
  l: ['BIGINT', '-9223372036854775808', '9007199254740993', '9223372036854775807'],
  b: ['BOOLEAN', 'true', 'false', 'true'],
  f: ['FLOAT', '3.14', 'NaN', '1e-10'],
  d: ['DOUBLE', '2.718', '-Infinity', '1e21'],
  m: ['DECIMAL(20,9)', '123.45', '-0.000000001', '0'],
  dt: ['DATE', '2024-01-15', '1969-12-31', '9999-12-31'],
  ts: ['TIMESTAMP', '2024-01-01 10:00:00', '1969-12-31 23:59:59.999999', '2300-01-01 00:00:00.12'],
  n: ['TIMESTAMP_NTZ', '2024-01-01 10:00:00', '1969-12-31 23:59:59.999999', '2025-03-09 02:30:00'],
};

export function quote(text: string) {
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}

/** A row for each of the three values, and one of nulls, after an `id`. */
export function valuesQuery(columns: Record<string, string[]>) {
  const cell = ([type, ...texts]: string[], row: number) => `CAST(${row < 3 ? quote(texts[row]) : 'NULL'} AS ${type})`;
  const rows = [0, 1, 2, 3].map((row) => `(${row}, ${Object.values(columns).map((column) => cell(column, row))})`);
  return `SELECT * FROM VALUES ${rows} AS v(id, ${Object.keys(columns)})`;
}
