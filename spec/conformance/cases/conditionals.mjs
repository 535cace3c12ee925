import { oneOfEach } from '../values.mjs';
import { bothModes, each } from '../write.mjs';

const floats = ["double('NaN')", "float('NaN')", '1.5F', '2', "'3'", 'NULL'];

export default [
  bothModes(
    each`coalesce(${oneOfEach}, ${oneOfEach})`,
    each`if(${['true', 'false', 'NULL', '1', "'true'"]}, 1, ${['2.5', "'2'", 'NULL']})`,
    each`CASE WHEN ${['true', 'false', 'boolean(NULL)', 'NULL', '1']} THEN 1 ${['', 'ELSE 1 / 0', 'WHEN true THEN 2L']} END`,
    each`CASE ${['1', "'a'", 'NULL']} WHEN 1 THEN 'one' WHEN NULL THEN 'null' ELSE 'é' END`,
    each`nanvl(${floats}, ${floats})`,
    each`nullif(${['1', '1.0', "'1'", 'NULL']}, ${['1', '2L', "'x'", 'NULL']})`,
    each`${['nullifzero', 'zeroifnull']}(${['0', '0.0', '-0.0D', '1Y', "'0'", 'NULL', 'CAST(NULL AS DECIMAL(3,2))', 'true']})`,
    "coalesce(1, DATE '2024-01-01', 'a')",
    'coalesce(1, 1 / 0)',
    'coalesce(NULL, 1 / 0)',
    'coalesce(0.12345678901234567890123456789012345678, 12345678901234567890)',
    'coalesce(1Y, 1.0F)',
    'coalesce(0.5, 9223372036854775807L)',
    "coalesce(INTERVAL '1' HOUR, INTERVAL '1' DAY)",
  ),
  each`${['nvl', 'ifnull']}(${['NULL', '1']}, ${['2.5', 'NULL']})`,
  each`nvl2(${['NULL', "''"]}, 1, 2L)`,
  each`${['coalesce()', 'nvl(1)', 'if(true, 1)', 'typeof()', 'no_such_function(1)']}`,
  each`typeof(${[...oneOfEach, '1 / 0', "CAST('a' AS VARCHAR(3))"]})`,
  each`assert_true(${['true', 'false', 'NULL', '1']}${['', ", 'no'"]})`,
  each`raise_error(${["'no'", 'NULL', '1']})`,
  "if(true, 1, raise_error('no'))",
];
