// Nested values in the functions of other families.
import { bothModes, each } from '../write.mjs';

const pairs = [
  ['array(1, 2)', 'array(1, 2, 0)'],
  ['array(1, NULL)', 'array(1, NULL)'],
  ['array(NULL, 1)', 'array(0, 1)'],
  ['array(1)', 'array(1L)'],
  ['array(1)', 'array(1.5)'],
  ['array(1)', "array('1')"],
  ['array()', 'array(1)'],
  ["array(-0.0D, double('NaN'))", "array(0.0D, double('NaN'))"],
  ["array('🚀')", "array('\\uFFFD')"],
  ["(1, 'a')", "(1, 'b')"],
  ['(1, NULL)', '(1L, 2)'],
  ["named_struct('a', 1)", "named_struct('b', 1)"],
  ["named_struct('a', 1)", "named_struct('A', 2L)"],
  ['(1, 2)', '(1, 2, 3)'],
  ["(X'80', array(1))", "(X'01', array(2))"],
  ['map(1, 2)', 'map(1, 2)'],
  ['array(1)', 'NULL'],
];

const values = [
  'array()',
  'array(1, NULL, 2)',
  "array(-0.0D, double('NaN'))",
  "array(array('é', ''), NULL)",
  "(1L, X'00', 1.50, true)",
  "(NULL, (DATE '2024-01-01', 99999999999999999999.5))",
  'array((1Y, 1.5F))',
  'map(1, 2)',
];

export default [
  pairs.map(([a, b]) => [
    each`${a} ${['=', '<=>', '<', '>=']} ${b}`,
    each`${['greatest', 'least', 'nullif']}(${a}, ${b})`,
    `CASE ${a} WHEN ${b} THEN 1 ELSE 0 END`,
    bothModes(`array(${a}) IN (array(${b}))`, `if(false, ${a}, ${b})`),
  ]),
  each`(1, ${["'a'", 'NULL']}) ${['IN', 'NOT IN']} (${["(1, 'a'), (2, 'b')", '(1, NULL)', "(2, 'a'), (1L, 'b')", '(1, 2, 3)']})`,
  each`${['hash', 'xxhash64', 'string', 'typeof', 'isnull']}(${values})`,
  each`shuffle(${['sequence(1, 9)', "array('a', NULL, 'b')", 'array(array(1), array(2), array())', 'array()']}, 42)`,
  'concat(array(array(1)), array(array(2), NULL), array())',
  "concat(array((1, 'a')), array((2L, NULL)))",
  "array(X'01') || array(X'02')",
  "concat_ws('-', array('a', NULL), 'b', array())",
];
