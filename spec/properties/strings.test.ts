/** The quick ways with strings give what the plain ways do. */
import { deepStrictEqual } from 'node:assert';
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { test } from 'uvu';
import { compileEvaluator } from '../../compiler/expressions/evaluator.js';
import { attribute } from '../../compiler/tree/expression.js';
import { BytesBuilder } from '../../runtime/batch/bytes-builder.js';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { StringReader, StringWriter } from '../../runtime/batch/text-columns.js';
import { compilePattern, UTC, zoneFor } from '../../runtime/values/datetime/index.js';
import { arrayType, BINARY, DOUBLE, INT, mapType, STRING, TIMESTAMP } from '../../runtime/values/types.js';
import { runBatch } from '../conformance/modes.js';
import { throwsCondition } from '../support/errors.js';
import { agree, resolve, runs, textOf } from './support.js';

const ASCII = 'aab Zz@[`{,';
const MIXED = `${ASCII}éßÿΣİ€🚀`;

test('a column is read and written in windows as it is string by string', () => {
  const pool = fc.oneof(
    ...[ASCII, MIXED, `${MIXED}\ufffd\ufeff`].map((each) => fc.array(textOf(each, 12), { minLength: 1 })),
  );
  const shapes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 2, 30, 90, 700), fc.nat(3)), {
    maxLength: 60,
    size: 'max',
  });
  const property = fc.property(pool, shapes, (texts, rows) => {
    const strings = rows.map(([pick, times]) => texts[pick % texts.length].repeat(times));
    const { values, offsets } = vectorOf(STRING, strings);
    const reader = new StringReader(Uint8Array.from([...values, 0xe2, 0x80]));
    // Rows are skipped, repeated and gone back to.
    for (const [index, [, , back]] of rows.entries()) {
      const row = Math.max(index - back, 0);
      deepStrictEqual(reader.read(offsets[row], offsets[row + 1]), strings[row]);
    }
    const writer = new StringWriter(strings.length);
    for (const text of strings) text === '' ? writer.addEmpty() : writer.add(text);
    deepStrictEqual(datumsOf(STRING, writer.finish(), strings.length), strings);
  });
  fc.assert(property, runs(40));
});

test('functions of bytes agree with those of strings', () => {
  const input = [attribute('s', STRING, true), attribute('t', STRING, true), attribute('n', INT, true)];
  const pair = (characters) =>
    fc.tuple(
      fc.option(textOf(characters, 9)),
      fc.option(textOf(characters, 2)),
      fc.option(fc.integer({ min: -4, max: 4 })),
    );
  const rows = fc.sample(fc.oneof(pair('ab'), pair(ASCII), pair(MIXED)), runs(1200));
  for (const sql of [
    'upper(s)',
    'lower(s)',
    'split_part(s, t, nullif(n, 0))',
    'substring_index(s, t, n)',
    'instr(s, t)',
    'locate(t, s, n)',
    'contains(s, t)',
    'replace(s, t, string(n))',
    'transform(array(s, t), x -> binary(upper(x)))',
    'array(binary(md5(s)), binary(lower(t)))',
  ]) {
    const expression = resolve(sql, input);
    deepStrictEqual(runBatch(input, expression, rows), rows.map(compileEvaluator(input, expression)), sql);
  }
});

test('encodings, and splitting at plain text, agree with independent ways', () => {
  const rows = fc.sample(fc.tuple(fc.oneof(textOf(`${MIXED}%+*~|.`, 70), textOf('a|.', 8))), runs(300));
  const formOf = ([s]) => new URLSearchParams({ s }).toString().slice(2);
  agree({ s: STRING }, rows, [
    [
      'base64(s)',
      ([s]) =>
        Buffer.from(s)
          .toString('base64')
          .replace(/.{76}(?=.)/g, '$&\r\n'),
    ],
    ['string(unbase64(base64(s)))', 's'],
    ['url_encode(s)', formOf],
    ['url_decode(url_encode(s))', 's'],
    ['reverse(s)', ([s]) => [...s].reverse().join('')],
    ["initcap(replace(s, 'é', ''))", "substring(initcap('é ' || replace(s, 'é', '')), 3)"],
    ...['aa', '\\|', '\\.a'].flatMap((plain) =>
      [-1, 1, 2].map((limit) => [plain, `(?:${plain})`].map((each) => `split(s, r'${each}', ${limit})`)),
    ),
  ]);
  const everyPair = Array.from({ length: 0x800 }, (_, code) => [`a${String.fromCharCode(code)}`]);
  agree({ s: STRING }, everyPair, [['upper(s)'], ['lower(s)']]);
});

test('timestamps as text, and searches in collections, agree with the row loop', () => {
  const micros = [40n, 56n, 59n].map((bits) => fc.bigInt(-(1n << bits), 1n << bits));
  const instant = fc
    .tuple(fc.oneof(...micros), fc.constantFrom(1n, 1000n, 1_000_000n))
    .map(([time, unit]) => time - (time % unit));
  agree({ ts: TIMESTAMP }, fc.sample(fc.tuple(instant), runs(500)), [['string(ts)']]);
  const number = fc.constantFrom(null, 0, -0, 1, Number.NaN);
  const map = fc.subarray([0, 1, Number.NaN]).map((keys) => ({ keys, values: keys.map((key) => key || null) }));
  const rows = fc.sample(fc.tuple(fc.option(fc.array(number, { maxLength: 3 })), fc.option(map), number), runs(300));
  agree({ a: arrayType(DOUBLE), m: mapType(DOUBLE, DOUBLE), x: DOUBLE }, rows, [
    ['array_contains(a, x)'],
    ['array(array_min(a), array_max(a), array_max(map_keys(m)))'],
    ['map_entries(m)'],
    ['transform(map_entries(m), entry -> entry.value)'],
    ['map_contains_key(m, x)'],
    ['array_contains(map_values(m), x)'],
    ['if(x > 0, map_keys(m), map_values(m))'],
    ['filter(map_values(m), each -> each > 0)'],
  ]);
});

test('a pattern with a fixed layout reads as the general parser does', () => {
  const part = fc.constantFrom('yyyy', 'MM', 'MMM', 'dd', 'HH', 'mm', 'ss', 'SSS', 'SSSSSSS', '-', ' ', "'T'", '0');
  const slip = fc.tuple(fc.nat(30), fc.constantFrom(...'0369-+ taé', ''));
  const instant = fc.bigInt(-(10n ** 17n), 3n * 10n ** 17n);
  const property = fc.property(
    fc.uniqueArray(part, { minLength: 1 }),
    instant,
    slip,
    fc.constantFrom('', 'XXX', 'Z'),
    (parts, micros, [at, unit], zone) => {
      const pattern = parts.join('') + zone;
      fc.pre(!/MMMMM|S{10}/.test(pattern));
      const printed = compilePattern(pattern).formatTimestamp(micros, zoneFor(at % 2 ? '-03:30' : 'UTC'));
      for (const text of [printed, printed.slice(0, at) + unit + printed.slice(at + 1)]) {
        // An optional section keeps a pattern from having a layout.
        const [quick, general] = [pattern, `${pattern}[_]`].map((each) =>
          compilePattern(each).parseTimestamp(text, UTC),
        );
        deepStrictEqual(quick, general);
      }
    },
  );
  fc.assert(property, runs(600));
});

test('a result too long for a vector is refused before it is made', () => {
  const input = [attribute('s', STRING, false)];
  throwsCondition(
    () => runBatch(input, resolve("replace(s, 'a', s)", input), [['a'.repeat(50_000)]]),
    'LIMIT_EXCEEDED',
  );
  throwsCondition(() => new BytesBuilder(1).reserve(2 ** 31), 'LIMIT_EXCEEDED');
});

test("digests agree with Node's at every length around their blocks", () => {
  const input = [attribute('b', BINARY, false)];
  const [bytes] = fc.sample(fc.uint8Array({ minLength: 300, maxLength: 300 }), runs(1));
  const rows = Array.from(bytes, (_, length) => [bytes.subarray(0, length)]);
  const sha2 = [224, 256, 384, 512].map((bits) => [`sha${bits}`, `sha2(b, ${bits})`]);
  for (const [name, sql] of [['md5', 'md5(b)'], ['sha1', 'sha1(b)'], ...sha2]) {
    const expected = rows.map(([each]) => createHash(name).update(each).digest('hex'));
    deepStrictEqual(runBatch(input, resolve(sql, input), rows), expected, name);
  }
});

test.run();
