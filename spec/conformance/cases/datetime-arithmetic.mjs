import { bothModes, each, inZones, legacy } from '../write.mjs';

const temporal = [
  "DATE '2024-01-31'",
  "TIMESTAMP '2024-03-31 10:00'",
  "TIMESTAMP_NTZ '2023-12-31 02:00'",
  "INTERVAL '1' MONTH",
  "INTERVAL '2' DAY",
  'make_interval(0, 1, 0, 1)',
];
const others = ['NULL', '2', "'2024-01-01'"];
const factors = ['-3Y', '9223372036854775807L', '0.5', '-2.5D', '1.5F', '0', "double('NaN')", "'2'", 'NULL'];
const longest = {
  months: "INTERVAL '2147483647' MONTH",
  fewestMonths: "INTERVAL '-2147483648' MONTH",
  micros: "INTERVAL '9223372036854.775807' SECOND",
  fewestMicros: "INTERVAL '-9223372036854.775808' SECOND",
};

export default [
  inZones(
    ['Europe/Berlin'],
    each`${temporal} ${['+', '-']} ${[...temporal, ...others]}`,
    each`${others} ${['+', '-']} ${temporal}`,
  ),
  legacy(each`${temporal.slice(0, 2)} ${['+', '-']} '2024-01-01'`, each`'2024-01-01' ${['+', '-']} ${temporal}`),
  each`${[temporal[0], temporal[4], '2', 'NULL']} ${['*', '/']} ${[temporal[1], temporal[3]]}`,
  each`DATE '2024-01-01' ${['+', '-']} ${['1L', '1.5', '-2147483648', "INTERVAL '25' HOUR", "INTERVAL '1 00' DAY TO HOUR", longest.months]}`,
  bothModes(each`DATE '2024-01-01' ${['+', '-']} make_interval(0, 0, 0, 0, ${[1, 24]})`),
  inZones(
    ['America/New_York'],
    each`unix_micros(TIMESTAMP '${['2025-03-08 02:30', '2025-11-01 01:30', '2025-11-03 01:30']}' ${['+', '-']} ${["INTERVAL '1' DAY", "INTERVAL '24' HOUR", "INTERVAL '23:59:59.5' HOUR TO SECOND", 'make_interval(0, 0, 0, 0, 24)']})`,
    each`unix_micros(TIMESTAMP '${['2025-10-02 01:30', '2025-12-02 01:30', '2025-02-09 02:30']}' ${['+', '-']} INTERVAL '1' MONTH)`,
    each`TIMESTAMP '2025-11-02 06:10:00Z' - TIMESTAMP '${['2025-11-02 05:50:00Z', '1500-01-01', '2026-01-01 00:00:00.000001']}'`,
  ),
  each`timestamp_micros(${['9223372036854775807', '-9223372036854775808']}) ${['+', '-']} ${["INTERVAL '0.000001' SECOND", "INTERVAL '1' YEAR", 'timestamp_micros(1)']}`,
  "date_from_unix_date(2147483647) - DATE '1970-01-01'",

  each`${["INTERVAL '-5' MONTH", "INTERVAL '0.000005' SECOND", 'make_interval(1, 1, 0, 3, 0, 0, 0.000001)']} ${['*', '/']} ${factors}`,
  legacy(each`make_interval(1, 1, 0, 3) ${['*', '/']} ${['0', '1e10D', '-1e-10D']}`),
  each`${['-', 'abs', 'positive']}(${[...Object.values(longest), 'make_interval(-1, 0, 0, 1)', "INTERVAL '0' YEAR"]})`,
  each`${Object.values(longest)} ${['/ -1', '* -1', '/ -1.0']}`,
  each`${[longest.months, longest.fewestMonths]} ${['+', '-']} INTERVAL '1' YEAR`,
  each`${[longest.micros, longest.fewestMicros]} ${['+', '-']} INTERVAL '1' HOUR`,
  "INTERVAL '1' MINUTE + INTERVAL '1' DAY",
  bothModes(
    each`make_interval(0, ${['2147483647', '-2147483648']}) ${['+', '-']} make_interval(0, 1)`,
    '-make_interval(0, -2147483648)',
    each`INTERVAL '-7' YEAR div ${["INTERVAL '5' MONTH", "INTERVAL '0' MONTH", 'NULL', '2', "INTERVAL '1' DAY"]}`,
    `${longest.fewestMicros} div INTERVAL '-0.000001' SECOND`,
    each`try_${['add', 'subtract']}(${[`DATE '2024-01-01', ${longest.months}`, "DATE '2024-01-01', 1", `${longest.micros}, ${longest.micros}`, "DATE '2024-01-01', make_interval(0, 0, 0, 1, 1)", "'x', INTERVAL '1' DAY", 'make_interval(0, 2147483647), make_interval(0, 1)']})`,
    each`try_${['multiply', 'divide']}(${[longest.fewestMonths, 'make_interval(1)']}, ${[0, -1, '1e10D']})`,
  ),

  each`make_ym_interval(${['', '1', '-1, 13', '178956970, 7', '178956970, 8', '178956971, -12', 'NULL', "'1', 1.9", '1, 2, 3']})`,
  each`make_dt_interval(${['', '-1, 25', '0, 0, 0, -0.0000005', '106751991, 4, 0, 54.775807', '106751991, 4, 0, 54.775808', '106751992, -48', '1, NULL']})`,
  bothModes(
    each`${['', 'try_']}make_interval(${['', '1, -13, 1, -7, 25, -1, -0.5', '2147483647', '0, 0, 306783379', '0, 0, 0, 0, 2147483647, 2147483647, 999999999999', 'NULL']})`,
  ),
  each`CAST('${['1 year 2 months', 'interval -1 week + 2 DAYS', '.5 seconds', '- 1.000000001 second', '1.5 days', '1 fortnight', '1', '', '2147483648 days']}' AS INTERVAL)`,
  each`CAST('${['1-2', '-0-11', '1-12', '178956970-8', '1', "interval -\\'-1-2\\' year to month"]}' AS INTERVAL ${['YEAR TO MONTH', 'MONTH']})`,
];
