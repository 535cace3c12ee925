/** What the JSON functions find in the index of a text is what the parser finds in it. */
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { compile } from '../../compiler/api/compile.js';
import { vectorOf } from '../../runtime/batch/datums.js';
import { compactJson, jsonAsString, tryJson } from '../../runtime/values/records/json-text.js';
import { STRING } from '../../runtime/values/types.js';
import { agree, runs } from './support.js';

const SCALARS = String.raw`1 0 -0 -12 40000 9007199254740993 1.50 2.5 -0.0 2E+3 true null "é" "" "🚀" "NaN" "2024-02-29"
  "x\n\u00e9\ud800" 'a' 01`.split(/\s+/);
const KEYS = ['a', 'a', 'a', 'ab', 'é', '\\u0061'];

const { value, nested } = fc.letrec((tie) => {
  const listOf = (part) => fc.tuple(fc.array(part, { maxLength: 3 }), fc.constantFrom(',', ',', ' ,\n'));
  const member = fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom(':', ':', ' : '), tie('value'));
  return {
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...SCALARS), tie('nested'), tie('nested')),
    nested: fc.oneof(
      listOf(tie('value')).map(([items, comma]) => `[${items.join(comma)}]`),
      listOf(member.map(([key, colon, each]) => `"${key}"${colon}${each}`)).map(
        ([all, comma]) => `{${all.join(comma)}}`,
      ),
    ),
  };
});
const broken = fc
  .tuple(value, fc.nat(30), fc.constantFrom(...',:"\\]}.e-u\t', ''))
  .map(([whole, at, unit]) => (whole.slice(0, at) + unit + whole.slice(at + 1)).toWellFormed());

test('lookups agree with the parsed text', () => {
  const parsed = (model) => (row) => model(tryJson(row[0])) ?? null;
  const textOf = (found) => (found === undefined ? null : jsonAsString(found));
  const member = (object) => object?.values?.find((each, index) => object.keys[index] === 'a' && each !== null);
  agree({ s: STRING }, fc.sample(fc.tuple(fc.oneof(value, broken)), runs(1500)), [
    ["get_json_object(s, '$')", parsed(textOf)],
    ["get_json_object(s, '$.a')", parsed((object) => textOf(member(object)))],
    ["get_json_object(s, '$[1]')", parsed((array) => textOf(array?.items?.[1]))],
    [
      "get_json_object(s, '$[*]')",
      parsed((array) =>
        array?.items?.length ? compactJson(array.items.length > 1 ? array : array.items[0], false) : null,
      ),
    ],
    ['json_array_length(s)', parsed((array) => array?.items?.length)],
    ['json_object_keys(s)', parsed((object) => object?.keys)],
    ["array(get_json_object(s, '$[*].a'), get_json_object(s, '$.é'), get_json_object(s || '', '$[0][*]'))"],
  ]);
});

test('a fraction is written as its DOUBLE is', () => {
  const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'000159'), minLength: 1, maxLength, size: 'max' });
  const numeral = fc
    .tuple(fc.constantFrom('', '-'), digits(9), digits(12))
    .map(([sign, whole, part]) => [`${sign}${+whole}.${part}`]);
  agree({ s: STRING }, fc.sample(numeral, runs(2000)), [
    ["get_json_object('[' || s || ']', '$[0]')", 'string(double(s))'],
  ]);
});

test('from_json reads standard JSON as it does any other', () => {
  const schemas = [
    'a INT, ab STRING, `é` DOUBLE',
    'a SMALLINT, a BIGINT, ab DATE',
    'a STRUCT<a: DOUBLE, ab: BOOLEAN>, ab ARRAY<BIGINT>',
    'ARRAY<STRUCT<a: ARRAY<STRING>>>',
    'MAP<STRING, MAP<STRING, DECIMAL(6,2)>>',
  ];
  // What follows a value is ignored, but is not standard.
  const isNull = (text) => `from_json(${text}, 'a ARRAY<INT>, _corrupt_record STRING')._corrupt_record IS NULL`;
  agree({ s: STRING }, fc.sample(fc.tuple(nested), runs(600)), [
    ...schemas.map((schema) => [`from_json(s, '${schema}')`, `from_json(s || ' x', '${schema}')`]),
    [isNull('s'), isNull("s || ' x'")],
  ]);
});

test('a batch whose memory is used again is read again', async () => {
  const sql = "CREATE TEMPORARY VIEW t (s STRING) USING rows; SELECT int(get_json_object(s, '$.a')) AS a FROM t";
  const processor = (await compile(sql)).createProcessor();
  processor.initialize(0);
  const s = vectorOf(STRING, ['{"a":1,"b":22}']);
  const read = () => processor.processBatch({ length: 1, columns: { s } }).columns.a.values[0];
  deepStrictEqual(read(), 1);
  s.values.set(Buffer.from('{"b":1,"a":22}'));
  deepStrictEqual(read(), 22);
});

test.run();
