/** Time zones, and the fixed offsets among them. Regions are in regions.ts, which a bundle in UTC leaves out. */
import { SECONDS_PER_DAY } from './calendar.js';
import { epochSecond, microOfSecond, microsFrom } from './micros.js';

export interface Zone {
  /** As Java's ZoneId spells it. */
  readonly id: string;
  /** Seconds east of Greenwich, if that never changes. */
  readonly fixedOffset: number | null;
  /** Seconds east of Greenwich at an epoch second. */
  offsetAt(seconds: number): number;
}

export function fixedZone(id: string, offset: number): Zone {
  return { id, fixedOffset: offset, offsetAt: () => offset };
}

export const UTC: Zone = /* @__PURE__ */ fixedZone('UTC', 0);

const TWO_DIGITS = /* @__PURE__ */ Array.from({ length: 100 }, (_, value) => `${value}`.padStart(2, '0'));

/** For 0 to 99. */
export function twoDigits(value: number): string {
  return TWO_DIGITS[value];
}

/** `+01:00`, with seconds only if there are any. */
export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const seconds = size % 60 === 0 ? '' : `:${twoDigits(size % 60)}`;
  return `${offset < 0 ? '-' : '+'}${twoDigits((size / 3600) | 0)}:${twoDigits(((size / 60) | 0) % 60)}${seconds}`;
}

/** `Z`, or an offset of at most 18 hours with an optional UTC, GMT or UT before it. */
export function findOffsetZone(id: string): Zone | null {
  if (id === 'Z' || id === 'UTC' || id === 'GMT' || id === 'UT') return fixedZone(id, 0);
  const padded = id.replace(/([+-])(\d:)/, '$10$2').replace(/([+-]\d\d:)(\d)$/, '$10$2');
  const match = /^(UTC|GMT|UT|)([+-])(?:(\d)|(\d\d)(?:(:?)([0-5]\d)(?:\5([0-5]\d))?)?)$/.exec(padded);
  if (!match) return null;
  const size = Number(match[3] ?? match[4]) * 3600 + Number(match[6] ?? 0) * 60 + Number(match[7] ?? 0);
  if (size > 18 * 3600) return null;
  if (size === 0) return fixedZone(match[1] || 'Z', 0);
  const offset = match[2] === '-' ? -size : size;
  return fixedZone(match[1] + formatOffset(offset), offset);
}

/** What the zone's clocks show at an epoch second, as seconds since 1970-01-01 00:00. */
export function toLocalSeconds(seconds: number, zone: Zone): number {
  return seconds + (zone.fixedOffset ?? zone.offsetAt(seconds));
}

/**
 * As in Java, a time that was skipped moves forward by the length of the gap, and one that was repeated is its first
 * occurrence, unless the second has the preferred offset.
 */
export function fromLocalSeconds(local: number, zone: Zone, preferredOffset?: number): number {
  if (zone.fixedOffset !== null) return local - zone.fixedOffset;
  // No offset reaches a day, and no zone has changed twice in two days.
  const before = zone.offsetAt(local - SECONDS_PER_DAY);
  const after = zone.offsetAt(local + SECONDS_PER_DAY);
  if (before === after || zone.offsetAt(local - after) !== after) return local - before;
  return local - (after !== preferredOffset && zone.offsetAt(local - before) === before ? before : after);
}

export function toLocalMicros(micros: bigint, zone: Zone): bigint {
  if (zone.fixedOffset === 0) return micros;
  return microsFrom(toLocalSeconds(epochSecond(micros), zone), microOfSecond(micros));
}

export function fromLocalMicros(local: bigint, zone: Zone): bigint {
  if (zone.fixedOffset === 0) return local;
  return microsFrom(fromLocalSeconds(epochSecond(local), zone), microOfSecond(local));
}

/** The DATE on which an instant falls. */
export function timestampToDate(micros: bigint, zone: Zone): number {
  return Math.floor(toLocalSeconds(epochSecond(micros), zone) / SECONDS_PER_DAY) | 0;
}

/** The epoch second at which a day begins: where midnight was skipped, the end of the gap. */
export function startOfDay(days: number, zone: Zone): number {
  const midnight = days * SECONDS_PER_DAY;
  const start = fromLocalSeconds(midnight, zone);
  const gap = toLocalSeconds(start, zone) - midnight;
  return gap === 0 ? start : findTransition(start - gap, start, (seconds) => zone.offsetAt(seconds));
}

/** The first second after `from` with another offset than `from` has, given that `to` has. */
export function findTransition(from: number, to: number, offsetAt: (seconds: number) => number): number {
  const offset = offsetAt(from);
  let [low, high] = [from, to];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle) === offset) low = middle;
    else high = middle;
  }
  return high;
}

export function dateToTimestamp(days: number, zone: Zone): bigint {
  return microsFrom(startOfDay(days, zone), 0);
}
