import { oneOfEach } from '../values.mjs';
import { bothModes, each, inZones } from '../write.mjs';

const dates = [
  each`DATE '${['1969-12-31', '1582-10-10', '0000-02-29', '-0044-03-15', '2021-01-03', '2024-12-30']}'`,
  each`date_from_unix_date(${[2147483647, -2147483648]})`,
].flat();
const limits = each`timestamp_micros(${['9223372036854775807', '-9223372036854775808']})`;
const instants = each`TIMESTAMP '${['1969-12-31 23:59:59.999999Z', '1800-01-01 00:00:00Z', '2025-11-02 06:30:00Z']}'`;
const fields = 'year yearofweek qtr mons w days dow dayofweek_iso doy hrs min secs epoch'.split(' ');
const intervals = [
  "INTERVAL '-10-11' YEAR TO MONTH",
  "INTERVAL '-3 04:05:06.7' DAY TO SECOND",
  "INTERVAL '100:30' HOUR TO MINUTE",
  'make_interval(1, -26, 1, 1, -49, 1, 1.5)',
];

export default [
  each`${'year quarter month day dayofyear dayofweek weekday weekofyear dayname monthname last_day'.split(' ')}(${dates})`,
  inZones(
    ['UTC', 'America/New_York', 'Asia/Kathmandu'],
    each`${['hour', 'minute', 'second', 'dayofmonth']}(${[...instants, ...limits, "TIMESTAMP_NTZ '2025-03-09 02:30:15'"]})`,
  ),
  each`${['year', 'hour']}(${oneOfEach})`,
  bothModes(each`${['month', 'minute']}(${["'2024-03-04 05:06'", "'2024-13-01'", "''"]})`),
  each`extract(${fields} FROM ${["TIMESTAMP '1967-01-01 23:58:59.000001'", 'NULL']})`,
  each`extract(${['year', 'month', 'week', 'day', 'hour', 'minute', 'second']} FROM ${intervals})`,
  each`${['date_part', 'datepart']}(${["'YeAr'", "IF(true, 'doy', 'x')", 'NULL', 'string(NULL)', '1', "''"]}, DATE '2024-02-29')`,
  inZones(
    ['Asia/Tokyo', '+05:30', 'PST', 'GMT+1'],
    'current_timezone()',
    'current_date() = CAST(now() AS DATE)',
    'localtimestamp() = CAST(current_timestamp() AS TIMESTAMP_NTZ)',
    'unix_timestamp() = unix_seconds(now())',
  ),
  'curdate(1)',

  each`${['unix_seconds', 'unix_millis', 'unix_micros', 'unix_timestamp']}(${[...limits, instants[0], 'NULL', "'2024-01-01'", "DATE '2024-01-01'"]})`,
  each`unix_date(${[...dates, 'NULL', "'2024-01-01'", instants[0]]})`,
  each`timestamp_${['seconds', 'millis', 'micros']}(${['-1Y', '2147483647', '-9223372036854L', '9223372036855L', '9223372036854775L', '-9223372036854776L', '1.5', 'NULL', "'1'"]})`,
  each`timestamp_seconds(${['-0.000001', '1.0000001', '1.00000000', '9223372036854.775808', '-1.9999999D', '1.1F', '1e30D', "double('NaN')", "float('-inf')"]})`,
  bothModes(each`date_from_unix_date(${["'1'", '1.9', '4294967297L', 'NULL']})`),
];
