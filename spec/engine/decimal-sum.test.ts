/** A decimal sum is kept in words, and its upper half only once a value needs it. Bigints are the model. */
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { test } from 'uvu';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { createSum } from '../../runtime/engine/operators/accumulators/sums.js';
import { runs } from '../properties/support.js';

const TYPE = { kind: 'decimal', precision: 38, scale: 0 };
const BOUND = 10n ** 38n;

/** The values go to two groups in turn, that many times. */
function sums(values, stored, times = 1) {
  const state = createSum(TYPE, 0, 'null', stored);
  const batch = { length: values.length, columns: [vectorOf(TYPE, values)] };
  const groups = Int32Array.from(values, (_, row) => row % 2);
  state.reserve(2);
  for (let time = 0; time < times; time++) state.update(groups, batch);
  return datumsOf(TYPE, state.finish(2, true)[0], 2);
}

function model(values, stored) {
  const fitting = (sum) => (sum !== null && -BOUND < sum && sum < BOUND ? sum : null);
  const add = (sum, value) => (stored === 'never' ? sum + value : sum === null ? null : fitting(sum + value));
  return [0, 1].map((group) => fitting(values.filter((_, row) => row % 2 === group).reduce(add, 0n)));
}

const nearEdges = fc
  .tuple(
    fc.constantFrom(0n, 2n ** 31n, 2n ** 32n, 2n ** 63n, 2n ** 64n, 2n ** 96n, BOUND - 3n),
    fc.bigInt(-2n, 2n),
    fc.boolean(),
  )
  .map(([edge, step, negative]) => (negative ? step - edge : step + edge));

test('sums near the edges of the words and of the type are exact', () => {
  const values = fc.array(nearEdges, { minLength: 2, maxLength: 12 });
  const property = fc.property(values, fc.constantFrom('eachRow', 'never'), (drawn, stored) =>
    deepStrictEqual(sums(drawn, stored), model(drawn, stored)),
  );
  fc.assert(property, runs(1000));
});

test('millions of values that fit in 64 bits add up to more', () => {
  const pair = [2n ** 63n - 1n, 1n - 2n ** 63n];
  const values = Array.from({ length: 2000 }, (_, row) => pair[row % 2]);
  deepStrictEqual(
    sums(values, 'eachRow', 2500),
    pair.map((value) => value * 2_500_000n),
  );
});

test.run();
