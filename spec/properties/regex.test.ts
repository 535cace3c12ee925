import { deepStrictEqual, ok } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { compileJavaRegex, RunMatcher, regexExtract } from '../../runtime/values/text/index.js';
import { decodeUtf8, encodeUtf8 } from '../../runtime/values/utf8.js';
import { outcomeOf, runs, textOf } from './support.js';

const ATOMS =
  String.raw`a b 1 \] é . \d \w \s \S \W \h \v [ab] [^a] [^\]b] [^é] \p{L} \p{Punct} (?i)A (?s). [^a[b]]`.split(' ');
const COUNTS = ['', '', '', '', '+', '+', '*', '?', '{2}', '{1,2}', '{2,}', '{0}', '+?', '++'];

const repeated = fc.tuple(fc.constantFrom(...ATOMS), fc.constantFrom(...COUNTS)).map((parts) => parts.join(''));
const sequence = (part) => fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
const grouped = (part) =>
  fc.oneof(
    repeated,
    repeated,
    sequence(part).map((inner) => `(${inner})`),
  );
const pattern = fc
  .tuple(
    fc.constantFrom('', '', '^'),
    sequence(grouped(grouped(repeated))),
    fc.constantFrom('', '', '', '$', '$', '|1'),
  )
  .map((parts) => parts.join(''));

test('runs find in bytes what the regular expression finds in the string', () => {
  const texts = fc.sample(fc.oneof(textOf('aab1] ', 9), textOf('aAb1] \r\né€🚀\x85\xa0\u2028', 7)), runs(160));
  let found = 0;
  for (const source of fc.sample(pattern, runs(900))) {
    const matcher = RunMatcher.of(source);
    if (!matcher) continue;
    for (const [index, text] of texts.entries()) {
      const group = index % 3;
      const bytes = encodeUtf8(`a${text}a`);
      const actual = outcomeOf(() => {
        const { buffer, start, end } = matcher.extract(bytes, 1, bytes.length - 1, group);
        return decodeUtf8(buffer, start, end);
      });
      const expected = outcomeOf(() => regexExtract(text, compileJavaRegex(source), group));
      deepStrictEqual(actual, expected, JSON.stringify({ source, text, group }));
      found += Number(Boolean(expected.value));
    }
  }
  ok(found > 1000, `only ${found} matches`);
});

test.run();
