import { deepStrictEqual, ok } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { snappyUncompress } from 'hyparquet';

import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { test } from 'uvu';
import { Heap } from '../../runtime/formats/assembly/heap.js';
import { encodeParquet, readParquetFooter } from '../../runtime/formats/parquet/index.js';
import { compressSnappy, decompressSnappy } from '../../runtime/formats/parquet/snappy.js';
import { rejectsCondition } from '../support/errors.js';
import { fileAt, randomFrom, readRows, readStatistics, saved } from './data.js';
import { duckFile } from './duckdb.js';

const MUTATIONS = Number(process.env.MUTATIONS ?? 50);
const QUERY = `SELECT i, nullif(i % 3, 0)::INT AS code, 'text ' || i AS text, 'k' || i % 2 AS short, i % 2 = 0 AS flag, i / 3 AS x,
  i::DECIMAL(30, 2) AS big, [{'a': i, 'b': MAP {'k': nullif(i % 2, 0)}}] AS nested FROM range(40) t(i)`;

const sample = await duckFile(QUERY, 'COMPRESSION uncompressed');
const { schema } = await readParquetFooter(fileAt(sample));
const ours = encodeParquet(schema, await readRows(sample, schema));

test('a cut file, or one that is not Parquet, is named', async () => {
  for (const bytes of [
    ours.subarray(0, 0),
    ours.subarray(0, 4),
    ours.subarray(0, -1),
    ours.subarray(-40),
    'a,b\n1,2\n3,4\n5,6\n',
  ]) {
    await rejectsCondition(
      readRows(saved(bytes), schema),
      'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
      /data\.parquet: it/,
    );
  }
});

test('one flipped bit in a page of ours is caught', async () => {
  const bytes = ours.slice();
  bytes[Buffer.from(bytes).indexOf('text 0')] ^= 1;
  await rejectsCondition(readRows(saved(bytes), schema), 'FAILED_READ_FILE.NO_HINT', /column text.*checksum/);
});

test('a mutated file gives its rows or an error that names it', async () => {
  const variants = ['COMPRESSION uncompressed, PARQUET_VERSION V2', 'COMPRESSION zstd', 'COMPRESSION lz4_raw'];
  const originals = [ours, readFileSync(sample)];
  for (const options of variants) originals.push(readFileSync(await duckFile(QUERY, options)));
  const random = randomFrom(7);
  const path = saved('');
  for (const original of originals) {
    let refused = 0;
    for (let round = 0; round < MUTATIONS; round++) {
      const bytes = new Uint8Array(original);
      for (let edits = 1 + random(3); edits > 0; edits--)
        bytes[random(bytes.length)] = [0, 0x7f, 0xff, random(256)][random(4)];
      writeFileSync(path, bytes);
      try {
        const footer = await readParquetFooter(fileAt(path));
        await readStatistics(path, schema);
        deepStrictEqual((await readRows(path, schema)).length, footer.rows);
      } catch (error) {
        ok(
          /^(FAILED_READ_FILE|PARQUET_TYPE_NOT_SUPPORTED)/.test(error.condition) && error.message.includes(path),
          error,
        );
        refused++;
      }
    }
    ok(refused > MUTATIONS / 5);
  }
});

test('our Snappy and hyparquet’s read each other', () => {
  const piece = fc.tuple(
    fc.uint8Array({ minLength: 1, maxLength: 100, size: 'max' }),
    fc.constantFrom(1, 1, 2, 9, 700),
  );
  const heap = new Heap();
  const property = fc.property(fc.array(piece, { minLength: 1 }), (pieces) => {
    const [input, output] = [heap.region(), heap.region()];
    for (const [bytes, times] of pieces) for (let time = 0; time < times; time++) input.append(bytes);
    const restored = new Uint8Array(input.size);
    snappyUncompress(compressSnappy(heap, input, false), restored);
    deepStrictEqual(restored, input.contents());
    ok(decompressSnappy(snappyCompress(restored), input.size, output));
    deepStrictEqual(output.contents(), restored);
  });
  fc.assert(property, { seed: 8, numRuns: 60, endOnFailure: true });
});

test('Snappy takes numbers that differ in their low bytes, and writes nothing far past the end whatever it reads', () => {
  const [heap, random] = [new Heap(), randomFrom(3)];
  for (const range of [10, 3000, 2 ** 30]) {
    const [input, output] = [heap.region(), heap.region()];
    input.append(Uint8Array.of(1, 2, 3));
    input.append(BigInt64Array.from({ length: 9000 }, () => BigInt(random(range))));
    const packed = compressSnappy(heap, input, false).slice();
    const restored = new Uint8Array(input.size);
    snappyUncompress(packed, restored);
    deepStrictEqual(restored, input.contents());
    const at = output.reserve(input.size + 100);
    for (let size = 4000; size < 4020; size++) {
      heap.bytes.fill(7, at + size, at + size + 100);
      ok(!decompressSnappy(packed, size, output.clear()));
      ok(heap.view(at + size + 32, 68).every((byte) => byte === 7));
    }
    ok(!decompressSnappy(packed.subarray(0, -1), input.size, output.clear()));
  }
});

test.run();
