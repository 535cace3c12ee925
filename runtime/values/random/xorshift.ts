/** Spark's XORShiftRandom, on two int32 halves. */
import { hashLong } from '../hash/murmur3.js';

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
