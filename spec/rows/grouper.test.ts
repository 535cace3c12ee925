import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { Dictionary } from '../../runtime/batch/dictionary.js';
import { Grouper } from '../../runtime/rows/grouper.js';
import { KeyRows } from '../../runtime/rows/key-rows.js';
import { arrayType, DOUBLE, FLOAT, INT, STRING, structType } from '../../runtime/values/types.js';
import { batchOf, tables } from '../parquet/data.js';

function assign(grouper, types, rows) {
  return [...grouper.assign(batchOf(types, rows).columns, rows.length)];
}

function checkIdsAndKeys() {
  const property = fc.property(tables(), ({ schema, rows }) => {
    const types = schema.map(({ type }) => type);
    const texts = rows.map((row) => inspect(row, { depth: null }));
    const distinct = [...new Set(texts)];
    const grouper = new Grouper(types, { signedZeros: true });
    const ids = [rows.slice(0, 3), rows.slice(3)].flatMap((part) => assign(grouper, types, part));
    deepStrictEqual(
      ids,
      texts.map((text) => distinct.indexOf(text)),
    );
    grouper.keys().forEach((vector, column) => {
      deepStrictEqual(
        datumsOf(types[column], vector, grouper.size),
        distinct.map((text) => rows[texts.indexOf(text)][column]),
      );
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
}

test('ids follow first sight, across batches, and keys come back unchanged', checkIdsAndKeys);

test('and so they do when different keys get one hash', () => {
  const { hashes } = KeyRows.prototype;
  const seeds = new Set();
  // Under a table's first two seeds, the hashes of batches and of known keys keep only their lowest four bits.
  KeyRows.prototype.hashes = function (seed) {
    const at = hashes.call(this, seed);
    const words = this.heap.items({ at, count: 2 * this.length });
    if ([...seeds.add(seed)].indexOf(seed) < 2) words.set(words.map((word, index) => (index % 2 ? 0 : word & 15)));
    return at;
  };
  try {
    checkIdsAndKeys();
  } finally {
    KeyRows.prototype.hashes = hashes;
  }
  deepStrictEqual(seeds.size, 3);
});

test('strings get the same ids from any dictionary, and from none', () => {
  const word = fc.constantFrom('', 'a', 'b', 'a longer string than most', null);
  const column = fc.tuple(fc.array(word, { minLength: 1, maxLength: 6 }), fc.boolean());
  const picks = fc.array(fc.tuple(fc.integer({ min: -1, max: 5 }), fc.integer({ min: -1, max: 5 })));
  const pages = fc.array(fc.tuple(fc.tuple(column, column), fc.array(picks, { maxLength: 3 })));
  const property = fc.property(pages, (all) => {
    const [grouper, seen] = [new Grouper([STRING, STRING]), []];
    for (const [columns, batches] of all) {
      const dictionaries = columns.map(([words]) => new Dictionary(vectorOf(STRING, words), words.length));
      for (const batch of batches) {
        const entries = columns.map(([words], key) => Int32Array.from(batch, (row) => row[key] % words.length));
        const values = columns.map(([words], key) => Array.from(entries[key], (entry) => words[entry] ?? null));
        const vectors = columns.map(([, isPlain], key) =>
          isPlain && key > 0 ? vectorOf(STRING, values[key]) : dictionaries[key].pick(entries[key], batch.length),
        );
        const texts = batch.map((_, row) => JSON.stringify([values[0][row], values[1][row]]));
        deepStrictEqual(
          [...grouper.assign(vectors, batch.length)],
          texts.map((text) => (seen.includes(text) ? seen.indexOf(text) : seen.push(text) - 1)),
        );
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('the two zeros are one key unless asked otherwise', () => {
  for (const [type, wrap] of [
    [DOUBLE, (x) => x],
    [FLOAT, (x) => x],
    [arrayType(DOUBLE), (x) => [x]],
  ]) {
    const rows = [-0, 0, NaN, null].map((value) => [wrap(value)]);
    const grouper = new Grouper([type]);
    deepStrictEqual(assign(grouper, [type], rows), [0, 0, 1, 2]);
    deepStrictEqual(datumsOf(type, grouper.keys()[0], 1), [wrap(0)]);
    deepStrictEqual(assign(new Grouper([type], { signedZeros: true }), [type], rows), [0, 1, 2, 3]);
  }
});

test('the bits of a NaN and what lies under a null do not count', () => {
  const values = new Float64Array(BigUint64Array.of(0x7ff8000000000000n, 0xfff8000000000123n, 1n, 2n).buffer);
  deepStrictEqual([...new Grouper([DOUBLE]).assign([{ values, validity: Uint8Array.of(0b0011) }], 4)], [0, 0, 1, 1]);
});

test('a null is not taken for that of the next column, even in a struct with no fields', () => {
  const types = [structType([]), INT];
  const rows = [
    [null, 0],
    [[], null],
    [[], 0],
    [null, null],
    [null, 0],
  ];
  deepStrictEqual(assign(new Grouper(types), types, rows), [0, 1, 2, 3, 0]);
});

test('no columns, more than 32 columns, and many keys', () => {
  deepStrictEqual([...new Grouper([]).assign([], 3)], [0, 0, 0]);
  const wide = Array(40).fill(INT);
  const nullAt = (at) => wide.map((_, column) => (column === at ? null : 0));
  deepStrictEqual(assign(new Grouper(wide), wide, [1, 33, -1, 33].map(nullAt)), [0, 1, 2, 1]);
  const grouper = new Grouper([STRING]);
  for (const first of [0, 10_000, 5000]) {
    const ids = Array.from({ length: 10_000 }, (_, index) => first + index);
    deepStrictEqual(
      assign(
        grouper,
        [STRING],
        ids.map((id) => [id.toString(7)]),
      ),
      ids,
    );
  }
});

test.run();
