/** The decoder's loops, on bytes that are laid out here as the Parquet specification describes them. */
import { deepStrictEqual, ok, strictEqual, throws } from 'node:assert';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { test } from 'uvu';
import { datumsOf } from '../../runtime/batch/datums.js';
import { freshMemory } from '../../runtime/batch/memory.js';
import { Heap } from '../../runtime/formats/assembly/heap.js';
import { Encoding } from '../../runtime/formats/parquet/format.js';
import { conversionFor } from '../../runtime/formats/parquet/read/convert.js';
import { valueReader } from '../../runtime/formats/parquet/read/encodings.js';
import { HybridDecoder } from '../../runtime/formats/parquet/read/hybrid.js';
import { LeafReader } from '../../runtime/formats/parquet/read/leaf-reader.js';
import { copyOut, Workspace } from '../../runtime/formats/parquet/read/workspace.js';
import { BIGINT, decimalType, INT, STRING, TIMESTAMP } from '../../runtime/values/types.js';
import { rows } from '../engine/support.js';
import { randomFrom, saved } from './data.js';

const work = new Workspace(new Heap());
const random = randomFrom(11);

const randomBits = (width) =>
  BigInt.asUintN(
    width,
    [0, 1, 2, 3].reduce((sum) => (sum << 16n) + BigInt(random(65_536)), 0n),
  );
const varint = (value) =>
  value < 128 ? [Number(value)] : [Number(BigInt(value) & 127n) | 128, ...varint(BigInt(value) >> 7n)];
const zigZag = (value) => varint(value < 0n ? -2n * value - 1n : 2n * value);
const spanOf = (bytes) => ({ at: work.hold().append(Uint8Array.from(bytes)), size: bytes.length });

function packed(numbers, width) {
  const all = numbers.reduceRight((bits, number) => (bits << BigInt(width)) | number, 0n);
  return Array.from({ length: Math.ceil((numbers.length * width) / 8) }, (_, at) =>
    Number((all >> BigInt(8 * at)) & 255n),
  );
}

/** One block of four miniblocks of 32. */
function deltas(first, minDelta, width, excesses) {
  const padded = [...excesses, ...new Array(-excesses.length & 31).fill(0n)];
  const block = excesses.length > 0 ? [...zigZag(minDelta), width, width, width, width, ...packed(padded, width)] : [];
  return [...varint(128), 4, ...varint(excesses.length + 1), ...zigZag(first), ...block];
}

function decode(leaf, encoding, bytes, count) {
  const page = { encoding, count, values: spanOf(bytes) };
  return copyOut(valueReader(work, leaf, page, new HybridDecoder(work), work.hold())(count), freshMemory);
}

test('runs of every width, read in pieces that start anywhere', () => {
  for (let width = 0; width <= 32; width++) {
    const [some, repeated, last] = [40, 1, 13].map((length) => Array.from({ length }, () => randomBits(width)));
    // The last run lacks its padding.
    const bytes = [11, ...packed(some, width), 2 * 21, ...packed(repeated, width), 5, ...packed(last, width)];
    const expected = [...some, ...new Array(21).fill(repeated[0]), ...last].map((number) => Number(number) | 0);
    const decoder = new HybridDecoder(work).start(spanOf(bytes), width);
    const found = new Int32Array(expected.length);
    for (let start = 0, end = 0; start < found.length; start = end) {
      end = Math.min(found.length, start + random(30));
      decoder.readInto(found, start, end);
    }
    deepStrictEqual([...found], expected, `width ${width}`);
    throws(() => decoder.read(8), /too few values/);
  }
});

test('deltas of every width wrap around', () => {
  for (const [physical, type, bits] of [
    ['INT64', BIGINT, 64],
    ['INT32', INT, 32],
  ]) {
    for (let width = 0; width <= bits; width++) {
      const [first, minDelta] = [randomBits(bits), randomBits(bits)].map((value) => BigInt.asIntN(bits, value));
      const excesses = Array.from({ length: 70 }, () => randomBits(width));
      const expected = [first];
      for (const excess of excesses) expected.push(BigInt.asIntN(bits, expected.at(-1) + minDelta + excess));
      const read = (bytes) => decode({ physical, width: bits / 8 }, Encoding.deltaBinaryPacked, bytes, 71);
      const bytes = deltas(first, minDelta, width, excesses);
      deepStrictEqual(datumsOf(type, read(bytes), 71).map(BigInt), expected, `${physical} ${width}`);
      throws(() => read(bytes.slice(0, -4 * width - 1)), /malformed deltas/);
    }
  }
});

test('a string takes no more than the one before it has, or the page', () => {
  const read = (prefix, text) => {
    const bytes = [...deltas(0n, prefix, 0, [0n]), ...deltas(3n, -2n, 0, [0n]), ...Buffer.from(text)];
    return datumsOf(STRING, decode({ physical: 'BYTE_ARRAY' }, Encoding.deltaByteArray, bytes, 2), 2);
  };
  deepStrictEqual(read(3n, 'abcd'), ['abc', 'abcd']);
  throws(() => read(4n, 'abcd'), /malformed deltas/);
  throws(() => read(3n, 'abc'), /malformed deltas/);
});

test('big-endian decimals of every length, and the limits of timestamps', () => {
  const convert = (leaf, type, values, count) => conversionFor(leaf, type, {})({ values }, count, work).values;
  const annotation = { kind: 'decimal', precision: 38, scale: 0 };
  for (let width = 1; width <= 18; width++) {
    const limit = 2n ** BigInt(8 * Math.min(width, 15) - 1);
    const numbers = [0n, -1n, -limit, limit - 1n];
    const bytes = numbers.flatMap((number) => packed([BigInt.asUintN(8 * width, number)], 8 * width).reverse());
    const leaf = { kind: 'leaf', physical: 'FIXED_LEN_BYTE_ARRAY', width, annotation };
    const halves = numbers.flatMap((number) => [BigInt.asIntN(64, number), number >> 64n]);
    deepStrictEqual([...convert(leaf, decimalType(38, 0), Uint8Array.from(bytes), 4)], halves);
  }
  const micros = (unit, ...stored) => {
    const leaf = { kind: 'leaf', physical: 'INT64', width: 8, annotation: { kind: 'timestamp', unit, utc: true } };
    return [...convert(leaf, TIMESTAMP, BigInt64Array.from(stored), stored.length)];
  };
  deepStrictEqual(micros('nanos', -1n, -1000n, 1999n), [-1n, -1n, 1n]);
  deepStrictEqual(micros('millis', -9_223_372_036_854_775n), [-9_223_372_036_854_775_000n]);
  throws(() => micros('millis', 9_223_372_036_854_776n), /too far from 1970/);
});

test('only the rows that a filter keeps, where pages end inside a batch', async () => {
  const cases = [
    ['INT64', 'PLAIN', () => BigInt(random(1e9))],
    ['DOUBLE', 'RLE_DICTIONARY', () => random(50) / 4],
    ['BOOLEAN', 'PLAIN', () => random(2) === 0],
    ['STRING', 'PLAIN', () => `é${random(500)}`],
    ['STRING', 'RLE_DICTIONARY', () => `é${random(50)}`],
  ];
  const ids = Array.from({ length: 6000 }, (_, row) => row);
  const columns = cases.map(([type, encoding, next], index) => {
    const data = ids.map((row) => (row % 3000 > 900 && random(4) ? next() : null));
    return { name: `c${index}`, type, encoding, data };
  });
  const columnData = [{ name: 'id', type: 'INT32', data: ids }, ...columns];
  const path = saved(new Uint8Array(parquetWriteBuffer({ columnData, pageSize: 200, rowGroupSize: 6000 })));
  const kept = ids.filter((id) => id % 17 === 0 && id > 700);
  deepStrictEqual(
    await rows(`SELECT * FROM parquet.\`${path}\` WHERE pmod(id, 17) = 0 AND id > 700`),
    kept.map((id) => columnData.map(({ data }) => data[id])),
  );
});

test('a column that gains a dictionary leaves the next its memory from the row group before', () => {
  const leaf = { physical: 'INT32', width: 4, repetition: 0, definition: 0 };
  // A dictionary page of one PLAIN number, after its header in Thrift.
  const page = [0x15, 4, 0x15, 8, 0x15, 8, 0x4c, 0x15, 2, 0x15, 0, 0, 0, 7, 0, 0, 0];
  const decompress = (input, _, target) => target.append(input);
  const regionAfter = (bytes) => {
    const chunk = { bytes: Uint8Array.from(bytes), uncompressedSize: bytes.length, decompress };
    work.beginRowGroup();
    const reader = new LeafReader({ leaf, type: INT, convert: (values) => values }, chunk, work);
    reader.advance();
    strictEqual(reader.dictionary?.size, bytes.length > 0 ? 1 : undefined);
    return work.hold();
  };
  ok(regionAfter([]) === regionAfter(page));
});

test.run();
