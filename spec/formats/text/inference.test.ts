import { mock } from 'node:test';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CsvSpans } from '../../../runtime/formats/csv/spans.js';
import { rejectsCondition } from '../../support/errors.js';
import { inferred } from './support.js';

const TYPED = { header: true, inferSchema: true };

test('CSV columns are strings unless inferSchema is set', async () => {
  assert.is((await inferred('csv', 'a,,A\n1,2,3\n', { header: true })).schema, 'a0 string, _c1 string, A2 string');
  const { schema, notes } = await inferred('csv', 'a,b\n1,2\n');
  assert.is(schema, '_c0 string, _c1 string');
  assert.match(notes[0], 'set the option header');
});

test('inference keeps leading zeros and does not make dates of times', async () => {
  const { schema } = await inferred('csv', 'zip,zero,time,size\n10001,0,12:30,1d\n02134,0.5,13:00,2f\n', TYPED);
  assert.is(schema, 'zip string, zero double, time string, size string');
});

test('inference sees every row of every file, with columns in any order', async () => {
  const files = [`a,b\n${'1,2\n'.repeat(20_000)}3000000000,2\n`, 'b;a\nx;1\n'];
  assert.is((await inferred('csv', files, TYPED)).schema, 'a bigint, b string');
  assert.is((await inferred('csv', files[0], { ...TYPED, samplingRatio: 0.1 })).schema, 'a bigint, b int');
});

test('a title and a delimiter are found without a schema, and what is ambiguous is noted', async () => {
  const content = 'Sales, 2024;;\n\nday;price;n\n01.02.2024;1,5;1\n02.02.2024;2,5;2\n';
  const { schema, notes } = await inferred('csv', content, TYPED);
  assert.is(schema, 'day string, price string, n int');
  for (const word of ['above the header', 'dateFormat', 'locale']) assert.match(notes.join('\n'), word);
  const settled = await inferred('csv', content, { ...TYPED, locale: 'de-DE', dateFormat: 'dd.MM.yyyy' });
  assert.is(settled.schema, 'day date, price double, n int');
});

test('one late value changes a type', async () => {
  const csv = (late) => inferred('csv', `a,b,c,d\n${'1,1.5,2024-01-02,\n'.repeat(300)}${late}\n1,1,,\n`, TYPED);
  assert.is((await csv('007,01.5,2024-01-02 03:04,true')).schema, 'a string, b string, c timestamp, d boolean');
  const { schema, notes } = await csv('1.5,n/a,2024-02-30,');
  assert.is(schema, 'a double, b string, c string, d string');
  assert.match(notes[0], "'b' is read as STRING because of 'n/a'");
  const json = (late) => inferred('json', `${'{"a":1,"b":true,"c":null}\r\n'.repeat(9)}${late}\n{"a":1}`);
  assert.is((await json('{"a":1,"z":null}')).schema, 'a bigint, b boolean, c string, z string');
  assert.is((await json('{"a":1.5}\n{"b":[]}\n{"c":{"d":1}}')).schema, 'a double, b string, c struct<d:bigint>');
});

test('one late value changes a nested type', async () => {
  const usual = '{"s":{"a":1,"e":[]},"l":[{"n":1,"m":[[true]]},null]}\n'.repeat(5);
  for (const [late, l, s] of [
    ['{"s":{"z":null}}', 'struct<m:array<array<boolean>>,n:bigint>', 'struct<a:bigint,e:array<string>,z:string>'],
    [
      '{"s":{"e":[1]},"l":[{"n":1},{"n":0.5}]}',
      'struct<m:array<array<boolean>>,n:double>',
      'struct<a:bigint,e:array<bigint>>',
    ],
    ['{"s":[],"l":[{"m":[[true],[{}]]}]}', 'struct<m:array<array<string>>,n:bigint>', 'string'],
    ['{"s":{"a":{"b":1}},"l":[1]}', 'string', 'struct<a:string,e:array<string>>'],
  ])
    assert.is((await inferred('json', `${usual}${late}\n${usual}`)).schema, `l array<${l}>, s ${s}`);
});

test('CSV inference passes a stretch of empty lines at once', async () => {
  const split = mock.method(CsvSpans.prototype, 'split');
  const gap = '\n'.repeat(1000);
  const { schema } = await inferred('csv', `n\n${'1\n'.repeat(200)}${gap}1,2\n${gap}`, TYPED);
  split.mock.restore();
  assert.is(schema, 'n int');
  assert.ok(split.mock.callCount() < 10);
});

test('JSON inference fails or goes on as the mode says', async () => {
  await rejectsCondition(inferred('json', '{"a":1}\n{"a"\n'), 'MALFORMED_RECORD_IN_PARSING', 'line 2');
  assert.is(
    (await inferred('json', '{"a":1}\n{"a"\n', { mode: 'PERMISSIVE' })).schema,
    '_corrupt_record string, a bigint',
  );
  await rejectsCondition(inferred('json', '[]'), 'UNABLE_TO_INFER_SCHEMA');
  await rejectsCondition(inferred('json', '{"a":1,"A":2}'), 'COLUMN_ALREADY_EXISTS');
});

test.run();
