/** The arithmetic behind dates and timestamps, against Date, bigint and Intl. */
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as time from '../../runtime/values/datetime/index.js';
import { highHalf, splitHalves } from '../../runtime/values/halves.js';

const check = (arbitraries, body, numRuns = 2000) => fc.assert(fc.property(...arbitraries, body), { seed: 1, numRuns });
const floorDiv = (value, divisor) => value / divisor - (value % divisor < 0n ? 1n : 0n);

const LONG = 2n ** 63n;
/** Any timestamp, and those within a microsecond of the start of a day, where rounding could go wrong. */
const micros = fc.oneof(
  fc.bigInt(-LONG, LONG - 1n),
  fc.tuple(fc.bigInt(-106_751_991n, 106_751_991n), fc.bigInt(-1n, 1n)).map(([day, off]) => day * 86_400_000_000n + off),
);

test('the calendar agrees with Date', () => {
  check([fc.integer({ min: -1e8, max: 1e8 })], (days) => {
    const date = new Date(days * 86_400_000);
    const civil = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
    assert.equal([time.yearOf(days), time.monthOf(days), time.dayOfMonth(days)], civil);
    assert.is(time.daysFromCivil(...civil), days);
    assert.is(time.weekdayOf(days), (date.getUTCDay() + 6) % 7);
  });
});

test('every day of one 400-year cycle has its month and day', () => {
  for (let days = 0; days < 146_097; days++) {
    const date = new Date(days * 86_400_000);
    if (time.dayOfMonth(days) !== date.getUTCDate() || time.monthOf(days) !== date.getUTCMonth() + 1) {
      assert.unreachable(date.toISOString());
    }
  }
});

test('every DATE and TIMESTAMP reads back from its text', () => {
  check([fc.integer(), micros], (days, instant) => {
    assert.is(time.parseDate(time.formatDate(days)), days);
    assert.is(time.parseTimestampNtz(time.formatTimestampNtz(instant)), instant);
  });
});

test('halves divide as bigints do', () => {
  check([micros], (value) => {
    const halves = [splitHalves(value), highHalf()];
    assert.is(BigInt(time.secondsOfHalves(...halves)), floorDiv(value, 1_000_000n));
    assert.is(BigInt(time.hoursOfHalves(...halves)), floorDiv(value, 3_600_000_000n));
    assert.is(BigInt(time.daysOfHalves(...halves)), floorDiv(value, 86_400_000_000n));
    assert.is(time.tryMicros(time.secondsOfHalves(...halves), time.microOfHalves(...halves)), value);
  });
});

test('microseconds overflow exactly at 64 bits', () => {
  assert.is(time.tryMicros(9_223_372_036_854, 775_807), LONG - 1n);
  assert.is(time.tryMicros(9_223_372_036_854, 775_808), null);
  assert.is(time.tryMicros(-9_223_372_036_854, -775_808), -LONG);
  assert.is(time.tryMicros(-9_223_372_036_855, 224_191), null);
  assert.is(time.tryMicros(2 ** 63, 0), null);
});

test('kept transitions give the clock that Intl gives', () => {
  for (const timeZone of ['America/New_York', 'Africa/Casablanca', 'Australia/Lord_Howe']) {
    const clock = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    const zone = time.zoneFor(timeZone);
    const seconds = fc.oneof(fc.integer({ min: 1.5e9, max: 1.8e9 }), fc.integer({ min: -1e10, max: 1e11 }));
    const agrees = (at) => assert.is(time.formatTimestamp(BigInt(at) * 1_000_000n, zone), clock.format(at * 1000));
    check([seconds], agrees, 60);
  }
});

test('rebasing keeps the date as the Julian calendar wrote it', () => {
  // Astronomers' day numbers, less that of 1970-01-01.
  const rebased = (dayNumber) => time.formatDate(time.rebaseJulianDays(dayNumber - 2_440_588));
  assert.is(rebased(2_299_161), '1582-10-15');
  assert.is(rebased(2_299_160), '1582-10-04');
  assert.is(rebased(1_721_424), '0001-01-01');
  assert.is(rebased(0), '-4712-01-01');
  // The Julian 1500-02-29.
  assert.is(rebased(2_268_992), '1500-03-01');
});

test('rebasing keeps the clock that java.util.TimeZone showed', () => {
  const zone = time.zoneFor('America/Los_Angeles');
  const noonOfYearOne = ((1_721_424n - 2_440_588n) * 24n + 12n + 8n) * 3_600_000_000n;
  assert.is(time.formatTimestamp(time.rebaseJulianMicros(noonOfYearOne, zone), zone), '0001-01-01 12:00:00');
  assert.is(time.rebaseJulianMicros(-1n, zone), -1n);
});

test.run();
