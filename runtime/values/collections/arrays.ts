import type { Comparator } from '../compare.js';
import {
  COMPARATOR_RETURNS_NULL,
  INVALID_ARRAY_INDEX,
  INVALID_ARRAY_INDEX_IN_ELEMENT_AT,
  INVALID_INDEX_OF_ZERO,
  INVALID_PARAMETER_VALUE,
  UNSUPPORTED_FEATURE,
} from '../conditions.js';
import { fail, subCondition } from '../error.js';
import type { Datum } from '../types.js';
import { type Items, indexOfValue, sameValue } from './equality.js';
import { checkElementCount, nestedCount } from './size.js';

const outside = (length: number, index: number): string => `An array of length ${length} has no index ${index}.`;

function checkPosition(position: number): void {
  if (position === 0) fail(INVALID_INDEX_OF_ZERO, 'Positions count from 1, or from -1 at the end: there is no 0.');
}

/** The index itself if an array of that length has it, or else -1. */
export function indexInArray(length: number, index: number, ansi: boolean): number {
  if (index >= 0 && index < length) return index;
  return ansi ? fail(INVALID_ARRAY_INDEX, `${outside(length, index)} get() gives NULL instead.`) : -1;
}

/** The same for a position that counts from 1, or back from -1. */
export function indexOfPosition(length: number, position: number, ansi: boolean): number {
  checkPosition(position);
  if (Math.abs(position) <= length) return position > 0 ? position - 1 : length + position;
  return ansi
    ? fail(INVALID_ARRAY_INDEX_IN_ELEMENT_AT, `${outside(length, position)} try_element_at() gives NULL instead.`)
    : -1;
}

export function arrayContains(items: Items, value: Datum): boolean | null {
  return indexOfValue(items, value) >= 0 || (items.includes(null) ? null : false);
}

export function arrayRemove(items: Items, value: Datum): Items {
  return items.filter((item) => !sameValue(item, value));
}

export function lengthAfterInsert(length: number, position: number): number {
  checkPosition(position);
  return checkElementCount(Math.max(length + 1, Math.abs(position)), 'FUNCTION');
}

/** The index of a slice's first element, which the array may lack. */
export function startOfSlice(length: number, start: number): number {
  if (start === 0)
    fail(subCondition(INVALID_PARAMETER_VALUE, 'START'), 'A slice starts at 1, or at -1 from the end, but not at 0.');
  return start > 0 ? start - 1 : length + start;
}

export function lengthOfSlice(length: number, first: number, wanted: number, wraps: boolean): number {
  if (wanted < 0) fail(subCondition(INVALID_PARAMETER_VALUE, 'LENGTH'), `A slice cannot have the length ${wanted}.`);
  return first < 0 || (wraps && first + wanted >= 2 ** 31) ? 0 : Math.max(Math.min(wanted, length - first), 0);
}

export function arrayRepeat(value: Datum, count: number): Items {
  const length = checkElementCount(Math.max(count, 0), 'PARAMETER');
  checkElementCount(length * nestedCount(value));
  return new Array(length).fill(value);
}

export function concatArrays(arrays: readonly Items[]): Items {
  checkElementCount(arrays.reduce((count, items) => count + items.length, 0));
  const result: Datum[] = [];
  for (const items of arrays) for (let index = 0; index < items.length; index++) result.push(items[index]);
  return result;
}

/** Without a `replacement`, nulls are skipped. */
export function joinArray(items: Items, separator: string, replacement?: string): string {
  let result: string | undefined;
  for (const item of items) {
    const text = (item as string | null) ?? replacement;
    if (text !== undefined) result = result === undefined ? text : result + separator + text;
  }
  return result ?? '';
}

/** The first of the largest elements for a `sign` of 1, of the smallest for -1. */
export function extremeOf(items: Items, compare: Comparator, sign: number): Datum {
  let best: Datum = null;
  for (const item of items) if (item !== null && (best === null || sign * compare(item, best) > 0)) best = item;
  return best;
}

/** Stable in both directions. Null is the smallest. */
export function sortArray(items: Items, compare: Comparator, ascending: boolean): Items {
  return items.toSorted(ascending ? compare : (left, right) => compare(right, left));
}

/** Java's order of numbers, which has -0.0 before 0.0 and NaN last. */
export function sortFloats(items: Items): Items {
  return Array.from(Float64Array.from(items as readonly number[]).sort());
}

/** Below this, Java and V8 sort in the same steps. */
const SORTED_ALIKE = 32;

export function sortByLambda(items: Items, compare: Comparator): Items {
  const sorted = items.toSorted(compare);
  if (items.length < SORTED_ALIKE) return sorted;
  for (let index = 1; index < sorted.length; index++) {
    const [left, right] = [sorted[index - 1], sorted[index]];
    const order = Math.sign(compare(left, right));
    if ((order > 0 || order !== -Math.sign(compare(right, left))) && !sameValue(left, right)) {
      const message = `array_sort cannot order ${SORTED_ALIKE} elements or more by a comparator that contradicts itself.`;
      fail(UNSUPPORTED_FEATURE, `${message} It must give 0 for a tie, and opposite signs for (a, b) and (b, a).`);
    }
  }
  return sorted;
}

export function sortNullsLast(items: Items, compare: Comparator): Items {
  return items.toSorted((left, right) =>
    left === null || right === null ? compare(right, left) : compare(left, right),
  );
}

export function comparatorGaveNull(): never {
  return fail(
    COMPARATOR_RETURNS_NULL,
    'The comparator of array_sort gave NULL. It must give a number for any two elements, NULL too.',
  );
}
