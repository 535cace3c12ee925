/** Numbers as Java 19 and later print them: the fewest digits that read back as the same value, and at least two. */
import { numeralToFloat, tiedWith } from './float32.js';
import { EXACT_POWERS, unscale } from './powers.js';

const SMALLEST_NORMAL_FLOAT = 1.1754943508222875e-38;

export function formatDouble(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  if (value === 0) return 1 / value < 0 ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return `${value}`;
  const shortest = value.toExponential();
  // The second digit is not always 0: the smallest double is 4.9E-324.
  const text = shortest.includes('.') ? shortest : value.toExponential(1);
  const at = text.indexOf('e');
  return `${text.slice(0, at)}E${text.slice(text[at + 1] === '+' ? at + 2 : at + 1)}`;
}

/** A numeral of `digits` digits that reads back as the positive float: the nearest, and the even one of two. */
function floatNumeral(value: number, digits: number): string | undefined {
  const nearest = value.toExponential(digits - 1);
  const stepped = (step: number): string => {
    const [mantissa, exponent] = nearest.split('e');
    return `${Number(mantissa.replace('.', '')) + step}e${Number(exponent) - digits + 1}`;
  };
  if (numeralToFloat(nearest) !== value) {
    // Below a power of two the floats are twice as dense, so the farther numeral may fit where the nearer does not.
    return Number.isInteger(Math.log2(value)) && numeralToFloat(stepped(1)) === value ? stepped(1) : undefined;
  }
  // toExponential rounds a tie up.
  if (nearest.charCodeAt(digits) % 2 === 0) return nearest;
  const longer = value.toExponential(digits);
  const tied = longer[digits + 1] === '5' && Number(longer) === value;
  return tied && numeralToFloat(stepped(-1)) === value ? stepped(-1) : nearest;
}

/** The same search by arithmetic. It gives up wherever a tie or a power of two calls for care. */
function quickShortest(magnitude: number): number | undefined {
  const fewest = 5 - Math.floor(Math.log10(magnitude));
  if (Math.abs(fewest) + 3 >= EXACT_POWERS.length) return undefined;
  for (let scale = fewest; scale <= fewest + 3; scale++) {
    const units = unscale(magnitude, -scale);
    const nearest = Math.round(units);
    const candidate = unscale(nearest, scale);
    const rounded = Math.fround(candidate);
    if (tiedWith(candidate, rounded) !== undefined) return undefined;
    if (rounded === magnitude) return Math.abs(nearest - units) < 0.4999 ? candidate : undefined;
    if (scale === fewest && Number.isInteger(Math.log2(magnitude))) return undefined;
  }
  return undefined;
}

/** The double that prints with the float's digits: 0.1 for the float nearest to 0.1. */
function shortestOfFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const magnitude = Math.abs(value);
  const quick = quickShortest(magnitude);
  if (quick !== undefined) return Math.sign(value) * quick;
  // A normal float keeps any 6 digits, so a shorter numeral shows there with zeros at its end.
  for (let digits = magnitude < SMALLEST_NORMAL_FLOAT ? 2 : 6; digits <= 9; digits++) {
    const numeral = floatNumeral(magnitude, digits);
    if (numeral !== undefined) return Math.sign(value) * Number(numeral);
  }
  return value;
}

export function formatFloat(value: number): string {
  return formatDouble(shortestOfFloat(value));
}

/** Plain notation, with every digit of the scale. */
export function formatDecimal(unscaled: bigint, scale: number): string {
  const text = `${unscaled}`;
  if (scale === 0) return text;
  const sign = unscaled < 0n ? '-' : '';
  const digits = text.slice(sign.length).padStart(scale + 1, '0');
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** As Java's BigDecimal prints, and so Spark's cast without ANSI mode: below 0.000001 it has an exponent. */
export function formatDecimalScientific(unscaled: bigint, scale: number): string {
  const digits = `${unscaled < 0n ? -unscaled : unscaled}`;
  const exponent = digits.length - 1 - scale;
  if (exponent >= -6) return formatDecimal(unscaled, scale);
  return `${formatDecimal(unscaled, digits.length - 1)}E${exponent}`;
}
