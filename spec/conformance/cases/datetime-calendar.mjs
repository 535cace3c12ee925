import { bothModes, each, inZones } from '../write.mjs';

const units = 'YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND'.split(' ');
const repeated = "TIMESTAMP '2025-11-02 06:30:45.678912Z'";
const instants = each`TIMESTAMP '${['1500-02-28 23:59:59.5', '2025-03-09 02:30:00', '2025-11-02 01:30:00', '2500-07-01']}'`;

export default [
  each`date_${['add', 'sub']}(${["DATE '1582-10-04'", "'2024-02-28 23:00'"]}, ${['1Y', '-366S', 2147483647, '1L', 'NULL']})`,
  bothModes(each`date_add(DATE '2024-01-01', ${["'1'", "' -1 '", "'1.5'", "'x'", "'3000000000'", '1.0']})`),
  each`${['datediff', 'date_diff']}(${["DATE '0001-01-01'", 'date_from_unix_date(2147483647)', 'NULL']}, ${["'1969-12-31'", repeated]})`,
  each`add_months(DATE '${['2024-01-31', '2023-02-28', '0000-03-31']}', ${[1, -1, -13, 1200, 2147483647, '1.9']})`,
  bothModes(each`next_day(DATE '1969-12-31', ${["'we'", "'Thu'", "'TUESDAY'", "'tues'", "'S'", "' mo'", 'NULL']})`),
  each`months_between(${["DATE '2024-02-29'", "'1997-02-28 10:30:00.9'"]}, ${["DATE '2023-11-30'", "'1996-10-28 23:00'", "'2024-02-28 23:59:59'"]}${['', ', false', ', NULL']})`,
  inZones(
    ['America/New_York', 'America/Sao_Paulo'],
    each`months_between(${["'2025-03-09 12:00'", "'2018-11-04 12:00'"]}, '2017-01-01')`,
  ),

  each`trunc(DATE '${['1969-11-02', '-0001-05-05']}', ${each`'${['year', 'YY', 'Quarter', 'mon', 'MM', 'week', 'day', '', 'constructor']}'`})`,
  each`trunc(date_from_unix_date(-2147483648), '${['year', 'quarter', 'month', 'week']}')`,
  inZones(
    ['UTC', 'America/New_York'],
    each`unix_micros(date_trunc('${[...units, 'dd', 'decade']}', ${[repeated, "TIMESTAMP '1769-10-17 17:10:02.123456'"]}))`,
  ),
  inZones(['America/Sao_Paulo'], each`date_trunc('${['day', 'week']}', '2018-11-04 12:00')`),
  inZones(
    ['America/Havana', 'Asia/Kathmandu', 'Australia/Lord_Howe'],
    each`unix_seconds(date_trunc('${['day', 'hour']}', TIMESTAMP '${['2024-11-03 05:30:00Z', '2024-04-06 15:10:00Z']}'))`,
  ),
  each`date_trunc(${["'minute'", "'year'", 'NULL']}, ${['timestamp_micros(-9223372036854775808)', "TIMESTAMP_NTZ '2024-05-05 05:05:05.5'"]})`,

  inZones(
    ['America/New_York'],
    each`timestampadd(${[...units, 'DAYOFYEAR']}, ${[1, -25, '3000000000']}, TIMESTAMP '2025-03-08 02:30:00')`,
    each`timestampadd(HOUR, ${[23, 24, 25, 48]}, ${["TIMESTAMP '2025-11-01 01:30'", "TIMESTAMP_NTZ '2025-11-01 01:30'"]})`,
    each`timestampdiff(${units}, ${["'2024-01-31 12:00:00.5', '2025-03-31 12:00:00.4'", "'2025-11-03', DATE '1500-11-03'", "'2024-01-01 00:00:00.0005', '2024-01-01'"]})`,
  ),
  each`timestampdiff(${['MICROSECOND', 'MILLISECOND', 'YEAR']}, timestamp_micros(-9223372036854775807), timestamp_micros(9223372036854775807))`,
  each`${['dateadd', 'timestampadd']}(month, ${['1.9', "'2'", 'NULL']}, DATE '2024-01-31')`,
  "datediff(day, '2024-01-01 12:00', '2024-01-03')",
  "timestampdiff(DAYOFYEAR, '2024-01-01', '2024-01-03')",
  "timestampadd(fortnight, 1, '2024-01-01')",

  each`${['from', 'to']}_utc_timestamp(${instants}, '${['America/New_York', 'Europe/Dublin', 'GMT-3:30', 'IST']}')`,
  each`to_utc_timestamp('2011-12-30 12:00', ${["'Pacific/Apia'", "'+18:00'", "'+18:01'", "'utc'", "'europe/paris'", "''", 'NULL', "'EST'"]})`,
  "from_utc_timestamp(timestamp_micros(9223372036854775807), '+01:00')",
  "from_utc_timestamp(NULL, 'Nowhere')",
  inZones(
    ['Europe/Berlin'],
    each`convert_timezone(${['', "'America/New_York', ", "'Nowhere', ", 'NULL, ']}'Asia/Kolkata', ${["'2025-03-09 02:30'", "TIMESTAMP '2025-10-26 02:30'", "DATE '1850-01-01'"]})`,
  ),

  bothModes(
    each`make_date(${['2024, 2, 29', '1900, 2, 29', '-1, 12, 31', '2024, 0, 1', '5881580, 7, 11', '5881580, 7, 12', '1000000000, 1, 1', "'2024', 1.9, 1L", 'NULL, 13, 1']})`,
    each`make_timestamp(2024, 12, 31, ${['23, 59, 60', '23, 59, 60.5', '23, 59, 59.9999995', '24, 0, 0', '0, -1, 0', '0, 0, -0.5', '0, 0, 61', '0, 0, NULL', "0, 0, 0, 'Nowhere'", '0, 0, 0, NULL']})`,
  ),
  inZones(
    ['America/New_York'],
    each`${['', 'try_']}make_timestamp${['', '_ltz', '_ntz']}(${['2025, 3, 9, 2, 30, 0', "1582, 10, 10, 0, 0, 1.5D, 'CET'", '2023, 2, 29, 0, 0, 0', '300000, 1, 1, 0, 0, 0', "DATE '2024-01-01'", "DATE '2024-01-01', NULL", '2024, 1, 1']})`,
  ),
];
