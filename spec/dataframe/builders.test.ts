import { join } from 'node:path';
import * as F from 'partex';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCondition, throwsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { resultOf, rowsOf } from './support.js';

const { col, compile, createDataFrame, evaluate, lit, range, read, spark, sql } = F;
const id = col('id');
const repeated = (times, start, step) => Array.from({ length: times }).reduce(step, start);

test('declared rows make a processor', async () => {
  const events = read.rows('id BIGINT, country STRING');
  const routed = events
    .filter(col('country').notEqual(F.param('skip')))
    .withColumn('pid', F.spark_partition_id())
    .withColumn('shard', F.pmod(F.hash(id), 16))
    .drop('country');
  const processor = (await compile(routed)).createProcessor({ skip: 'XX' });
  processor.initialize(3);
  assert.equal(processor.process({ id: 7n, country: 'DE' }), { id: 7n, pid: 3, shard: 11 });
  assert.is(processor.process({ id: 7n, country: 'XX' }), null);
});

test('a table is written from an async iterable, and not at all if that fails', async () => {
  const warehouse = scratch();
  const write = read.rows('id BIGINT NOT NULL', 'events').write.mode('append').saveAsTable('t');
  async function* events(last) {
    for (let id = 0; id < 20_000; id++) yield { id };
    yield last();
  }
  const run = (last) => resultOf(write, { warehouse, inputs: { events: events(last) } });
  assert.is((await run(() => ({ id: 5n }))).metrics.rowsWritten, 20_001);
  await rejectsCondition(
    run(() => ({ id: 'x' })),
    'INVALID_INPUT_VALUE',
    /column id/,
  );
  const failure = new Error('The source broke.');
  assert.is(await run(() => Promise.reject(failure)).catch((error) => error), failure);
  assert.equal(await rowsOf(spark.table('t').agg(F.count('*'), F.sum('id')), { warehouse }), [[20_001n, 199_990_005n]]);
});

test('settings, views and SQL hold for the statements after them', async () => {
  const pipeline = [
    spark.conf.set('spark.sql.ansi.enabled', false),
    range(1).createOrReplaceTempView('v'),
    sql('SELECT id FROM v').select(lit(1).divide(id)),
  ];
  assert.equal(await rowsOf(pipeline), [[null]]);
  await rejectsCondition(rowsOf(pipeline.slice(1)), 'DIVIDE_BY_ZERO');
});

test('a literal is never a position, and an alias outlives a filter', async () => {
  assert.equal(await rowsOf(range(3).groupBy(lit(7)).count().orderBy(lit(9))), [[7, 3n]]);
  assert.equal(await rowsOf(range(3).as('r').filter('r.id > 0').filter('r.id > 1').select('r.id')), [[2n]]);
});

test('createDataFrame takes types, objects and no rows', async () => {
  const typed = await resultOf(
    createDataFrame(
      [{ n: 1, d: '1.5', day: '1970-01-03', s: { xs: [1] } }, {}],
      'n BIGINT, d DECIMAL(4,2), day DATE, s STRUCT<xs: ARRAY<INT>>',
    ),
  );
  assert.equal(typed.rows, [
    [1n, '1.50', 2, { xs: [1] }],
    [null, null, null, null],
  ]);
  assert.equal(await rowsOf(createDataFrame([{ a: 1 }, { a: 2.5, b: new Date(1) }])), [
    [1, null],
    [2.5, 1000n],
  ]);
  const empty = await resultOf(createDataFrame([], 'a DATE NOT NULL'));
  assert.equal([empty.columns, empty.rows], [[{ name: 'a', type: 'date' }], []]);
  throwsCondition(() => createDataFrame([[1.5]], 'a INT'), 'INVALID_INPUT_VALUE');
});

test('lambdas and generators', async () => {
  assert.is(
    evaluate(
      F.aggregate(
        F.transform('xs', (x, index) => x.multiply(index)),
        0,
        (sum, x) => sum.plus(x),
      ),
      { xs: [5, 6, 7] },
      'xs ARRAY<INT>',
    ),
    20,
  );
  assert.equal(
    await rowsOf(
      range(1)
        .select(F.posexplode(F.split(lit('a,b'), ',')).as('at', 'part'))
        .select('part', 'at'),
    ),
    [
      ['a', 0],
      ['b', 1],
    ],
  );
});

test("repartition places rows by Spark's hash, and coalesce joins partitions", async () => {
  const placed = await rowsOf(
    range(50)
      .repartition(4, id)
      .select(F.spark_partition_id().equalTo(F.pmod(F.hash(id), 4)))
      .distinct(),
  );
  assert.equal(placed, [[true]]);
  const sizes = (df) => rowsOf(df.groupBy(F.spark_partition_id().as('p')).count().orderBy('p'));
  assert.equal(await sizes(range(0, 8, 1, 4).coalesce(2)), [
    [0, 4n],
    [1, 4n],
  ]);
  assert.equal(await sizes(range(0, 9, 1, 1).repartition(3)), [
    [0, 3n],
    [1, 3n],
    [2, 3n],
  ]);
});

for (const format of ['delta', 'parquet']) {
  test(`save modes in ${format}`, async () => {
    const path = join(scratch(), 't');
    const rows = (...given) => createDataFrame(given, 'v INT, p STRING');
    const writer = (...given) =>
      rows(...given)
        .write.format(format)
        .partitionBy('p');
    const after = async (statement) => {
      await resultOf(statement);
      return (await rowsOf(read.format(format).load(path).select('v').orderBy('v'))).flat();
    };
    const dynamic = (...given) =>
      writer(...given)
        .mode('overwrite')
        .option('partitionOverwriteMode', 'dynamic')
        .save(path);
    assert.equal(await after(dynamic([1, 'a'], [2, 'b'])), [1, 2]);
    await rejectsCondition(after(writer([9, 'a']).save(path)), 'TABLE_OR_VIEW_ALREADY_EXISTS');
    assert.equal(await after(writer([9, 'a']).mode('ignore').save(path)), [1, 2]);
    assert.equal(await after(writer([3, 'a']).mode('append').save(path)), [1, 2, 3]);
    assert.equal(await after(dynamic([4, 'a'])), [2, 4]);
    assert.equal(await after(writer([5, 'b']).mode('overwrite').option('replaceWhere', "p = 'b'").save(path)), [4, 5]);
    const named = (...given) =>
      rows(...given)
        .select('p', 'v')
        .writeTo(`${format}.\`${path}\``);
    assert.equal(await after(named([6, 'c']).append()), [4, 5, 6]);
    assert.equal(await after(named([7, 'c']).overwritePartitions()), [4, 5, 7]);
    assert.equal(await after(named([8, 'a']).overwrite(col('p').equalTo('a'))), [5, 7, 8]);
    assert.equal(await after(named([1, 'z']).overwrite(lit(true))), [1]);
    assert.equal(await after(writer([2, 'y']).mode('overwrite').save(path)), [2]);
    assert.equal(
      await after(range(1).toDF('v').write.format(format).mode('overwrite').option('overwriteSchema', true).save(path)),
      [0n],
    );
  });
}

test('replaceWhere warns of a partitionBy that the table does not have', async () => {
  const path = scratch();
  const writer = (column) => createDataFrame([[1, 'a']], 'v INT, p STRING').write.partitionBy(column);
  await rowsOf(writer('p').save(path));
  const warnings = [];
  const { write } = process.stderr;
  process.stderr.write = (message) => warnings.push(message) > 0;
  try {
    for (const column of ['p', 'v', 'absent'])
      await compile(writer(column).mode('overwrite').option('replaceWhere', 'v = 1').save(path));
  } finally {
    process.stderr.write = write;
  }
  assert.is(warnings.length, 2);
  assert.match(warnings[0], 'partitioned by (p), not by (v)');
  assert.match(warnings[1], 'absent');
});

test('wrong calls are named', async () => {
  const df = range(1);
  for (const [action, message] of [
    [() => df.filter(id === 1), /=== and ! do not work|boolean false/],
    [() => df.filter(id < 1), /operators do not work/],
    [() => df.select(1), /a Column or a column's name, but got the number 1/],
    [() => df.select(), /at least one column/],
    [() => df.withColumn('a', 'b'), /Expected a Column/],
    [() => lit(undefined), /got undefined/],
    [() => id.otherwise(1), /only follow when/],
    [() => col('a..b'), /not a name/],
    [() => df.write.mode('upsert'), /no save mode/],
    [() => df.write.partitionBy(F.days(id)), /names of columns/],
    [() => df.repartition(1.5), /number of partitions/],
    [() => sql('DROP TABLE t').limit(1), /single query/],
  ])
    throwsCondition(action, 'INVALID_BUILDER_CALL', message);
  throwsCondition(
    () => df.write.mode('overwrite').option('replaceWere', 'a').save('x'),
    'INVALID_PARAMETER_VALUE',
    /replaceWere/,
  );
  await rejectsCondition(compile(df.writeTo('t')), 'INVALID_BUILDER_CALL', /DataFrameWriterV2/);
  await rejectsCondition(compile(read.rows('a INT').union(read.rows('b STRING'))), 'INVALID_BUILDER_CALL', /name/);
});

test('a tree as deep as the limit runs, and a deeper or vaster one is refused', async () => {
  assert.equal(await rowsOf(range(1).select(repeated(499, id, (sum) => sum.plus(1)))), [[499n]]);
  assert.equal(await rowsOf(range(1).select(repeated(100, id, (rest) => F.when(id.lt(0), 1).otherwise(rest)))), [[0n]]);
  assert.equal(await rowsOf(repeated(499, range(1), (df) => df.withColumn('id', id.plus(1)))), [[499n]]);
  assert.equal(await rowsOf(repeated(499, range(1), (df) => df.filter(id.geq(0)))), [[0n]]);
  throwsCondition(() => repeated(500, id, (sum) => sum.plus(1)), 'LIMIT_EXCEEDED', /500 levels/);
  throwsCondition(() => repeated(40, id, (sum) => sum.plus(sum)), 'LIMIT_EXCEEDED', /parts/);
  throwsCondition(() => repeated(500, range(1), (df) => df.limit(5)), 'LIMIT_EXCEEDED', /500 levels/);
  throwsCondition(() => repeated(40, range(1), (df) => df.union(df)), 'LIMIT_EXCEEDED', /parts/);
});

test.run();
