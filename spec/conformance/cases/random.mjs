import { each } from '../write.mjs';

const seeds = [
  '0',
  '1',
  '-1',
  '42L',
  '2147483647',
  '9223372036854775807L',
  '-9223372036854775808L',
  'NULL',
  '1 + 1',
  '1Y',
  "'1'",
  '1.5',
];
const bounds = ['1Y', '-10S', '100', '1000L', '1.5', '10.25', '2.5F', '-3D', 'NULL'];

export default [
  each`${['rand', 'randn', 'random']}(${seeds})`,
  each`uuid(${seeds.filter((seed) => seed !== 'NULL')})`,
  each`randstr(${['0', '1', '40', '5L', "'3'", '-1', 'NULL']}, ${['0', '7L', 'NULL']})`,
  each`uniform(${bounds}, ${bounds}, 3)`,
  'rand(1) = rand(1)',
  'rand(1) BETWEEN 0.6 AND 0.7',
  'rand(rand(1))',
  'spark_partition_id()',
  'monotonically_increasing_id() + monotonically_increasing_id()',
  'input_file_name()',
];
