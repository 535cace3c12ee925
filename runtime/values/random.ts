/** Spark's generators of random numbers. */
import { hashLong } from './hash/murmur3.js';
import { hexDigits, newSpan, newSpanWords, type Span } from './text/spans.js';

// Spark's XORShiftRandom, on two int32 halves.

/** The seed that Scala's MurmurHash3 has for arrays, with which Spark scrambles its own. */
const ARRAY_SEED = 0x3c074a61;

const reverseBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

const ALPHANUMERIC = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

export class XorShiftRandom {
  private readonly state = new Int32Array(2);
  private spareGaussian: number | undefined;

  constructor(seed: bigint, partitionIndex: number) {
    const sum = seed + BigInt(partitionIndex);
    // The seed is hashed as big-endian bytes.
    const first = reverseBytes(Number(BigInt.asIntN(32, sum >> 32n)));
    const second = reverseBytes(Number(BigInt.asIntN(32, sum)));
    this.state[0] = hashLong(first, second, ARRAY_SEED);
    this.state[1] = hashLong(first, second, this.state[0]);
  }

  /** Shifts by 21 left, 35 right and 4 left, and gives the low half. */
  private next(): number {
    const { state } = this;
    let low = state[0];
    let high = state[1];
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    state[1] = high ^ ((high << 4) | (low >>> 28));
    state[0] = low ^ (low << 4);
    return state[0];
  }

  nextDouble(): number {
    return ((this.next() & 0x3ffffff) * 2 ** 27 + (this.next() & 0x7ffffff)) / 2 ** 53;
  }

  /** The polar method, which makes two values at a time, as java.util.Random does. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * scale;
      return x * scale;
    }
  }

  nextAlphanumeric(length: number): string {
    let text = '';
    for (let index = 0; index < length; index++) text += ALPHANUMERIC[Math.abs(this.next() % ALPHANUMERIC.length)];
    return text;
  }
}

/** Seeds of one run's calls lie far apart, since the partition index is added to each. */
export function deriveSeed(runSeed: bigint, site: number): bigint {
  return BigInt.asIntN(64, runSeed + BigInt(site + 1) * 0x9e3779b97f4a7c15n);
}

// MT19937, seeded from a long as Commons Math does it: the generator behind Spark's `uuid` and `shuffle`.

const SIZE = 624;

export class MersenneTwister {
  private readonly words = new Int32Array(SIZE);
  private position = SIZE;

  constructor(seed: bigint, partitionIndex: number) {
    const sum = seed + BigInt(partitionIndex);
    const key = [Number(BigInt.asIntN(32, sum >> 32n)), Number(BigInt.asIntN(32, sum))];
    const { words } = this;
    const spread = (index: number, factor: number): number =>
      Math.imul(words[index - 1] ^ (words[index - 1] >>> 30), factor);
    words[0] = 19650218;
    for (let index = 1; index < SIZE; index++) words[index] = spread(index, 1812433253) + index;
    for (let step = 0, index = 1; step < 2 * SIZE - 1; step++) {
      if (step < SIZE) words[index] = (words[index] ^ spread(index, 1664525)) + key[step % 2] + (step % 2);
      else words[index] = (words[index] ^ spread(index, 1566083941)) - index;
      if (++index === SIZE) [words[0], index] = [words[SIZE - 1], 1];
    }
    words[0] = 0x80000000;
  }

  private twist(): void {
    const { words } = this;
    for (let index = 0; index < SIZE; index++) {
      const joined = (words[index] & 0x80000000) | (words[index + 1 < SIZE ? index + 1 : 0] & 0x7fffffff);
      const far = words[index + 397 < SIZE ? index + 397 : index + 397 - SIZE];
      // A mask, since a branch on a random bit would be guessed wrong half the time.
      words[index] = far ^ (joined >>> 1) ^ (((joined << 31) >> 31) & 0x9908b0df);
    }
    this.position = 0;
  }

  private next(): number {
    if (this.position === SIZE) this.twist();
    let word = this.words[this.position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }

  private nextBelow(bound: number): number {
    if ((bound & -bound) === bound) return Math.floor(((this.next() >>> 1) * bound) / 2 ** 31);
    for (;;) {
      const bits = this.next() >>> 1;
      // The last, incomplete run of values would favour small results.
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  nextUuid(): Span {
    const first = this.next();
    // The version is 4, and the variant is the bits 10.
    const second = (this.next() & ~0xf000) | 0x4000;
    const third = (this.next() & 0x3fffffff) | (1 << 31);
    const fourth = this.next();
    const result = newSpan(36);
    const view = newSpanWords();
    const at = result.start;
    view.setInt32(at, hexDigits(first >>> 16));
    view.setInt32(at + 4, hexDigits(first & 0xffff));
    view.setInt32(at + 9, hexDigits(second >>> 16));
    view.setInt32(at + 14, hexDigits(second & 0xffff));
    view.setInt32(at + 19, hexDigits(third >>> 16));
    view.setInt32(at + 24, hexDigits(third & 0xffff));
    view.setInt32(at + 28, hexDigits(fourth >>> 16));
    view.setInt32(at + 32, hexDigits(fourth & 0xffff));
    for (let dash = 8; dash < 24; dash += 5) view.setUint8(at + dash, 0x2d);
    return result;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result: Item[] = [];
    for (const [index, item] of items.entries()) {
      const place = this.nextBelow(index + 1);
      result[index] = result[place];
      result[place] = item;
    }
    return result;
  }
}
