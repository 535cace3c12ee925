/** Arithmetic on calendar intervals, part by part. Unless `ansi`, overflow wraps or stops at the limit, as in Java. */
import type { CalendarInterval } from '../types.js';
import { failIntervalByZero, failPlainOverflow } from './interval-math.js';
import { saturatedMicros } from './make.js';

const fitsInt = (value: number): boolean => value === (value | 0);
const fitsLong = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

function narrowed(months: number, days: number, micros: bigint, ansi: boolean): CalendarInterval {
  if (ansi && !(fitsInt(months) && fitsInt(days) && fitsLong(micros))) failPlainOverflow();
  return { months: months | 0, days: days | 0, micros: BigInt.asIntN(64, micros) };
}

export function calendarSum(left: CalendarInterval, right: CalendarInterval, ansi: boolean): CalendarInterval {
  return narrowed(left.months + right.months, left.days + right.days, left.micros + right.micros, ansi);
}

export function calendarDifference(left: CalendarInterval, right: CalendarInterval, ansi: boolean): CalendarInterval {
  return narrowed(left.months - right.months, left.days - right.days, left.micros - right.micros, ansi);
}

export function calendarNegation({ months, days, micros }: CalendarInterval, ansi: boolean): CalendarInterval {
  return narrowed(-months, -days, -micros, ansi);
}

/** A fraction of a month is dropped, and a fraction of a day becomes microseconds. */
function fromFractions(months: number, days: number, micros: number, ansi: boolean): CalendarInterval {
  const whole = (value: number): number => {
    const cut = Math.trunc(value) || 0;
    return fitsInt(cut) ? cut | 0 : ansi ? failPlainOverflow() : cut < 0 ? -0x8000_0000 : 0x7fff_ffff;
  };
  const wholeDays = whole(days);
  const rest = Math.round(micros + 86_400_000_000 * (days - wholeDays));
  return { months: whole(months), days: wholeDays, micros: saturatedMicros(rest) };
}

export function calendarProduct(
  { months, days, micros }: CalendarInterval,
  factor: number,
  ansi: boolean,
): CalendarInterval {
  return fromFractions(months * factor, days * factor, Number(micros) * factor, ansi);
}

export function calendarQuotient(interval: CalendarInterval, divisor: number, ansi: boolean): CalendarInterval | null {
  if (divisor === 0) return ansi ? failIntervalByZero() : null;
  return fromFractions(interval.months / divisor, interval.days / divisor, Number(interval.micros) / divisor, ansi);
}

export function makeCalendarInterval(
  years: number,
  months: number,
  weeks: number,
  days: number,
  hours: number,
  minutes: number,
  micros: bigint,
  ansi: boolean,
): CalendarInterval | null {
  const withHours = micros + BigInt(hours) * 3_600_000_000n;
  const total = withHours + BigInt(minutes) * 60_000_000n;
  const counts = [years * 12, years * 12 + months, weeks * 7, weeks * 7 + days];
  if (counts.every(fitsInt) && fitsLong(withHours) && fitsLong(total))
    return narrowed(counts[1], counts[3], total, false);
  return ansi ? failPlainOverflow() : null;
}
