import { booleans, oneOfEach } from '../values.mjs';
import { bothModes, each, inZones } from '../write.mjs';

const orderings = ['=', '<', '>=', '<=>'];
const doubles = ["double('NaN')", "double('Infinity')", '0.0D', '-0.0D', 'double(NULL)'];
const longs = ['-9223372036854775808L', '-1L', '2147483648L', '9007199254740992L', '9007199254740993L'];
const texts = ["''", "'a'", "'ab'", "'\\uFFFD'", "'🚀'"];
const many = (value) => Array.from({ length: 20 }, (_, index) => value(index)).join(', ');

export default [
  bothModes(each`${oneOfEach} = ${oneOfEach}`),
  [doubles, longs, texts].map((values) => each`${values} ${orderings} ${values}`),
  each`${["X''", "X'7F'", "X'80'"]} ${['<', '=', '<=']} ${["X'7F'", "X'8000'"]}`,
  each`${booleans} ${['AND', 'OR', '<', '<=>', '<>']} ${booleans}`,
  each`${booleans} IS ${['TRUE', 'NOT TRUE', 'FALSE', 'UNKNOWN', 'NOT UNKNOWN', 'NULL', 'NOT NULL', 'DISTINCT FROM true']}`,
  bothModes(
    each`${['NULL', "'true'", "'x'", '1', 'true']} AND ${['NULL', "'true'", '1', 'true']}`,
    each`NOT ${['NULL', "'true'", "'x'", '1', 'false']}`,
    each`${['1', '1L', '1.0', '1.0F', "DATE '2024-01-01'", 'true']} ${['=', '<']} ${["'1.5'", "' 1 '", "'x'", "''", "'2024-01-01 10:00'", "'3000000000'"]}`,
    each`${['0', '2', '1.0', '0.5D']} ${['=', '<=>']} ${booleans}`,
    each`16777217 ${['=', '>']} 16777216F`,
    each`${['0.1', '99999999999999999999999999999999999999']} ${['=', '>']} ${['0.1F', '0.1D', '0.10000000000000000000000000000000000001', '9223372036854775807L']}`,
    each`${['1', 'NULL', "'1'", '1.0', '1.0F']} ${['IN', 'NOT IN']} (${['1', '2, NULL', 'NULL, 1', "'01', 2", '1.5, 1L', 'true, 1']})`,
    each`isnan(${[...doubles, "'NaN'", "'x'", '1', "float('NaN')", 'NULL', 'true']})`,
    'false AND 1 / 0 > 1',
    'true OR 1 / 0 > 1',
    'NULL AND 1 / 0 > 1',
    '1 IN (1, 1 / 0)',
  ),
  each`${doubles} IN (${["double('NaN')", '0.0D', many((index) => `${index}D`), `${many((index) => `${index + 1}D`)}, double('NaN')`]})`,
  each`${longs} IN (${[many((index) => `${index - 1}L`), many((index) => `${9007199254740993n + BigInt(index)}L`)]})`,
  each`${texts} IN (${[many((index) => `'${'a'.repeat(index)}'`), "'🚀', 'ab'"]})`,
  each`${['1', '3', 'NULL']} ${['BETWEEN', 'NOT BETWEEN']} ${['1', 'NULL']} AND ${['2', '3.5', 'NULL']}`,
  each`equal_null(${['1', 'NULL']}, ${['1L', 'NULL']})`,
  inZones(
    ['America/New_York'],
    each`TIMESTAMP '2024-01-01 05:00:00Z' = ${["DATE '2024-01-01'", "'2024-01-01'", "TIMESTAMP_NTZ '2024-01-01 00:00:00'"]}`,
  ),
  "INTERVAL '1' YEAR = INTERVAL '12' MONTH",
  "INTERVAL '1' DAY > INTERVAL '23' HOUR",
];
