/** The SHA-2 family of FIPS 180-4. A 64-bit word is two int32, the high one first. */
import { createDigest, type Digest, type Mixer } from './digests.js';

/** The first 64 bits after the point of a root of each of the first primes, from which all the constants come. */
function rootFractions(degree: bigint, count: number): Int32Array {
  const fractions = new Int32Array(count * 2);
  const primes: number[] = [];
  for (let next = 2; primes.length < count; next++) if (primes.every((prime) => next % prime !== 0)) primes.push(next);
  for (const [index, prime] of primes.entries()) {
    const scaled = BigInt(prime) << (64n * degree);
    // Newton's method, from above.
    let root = BigInt(Math.ceil(prime ** (1 / Number(degree)) * 2 ** 40) + 1) << 24n;
    while (root ** degree > scaled) root = ((degree - 1n) * root + scaled / root ** (degree - 1n)) / degree;
    fractions.set([Number(BigInt.asIntN(32, root >> 32n)), Number(BigInt.asIntN(32, root))], index * 2);
  }
  return fractions;
}

const rotate = (word: number, count: number): number => (word >>> count) | (word << (32 - count));

/** V8 would not inline a helper for each sum of rotations. They are nested, which needs no copies of the word. */
function narrowMixer(constants: Int32Array): Mixer {
  return (state, words) => () => {
    for (let at = 0, first = words[0], even = words[14], odd = words[15]; at < 48; at += 2) {
      const second = words[at + 1];
      even = (first + words[at + 9] + (rotate(rotate(even, 2) ^ even, 17) ^ (even >>> 10))) | 0;
      even = (even + (rotate(rotate(second, 11) ^ second, 7) ^ (second >>> 3))) | 0;
      first = words[at + 2];
      odd = (second + words[at + 10] + (rotate(rotate(odd, 2) ^ odd, 17) ^ (odd >>> 10))) | 0;
      odd = (odd + (rotate(rotate(first, 11) ^ first, 7) ^ (first >>> 3))) | 0;
      words[at + 16] = even;
      words[at + 17] = odd;
    }
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    let e = state[4];
    let f = state[5];
    let g = state[6];
    let h = state[7];
    // A step puts the new a and e in the places of d and h, so after four the names are right again.
    for (let step = 0; step < 64; step += 4) {
      let sum = (h + constants[step] + words[step] + (g ^ (e & (f ^ g)))) | 0;
      sum = (sum + rotate(rotate(rotate(e, 14) ^ e, 5) ^ e, 6)) | 0;
      h = (d + sum) | 0;
      d = (sum + rotate(rotate(rotate(a, 9) ^ a, 11) ^ a, 2) + (b ^ ((a ^ b) & (b ^ c)))) | 0;
      sum = (g + constants[step + 1] + words[step + 1] + (f ^ (h & (e ^ f)))) | 0;
      sum = (sum + rotate(rotate(rotate(h, 14) ^ h, 5) ^ h, 6)) | 0;
      g = (c + sum) | 0;
      c = (sum + rotate(rotate(rotate(d, 9) ^ d, 11) ^ d, 2) + (a ^ ((d ^ a) & (a ^ b)))) | 0;
      sum = (f + constants[step + 2] + words[step + 2] + (e ^ (g & (h ^ e)))) | 0;
      sum = (sum + rotate(rotate(rotate(g, 14) ^ g, 5) ^ g, 6)) | 0;
      f = (b + sum) | 0;
      b = (sum + rotate(rotate(rotate(c, 9) ^ c, 11) ^ c, 2) + (d ^ ((c ^ d) & (d ^ a)))) | 0;
      sum = (e + constants[step + 3] + words[step + 3] + (h ^ (f & (g ^ h)))) | 0;
      sum = (sum + rotate(rotate(rotate(f, 14) ^ f, 5) ^ f, 6)) | 0;
      e = (a + sum) | 0;
      a = (sum + rotate(rotate(rotate(b, 9) ^ b, 11) ^ b, 2) + (c ^ ((b ^ c) & (c ^ d)))) | 0;
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
    state[4] += e;
    state[5] += f;
    state[6] += g;
    state[7] += h;
  };
}

/** One half of a 64-bit word that is rotated by less than 32. To rotate by 32 more, swap the halves. */
const turn = (half: number, other: number, count: number): number => (half >>> count) | (other << (32 - count));

const sigmaA = (half: number, other: number): number =>
  turn(half, other, 28) ^ turn(other, half, 2) ^ turn(other, half, 7);
const sigmaE = (half: number, other: number): number =>
  turn(half, other, 14) ^ turn(half, other, 18) ^ turn(other, half, 9);

/** `low` is a sum of unsigned halves, whose carry goes to `high`. */
function store(words: Int32Array, at: number, high: number, low: number): void {
  words[at] = (high + ((low / 2 ** 32) | 0)) | 0;
  words[at + 1] = low;
}

function extendWide(words: Int32Array): void {
  for (let at = 32; at < 160; at += 2) {
    const farHigh = words[at - 30];
    const farLow = words[at - 29];
    const nearHigh = words[at - 4];
    const nearLow = words[at - 3];
    const high =
      (turn(farHigh, farLow, 1) ^ turn(farHigh, farLow, 8) ^ (farHigh >>> 7)) +
      (turn(nearHigh, nearLow, 19) ^ turn(nearLow, nearHigh, 29) ^ (nearHigh >>> 6));
    const low =
      ((turn(farLow, farHigh, 1) ^ turn(farLow, farHigh, 8) ^ turn(farLow, farHigh, 7)) >>> 0) +
      ((turn(nearLow, nearHigh, 19) ^ turn(nearHigh, nearLow, 29) ^ turn(nearLow, nearHigh, 6)) >>> 0);
    store(words, at, high + words[at - 32] + words[at - 14], low + (words[at - 31] >>> 0) + (words[at - 13] >>> 0));
  }
}

function wideMixer(constants: Int32Array): Mixer {
  // The words a to h begin at `a`. A step moves that back by one word, and not the words along.
  const trail = new Int32Array(176);
  const choice = (e: number): number => trail[e + 4] ^ (trail[e] & (trail[e + 2] ^ trail[e + 4]));
  const majority = (a: number): number => (trail[a] & trail[a + 2]) | (trail[a + 4] & (trail[a] | trail[a + 2]));
  return (state, words) => () => {
    extendWide(words);
    trail.set(state, 160);
    for (let at = 0, a = 160; a > 0; at += 2, a -= 2) {
      const e = a + 8;
      const high = trail[a + 14] + sigmaE(trail[e], trail[e + 1]) + choice(e) + constants[at] + words[at];
      const mixed = (trail[a + 15] >>> 0) + (sigmaE(trail[e + 1], trail[e]) >>> 0) + (choice(e + 1) >>> 0);
      const low = mixed + (constants[at + 1] >>> 0) + (words[at + 1] >>> 0);
      const lowOfA = low + (sigmaA(trail[a + 1], trail[a]) >>> 0) + (majority(a + 1) >>> 0);
      store(trail, a - 2, high + sigmaA(trail[a], trail[a + 1]) + majority(a), lowOfA);
      store(trail, a + 6, high + trail[a + 6], low + (trail[a + 7] >>> 0));
    }
    for (let at = 0; at < 16; at += 2)
      store(state, at, state[at] + trail[at], (state[at + 1] >>> 0) + (trail[at + 1] >>> 0));
  };
}

function createSha2(bits: number): Digest {
  const halves = (wide: Int32Array, side: number): Int32Array => wide.filter((_, index) => index % 2 === side);
  const isCut = bits === 224 || bits === 384;
  const initial = rootFractions(2n, 16).subarray(isCut ? 16 : 0, isCut ? 32 : 16);
  const constants = rootFractions(3n, 80);
  const isWide = bits > 256;
  const shape = {
    initial: isWide ? initial : halves(initial, Number(isCut)),
    blockWords: isWide ? 32 : 16,
    resultWords: bits / 32,
    littleEndian: false,
  };
  return createDigest(shape, isWide ? wideMixer(constants) : narrowMixer(halves(constants, 0)));
}

const made = /* @__PURE__ */ new Map<number, Digest>();

/** Null if the family has no such member. 0 means 256. */
export function sha2Digest(bits: number): Digest | null {
  if (!made.has(bits) && [0, 224, 256, 384, 512].includes(bits)) made.set(bits, createSha2(bits || 256));
  return made.get(bits) ?? null;
}
