// The flights example at full size. The data is from the US Bureau of Transportation Statistics, by way of vega-datasets.
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runPython } from '../spark/client.js';
import { node, partex, succeeded, writeFiles } from '../support/cli.js';
import { both, T } from './both.js';

const SOURCE = resolve('node_modules/vega-datasets/data/flights-3m.parquet');
const TOTALS = 'SELECT count(*), sum(delay), sum(distance), min(origin), max(destination)';
const ONE_DAY = "date >= '2001-03-05 00:00:00' AND date < '2001-03-06 00:00:00' AND origin = 'LAX'";

const { db, ours, spark } = await both();
const duckdb = await (await DuckDBInstance.create()).connect();

async function expected(condition: string) {
  const result = await duckdb.runAndReadAll(`${TOTALS} FROM '${SOURCE}' WHERE distance > 0 AND ${condition}`);
  return result.getRows()[0].map(String);
}

test('a bundle writes the table, and Spark finds every row in the partition that it computes', async () => {
  const pipeline = readFileSync('spec/examples/flights_parquet.sql', 'utf8').replace('USING delta', 'USING iceberg');
  writeFiles(db.root, { 'flights.sql': pipeline });
  succeeded(partex(db.root, 'build', 'flights.sql', '--bundle', '--out', 'built'));
  succeeded(node(db.root, ['built/flights.js', '--param', `input=${SOURCE}`, '--param', `output=${db.path}`]));
  const misplaced =
    'count_if(_partition.date_day <> date(date) OR _partition.origin_bucket <> ice.system.bucket(4, origin))';
  assert.equal((await spark(`${TOTALS}, ${misplaced} FROM ${T}`)).rows, [[...(await expected('true')), '0']]);
});

test('pyiceberg reads it, and plans only the files of one partition for one day and airport', async () => {
  const conditions = ['true', ONE_DAY.replace(/ 00:00:00/g, 'T00:00:00+00:00')];
  const found = await runPython('spec/iceberg/pyiceberg_peer.py', { path: db.path, sum: 'delay', conditions });
  for (const [index, condition] of ['true', ONE_DAY].entries()) {
    const { metrics } = await ours(`SELECT sum(delay) FROM ${T} WHERE ${condition}`);
    const [rows, sum] = (await expected(condition)).map(Number);
    assert.equal(found[index], { files: metrics.filesRead, rows, sum });
  }
  assert.ok(found[0].files > 700 && found[1].files <= 8);
});

test('Spark prunes it: the query succeeds when every other partition is gone', async () => {
  const [[bucket]] = (await spark("SELECT ice.system.bucket(4, 'LAX')")).rows;
  const others = db.dataFiles().filter((name) => !name.includes(`date_day=2001-03-05/origin_bucket=${bucket}/`));
  for (const name of others) rmSync(`${db.path}/${name}`);
  assert.equal((await spark(`${TOTALS} FROM ${T} WHERE ${ONE_DAY}`)).rows, [await expected(ONE_DAY)]);
});

test.run();
