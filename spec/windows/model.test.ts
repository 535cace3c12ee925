// Windows against a model that looks at every pair of rows, on inputs large enough for each of the engine's methods.
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { compile } from 'partex';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sumInOrder } from '../../runtime/engine/operators/window/double-sums.js';
import { runs } from '../properties/support.js';
import { session } from '../queries/support.js';
import { rejectsCondition } from '../support/errors.js';
import { WAYS } from './support.js';

const present = (rows) => rows.map(({ v }) => v).filter((v) => v !== null);
const orNull = (fold) => (rows) => (present(rows).length > 0 ? fold(present(rows)) : null);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

const OVER_FRAME = {
  'count(v)': (rows) => present(rows).length,
  'sum(v)': orNull(total),
  'sum(v * 1.0)': orNull(total),
  'sum(v / 4)': orNull((values) => total(values) / 4),
  'min(v)': orNull((values) => Math.min(...values)),
  'max_by(id, v)': (rows) =>
    rows.reduce((best, row) => (row.v !== null && !(best?.v > row.v) ? row : best), undefined)?.id ?? null,
  'bit_xor(v)': orNull((values) => values.reduce((left, right) => left ^ right)),
  'var_pop(v)': orNull(
    (values) => total(values.map((v) => v * v)) / values.length - (total(values) / values.length) ** 2,
  ),
  'last(v) IGNORE NULLS': (rows) => present(rows).at(-1) ?? null,
  'nth_value(v, 3)': (rows) => rows[2]?.v ?? null,
};

/** Where a row stands in the order, as a number. */
const placeOf = ({ o }, { descending, nullsFirst }) => (o === null ? (nullsFirst ? -1e9 : 1e9) : descending ? -o : o);

function rowsOfKey(rows, row, order) {
  return rows.filter(({ k }) => k === row.k).sort((left, right) => placeOf(left, order) - placeOf(right, order));
}

function frameOf(ordered, row, { unit, bounds: [lower, upper], ...order }) {
  const at = ordered.indexOf(row);
  return ordered.filter((other, index) => {
    const distance = unit === 'ROWS' ? index - at : placeOf(other, order) - placeOf(row, order);
    const [from, to] =
      unit === 'RANGE' && row.o === null
        ? [lower, upper].map((end) => (Number.isFinite(end) ? 0 : end))
        : [lower, upper];
    return from <= distance && distance <= to;
  });
}

const RANKINGS = {
  row_number: (ordered, row) => ordered.indexOf(row) + 1,
  rank: (ordered, row) => ordered.findIndex(({ o }) => o === row.o) + 1,
  dense_rank: (ordered, row) => [...new Set(ordered.map(({ o }) => o))].indexOf(row.o) + 1,
};

const nullable = (min, max) => fc.option(fc.integer({ min, max }), { freq: 8 });
const tables = fc
  .tuple(fc.constantFrom(0, 5, 40, 450), fc.constantFrom(0, 3))
  .chain(([length, keys]) =>
    fc.array(fc.record({ k: nullable(0, keys), o: nullable(-20, 20), v: nullable(-99, 99) }), {
      minLength: length,
      maxLength: length,
    }),
  )
  .map((rows) => rows.map((row, id) => ({ id, ...row })));
const orders = { descending: fc.boolean(), nullsFirst: fc.boolean() };
const bounds = fc
  .tuple(fc.constantFrom(-Infinity, -300, -30, -2, 0, 1), fc.constantFrom(-1, 0, 3, 280, Infinity))
  .filter(([lower, upper]) => lower <= upper);

const orderText = ({ descending, nullsFirst }) =>
  `PARTITION BY k ORDER BY o ${descending ? 'DESC' : ''} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
const boundText = (end) =>
  `${Number.isFinite(end) ? Math.abs(end) : 'UNBOUNDED'} ${end < 0 ? 'PRECEDING' : 'FOLLOWING'}`;

async function check(query, rows, conf, expected) {
  const pipeline = await compile(
    `CREATE TEMPORARY VIEW t (id INT, k INT, o INT, v INT) USING rows; ${query} ORDER BY id`,
  );
  const actual = (await pipeline.run({ inputs: { t: rows }, conf, threads: 1 })).at(-1).rows;
  const isClose = (cell, value) =>
    cell === null || value === null ? cell === value : Math.abs(Number(cell) - value) < 1e-8;
  assert.equal(
    actual.map((row, at) =>
      row.map((cell, column) => (isClose(cell, expected[at]?.[column]) ? expected[at][column] : cell)),
    ),
    expected,
  );
}

const ways = fc.constantFrom(...Object.values(WAYS)).map((conf) => ({ ...conf, 'partex.engine.exactWindowRows': '0' }));

test('each frame has the rows that its bounds say', async () => {
  const windows = fc.record({ ...orders, bounds, unit: fc.constantFrom('ROWS', 'RANGE') });
  const property = fc.asyncProperty(tables, windows, ways, async (rows, window, conf) => {
    const frame = `${window.unit} BETWEEN ${window.bounds.map(boundText).join(' AND ')}`;
    const calls = Object.keys(OVER_FRAME).map((call, index) => `${call} OVER w AS c${index}`);
    const expected = rows.map((row) => {
      const framed = frameOf(rowsOfKey(rows, row, window), row, window);
      return [row.id, ...Object.values(OVER_FRAME).map((fold) => fold(framed))];
    });
    await check(`SELECT id, ${calls} FROM t WINDOW w AS (${orderText(window)} ${frame})`, rows, conf, expected);
  });
  await fc.assert(property, { ...runs(20, 14), unbiased: true });
});

test('a sum of doubles has the roundings of a loop over its frame', () => {
  const kinds = [
    (n) => n / 100,
    (n) => -n / 7,
    (n) => (n - 4000) / 3,
    (n) => n / 4,
    // Ties in rounding, a sum that overflows, and a lone NaN.
    (n) => (n < 30 ? 2 ** 52 : n / 2),
    (n) => n * 5.5e300,
    (n, row) => (row === 800 ? Number.NaN : n / 10),
  ];
  const sample = fc.sample(fc.noBias(fc.nat(10_000)), { seed: 14, numRuns: 10_200 });
  const numbers = Array(9).fill(sample).flat();
  for (const kind of kinds) {
    const terms = Float64Array.from(numbers, kind);
    for (const width of [3, 50, 300, 90_100]) {
      const starts = Int32Array.from({ length: 250 }, (_, frame) => 4 * frame - (frame % 5));
      const ends = starts.map((start) => start + width);
      const expected = Array.from(starts, (start, frame) => {
        let sum = 0;
        for (let row = start; row < ends[frame]; row++) sum += terms[row];
        return sum;
      });
      deepStrictEqual([...sumInOrder(terms, { starts, ends })], expected);
    }
  }
});

test('a sliding variance has the digits of the same rows under GROUP BY', async () => {
  const sql = session();
  await sql(`CREATE TEMPORARY VIEW t AS
    SELECT id, id % 3 AS k, if(id % 5 = 0 OR id BETWEEN 40 AND 99, NULL, sin(id) * 1e3) AS x FROM range(0, 200, 1, 1)`);
  const sliding = await sql(
    `SELECT id, var_pop(x) OVER (PARTITION BY k ORDER BY id ROWS 11 PRECEDING) FROM t ORDER BY id`,
  );
  const grouped = await sql(`SELECT last, var_pop(x)
    FROM (SELECT x, explode(sequence(id, id + 33, 3)) AS last FROM t) WHERE last < 200 GROUP BY last ORDER BY last`);
  assert.equal(sliding.rows, grouped.rows);
});

test('a filter on a ranking keeps the rows that the full ranking would', async () => {
  const tops = fc.record({
    ...orders,
    name: fc.constantFrom(...Object.keys(RANKINGS)),
    count: fc.constantFrom(1, 2, 7),
  });
  const property = fc.asyncProperty(tables, tops, ways, async (rows, top, conf) => {
    const ranked = rows.map((row) => [row.id, RANKINGS[top.name](rowsOfKey(rows, row, top), row)]);
    const query = `SELECT * FROM (SELECT id, ${top.name}() OVER (${orderText(top)}) AS n FROM t) WHERE n <= ${top.count}`;
    await check(
      query,
      rows,
      conf,
      ranked.filter(([, n]) => n <= top.count),
    );
  });
  await fc.assert(property, { ...runs(20, 14), unbiased: true });
});

const SMALL_MEMORY = { 'partex.engine.operatorMemory': '200k' };

test('keys that span batches and spill files keep their rows together', async () => {
  // Half of the rows have one key. A key's rows are 2 or 200 apart.
  const prepared =
    await session().prepare(`SELECT count(*), count_if(id - before = step), count_if(id = first + step * (n - 1))
    FROM (SELECT id, if(k < 0, 2, 200) AS step, lag(id) OVER w AS before, row_number() OVER w AS n, first(id) OVER w AS first
      FROM (SELECT id, if(id % 2 = 0, -1, id % 200) AS k FROM range(60000)) WINDOW w AS (PARTITION BY k ORDER BY id))`);
  for (const conf of [{}, SMALL_MEMORY]) assert.equal((await prepared(conf)).rows, [['60000', '59899', '60000']]);
});

test('the latest row of each key is found whether keys are few or nearly all distinct', async () => {
  for (const keys of [3, 45_000]) {
    const prepared = await session().prepare(`SELECT count(*), min(id) FROM (
      SELECT id, row_number() OVER (PARTITION BY string(id % ${keys}) ORDER BY id DESC) AS n FROM range(0, 100000, 1, 2)) WHERE n = 1`);
    for (const conf of [{}, SMALL_MEMORY])
      assert.equal((await prepared(conf)).rows, [[`${keys}`, `${100_000 - keys}`]]);
  }
});

test('a key that cannot fit in memory is named as the cause', async () => {
  const prepared = await session().prepare('SELECT max(s) FROM (SELECT sum(id) OVER () AS s FROM range(300000))');
  await rejectsCondition(prepared(SMALL_MEMORY), 'LIMIT_EXCEEDED', /no PARTITION BY do not fit in memory/);
});

test.run();
