/** The proleptic Gregorian calendar, over days since 1970-01-01. Year 0 is 1 BC. */

export const SECONDS_PER_DAY = 86_400;
/** The calendar repeats, weekdays included, every 400 years. */
const DAYS_PER_ERA = 146_097;

/** From 0000-03-01 to 1970-01-01. Counting years from March puts the leap day last. */
const MARCH_EPOCH = 719_468;
/** Added so that ordinary dates are positive int32s, which V8 divides by multiplying. */
const SHIFT_ERAS = 1000;

export function floorMod(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function lengthOfMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= lengthOfMonth(year, month));
}

/** The month is 1 to 12. A day past the month's end runs on into the next. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const centuries = ((marchYear < 0 ? marchYear - 99 : marchYear) / 100) | 0;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return marchYear * 365 + (marchYear >> 2) - centuries + (centuries >> 2) + dayOfYear - MARCH_EPOCH;
}

/** The epoch month times 32, plus the day of the month. It fits in an int32 for days of up to 10^8. */
function monthAndDay(days: number): number {
  const quarterDays = ((days + MARCH_EPOCH + SHIFT_ERAS * DAYS_PER_ERA) << 2) | 3;
  const century = (quarterDays / DAYS_PER_ERA) | 0;
  const inCentury = (quarterDays - century * DAYS_PER_ERA) | 3;
  const year = (inCentury / 1461) | 0;
  // 2141 / 65536 is close enough to 5 / 153, the months in a day, to give the month and the day at once.
  const scaled = (((inCentury - year * 1461) >> 2) * 2141 + 132_377) | 0;
  const months = (century * 100 + year - SHIFT_ERAS * 400 - 1970) * 12 + (scaled >> 16);
  return ((months << 5) + (((scaled & 0xffff) / 2141) | 0) + 1) | 0;
}

const isOrdinary = (days: number): boolean => days <= 1e8 && days >= -1e8;

/** Whole months since January 1970, rounded down. */
export function epochMonth(days: number): number {
  if (isOrdinary(days)) return monthAndDay(days) >> 5;
  return Math.trunc(days / DAYS_PER_ERA) * 4800 + (monthAndDay(days % DAYS_PER_ERA) >> 5);
}

export function dayOfMonth(days: number): number {
  return monthAndDay(isOrdinary(days) ? days : days % DAYS_PER_ERA) & 31;
}

/** Enough years to make the epoch month of any DATE positive. */
const SHIFT_YEARS = 6_000_000;

export function yearOf(days: number): number {
  if (!isOrdinary(days)) return Math.floor(epochMonth(days) / 12) + 1970;
  // As in `monthAndDay`, but counted from January, which is 306 days after March.
  const quarterDays = ((days + MARCH_EPOCH - 306 + SHIFT_ERAS * DAYS_PER_ERA) << 2) | 3;
  const century = (quarterDays / DAYS_PER_ERA) | 0;
  const year = (((quarterDays - century * DAYS_PER_ERA) | 3) / 1461) | 0;
  return century * 100 + year + 1 - SHIFT_ERAS * 400;
}

export function monthOf(days: number): number {
  return (((epochMonth(days) + SHIFT_YEARS * 12) | 0) % 12) + 1;
}

/** The first day of an epoch month. */
export function startOfMonth(months: number): number {
  const years = Math.floor(months / 12) | 0;
  return daysFromCivil(1970 + years, (months - years * 12 + 1) | 0, 1);
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(yearOf(days), 1, 1) + 1;
}

export function quarterOf(days: number): number {
  return ((monthOf(days) + 2) / 3) | 0;
}

/** Monday is 0. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 10) % 7;
}

/** An ISO week belongs to the year that holds its Thursday. */
export function isoWeekYear(days: number): number {
  return yearOf(days - weekdayOf(days) + 3);
}

export function isoWeek(days: number): number {
  return ((dayOfYear(days - weekdayOf(days) + 3) + 6) / 7) | 0;
}

/** The day is cut back to the end of a shorter month. The result may not fit in a DATE. */
export function plusMonths(days: number, months: number): number {
  const target = epochMonth(days) + months;
  const day = dayOfMonth(days);
  const result = startOfMonth(target) + day - 1;
  return day <= 28 ? result : Math.min(result, startOfMonth(target + 1) - 1);
}
