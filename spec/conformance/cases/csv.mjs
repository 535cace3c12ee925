import { texts } from '../quote.mjs';
import { each, inZones } from '../write.mjs';

const field = (type, ...values) => each`from_csv(${texts(...values)}, 'a ${type}, _corrupt_record STRING')`;
const lines = texts(
  '',
  ' ',
  ',',
  'a',
  'a,b,c',
  ' a , b ',
  '"",NA',
  '"a,b",é🚀',
  '"a""b","a\\"b"',
  '"a"b,c',
  '"a" ,c',
  ' "a",c',
  '"a,b',
  'a"b,"\\\\"',
  'a\nb,c\r\n',
  '#a,b',
);
const cells = "struct('#a', NULL, '', ' ', ' a ', 'a,b', 'a;\"b', '\"', 'a\\\\b', 'a\\\\,', 'a\\nb', 'it\\'s', 'NA')";

export default [
  each`from_csv(${lines}, 'a STRING, b STRING, _corrupt_record STRING'${['', ", map('escape', '\"')", ", map('nullValue', 'NA')", ", map('ignoreLeadingWhiteSpace', 'true', 'ignoreTrailingWhiteSpace', 'true', 'emptyValue', 'E')", ", map('quote', '')"]})`,
  each`from_csv('1;2||3\\t4', 'a STRING, b STRING', map(${["'sep', ';'", "'delimiter', '||'", "'sep', '\\\\t'", "'sep', ''", "'header', 'true'"]}))`,
  field('TINYINT', '127', '128'),
  field('INT', '+1', '-0', '007', ' 1', '1.0', '2147483648', '"1"'),
  field('BIGINT', '-9223372036854775808', '9223372036854775808'),
  field('DOUBLE', '1e400', ' 1.5 ', '1d', '0x1p3', 'NaN', 'nan', 'Inf', '-Inf', 'Infinity', 'inf', '"1,5"'),
  field('FLOAT', '16777217', '-0'),
  field('DECIMAL(5,2)', '1.005', '1000', '"1,0.5"', '1e2', ' 1'),
  field('BOOLEAN', 'TRUE', 't', '1'),
  field('BINARY', 'é'),
  field('DATE', '2024-02-29', '2024-2-9', '2023-02-29', '2024', '45293', '1', '2024-01-02 03:04'),
  inZones(
    ['UTC', 'Asia/Kolkata'],
    ['TIMESTAMP', 'TIMESTAMP_NTZ'].map((type) =>
      field(type, '2024-01-02T03:04:05.678901Z', '2024-01-02 03:04', '1500-01-01', '1'),
    ),
  ),
  field('INTERVAL DAY', "INTERVAL '1' DAY", 'x'),
  each`from_csv('1', ${["'a ARRAY<INT>'", "'ARRAY<INT>'", "'STRUCT<a: INT>'", "'a VOID'", "'a INTERVAL'", "'a b c'", 'NULL', "schema_of_csv('0')"]})`,
  each`from_csv(${["'1,2'", "'1'", "'1,2,3'", "'1,x'", "'1,'", "''", 'NULL', '1']}, 'a INT, b INT', map('mode', 'FAILFAST'))`,
  each`from_csv('${['26/08/2015', '2015-08-26']}', 'a ${['DATE', 'TIMESTAMP']}', map('dateFormat', 'dd/MM/yyyy', 'timestampFormat', 'dd/MM/yyyy'))`,
  "from_csv('n,p,m', 'a DOUBLE, b FLOAT, c DOUBLE', map('nanValue', 'n', 'positiveInf', 'p', 'negativeInf', 'm'))",

  each`to_csv(${cells}${['', ...["'sep', ';'", "'sep', '\\t'", "'quoteAll', 'true'", "'escapeQuotes', 'false'", "'escape', '\"'", "'quote', '\\''", "'nullValue', 'NA'", "'nullValue', 'a,b'", "'emptyValue', ''", "'emptyValue', 'E'", "'emptyValue', 'E', 'nullValue', 'N', 'quoteAll', 'true'", "'ignoreTrailingWhiteSpace', 'false'", "'ignoreLeadingWhiteSpace', 'false', 'ignoreTrailingWhiteSpace', 'false'"].map((options) => `, map(${options})`)]})`,
  each`to_csv(struct(${['', 'NULL', "''", 'NULL, NULL', "1e10, float('NaN'), 1.50, 0.00000001, true", "X'', X'61FF'", "DATE '0001-01-01', TIMESTAMP '2024-01-02 03:04:05.678901', TIMESTAMP_NTZ '2024-01-02 03:04:05'", 'INTERVAL 1 DAY, INTERVAL 1 YEAR, make_interval(1)', "array(NULL, 1, NULL), map('a', NULL, 'b', 1), (NULL, 'x', NULL), array()"]})${['', ", map('nullValue', '-', 'dateFormat', 'd MMM')"]})`,
  "to_csv(struct(' a ', ''), map('ignoreLeadingWhiteSpace', 'false'))",
  each`from_csv(${texts('"', 'a,"', '"a\\', '"a""', '""a,b')}, 'a STRING, b STRING')`,
  each`to_csv(struct(${["' #a'", "'a\\r'"]}))`,
  inZones(['America/St_Johns'], "to_csv(struct(TIMESTAMP '1800-07-01 00:00:00'))"),
  each`to_csv(${['1', 'NULL', 'array(1)']})`,
  each`schema_of_csv(${[...texts('', ',', '1,2147483648,12345678901234567890,1.5,1e5,1d, 1,"1,000",007,1.', 'true,NaN,Inf,inf,a,""', '2024-01-02,2024-1-2,2024-01,2024-01-02 03:04:05,2024-01-02T03:04:05Z,10:00,2023-02-29', '1'.repeat(39)), 'NULL', 'string(rand())']})`,
  each`schema_of_csv('2024-01-02;02/01/2024;NA', map('sep', ';', ${["'preferDate', 'false'", "'dateFormat', 'dd/MM/yyyy'", "'timestampFormat', 'dd/MM/yyyy'", "'nullValue', 'NA'"]}))`,
];
