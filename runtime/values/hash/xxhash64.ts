/**
 * XXH64. V8 keeps a bigint in a register only if it is wrapped to 64 bits at each step, and is neither shifted nor
 * passed to a call. So the hash lies in memory between steps, where its halves can be shifted.
 */

const PRIME_1 = -0x61c8864e7a143579n;
const PRIME_2 = -0x3d4d51c2d82b14b1n;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = -0x7a1435883d4d519dn;
const PRIME_5 = 0x27d4eb2f165667c5n;

// The places of the numbers in memory.
const HASH = 0;
const INPUT = 1;
const LANES = 2;

const numbers = /* @__PURE__ */ new BigInt64Array(LANES + 4);
const halves = /* @__PURE__ */ (() => new Int32Array(numbers.buffer))();

const BYTE_PRODUCTS = /* @__PURE__ */ BigInt64Array.from({ length: 256 }, (_, byte) => BigInt(byte) * PRIME_5);

function setInput(low: number, high: number): void {
  halves[INPUT * 2] = low;
  halves[INPUT * 2 + 1] = high;
}

/** To the left, by less than 32. */
function rotate(place: number, bits: number): void {
  const low = halves[place * 2];
  const high = halves[place * 2 + 1];
  halves[place * 2] = (low << bits) | (high >>> (32 - bits));
  halves[place * 2 + 1] = (high << bits) | (low >>> (32 - bits));
}

/** The input goes into the hash after the round of a lane that is 0. */
function absorb(): void {
  numbers[INPUT] = BigInt.asIntN(64, numbers[INPUT] * PRIME_2);
  rotate(INPUT, 31);
  numbers[HASH] ^= BigInt.asIntN(64, numbers[INPUT] * PRIME_1);
}

function mixLong(low: number, high: number): void {
  setInput(low, high);
  absorb();
  rotate(HASH, 27);
  numbers[HASH] = BigInt.asIntN(64, BigInt.asIntN(64, numbers[HASH] * PRIME_1) + PRIME_4);
}

function mixInt(word: number): void {
  setInput(word, 0);
  numbers[HASH] ^= BigInt.asIntN(64, numbers[INPUT] * PRIME_1);
  rotate(HASH, 23);
  numbers[HASH] = BigInt.asIntN(64, BigInt.asIntN(64, numbers[HASH] * PRIME_2) + PRIME_3);
}

function mixByte(byte: number): void {
  numbers[HASH] ^= BYTE_PRODUCTS[byte];
  rotate(HASH, 11);
  numbers[HASH] = BigInt.asIntN(64, numbers[HASH] * PRIME_1);
}

/** Gives the low half. */
function avalanche(): number {
  halves[0] ^= halves[1] >>> 1;
  numbers[HASH] = BigInt.asIntN(64, numbers[HASH] * PRIME_2);
  halves[0] ^= (halves[0] >>> 29) | (halves[1] << 3);
  halves[1] ^= halves[1] >>> 29;
  numbers[HASH] = BigInt.asIntN(64, numbers[HASH] * PRIME_3);
  return halves[0] ^ halves[1];
}

/** The hash of a short input starts from its size and the seed. */
function begin(size: number, seedLow: number, seedHigh: number): void {
  const low = (seedLow + size) | 0;
  setInput(low, (seedHigh + Number(low >>> 0 < size)) | 0);
  numbers[HASH] = BigInt.asIntN(64, numbers[INPUT] + PRIME_5);
}

const intAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

const LANE_TURNS = [1, 7, 12, 18];

/** The input holds the seed. */
function hashStripes(bytes: Uint8Array, start: number, end: number): void {
  numbers[LANES + 1] = BigInt.asIntN(64, numbers[INPUT] + PRIME_2);
  numbers[LANES] = BigInt.asIntN(64, numbers[LANES + 1] + PRIME_1);
  numbers[LANES + 2] = numbers[INPUT];
  numbers[LANES + 3] = BigInt.asIntN(64, numbers[INPUT] - PRIME_1);
  for (let at = start; at < end; at += 8) {
    const lane = LANES + (((at - start) >>> 3) & 3);
    setInput(intAt(bytes, at), intAt(bytes, at + 4));
    numbers[lane] = BigInt.asIntN(64, numbers[lane] + BigInt.asIntN(64, numbers[INPUT] * PRIME_2));
    rotate(lane, 31);
    numbers[lane] = BigInt.asIntN(64, numbers[lane] * PRIME_1);
  }
  numbers[HASH] = 0n;
  for (let lane = 0; lane < 4; lane++) {
    numbers[INPUT] = numbers[LANES + lane];
    rotate(INPUT, LANE_TURNS[lane]);
    numbers[HASH] = BigInt.asIntN(64, numbers[HASH] + numbers[INPUT]);
  }
  for (let lane = 0; lane < 4; lane++) {
    numbers[INPUT] = numbers[LANES + lane];
    absorb();
    numbers[HASH] = BigInt.asIntN(64, BigInt.asIntN(64, numbers[HASH] * PRIME_1) + PRIME_4);
  }
}

// Each of these takes the halves of the seed, and gives the low half of the hash. `xxHashHigh` then gives the other.

export function xxHashInt(value: number, seedLow: number, seedHigh: number): number {
  begin(4, seedLow, seedHigh);
  mixInt(value);
  return avalanche();
}

export function xxHashLong(low: number, high: number, seedLow: number, seedHigh: number): number {
  begin(8, seedLow, seedHigh);
  mixLong(low, high);
  return avalanche();
}

export function xxHashBytes(bytes: Uint8Array, start: number, end: number, seedLow: number, seedHigh: number): number {
  let at = start + ((end - start) & ~31);
  if (at === start) begin(end - start, seedLow, seedHigh);
  else {
    setInput(seedLow, seedHigh);
    hashStripes(bytes, start, at);
    setInput(end - start, 0);
    numbers[HASH] = BigInt.asIntN(64, numbers[HASH] + numbers[INPUT]);
  }
  for (; at + 8 <= end; at += 8) mixLong(intAt(bytes, at), intAt(bytes, at + 4));
  if (at + 4 <= end) {
    mixInt(intAt(bytes, at));
    at += 4;
  }
  for (; at < end; at++) mixByte(bytes[at]);
  return avalanche();
}

export function xxHashHigh(): number {
  return halves[1];
}
