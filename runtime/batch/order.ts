/** Spark's ordering of rows, straight over column vectors. */

import { comparatorFor, compareBytes, compareDoubles } from '../values/compare.js';
import type { DataType, Datum } from '../values/types.js';
import { bitAt, childFields, childOf, isNullAt, layoutOf, type Vector, wordsOf } from './vector.js';

export interface OrderKey {
  readonly type: DataType;
  readonly vector: Vector;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Compares two values that are not null. Both vectors come from `comparable`. */
export type ValueOrder = (left: Vector, leftRow: number, right: Vector, rightRow: number) => number;

/** The vector in one shape, with wide integers seen as words so that no bigint is made. */
export function comparable({ values, validity, offsets, children }: Vector): Vector {
  return {
    values: values instanceof BigInt64Array ? wordsOf(values) : values,
    validity,
    offsets,
    children: children?.map(comparable),
  };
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

/** Field by field, or entry by entry and then by length. A null part comes first. */
function nestedOrder(type: DataType): ValueOrder {
  const orders = childFields(type).map((field) => valueOrder(field.type));
  const byChildren: ValueOrder = (left, leftRow, right, rightRow) => {
    for (let index = 0; index < orders.length; index++) {
      const a = childOf(left, index);
      const b = childOf(right, index);
      const isNull = isNullAt(a, leftRow);
      if (isNull !== isNullAt(b, rightRow)) return isNull ? -1 : 1;
      const order = isNull ? 0 : orders[index](a, leftRow, b, rightRow);
      if (order !== 0) return order;
    }
    return 0;
  };
  if (type.kind === 'struct') return byChildren;
  return (left, leftRow, right, rightRow) => {
    const from = left.offsets as Int32Array;
    const to = right.offsets as Int32Array;
    let i = from[leftRow];
    let j = to[rightRow];
    for (; i < from[leftRow + 1] && j < to[rightRow + 1]; i++, j++) {
      const order = byChildren(left, i, right, j);
      if (order !== 0) return order;
    }
    return from[leftRow + 1] - i - (to[rightRow + 1] - j);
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
    case 'nested':
      return nestedOrder(type);
    case 'boxed': {
      const compare = comparatorFor(type);
      return (a, i, b, j) => compare((a.values as Datum[])[i], (b.values as Datum[])[j]);
    }
    default:
      return (a, i, b, j) => compareDoubles(a.values[i] as number, b.values[j] as number);
  }
}

/** Compares two rows, each given by a `comparable` vector for each key. */
export type KeysOrder = (
  left: readonly Vector[],
  leftRow: number,
  right: readonly Vector[],
  rightRow: number,
) => number;

export function keysOrder(keys: readonly Omit<OrderKey, 'vector'>[]): KeysOrder {
  const orders = keys.map(({ type }) => valueOrder(type));
  const signs = keys.map(({ descending }) => (descending ? -1 : 1));
  return (left, leftRow, right, rightRow) => {
    for (let key = 0; key < orders.length; key++) {
      const isNull = isNullAt(left[key], leftRow);
      if (isNull !== isNullAt(right[key], rightRow)) return isNull === keys[key].nullsFirst ? -1 : 1;
      const order = isNull ? 0 : orders[key](left[key], leftRow, right[key], rightRow);
      if (order !== 0) return signs[key] * order;
    }
    return 0;
  };
}

/** Compares a row of the keys' vectors with a row of the other vectors. */
export type RowOrder = (row: number, otherRow: number) => number;

export function rowOrder(keys: readonly OrderKey[], others = keys.map(({ vector }) => vector)): RowOrder {
  const [order, left, right] = [keysOrder(keys), keys.map(({ vector }) => comparable(vector)), others.map(comparable)];
  return (row, otherRow) => order(left, row, right, otherRow);
}
