const bigPowers: bigint[] = [1n];

/** Enough for the product of two decimals, scaled for a division. */
const CACHED = 128;

export function powerOfTen(exponent: number): bigint {
  if (exponent < bigPowers.length) return bigPowers[exponent];
  if (exponent > CACHED) return 10n ** BigInt(exponent);
  while (bigPowers.length <= exponent) bigPowers.push(bigPowers[bigPowers.length - 1] * 10n);
  return bigPowers[exponent];
}

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS: readonly number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** `units * 10 ** -scale`, rounded once. The power must be an exact one. */
export function unscale(units: number, scale: number): number {
  return scale >= 0 ? units / EXACT_POWERS[scale] : units * EXACT_POWERS[-scale];
}
