/** Each accumulator keeps its state in typed arrays that are indexed by the Grouper's ids. */
import {
  type Batch,
  bitAt,
  createBitmap,
  type FixedValues,
  firstRows,
  setBit,
  type Vector,
  wordsOf,
} from '../../../batch/vector.js';
import { BIGINT, type DataType } from '../../../values/types.js';

export interface State {
  /** The columns of a partial result. */
  readonly types: readonly DataType[];
  /** Memory beyond a few words for each group. */
  readonly extraBytes?: number;
  reserve(groups: number): void;
  update(groups: Int32Array, batch: Batch): void;
  merge(groups: Int32Array, partial: readonly Vector[], length: number): void;
  /** A partial result or, as the first vector, the final one. More rows may follow, and may change these vectors. */
  finish(groups: number, final: boolean): Vector[];
  /** Forgets its groups and keeps its arrays, which spoils what `finish` gave. Without it, a new state is made. */
  cleared?(): this;
  /** Lets other states have its memory. What `finish` gave stays valid. */
  release?(): void;
}

export function grown<Values extends FixedValues | Uint8Array>(values: Values, length: number): Values {
  if (values.length >= length) return values;
  const result = new (values.constructor as new (length: number) => Values)(Math.max(length, 2 * values.length));
  (result as Uint8Array).set(values as Uint8Array);
  return result;
}

export function bitmapWhere(length: number, test: (group: number) => boolean): Uint8Array {
  const bitmap = createBitmap(length);
  for (let group = 0; group < length; group++) if (test(group)) setBit(bitmap, group);
  return bitmap;
}

/** The rows, of the first `length`, in which the vector is not null. */
export function presentRows({ validity }: Vector, length: number): Int32Array {
  const rows = firstRows(length);
  return validity ? rows.filter((row) => bitAt(validity, row)) : rows;
}

export function countVector(counts: Float64Array, groups: number): Vector {
  const words = new Uint32Array(2 * groups);
  for (let group = 0; group < groups; group++) {
    words[2 * group] = counts[group];
    words[2 * group + 1] = counts[group] / 2 ** 32;
  }
  return { values: new BigInt64Array(words.buffer) };
}

/** Of the rows, or of a column's values that are not null. */
export class Count implements State {
  readonly types = [BIGINT];
  private counts = new Float64Array(1);

  constructor(private readonly column?: number) {}

  reserve(groups: number): void {
    this.counts = grown(this.counts, groups);
  }

  cleared(): this {
    this.counts.fill(0);
    return this;
  }

  update(groups: Int32Array, { length, columns }: Batch): void {
    const { counts } = this;
    const validity = this.column === undefined ? undefined : columns[this.column].validity;
    if (validity) for (let row = 0; row < length; row++) counts[groups[row]] += (validity[row >>> 3] >>> (row & 7)) & 1;
    else if (counts.length === 1) counts[0] += length;
    else for (let row = 0; row < length; row++) counts[groups[row]]++;
  }

  merge(groups: Int32Array, [partial]: readonly Vector[], length: number): void {
    const words = wordsOf(partial.values as BigInt64Array);
    for (let row = 0; row < length; row++)
      this.counts[groups[row]] += (words[2 * row] >>> 0) + words[2 * row + 1] * 2 ** 32;
  }

  finish(groups: number): Vector[] {
    return [countVector(this.counts, groups)];
  }
}

/** An accumulator whose partial result is merged as if it were one more input value. */
export abstract class Fold implements State {
  readonly types: readonly DataType[];
  protected seen = new Uint8Array(1);

  constructor(
    protected readonly type: DataType,
    private readonly column: number,
  ) {
    this.types = [type];
  }

  protected abstract fold(groups: Int32Array, vector: Vector, length: number): void;
  abstract finish(groups: number, final: boolean): Vector[];

  reserve(groups: number): void {
    this.seen = grown(this.seen, groups);
  }

  update(groups: Int32Array, { length, columns }: Batch): void {
    this.fold(groups, columns[this.column], length);
  }

  merge(groups: Int32Array, [partial]: readonly Vector[], length: number): void {
    this.fold(groups, partial, length);
  }

  protected validity(groups: number): Uint8Array {
    return bitmapWhere(groups, (group) => this.seen[group] !== 0);
  }
}
