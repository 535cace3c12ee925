/** Spark 2 and Hive counted days in the Julian calendar before 1582. Rebasing keeps the date and time as written. */
import { daysFromCivil, SECONDS_PER_DAY } from './calendar.js';
import { epochSecond, microOfSecond, microsFrom } from './micros.js';
import { fromLocalSeconds, type Zone } from './zone.js';

/** 1582-10-15. */
const FIRST_GREGORIAN_DAY = -141_427;
/** From the Julian 0000-03-01 to 1970-01-01. */
const JULIAN_MARCH_EPOCH = 719_470;
/** 1900-01-01: java.util.TimeZone knows no earlier rules, and applies today's standard offset. */
const FIRST_RULED_SECOND = -2_208_988_800;
const JANUARY_2037 = 2_115_590_400;
const JULY_2037 = 2_131_228_800;

/** A Julian 29 February that the Gregorian calendar lacks becomes 1 March. */
export function rebaseJulianDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const quarterDays = (days + JULIAN_MARCH_EPOCH) * 4 + 3;
  const marchYear = Math.floor(quarterDays / 1461);
  return daysFromCivil(marchYear, 3, 1) + ((quarterDays - marchYear * 1461) >> 2);
}

/** The zone is that of the session that wrote the value. */
export function rebaseJulianMicros(micros: bigint, zone: Zone): bigint {
  const seconds = epochSecond(micros);
  if (seconds >= FIRST_RULED_SECOND) return micros;
  const local = seconds + Math.min(zone.offsetAt(JANUARY_2037), zone.offsetAt(JULY_2037));
  const days = Math.floor(local / SECONDS_PER_DAY);
  const rebased = local + (rebaseJulianDays(days) - days) * SECONDS_PER_DAY;
  return microsFrom(fromLocalSeconds(rebased, zone), microOfSecond(micros));
}
