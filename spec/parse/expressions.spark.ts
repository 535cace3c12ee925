/**
 * Spark evaluates each text, and our fully parenthesized reading of it. The two agree only if we read the text as Spark
 * does. Where we refuse a text, Spark must refuse it with the same condition.
 */
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseExpression, printSyntax } from '../../compiler/parse/index.js';
import { Spark } from '../spark/client.js';

const lines = (text) => text.trim().split(/\s*\n\s*| ¦ /);

const WRITTEN = lines(String.raw`
  2147483647 ¦ 2147483648 ¦ -2147483648 ¦ -(2147483648) ¦ - 2147483648 ¦ -9223372036854775808 ¦ 9223372036854775808
  -128Y ¦ 128y ¦ -32768s ¦ 32768S ¦ 9223372036854775808L ¦ 007 ¦ 1. ¦ .5 ¦ 0.00 ¦ 00.10 ¦ -0.0 ¦ -0.0d ¦ 1e2 ¦ 1.E-2 ¦ .1e+1f
  1e309 ¦ 1e-400 ¦ 3.4028235e38f ¦ 3.4028234e38F ¦ 1.00000017881393432617187499f ¦ 1bd ¦ 1e2BD ¦ 0e2bd ¦ 1.5e-3bd ¦ 12.5e1bd
  1e38bd ¦ 1e-39bd ¦ 99999999999999999999999999999999999999 ¦ 999999999999999999999999999999999999999 ¦ 1.5L ¦ 1day ¦ 1e
  'a''b' ¦ "a""b" ¦ 'a""b' ¦ 'a' 'b' "c" ¦ '''' ¦ 'a\'b' ¦ hex('\0\b\n\r\t\Z\\\%\_\q\f') ¦ hex('\101\177\200\18\u00e9\u12')
  hex('\U0001F600') ¦ hex('\ud83d\ude00') ¦ hex('\ud83d') ¦ hex('\U00110000') ¦ r'a\n' ¦ R"a\" ¦ r'a''b' ¦ 'a' r'\b' ¦ 'a
  hex(X'') ¦ hex(x'abc') ¦ hex(X 'fF') ¦ X'g' ¦ hex(x'a' 'b') ¦ DATE '2024-01-' '02' ¦ date"2024-02-29" ¦ foo 'a' ¦ int '1'
  TIMESTAMP_NTZ '2024-01-01 1:2:3' ¦ TIMESTAMP_LTZ '2024-01-01' ¦ 1 /* a /* b */ c */ + 2 ¦ 1 /* a ¦ 1 -- 2 ¦ 1 - -2 ¦ é
  INTERVAL 1 YEAR ¦ INTERVAL 1 YEARS 2 MONTH ¦ INTERVAL -1 DAY +2 HOURS ¦ INTERVAL -'-1' DAY ¦ INTERVAL 1 WEEK ¦ INTERVAL 1.5 SECONDS
  INTERVAL 1.5 DAY ¦ INTERVAL 1 MILLISECOND 2 MICROSECONDS ¦ INTERVAL 1 NANOSECOND ¦ INTERVAL 1 SECOND 1 DAY ¦ INTERVAL 1 MONTH 1 DAY
  INTERVAL '1 day 2 hours' ¦ INTERVAL 'interval 3 months' ¦ INTERVAL '1' ¦ INTERVAL '' ¦ INTERVAL '1 day' HOUR ¦ INTERVAL '1 year 1 day'
  INTERVAL '1-2' YEAR TO MONTH ¦ INTERVAL -'1-2' YEAR TO MONTH ¦ INTERVAL '1-12' YEAR TO MONTH ¦ INTERVAL 1 YEAR TO MONTH
  INTERVAL '1 2:3:4.5' DAY TO SECOND ¦ INTERVAL -'-2:3' HOUR TO MINUTE ¦ INTERVAL '1' DAY TO DAY ¦ INTERVAL '1' MONTH TO YEAR
  INTERVAL '-178956970-8' YEAR TO MONTH ¦ INTERVAL 178956971 YEARS ¦ INTERVAL 106751992 DAYS ¦ INTERVAL '-106751991 04:00:54.775808' DAY TO SECOND
  INTERVAL 1 DAY - INTERVAL 1 HOUR ¦ INTERVAL 1 DAY * 2 ¦ INTERVAL '1' DAY '2' HOUR ¦ INTERVAL 1 DAY '1:2' HOUR TO MINUTE ¦ INTERVAL .5 SECOND
  -1::string ¦ -'1'::int ¦ '1'::int::string ¦ cast(1 as dec) ¦ cast(1 as numeric(5)) ¦ cast(1 as decimal(39)) ¦ cast(1 as decimal(2,3))
  cast(1 as char) ¦ cast(1 as varchar(2)) ¦ cast(1 as array) ¦ cast(1 as map) ¦ cast(1 as struct) ¦ cast(1 as text) ¦ cast(1 as int(3))
  cast(null as struct<>) ¦ cast(null as array<array<map<int,long>>>) ¦ cast(null as struct<a int not null comment 'x', b:real>)
  cast(null as timestamp without time zone) ¦ cast(null as interval hour to second) ¦ cast(null as interval day to day) ¦ cast(1 as decimal(1,1,1))
  try_cast('x' as short) ¦ cast(null as interval) ¦ cast(null as interval year to day)
  extract(year from date'2024-03-01') ¦ extract('year', date'2024-03-01') ¦ position('b' in 'abc') ¦ position('b' in ('abc')) ¦ position('b', 'abcb', 3)
  substring('abcd' from 2) ¦ substr('abcd' from 2 for 2) ¦ substring('abcd', 2 for 1) ¦ substring(1 is distinct from 2, 2)
  trim(both 'x' from 'xax') ¦ trim(leading from ' a ') ¦ trim(trailing 'x' from 'xax') ¦ trim('x' from 'xax') ¦ trim(both 'a')
  overlay('abcd' placing 'x' from 2) ¦ overlay('abcd' placing 'x' from 2 for 0) ¦ dateadd(day, 1, date'2024-01-01') ¦ date_add(date'2024-01-01', 1)
  datediff(Month, date'2024-01-01', date'2024-03-01') ¦ timediff(hour, date'2024-01-01', date'2024-01-02') ¦ timestampadd('day', 1, date'2024-01-01')
  timestampadd(days, 1, date'2024-01-01') ¦ 'a' like any ('b', 'a') ¦ 'a' not like all ('a', 'b') ¦ 'a' not ilike some ('A', null) ¦ 'a' like all ()
  'a%' like 'a/%' escape '/' ¦ 'a' like 'a' escape '' ¦ 'a' not regexp 'b' ¦ 1 ! in (1) ¦ 1 is ! null ¦ !true ¦ 1 in () ¦ (1, 2) in ((1, 2))
  null is unknown ¦ 1 is unknown ¦ true is not unknown ¦ null is not true ¦ 1 is null is null ¦ 1 = not(true) ¦ 1 between 0 and 2 and false
  case 1 when 1 then 'a' end ¦ case when false then 1 else 2 end ¦ case else 1 end ¦ (1 as a, 2 b).b ¦ (1 as a) ¦ struct(1 a).a ¦ array(1, 2)[1]
  transform(array(1), x -> x + 1) ¦ aggregate(array(1), 0, (a, b) -> a + b) ¦ exists(array(1), x -> x = 1)
  count(distinct 1) ¦ count(all 1) ¦ count(*) filter (where false) ¦ 1 > > 2 ¦ 1 + ¦ (1 ¦ 1 2 ¦ array(1,) ¦ 1 as a-b ¦ 1 !> 2 ¦ 1 !< 2 ¦ 1 == 1
`);

const OPERATORS = '+ - * % DIV || & | ^ << >> >>> = <> < >= <=> AND OR'.split(' ');
const PREDICATES = ['IS NULL', 'IS NOT TRUE', 'IN (1, 2)', 'NOT BETWEEN 1 AND 3', 'IS DISTINCT FROM 2', "LIKE '1%'"];

/** Operators in a row with no parentheses, so that precedence alone decides. */
function operatorChains() {
  const prefix = fc.constantFrom('', '', '', '', '', '- ', '~ ', '+ ', 'NOT ');
  const suffix = fc.constantFrom('', ...PREDICATES.flatMap((predicate) => ['', '', '', '', ` ${predicate}`]));
  const operand = fc.tuple(prefix, fc.integer({ min: 1, max: 9 }), suffix).map((parts) => parts.join(''));
  const link = fc.tuple(fc.constantFrom(...OPERATORS), operand);
  const chain = fc.tuple(operand, fc.array(link, { minLength: 2, maxLength: 4 }));
  return fc.sample(chain, { seed: 3, numRuns: 600 }).map((parts) => parts.flat(2).join(' '));
}

const outcome = ({ error, columns, rows }) =>
  error ? { condition: error.condition } : { type: columns[0].type, rows };

async function differences(texts, settings) {
  const spark = await Spark.connect('expressions');
  const ask = async (list) =>
    (
      await spark.answers(
        list.map((text) => `SELECT ${text}`),
        settings,
      )
    ).map(outcome);
  const readings = texts.map((text) => {
    try {
      return { printed: printSyntax(parseExpression(text)) };
    } catch (error) {
      return { printed: 'NULL', refusal: { condition: error.condition } };
    }
  });
  const expected = await ask(texts);
  const ours = await ask(readings.map(({ printed }) => printed));
  return texts.flatMap((text, index) => {
    const { printed, refusal } = readings[index];
    const [theirs, actual] = [expected[index], refusal ?? ours[index]];
    const unnamed = theirs.condition === null || theirs.condition?.startsWith('_LEGACY');
    const agree = (unnamed && 'condition' in actual) || JSON.stringify(theirs) === JSON.stringify(actual);
    return agree ? [] : [`${text} read as ${printed}: ${JSON.stringify(actual)}, Spark ${JSON.stringify(theirs)}`];
  });
}

test('literals, types and special syntax', async () => {
  assert.is((await differences(WRITTEN, {})).join('\n'), '');
});

test('precedence', async () => {
  assert.is((await differences(operatorChains(), { 'spark.sql.ansi.enabled': false })).join('\n'), '');
});

test.run();
