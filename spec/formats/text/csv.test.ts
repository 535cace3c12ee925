import { deepStrictEqual as same } from 'node:assert';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCondition, throwsCondition } from '../../support/errors.js';
import { saved, source } from './support.js';

const MALFORMED = 'MALFORMED_RECORD_IN_PARSING';
const people = (options = {}, rest?) =>
  source('csv', 'id INT, name STRING, score DOUBLE', { header: true, ...options }, rest);
const CLEAN = 'id,name,score\n1,Zoë,1.5\n2,"b ""x"", y",\n';
const ROWS = [
  [1, 'Zoë', 1.5],
  [2, 'b "x", y', null],
];
const divided = (mark) => CLEAN.replace(/,(?! y)/g, mark);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

for (const [name, content, note] of [
  ['a clean file', CLEAN],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16LE', utf16(`\ufeff${CLEAN}`), /UTF-16LE/],
  ['UTF-16BE without a mark', utf16(CLEAN).swap16(), /UTF-16BE/],
  ['UTF-32', utf32(`\ufeff${CLEAN}`), /UTF-32LE/],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['blank lines', `\n${CLEAN.replaceAll('\n', '\n\n  \n')}`],
  ["a spreadsheet's empty rows", `${CLEAN},,\n,,\n`, /skipBlankRows/],
  ['no final newline', CLEAN.trimEnd()],
  ['semicolons', divided(';'), /';'/],
  ['tabs', divided('\t'), /tabs/],
  ['a sep= line', `sep=~\r\n${divided('~')}`, /sep= line/],
  ['spaces and capitals in the header', CLEAN.replace('id,name,score', ' ID , Name,SCORE ')],
  ['a space after each comma', divided(', '), /ignoreLeadingWhiteSpace/],
  ['a title', `Scores, by name\n\nMarch,,\n${CLEAN}`, /skipped 2 rows above the header, from 'Scores'/],
  ['another order and an extra column', 'score,x,name,id\n1.5,"?\n",Zoë,1\n,,"b ""x"", y","2"\n'],
  ['gzip in two members', Buffer.concat([gzipSync(CLEAN.slice(0, 20)), gzipSync(CLEAN.slice(20))])],
  ['gzipped UTF-16', gzipSync(utf16(`\ufeff${CLEAN}`)), /UTF-16LE/],
]) {
  test(`CSV with ${name} gives the same rows`, async () => {
    const { rows, notes } = await people().read(content, [17]);
    same(rows, ROWS);
    if (note) assert.match(notes.join('\n'), note);
    else same(notes, []);
  });
}

test('a header is recognized unless the option says there is none', async () => {
  const { rows, notes } = await source('csv', 'a STRING, b STRING').read('b,a\n1,2\n');
  same(rows, [['2', '1']]);
  assert.match(notes[0], 'header');
  same(await source('csv', 'a STRING, b STRING', { header: false }).rows('b,a\n'), [['b', 'a']]);
  same(await source('csv', 'a STRING', { header: false }).rows('x;y\n'), [['x;y']]);
});

test('data is not taken for a header or a title', async () => {
  same(await source('csv', '_c0 STRING, _c1 STRING').rows('"",""\nx,y\n'), [
    [null, null],
    ['x', 'y'],
  ]);
  same(await source('csv', 'a STRING, b STRING').rows('x,y\na,b\n'), [
    ['x', 'y'],
    ['a', 'b'],
  ]);
});

test('a header must name the columns that are read, unless they go by position', async () => {
  const renamed = CLEAN.replace('score', 'points');
  await rejectsCondition(
    people().read(renamed),
    'CSV_HEADER_MISMATCH',
    /no column named 'score'.*'points'.*enforceSchema/,
  );
  await rejectsCondition(people().read('id,name,score,score\n'), 'CSV_HEADER_MISMATCH', 'more than one');
  same(await people({}, { only: ['id'] }).rows(renamed), [[1], [2]]);
  same(await people({}, { only: [] }).rows(renamed), [[], []]);
  same(await people({ enforceSchema: true }).rows(renamed), ROWS);
  same(await people().rows(''), []);
});

test('options change how fields are read', async () => {
  const pair = (options) => source('csv', 'a STRING, b INT', options);
  same(await pair({ sep: '||' }).rows('x|y||1\n'), [['x|y', 1]]);
  same(await pair({ sep: '\\t', quote: "'" }).rows("'x\t\"'\t1\n"), [['x\t"', 1]]);
  same(await pair({ quote: '' }).rows('"x,1\n'), [['"x', 1]]);
  same(await pair({ escape: '\\' }).rows('"a\\"b\\\\c\\d""",1\n'), [['a"b\\c\\d"', 1]]);
  same(await pair({ comment: '#' }).rows('#"x\na,1\n# y,2\n'), [['a', 1]]);
  same(await pair({ nullValue: '-1' }).rows('-1,-1\n"",-12\n'), [
    [null, null],
    ['', -12],
  ]);
  same(await pair({ skipBlankRows: false }).rows(',\n'), [[null, null]]);
  same(await pair({ ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true }).rows(' "x," , 1 \ny ,2\n'), [
    ['x,', 1],
    ['y', 2],
  ]);
  same(await pair({ encoding: 'cp1252' }).rows(Buffer.from('\x80\xe9,1', 'latin1')), [['€é', 1]]);
  same(await pair({ encoding: 'ISO-8859-1' }).rows(Buffer.from('\x80\xe9,1', 'latin1')), [['\x80é', 1]]);
  same(await source('csv', 'a DATE, b INT', { sep: '-' }).rows('1971-12\n'), [[365, 12]]);
  const german = source('csv', 'a DOUBLE, b DECIMAL(9,2), c INT, d DATE', {
    locale: 'de-DE',
    dateFormat: 'dd.MM.yyyy',
  });
  same(await german.rows('1.234;1.234,5;2.000;02.01.1970\n'), [[1234, 123450n, 2000, 1]]);
  await rejectsCondition(german.rows('1.5;1;1;\n'), MALFORMED, "locale, 'de-DE'");
});

test('a malformed record is named by file, line, column and value, in any piece', async () => {
  const content = 'id,name,score\r\n1,"two\r\nlines",1\r\n\r\nx7,b,2\r\n';
  for (const cuts of [[], [20], [30]])
    await rejectsCondition(
      people().read(content, cuts),
      MALFORMED,
      /input-\d+, line 5, column id: 'x7' is not a valid INT/,
    );
  const { batches } = await people().read(content.replace('x7', '7'));
  assert.is(await batches[0].locate(1), 'line 5');
});

for (const [schema, content, message] of [
  ['a INT, b INT', '1,2\n3\n', /line 2: '3' has 1 field, but the schema has 2/],
  ['a INT, b INT', '1,2\n3,4,5\n', /has 3 fields/],
  ['a TINYINT', '128\n', /out of range/],
  ['a INT, b INT', '1, 2\n', /ignoreLeadingWhiteSpace/],
  ['a INT', 'NA\n', /nullValue/],
  ['a DATE', '45293\n', /counts days or seconds/],
  ['a TIMESTAMP', '12:30:00\n', /timestampFormat/],
  ['a DATE', '01/02/2024\n', /dateFormat to 'd\/M\/yyyy' or 'M\/d\/yyyy'/],
  ['a TIMESTAMP', '1.2.2024 9:30\n', /timestampFormat to 'd.M.yyyy H:mm'/],
  ['a DECIMAL(9,3)', '"1,234"\n', /option locale/],
  ['a STRING', '"say \\"hi\\""\n', /option escape/],
  ['a STRING, b INT', 'a,1\n"b,2\nc,3\n', /line 2: a quote in this record is never closed/],
  [
    'a INT, b STRING',
    Buffer.from('1,a\n2,caf\xe9\n', 'latin1'),
    /line 2, column b: .* not valid UTF-8.*option encoding/,
  ],
  ['a INT', '\x1b[2J\n', /'\\u001b\[2J'/],
]) {
  test(`a refusal says ${message}`, async () => {
    await rejectsCondition(source('csv', schema).read(content), MALFORMED, message);
  });
}

test('damaged and foreign files are refused', async () => {
  await rejectsCondition(people().read(gzipSync(CLEAN).subarray(0, 30)), 'FAILED_READ_FILE', 'gzip');
  await rejectsCondition(people().read('PK\x03\x04....'), 'FAILED_READ_FILE', 'Excel');
  await rejectsCondition(people().read(utf16(`\ufeff${CLEAN}\ud800,`)), 'FAILED_READ_FILE', 'UTF-16LE');
  await rejectsCondition(
    source('csv', 'a INT, b INT NOT NULL').read('1,2\n3,\n'),
    'NOT_NULL_ASSERT_VIOLATION',
    'line 2, column b',
  );
});

test('PERMISSIVE keeps what it can and DROPMALFORMED drops, and both count', async () => {
  const content = Buffer.from('1,a\nx,b\n3\n4,d,e\n5,\xff\n6,f\n', 'latin1');
  const kept = await source('csv', 'n INT, _corrupt_record STRING, s STRING', { mode: 'permissive' }).read(content);
  same(kept.rows, [
    [1, null, 'a'],
    [null, 'x,b', 'b'],
    [3, '3', null],
    [4, '4,d,e', 'd'],
    [5, '5,\ufffd', null],
    [6, null, 'f'],
  ]);
  const dropped = await source('csv', 'n INT, s STRING', { mode: 'DROPMALFORMED' }).read(content);
  same(dropped.rows, [
    [1, 'a'],
    [6, 'f'],
  ]);
  same([kept.malformed, dropped.malformed], [4, 4]);
});

test('a record over the limit is refused in every mode, and one under it is read', async () => {
  const content = `a,1\n"${'b,2\n'.repeat(10_000)}",3\nc,4\n`;
  const pair = (maxRecordBytes) => source('csv', 'a STRING, b INT', { maxRecordBytes, mode: 'PERMISSIVE' });
  for (const cuts of [[], [20_000]]) {
    await rejectsCondition(pair(40_004).read(content, cuts), 'LIMIT_EXCEEDED', /line 2: .*maxRecordBytes/);
    same(
      (await pair(40_005).read(content, cuts)).rows.map(([, b]) => b),
      [1, 3, 4],
    );
  }
});

test('the rows before a fault are given first, so that a LIMIT may stop short of it', async () => {
  for (const bad of ['x,3', '3,']) {
    const { reader } = source('csv', 'a INT, b INT NOT NULL');
    const file = saved(`1,1\n2,2\n${bad}\n4,4\n`);
    const { state } = await reader.inspect(file, {});
    const batches = reader.read({ path: file.path, fileSize: file.size, start: 0, length: file.size }, state, {});
    assert.is((await batches.next()).value.length, 2);
    await rejectsCondition(batches.next(), bad === '3,' ? 'NOT_NULL_ASSERT_VIOLATION' : MALFORMED, 'line 3');
  }
});

test('a long field dense with doubled quotes is read whole', async () => {
  const text = 'é"'.repeat(50_000);
  same(await source('csv', 'a STRING').rows(`"${text.replaceAll('"', '""')}"\n`), [[text]]);
});

test('a record may have a thousand columns', async () => {
  const wide = source('csv', Array.from({ length: 1000 }, (_, n) => `c${n} ${n % 2 ? 'INT' : 'STRING'}`).join(', '));
  const row = Array.from({ length: 1000 }, (_, n) => (n % 2 ? n : `s${n}`));
  same(await wide.rows(`${row}\n${row}`), [row, row]);
});

test('options are checked at build time', () => {
  const check = (options, message) => throwsCondition(() => people(options), 'INVALID_SOURCE_OPTION', message);
  check({ nulValue: 'x' }, 'no CSV option nulValue. Did you mean nullValue?');
  check({ mode: 'lenient' }, 'FAILFAST');
  check({ multiLine: 'yes' }, 'true or false');
  check({ encoding: 'klingon' }, 'encoding');
  check({ sep: ';', DELIMITER: ',' }, 'twice');
  check({ sep: '"' }, 'quote');
  check({ constructor: 'x' }, 'no CSV option');
  throwsCondition(() => source('csv', 'a ARRAY<INT>'), 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE');
});

test('a row of no-break spaces is data, whichever path reads it', async () => {
  const options = { header: false, mode: 'PERMISSIVE' };
  const rows = ['a,b', '\u00a0,\u3000', ' \u00a0,', ',\u00a0', ' ,\t', '\u00a0'];
  same(await source('csv', 'a STRING, b STRING', options).rows(rows.join('\n')), [
    ['a', 'b'],
    ['\u00a0', '\u3000'],
    [' \u00a0', null],
    [null, '\u00a0'],
    ['\u00a0', null],
  ]);
});

test('a line of one no-break space does not stop a file of several columns', async () => {
  same(await source('csv', 'a STRING, b INT', { header: false }).rows('a,1\n\u00a0\nb,2\n'), [
    ['a', 1],
    ['b', 2],
  ]);
});

test('a schema of the corrupt record alone takes every line, however wide', async () => {
  const lines = Array(3).fill(Array(500).fill('x').join());
  const reader = source('csv', '_corrupt_record STRING', { header: false, mode: 'PERMISSIVE' });
  same((await reader.rows(lines.join('\n'))).flat(), lines);
});

test.run();
