/** Murmur3 and XXH64 over bytes, in bigints, and the bytes that Spark hashes for each type. */
import { BOOLEAN, FLOAT, STRING } from './types.js';

function littleEndian(value, length) {
  return Array.from({ length }, (_, index) => Number(BigInt.asUintN(8, value >> BigInt(8 * index))));
}

const read = (bytes, at, length) =>
  bytes.slice(at, at + length).reduceRight((sum, byte) => sum * 256n + BigInt(byte), 0n);

function rotate(value, by, bits) {
  const word = BigInt.asUintN(bits, value);
  return BigInt.asUintN(bits, (word << BigInt(by)) | (word >> BigInt(bits - by)));
}

const fold = (value, by, bits) => BigInt.asUintN(bits, value) ^ (BigInt.asUintN(bits, value) >> BigInt(by));

export function bytesOf(value, type) {
  if (type === STRING) return [...Buffer.from(value)];
  if (type === BOOLEAN) return littleEndian(BigInt(value), 4);
  if (type.floating) {
    const array = type === FLOAT ? Float32Array : Float64Array;
    if (Number.isNaN(value)) return type === FLOAT ? littleEndian(0x7fc00000n, 4) : littleEndian(0x7ff8n << 48n, 8);
    return [...new Uint8Array(array.of(value === 0 ? 0 : value).buffer)];
  }
  if (type.bits || type.precision <= 18) return littleEndian(value, type.bits <= 32 ? 4 : 8);
  let length = 1;
  while (BigInt.asIntN(8 * length, value) !== value) length++;
  return littleEndian(value, length).reverse();
}

/** Unlike the published algorithm, Spark's takes each byte of the tail as a signed word. */
export function murmur3(bytes, seed) {
  let hash = seed;
  for (let at = 0; at < bytes.length; ) {
    const whole = at + 4 <= bytes.length;
    const word = whole ? read(bytes, at, 4) : BigInt.asIntN(8, BigInt(bytes[at]));
    hash = rotate(hash ^ (rotate(word * 0xcc9e2d51n, 15, 32) * 0x1b873593n), 13, 32) * 5n + 0xe6546b64n;
    at += whole ? 4 : 1;
  }
  hash = fold(hash ^ BigInt(bytes.length), 16, 32) * 0x85ebca6bn;
  return BigInt.asIntN(32, fold(fold(hash, 13, 32) * 0xc2b2ae35n, 16, 32));
}

const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];
const round = (lane, word) => rotate(lane + word * P2, 31, 64) * P1;

export function xxhash64(bytes, seed) {
  let at = 0;
  let hash = seed + P5;
  if (bytes.length >= 32) {
    let lanes = [seed + P1 + P2, seed + P2, seed, seed - P1];
    for (; at + 32 <= bytes.length; at += 32)
      lanes = lanes.map((lane, index) => round(lane, read(bytes, at + 8 * index, 8)));
    hash = lanes.reduce((sum, lane, index) => sum + rotate(lane, [1, 7, 12, 18][index], 64), 0n);
    for (const lane of lanes) hash = (hash ^ round(0n, lane)) * P1 + P4;
  }
  hash += BigInt(bytes.length);
  for (; at + 8 <= bytes.length; at += 8) hash = rotate(hash ^ round(0n, read(bytes, at, 8)), 27, 64) * P1 + P4;
  for (; at + 4 <= bytes.length; at += 4) hash = rotate(hash ^ (read(bytes, at, 4) * P1), 23, 64) * P2 + P3;
  for (; at < bytes.length; at++) hash = rotate(hash ^ (BigInt(bytes[at]) * P5), 11, 64) * P1;
  return BigInt.asIntN(64, fold(fold(fold(hash, 33, 64) * P2, 29, 64) * P3, 32, 64));
}
