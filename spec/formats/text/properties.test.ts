import { deepStrictEqual as same } from 'node:assert';
import { mock } from 'node:test';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CsvRecords } from '../../../runtime/formats/csv/records.js';
import { JsonRecords } from '../../../runtime/formats/json/reader.js';
import { SpannedText } from '../../../runtime/formats/text/spanned-text.js';
import { PartexError } from '../../../runtime/values/error.js';
import { valueParser } from '../../../runtime/values/records/value-parsers.js';
import { runs } from '../../properties/support.js';
import { saved, source } from './support.js';

const check = (count, ...parts) => fc.assert(fc.asyncProperty(...parts), runs(count, 6));
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 6, numRuns });
const textOf = (units, maxLength = 6) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const awkward = textOf(['"', ',', '\n', '\r\n', 'a', 'é', '😀', '\\', ' ', '\t', '1,x\n']);
const csvField = (text) => (/^"|[,\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Spark gives a piece the records that start after its first byte and no later than its end. */
async function checkCuts(reader, header, lines, rows, cutsFor) {
  const file = saved(header + lines.join(''));
  const starts = [Buffer.byteLength(header)];
  for (const line of lines.slice(0, -1)) starts.push(starts.at(-1) + Buffer.byteLength(line));
  for (const cut of cutsFor(file.size)) {
    for (const inOneThread of [false, true]) {
      const result = await reader.readFile(file, [cut], inOneThread);
      same(result.rows, rows, `cut at ${cut}`);
      assert.is(result.pieces[0], starts.filter((start) => start <= cut).length, `cut at ${cut}`);
    }
  }
}

const everyCut = (size) => Array.from({ length: size - 1 }, (_, index) => index + 1);
const lineBreak = fc.constantFrom('\n', '\r\n', '\r');
const pairs = fc.array(fc.tuple(fc.integer(), awkward), { minLength: 1, maxLength: 4 });

test('every split of a CSV file gives the rows that were written, to the piece that Spark would', () => {
  const reader = source('csv', 'n INT, s STRING', { header: true });
  return check(20, pairs, lineBreak, (rows, end) => {
    const lines = rows.map(([n, s]) => `${n},${csvField(s)}${end}`);
    return checkCuts(
      reader,
      `n,s${end}`,
      lines,
      rows.map(([n, s]) => [n, s || null]),
      everyCut,
    );
  });
});

test('so does a split far into a file, even inside a long field that looks like CSV', () => {
  const reader = source('csv', 'n INT, s STRING', { maxRecordBytes: 40_000, header: false });
  const repeated = fc.tuple(
    fc.constantFrom('7,x\n', '7,"x"\n', '\n"', 'plain', ',\r\n'),
    fc.constantFrom(1, 3, 1500, 3000),
  );
  const stretches = fc.array(fc.tuple(repeated, fc.constantFrom(1, 1, 900)), { minLength: 3, maxLength: 6 });
  return check(
    25,
    stretches,
    lineBreak,
    fc.array(fc.nat(999), { minLength: 5, maxLength: 5 }),
    (parts, end, shares) => {
      const rows = parts.flatMap(([[unit, times], count], n) =>
        Array(times > 3 ? 1 : count).fill([n, unit.repeat(times)]),
      );
      const lines = rows.map(([n, s]) => `${n},${csvField(s)}${end}`);
      return checkCuts(reader, '', lines, rows, (size) => shares.map((share) => 1 + Math.floor((size * share) / 1001)));
    },
  );
});

test('every split of JSON Lines gives the rows that were written', () => {
  const reader = source('json', 'n INT, s STRING');
  return check(8, pairs, lineBreak, (rows, end) =>
    checkCuts(
      reader,
      '',
      rows.map(([n, s]) => JSON.stringify(n % 2 ? { n, s } : { s, x: [s], n }) + end),
      rows,
      everyCut,
    ),
  );
});

test('the format text gives the lines that JavaScript splits, at any split and with any separator', async () => {
  const texts = sample(textOf(['a', 'é', '\n', '\r', '\r\n', '|', '||', 'x'.repeat(20)], 12), 25);
  // The last has a CRLF across two reads, and more lines than a batch.
  for (const text of [...texts, `${'abcdef\r\n'.repeat(65_535)}abcdefg\r\nz`])
    for (const [options, separator] of [
      [{}, /\r\n?|\n/],
      [{ lineSep: '||' }, '||'],
      [{ wholetext: true }, /(?!)/],
    ]) {
      const lines = text.split(separator);
      if (lines.at(-1) === '') lines.pop();
      const cuts = text.length > 1 && text.length < 999 ? [text.length >> 1] : [];
      same((await source('text', 'value STRING', options).read(text, cuts)).rows.flat(), lines);
    }
});

test('JSON strings come back, escaped or not, over many batches', async () => {
  const texts = sample(fc.oneof(fc.string({ unit: 'binary', maxLength: 30 }), awkward, fc.constant(null)), 9000);
  const ascii = (line) => line.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const lines = texts.map((s, index) => (index % 2 ? ascii(JSON.stringify({ s })) : `{"s": ${JSON.stringify(s)} }`));
  same((await source('json', 's STRING').rows(lines.join('\n'))).flat(), texts);
});

const digits = (maxLength) =>
  fc.string({ unit: fc.constantFrom(...'01234567899950'), minLength: 1, maxLength, size: 'max' });
const numerals = fc.oneof(
  fc
    .tuple(
      fc.constantFrom('', '-'),
      digits(20),
      fc.option(digits(12)),
      fc.option(fc.integer({ min: -30, max: 30 }), { freq: 2 }),
    )
    .map(
      ([sign, whole, fraction, power]) =>
        sign + whole + (fraction ? `.${fraction}` : '') + (power === null ? '' : `e${power}`),
    ),
  fc
    .tuple(fc.bigInt(-3n, 3n), fc.constantFrom(7n, 15n, 24n, 31n, 32n, 53n, 54n, 63n), fc.constantFrom(1n, -1n))
    .map(([near, bits, sign]) => `${sign * 2n ** bits + near}`),
  fc.double({ min: 1e-3, max: 1e9, noNaN: true }).map(String),
  textOf('0123456789.-+e'),
);

test('doubles are those that JavaScript reads from the same digits', async () => {
  const texts = sample(numerals, 20_000).filter((text) => text !== '' && !Number.isNaN(Number(text)));
  same((await source('csv', 'x DOUBLE').rows(texts.join('\n'))).flat(), texts.map(Number));
});

const two = (max) => fc.nat(max).map((value) => `${value}`.padStart(2, '0'));
const moments = fc
  .tuple(
    fc.constantFrom('0000', '0001', '1582', '1900', '1969', '2000', '2024', '9999', '20x4'),
    fc.oneof(
      fc.tuple(two(13), two(32)).map((parts) => parts.join('-')),
      fc.constantFrom('03-10', '11-03', '02-29'),
    ),
    fc.constantFrom(' ', 'T'),
    fc.array(fc.oneof(two(3), two(24), two(60)), { maxLength: 3, size: 'max' }),
    fc.constantFrom('', '', '.5', '.123456789', '.'),
    fc.constantFrom('', '', 'Z', '+05:30', '-08:00', '+19:00', '+01', ' UTC'),
  )
  .map(
    ([year, day, mark, time, fraction, zone]) =>
      `${year}-${day}${time.length ? mark + time.join(':') : ''}${fraction}${zone}`,
  );

for (const [types, values] of [
  [
    [
      'TINYINT',
      'INT',
      'BIGINT',
      'FLOAT',
      'DECIMAL(5,2)',
      'DECIMAL(19,19)',
      'DECIMAL(18,0)',
      'DECIMAL(38,6)',
      'DECIMAL(38,18)',
    ],
    numerals,
  ],
  [['DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ'], moments],
]) {
  test(`the loops for ${types.join(', ')} agree with the general parsers`, async () => {
    const texts = sample(values, 3000).filter((text) => text !== '');
    const file = saved(texts.join('\n'));
    const timeZone = 'America/New_York';
    for (const type of types) {
      const reader = source('csv', `x ${type}`, { mode: 'PERMISSIVE' }, { timeZone });
      const parse = valueParser(reader.columns[0].type, { timeZone });
      const { rows } = await reader.readFile(file);
      same(
        rows.map(([value], index) => [texts[index], value]),
        texts.map((text) => [text, parse(text)]),
      );
    }
  });
}

test('the loop for patterns agrees with the general parser', async () => {
  const part = fc.oneof(
    { weight: 8, arbitrary: two(13) },
    two(32),
    two(61),
    fc.nat(12).map(String),
    fc.constantFrom('2024', '0000', '123', '1234567'),
  );
  for (const [type, key, pattern] of [
    ['DATE', 'dateFormat', 'd/M/yyyy'],
    ['DATE', 'dateFormat', 'yyyyMMdd'],
    ['TIMESTAMP', 'timestampFormat', 'MM.dd.yyyy H:mm'],
    ['TIMESTAMP_NTZ', 'timestampNTZFormat', "yyyy-MM-dd'T'HH:mm:ss.SSS"],
    ['TIMESTAMP', 'timestampFormat', 'yyyy/MM/dd HH:mm:ssXXX'],
  ]) {
    const texts = sample(fc.array(part, { minLength: 7, maxLength: 7 }), 1000).map((parts, index) =>
      pattern
        .replaceAll("'", '')
        .replace(/([yMdHmsS])\1*/g, (run) =>
          run === 'yyyy' && parts[0] > '02' ? '2024' : parts.pop() + (run === 'SSS' ? '7' : ''),
        )
        .replace('XXX', ['Z', `+${parts[0]}:30`, `-05:${parts[0]}`, '', '+05'][index % 5]),
    );
    const reader = source('csv', `x ${type}`, { mode: 'PERMISSIVE', [key]: pattern }, { timeZone: 'Asia/Kolkata' });
    const expected = texts.map(valueParser(reader.columns[0].type, { timeZone: 'Asia/Kolkata', [key]: pattern }));
    same((await reader.rows(texts.join('\n'))).flat(), expected);
    const usual = texts.filter((text, index) => expected[index] !== null && !/\.\d\d?$/.test(text));
    const general = mock.method(SpannedText.prototype, 'textOf');
    assert.ok((await reader.rows(usual.join('\n'))).length > general.mock.callCount() * 2, pattern);
    general.mock.restore();
  }
});

function mutated(text, edits) {
  const bytes = [...Buffer.from(text)];
  for (const [at, removed, added] of edits) bytes.splice(at % bytes.length, removed, ...added);
  return Buffer.from(bytes);
}

const mutationByte = fc.oneof(fc.constantFrom(...Buffer.from('"\\,\n\r{}[]:.-0e \t')), fc.nat(255));
const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(2), fc.array(mutationByte, { maxLength: 2 })), {
  minLength: 1,
  maxLength: 3,
});
const outcome = (reading) =>
  reading.then(
    ({ rows, malformed }) => ({ rows, malformed }),
    (error) => (error instanceof PartexError ? 'refused' : Promise.reject(error)),
  );

/** Runs `read` with the WebAssembly loops turned off. */
async function byGeneralPath(Records, read) {
  const { mayBeUsual } = Records.prototype;
  Records.prototype.mayBeUsual = () => false;
  return read().finally(() => Object.assign(Records.prototype, { mayBeUsual }));
}

test('mutated CSV is refused or read alike by the loops, the general path and any split', () => {
  const options = { mode: 'PERMISSIVE', header: false, escape: '\\', sep: ',' };
  const reader = source('csv', 'n INT, s STRING, t TIMESTAMP, b BOOLEAN', options);
  const text = '1,"a ""b""\n\\"c",2024-01-02 03:04:05.6Z,true\r\n-22,é,,FALSE\n"3",,"2024-01-02",\n';
  return check(200, edits, fc.integer({ min: 1, max: 60 }), async (changes, cut) => {
    const file = saved(mutated(text, changes));
    same(
      await outcome(reader.readFile(file, [cut])),
      await byGeneralPath(CsvRecords, () => outcome(reader.readFile(file))),
    );
  });
});

const optionally = (...values) => fc.constantFrom(undefined, ...values);
const dialects = fc.record({
  sep: fc.constantFrom(',', ';', '\t', ' ', '||', '§', '-', '1'),
  quote: optionally('"', "'", ''),
  escape: optionally('\\', '"'),
  comment: optionally('#'),
  nullValue: optionally('NA', '0', '"'),
  emptyValue: optionally('', 'NA', 'nothing'),
  nanValue: optionally('7'),
  multiLine: optionally(true, false),
  ignoreLeadingWhiteSpace: fc.boolean(),
  ignoreTrailingWhiteSpace: optionally(true),
  mode: fc.constantFrom('PERMISSIVE', 'PERMISSIVE', 'DROPMALFORMED', 'FAILFAST'),
});
const cell = (...usual) =>
  fc.tuple(
    fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom('', 'NA', ...usual) },
      { weight: 1, arbitrary: textOf(`"'\\|,# 0\n`, 3) },
    ),
    fc.constantFrom('@', '@', '@', '@', 'Q@Q', 'Q@Q', ' @', 'Q@Q ', '@ '),
  );
const records = fc.tuple(
  fc.tuple(
    cell('a', 'é😀', 'a""b', 'a\\"b\\\\', 'x'.repeat(70), 'a\nb', '|'),
    cell('0', '7', '-345', '+2', '32767', '-32768'),
    cell('0', '7', '-0', '2.5e3', 'NaN', '.5'),
    cell('2024-03-10 02:30:00', '1969-12-31T23:59:59.5', '2024-11-03 01:30:00Z', '2024-2-3'),
    cell('true', 'FALSE'),
    cell('b', ''),
  ),
  fc.constantFrom('\n', '\n', '\r\n', '\r', '\n\n'),
);

test('in any dialect, the loops and the general path give the same rows, errors and places', async () => {
  const pool = sample(records, 600);
  const schema = 's STRING, n SMALLINT, x DOUBLE, t TIMESTAMP, b BOOLEAN, z BINARY, _corrupt_record STRING';
  let rows = 0;
  for (const [index, dialect] of sample(dialects, 48).entries()) {
    const { sep, quote = '"', nullValue, ignoreLeadingWhiteSpace } = dialect;
    const written = ([text, form]) =>
      (ignoreLeadingWhiteSpace ? form : form.trim())
        .replaceAll('Q', quote)
        .replace('@', text === 'NA' ? (nullValue ?? '') : text);
    const lines = pool.slice(index * 8, index * 8 + 120).map(([cells, end]) => cells.map(written).join(sep) + end);
    const file = saved(lines.join(''));
    const given = Object.fromEntries(Object.entries(dialect).filter(([, value]) => value !== undefined));
    const only = index % 3 === 0 ? ['n', 'z'] : undefined;
    const reader = source(
      'csv',
      schema,
      { ...given, header: false, skipRows: 0 },
      { only, timeZone: 'America/New_York' },
    );
    const read = () =>
      reader.readFile(file).then(
        async ({ batches, ...result }) => ({
          ...result,
          last: await batches.at(-1)?.locate(batches.at(-1).length - 1),
        }),
        (error) => (error instanceof PartexError ? { error: error.message } : Promise.reject(error)),
      );
    const result = await read();
    same(result, await byGeneralPath(CsvRecords, read), JSON.stringify(given));
    if (dialect.mode === 'DROPMALFORMED') rows += result.rows?.length ?? 0;
  }
  assert.ok(rows > 200);
});

test('JSON keys are told apart in any order, however long, alike or escaped', async () => {
  const long = 'k'.repeat(31);
  const names = ['a', 'ab', 'a"', 'a\\', 'a\\"', 'é', '\ufffd', long, `${long}1`, `${long}2`, `${long}1${long}`];
  const reader = source('json', names.map((name) => `\`${name}\` INT`).join(', '));
  const orders = sample(fc.shuffledSubarray([...names, 'other', '\ud800', `${long}3`, '']), 400);
  const records = orders.flatMap((keys) => [keys, keys]).map((keys) => new Map(keys.map((key, n) => [key, n])));
  const lines = records.map((record, n) =>
    JSON.stringify(Object.fromEntries(record)).replace(n % 3 ? /$^/ : 'ab', 'a\\u0062'),
  );
  same(
    await reader.rows(lines.join('\n')),
    records.map((record) => names.map((name) => record.get(name) ?? null)),
  );
});

test('a misspelt JSON key is noted even after thousands of others', async () => {
  const lines = Array.from({ length: 2500 }, (_, n) => `{"a":${n},"key ${n}":0}`);
  const { rows, notes } = await source('json', 'a INT, b INT').read([...lines, '{"B":1}'].join('\n'));
  same(rows, [...lines.map((_, n) => [n, null]), [null, null]]);
  assert.is(notes.length, 1);
  assert.match(notes[0], "the key 'B' is not read as the column 'b'");
});

test('mutated JSON is read exactly where JSON.parse reads it', async () => {
  const reader = source('json', 'i INT, x DOUBLE, b BOOLEAN', { mode: 'DROPMALFORMED', allowSingleQuotes: false });
  const text = '{"i":-10,"x": 2.5e3,"u":[{"k":"\\u00e9\\n"},null,0.1,false],"b":true}';
  const lines = sample(edits, 6000)
    .map((changes) => mutated(text, changes).toString())
    .filter((line) => !/[\r\n]|},?\s*,$/.test(line));
  const expected = [text, ...lines].flatMap((line) => {
    try {
      const { i = null, x = null, b = null } = JSON.parse(line);
      const isInt = i === null || (i === (i | 0) && !/"i":\s*-?\d+[.eE]/.test(line));
      return isInt && typeof (x ?? 0) === 'number' && typeof (b ?? true) === 'boolean'
        ? [[i, /"x":\s*-0\s*,/.test(line) ? 0 : x, b]]
        : [];
    } catch {
      return [];
    }
  });
  assert.ok(expected.length > 200);
  same(
    await reader.rows([text, ...lines].join('\n')),
    expected.map(([i, ...rest]) => [i === 0 ? 0 : i, ...rest]),
  );
});

const NESTED = `s STRUCT<a: INT, b: STRING, c: STRUCT<d: ARRAY<DOUBLE>>>, l ARRAY<STRUCT<n: BIGINT, t: ARRAY<STRING>, f: BOOLEAN>>,
  m MAP<STRING, ARRAY<ARRAY<DECIMAL(9,2)>>>`;
const orNull = (arbitrary) => fc.option(arbitrary, { freq: 6 });
const objectOf = (members) =>
  orNull(fc.record({ ...members, unread: fc.constantFrom(1, 'x', [{ a: null }], {}) }, { requiredKeys: [] }));
const arrayOf = (element) => orNull(fc.array(orNull(element), { maxLength: 4 }));
const nestedRecords = fc.record(
  {
    s: objectOf({ a: fc.integer(), b: awkward, c: objectOf({ d: arrayOf(fc.nat().map((n) => n / 8)) }) }),
    l: arrayOf(objectOf({ n: fc.integer(), t: arrayOf(awkward), f: fc.boolean() })),
    m: orNull(fc.dictionary(awkward, arrayOf(arrayOf(fc.nat(999))), { maxKeys: 3 })),
  },
  { requiredKeys: [] },
);

/** The Datum of a value that JSON.parse gave. */
function datumOf(type, value) {
  if (value === null || value === undefined) return null;
  if (type.kind === 'struct') return type.fields.map((field) => datumOf(field.type, value[field.name]));
  if (type.kind === 'array') return value.map((item) => datumOf(type.element, item));
  if (type.kind === 'map')
    return { keys: Object.keys(value), values: Object.values(value).map((item) => datumOf(type.value, item)) };
  return type.kind === 'bigint' ? BigInt(value) : type.kind === 'decimal' ? BigInt(value * 100) : value;
}

test('nested JSON comes back from the loops alone, compact or indented, over many batches', async () => {
  const records = Array(28).fill(sample(nestedRecords, 300)).flat();
  const reader = source('json', NESTED);
  const expected = records.map((record) => reader.columns.map(({ name, type }) => datumOf(type, record[name])));
  const general = mock.method(JsonRecords.prototype, 'decodeAny');
  same(await reader.rows(records.map((record) => JSON.stringify(record)).join('\n')), expected);
  // The first record introduces the keys.
  assert.ok(general.mock.callCount() <= 2);
  general.mock.restore();
  same(await reader.rows(JSON.stringify(records.slice(0, 500), null, 1)), expected.slice(0, 500));
});

test('mutated nested JSON is read alike by the loops and the general path', async () => {
  const texts = Array(10)
    .fill(sample(nestedRecords, 200).map((record) => JSON.stringify(record)))
    .flat();
  const changes = sample(edits, texts.length);
  const content = texts.map((text, n) => (n % 2 ? text : mutated(text, changes[n]).toString())).join('\n');
  const reader = source('json', `${NESTED}, _corrupt_record STRING`, { mode: 'PERMISSIVE', multiLine: false });
  const read = () => outcome(reader.read(content));
  const result = await read();
  same(result, await byGeneralPath(JsonRecords, read));
  assert.ok(result.malformed > 500 && result.rows.length >= texts.length);
});

test.run();
