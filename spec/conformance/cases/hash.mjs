import { binaries, booleans, datetimes, decimals, floats, integers, intervals, strings } from '../values.mjs';
import { each } from '../write.mjs';

const values = [booleans, integers, floats, decimals, strings, binaries, datetimes, intervals, 'NULL'].flat();
const lengths = [1, 2, 3, 4, 5, 7, 8, 9, 12, 31, 32, 33, 44, 63, 64, 100].map(
  (length) => `'${'é0123456789'.repeat(10).slice(0, length)}'`,
);

export default [
  each`${['hash', 'xxhash64']}(${[...values, ...lengths, '', "1, 'a', NULL, 2.5D", 'NULL, NULL', "'a', 'b'", "'ab', ''"]})`,
  each`${['crc32', 'md5', 'sha1', 'sha']}(${[...strings, ...binaries, 'NULL', '1']})`,
  each`sha2(${["''", "'é'", "X'FF'", 'NULL']}, ${[0, 224, 256, 384, 512, 1, -256, 'NULL', "'256'", '256L']})`,
];
