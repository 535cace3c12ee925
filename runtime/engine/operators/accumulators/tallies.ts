/** Accumulators that keep each of a group's values once, with how often it came. */
import { gatherBatch } from '../../../batch/concat.js';
import { gatherOrNull } from '../../../batch/gather.js';
import type { OrderKey } from '../../../batch/order.js';
import { type Batch, bitAt, isNullAt, layoutOf, type Vector, wordsOf } from '../../../batch/vector.js';
import type { AccumulatorOptions } from '../../../plan/accumulators.js';
import { Grouper } from '../../../rows/grouper.js';
import { NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION } from '../../../values/conditions.js';
import { fail } from '../../../values/error.js';
import { hashBytes, hashInt } from '../../../values/hash/murmur3.js';
import { arrayType, type DataType, DOUBLE, INT, isFloating, isNested } from '../../../values/types.js';
import { percentilesVector } from './fractions.js';
import { arrange, arraysOf, entriesOf } from './lists.js';
import { grown, presentRows, type State } from './state.js';

abstract class Tally implements State {
  readonly types: readonly DataType[];
  protected counts = new Float64Array(1);
  private readonly pairs: Grouper;
  /** Where the two zeros are one value, Spark keeps the first that came. These pairs began with -0.0. */
  private readonly negativeZeros: number[] = [];

  constructor(
    protected readonly type: DataType,
    protected readonly valueType: DataType,
    protected readonly options: AccumulatorOptions & { readonly columns: readonly number[] },
  ) {
    this.types = [arrayType(valueType), arrayType(DOUBLE)];
    this.pairs = new Grouper([INT, valueType], { signedZeros: this.hasSignedZeros() });
  }

  /** Spark tells nested values apart by their bytes. */
  protected hasSignedZeros(): boolean {
    return isNested(this.valueType);
  }

  /** Row `i` of the pairs is a group and a value, which came `counts[i]` times. */
  protected abstract result(pairs: Batch, groups: number): Vector;

  get extraBytes(): number {
    return this.pairs.bytes + this.counts.byteLength;
  }

  reserve(): void {}

  release(): void {
    this.pairs.release();
  }

  update(groups: Int32Array, { length, columns }: Batch): void {
    const [value, weight] = this.options.columns.map((column) => columns[column]);
    let rows = presentRows(value, length);
    if (weight) rows = rows.filter((row) => !isNullAt(weight, row) && weight.values[row] !== 0);
    const all = { length, columns: [{ values: groups }, value, weight] };
    const types = weight ? [INT, this.valueType, DOUBLE] : [INT, this.valueType];
    this.add(rows.length === length ? all : gatherBatch(types, all, rows));
  }

  merge(groups: Int32Array, partial: readonly Vector[], length: number): void {
    this.add(entriesOf(groups, partial, length));
  }

  private add({ length, columns: [groups, values, weights] }: Batch): void {
    let next = this.pairs.size;
    const ids = this.pairs.assign([groups, values], length);
    if (isFloating(this.valueType)) {
      for (let row = 0; row < length; row++) {
        if (ids[row] < next) continue;
        if (Object.is(values.values[row], -0)) this.negativeZeros.push(next);
        next++;
      }
    }
    const counts = grown(this.counts, this.pairs.size);
    this.counts = counts;
    for (let row = 0; row < length; row++) {
      const weight = weights ? (weights.values[row] as number) : 1;
      if (weight < 0)
        fail(NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION, `A value of percentile cannot count ${weight} times.`);
      counts[ids[row]] += weight;
    }
  }

  finish(groups: number, final: boolean): Vector[] {
    const pairs = { length: this.pairs.size, columns: this.pairs.keys() };
    for (const pair of this.negativeZeros) pairs.columns[1].values[pair] = -0;
    if (final) return [this.result(pairs, groups)];
    const arrangement = arrange(pairs, groups);
    return [
      arraysOf(this.valueType, pairs.columns[1], arrangement),
      arraysOf(DOUBLE, { values: this.counts }, arrangement),
    ];
  }
}

const keyOf = (type: DataType, vector: Vector, descending = false): OrderKey => ({
  type,
  vector,
  descending,
  nullsFirst: true,
});

/**
 * The JVM's hash codes, which give Spark's sets their order. Spark promises none, but results are often compared with
 * its own. Values of other types all get 0, and so stay in the order in which they came.
 */
function hashCodes(type: DataType, { values, offsets }: Vector, length: number): Int32Array {
  const codes = new Int32Array(length);
  const layout = layoutOf(type);
  if (layout === 'bits') return codes.map((_, row) => (bitAt(values as Uint8Array, row) ? 1231 : 1237));
  if (layout === 'int8' || layout === 'int16' || layout === 'int32')
    return codes.map((_, row) => values[row] as number);
  if (type.kind === 'string' && offsets)
    return codes.map((_, row) => hashBytes(values as Uint8Array, offsets[row], offsets[row + 1], 42));
  if (layout !== 'int64') return codes;
  const words = wordsOf(values as BigInt64Array);
  return codes.map((_, row) => words[2 * row] ^ (words[2 * row + 1] === words[2 * row] >> 31 ? 0 : words[2 * row + 1]));
}

/** Each pair's place in its group's hash table, which doubles from `least` places until it is less full than `load`. */
function slotsOf(
  hashes: Int32Array,
  [owners]: readonly Vector[],
  groups: number,
  least: number,
  load: number,
): OrderKey {
  const groupOf = owners.values as Int32Array;
  const sizes = new Int32Array(groups);
  for (let row = 0; row < hashes.length; row++) sizes[groupOf[row]]++;
  const masks = sizes.map((size) => Math.max(least, 2 ** Math.ceil(Math.log2(Math.floor((size + 1) / load)))) - 1);
  return keyOf(INT, { values: hashes.map((hash, row) => hash & masks[groupOf[row]]) });
}

export class ValueSet extends Tally {
  /** In Spark's set no NaN equals another, so each that came is there. */
  private withEveryNaN(pairs: Batch): Batch {
    const { values } = pairs.columns[1];
    const rows: number[] = [];
    for (let pair = 0; pair < pairs.length; pair++)
      for (let left = Number.isNaN(values[pair]) ? this.counts[pair] : 1; left > 0; left--) rows.push(pair);
    return gatherBatch([INT, this.valueType], pairs, Int32Array.from(rows));
  }

  protected result(distinct: Batch, groups: number): Vector {
    const { valueType } = this;
    const pairs = isFloating(valueType) ? this.withEveryNaN(distinct) : distinct;
    const hashes = hashCodes(valueType, pairs.columns[1], pairs.length).map((code) => code ^ (code >>> 16));
    const keys = [slotsOf(hashes, pairs.columns, groups, 16, 0.75), keyOf(INT, { values: hashes })];
    return arraysOf(valueType, pairs.columns[1], arrange(pairs, groups, keys));
  }
}

export class Mode extends Tally {
  protected override hasSignedZeros(): boolean {
    return true;
  }

  protected result(pairs: Batch, groups: number): Vector {
    const {
      type,
      options: { ties },
    } = this;
    const values = pairs.columns[1];
    const hashes = () => hashCodes(type, values, pairs.length).map((code) => hashInt(code, 0));
    const tieBreak = ties
      ? keyOf(type, values, ties === 'greatest')
      : slotsOf(hashes(), pairs.columns, groups, 64, 0.7);
    const { rows, offsets } = arrange(pairs, groups, [keyOf(DOUBLE, { values: this.counts }, true), tieBreak]);
    const firsts = offsets.subarray(0, groups).map((start, group) => (start < offsets[group + 1] ? rows[start] : -1));
    return gatherOrNull(type, values, firsts, groups);
  }
}

export class Percentile extends Tally {
  protected result(pairs: Batch, groups: number): Vector {
    const { fractions = [], descending } = this.options;
    const values = pairs.columns[1];
    const { rows, offsets } = arrange(pairs, groups, [keyOf(this.valueType, values, descending)]);
    const results = Array.from({ length: groups }, (_, group) => {
      const sorted = rows.subarray(offsets[group], offsets[group + 1]);
      return sorted.length === 0 ? [] : fractions.map((fraction) => this.at(fraction, values, sorted));
    });
    return percentilesVector(this.type, results);
  }

  private at(fraction: number, { values }: Vector, sorted: Int32Array): number {
    const { counts } = this;
    const total = sorted.reduce((sum, row) => sum + counts[row], 0);
    const nth = (rank: number): number => {
      let index = 0;
      for (let passed = counts[sorted[0]]; passed < rank && index < sorted.length - 1; )
        passed += counts[sorted[++index]];
      return Number(values[sorted[index]]);
    };
    if (this.options.discrete) return nth(Math.ceil(total * fraction));
    const position = (total - 1) * fraction;
    const [below, above] = [Math.floor(position), Math.ceil(position)];
    const [low, high] = [nth(below + 1), nth(above + 1)];
    return low === high ? low : (above - position) * low + (position - below) * high;
  }
}
