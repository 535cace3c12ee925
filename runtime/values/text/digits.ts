/** A number as decimal digits, for the formatting functions. */
import { powerOfTen } from '../numeric/index.js';

/** The magnitude is `unscaled / 10 ** scale`. */
export interface Digits {
  readonly unscaled: bigint;
  readonly scale: number;
}

/** The shortest digits that read back as the value, or with `count`, that many after the first. */
export function digitsOf(value: number, count?: number): Digits {
  const [mantissa, exponent] = Math.abs(value).toExponential(count).split('e');
  const digits = mantissa.replace('.', '');
  return { unscaled: BigInt(digits), scale: digits.length - 1 - Number(exponent) };
}

/** The unscaled value at another scale. `tie` settles a remainder of exactly one half, given the value below. */
export function roundDigits({ unscaled, scale }: Digits, to: number, tie = (below: bigint) => below + 1n): bigint {
  if (to >= scale) return unscaled * powerOfTen(to - scale);
  const divisor = powerOfTen(scale - to);
  const [below, twice] = [unscaled / divisor, (unscaled % divisor) * 2n];
  return twice === divisor ? tie(below) : twice > divisor ? below + 1n : below;
}

/** The digits before the point, with none for zero, and those after it. */
export function splitDigits(unscaled: bigint, scale: number): [whole: string, fraction: string] {
  const digits = (unscaled === 0n ? '' : `${unscaled}`).padStart(scale, '0');
  return [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)];
}

export function groupDigits(digits: string, size = 3): string {
  return digits.replace(new RegExp(`\\B(?=(\\d{${size}})+$)`, 'g'), ',');
}
