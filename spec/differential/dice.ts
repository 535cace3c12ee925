/** Seeded choices. The expressions are judged by a server, so nothing is shrunk and fast-check would add nothing. */
export class Dice {
  constructor(private state: number) {}

  /** In [0, 1): a Weyl sequence through Murmur3's finalizer. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  list(least: number, most: number, make) {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  digits(count: number): string {
    const digit = this.pick([() => this.between(0, 9), () => this.between(0, 9), () => this.pick([0, 4, 5, 9, 9])]);
    return this.list(count, count, digit).join('');
  }
}
