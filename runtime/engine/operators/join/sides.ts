/** What each type of join asks of its two sides. */
import type { Join, Operator } from '../../../plan/plan.js';

/** The number of an input: left, or right. */
export type Side = 0 | 1;

export function otherSide(side: number): Side {
  return side === 0 ? 1 : 0;
}

export function inputOn({ left, right }: Join, side: number): Operator {
  return side === 0 ? left : right;
}

/** Whether it asks only if a left row has a match. */
export function onlyMarks({ type }: Join): boolean {
  return type === 'semi' || type === 'anti' || type === 'existence';
}

/** Whether a row of that side shows in the result even without a match. */
export function keepsUnmatched({ type }: Join, side: number): boolean {
  return type === 'full' || (side === 1 ? type === 'right' : type !== 'inner' && type !== 'right' && type !== 'semi');
}

/** Whether that side can be the one that is held in a table, while the other's rows look there. */
export function mayBuild(join: Join, side: number): boolean {
  return side === 1 || !(onlyMarks(join) || join.type === 'single');
}

/** Whether many tasks can each be given all of that side. None of them would know which of its rows had no match. */
export function mayShare(join: Join, side: number): boolean {
  return mayBuild(join, side) && !keepsUnmatched(join, side);
}

/** That side's columns by which the rows can be divided without losing a match. */
export function dividingKeys({ keys }: Join, side: number): number[] {
  return keys.filter((key) => key.nullMatches !== 'anything').map(({ left, right }) => (side === 0 ? left : right));
}

/** The smaller, where the type of join leaves a choice. */
export function sideToBuild(join: Join, [left, right]: readonly number[]): Side {
  return left < right && mayBuild(join, 0) ? 0 : 1;
}
