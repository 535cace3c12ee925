/** Running out of heap cannot be caught, so a collection's size is checked before it is made. */
import { COLLECTION_SIZE_LIMIT_EXCEEDED, LIMIT_EXCEEDED } from '../conditions.js';
import { fail, subCondition } from '../error.js';
import type { Datum, MapDatum } from '../types.js';

const MAX_ELEMENTS = 10_000_000;

const SPARK_MAX_ELEMENTS = 2_147_483_632;

/** `cause` is Spark's sub-condition, for a size that it refuses too. */
export function checkElementCount(count: number, cause?: 'PARAMETER' | 'FUNCTION'): number {
  if (count <= MAX_ELEMENTS) return count;
  const condition =
    cause && count > SPARK_MAX_ELEMENTS ? subCondition(COLLECTION_SIZE_LIMIT_EXCEEDED, cause) : LIMIT_EXCEEDED;
  return fail(condition, `The result would have ${count} elements or more, and the limit is ${MAX_ELEMENTS}.`);
}

/** How many values are nested in this one, at any depth. */
export function nestedCount(datum: Datum): number {
  if (typeof datum !== 'object' || datum === null) return 0;
  if (!Array.isArray(datum))
    return 'values' in datum && Array.isArray(datum.values) ? nestedCount((datum as MapDatum).values) : 0;
  let count = datum.length;
  for (const item of datum) count += nestedCount(item);
  return count;
}

/** So many elements of one column of a batch take a gigabyte, as INTs. */
const MAX_BATCH_ELEMENTS = 2 ** 28;

/** The room to make for the elements of a batch's arrays, when it has run out. */
export function grownCapacity(needed: number): number {
  if (needed > MAX_BATCH_ELEMENTS)
    fail(LIMIT_EXCEEDED, `The arrays of one column of a batch have more than ${MAX_BATCH_ELEMENTS} elements.`);
  return Math.min(needed * 2, MAX_BATCH_ELEMENTS);
}
