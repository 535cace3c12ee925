// Which casts are allowed, and casts of nested types.
import { bothModes, each, legacy } from '../write.mjs';

const types = [
  'BOOLEAN',
  'INT',
  'DOUBLE',
  'DECIMAL(5,2)',
  'BINARY',
  'DATE',
  'TIMESTAMP',
  'TIMESTAMP_NTZ',
  'INTERVAL YEAR',
  'INTERVAL DAY',
];
const sources = [
  'true',
  '1',
  '1.0D',
  '1.0',
  "X'31'",
  "DATE '2024-01-01'",
  "TIMESTAMP '1970-01-01 00:00:01'",
  "TIMESTAMP_NTZ '2024-01-01 00:00:00'",
  "INTERVAL '1' YEAR",
  "INTERVAL '1' DAY",
];

export default [
  bothModes(each`CAST(${sources} AS ${types})`),
  each`TRY_CAST(${['true', '1', "DATE '2024-01-01'", "TIMESTAMP '1970-01-01 00:00:01'"]} AS ${types})`,
  legacy(
    each`TRY_CAST(${['true AS TIMESTAMP', '1 AS BINARY', "DATE '2024-01-01' AS INT", '300 AS TINYINT', "'1.5' AS INT", '0.00000001 AS STRING']})`,
  ),
  each`CAST(NULL AS ${[...types, 'STRING', 'ARRAY<INT>', 'MAP<INT,INT>', 'STRUCT<a:INT>']})`,
  each`CAST(${['1', "'a'"]} AS ${['VOID', 'ARRAY<INT>', 'STRUCT<a:INT>', 'CHAR(3)', 'VARCHAR(0)']})`,
  each`${['boolean', 'tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'decimal', 'string', 'binary', 'date', 'timestamp']}(${["'1'", 'NULL', '2.5', '1, 2']})`,
  "'12'::INT::STRING",
  'int(1) + 1.5',
  'bigint(1) + 1.5',
  legacy(each`CAST(${['-2Y', '258S', '-16909060', '72623859790382856L']} AS BINARY)`),
];
