// The writer keeps addresses and views in a heap that can move. Here it moves whenever it may.
import { deepStrictEqual, ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import { TableWriter } from '../../runtime/tables/writer/table-writer.js';
import * as types from '../../runtime/values/types.js';
import { withRestlessHeap } from '../support/restless-heap.js';
import { scratch } from '../support/scratch.js';
import { batchOf, datums, field, readRows } from './data.js';

async function write(schema, rows, options = {}) {
  const { name, type } = schema.at(-1);
  const definition = { format: 'delta', schema, partitioning: [{ name, source: name, transform: 'identity', type }] };
  const folder = scratch();
  const target = { definition, folder, jobId: 'job', timeZone: 'UTC', targetFileBytes: 2 ** 27 };
  const writer = new TableWriter(target, '0', options);
  const columnTypes = schema.map((column) => column.type);
  for (let start = 0; start < rows.length; start += 140)
    await writer.write(batchOf(columnTypes, rows.slice(start, start + 140)));
  return (await writer.close()).map((file) => ({ file, path: join(folder, file.path) }));
}

test('files are the same though the heap moves at every step', async () => {
  const entry = types.structType([field('flag', types.BOOLEAN), field('text', types.STRING)]);
  const columns = [field('list', types.arrayType(entry)), field('price', types.decimalType(12, 2))];
  const pool = fc.sample(datums(types.structType(columns)), { seed: 3, numRuns: 9 });
  // The first batch mixes enough partitions to be put in order. With the small buffer, most of them are spilled.
  const rows = Array.from({ length: 170 }, (_, row) => [...pool[row % 9], row < 16 ? row : row % 2]);
  const schema = [...columns, field('p', types.INT)];
  const contents = async () =>
    (await write(schema, rows, { bufferBytes: 200 })).map(({ file, path }) => [file, readFileSync(path)]);
  const { result, moves } = await withRestlessHeap(contents);
  ok(moves > 500, `${moves}`);
  deepStrictEqual(result, await contents());
});

test('values far larger than a page, among small ones', async () => {
  const schema = [field('text', types.STRING), field('p', types.INT)];
  const long = Array.from({ length: 400_000 }, (_, index) => index.toString(36)).join('é');
  const rows = ['a', long, null, '', `${long}!`, long].map((text) => [text, 1]);
  const [{ file, path }] = await write(schema, rows);
  ok(JSON.stringify(await readRows(path, schema)) === JSON.stringify(rows));
  deepStrictEqual(file.columns[0], { min: '', max: 'a', nulls: 1 });
});

test('the buffer of a very wide table stays within the heap', async () => {
  const schema = Array.from({ length: 14_000 }, (_, index) => field(`c${index}`, types.INT));
  const definition = { format: 'delta', schema, partitioning: [] };
  const target = { definition, folder: scratch(), jobId: 'job', timeZone: 'UTC', targetFileBytes: 2 ** 27 };
  const writer = new TableWriter(target, '0');
  const vector = { values: new Int32Array(260) };
  await writer.write({ length: 260, columns: schema.map(() => vector) });
  await writer.abort();
  ok(writer.files.encoder.heap.top < 2 ** 30);
});

test.run();
