import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseExpression, parseScript, printSyntax } from '../../compiler/parse/index.js';
import { CompileError } from '../../compiler/tree/source.js';
import { bare } from './support.js';

const WORDS =
  `SELECT FROM WHERE GROUP BY ORDER LIMIT UNION ALL WITH AS VALUES CREATE TABLE TEMPORARY VIEW USING OPTIONS INSERT
  INTO PARTITIONED SET TIME ZONE CASE WHEN THEN ELSE END NOT AND OR IN IS NULL LIKE ANY ESCAPE BETWEEN INTERVAL DAY YEAR TO CAST
  ARRAY STRUCT DECIMAL trim position dateadd DISTINCT BOTH EXCEPT LATERAL VACUUM OPTIMIZE TARGET SIZE ALTER DESCRIBE X DATE
  constructor __proto__ a 1 1.5 1e400 '1' '' ( ) ( ) , , . * - < > = -> :: : [ ] /*+ */ /* ; \` '`.split(/\s+/);

const OPENINGS = ['', 'SELECT ', 'SELECT a FROM ', 'SELECT INTERVAL ', 'SELECT a::', 'CREATE TABLE t ', 'SELECT f('];

test('any text gives statements, or errors with a place in it', () => {
  const soup = fc.array(fc.constantFrom(...WORDS), { maxLength: 12 }).map((words) => words.join(' '));
  const texts = fc.tuple(fc.constantFrom(...OPENINGS), fc.oneof(soup, soup, fc.string({ unit: 'binary' })));
  const check = ([opening, rest]) => {
    const text = opening + rest;
    for (const { span } of parseScript(text)) assert.ok(span.start <= span.end && span.end <= text.length);
  };
  fc.assert(fc.property(texts, check), { seed: 1, numRuns: 4000 });
});

const name = fc.oneof(fc.constantFrom(...WORDS), fc.string({ unit: 'grapheme', maxLength: 3 }));
const names = fc.array(name, { minLength: 1, maxLength: 2 });
const node = (kind, parts) => fc.record(parts).map((values) => ({ kind, ...values }));
const literal = (type, values) => values.map((value) => ({ kind: 'literal', type, value }));
const finite = { noNaN: true, noDefaultInfinity: true };

const leaf = fc.oneof(
  literal({ kind: 'int' }, fc.integer()),
  literal({ kind: 'bigint' }, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  literal({ kind: 'double' }, fc.double(finite)),
  literal({ kind: 'float' }, fc.float(finite)),
  literal({ kind: 'decimal', precision: 6, scale: 6 }, fc.bigInt(-999999n, 999999n)),
  literal({ kind: 'string' }, fc.oneof(fc.string(), fc.string({ unit: 'binary' }))),
  literal({ kind: 'binary' }, fc.uint8Array()),
  literal({ kind: 'boolean' }, fc.boolean()),
  literal({ kind: 'year_month', start: 'year', end: 'month' }, fc.integer()),
  literal({ kind: 'day_time', start: 'day', end: 'second' }, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  node('datetimeLiteral', { type: fc.constantFrom('date', 'timestamp_ntz'), text: fc.string() }),
  node('column', { parts: names }),
  node('parameter', { name }),
  node('star', { qualifier: fc.array(name, { maxLength: 1 }), except: fc.constant([]) }),
);

const { tree } = fc.letrec((tie) => {
  const call = (count, ...functions) =>
    node('call', { name: fc.constantFrom(...functions), args: fc.tuple(...Array(count).fill(tie('tree'))) });
  return {
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom({ kind: 'int' }, { kind: 'interval' }, { kind: 'day_time', start: 'hour', end: 'hour' }),
      node('array', { element: tie('type'), containsNull: fc.constant(true) }),
      node('struct', {
        fields: fc.array(fc.record({ name, type: tie('type'), nullable: fc.boolean() }), { maxLength: 2 }),
      }),
    ),
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      call(1, 'not', '~', 'negative', 'isnull', 'trim', 'system.days', 'struct'),
      call(2, '+', '-', '*', 'div', '<=>', '>', 'and', 'or', 'in', 'like', 'position', 'when', 'shiftright'),
      call(3, 'between', 'when', 'or', 'in', 'substring', 'like'),
      node('cast', { child: tie('tree'), type: tie('type'), try: fc.boolean() }),
      node('subscript', { child: tie('tree'), key: tie('tree') }),
      node('lambda', { parameters: names, body: tie('tree') }),
    ),
  };
});

test('a printed tree parses back to itself', () => {
  const check = (syntax) => deepStrictEqual(bare(parseExpression(printSyntax(syntax))), bare(syntax));
  fc.assert(fc.property(tree, check), { seed: 2, numRuns: 600 });
});

const repeat = (count, part, separator) => Array.from({ length: count }, (_, index) => part(index)).join(separator);

test('wide expressions stay flat', () => {
  assert.is(parseExpression(`CASE a ${repeat(2000, (n) => `WHEN ${n} THEN ${n}`, ' ')} END`).args.length, 4000);
  assert.is(parseExpression(`a IN (${repeat(50_000, String, ',')})`).args.length, 50_001);
  assert.is(parseExpression(repeat(5000, (n) => `a = ${n}`, ' OR ')).args.length, 5000);
  assert.is(parseScript(repeat(2000, (n) => `SELECT ${n}`, ' UNION '))[0].query.from.inputs.length, 2000);
});

test('every kind of nesting works near the limit and is refused past it', () => {
  const shapes = [
    ['SELECT ', '(', '1', ')'],
    ['SELECT ', 'f(', '1', ')'],
    ['SELECT ', 'trim(a FROM ', 'a', ')'],
    ['SELECT ', 'CASE WHEN a THEN ', '1', ' END'],
    ['SELECT ', 'NOT ', 'a', ''],
    ['SELECT ', '- ', 'a', ''],
    ['SELECT ', 'x -> ', 'x', ''],
    ['SELECT ', 'a[', '1', ']'],
    ['SELECT ', '', 'a', ' + 1'],
    ['SELECT ', '', 'a', '::int'],
    ['SELECT a::', 'array<', 'int', '>'],
    ['', 'SELECT * FROM (', 'SELECT 1', ')'],
    ['', 'WITH v AS (', 'SELECT 1', ') TABLE v'],
    ['SELECT 1 FROM ', '(', 't', ')'],
    ['SELECT 1 FROM ', '', 't', ' LATERAL VIEW explode(a) v'],
  ];
  for (const [opening, before, core, after] of shapes) {
    const parse = (depth) => parseScript(opening + before.repeat(depth) + core + after.repeat(depth))[0];
    assert.not.instance(parse(before ? 250 : 490), CompileError, before + after);
    assert.is(parse(3000).condition, 'LIMIT_EXCEEDED', before + after);
  }
});

test('text that would expand to a huge or deep tree is refused', () => {
  const doubling = `SELECT ${'CASE '.repeat(60)} a ${' WHEN 1 THEN 1 WHEN 2 THEN 2 END'.repeat(60)}`;
  const climbing = `SELECT ${'a OR a AND a = a | a ^ a & a << a + a * f('.repeat(250)} 1 ${')'.repeat(250)}`;
  for (const text of [doubling, climbing]) assert.is(parseScript(text)[0].condition, 'LIMIT_EXCEEDED');
});

test.run();
