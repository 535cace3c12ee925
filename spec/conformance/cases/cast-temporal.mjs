import { bothModes, each, inZones } from '../write.mjs';

const instants = each`TIMESTAMP '${['1969-12-31 23:59:59.5', '1970-01-01 00:02:08', '2038-01-19 03:14:08', '9999-12-31 23:59:59.999999']}'`;
const intervals = [
  "INTERVAL '-1-11' YEAR TO MONTH",
  "INTERVAL '178956970' YEAR",
  "INTERVAL '-1 23:59:59.999999' DAY TO SECOND",
  "INTERVAL '2562047788' HOUR",
  "INTERVAL '1:30' HOUR TO MINUTE",
];

export default [
  bothModes(
    each`CAST(${instants} AS ${['TINYINT', 'INT', 'BIGINT', 'FLOAT', 'DOUBLE', 'DECIMAL(16,6)']})`,
    each`CAST(${['-1Y', '2147483647', '9223372036854L', '9223372036855L', '-9223372036854775808L', '-0.0000019', '99999999999999999999999.5', '1.0000005D', '-0.1F', '1e13D', "double('NaN')", "float('inf')"]} AS TIMESTAMP)`,
    each`CAST(${intervals} AS ${['TINYINT', 'INT', 'DECIMAL(7,1)']})`,
    each`CAST(${['-1Y', '178956971', '106751992L', '1.54', '-0.0000005', '1e20BD']} AS INTERVAL ${['YEAR', 'MONTH', 'DAY', 'DAY TO SECOND']})`,
    each`CAST(${["'x'", "''", "' 2024-02-29T01:02:03.4+01:00 '", "'2023-02-29'", "'2024'"]} AS ${['DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ']})`,
    each`CAST(${["'x'", "'1-2'", "'1 2:3:4.5'", "'1 day'"]} AS INTERVAL${['', ' YEAR TO MONTH', ' DAY TO SECOND']})`,
    each`CAST(DATE '+5000000-01-01' AS ${['TIMESTAMP', 'TIMESTAMP_NTZ', 'STRING']})`,
  ),
  each`TRY_CAST(${["'x'", '1e20BD', '9223372036854775807L']} AS ${['TIMESTAMP', 'INTERVAL YEAR', 'INTERVAL SECOND']})`,
  each`TRY_CAST(${[...intervals, ...instants]} AS ${['SMALLINT', 'DECIMAL(2,0)']})`,
  each`TRY_CAST(${["DATE '+5000000-01-01'", '1e13D', "double('NaN')"]} AS TIMESTAMP)`,
  each`CAST(${intervals} AS ${['BIGINT', 'STRING']})`,
  each`CAST(CAST(${intervals[0]} AS INTERVAL ${['YEAR', 'MONTH']}) AS INTERVAL MONTH)`,
  each`CAST(CAST(${intervals[2]} AS INTERVAL ${['DAY', 'HOUR', 'DAY TO MINUTE', 'MINUTE TO SECOND']}) AS INTERVAL SECOND)`,
  'CAST(CAST(1.54 AS INTERVAL YEAR) AS INTERVAL MONTH)',
  inZones(
    ['UTC', 'America/Sao_Paulo'],
    each`CAST(${["DATE '2018-11-04'", "DATE '1500-03-01'", "TIMESTAMP '2018-02-18 02:30:00Z'", "TIMESTAMP '1969-12-31 23:59:59.999999Z'", "TIMESTAMP_NTZ '2018-11-04 00:30:00'", "TIMESTAMP_NTZ '2018-02-17 23:30:00'", "'2018-11-04 00:30'"]} AS ${['DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ', 'STRING']})`,
  ),
  each`CAST(0.${['9', '4'].map((first) => first + '9'.repeat(37))} AS ${['TIMESTAMP', 'INTERVAL MONTH', 'INTERVAL SECOND']})`,
];
