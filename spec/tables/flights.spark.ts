// The flights example at full size. The data is from the US Bureau of Transportation Statistics, by way of vega-datasets.
import { resolve } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runPython, Spark } from '../spark/client.js';
import { partex, succeeded } from '../support/cli.js';
import { Warehouse } from './support.js';

const SOURCE = 'node_modules/vega-datasets/data/flights-3m.parquet';
const TOTALS = 'SELECT count(*), sum(delay), sum(distance), count(DISTINCT origin), count(DISTINCT date)';

const spark = await Spark.connect('tables');
const db = new Warehouse();
const table = `delta.\`${db.path}\``;

test('Spark and deltalake find the rows of the source, each in the partition that Spark computes', async () => {
  const input = `${db.root}/flights.csv`;
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`COPY (FROM '${SOURCE}') TO '${input}'`);
  const expected = (await duckdb.runAndReadAll(`${TOTALS} FROM '${SOURCE}' WHERE distance > 0`))
    .getRows()[0]
    .map(String);
  succeeded(partex(db.root, 'build', resolve('spec/examples/flights_csv.sql'), '--out', 'built'));
  succeeded(
    partex(db.root, 'run', 'built/flights_csv.js', '--param', `input=${input}`, '--param', `output=${db.path}`),
  );

  const misplaced = 'count_if(date_day <> date(date) OR origin_bucket <> pmod(hash(origin), 4))';
  assert.equal((await spark.sql(`${TOTALS}, ${misplaced} FROM ${table}`)).rows, [[...expected, '0']]);
  const [[found]] = await runPython('spec/tables/deltalake_peer.py', { path: db.path, queries: [`${TOTALS} FROM t`] });
  assert.equal(found.map(String), expected);
});

test('Spark appends from another zone, and we find its row in the UTC day', async () => {
  const row = "TIMESTAMP '2001-07-31 20:00:00', 1, 2, 'LAX', 'SFO'";
  await spark.sql(`INSERT INTO ${table} (date, delay, distance, origin, destination) VALUES (${row})`, {
    'spark.sql.session.timeZone': 'America/Los_Angeles',
  });
  const { rows, metrics } = await db.sql("SELECT date, date_day FROM t WHERE date >= '2001-08-01' AND origin = 'LAX'");
  assert.equal([rows, metrics.filesRead], [[['2001-08-01 03:00:00', '2001-08-01']], 1]);
});

test.run();
