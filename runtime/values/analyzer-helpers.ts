/** For the calls that the analyzer adds to a query. */
import { NUMERIC_VALUE_OUT_OF_RANGE } from '../conditions/common.js';
import { fail, subCondition } from './error.js';

const MAX_SHOWN = 200;

export function failWith(name: string, sqlState: string, message: string, value?: string | null): never {
  const shown = value && value.length > MAX_SHOWN ? `${value.slice(0, MAX_SHOWN)}…` : value;
  fail({ name, sqlState }, shown === undefined ? message : `${message} ${shown === null ? 'NULL' : `'${shown}'`}.`);
}

/** Unscaled, with `extraScale` more digits than the sum, rounded half away from zero. */
export function decimalAverage(sum: bigint, count: bigint, extraScale: number, precision: number, ansi: boolean): bigint | null {
  const magnitude = ((sum < 0n ? -sum : sum) * 10n ** BigInt(extraScale) * 2n + count) / (count * 2n);
  if (magnitude < 10n ** BigInt(precision)) return sum < 0n ? -magnitude : magnitude;
  if (!ansi) return null;
  fail(subCondition(NUMERIC_VALUE_OUT_OF_RANGE, 'WITH_SUGGESTION'), `An average has more than ${precision} digits.`);
}
