import { oneOfEach } from '../values.mjs';
import { bothModes, each } from '../write.mjs';

const texts = ["''", "'a🚀é b'", 'NULL'];
const unary = ['length', 'octet_length', 'bit_length', 'upper', 'lower', 'initcap', 'ascii', 'reverse', 'soundex', 'trim', 'quote', 'mask', 'base64'];
const cased = ["'straße ßen'", "'ΟΔΟΣ Σ ΑΣ'", "'İstanbul ıi'", "'ǆem ǅ ﬁn ŉ'", "'ᾳδω ᾲ'", "'ქართული'", "'  two  words-joined\\tby tab'"];
const charsets = ["'utf-8'", "'US-ASCII'", "'ISO-8859-1'", "'UTF-16'", "'UTF-16LE'", "'UTF-16BE'", "'UTF-32'", "'cp1252'", 'NULL'];

export default [
  each`${unary}(${[...texts, "' It\\'s 42 '", '-1.50']})`,
  each`${['upper', 'lower', 'initcap']}(${cased})`,
  bothModes(each`${['length', 'reverse']}(${oneOfEach})`, each`concat('a', ${oneOfEach})`, each`substring('abc', ${oneOfEach})`),
  each`substring(${["'a🚀é b'", "X'0180FF'"]}, ${[0, 1, 2, 6, -1, -5, -7, 2147483647, -2147483648]}${['', ', 0', ', 2', ', 3', ', -1', ', 2147483647']})`,
  each`${['left', 'right']}(${[...texts, "X'6162'"]}, ${[-1, 0, 2, 9, 'NULL', "'2'"]})`,
  each`overlay(${["'a🚀é b'", 'NULL']} PLACING ${["''", "'_🚀'", "X'00'"]} FROM ${[-1, 0, 2, 9]}${['', ' FOR 0', ' FOR 3', ' FOR NULL']})`,
  "overlay(X'010203' PLACING X'FF' FROM 2)",
  each`substring_index(${["'a.b..é'", "'aaaa'", "''"]}, ${["'.'", "'aa'", "''"]}, ${[0, 1, 2, 9, -1, -2, -9]})`,
  bothModes(each`split_part('a.b..é', ${["'.'", "''", 'NULL']}, ${[0, 1, 3, 9, -1, -9]})`),
  each`trim(${['BOTH', 'LEADING', 'TRAILING']} ${["'🚀a'", "''", 'NULL', '']} FROM ${["'a🚀b🚀'", "' \\t a '", "'aa'"]})`,
  each`${['ltrim', 'rtrim', 'btrim', 'trim']}(${["'  a  '", "'xy', 'xyaxy'", "'   '"]})`,
  each`${['contains', 'startswith', 'endswith', 'instr']}(${["'a🚀é'", "''", 'NULL']}, ${["''", "'a🚀'", "'é'", "'a🚀éa'", "X'61'"]})`,
  each`${['contains', 'startswith', 'endswith']}(X'0180FF', ${["X'80'", "X'01'", "X'80FF'"]})`,
  each`locate(${["'a'", "''", 'NULL']}, ${["'🚀aba'", "''", 'NULL']}${['', ', 0', ', 3', ', 9', ', NULL']})`,
  "position('é' IN 'a🚀é')",
  each`find_in_set(${["'b'", "''", "'a,b'", 'NULL']}, ${["'a,b,,é'", "''", "'a,'"]})`,
  each`levenshtein(${["'kitten'", "''", "'🚀a'"]}, ${["'sitting'", "'a🚀'", 'NULL']}${['', ', 2', ', 3', ', 0']})`,
  each`luhn_check(${["'79927398713'", "'79927398710'", "''", "'0'", "'1 8'", '18', 'NULL']})`,
  each`soundex(${["'Robert'", "'Tymczak'", "'Pfister'", "'Ashcraft'", "'éa'", "'b-b'", "'1a'", "'Hwb'"]})`,
  each`concat(${['', "'a'", 'NULL', "X'61', X'80'", "X'61', 'b'", "1, 2", 'NULL, NULL', "X'61', NULL"]})`,
  each`concat_ws(${["'-'", "''", 'NULL', '1']}${['', ", 'a'", ", NULL, 'a', '', 1.50", ", split('a b', ' '), NULL, 'c'"]})`,
  bothModes(each`elt(${[0, 1, 3, 4, 'NULL', "'2'", '2.5']}, 'a', 2, NULL)`, "elt(1, X'80', X'81')"),
  each`repeat(${texts}, ${[-1, 0, 2, 'NULL']})`,
  each`space(${[-1, 0, 3, 'NULL']})`,
  each`${['lpad', 'rpad']}(${["'a🚀'", "X'6162'", "''"]}, ${[-1, 0, 1, 5]}${['', ", ''", ", 'é🚀'", ", X'3031'", ', NULL']})`,
  each`chr(${[-1, 0, 65, 200, 256, 321, '9223372036854775807L', 'NULL', '65.9']})`,
  each`replace(${["'aaa🚀'", "''"]}, ${["'aa'", "''", "'🚀'"]}${['', ", '$&'", ', NULL']})`,
  each`translate('ab🚀ca', ${["'a🚀a'", "''", "'abc'"]}, ${["'é'", "'1234'", "''", "'\\u0000x'"]})`,
  each`mask('AbÉé-12🚀', ${["'Q'", "'Q', 'q', 'd', 'o'", 'NULL, NULL, NULL', "'QQ'", "''", '1']})`,
  each`encode(${["''", "'a'", "'é'", "'🚀'"]}, ${charsets})`,
  each`decode(${["X''", "X'00000061'", "X'C3A9'", "X'FFFE6100'", "X'80'", "X'FEFF0061'", "X'D800'"]}, ${charsets})`,
  bothModes(each`decode(${['1', '3', 'NULL']}, 1, 'one', NULL, 'null'${['', ", 'other'"]})`, 'decode(1, 1, 10)', 'decode(1)'),
  `base64(repeat('abc', 40))`,
  `base64(repeat('abc', 19))`,
  each`${['unbase64(', 'to_binary(', 'try_to_binary(']}${["''", "'YQ'", "'YQ='", "'YQ=='", "'YWI='", "'Y'", "'Y W\\nI='", "'Y*WI'", "'YQ==YQ=='", "'YWJj='", "'YWI=='"]}${[')', ", 'base64')"]}`,
  each`${['to_binary', 'try_to_binary']}(${["'6é'", "'616'", 'NULL', '12']}${['', ", 'HEX'", ", 'utf8'", ', NULL', ", 'other'", ', 1']})`,
  each`${['is_valid_utf8', 'make_valid_utf8', 'validate_utf8', 'try_validate_utf8']}(${["'é'", "X'80'", "X'61F09F9A62'", "X'EDA080'", "X'C080'", "CAST(X'E282' AS STRING)", 'NULL', '1']})`,
];
