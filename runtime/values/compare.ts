/** Spark's ordering of values: NaN is largest, -0.0 equals 0.0, and strings order as their UTF-8 bytes. */
import type { CalendarInterval, DataType, Datum, MapDatum } from './types.js';

export type Comparator = (left: Datum, right: Datum) => number;

export function compareDoubles(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return left === right ? 0 : Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}

export function compareStrings(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const a = left.charCodeAt(index);
    const b = right.charCodeAt(index);
    if (a !== b) return a >= 0xd800 && b >= 0xd800 ? codePointRank(a) - codePointRank(b) : a - b;
  }
  return left.length - right.length;
}

/** Surrogates stand for code points above every other unit. */
function codePointRank(unit: number): number {
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

export function compareBytes(
  left: Uint8Array,
  leftStart: number,
  leftEnd: number,
  right: Uint8Array,
  rightStart: number,
  rightEnd: number,
): number {
  const shared = Math.min(leftEnd - leftStart, rightEnd - rightStart);
  for (let index = 0; index < shared; index++) {
    const difference = left[leftStart + index] - right[rightStart + index];
    if (difference !== 0) return difference;
  }
  return leftEnd - leftStart - (rightEnd - rightStart);
}

export function equalBytes(
  left: Uint8Array,
  leftStart: number,
  leftEnd: number,
  right: Uint8Array,
  rightStart: number,
  rightEnd: number,
): boolean {
  const length = leftEnd - leftStart;
  if (length !== rightEnd - rightStart) return false;
  for (let index = 0; index < length; index++) {
    if (left[leftStart + index] !== right[rightStart + index]) return false;
  }
  return true;
}

function compareBinary(left: Uint8Array, right: Uint8Array): number {
  return compareBytes(left, 0, left.length, right, 0, right.length);
}

function compareSequences(left: Datum, right: Datum, comparatorAt: (index: number) => Comparator): number {
  const a = left as readonly Datum[];
  const b = right as readonly Datum[];
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = comparatorAt(index)(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

function presentComparator(type: DataType): Comparator {
  switch (type.kind) {
    case 'float':
    case 'double':
      return compareDoubles as Comparator;
    case 'string':
      return compareStrings as Comparator;
    case 'binary':
      return compareBinary as Comparator;
    case 'array': {
      const element = comparatorFor(type.element);
      return (left, right) => compareSequences(left, right, () => element);
    }
    case 'struct': {
      const fields = type.fields.map((field) => comparatorFor(field.type));
      return (left, right) => compareSequences(left, right, (index) => fields[index]);
    }
    // SQL cannot order the next two. An arbitrary total order still lets them be told apart.
    case 'map': {
      const [key, value] = [comparatorFor(type.key), comparatorFor(type.value)];
      return (left, right) =>
        compareSequences((left as MapDatum).keys, (right as MapDatum).keys, () => key) ||
        compareSequences((left as MapDatum).values, (right as MapDatum).values, () => value);
    }
    case 'interval':
      return (left, right) => {
        const [a, b] = [left as CalendarInterval, right as CalendarInterval];
        return a.months - b.months || a.days - b.days || Number(a.micros - b.micros);
      };
    default:
      return (left, right) => ((left as number) < (right as number) ? -1 : left === right ? 0 : 1);
  }
}

/** Chooses the comparison for a type once, before any row. Null sorts first. */
export function comparatorFor(type: DataType): Comparator {
  const compare = presentComparator(type);
  return (left, right) =>
    left === null || right === null ? Number(right === null) - Number(left === null) : compare(left, right);
}
