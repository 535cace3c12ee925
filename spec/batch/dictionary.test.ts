/** Strings that are ids into a dictionary, against the plain values that they stand for. */
import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { batchBytes, concatVectors } from '../../runtime/batch/concat.js';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { Dictionary } from '../../runtime/batch/dictionary.js';
import { gatherOrNull } from '../../runtime/batch/gather.js';
import { STRING } from '../../runtime/values/types.js';
import { runs } from '../properties/support.js';

const picks = fc.array(fc.integer({ min: -1, max: 50 }), { maxLength: 40, size: 'max' });
const pools = fc
  .constantFrom(4, 30)
  .chain((maxLength) => fc.array(fc.option(fc.string({ maxLength })), { maxLength: 12 }));

const within = (rows, { length }) => Int32Array.from(rows, (row) => (length === 0 ? -1 : row % length));
const chosen = (rows, values) => Array.from(rows, (row) => values[row] ?? null);

function holds(vector, expected) {
  deepStrictEqual(datumsOf(STRING, vector, expected.length), expected);
  if (!vector.codes) return;
  const { dictionary, ids } = vector.codes;
  deepStrictEqual(chosen(ids, datumsOf(STRING, dictionary.entries, dictionary.size + 1)), expected);
}

test('gathering, joining and cloning keep the values, and the ids agree with them', () => {
  const property = fc.property(pools, picks, picks, (pool, first, second) => {
    const rows = within(first, pool);
    const vector = new Dictionary(vectorOf(STRING, pool), pool.length).pick(rows, rows.length);
    const values = chosen(rows, pool);
    const again = within(second, values);
    holds(gatherOrNull(STRING, vector, again, again.length), chosen(again, values));
    const range = { vector, start: values.length >> 1, end: values.length };
    const tail = values.slice(range.start);
    ok(concatVectors(STRING, [range, range]).codes);
    holds(concatVectors(STRING, [range, range]), [...tail, ...tail]);
    holds(concatVectors(STRING, [range, { vector: vectorOf(STRING, ['x']), start: 0, end: 1 }]), [...tail, 'x']);
    holds(structuredClone(vector), values);
    holds(vector, values);
  });
  fc.assert(property, runs(200));
});

test('a batch that is weighed for keeping holds on to no dictionary', () => {
  const vector = new Dictionary(vectorOf(STRING, ['a', 'b'.repeat(10_000)]), 2).pick(Int32Array.of(0), 1);
  ok(batchBytes({ length: 1, columns: [vector] }) < 1000);
  strictEqual(vector.codes, undefined);
  holds(vector, ['a']);
});

test.run();
