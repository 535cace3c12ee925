/** Rows on their way through a heap, which here moves whenever it may. */
import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import { datumsOf } from '../../runtime/batch/datums.js';
import { RecycledMemory } from '../../runtime/batch/memory.js';
import { Heap } from '../../runtime/formats/assembly/heap.js';
import { Grouper } from '../../runtime/rows/grouper.js';
import { HeldRows } from '../../runtime/rows/held-rows.js';
import { sortRows } from '../../runtime/rows/sort-rows.js';
import { comparatorFor } from '../../runtime/values/compare.js';
import * as types from '../../runtime/values/types.js';
import { batchOf, datums, field, tables } from '../parquet/data.js';
import { withRestlessHeap } from '../support/restless-heap.js';

function checkPicks(columnTypes, rows, picks) {
  const [held, memory] = [new HeldRows(new Heap(), columnTypes), new RecycledMemory()];
  held.append(batchOf(columnTypes, rows.slice(0, 3))).append(batchOf(columnTypes, rows.slice(3)));
  // From the second time on, the memory is not new.
  for (const chosen of [[...rows.keys()], picks, picks.slice(1)]) {
    const list = { at: held.heap.region().append(Int32Array.from(chosen)), count: chosen.length };
    deepStrictEqual(
      held.pick(list, memory).columns.map((vector, at) => datumsOf(columnTypes[at], vector, chosen.length)),
      columnTypes.map((_, at) => structuredClone(chosen.map((row) => rows[row][at]))),
    );
  }
}

test('rows of any types come back as they went in', () => {
  const property = fc.property(tables(), fc.array(fc.nat()), ({ schema, rows }, picks) => {
    const columnTypes = schema.map(({ type }) => type);
    checkPicks(columnTypes, rows, rows.length === 0 ? [] : picks.map((pick) => pick % rows.length));
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
  const intervals = [{ months: -1, days: 2 ** 31 - 1, micros: -(2n ** 63n) }, null, { months: 0, days: 0, micros: 0n }];
  const rows = [...intervals, ...intervals].map((interval) => [interval, null]);
  checkPicks([{ kind: 'interval' }, { kind: 'void' }], rows, [5, 0, 1, 3]);
});

test('picking, grouping and sorting keep no address of what has moved', async () => {
  const entry = types.structType([field('flag', types.BOOLEAN), field('text', types.STRING)]);
  const columnTypes = [types.arrayType(entry), types.decimalType(12, 2), types.STRING];
  const row = types.structType(columnTypes.map((type, index) => field(`c${index}`, type)));
  const pool = fc.sample(datums(row), { seed: 3, numRuns: 9 });
  const rows = Array.from({ length: 30 }, (_, index) => pool[(index * index) % 9]);
  const texts = rows.map((each) => inspect(each, { depth: null }));
  const { columns, length } = batchOf(columnTypes, rows);
  await withRestlessHeap(() => {
    checkPicks(columnTypes, rows, [7, 7, 29, 0]);
    const ids = texts.map((text) => [...new Set(texts)].indexOf(text));
    deepStrictEqual([...new Grouper(columnTypes).assign(columns, length)], ids);
    const keys = columnTypes.map((type, at) => ({ type, vector: columns[at], descending: false, nullsFirst: true }));
    const compare = comparatorFor(row);
    deepStrictEqual(
      [...sortRows(keys, length)],
      [...rows.keys()].sort((a, b) => compare(rows[a], rows[b])),
    );
  });
});

test.run();
