import { bothModes, each, inZones, legacy } from '../write.mjs';

const NO_ARRAY = 'CAST(NULL AS ARRAY<INT>)';
const ints = ['array(3, 1, 3, 2)', 'array(2, NULL, 1, NULL)', 'slice(array(1), 1, 0)', NO_ARRAY];
const doubles = "array(-0.0D, double('NaN'), 0.0D, NULL, double('NaN'), double('-inf'))";
const typed = [
  doubles,
  "array('🚀', '\\uFFFD', '', 'a', '🚀')",
  "array(X'80', X'', X'01', X'80')",
  'array(9007199254740993L, -1L, 9007199254740993L)',
  'array(1.50, -2.5, 1.5)',
  'array(true, false, true)',
  'array(array(-0.0D), array(0.0D), array(NULL), array(), NULL)',
  "array((1, 'a,b'), (1, NULL), (1, 'null'), (1, 'a,b'))",
];
const odd = ['NULL', '1', 'array()', 'array(NULL)', 'array(map(1, 2))', 'array(make_interval(1))', 'map(1, 2)'];
const unary = ['array_distinct', 'array_min', 'array_max', 'sort_array', 'array_sort', 'array_compact', 'reverse'];
const withValue = ['array_contains', 'array_position', 'array_remove', 'array_append', 'array_prepend'];
const binary = ['array_union', 'array_intersect', 'array_except', 'arrays_overlap'];

export default [
  bothModes(
    each`array(${['1Y', '1.5', "'1'", 'NULL', 'array(1)']}, ${['2L', '2.5F', "'x'", "DATE '2024-01-01'", "array('2')"]})`,
    each`array(1, NULL)[${['0', '1', '2', '-1', '1Y', '4294967296L', "'0'", '0.5', 'NULL']}]`,
    each`${['element_at', 'try_element_at', 'get']}(array(1, 2), ${['0', '2', '-2', '3', '-2147483647', '1L', "'1'", 'NULL', 'int(NULL)']})`,
    each`${['size', 'cardinality', 'array_size']}(${['array(NULL)', NO_ARRAY, 'NULL', 'map(1, 2)', "'a'"]})`,
    each`${withValue}(array(1, 2), ${['2L', '2.0F', '2.0', "'2'", 'NULL']})`,
    each`${binary}(array(1), ${['array(1L)', 'array(1.0)', 'array(1F)', "array('1')", 'NULL']})`,
    each`concat(array(1), ${['array(2.5)', "array('2')", 'array()', 'NULL', NO_ARRAY, "'a'"]})`,
    each`array_join(${["array('a', NULL, '')", 'array(1.5D, NULL)', 'array()', 'NULL', 'array(array(1))']}, ${["'-'", "1, 'x'", "'-', NULL"]})`,
    each`sequence(${['1, NULL', "1, '3'", "'1', '3'", '1Y, 3Y, 1L', '1.0, 2.0', 'NULL, NULL', '1, 3, NULL', '1, 3, INTERVAL 1 DAY']})`,
    each`array_repeat('a', ${['2', '2Y', '2L', '0', '-1', "'2'", '2.9', 'NULL', '2147483647']})`,
  ),
  each`${unary}(${[...ints, ...typed, ...odd]})`,
  each`sort_array(${[ints[1], doubles]}, ${['false', 'NULL', '1', "'true'", 'rand() > 2']})`,
  each`${withValue}(${ints}, ${['3', '9', 'int(NULL)']})`,
  each`${withValue}(${odd}, ${['1', 'map(1, 2)']})`,
  each`${withValue.slice(0, 3)}(${doubles}, ${['0.0D', "double('NaN')"]})`,
  typed.map((items) => each`${withValue.slice(0, 3)}(${items}, ${items}[0])`),
  each`${binary}(${ints}, ${[...ints.slice(1), 'array(9)']})`,
  [...typed, ...odd].map(
    (items) => each`${binary}(${items}, ${items.startsWith('array') ? `slice(${items}, 2, 2)` : items})`,
  ),
  each`array_insert(array(1, 2), ${['1', '2', '3', '5', '-1', '-3', '-5', '0', '2147483647', '1Y', '1L', 'NULL', 'int(NULL)']}, ${['9L', 'NULL']})`,
  each`array_insert(${[...odd, NO_ARRAY]}, 1, 1)`,
  each`slice(array(1, 2, 3), ${['1', '3', '4', '-1', '-3', '-4', '0', "'2'"]}, ${['0', '2', '2147483640', '-1', 'NULL']})`,
  each`${['slice(NULL, 1, 1)', 'array_repeat(NULL, 2)', 'array_repeat(array(1), 2)', `${NO_ARRAY}[0]`, 'NULL[0]', "'a'[0]"]}`,
  each`flatten(${[...odd, 'array(array(1), NULL)', 'array(array(), array(NULL, 1))', 'array(array(array(1)), array(array(2)))']})`,
  each`arrays_zip(${['', 'NULL', '1', "array(1), array('a', NULL), array()", `array(1), ${NO_ARRAY}`, "named_struct('a', array(1)).a, map('k', array(1))['k']"]})`,
  'transform(array(array(1)), x -> arrays_zip(x, reverse(x)))',
  each`sequence(${['1, 1, 0', '1, 2, 0', '1, 2, -1', '5, 1', '5, 1, -3', '-128Y, 127Y, 127Y', '2147483645, 2147483647', '0, 2147483647', '-2147483648, 2147483647, 2147483647']})`,
  each`sequence(-9223372036854775808L, ${['-9223372036854775806L', '-1L, 4611686018427387904L']})`,
  each`sequence(DATE '2024-01-31', ${["DATE '2024-04-30'", "DATE '2024-01-31'", "DATE '2023-11-30'"]}, ${['INTERVAL 1 MONTH', 'INTERVAL -1 MONTH', 'INTERVAL 30 DAYS', 'INTERVAL 12 HOURS', "INTERVAL '-20 12' DAY TO HOUR", 'make_interval(0, 1, 0, -1)', '1']})`,
  each`sequence(DATE '1582-10-04', ${["DATE '1582-10-16'", "TIMESTAMP '1582-10-02 00:00:00'", "'1582-10-06'", "TIMESTAMP_NTZ '1582-10-05 12:00:00'"]}${['', ', NULL']})`,
  legacy("sequence(DATE '2024-01-01', '2024-01-03')"),
  inZones(
    ['UTC', 'America/Los_Angeles'],
    each`sequence(${['TIMESTAMP', 'TIMESTAMP_NTZ']} '2024-03-09 02:30:00', DATE '2024-03-12'${['', ', INTERVAL 23 HOURS', ', INTERVAL 25 HOURS', ', INTERVAL 1 YEAR', ', make_interval(0, 0, 0, 0, 24)', ', INTERVAL 0 DAYS']})`,
    each`sequence(TIMESTAMP '2024-11-04 01:30:00', TIMESTAMP '2024-11-02 01:30:00${['', '.000001', '.000002']}')`,
    "sequence(DATE '2024-03-08', DATE '2024-03-14', INTERVAL 36 HOURS)",
  ),
];
