// CPU time of our page loops beside the libraries', on the first 500,000 flights as a Snappy file.
//   node spec/script.mjs spec/parquet/libraries.bench.ts
import { strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { parquetRead } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { readParquet, readParquetFooter } from '../../runtime/formats/parquet/index.js';
import { ThriftReader } from '../../runtime/formats/parquet/read/thrift.js';
import { TableWriter } from '../../runtime/tables/writer/table-writer.js';
import { scratch } from '../support/scratch.js';
import { fileAt, readRows } from './data.js';
import { duckFile } from './duckdb.js';

const ROWS = 500_000;
const path = await duckFile(`FROM 'node_modules/vega-datasets/data/flights-3m.parquet' LIMIT ${ROWS}`);
const { size } = fileAt(path);
const { schema } = await readParquetFooter({ path, size });

async function measure(name, action, count = ROWS, unit = 'row') {
  const times = [];
  for (let run = 0; run < 3; run++) {
    const before = process.cpuUsage();
    await action();
    const { user, system } = process.cpuUsage(before);
    times.push(user + system);
  }
  console.log(`${name}: ${Math.round((Math.min(...times) * 1000) / count)} ns a ${unit}`);
}

let batches = [];
await measure('decode, partex', async () => {
  batches = [];
  const piece = { path, fileSize: size, start: 0, length: size };
  for await (const batch of readParquet({ piece, columns: schema, timeZone: 'UTC' })) batches.push(batch);
});
await measure('encode, partex', async () => {
  const definition = { format: 'hive', schema, partitioning: [] };
  const writer = new TableWriter(
    { definition, folder: scratch(), jobId: 'j', timeZone: 'UTC', targetFileBytes: 2 ** 30 },
    '0',
  );
  for (const batch of batches) await writer.write(batch);
  strictEqual((await writer.close())[0].rows, ROWS);
});

const file = new Uint8Array(readFileSync(path)).buffer;
await measure('decode, hyparquet', async () => {
  let values = 0;
  const parsers = { timestampFromMicroseconds: (micros) => micros };
  await parquetRead({ file, parsers, onChunk: ({ columnData }) => (values += columnData.length) });
  strictEqual(values, ROWS * schema.length);
});
const rows = await readRows(path, schema);
const columnData = schema.map(({ name, type }, index) => {
  const data = rows.map((row) => row[index]);
  return type.kind === 'string'
    ? { name, type: 'STRING', data }
    : { name, type: 'INT64', data: BigInt64Array.from(data) };
});
await measure('encode, hyparquet-writer', () => parquetWriteBuffer({ columnData }));

const grouped = readFileSync(await duckFile(`FROM '${path}'`, 'ROW_GROUP_SIZE 2048'));
const footer = new Uint8Array(grouped.subarray(-8 - grouped.readUInt32LE(grouped.length - 8)));
await measure('footer, partex', () => new ThriftReader(footer).struct(), footer.length, 'byte');
const byLibrary = () => deserializeTCompactProtocol({ view: new DataView(footer.buffer), offset: 0 });
await measure('footer, hyparquet', byLibrary, footer.length, 'byte');
