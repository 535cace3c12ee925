import { bothModes, each, inZones } from '../write.mjs';

const casts = ['CAST', 'TRY_CAST'];

export default [
  bothModes(
    each`${casts}(array(${["'1', 'x'", "'1', NULL", '300, 1', '1.5, NULL', '', 'NULL', "DATE '2024-01-01'", 'true']}) AS ARRAY<${['TINYINT', 'STRING', 'TIMESTAMP']}>)`,
    each`${casts}(map(${["'1', 1, '01', 2", "'x', 1", '1, 300', '1.5, NULL', '']}) AS MAP<${['INT', 'STRING']}, TINYINT>)`,
    each`${casts}(struct(${["'x', 1", "'1', NULL", '1, 1', '1']}) AS STRUCT<a: INT${['', ' NOT NULL']}, b: DECIMAL(2,1)>)`,
    each`${casts}(array(named_struct('a', array('7', ${["'x'", 'NULL']})), NULL) AS ARRAY<STRUCT<b: ARRAY<BIGINT>>>)`,
    each`CAST(${[
      'array()',
      'map()',
      'struct()',
      'array(NULL, NULL)',
      "array('', NULL, 'null')",
      'struct(NULL, NULL)',
      "struct(0.00000001, X'41', 1e7F, true, 5L, INTERVAL '1' DAY)",
      "map(array(1), map('k', NULL), array(), NULL)",
      "array(array(struct(DATE '0001-01-01', -0.0D)), array(NULL))",
    ]} AS STRING)`,
  ),
  each`CAST(${['array(1)', 'map(1, 1)', 'struct(1)']} AS ${['INT', 'ARRAY<ARRAY<INT>>', 'MAP<INT,DATE>', 'STRUCT<a:BINARY>']})`,
  inZones(
    ['Asia/Kolkata'],
    each`CAST(array(TIMESTAMP '2024-01-01 20:00:00Z') AS ${['STRING', 'ARRAY<DATE>', 'ARRAY<TIMESTAMP_NTZ>']})`,
  ),
];
