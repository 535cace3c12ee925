/** Dates and timestamps as Spark's CAST to STRING writes them. */
import { joinHalves } from '../halves.js';
import { newSpan, type Span, spanOfText } from '../text/spans.js';
import { encodeUtf8 } from '../utf8.js';
import { dayOfMonth, epochMonth, SECONDS_PER_DAY } from './calendar.js';
import { epochSecond, microOfHalves, microOfSecond, secondsOfHalves } from './micros.js';
import { toLocalSeconds, twoDigits, UTC, type Zone } from './zone.js';

function formatYear(year: number): string {
  if (year >= 1000) return year > 9999 ? `+${year}` : `${year}`;
  return (year < 0 ? '-' : '') + `${Math.abs(year)}`.padStart(4, '0');
}

export function formatDate(days: number): string {
  const months = epochMonth(days);
  const years = Math.floor(months / 12);
  return `${formatYear(1970 + years)}-${twoDigits(months - years * 12 + 1)}-${twoDigits(dayOfMonth(days))}`;
}

/** The point and the digits of a fraction of a second, without trailing zeros; nothing for zero. */
export function formatFraction(micro: number): string {
  if (micro === 0) return '';
  let digits = 1_000_000 + micro;
  while (digits % 10 === 0) digits /= 10;
  return `.${`${digits}`.slice(1)}`;
}

export function formatTimestamp(micros: bigint, zone: Zone): string {
  const local = toLocalSeconds(epochSecond(micros), zone);
  const days = Math.floor(local / SECONDS_PER_DAY);
  const second = (local - days * SECONDS_PER_DAY) | 0;
  const time = `${twoDigits((second / 3600) | 0)}:${twoDigits(((second / 60) | 0) % 60)}:${twoDigits(second % 60)}`;
  return `${formatDate(days)} ${time}${formatFraction(microOfSecond(micros))}`;
}

function writeTwoDigits(value: number, then: number, buffer: Uint8Array, at: number): void {
  const tens = (value / 10) | 0;
  buffer[at] = 0x30 + tens;
  buffer[at + 1] = 0x30 + value - tens * 10;
  buffer[at + 2] = then;
}

/** `formatTimestamp` for a batch loop. */
export function timestampBytes(low: number, high: number, zone: Zone): Span {
  const local = toLocalSeconds(secondsOfHalves(low, high), zone);
  const days = Math.floor(local / SECONDS_PER_DAY) | 0;
  const months = epochMonth(days) + 1970 * 12;
  if (months < 0 || months >= 10_000 * 12) return spanOfText(formatTimestamp(joinHalves(low, high), zone));
  const year = (months / 12) | 0;
  const second = (local - days * SECONDS_PER_DAY) | 0;
  const result = newSpan(26);
  const { buffer, start } = result;
  writeTwoDigits((year / 100) | 0, 0, buffer, start);
  writeTwoDigits(year % 100, 0x2d, buffer, start + 2);
  writeTwoDigits((months % 12) + 1, 0x2d, buffer, start + 5);
  writeTwoDigits(dayOfMonth(days), 0x20, buffer, start + 8);
  writeTwoDigits((second / 3600) | 0, 0x3a, buffer, start + 11);
  writeTwoDigits(((second / 60) | 0) % 60, 0x3a, buffer, start + 14);
  writeTwoDigits(second % 60, 0x2e, buffer, start + 17);
  let end = start + 20;
  for (let rest = microOfHalves(low, high); rest > 0; rest = (rest % 100_000) * 10)
    buffer[end++] = 0x30 + ((rest / 100_000) | 0);
  result.end = end > start + 20 ? end : start + 19;
  return result;
}

export function formatTimestampNtz(micros: bigint): string {
  return formatTimestamp(micros, UTC);
}

/** The text of a month or an hour partition. */
export function periodLabel(day: number, hour: number | undefined): string {
  const date = formatDate(day);
  return hour === undefined ? date.slice(0, 7) : `${date}-${String(hour).padStart(2, '0')}`;
}

const MAX_LABELS = 65_536;

/** Rows share few labels, so each is formatted once. */
export function createPeriodLabels(): (day: number, hour?: number) => Uint8Array {
  const labels = new Map<number, Uint8Array>();
  return (day, hour) => {
    const key = day * 25 + (hour ?? 24);
    let label = labels.get(key);
    if (!label) {
      label = encodeUtf8(periodLabel(day, hour));
      if (labels.size === MAX_LABELS) labels.clear();
      labels.set(key, label);
    }
    return label;
  };
}
