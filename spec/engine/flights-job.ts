/** The job that a cluster must run as threads do, and a way to kill one of its tasks. */
import { chmodSync } from 'node:fs';
import { resolve } from 'node:path';
import * as assert from 'uvu/assert';
import { CLI } from '../support/cli.js';
import { linesOf } from './cluster.js';
import { execute, fileWith } from './support.js';

export const FLIGHTS = resolve('node_modules/vega-datasets/data/flights-3m.parquet');

export const flightsJob = (table, input = FLIGHTS) => `
  CREATE TABLE ${table} PARTITIONED BY (days(date), bucket(4, origin)) AS
  SELECT *, spark_partition_id() AS pid, monotonically_increasing_id() AS mid, rand(42) AS r
  FROM parquet.\`${input}\` WHERE distance > 0`;

export async function digest(warehouse, table) {
  const sql = `SELECT pid, count(*), sum(hash(date, delay, distance, origin, destination, mid, r, date_day, origin_bucket))
    FROM ${table} GROUP BY pid ORDER BY pid`;
  const [{ rows }] = linesOf(await execute([CLI, 'sql', sql, '--warehouse', warehouse, '--format', 'json']));
  assert.ok(rows.length > 1);
  return rows;
}

export const executorEnv = (variables) =>
  Object.fromEntries(Object.entries(variables).map(([name, value]) => [`spark.executorEnv.${name}`, value]));

/** Settings under which the first task to have a file in `folder` is killed, and its id written to `record`. */
export function killingOnce(folder, record) {
  const node = fileWith('node', '#!/bin/sh\nexec "$REAL_NODE" --require "$KILL_HOOK" "$@"\n');
  chmodSync(node, 0o755);
  // The hook gets these only if spark.* settings pass through.
  const variables = executorEnv({
    REAL_NODE: process.execPath,
    KILL_HOOK: resolve('spec/engine/kill-once.cjs'),
    DOOMED_TABLE: folder,
    KILL_RECORD: record,
  });
  return { 'partex.spark.node': node, 'spark.task.maxFailures': 2, ...variables };
}
