import { integers } from '../values.mjs';
import { bothModes, each } from '../write.mjs';

export default [
  each`${['-128Y', '-2147483648', '9007199254740993L']} ${['&', '|', '^']} ${['85Y', '-1', '-4294967296L']}`,
  bothModes(each`${['NULL', '6', "'6'", '1.5', 'true']} & ${['NULL', '3L', "'3'", '1.5', '1F']}`),
  each`~${[...integers, 'NULL', '1.5', "'1'"].map((value) => `(${value})`)}`,
  each`${['shiftleft', 'shiftright', 'shiftrightunsigned']}(${['-3Y', '-1234567891', '-81985529216486895L', '81985529216486895L']}, ${['0', '1', '31', '32', '33', '64', '-1']})`,
  each`${['5', '5.9', "'5'", 'NULL', 'true']} ${['<<', '>>', '>>>']} 1L`,
  each`bit_count(${[...integers, 'true', 'false', 'NULL', '1.5', "'1'"]})`,
  each`bit_get(${['-128Y', '-32768S', '-2147483648', '-9223372032559808512L']}, ${['-1', '0', '7', '8', '31', '32', '63', '64']})`,
  bothModes(each`getbit(${['5, 2L', "5, '0'", '5, 32', 'NULL, 99', '5, NULL', '1.5, 0']})`),
];
