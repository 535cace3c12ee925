/** MT19937, seeded from a long as Commons Math does it: the generator behind Spark's `uuid` and `shuffle`. */

const SIZE = 624;

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');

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

  private next(): number {
    const { words } = this;
    if (this.position === SIZE) {
      for (let index = 0; index < SIZE; index++) {
        const joined = (words[index] & 0x80000000) | (words[(index + 1) % SIZE] & 0x7fffffff);
        words[index] = words[(index + 397) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
      }
      this.position = 0;
    }
    let word = words[this.position++];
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

  nextUuid(): string {
    const [first, second] = [hex(this.next()), hex((this.next() & ~0xf000) | 0x4000)];
    const [third, fourth] = [hex((this.next() & 0x3fffffff) | 0x80000000), hex(this.next())];
    return `${first}-${second.slice(0, 4)}-${second.slice(4)}-${third.slice(0, 4)}-${third.slice(4)}${fourth}`;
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
