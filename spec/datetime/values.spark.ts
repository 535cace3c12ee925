/** The runtime's text rules, patterns and zones against live Spark, over more inputs than are worth recording. */
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  compilePattern,
  findZone,
  formatDate,
  formatDayTime,
  formatTimestamp,
  formatTimestampNtz,
  fromLocalMicros,
  parseDate,
  parseDayTime,
  parseTimestamp,
  parseTimestampNtz,
  toLocalMicros,
  zoneFor,
} from '../../runtime/values/datetime/index.js';
import { Spark } from '../spark/client.js';

const spark = await Spark.connect('expressions');
const ZONE = 'America/New_York';
const zone = zoneFor(ZONE);

const quote = (text) => `'${text.replace(/[\\']/g, '\\$&')}'`;
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { numRuns, seed: 7 });
const pick = (...choices) => fc.constantFrom(...choices);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const show = (value, format) => (value === null ? null : format(value, zone));

/** Each case is an expression and a function that gives our text for it, or throws our condition. */
async function agree(cases) {
  const answers = await spark.answers(
    cases.map(([sql]) => `SELECT ${sql}`),
    { 'spark.sql.session.timeZone': ZONE },
  );
  const differences = cases.flatMap(([sql, ours], index) => {
    const { error, rows } = answers[index];
    const expected = error ? error.condition : rows[0][0];
    let actual;
    try {
      actual = ours();
    } catch (thrown) {
      actual = thrown.condition ?? thrown.stack;
    }
    // Where Spark has no condition, any of ours will do. A zone name that we do not know is refused.
    const isAllowed = error
      ? expected === null && /^[A-Z_.]+$/.test(actual)
      : actual === 'UNSUPPORTED_FEATURE' && !expected;
    return actual === expected || isAllowed ? [] : `${sql}: Spark ${expected}, ours ${actual}`;
  });
  assert.equal(differences.slice(0, 40), []);
}

/** The text, or the text with one character dropped, doubled or replaced. */
const damaged = (texts) =>
  fc
    .tuple(texts, fc.nat(60), pick('', '0', '9', ' ', '-', ':', 'T', '.', '+'), fc.nat(2))
    .map(([text, at, put, cut]) => {
      return at > text.length ? text : text.slice(0, at) + put + text.slice(at + (cut & 1));
    });

test('casts from text', async () => {
  const texts = joined(
    pick('', '', '', ' ', '+', '-'),
    pick('2024', '0001', '1582', '12345', '294247', '0000'),
    pick('-03-10', '-11-3', '-2-29', '-10-10', '-1', ''),
    pick(' 02:30:00', 'T1:30:5', ' 1:30:00.5', ' 23:59:59.1234567', ' 1', 'T1:2', ''),
    pick('', '', '', 'Z', ' +1:00', '-0330', ' UTC+5', ' Asia/Tokyo', 'PST', ' '),
  );
  await agree(
    sample(damaged(texts), 300).flatMap((text) => [
      [`try_cast(${quote(text)} AS DATE)`, () => show(parseDate(text), formatDate)],
      [`try_cast(${quote(text)} AS TIMESTAMP)`, () => show(parseTimestamp(text, zone), formatTimestamp)],
      [`try_cast(${quote(text)} AS TIMESTAMP_NTZ)`, () => show(parseTimestampNtz(text), formatTimestampNtz)],
    ]),
  );
});

test('day-time intervals from text', async () => {
  const units = ['day', 'hour', 'minute', 'second'];
  const types = units.flatMap((start, index) => units.slice(index).map((end) => ({ kind: 'day_time', start, end })));
  const texts = pick('7', '-1 02', '1 2:03', '+1 23:59:59.9', '100:07', '-25:00:01.000001', '61.5', '106751991');
  await agree(
    sample(fc.tuple(damaged(texts), pick(...types), fc.boolean()), 250).map(([body, type, asLiteral]) => {
      const name = type.start === type.end ? type.start : `${type.start} to ${type.end}`;
      const text = asLiteral ? `interval -'${body}' ${name}` : body;
      return [`CAST(${quote(text)} AS INTERVAL ${name})`, () => formatDayTime(parseDayTime(text, type), type)];
    }),
  );
});

test('patterns, written and read back', async () => {
  const fields = 'y yy yyy yyyy yyyy yyyyy G M MM MM MMM LLLL d dd dd D DDD H HH k K hh a m mm s ss S SSS SSSSSSSSS';
  const others = "X XX XXX XXXXX x xxxx Z ZZZZ O VV z zzzz E Q F g [HH] [.SS] 'T' ''";
  const part = joined(pick(...`${fields} ${fields} ${others}`.split(' ')), pick('', '', ' ', '-', '/'));
  const patterns = fc.array(part, { minLength: 1, maxLength: 5 }).map((parts) => parts.join(''));
  const instants = fc.oneof(fc.bigInt(0n, 4n * 10n ** 15n), fc.bigInt(-(10n ** 17n), 4n * 10n ** 17n));
  await agree(
    sample(fc.tuple(patterns, instants), 500).flatMap(([pattern, micros], index) => {
      const write = () => compilePattern(pattern).formatTimestamp(micros, zone);
      const cases = [[`date_format(timestamp_micros(${micros}), ${quote(pattern)})`, write]];
      let text;
      try {
        text = fc.sample(damaged(fc.constant(write())), { numRuns: 1, seed: index })[0];
      } catch {
        return cases;
      }
      const read = () => show(compilePattern(pattern).parseTimestamp(text, zone), formatTimestamp);
      return [...cases, [`try_to_timestamp(${quote(text)}, ${quote(pattern)})`, read]];
    }),
  );
});

test('every region, to and from local time', async () => {
  // Java and Node carry their own releases of the zone database, which differ for a few regions at any time.
  const seconds = sample(fc.integer({ min: -4e9, max: 1.6e9, noBias: true }), 60).concat(-1e12, 3e10, 1e12);
  const regions = Intl.supportedValuesOf('timeZone').filter((_, index) => index % 8 === 0);
  await agree(
    regions.flatMap((id) =>
      Object.entries({ from_utc_timestamp: toLocalMicros, to_utc_timestamp: fromLocalMicros }).map(([name, shift]) => [
        `transform(array(${seconds}), s -> unix_seconds(${name}(timestamp_seconds(s), '${id}')) - s) =
          array(${seconds.map((s) => `${shift(BigInt(s) * 1_000_000n, zoneFor(id)) / 1_000_000n - BigInt(s)}L`)})`,
        () => 'true',
      ]),
    ),
  );
});

test('which zone ids exist', async () => {
  const ids =
    'Z z UT utc GMT0 GMT+0 GMT+1 UTC-01:30 UT+013015 +1 +1:0 +01:5 +18 +18:01 +0160 +1:00:00 EST est EDT CET PST8PDT ROC ' +
    'ROK US/Pacific us/pacific US/PACIFIC Asia/Kolkata asia/kolkata Etc/GMT+5 Etc/GMT-14 Etc/Zulu GB-Eire W-SU NZ-CHAT ' +
    'America/Argentina/Buenos_Aires America/Knox_IN America/Indiana/Knox Europe/Kyiv Antarctica/South_Pole ' +
    'Chile/EasterIsland Mexico/BajaSur SystemV/EST5EDT Factory Europe Europe/Nowhere IST BST Australia/ACT Etc/Unknown';
  await agree(
    ids
      .split(' ')
      .map((id) => [`isnotnull(try_cast('2020-01-01 00:00:00 ${id}' AS TIMESTAMP))`, () => `${!!findZone(id)}`]),
  );
});

test.run();
