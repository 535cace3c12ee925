import { oneOfEach } from '../values.mjs';
import { bothModes, each, inZones, legacy } from '../write.mjs';

const quoted = (texts) => texts.map((text) => `'${text.replaceAll("'", "\\'")}'`);
const pairs = (...list) => list.map((pair) => quoted(pair.split('|')).join(', '));

const written = quoted([
  'y yy yyy yyyy yyyyy yyyyyy',
  'G GGGG y yy yyyy',
  'M MM MMM MMMM L LL LLL LLLL Q QQ QQQ QQQQ qqq',
  'd dd D DD DDD F E EEEE g',
  'H HH k kk K KK h hh a m mm s ss',
  'S SS SSS SSSSSS SSSSSSSSS',
  "'o''clock' '' [yyyy[-MM]] é🚀 [HH",
]);
const offsets = quoted(['X XX XXX XXXX XXXXX x xx xxx xxxx xxxxx', 'Z ZZZ ZZZZ ZZZZZ O OOOO VV']);
const instants = each`TIMESTAMP '${['2024-02-09 00:05:07.012345', '1969-12-31 12:59:59.999999', '0000-06-01', '-0044-03-15', '+12345-12-31 23:00']}'`;
const invalid =
  "YYYY ww u e A n B MMMMM QQQQQ yyyyyyy aa ddd HHH DDDD SSSSSSSSSS V OO XXXXXX zzzzz T ] # { 'open".split(' ');

const read = pairs(
  '20240229|yyyyMMdd',
  '240229134507|yyMMddHHmmss',
  '20240229134507123|yyyyMMddHHmmssSSS',
  '2024229|yyyyMdd',
  '2024-2-9|yyyy-MM-dd',
  '2024-02-09|y-M-d',
  '2023-02-29|yyyy-MM-dd',
  '1582-10-10|yyyy-MM-dd',
  '-0044-03-15|yyyy-MM-dd',
  '-0000|yyyy',
  '+2024|yyyy',
  '12345|yyyy',
  '+12345|yyyy',
  '+300000|yyyy',
  '99|yy',
  '44 bc|y G',
  '0 AD|y G',
  '2024 Anno Domini|yyyy GGGG',
  '02-29|MM-dd',
  '2024 366|yyyy D',
  '2023 366|yyyy DDD',
  '2024 060 02|yyyy DDD MM',
  '2024 060 03|yyyy DDD MM',
  '5 JAN 2024|d MMM yyyy',
  '5 January 2024|d MMM yyyy',
  '5 Jan 2024|d MMMM yyyy',
  '5 may 2024|d MMMM yyyy',
  '2024 2025|yyyy yyyy',
  '12:30 AM|hh:mm a',
  '12:30 pm|hh:mm a',
  '12:30|hh:mm',
  '00:30 AM|hh:mm a',
  '13 AM|HH a',
  '11 PM|K a',
  '12|K',
  'PM|a',
  '24|HH',
  '24|kk',
  '23:59:60|HH:mm:ss',
  '07.1|ss.SSSSSS',
  '07.1234|ss.SSS',
  '07.123456789|ss.SSSSSSSSS',
  '07.|ss.S',
  "2024-01-01t10|yyyy-MM-dd'T'HH",
  "2024-01-01|yyyy-MM-dd['T'HH[:mm]]",
  "2024-01-01T10:|yyyy-MM-dd['T'HH[:mm]]",
  '2024-01-01 |yyyy-MM-dd',
  ' 2024-01-01|yyyy-MM-dd',
  '２０２４|yyyy',
  '|',
  '10 Z|HH X',
  '10 +0530|HH X',
  '10 +05:30|HH XX',
  '10 -05:30:15|HH XXXXX',
  '10 +19:00|HH XXX',
  '10 +0000|HH Z',
  '10 Z|HH Z',
  '10 GMT-8|HH O',
  '10 GMT+08:00|HH ZZZZ',
  '10 Asia/Tokyo|HH VV',
  '10 UTC+01:00|HH VV',
  '10 PST|HH VV',
  '10 +01:00 Asia/Tokyo|HH XXX VV',
  'Mon|E',
  '1|Q',
);
const names =
  'UTC GMT PST PDT EST CST MDT AKST AST NST HST WET CET CEST EET MSK SAST HKT KST JST AWST ACST AEST NZDT +01:00';

export default [
  each`date_format(${instants}, ${written})`,
  inZones(
    ['UTC', 'America/New_York', 'Asia/Kolkata', '-00:30'],
    each`date_format(${[instants[0], instants[2]]}, ${offsets})`,
  ),
  inZones(
    'UTC +01:00 GMT-8 America/Los_Angeles America/Phoenix Europe/London Europe/Berlin Europe/Moscow Asia/Kolkata Asia/Shanghai Asia/Tokyo Australia/Sydney'.split(
      ' ',
    ),
    each`date_format('${['2024-01-15', '2024-07-15']}', 'z zzzz')`,
  ),
  each`date_format(${instants[0]}, ${[...quoted(invalid), "''", 'NULL', '12']})`,
  each`date_format(timestamp_micros(${['9223372036854775807', '-9223372036854775808']}), 'yyyy-MM-dd HH:mm:ss.SSSSSS')`,
  inZones(
    ['America/New_York'],
    each`date_format(${["DATE '2025-03-09'", "TIMESTAMP_NTZ '2025-03-09 02:30'", 'NULL']}, 'd HH:mm')`,
  ),
  inZones(
    ['Asia/Tokyo'],
    each`from_unixtime(${['-1', '1.9', "'86400'", '253402300800', '9223372036854775807', 'NULL']}${['', ", 'yy D'"]})`,
  ),

  each`to_timestamp(${read})`,
  each`to_timestamp('2024-${['01', '07']}-15 ${names.split(' ')}', 'yyyy-MM-dd z')`,
  each`to_timestamp('2024-07 ${['Pacific Standard Time', 'Central European Summer Time', 'Europe/Paris']}', 'yyyy-MM zzzz')`,
  inZones(
    ['America/New_York'],
    bothModes(
      each`${'to_date try_to_date to_timestamp_ltz to_timestamp_ntz try_to_timestamp unix_timestamp'.split(' ')}(${[
        ...pairs('2025-03-09 02:30|yyyy-MM-dd HH:mm', '2025-11-02 01:30 +09|yyyy-MM-dd HH:mm X', 'x|yyyy', '2024|YYYY'),
        "'2024-01-01 10:00:00'",
        "'nonsense'",
      ]})`,
    ),
    each`${'to_date to_timestamp to_timestamp_ntz to_unix_timestamp'.split(' ')}(${[
      "DATE '2025-03-09', 'x'",
      "TIMESTAMP '2025-03-09 23:30:00.5', 'yyyy'",
      "TIMESTAMP_NTZ '2025-03-09 02:30', 'yyyy'",
      "DATE '2025-03-09', NULL",
      "'2024', NULL",
      "NULL, 'YYYY'",
    ]})`,
  ),
  legacy(each`${['to_date', 'to_timestamp']}(${oneOfEach})`),
  "to_date(20240229, 'yyyyMMdd')",
  "unix_timestamp('1969-12-31 23:59:58.5', 'yyyy-MM-dd HH:mm:ss.S')",
];
