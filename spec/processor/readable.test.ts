// Generated code leaves out what it can prove needless. These check that it does, and that the proofs hold.
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { instantiate } from '../../compiler/code/module.js';
import { print, tidy } from '../../compiler/code/statements.js';
import { createProcessor as createOrders } from '../../generated/orders.js';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { INT } from '../../runtime/values/types.js';
import { build } from '../queries/support.js';
import { throwsCondition } from '../support/errors.js';

async function compiled(query) {
  const module = await build(`CREATE TEMPORARY VIEW t (a INT, b INT) USING rows; ${query}`);
  const processor = instantiate(module).createProcessor();
  processor.initialize(0);
  return { module, processor };
}

const VALUES = [null, 0, 1, 2];
const ROWS = VALUES.flatMap((a) => VALUES.map((b) => ({ a, b })));
const BATCH = {
  length: ROWS.length,
  columns: Object.fromEntries(
    ['a', 'b'].map((name) => [
      name,
      vectorOf(
        INT,
        ROWS.map((row) => row[name]),
      ),
    ]),
  ),
};
const OUTPUTS = 'a, b, a + b AS c, coalesce(a, b) AS d, try_mod(a, b) AS e, if(a > 0, b, a) AS f, nullif(a, 1) AS g';

/** Each with the columns that cannot be null where it is true. */
const FILTERS = {
  'a > 0': 'a',
  'a + b > 0': 'ab',
  'a IS NOT NULL AND NOT (b IS NULL)': 'ab',
  'a IN (1, b)': 'a',
  'a NOT IN (1, 5)': 'a',
  'a > 1 OR b > 1': '',
  'a > 1 OR a < b': 'a',
  'NOT (a > 0 AND b > 0)': '',
  'a IS NULL': '',
  'NOT (a IS NOT NULL)': '',
  'a <=> b': '',
  'coalesce(a, 1) > 0': '',
  '(a > 0) IS NOT TRUE': '',
  'hash(a) <> 0': '',
};

test('a filter narrows just the columns that it proves present, and changes no value', async () => {
  for (const [filter, present] of Object.entries(FILTERS)) {
    const { module, processor } = await compiled(`SELECT ${OUTPUTS} FROM t WHERE ${filter}`);
    const unfiltered = await compiled(`SELECT ${OUTPUTS}, ${filter} AS keep FROM t`);
    const expected = ROWS.map(unfiltered.processor.process).flatMap(({ keep, ...row }) => (keep ? row : []));
    assert.equal(
      ROWS.flatMap((row) => processor.process(row) ?? []),
      expected,
      filter,
    );
    const { length, columns } = processor.processBatch(BATCH);
    for (const { name, nullable } of module.output) {
      const values = expected.map((row) => row[name]);
      assert.equal(datumsOf(INT, columns[name], length), values, `${name} where ${filter}`);
      assert.ok(nullable || !values.includes(null), `${name} where ${filter}`);
    }
    assert.is(
      module.output
        .slice(0, 2)
        .flatMap(({ name, nullable }) => (nullable ? [] : name))
        .join(''),
      present,
      filter,
    );
  }
});

test('steps that share a null check still name the one that fails', async () => {
  const { module, processor } = await compiled('SELECT a + 1 AS up, a - 1 AS down, b * 2 AS twice FROM t');
  assert.is(module.body.match(/if \(a !== null\)/g).length, 1);
  for (const [row, place] of [
    [{ a: 2 ** 31 - 1 }, 'AS up'],
    [{ a: -(2 ** 31) }, 'AS down'],
    [{ b: 2 ** 30 }, 'AS twice'],
  ]) {
    throwsCondition(() => processor.process(row), 'ARITHMETIC_OVERFLOW');
    assert.throws(
      () => processor.process(row),
      ({ message }) => message.includes(place),
    );
  }
});

test('what lies under a null neither fails nor shows, though code runs on it', async () => {
  const validity = Uint8Array.of(0b10);
  const columns = {
    a: { values: Int32Array.of(2 ** 31 - 1, 1), validity },
    b: { values: Int32Array.of(2 ** 31 - 1, 2) },
  };
  for (const [sql, second] of Object.entries({ 'a + b': 3, '(a + 1) * b - 1': 3, 'a + b * b': 5, 'int(a * 4e0)': 4 })) {
    const { processor } = await compiled(`SELECT ${sql} AS c FROM t`);
    assert.equal(datumsOf(INT, processor.processBatch({ length: 2, columns }).columns.c, 2), [null, second], sql);
    const filtered = await compiled(`SELECT b FROM t WHERE ${sql} > 0`);
    assert.equal([...filtered.processor.processBatch({ length: 2, columns }).columns.b.values], [2], sql);
  }
  const { processor } = await compiled('SELECT b * b + a AS c FROM t');
  throwsCondition(() => processor.processBatch({ length: 2, columns }), 'ARITHMETIC_OVERFLOW');
});

test('tidying moves nothing past what could change it', () => {
  const when = (condition, ...body) => ({ condition, body, otherwise: [] });
  const kept = [
    [when('!done', 'done = f();'), when('!done', 'g();')],
    [when('!gone', 'f();'), 'step = 1;', when('!gone', 'g();'), 'h();'],
    ['const next = at++;', 'out[at] = next;'],
    ['const first = f();', when('other && first', 'g();')],
    [when('gone', 'continue;'), '', when('gone', 'g();')],
    ['const twice = f();', 'a = twice;', 'b = twice;'],
  ];
  for (const statements of kept) assert.equal(print(tidy(statements)), print(statements));
});

test('the examples have none of the marks of a generator', () => {
  const marks = [
    /\w \+ 0;/,
    /(?<!>>> )\b\d+n? <=? [a-z]/,
    /\{\n *\}/,
    /\bschema\d/,
    /\|\| false|&& true/,
    /const \w+ = \w+;\n *\w+ = \w+;/,
  ];
  for (const name of readdirSync('generated').filter((file) => file.endsWith('.js'))) {
    for (const mark of marks) assert.not.match(readFileSync(`generated/${name}`, 'utf8'), mark, `${name} has ${mark}`);
  }
  assert.match(readFileSync('generated/orders.d.ts', 'utf8'), /qty: number;\n.*\n {2}gross: string;/);
});

test('orders.sql gives what Spark does', () => {
  const processor = createOrders();
  processor.initialize(0);
  const line = { order_id: 1n, status: 'paid', qty: 12, unit_price: '19.99' };
  const full = { ...line, placed_at: '2024-02-29T23:30:00Z', discount: '0.15', customer: { country: 'de' } };
  const common = { order_id: 1n, qty: 12, gross: '239.88', packing: 'box' };
  assert.equal(processor.process(full), {
    ...common,
    day: 19782,
    year: 2024,
    net_price: '16.99',
    country: 'DE',
    needs_review: false,
  });
  assert.equal(processor.process(line), {
    ...common,
    day: null,
    year: null,
    net_price: '19.99',
    country: null,
    needs_review: null,
  });
  assert.is(processor.process({ ...line, unit_price: null }), null);
});

test.run();
