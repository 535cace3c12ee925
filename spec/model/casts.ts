import { BOOLEAN, decimalText, FLOAT, fail, fitDecimal, isDecimal, magnitude, STRING, ten } from './types.js';

const clamp = (value, bits) => {
  const limit = 2n ** BigInt(bits - 1);
  return value < -limit ? -limit : value >= limit ? limit - 1n : value;
};

/** Java writes at least two digits, and an exponent outside 0.001 to 10,000,000. */
function doubleText(value) {
  if (!Number.isFinite(value)) return `${value}`;
  if (value === 0) return Object.is(value, 0) ? '0.0' : '-0.0';
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  const shortest = value.toExponential();
  return (shortest.includes('.') ? shortest : value.toExponential(1)).replace(/e\+?/, 'E');
}

function toText(value, from, ansi) {
  if (from.floating) return doubleText(value);
  if (!isDecimal(from)) return `${value}`;
  const digits = `${magnitude(value)}`;
  const exponent = digits.length - 1 - from.scale;
  if (ansi || exponent >= -6) return decimalText(value, from.scale);
  return `${decimalText(value, digits.length - 1)}E${exponent}`;
}

function textToInteger(text, to, ansi) {
  const trimmed = text.replace(/^[\0- \x7f]+|[\0- \x7f]+$/g, '');
  const [, sign, digits] = (ansi ? /^([+-]?)(\d+)$/ : /^([+-]?)(?=.)(\d*)(\.\d*)?$/).exec(trimmed) ?? [];
  const value = digits !== undefined && BigInt(`${sign}0${digits}`);
  if (value !== false && value === clamp(value, to.bits)) return value;
  return ansi ? fail('CAST_INVALID_INPUT') : null;
}

function floatingToInteger(value, to, ansi) {
  const whole = Number.isFinite(value) ? BigInt(Math.trunc(value)) : BigInt(Math.sign(value) || 0) * 2n ** 64n;
  if (!ansi) return BigInt.asIntN(to.bits, clamp(whole, Math.max(to.bits, 32)));
  // The range is checked in doubles, where the largest BIGINT is 2^63.
  const fits = Math.trunc(value) >= -(2 ** (to.bits - 1)) && Math.trunc(value) <= 2 ** (to.bits - 1) - 1;
  return fits ? clamp(whole, to.bits) : fail('CAST_OVERFLOW');
}

/** A double counts as the decimal that it prints as. */
function floatingToDecimal(value, to, ansi) {
  if (!Number.isFinite(value)) return null;
  const [mantissa, exponent] = value.toExponential().split('e');
  const shift = Number(exponent) - (mantissa.split('.')[1]?.length ?? 0);
  return fitDecimal(BigInt(mantissa.replace('.', '')) * ten(Math.max(shift, 0)), ten(Math.max(-shift, 0)), to, ansi);
}

/** Rounding to a double first could land on a tie, so bits that it would drop are kept as one. */
function integerToFloat(value) {
  const size = magnitude(value);
  const sticky = size >= 2n ** 53n && size % 4096n !== 0n ? (size / 4096n) * 4096n + 2048n : size;
  return Math.fround(Number(value < 0n ? -sticky : sticky));
}

export function isModelled(from, to) {
  if (from === STRING) return to === STRING || Boolean(to.bits);
  return !(from === FLOAT && to === STRING) && !(isDecimal(from) && to === FLOAT);
}

export function castValue(value, from, to, ansi) {
  if (value === null || from.name === to.name) return value;
  if (to === STRING) return toText(value, from, ansi);
  if (from === STRING) return textToInteger(value, to, ansi);
  if (to === BOOLEAN) return Number(value) !== 0;
  if (from === BOOLEAN) return castValue(BigInt(value), { exact: true, bits: 8, scale: 0 }, to, ansi);
  if (from.floating) {
    if (to.floating) return to === FLOAT ? Math.fround(value) : value;
    return to.bits ? floatingToInteger(value, to, ansi) : floatingToDecimal(value, to, ansi);
  }
  if (to.floating) return to === FLOAT ? integerToFloat(value) : Number(decimalText(value, from.scale));
  if (!to.bits) return fitDecimal(value, ten(from.scale), to, ansi);
  // Spark checks a decimal's range for the narrower integers on its nearest double, and truncates that.
  if (ansi && to.bits < 64 && from.scale > 0)
    return floatingToInteger(Number(decimalText(value, from.scale)), to, ansi);
  const whole = value / ten(from.scale);
  return ansi && whole !== clamp(whole, to.bits) ? fail('CAST_OVERFLOW') : BigInt.asIntN(to.bits, whole);
}
