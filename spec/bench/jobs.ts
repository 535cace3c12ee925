/** Whole processes that write a table by day and 4 buckets. */
import { resolve } from 'node:path';
import * as assert from 'uvu/assert';
import { digest, FLIGHTS, filesIn, flightsAs, quoted, WIDE_SCHEMA, wideAs } from './data.js';
import { buildPipeline, CACHE, emptyFolder, folderBytes, inTurns, options, timeNode } from './measure.js';

export const FLIGHTS_SCHEMA = [
  ['date', 'TIMESTAMP'],
  ['delay', 'BIGINT'],
  ['distance', 'BIGINT'],
  ['origin', 'STRING'],
  ['destination', 'STRING'],
];

export const OUR_TABLE = `${CACHE}/out/partex`;

export const timeDuckDb = (sql) => timeNode(resolve('spec/bench/duckdb-process.mjs'), `${options.threads}`, sql);

/** Gives a function that runs the job once. */
export function ourJob(format, schema, filter = 'distance > 0') {
  // The timestamps of the Parquet inputs have no zone.
  const declared = schema.map(
    ([name, type]) => `${name} ${format === 'parquet' && type === 'TIMESTAMP' ? 'TIMESTAMP_NTZ' : type}`,
  );
  const script = buildPipeline(
    `${format}-${schema.length}`,
    `CREATE TEMPORARY VIEW source (${declared}) USING ${format} OPTIONS (path '\${input}'${format === 'csv' ? ', header true' : ''});
     CREATE OR REPLACE TABLE t USING delta PARTITIONED BY (days(date), bucket(4, origin)) LOCATION '\${output}'
     AS SELECT CAST(date AS TIMESTAMP) AS date, * EXCEPT (date) FROM source WHERE ${filter};`,
  );
  return (input, threads = options.threads) => {
    const output = emptyFolder('out/partex');
    return { ...timeNode(script, JSON.stringify({ threads, params: { input, output } })), bytes: folderBytes(output) };
  };
}

function duckDbJob(format, schema, input, filter) {
  const columns = `columns = {${schema.map(([name, type]) => `${name}: '${type}'`)}}`;
  const source = {
    csv: `read_csv(${quoted(input)}, header = true, auto_detect = false, ${columns})`,
    json: `read_json(${quoted(input)}, format = 'newline_delimited', ${columns})`,
    parquet: `read_parquet(${quoted(input)})`,
  }[format];
  const output = emptyFolder('out/duckdb');
  const query = `SELECT *, date::DATE AS date_day, hash(origin) % 4 AS origin_bucket FROM ${source} WHERE ${filter}`;
  const copy = `COPY (${query}) TO ${quoted(output)} (FORMAT parquet, COMPRESSION snappy, PARTITION_BY (date_day, origin_bucket))`;
  return { ...timeDuckDb(copy), bytes: folderBytes(output) };
}

async function compare(format, schema, input, filter = 'distance > 0') {
  const job = ourJob(format, schema, filter);
  const contenders = { partex: () => job(input), duckdb: () => duckDbJob(format, schema, input, filter) };
  for (const run of Object.values(contenders)) run();
  assert.is(await digest(filesIn(OUR_TABLE), schema), await digest(filesIn(`${CACHE}/out/duckdb`), schema));
  const result = await inTurns(contenders);
  return (work, target, measure?) => ({ work, peer: 'DuckDB', target, ...result('partex', 'duckdb', measure) });
}

export async function flights() {
  const row = await compare('csv', FLIGHTS_SCHEMA, await flightsAs('csv'));
  return [
    row('Flights from CSV', 0.67),
    row('Flights from CSV: peak memory', 1, 'memory'),
    row('Flights from CSV: size of the table', 1.15, 'bytes'),
  ];
}

export async function formats() {
  return [
    (await compare('parquet', FLIGHTS_SCHEMA, FLIGHTS))('Flights from Parquet', 0.8),
    (await compare('json', FLIGHTS_SCHEMA, await flightsAs('json')))('Flights from JSON Lines', 0.8),
  ];
}

export async function wide() {
  const row = await compare('csv', WIDE_SCHEMA, await wideAs('csv'), 'date IS NOT NULL');
  return [row('Wide table from CSV', 1), row('Wide table from CSV: peak memory', undefined, 'memory')];
}

export async function scaling() {
  const job = ourJob('csv', FLIGHTS_SCHEMA);
  const [once, tenfold] = [await flightsAs('csv'), await flightsAs('csv', 10)];
  const totals = async (input) => {
    job(input);
    return (await digest(filesIn(OUR_TABLE), FLIGHTS_SCHEMA)).split(',').map(BigInt);
  };
  assert.equal(
    await totals(tenfold),
    (await totals(once)).map((total) => total * 10n),
  );
  const result = await inTurns({ once: () => job(once), tenfold: () => job(tenfold), single: () => job(once, 1) }, 3);
  return [
    { work: 'Ten times the flights', peer: 'the flights once', target: 10.5, ...result('tenfold', 'once') },
    {
      work: 'Ten times the flights: peak memory',
      peer: 'the flights once',
      target: 1.5,
      ...result('tenfold', 'once', 'memory'),
    },
    { work: `Flights on ${options.threads} threads`, peer: 'one thread', ...result('once', 'single') },
  ];
}
