/** Files go both ways with Spark. Where we read, the expected values are what Spark's own functions make of the file. */
import { deepStrictEqual } from 'node:assert';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import { encodeParquet, readParquetFooter } from '../../runtime/formats/parquet/index.js';
import * as types from '../../runtime/values/types.js';
import { Spark } from '../spark/client.js';
import { scratch } from '../support/scratch.js';
import { anyTypes, datums, field, fileAt, readRows, saved } from './data.js';

const spark = await Spark.connect('tables');

async function sparkFile(query, settings = {}) {
  const folder = join(scratch(), 'out');
  await spark.sql(`INSERT OVERWRITE DIRECTORY '${folder}' USING parquet ${query}`, settings);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.parquet')),
  );
}

const typeNames = (schema) => schema.map(({ type }) => types.typeName(type));

test('every type survives our writer, Spark’s reader, Spark’s writer in each mode and our reader', async () => {
  const columnTypes = [
    ...fc.sample(anyTypes(), { seed: 1, numRuns: 40 }),
    types.decimalType(38, 10),
    types.decimalType(19, 0),
  ];
  const random = columnTypes.map((type, index) => field(`c${index}`, type, index % 3 > 0));
  const schema = [...random, field('ym', types.YEAR_MONTH), field('dt', types.arrayType(types.DAY_TIME))];
  const pool = fc
    .sample(datums(types.structType(random)), { seed: 2, numRuns: 40 })
    .map((row, n) => [...row, n - 9, [BigInt(n)]]);
  const modes = [
    {},
    { 'spark.sql.parquet.compression.codec': 'gzip', 'spark.sql.parquet.writeLegacyFormat': true },
    { 'spark.sql.parquet.compression.codec': 'zstd', 'parquet.writer.version': 'PARQUET_2_0' },
    { 'spark.sql.parquet.compression.codec': 'lz4', 'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS' },
    {
      'spark.sql.parquet.compression.codec': 'lz4_raw',
      'parquet.enable.dictionary': false,
      'parquet.page.row.count.limit': 7,
    },
  ];
  for (const [index, settings] of modes.entries()) {
    const rows = index % 2 ? pool : [...pool, ...pool, ...pool];
    const theirs = await sparkFile(`SELECT * FROM parquet.\`${saved(encodeParquet(schema, rows))}\``, settings);
    deepStrictEqual(typeNames((await readParquetFooter(fileAt(theirs))).schema), typeNames(schema));
    deepStrictEqual(await readRows(theirs, schema), rows);
  }
});

test('INT96 is exact to 9999, and the legacy calendar is rebased as Spark rebases it', async () => {
  const texts = ['0001-01-01 00:00:00', '1500-03-01 12:00:00.000001', '1582-10-04 23:59:59', '1883-01-01 00:00:00'];
  const values = [...texts, '2300-01-01 00:00:00', '9999-12-31 23:59:59.999999'].map((text) => `('${text}')`);
  const query = `SELECT /*+ COALESCE(1) */ CAST(s AS TIMESTAMP) t, CAST(s AS DATE) d, CAST(s AS TIMESTAMP_NTZ) n FROM VALUES ${values} v(s)`;
  const legacy = {
    'spark.sql.parquet.datetimeRebaseModeInWrite': 'LEGACY',
    'spark.sql.parquet.int96RebaseModeInWrite': 'LEGACY',
    'spark.sql.session.timeZone': 'America/Los_Angeles',
  };
  const unit = (name) => ({ ...legacy, 'spark.sql.parquet.outputTimestampType': name });
  const schema = [field('t', types.TIMESTAMP), field('d', types.DATE), field('n', types.TIMESTAMP_NTZ)];
  for (const settings of [{}, legacy, unit('TIMESTAMP_MICROS'), unit('TIMESTAMP_MILLIS')]) {
    const path = await sparkFile(query, settings);
    const { rows } = await spark.sql(
      `SELECT unix_micros(t), unix_date(d), unix_micros(CAST(n AS TIMESTAMP)) FROM parquet.\`${path}\``,
    );
    deepStrictEqual(
      (await readRows(path, schema)).map((row) => row.map(String)),
      rows,
    );
  }
});

test('Spark’s filters lose no row by our statistics', async () => {
  const long = 'é'.repeat(50);
  const schema = [
    field('x', types.DOUBLE),
    field('z', types.FLOAT),
    field('s', types.STRING),
    field('d', types.decimalType(30, 0)),
  ];
  const path = saved(
    encodeParquet(schema, [
      [2, -0, `a${long}`, -(10n ** 25n)],
      [NaN, 0, `b${long}z`, 255n],
    ]),
  );
  for (const filter of ['x > 5', `s = 'b${long}z'`, `s = 'a${long}'`, 'd < 0', 'd = 255', 'z >= 0 AND x = 2']) {
    deepStrictEqual(
      (await spark.sql(`SELECT count(*) FROM parquet.\`${path}\` WHERE ${filter}`)).rows,
      [['1']],
      filter,
    );
  }
});

test.run();
