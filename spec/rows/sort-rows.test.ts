/** The radix sort against a sort that compares. */
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { vectorOf } from '../../runtime/batch/datums.js';
import { Heap } from '../../runtime/formats/assembly/heap.js';
import { HeldRows } from '../../runtime/rows/held-rows.js';
import { RowSorter, sortRows } from '../../runtime/rows/sort-rows.js';
import { comparatorFor } from '../../runtime/values/compare.js';
import { containsType, STRING } from '../../runtime/values/types.js';
import { anyTypes, datums } from '../parquet/data.js';
import { runs } from '../properties/support.js';

const ofAnyType = anyTypes(1)
  .filter((type) => !containsType(type, ({ kind }) => kind === 'map'))
  .chain((type) => fc.record({ type: fc.constant(type), pool: fc.array(datums(type, true), { minLength: 1 }) }));

/** They share beginnings, and differ in length and in zeros at their ends. */
const similarStrings = fc.record({
  type: fc.constant(STRING),
  pool: fc.array(fc.string({ unit: fc.constantFrom('\0', 'a', 'abc', 'é'), maxLength: 7 }), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  }),
});

const tables = fc
  .record({
    keys: fc.array(fc.tuple(fc.oneof(ofAnyType, similarStrings), fc.boolean(), fc.boolean()), {
      minLength: 1,
      maxLength: 3,
    }),
    length: fc.constantFrom(1, 2, 30, 300, 2500),
    seed: fc.nat(),
  })
  .map(({ keys, length, seed }) => ({
    length,
    keys: keys.map(([{ type, pool }, descending, nullsFirst], index) => {
      const picks = fc.sample(fc.noBias(fc.nat(pool.length - 1)), { numRuns: length, seed: seed + index });
      const values = picks.map((pick) => pool[pick]);
      return { type, values, vector: vectorOf(type, values), descending, nullsFirst };
    }),
  }));

function comparing(keys) {
  const orders = keys.map(({ type, values, descending, nullsFirst }) => {
    const compare = comparatorFor(type);
    return (a, b) =>
      values[a] === null || values[b] === null
        ? (Number(values[b] === null) - Number(values[a] === null)) * (nullsFirst ? 1 : -1)
        : compare(values[a], values[b]) * (descending ? -1 : 1);
  });
  return (a, b) => orders.reduce((order, next) => order || next(a, b), 0);
}

test('rows sort stably by keys of any type, and fall between the bounds that they should', () => {
  const property = fc.property(tables, ({ keys, length }) => {
    const compare = comparing(keys);
    const expected = [...keys[0].values.keys()].sort(compare);
    deepStrictEqual([...sortRows(keys, length)], expected);

    const bounds = Math.min(5, length - 1);
    const held = new HeldRows(
      new Heap(),
      keys.map(({ type }) => type),
    );
    held.append({ length, columns: keys.map(({ vector }) => vector) });
    const sorter = new RowSorter(
      held,
      keys.map((key, column) => ({ ...key, column })),
    );
    const ranges = [];
    let range = 0;
    for (const row of expected) {
      if (row < bounds) range++;
      else ranges[row - bounds] = range;
    }
    deepStrictEqual([...sorter.ranges(bounds)], ranges);
  });
  fc.assert(property, runs(120));
});

test('long strings that begin alike do not exhaust the stack', () => {
  const values = Array.from({ length: 600 }, (_, row) =>
    'a'.repeat(row === 0 || row === 599 ? 2_000_000 : 7 * (600 - row)),
  );
  const key = { type: STRING, vector: vectorOf(STRING, values), descending: true, nullsFirst: true };
  deepStrictEqual([...sortRows([key], 600)], [0, 599, ...Array.from({ length: 598 }, (_, row) => row + 1)]);
});

test.run();
