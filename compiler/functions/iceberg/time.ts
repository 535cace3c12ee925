/** Iceberg's time transforms. They count in UTC, whatever the session's zone, and round down. */
import { DATE, INT, isDatetime, isTimestamp, TIMESTAMP } from '../../../runtime/values/types.js';
import { type Code, invoke, js } from '../../code/code.js';
import type { Value } from '../../code/value.js';
import { defineFunction, risesWithTime, type TypeClass } from '../../typing/define.js';
import { fromHalves } from '../datetime/clock.js';

const DATETIME: TypeClass = { description: 'a date or a timestamp', accepts: isDatetime, fallback: TIMESTAMP };
const TIME_OF_DAY: TypeClass = { description: 'a timestamp', accepts: isTimestamp, fallback: TIMESTAMP };

const differences =
  "Rounds down at every instant, as Iceberg's specification says. Before 1970, Iceberg's Java library gives the " +
  'previous period for the one instant that is 0.999999 seconds into a period.';

const utcDay = (value: Value): Code =>
  value.type.kind === 'date' ? value.toCode() : fromHalves('daysOfHalves', value);

export const timeFunctions = [
  defineFunction({
    name: 'system.years',
    summary: 'The years from 1970 to a date or timestamp `value`.',
    example: ["system.years(DATE '2024-02-29')", '54'],
    differences,
    monotone: risesWithTime({ argument: 0, inUtc: true }),
    signature: { args: [DATETIME], returns: INT },
    runsOnNulls: true,
    emit: (_, [value]) => js`${invoke('yearOf', utcDay(value))} - 1970`,
  }),
  defineFunction({
    name: 'system.months',
    summary: 'The months from January 1970 to a date or timestamp `value`.',
    example: ["system.months(DATE '1969-12-31')", '-1'],
    differences,
    monotone: risesWithTime({ argument: 0, inUtc: true }),
    signature: { args: [DATETIME], returns: INT },
    runsOnNulls: true,
    emit: (_, [value]) => invoke('epochMonth', utcDay(value)),
  }),
  defineFunction({
    name: 'system.days',
    summary: 'The date in UTC of a date or timestamp `value`.',
    example: ["system.days(TIMESTAMP '2024-02-29 23:30:00-02:00')", '2024-03-01'],
    cannotFail: true,
    differences,
    monotone: risesWithTime({ argument: 0, inUtc: true }),
    signature: { args: [DATETIME], returns: DATE },
    runsOnNulls: true,
    emit: (_, [value]) => utcDay(value),
  }),
  defineFunction({
    name: 'system.hours',
    summary: 'The hours from 1970-01-01 00:00 UTC to `timestamp`.',
    example: ["system.hours(TIMESTAMP '1970-01-02 01:59:00Z')", '25'],
    differences,
    monotone: risesWithTime({ argument: 0, inUtc: true }),
    signature: { args: [TIME_OF_DAY], returns: INT },
    runsOnNulls: true,
    emit: (_, [value]) => js`${fromHalves('hoursOfHalves', value)} | 0`,
  }),
];
