/** Arrays as sets. Results keep the order of first appearance, and NULL is a value like any other. */
import type { Datum } from '../types.js';
import { type Items, identityOf } from './equality.js';

function withoutNegativeZero(datum: Datum): Datum {
  if (Array.isArray(datum)) return datum.map(withoutNegativeZero);
  return datum === 0 ? 0 : datum;
}

function distinctWhere(items: Items, keeps: (identity: Datum) => boolean): Items {
  const seen = new Set<Datum>();
  const result: Datum[] = [];
  for (const item of items) {
    const identity = identityOf(item);
    if (keeps(identity) && seen.add(identity).size > result.length) result.push(withoutNegativeZero(item));
  }
  return result;
}

const setOf = (items: Items): Set<Datum> => new Set(items.map(identityOf));

export function arrayDistinct(items: Items): Items {
  return distinctWhere(items, () => true);
}

export function arrayIntersect(left: Items, right: Items): Items {
  const others = setOf(right);
  return distinctWhere(left, (identity) => others.has(identity));
}

export function arrayExcept(left: Items, right: Items): Items {
  const others = setOf(right);
  return distinctWhere(left, (identity) => !others.has(identity));
}

export function arraysOverlap(left: Items, right: Items): boolean | null {
  if (left.length === 0 || right.length === 0) return false;
  const others = setOf(right);
  if (left.some((item) => item !== null && others.has(identityOf(item)))) return true;
  return others.has(null) || left.includes(null) ? null : false;
}
