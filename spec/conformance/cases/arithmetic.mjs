import { bothModes, each, legacy } from '../write.mjs';

const MIN = '-9223372036854775808L';
const MAX = '9223372036854775807L';
const NINES = '9'.repeat(38);

const integerPairs = [
  ['127Y', '1Y'],
  ['-128Y', '-1Y'],
  ['-127Y', '-128Y'],
  ['32767S', '-2S'],
  ['-32768S', '-1S'],
  ['2147483647', '1'],
  ['-2147483648', '-1'],
  ['-1', '-2147483648'],
  ['46341', '46341'],
  ['2147483647', '2147483647'],
  ['-6', '3'],
  ['-7', '16'],
  ['7', '-3'],
  ['0', '-5'],
  ['1', '0'],
  [MAX, '1L'],
  [MIN, '-1L'],
  ['-1L', MIN],
  ['0L', MIN],
  [MAX, MAX],
  ['4294967296L', '-2147483648L'],
  ['3037000500L', '3037000500L'],
  ['-9007199254740993L', '10'],
  ['-4294967297L', '8'],
  ['-7L', '-3L'],
  ['1L', '0L'],
];
const otherPairs = [
  ['0.1F', '0.2F'],
  ['3e38F', '3e38F'],
  ['-1e-10F', '3F'],
  ['-4D', '2D'],
  ['1D', '-0.0D'],
  ['-1D', "double('inf')"],
  ["double('NaN')", '1D'],
  ['1e308D', '1e-308D'],
  ['-7.5', '2'],
  ['-0.01', '1000.5'],
  ['1.0', '0.00'],
  ['-2.0', '3.000'],
  ['-1.0', '-0.3'],
  ['0.0', '-1.5'],
  ['9999999.9999999', '-0.0000007'],
  ['999999999999999.999', '999999999999999.999'],
  [NINES, '1'],
  [`-${NINES}`, '0.5'],
  [`0.${NINES}`, `-0.${NINES}`],
  ['CAST(-1.0000005 AS DECIMAL(38,18))', 'CAST(3 AS DECIMAL(38,18))'],
  ['CAST(0.0000005 AS DECIMAL(38,7))', MIN],
];
const pairs = [...integerPairs, ...otherPairs];

const infix = (operators, operands) => operands.map(([left, right]) => each`${left} ${operators} ${right}`);
const calls = (names, operands) => operands.map(([left, right]) => each`${names}(${left}, ${right})`);

const mixed = [
  ['NULL', 'NULL'],
  ['NULL', '1Y'],
  ['NULL', '1.5'],
  ['1.5', 'NULL'],
  ['NULL', "'1'"],
  ['7Y', '2S'],
  ['16777217', '1F'],
  ['7L', '2D'],
  ['7Y', '2.5'],
  ['700', '2.5'],
  ['int(700)', '2.5'],
  ['2.5', '2F'],
  ["'7'", '2'],
  ["'7.5'", '2'],
  ['7.5', "'2'"],
  ["'7'", "'2'"],
  ["'x'", '2F'],
  ['true', '1'],
  ['true', 'true'],
  ["'1'", 'true'],
  ["X'01'", '1'],
];
const signed = [
  '-128Y',
  '-32768S',
  '-2147483648',
  '0',
  '5',
  MIN,
  '-5L',
  '0.0D',
  '-0.0F',
  "double('NaN')",
  '0.00',
  '-1.50',
  `-${NINES}`,
  '12345678901234567890123456789012345678',
  '-1234567890123456789012345678901234.5',
  "'-2'",
  'NULL',
  'true',
];

export default [
  infix(['+', '-', '*', '/', '%', 'div'], pairs),
  legacy(infix(['+', '-', '*', '%', 'div'], integerPairs), infix(['+', '*', '/', '%'], otherPairs.slice(4))),
  calls('pmod', pairs),
  calls(['try_add', 'try_subtract', 'try_multiply'], [...integerPairs, ...otherPairs.slice(-5)]),
  bothModes(
    infix(['+', '/', 'div'], mixed),
    calls(
      ['try_divide', 'try_mod', 'pmod', 'mod'],
      [
        ['1', '0'],
        ['1.5', '0'],
        ['7L', '2'],
        ["'x'", '2'],
        ['NULL', '0'],
        [NINES, '0.1'],
      ],
    ),
    calls('try_add', [
      ["'x'", '1'],
      ["'1.5'", '1'],
      ['2147483647 + 1', '1'],
      ['1 / 0', '1'],
    ]),
    each`${['negative', 'abs']}(${signed})`,
  ),
  each`${['positive', 'sign']}(${signed})`,
  each`signum(INTERVAL ${["'-1' MONTH", "'0' DAY", "'0.000001' SECOND"]})`,
  each`${['- -1', '-(1)', '+1 + 1.5', '1 - -1', '2 * 3 % 4 div 2', 'pmod(1)', 'abs()', 'int(NULL) / 0']}`,
  bothModes(
    infix(
      ['%', 'div'],
      [
        [NINES, '0.0007'],
        ['1e37BD', '1e-37BD'],
      ],
    ),
  ),
  each`${['try_add', 'try_divide', 'try_mod']}(${['string(1 / 0)', 'NULL']}, 1 div 0)`,
];
