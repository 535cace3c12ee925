/** Sums, with Spark's rules for overflow. Wide integers are added as 32-bit words, so no bigint is made. */
import { bitAt, createBitmap, layoutOf, type Vector, wordsOf } from '../../../batch/vector.js';
import {
  ARITHMETIC_OVERFLOW,
  INTERVAL_ARITHMETIC_OVERFLOW,
  NUMERIC_VALUE_OUT_OF_RANGE,
} from '../../../values/conditions.js';
import { fail, subCondition } from '../../../values/error.js';
import { BOOLEAN, type DataType, type DecimalType, typeName } from '../../../values/types.js';
import { bitmapWhere, Fold, grown } from './state.js';

const ADVICE = 'Sum the values as DOUBLE, or set spark.sql.ansi.enabled to false.';

function overflow(type: DataType): never {
  const message = `A sum does not fit in ${typeName(type).toUpperCase()}.`;
  if (type.kind === 'bigint' || type.kind === 'decimal') fail(ARITHMETIC_OVERFLOW, `${message} ${ADVICE}`);
  fail(subCondition(INTERVAL_ARITHMETIC_OVERFLOW, 'WITH_SUGGESTION'), message);
}

/** `legacy` is what happens without ANSI: a BIGINT wraps, a DECIMAL becomes null, and an interval still fails. */
type OnOverflow = 'fail' | 'null' | 'legacy';

const OVERFLOWED = 2;

/** A sum that has overflowed to null stays null, so a partial result has a second column to say so. */
abstract class Sum extends Fold {
  override readonly types = [this.type, BOOLEAN];

  constructor(
    type: DataType,
    column: number,
    protected readonly onOverflow: OnOverflow,
  ) {
    super(type, column);
  }

  override merge(groups: Int32Array, partial: readonly Vector[], length: number): void {
    super.merge(groups, partial, length);
    const overflowed = partial[1].values as Uint8Array;
    for (let row = 0; row < length; row++) if (bitAt(overflowed, row)) this.seen[groups[row]] |= OVERFLOWED;
  }

  protected overflowIn(group: number): void {
    if (this.onOverflow !== 'null') overflow(this.type);
    this.seen[group] |= OVERFLOWED;
  }

  protected vectors(values: Vector['values'], groups: number, seen = this.seen): Vector[] {
    let plain = 0;
    while (plain < groups && seen[plain] === 1) plain++;
    if (plain === groups) return [{ values }, { values: createBitmap(groups) }];
    const validity = bitmapWhere(groups, (group) => seen[group] === 1);
    return [{ values, validity }, { values: bitmapWhere(groups, (group) => seen[group] >= OVERFLOWED) }];
  }
}

/** Of DOUBLE, or of year-month intervals. */
class NumberSum extends Sum {
  private sums = new Float64Array(1);

  override reserve(groups: number): void {
    super.reserve(groups);
    this.sums = grown(this.sums, groups);
  }

  cleared(): this {
    this.seen.fill(0);
    this.sums.fill(0);
    return this;
  }

  protected fold(groups: Int32Array, { values, validity }: Vector, length: number): void {
    const { sums, seen } = this;
    const months = this.type.kind === 'year_month';
    for (let row = 0; row < length; row++) {
      if (validity !== undefined && !bitAt(validity, row)) continue;
      const group = groups[row];
      const sum = sums[group] + (values[row] as number);
      if (months && sum !== (sum | 0)) this.overflowIn(group);
      sums[group] = sum;
      seen[group] |= 1;
    }
  }

  finish(groups: number): Vector[] {
    const values = this.type.kind === 'year_month' ? Int32Array.from(this.sums) : this.sums;
    return this.vectors(values, groups);
  }
}

/** Of BIGINT, or of day-time intervals, which never wrap. */
class LongSum extends Sum {
  private sums = new BigInt64Array(1);

  override reserve(groups: number): void {
    super.reserve(groups);
    this.sums = grown(this.sums, groups);
  }

  cleared(): this {
    this.seen.fill(0);
    this.sums.fill(0n);
    return this;
  }

  protected fold(groups: Int32Array, { values, validity }: Vector, length: number): void {
    const { seen } = this;
    const checked = this.onOverflow !== 'legacy' || this.type.kind === 'day_time';
    const sums = wordsOf(this.sums);
    const words = wordsOf(values as BigInt64Array);
    for (let row = 0; row < length; row++) {
      if (validity !== undefined && !bitAt(validity, row)) continue;
      const group = groups[row];
      const oldLow = sums[2 * group];
      const oldHigh = sums[2 * group + 1];
      const addLow = words[2 * row];
      const addHigh = words[2 * row + 1];
      const low = (oldLow + addLow) | 0;
      const carry = ((oldLow & addLow) | ((oldLow | addLow) & ~low)) >>> 31;
      const high = (oldHigh + addHigh + carry) | 0;
      if (((oldHigh ^ high) & (addHigh ^ high)) < 0 && checked) this.overflowIn(group);
      sums[2 * group] = low;
      sums[2 * group + 1] = high;
      seen[group] |= 1;
    }
  }

  finish(groups: number): Vector[] {
    return this.vectors(this.sums, groups);
  }
}

/** A double holds the sum of this many words exactly. */
const ROWS_PER_CARRY = 2 ** 20;

const WORD = 2 ** 32;

/** Moves what the group's low word has beyond 32 bits to its high word, and gives that. */
function carryLow(pairs: Float64Array, group: number): number {
  const carried = Math.floor(pairs[2 * group] / WORD);
  pairs[2 * group] -= carried * WORD;
  pairs[2 * group + 1] += carried;
  return pairs[2 * group + 1];
}

/** When Spark stores a running sum, which it holds exactly until then. That decides whether and how one overflows. */
export type Stored = 'eachRow' | 'eachPartition' | 'never';

class DecimalSum extends Sum {
  /** Each sum's low 64 bits, as an unsigned word and a signed one. Each is summed alone, and outgrows 32 bits until `carry`. */
  private sums = new Float64Array(2);
  /** Likewise the multiple of 2^64 that is to be added. It is empty while all are 0, as they mostly stay. */
  private uppers = new Float64Array(0);
  /** Some sum is so large that any value may make it overflow. */
  private isNearBound = false;
  private readonly bound: bigint;
  /** While the top word is smaller than this, the sum fits. */
  private readonly safeTop: number;
  private rowsSinceCarry = 0;

  constructor(
    type: DecimalType,
    column: number,
    onOverflow: OnOverflow,
    private readonly stored: Stored,
  ) {
    super(type, column, onOverflow);
    this.bound = 10n ** BigInt(type.precision);
    // A sum has ten digits more than its input, so only the widest type can overflow on the way.
    this.safeTop =
      stored === 'eachRow' && type.precision === 38
        ? Number(this.bound >> 96n) - 2 * ROWS_PER_CARRY
        : Number.POSITIVE_INFINITY;
  }

  override reserve(groups: number): void {
    super.reserve(groups);
    this.sums = grown(this.sums, 2 * groups);
    if (this.uppers.length > 0) this.uppers = grown(this.uppers, this.sums.length);
  }

  cleared(): this {
    this.seen.fill(0);
    this.sums.fill(0);
    this.uppers = new Float64Array(0);
    this.isNearBound = false;
    this.rowsSinceCarry = 0;
    return this;
  }

  private exact(group: number): bigint | null {
    let sum = 0n;
    for (const words of [this.uppers, this.sums])
      for (const word of [1, 0]) sum = (sum << 32n) + BigInt(words[2 * group + word] ?? 0);
    return -this.bound < sum && sum < this.bound ? sum : null;
  }

  protected fold(groups: Int32Array, { values, validity }: Vector, length: number): void {
    const words = wordsOf(values as BigInt64Array);
    for (let start = 0; start < length; ) {
      if (this.rowsSinceCarry === ROWS_PER_CARRY) this.carry();
      const end = Math.min(length, start + ROWS_PER_CARRY - this.rowsSinceCarry);
      this.addWords(groups, words, validity, start, end);
      this.rowsSinceCarry += end - start;
      start = end;
    }
  }

  private addWords(
    groups: Int32Array,
    words: Int32Array,
    validity: Uint8Array | undefined,
    start: number,
    end: number,
  ): void {
    const { sums, seen } = this;
    for (let row = start; row < end; row++) {
      if (validity !== undefined && !bitAt(validity, row)) continue;
      const group = groups[row];
      const from = row << 2;
      const high = words[from | 1];
      sums[group << 1] += words[from] >>> 0;
      sums[(group << 1) | 1] += high;
      seen[group] |= 1;
      const sign = high >> 31;
      if (((words[from | 2] ^ sign) | (words[from | 3] ^ sign)) !== 0 || this.isNearBound)
        this.addUpper(group, (words[from | 2] >>> 0) - sign, words[from | 3]);
    }
  }

  private addUpper(group: number, low: number, top: number): void {
    if (this.uppers.length === 0) this.uppers = new Float64Array(this.sums.length);
    const { uppers } = this;
    uppers[group << 1] += low;
    uppers[(group << 1) | 1] += top;
    if (Math.abs(uppers[(group << 1) | 1]) < this.safeTop) return;
    this.isNearBound = true;
    if (this.exact(group) === null) this.seen[group] |= OVERFLOWED;
  }

  private carry(): void {
    const { sums } = this;
    const groups = sums.length / 2;
    for (let group = 0; group < groups; group++) {
      const high = carryLow(sums, group);
      if (high === (high | 0)) continue;
      sums[2 * group + 1] = high | 0;
      this.addUpper(group, (high - (high | 0)) / WORD, 0);
    }
    if (this.uppers.length > 0) for (let group = 0; group < groups; group++) carryLow(this.uppers, group);
    this.rowsSinceCarry = 0;
  }

  finish(groups: number, final: boolean): Vector[] {
    this.carry();
    const seen = this.seen.slice(0, groups);
    const values = new BigInt64Array(2 * groups);
    const [{ sums, uppers }, words, surelyFits] = [this, wordsOf(values), 0.99 * Number(this.bound)];
    const isWide = uppers.length > 0;
    for (let group = 0; group < groups; group++) {
      const low = sums[2 * group];
      const high = sums[2 * group + 1];
      const upper = isWide ? uppers[2 * group] : 0;
      const top = isWide ? uppers[2 * group + 1] : 0;
      const borrowed = upper + (high >> 31);
      words[4 * group] = low;
      words[4 * group + 1] = high;
      words[4 * group + 2] = borrowed;
      words[4 * group + 3] = borrowed < 0 ? top - 1 : top;
      const size = ((top * WORD + upper) * WORD + high) * WORD + low;
      if (seen[group] < OVERFLOWED && Math.abs(size) < surelyFits) continue;
      const sum = seen[group] < OVERFLOWED ? this.exact(group) : null;
      if (sum !== null) continue;
      if (!final || this.onOverflow !== 'fail') seen[group] |= OVERFLOWED;
      else if (this.stored === 'eachRow' || (this.stored === 'eachPartition' && seen[group] >= OVERFLOWED))
        overflow(this.type);
      else {
        const condition = subCondition(NUMERIC_VALUE_OUT_OF_RANGE, 'WITH_SUGGESTION');
        fail(condition, `A sum does not fit in ${typeName(this.type).toUpperCase()}. ${ADVICE}`);
      }
    }
    return this.vectors(values, groups, seen);
  }
}

export function createSum(type: DataType, column: number, onOverflow: OnOverflow, stored: Stored): Fold {
  if (type.kind === 'decimal') return new DecimalSum(type, column, onOverflow, stored);
  return new (layoutOf(type) === 'int64' ? LongSum : NumberSum)(type, column, onOverflow);
}
