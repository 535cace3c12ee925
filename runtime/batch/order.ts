/** Spark's ordering of rows, straight over column vectors. */
import { comparatorFor, compareBytes, compareDoubles } from '../values/compare.js';
import type { DataType, Datum } from '../values/types.js';
import { bitAt, layoutOf, type Vector, wordsOf } from './vector.js';

/** Compares two values that are not null. Both vectors come from `comparable`. */
export type ValueOrder = (left: Vector, leftRow: number, right: Vector, rightRow: number) => number;

/** The vector in one shape, with wide integers seen as words so that no bigint is made. */
export function comparable({ values, validity, offsets }: Vector): Vector {
  return { values: values instanceof BigInt64Array ? wordsOf(values) : values, validity, offsets };
}

function wordOrder(width: number): ValueOrder {
  return (left, leftRow, right, rightRow) => {
    const a = left.values as Int32Array;
    const b = right.values as Int32Array;
    let i = leftRow * width + width - 1;
    let j = rightRow * width + width - 1;
    if (a[i] !== b[j]) return a[i] < b[j] ? -1 : 1;
    for (let word = 1; word < width; word++) {
      if (a[--i] !== b[--j]) return a[i] >>> 0 < b[j] >>> 0 ? -1 : 1;
    }
    return 0;
  };
}

export function valueOrder(type: DataType): ValueOrder {
  switch (layoutOf(type)) {
    case 'bits':
      return (a, i, b, j) => Number(bitAt(a.values as Uint8Array, i)) - Number(bitAt(b.values as Uint8Array, j));
    case 'int32':
      return wordOrder(1);
    case 'int64':
      return wordOrder(2);
    case 'int128':
      return wordOrder(4);
    case 'bytes':
      return (a, i, b, j) => {
        const from = a.offsets as Int32Array;
        const to = b.offsets as Int32Array;
        return compareBytes(a.values as Uint8Array, from[i], from[i + 1], b.values as Uint8Array, to[j], to[j + 1]);
      };
    case 'boxed': {
      const compare = comparatorFor(type);
      return (a, i, b, j) => compare((a.values as Datum[])[i], (b.values as Datum[])[j]);
    }
    default:
      return (a, i, b, j) => compareDoubles(a.values[i] as number, b.values[j] as number);
  }
}
