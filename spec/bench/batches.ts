/** Rows in memory, and row-processors to time over them. */
import { statSync } from 'node:fs';
import { compile } from 'partex';
import { parseSchema } from '../../compiler/parse/index.js';
import { readParquet } from '../../runtime/formats/parquet/index.js';
import { EVENTS_SCHEMA } from './data.js';

export const ROWS = 4_000_000;
export const FIELDS = parseSchema(EVENTS_SCHEMA);

export async function loadBatches(path) {
  const fileSize = statSync(path).size;
  const columns = parseSchema(EVENTS_SCHEMA.replace('TIMESTAMP', 'TIMESTAMP_NTZ'));
  const batches = [];
  for await (const batch of readParquet({
    piece: { path, fileSize, start: 0, length: fileSize },
    columns,
    timeZone: 'UTC',
  })) {
    batches.push({
      length: batch.length,
      columns: Object.fromEntries(columns.map(({ name }, index) => [name, batch.columns[index]])),
    });
  }
  return batches;
}

/** `processBatch` of `SELECT sql AS result`. */
export async function processorFor(sql, where = 'true', conf = {}) {
  const query = `CREATE TEMPORARY VIEW t (${EVENTS_SCHEMA}) USING rows; SELECT ${sql} AS result FROM t WHERE ${where}`;
  const processor = (await compile(query, { conf })).createProcessor();
  processor.initialize(0);
  return (batch) => processor.processBatch(batch);
}

export async function perRow(rows, action) {
  const started = performance.now();
  await action();
  return { nanoseconds: ((performance.now() - started) * 1e6) / rows };
}

export const overBatches = (batches, process) => () =>
  perRow(
    batches.reduce((sum, { length }) => sum + length, 0),
    () => batches.reduce((_, batch) => process(batch), undefined),
  );
