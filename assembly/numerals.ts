/** Numbers in the plainest spelling, which CSV and JSON share. Each reader stores a value, or says that it cannot. */

const MINUS = 45;
const POINT = 46;
const PLUS = 43;

/** As many as always fit 64 bits without a sign. */
const MAX_DIGITS = 19;
/** The largest power of ten that a double holds exactly. */
const MAX_EXPONENT = 22;
const NOT_DIGITS = ~u64(0);

export function isDigit(byte: u32): bool {
  return byte - 48 < 10;
}

/** Of the sixteen bytes here, how many from the first are digits. */
function leadingDigits(at: usize): i32 {
  return ctz(~i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(0x50)), i8x16.splat(-118))));
}

function longDigitsEnd(start: usize): usize {
  let at = start;
  while (isDigit(load<u8>(at))) at++;
  return at;
}

export function digitsEnd(start: usize): usize {
  const count = inline.always(leadingDigits(start));
  return count < 16 ? start + count : longDigitsEnd(start + 16);
}

/** Whether a word has a byte above 9, once `^ 0x30…` has turned its digits into their values. */
export function isBeyondNine(word: u64): bool {
  return ((word | (word + 0x7676767676767676)) & 0x8080808080808080) !== 0;
}

/** What 1 to 8 digits spell, or NOT_DIGITS. */
function valueOfWord(start: usize, count: i32): u64 {
  const word = (load<u64>(start) ^ 0x3030303030303030) << u64(64 - count * 8);
  const pairs = ((word * 2561) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * 6553601) >> 16) & 0x0000ffff0000ffff;
  return isBeyondNine(word) ? NOT_DIGITS : (fours * 42949672960001) >> 32;
}

function valueOfWords(start: usize, count: i32): u64 {
  const rest = count - 8;
  const head = rest > 8 ? valueOfWords(start, rest) : inline.always(valueOfWord(start, rest));
  const tail = inline.always(valueOfWord(start + rest, 8));
  return i64(head | tail) < 0 ? NOT_DIGITS : head * 100_000_000 + tail;
}

/** What 1 to 19 digits spell, or NOT_DIGITS. */
function valueOfDigits(start: usize, count: i32): u64 {
  return count > 8 ? valueOfWords(start, count) : inline.always(valueOfWord(start, count));
}

/** Up to the 19th. A table would be static data, for which a heap has no place. */
export function powerOfTen(exponent: i32): u64 {
  const low = select<u64>(10, 1, exponent & 1) * select<u64>(100, 1, exponent & 2);
  const high = select<u64>(10_000, 1, exponent & 4) * select<u64>(100_000_000, 1, exponent & 8);
  return low * high * select<u64>(10_000_000_000_000_000, 1, exponent & 16);
}

/** 1 or 0, so that signs that vary need no branch. */
function minusAt(at: usize): i32 {
  return i32(load<u8>(at) === MINUS);
}

export function hasLeadingZero(start: usize, end: usize): bool {
  const at = start + minusAt(start);
  return load<u8>(at) === 48 && at + 1 < end && isDigit(load<u8>(at + 1));
}

/** Always stores 64 bits. */
export function readInteger(start: usize, end: usize, bits: i32, target: usize): bool {
  const minus = minusAt(start);
  const count = i32(end - start) - minus;
  if (u32(count - 1) >= u32(MAX_DIGITS)) return false;
  const size = inline.always(valueOfDigits(start + minus, count));
  store<i64>(target, (size ^ -i64(minus)) + minus);
  return size >> u64(bits - 1) === 0;
}

/** The upper half of a 128-bit product. */
function highProduct(a: u64, b: u64): u64 {
  const middle = (a >> 32) * u32(b) + ((u64(u32(a)) * u32(b)) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32) + ((u64(u32(a)) * (b >> 32) + u32(middle)) >> 32);
}

/** Values that need no rounding. */
export function readDecimal(start: usize, end: usize, precision: i32, scale: i32, target: usize): bool {
  const minus = minusAt(start);
  const at = start + minus;
  const point = min(inline.always(digitsEnd(at)), end);
  const count = i32(point - at);
  const places = point < end ? i32(end - point) - 1 : 0;
  if (u32(count - 1) >= u32(MAX_DIGITS) || places > scale || scale > MAX_DIGITS) return false;
  if (point < end && (load<u8>(point) !== POINT || places === 0)) return false;
  const whole = inline.always(valueOfDigits(at, count));
  const fraction = places > 0 ? inline.always(valueOfDigits(point + 1, places)) : 0;
  if (fraction === NOT_DIGITS || (count > precision - scale && whole >= powerOfTen(precision - scale))) return false;
  const unit = inline.always(powerOfTen(scale));
  const low = whole * unit + (places === scale ? fraction : fraction * powerOfTen(scale - places));
  const high = count + scale > MAX_DIGITS ? highProduct(whole, unit) + u64(low < whole * unit) : 0;
  store<i64>(target, (low ^ -i64(minus)) + minus);
  store<i64>(target, (high ^ -i64(minus)) + (minus & i32(low === 0)), 8);
  return true;
}

/** What rounding took from `a * b`, exactly (Dekker's product). */
function productError(a: f64, b: f64): f64 {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The double nearest to `digits * 10 ** exponent`, or -1 if that is so near a tie that this cannot tell. */
function scaled(digits: u64, exponent: i32): f64 {
  const half = abs(exponent) >> 1;
  const root = f64(i64(inline.always(powerOfTen(half))));
  const power = root * root * f64(1 + 9 * (exponent & 1));
  // One operation on two exact numbers rounds correctly.
  if (digits < u64(1) << 53) return exponent < 0 ? f64(i64(digits)) / power : f64(i64(digits)) * power;
  // Otherwise it works in twice the precision.
  const high = f64(i64(digits >> 11)) * 2048;
  const low = f64(i32(digits) & 2047);
  const rough = exponent < 0 ? high / power : high * power;
  const correction =
    exponent < 0
      ? (high - rough * power - productError(rough, power) + low) / power
      : productError(high, power) + low * power;
  const doubt = rough * 1e-26;
  const result = rough + (correction - doubt);
  return result === rough + (correction + doubt) ? result : -1;
}

const NO_EXPONENT = 10_000;

/** `e`, perhaps a sign, and up to three digits. */
function readExponent(start: usize, end: usize): i32 {
  const sign = load<u8>(start + 1);
  const at = start + 1 + i32(sign === MINUS || sign === PLUS);
  if ((load<u8>(start) | 32) !== 101 || u32(end - at - 1) >= 3) return NO_EXPONENT;
  const size = valueOfDigits(at, i32(end - at));
  return size === NOT_DIGITS ? NO_EXPONENT : sign === MINUS ? -i32(size) : i32(size);
}

export function readDouble(start: usize, end: usize, target: usize): bool {
  const minus = minusAt(start);
  const at = start + minus;
  const point = min(inline.always(digitsEnd(at)), end);
  const count = i32(point - at);
  if (u32(count - 1) >= u32(MAX_DIGITS)) return false;
  let digits = inline.always(valueOfDigits(at, count));
  let exponent = 0;
  let last = point;
  if (point < end && load<u8>(point) === POINT) {
    last = min(inline.always(digitsEnd(point + 1)), end);
    let places = i32(last - point) - 1;
    exponent = -places;
    if (digits === 0) while (places > MAX_DIGITS && load<u8>(last - places) === 48) places--;
    if (places === 0 || places + (digits === 0 ? 0 : count) > MAX_DIGITS) return false;
    digits = digits * inline.always(powerOfTen(places)) + inline.always(valueOfDigits(last - places, places));
  } else if (digits === 0 && minus === 1) return false; // In JSON the integer -0 has no sign.
  if (last < end) {
    const written = readExponent(last, end);
    if (written === NO_EXPONENT) return false;
    exponent += written;
  }
  if (abs(exponent) > MAX_EXPONENT) return false;
  const size = scaled(digits, exponent);
  store<u64>(target, reinterpret<u64>(size) | (u64(minus) << 63));
  return size >= 0;
}

/** Rounding a double again gives the nearest float, unless it lies on a tie between two. */
export function isTieOfFloats(value: usize): bool {
  return (load<u32>(value) & 0x1fffffff) === 0x10000000;
}
