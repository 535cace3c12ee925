/** An array that is written to its vector element by element is the one that a plain model builds. */
import fc from 'fast-check';
import { test } from 'uvu';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  decimalType,
  INT,
  mapType,
  STRING,
  structType,
} from '../../runtime/values/types.js';
import { agree, runs, textOf } from './support.js';

const ELEMENTS = [
  [INT, fc.integer()],
  [BIGINT, fc.bigInt(-(2n ** 62n), 2n ** 62n)],
  [BOOLEAN, fc.boolean()],
  [STRING, textOf('aé🚀', 12)],
  [decimalType(30, 2), fc.bigInt(-(10n ** 29n), 10n ** 29n)],
  [structType([{ name: 'n', type: INT, nullable: true }]), fc.tuple(fc.option(fc.integer()))],
  [mapType(INT, INT), fc.nat().map((key) => ({ keys: [key], values: [null] }))],
];

test('slices, insertions, zips and flattened arrays, past the room that a batch starts with', () => {
  const zip = (a, b) => Array.from({ length: Math.max(a.length, b.length) }, (_, at) => [a[at] ?? null, b[at] ?? null]);
  for (const [type, element] of ELEMENTS) {
    const array = fc.option(fc.array(fc.option(element), { maxLength: 14, size: 'max' }), { freq: 10 });
    const rows = fc.sample(fc.tuple(array, fc.option(element), fc.array(array, { maxLength: 3 })), runs(60));
    agree({ a: arrayType(type), x: type, n: arrayType(arrayType(type)) }, rows, [
      ['slice(array_prepend(array_append(a, x), x), 2, 12)', ([a, x]) => a && [...a, x].slice(0, 12)],
      ['flatten(n)', ([, , n]) => (n.includes(null) ? null : n.flat())],
      ['arrays_zip(a, slice(get(n, 0), 2, 99))', ([a, , [b = null]]) => a && b && zip(a, b.slice(1))],
      ['array_append(n, slice(a, 1, 2))', ([a, , n]) => [...n, a?.slice(0, 2) ?? null]],
      ['if(x IS NULL, slice(a, 2, 9), a)', ([a, x]) => (a && x === null ? a.slice(1, 10) : a)],
      ['transform(a, (each, at) -> get(a, at + 1))', ([a]) => a?.map((_, at) => a[at + 1] ?? null) ?? null],
    ]);
  }
});

test.run();
