import { each } from '../write.mjs';

const quoted = (list) => list.split('|').map((text) => `'${text}'`);
const reals = [
  '0.0D',
  '-0.0D',
  '0.125D',
  '-1234567.885D',
  '1e-5D',
  '999999.5D',
  '1e22D',
  '0.1F',
  "double('NaN')",
  "double('-Infinity')",
];

export default [
  each`format_string(${quoted('%d|%,d|%+08d|%(d|% d|%-6d.|%x|%#X|%#010o|%s|%c|%.2d|%-d')}, ${['0', '-1234567', '-1Y', '9223372036854775807L', 'NULL']})`,
  each`format_string(${quoted('%f|%.0f|%,.2f|%+012.3f|%(.1f|%e|%.0E|%g|%.3g|%s|%d')}, ${reals})`,
  each`format_string(${quoted('%s|%S|%5s|%-5s.|%.2s|%b|%B|%d|%f')}, ${["'aéc'", 'true', 'NULL', '1.50', '0.00000001', "DATE '1970-01-11'"]})`,
  each`printf(${[...quoted('|%%%n|%2$s %1$s %s %<s|%3$s|%0$s|%q|100%|%s %s %s'), 'NULL']}, 'a', 'b')`,
  each`format_number(${[...reals, '2.5', '-0.001', '1234567890123456789L', '127Y', '2.675D', "'1'", 'NULL']}, ${[-1, 0, 2, 20, 'NULL']})`,
  each`format_number(${['0', '-1234.565', '0.256D']}, ${quoted('|#|#.##|0.0#|#,##0.00|000000|#,####|.00|.##|#.|0.0%|$#,##0;($#,##0)|#.00 kg|##################.###')})`,
  'format_number(1, 2L)',
  each`try_to_number(${quoted('454|-454|+4|454-|<454>|<454|12,454|1,2|$7.5|.5|5.|1.234| 4 5 ||007|$')}, ${quoted('999|000|S999|999MI|999PR|99,999|9G000|$9.99|9D90|.99|MI$999S')})`,
  each`to_number('1', ${[...quoted('|S|9$|.$9|,9|9,,9|9.9,9|9.9.9|9x|PR9|S9S|s9d9|999999999999999999999999999999999999999'), 'NULL']})`,
  "to_number('x', '9')",
  each`to_char(${['0', '454', '-454', '0.5', '-12454.80', '0.123', '1.5D', 'NULL']}, ${quoted('999|0000|S9999|9999MI|MI99999.9|9999PR|99,999.99|00G000D00|$99999.9|.99|9999.|9999.S|S$999,999')})`,
  each`to_varchar(X'6162', ${[...quoted('hex|BASE64|utf-8|x'), 'NULL']})`,
];
