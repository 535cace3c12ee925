/** Nested vectors against the plain values that they stand for. */
import { deepStrictEqual, ok } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { concatVectors } from '../../runtime/batch/concat.js';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { gatherOrNull } from '../../runtime/batch/gather.js';
import { childFields, isNullAt } from '../../runtime/batch/vector.js';
import { Grouper } from '../../runtime/rows/grouper.js';
import { hashRows } from '../../runtime/rows/key-rows.js';
import { sortRows } from '../../runtime/rows/sort-rows.js';
import { comparatorFor } from '../../runtime/values/compare.js';
import { containsType, isNested } from '../../runtime/values/types.js';
import { anyTypes, datums } from '../parquet/data.js';
import { runs } from '../properties/support.js';

/** A type, and rows that are drawn from a few values, so that some are equal. */
const columns = anyTypes(3)
  .filter(isNested)
  .chain((type) =>
    fc
      .tuple(
        fc.array(datums(type, true), { minLength: 1, maxLength: 6 }),
        fc.array(fc.nat(), { maxLength: 30, size: 'max' }),
      )
      .map(([pool, picks]) => ({ type, values: picks.map((pick) => pool[pick % pool.length]) })),
  );

/** What vector.ts promises of the layout, and so what readers of children rely on. */
function checkLayout(type, vector, length) {
  const { offsets, children } = vector;
  if (!children) return;
  if (offsets) deepStrictEqual(offsets[0], 0);
  for (let row = 0; row < length; row++) {
    if (isNullAt(vector, row))
      ok(offsets ? offsets[row] === offsets[row + 1] : children.every((child) => isNullAt(child, row)));
  }
  for (const [index, field] of childFields(type).entries())
    checkLayout(field.type, children[index], offsets ? offsets[length] : length);
}

function holds(type, vector, expected) {
  checkLayout(type, vector, expected.length);
  deepStrictEqual(datumsOf(type, vector, expected.length), structuredClone(expected));
}

function mapDeep(type, datum, change) {
  if (datum === null) return null;
  const all = (part, items) => items.map((item) => mapDeep(part, item, change));
  if (type.kind === 'array') return all(type.element, datum);
  if (type.kind === 'struct') return type.fields.map((field, index) => mapDeep(field.type, datum[index], change));
  return change(type.kind === 'map' ? { keys: datum.keys, values: all(type.value, datum.values) } : datum, type);
}

const withoutNegativeZero = (datum) => (datum === 0 ? 0 : datum);
const reversed = (datum, { kind }) =>
  kind === 'map' ? { keys: datum.keys.toReversed(), values: datum.values.toReversed() } : datum;
const text = (datum) =>
  JSON.stringify(datum, (_, part) => (typeof part === 'bigint' || typeof part === 'number' ? `${part}` : part));
const asSet = (datum, { kind }) =>
  kind === 'map' ? datum.keys.map((key, index) => text([key, datum.values[index]])).sort() : datum;

test('gathering and joining keep the values and the layout', () => {
  const property = fc.property(columns, fc.array(fc.nat()), fc.nat(), ({ type, values }, picks, cut) => {
    const vector = vectorOf(type, values);
    const rows = Int32Array.from(picks, (pick) => (pick % (values.length + 1)) - 1);
    const picked = Array.from(rows, (row) => values[row] ?? null);
    const gathered = gatherOrNull(type, vector, rows, rows.length);
    holds(type, gathered, picked);
    const start = cut % (values.length + 1);
    const ranges = [
      { vector, start, end: values.length },
      { vector: gathered, start: 0, end: rows.length },
      { vector, start: 0, end: start },
    ];
    holds(type, concatVectors(type, ranges), [...values.slice(start), ...picked, ...values.slice(0, start)]);
  });
  fc.assert(property, runs(150));
});

test('equal values share a group and a bucket, in whatever order a map has its entries', () => {
  const property = fc.property(columns, ({ type, values }) => {
    const batches = [values, values.map((value) => mapDeep(type, value, reversed)).reverse()];
    const identities = batches.flat().map((value) => text(mapDeep(type, value, asSet)));
    const distinct = [...new Set(identities)];
    const grouper = new Grouper([type]);
    const vectors = batches.map((batch) => vectorOf(type, batch));
    deepStrictEqual(
      vectors.flatMap((vector) => [...grouper.assign([vector], values.length)]),
      identities.map((identity) => distinct.indexOf(identity)),
    );
    const firsts = distinct.map((identity) => mapDeep(type, values[identities.indexOf(identity)], withoutNegativeZero));
    holds(type, grouper.keys()[0], firsts);
    const buckets = vectors.flatMap((vector) => [...hashRows([type], [vector], values.length, 0)]);
    deepStrictEqual(
      buckets,
      identities.map((identity) => buckets[identities.indexOf(identity)]),
    );
  });
  fc.assert(property, runs(150));
});

test('rows sort as their values compare', () => {
  const orderable = columns.filter(({ type }) => !containsType(type, ({ kind }) => kind === 'map'));
  const property = fc.property(orderable, ({ type, values }) => {
    const compare = comparatorFor(type);
    const order = (a, b) => (a === null || b === null ? Number(a !== null) - Number(b !== null) : compare(a, b));
    const key = { type, vector: vectorOf(type, values), descending: false, nullsFirst: true };
    deepStrictEqual(
      [...sortRows([key], values.length)],
      [...values.keys()].sort((a, b) => order(values[a], values[b])),
    );
  });
  fc.assert(property, runs(150));
});

test.run();
