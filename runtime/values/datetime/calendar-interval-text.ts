/** Calendar intervals as text: `1 year -2 days 3.5 seconds`. */
import type { CalendarInterval } from '../types.js';
import { formatFraction } from './format.js';
import { failInterval, trimBlanks } from './interval-text.js';

type Part = keyof CalendarInterval;

const UNITS: readonly (readonly [name: string, part: Part, size: bigint])[] = [
  ['year', 'months', 12n],
  ['month', 'months', 1n],
  ['week', 'days', 7n],
  ['day', 'days', 1n],
  ['hour', 'micros', 3_600_000_000n],
  ['minute', 'micros', 60_000_000n],
  ['second', 'micros', 1_000_000n],
  ['millisecond', 'micros', 1000n],
  ['microsecond', 'micros', 1n],
];

export function parseCalendarInterval(text: string): CalendarInterval {
  const refuse: (reason: string, problem: string) => never = (reason, problem) => failInterval(reason, text, problem);
  const exact = (value: bigint, bits: number): bigint =>
    BigInt.asIntN(bits, value) === value ? value : refuse('ARITHMETIC_EXCEPTION', 'it is too long');
  const words = trimBlanks(text)
    .toLowerCase()
    .split(/[ \t-\r]+/);
  if (words[0] === 'interval') words.shift();
  else if (words[0].startsWith('interval')) refuse('INVALID_PREFIX', `'${words[0]}' should be INTERVAL`);
  if (!words[0]) refuse('INPUT_IS_EMPTY', 'it is empty');

  const total: Record<Part, bigint> = { months: 0n, days: 0n, micros: 0n };
  for (let at = 0; at < words.length; ) {
    let number = words[at++];
    if (number === '+' || number === '-') number += words[at++] ?? refuse('MISSING_NUMBER', 'it ends with a sign');
    if (!/^[-+.\d]/.test(number)) refuse('UNRECOGNIZED_NUMBER', `'${number}' is not a number`);
    if (/^[+-]?\d*\.\d{10}/.test(number)) refuse('INVALID_PRECISION', `'${number}' is finer than a nanosecond`);
    const match = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(number);
    if (!match || (number === '.' && at < words.length)) refuse('INVALID_VALUE', `'${number}' is not a number`);
    const count = exact(BigInt(match[2]), 64);
    const word = words[at++] ?? refuse('MISSING_UNIT', `'${number}' has no unit`);
    if (match[3] !== undefined && word[0] !== 's') refuse('INVALID_FRACTION', 'only seconds can have a fraction');
    const [, part, size] =
      UNITS.find(([name]) => word === name || word === `${name}s`) ?? refuse('INVALID_UNIT', `'${word}' is not a unit`);
    const amount = count * size + BigInt((match[3] ?? '').padEnd(6, '0').slice(0, 6));
    total[part] = exact(total[part] + exact(match[1] === '-' ? -amount : amount, 64), part === 'micros' ? 64 : 32);
  }
  return { months: Number(total.months), days: Number(total.days), micros: total.micros };
}

export function formatCalendarInterval({ months, days, micros }: CalendarInterval): string {
  const inMinute = Number(micros % 60_000_000n);
  const size = Math.abs(inMinute);
  const parts = [
    `${(months / 12) | 0} years`,
    `${months % 12} months`,
    `${days} days`,
    `${micros / 3_600_000_000n} hours`,
    `${(micros / 60_000_000n) % 60n} minutes`,
    `${inMinute < 0 ? '-' : ''}${(size / 1e6) | 0}${formatFraction(size % 1e6)} seconds`,
  ];
  return parts.filter((part) => !part.startsWith('0 ')).join(' ') || '0 seconds';
}
