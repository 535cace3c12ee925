import { binaries, datetimes, decimals, integers, strings } from '../values.mjs';
import { each, inZones } from '../write.mjs';

const times = [
  ...datetimes,
  each`DATE '${['1969-12-31', '1969-01-01', '-0001-03-01']}'`,
  each`timestamp_micros(${['0', '-3600000000', '-86400000001', '9223372036854775807', '-9223372036854775808']})`,
  each`date_from_unix_date(${[2147483647, -2147483648]})`,
  'date(NULL)',
  "'2024-01-01'",
].flat();
const signEdges = ['0.00', '1.27', '1.28', '-1.28', '-1.29', '-327.68', '14.20', '-999999999999999999BD'];
const wide = each`CAST(${['0', '128', '-129', '9223372036854775808']} AS DECIMAL(30,0))`;
const values = [integers, decimals, signEdges, wide, strings, "'abcd'", "'abcde'", binaries, 'int(NULL)'].flat();

export default [
  inZones(['America/Los_Angeles'], each`system.${['years', 'months', 'days', 'hours']}(${times})`),
  each`system.bucket(2147483647, ${[...values, ...datetimes, '1.0D', 'true']})`,
  each`system.bucket(${['1Y', '16S', '-3', '0', '16L', 'int(NULL)']}, ${['-7', "'a🚀'"]})`,
  each`system.truncate(${[2, 1000]}, ${values})`,
  each`system.truncate(${['0', '-3', '2147483647']}, ${['2147483646', '-1L', '1.5', "'é🚀'", "X'0102'"]})`,
  each`system.truncate(1, ${["DATE '2024-01-01'", '1.0F']})`,
];
