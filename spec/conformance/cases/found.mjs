// Cases of each kind of difference that the runs of spec/differential have found.
import { bothModes, each, flatten } from '../write.mjs';

/** Only a NULL that is written out keeps its neighbours from failing, so it is not moved into a column. */
const withWrittenNulls = (...cases) => flatten(cases).map((one) => ({ ...one, keepNulls: true }));

export default [
  bothModes(
    each`${['greatest', 'least']}(${['1, NULL, 2L', '1.5, 2, 3F', '1, 2.25', "'b', '🚀', '\\uFFFD'", "1, '2'", '0.0D, -0.0D', "double('NaN'), 1", 'NULL, NULL', 'true, false', "X'80', X'7F'", "DATE '2020-01-01', TIMESTAMP '2019-01-01 10:00:00'", 'array(1), array(0, 1)', 'map(), map()', '1']})`,
  ),
  withWrittenNulls(
    '1 / 0 + NULL',
    "months_between('x', CAST(NULL AS DATE))",
    "'x' >= (NULL DIV 2.5)",
    "date_add('x', year(NULL))",
  ),
  each`${['hex', 'md5', 'hash', 'xxhash64', 'octet_length', 'bit_length', 'binary', 'is_valid_utf8', '']}(CAST(${["X'61FF'", "X'EFBFBD'"]} AS STRING))`,
  each`${['parse_url', 'try_parse_url']}(${["1, 'HOST'", "'http://a', 1", "'http://a?1=2', 'QUERY', 1", 'NULL, NULL']})`,
  each`${['to_unix_timestamp', 'unix_timestamp']}('2024', ${['1', 'true', 'NULL']})`,
  each`${['make_timestamp', 'make_timestamp_ntz']}(${["'2024-01-01'", "TIMESTAMP '2024-01-01 00:00:00'"]}, NULL)`,
  each`shuffle(array(1, 2), ${['CAST(NULL AS INT)', '1 + 1', '1Y', '1L']})`,
  'uuid(CAST(NULL AS BIGINT))',
  each`${['like', 'ilike']}('a', 'a', ${['1', 'NULL', "array('/')"]})`,
  each`date_format(DATE '2024-01-01', ${['"In\'x\'Y"', '"InY"', '"IMMMMM\'x\'n"']})`,
  each`try_to_binary('61', ${['1', 'array(1)']})`,
  'mask()',
  'if(NULL, 1, array(1))',
  bothModes(
    each`map(${['true', 'array(1)', 'struct(1)']}, 7)[${["'1'", "array('1')", 'struct(1L)']}]`,
    "array_union(array(DATE '2024-01-01'), array(TIMESTAMP_NTZ '2024-01-01 10:00:00'))",
    "array_contains(array(DATE '2024-01-01'), TIMESTAMP_NTZ '2024-01-01 00:00:00')",
    "concat(array(DATE '2024-01-01'), array(TIMESTAMP_NTZ '2024-01-01 10:00:00'))",
  ),
  bothModes(each`${['8BD', '8.1']} ${['=', '<']} ${["'8.1'", "'100'", "'NaN'"]}`),
  each`format_number(${['101355736668733808D', '1e18F', '3.3333333333333e18D', '5e17D / 3', '1e23D', '8.41e21D', '1.2345678901234567e25D', 'pow(2, 70)']}, 0)`,
  "CASE WHEN true THEN map() WHEN 0 THEN 'a' END",
  each`try_to_number('1${['\\u00a0', '\\u2003', '\\u001c']}2', '99')`,
  each`try_to_binary('YW${['\\u00a0', '\\u2003', '\\u001c', '\\n']}Jj', 'base64')`,
  each`TRY_CAST('${['\\u00a0', '\\t']}epoch' AS DATE)`,
  each`TRY_CAST("INTERVAL${['\\u00a0', '\\t']}'1' DAY" AS INTERVAL DAY)`,
  each`from_json('{}', '${['abc', 'a abc', 'array<abc>', '{a', '{"a":1}']}'${['', ', 1']})`,
  each`to_binary('61', CAST(NULL AS ${['INT', 'ARRAY<INT>']}))`,
  'aggregate(array(1), 0, (sum, x) -> NULL)',
  'array_position(array(NULL), NULL)',
  each`from_csv(${["'a\\n'", "'a\\r\\n'", "'a\\n\\n'", "'\\n'"]}, 'a DOUBLE, _corrupt_record STRING')`,
  each`schema_of_json('${['{"":1}', '{"":1,"a":{"":2},"b":3}']}')`,
  'map_zip_with(map(1, 2), 1, (k, a, b) -> a, 4)',
  each`format_number(${['0', '1234.5', '-0.00012345D', '9.995', '99999L', '1.245D', '1e300D', "double('inf')"]}, ${["'0.00E0'", "'00.#E00'", "'#.##E0'", "'0E0 m'"]})`,
];
