/** The ways that Spark's Scala API is used to partition tables, each in its TypeScript form. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  bucket,
  col,
  compile,
  count,
  createDataFrame,
  days,
  evaluate,
  hours,
  lit,
  months,
  range,
  spark,
  spark_partition_id,
  sql,
  years,
} from 'partex';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCondition, throwsCondition } from '../support/errors.js';
import { scratch } from '../support/scratch.js';
import { resultOf, rowsOf } from './support.js';

const MISPLACED = 'PARTITION_TRANSFORM_EXPRESSION_NOT_IN_PARTITIONED_BY';
const PROVIDER = 'io.indextables.spark.core.IndexTables4SparkTableProvider';

/** The directories of a table's data files. */
function directories(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.parquet'));
  return [...new Set(files.map((name) => join(name, '..')))].sort();
}

const [ts, date, id] = [col('ts'), col('date'), col('user_id')];
const stamped =
  sql(`SELECT ts, DATE '2023-05-06' AS date, ts AS created_at, ts AS event_time, 1 AS user_id, 'Spark' AS category
  FROM VALUES (TIMESTAMP '2024-01-15 10:30:00') AS t(ts)`);

// In Spark, hash(1) is -559580957 and hash('Spark') is 228093765.
for (const [expected, ...fields] of [
  ['ts_year=2024/ts_month=2024-01', years(ts), months(ts)],
  ['date_day=2023-05-06', days(date)],
  ['ts_day=2024-01-15/ts_hour=2024-01-15-10', days(ts), hours(ts)],
  ['user_id_bucket=43', bucket(100, id)],
  ['user_id_bucket=3', bucket(lit(16), 'user_id')],
  ['created_at_year=2024/category_bucket=15', years(col('created_at')), bucket(50, col('category'))],
]) {
  test(`writeTo partitions as ${expected}`, async () => {
    const warehouse = scratch();
    await resultOf(
      stamped
        .writeTo('events')
        .partitionedBy(...fields)
        .create(),
      { warehouse },
    );
    assert.equal(directories(join(warehouse, 'default/events')), [expected]);
  });
}

test('catalog.db.table takes every transform at once, but not two of time on one column', async () => {
  const warehouse = scratch();
  const options = {
    conf: { 'spark.sql.catalog.catalog.type': 'hadoop', 'spark.sql.catalog.catalog.warehouse': warehouse },
  };
  const writer = stamped.writeTo('catalog.db.table');
  await rejectsCondition(
    resultOf(writer.partitionedBy(years(ts), months(ts)).create(), options),
    'UNSUPPORTED_PARTITION_TRANSFORM',
  );
  const write = writer.partitionedBy(years(ts), months(date), days('created_at'), hours('event_time'), bucket(10, id));
  assert.equal(await rowsOf([write.create(), spark.table('catalog.db.table').select('category')], options), [
    ['Spark'],
  ]);
  assert.match(
    directories(warehouse)[0],
    /ts_year=2024\/date_month=2023-05\/created_at_day=2024-01-15\/event_time_hour=2024-01-15-10\/user_id_bucket=\d$/,
  );
});

test('spark_partition_id selects, groups and filters', async () => {
  const df = range(0, 24, 1, 12);
  const selected = await resultOf(df.select(spark_partition_id()).limit(3));
  assert.equal([selected.columns[0].name, selected.rows], ['SPARK_PARTITION_ID()', [[0], [0], [1]]]);
  assert.equal((await rowsOf(df.withColumn('partition_id', spark_partition_id()))).at(-1), [23n, 11]);
  const counts = df
    .select(spark_partition_id().as('partition'))
    .groupBy('partition')
    .count()
    .orderBy('partition')
    .show();
  assert.equal(
    await rowsOf(counts),
    Array.from({ length: 12 }, (_, index) => [index, 2n]),
  );
  assert.equal(await rowsOf(df.filter(spark_partition_id().lt(10)).count()), [[20n]]);
});

test('a transform is refused outside partitionedBy', async () => {
  await rejectsCondition(compile(stamped.select(col('*'), bucket(lit(8), id).alias('bucket'))), MISPLACED);
  await rejectsCondition(compile(stamped.filter(lit(false).and(years(ts).gt(1)))), MISPLACED);
  await rejectsCondition(compile(stamped.withColumn('day', days(ts))), MISPLACED);
  throwsCondition(() => evaluate(bucket(lit(10), col('id')), { id: 1 }, 'id INT'), MISPLACED);
});

const events = createDataFrame([
  ['2024-01-01', 10, 'login', 1],
  ['2024-01-01', 11, 'click', 2],
  ['2024-01-02', 10, 'click', 3],
  ['2024-01-02', 10, 'login', 4],
]).toDF('date', 'hour', 'event_type', 'user_id');

async function saved(writer) {
  const path = join(scratch(), 'table');
  await resultOf(writer.save(path));
  return { path, df: spark.read.format(PROVIDER).load(path) };
}

test('save partitions by columns, and reads prune them', async () => {
  const { path, df } = await saved(events.write.format(PROVIDER).partitionBy('date', 'hour'));
  assert.equal(directories(path), ['date=2024-01-01/hour=10', 'date=2024-01-01/hour=11', 'date=2024-01-02/hour=10']);
  const [first, login] = [date.equalTo('2024-01-01'), col('event_type').equalTo('login')];
  for (const filtered of [
    df.filter(first.and(login)),
    df.filter(first).filter(login),
    df.filter(login).filter(first),
  ]) {
    const { rows, metrics } = await resultOf(filtered.select('hour', 'user_id').show());
    assert.equal([rows, metrics.filesRead], [[[10, 1]], 1]);
  }
  const counted = await resultOf(df.filter(first).count());
  assert.equal([counted.rows, counted.metrics.filesRead], [[[2n]], 0]);
  for (const grouped of [df.groupBy('date').agg(count('*')), df.groupBy('date').count()]) {
    const { rows, metrics } = await resultOf(grouped.orderBy('date').show());
    assert.equal(
      [rows, metrics.filesRead],
      [
        [
          ['2024-01-01', 2n],
          ['2024-01-02', 2n],
        ],
        0,
      ],
    );
  }
});

test('ranges and lists prune several levels', async () => {
  const calendar = range(16).selectExpr(
    'int(2023 + id % 2) AS year',
    'int(1 + id div 2 % 4) AS month',
    'int(9 + id div 8) AS day',
    "elt(int(1 + id % 4), 'US', 'CA', 'DE', 'JP') AS region",
  );
  const { df } = await saved(calendar.write.partitionBy('year', 'month', 'day'));
  const [year, month] = [col('year').equalTo(2024), col('month')];
  for (const [condition, expected] of [
    [year, 8],
    [year.and(month.between(1, 3)), 6],
    [year.and(month.equalTo(1)).and(col('day').between(10, 15)), 1],
    [col('region').isin('US', 'CA'), 8],
  ]) {
    assert.equal(await rowsOf(df.filter(condition).count()), [[BigInt(expected)]]);
    assert.is((await resultOf(df.filter(condition))).metrics.filesRead, expected);
  }
});

test('a table is rewritten to add or rename a partition column', async () => {
  const { df } = await saved(events.write.partitionBy('date'));
  const added = await saved(df.withColumn('region', lit('US')).write.partitionBy('region', 'date'));
  assert.equal(directories(added.path), ['region=US/date=2024-01-01', 'region=US/date=2024-01-02']);
  const renamed = await saved(df.withColumnRenamed('date', 'new_date').write.partitionBy('new_date'));
  assert.equal(directories(renamed.path), ['new_date=2024-01-01', 'new_date=2024-01-02']);
});

test('partition values are escaped, and their columns checked', async () => {
  const odd = createDataFrame(
    [
      ['2024-01-01 10:30:00', 1],
      [null, 2],
    ],
    ['at', 'n'],
  );
  const { path } = await saved(odd.write.partitionBy('at'));
  assert.equal(directories(path), ['at=2024-01-01%2010%3A30%3A00', 'at=__HIVE_DEFAULT_PARTITION__']);
  await rejectsCondition(saved(odd.write.partitionBy('minute')), 'UNRESOLVED_COLUMN.WITH_SUGGESTION');
  await rejectsCondition(
    saved(odd.withColumn('list', lit([1])).write.partitionBy('list')),
    'INVALID_PARTITION_COLUMN_DATA_TYPE',
  );
});

test.run();
