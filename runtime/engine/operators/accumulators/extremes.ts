/** `min` and `max`. `sign` is 1 for the largest value and -1 for the smallest. Of equal values the first stays. */
import { bitAt, FIXED_ARRAYS, layoutOf, type Vector, wordsOf } from '../../../batch/vector.js';
import { compareDoubles } from '../../../values/compare.js';
import type { DataType } from '../../../values/types.js';
import { RowPick } from './picks.js';
import { Fold, grown, type State } from './state.js';

abstract class Extreme extends Fold {
  constructor(
    type: DataType,
    column: number,
    protected readonly sign: number,
  ) {
    super(type, column);
  }

  cleared(): this {
    this.seen.fill(0);
    return this;
  }
}

/** For values that a double holds exactly. */
class NumberExtreme extends Extreme {
  private best = new Float64Array(1);

  override reserve(groups: number): void {
    super.reserve(groups);
    this.best = grown(this.best, groups);
  }

  protected fold(groups: Int32Array, { values, validity }: Vector, length: number): void {
    const { seen, sign, best } = this;
    for (let row = 0; row < length; row++) {
      if (validity !== undefined && !bitAt(validity, row)) continue;
      const group = groups[row];
      const value = values[row] as number;
      if (seen[group] !== 0 && sign * compareDoubles(value, best[group]) <= 0) continue;
      seen[group] = 1;
      best[group] = value;
    }
  }

  finish(groups: number): Vector[] {
    const values = FIXED_ARRAYS[layoutOf(this.type) as 'int32'].from(this.best);
    return [{ values, validity: this.validity(groups) }];
  }
}

/** For integers of 64 and 128 bits. */
class WordExtreme extends Extreme {
  private readonly width = layoutOf(this.type) === 'int128' ? 4 : 2;
  private best = new BigInt64Array(2);

  override reserve(groups: number): void {
    super.reserve(groups);
    this.best = grown(this.best, (groups * this.width) / 2);
  }

  protected fold(groups: Int32Array, { values, validity }: Vector, length: number): void {
    const { seen, width } = this;
    const largest = this.sign > 0;
    const words = wordsOf(values as BigInt64Array);
    const best = wordsOf(this.best);
    for (let row = 0; row < length; row++) {
      if (validity !== undefined && !bitAt(validity, row)) continue;
      const from = row * width;
      const to = groups[row] * width;
      if (seen[groups[row]] !== 0) {
        let word = width - 1;
        while (word > 0 && words[from + word] === best[to + word]) word--;
        const unsigned = word === width - 1 ? 0 : 1 << 31;
        if ((words[from + word] ^ unsigned) > (best[to + word] ^ unsigned) !== largest) continue;
      }
      seen[groups[row]] = 1;
      for (let word = 0; word < width; word++) best[to + word] = words[from + word];
    }
  }

  finish(groups: number): Vector[] {
    return [{ values: this.best, validity: this.validity(groups) }];
  }
}

export function createExtreme(type: DataType, column: number, sign: number): State {
  const layout = layoutOf(type);
  if (layout === 'int64' || layout === 'int128') return new WordExtreme(type, column, sign);
  if (layout in FIXED_ARRAYS) return new NumberExtreme(type, column, sign);
  return new RowPick([type], [column], sign > 0 ? 'max' : 'min');
}
