/**
 * Each kernel as someone would write it for speed alone, sharing no code with the product. Each takes the columns and
 * the length of a batch, and gives a new vector with the same answers and overflow checks as the generated one.
 */

const wordsOf = ({ values }) => new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2);
const present = (validity, row) => validity === undefined || (validity[row >> 3] & (1 << (row & 7))) !== 0;
const both = (left, right) =>
  left && right ? left.map((byte, index) => byte & right[index]) : (left ?? right)?.slice();

function overflow() {
  throw new Error('overflow');
}

function mix(hash, word) {
  const k = Math.imul(word, 0xcc9e2d51);
  const h = hash ^ Math.imul((k << 15) | (k >>> 17), 0x1b873593);
  return (Math.imul((h << 13) | (h >>> 19), 5) - 0x19ab949c) | 0;
}

function finish(hash) {
  let h = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

export function hashLong({ id }, length) {
  const [words, { validity }, values] = [wordsOf(id), id, new Int32Array(length)];
  for (let row = 0; row < length; row++) {
    values[row] = present(validity, row) ? finish(mix(mix(42, words[row * 2]), words[row * 2 + 1]) ^ 8) : 42;
  }
  return { values };
}

export function hashString({ name: { values: bytes, offsets, validity } }, length) {
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    let hash = 42;
    let at = start;
    for (; at + 4 <= end; at += 4)
      hash = mix(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    for (; at < end; at++) hash = mix(hash, (bytes[at] << 24) >> 24);
    values[row] = present(validity, row) ? finish(hash ^ (end - start)) : 42;
  }
  return { values };
}

/** 1,024 divides an hour's microseconds, and what is left of 64 bits is all but exact as a double. */
const kiloMicros = (words, row) => words[row * 2 + 1] * 4194304 + (words[row * 2] >>> 10);

export function hours({ ts }, length) {
  const [words, values] = [wordsOf(ts), new Int32Array(length)];
  for (let row = 0; row < length; row++) values[row] = Math.floor(kiloMicros(words, row) / 3515625);
  return { values, validity: ts.validity?.slice() };
}

export function days({ ts }, length) {
  const [words, values] = [wordsOf(ts), new Int32Array(length)];
  for (let row = 0; row < length; row++) values[row] = Math.floor(kiloMicros(words, row) / 84375000);
  return { values, validity: ts.validity?.slice() };
}

/** Counts from a 1 March far in the past, so that leap days end their years and nothing is negative. */
function monthOfDay(day) {
  const quarterDays = 4 * (day + 719468 + 146097 * 800) + 3;
  const century = (quarterDays / 146097) | 0;
  const inCentury = (quarterDays - century * 146097) | 3;
  const year = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury - year * 1461) >> 2;
  return (century * 100 + year - 321970) * 12 + (((5 * dayOfYear + 2) / 153) | 0) + 2;
}

export function months({ ts }, length) {
  const [words, values] = [wordsOf(ts), new Int32Array(length)];
  for (let row = 0; row < length; row++) values[row] = monthOfDay(Math.floor(kiloMicros(words, row) / 84375000) | 0);
  return { values, validity: ts.validity?.slice() };
}

export function years({ ts }, length) {
  const [words, values] = [wordsOf(ts), new Int32Array(length)];
  for (let row = 0; row < length; row++) {
    values[row] = Math.floor(monthOfDay(Math.floor(kiloMicros(words, row) / 84375000) | 0) / 12);
  }
  return { values, validity: ts.validity?.slice() };
}

export function arithmetic({ id, quantity }, length) {
  const [words, factors, values] = [wordsOf(id), quantity.values, new BigInt64Array(length)];
  const [out, validity] = [wordsOf({ values }), both(id.validity, quantity.validity)];
  for (let row = 0; row < length; row++) {
    const result = (words[row * 2 + 1] * 4294967296 + (words[row * 2] >>> 0)) * factors[row] + 7;
    if (Math.abs(result) < 9e15) {
      out[row * 2] = result;
      out[row * 2 + 1] = Math.floor(result / 4294967296);
    } else if (present(validity, row)) {
      const exact = id.values[row] * BigInt(factors[row]) + 7n;
      values[row] = BigInt.asIntN(64, exact) === exact ? exact : overflow();
    }
  }
  return { values, validity };
}

/** Nine digits fit one word, and the result's fourteen fit a double. */
export function decimal({ price }, length) {
  const [words, values] = [wordsOf(price), new BigInt64Array(length * 2)];
  const out = wordsOf({ values });
  for (let row = 0; row < length; row++) {
    const result = words[row * 4] * 119 + 49900;
    const high = Math.floor(result / 4294967296) | 0;
    out[row * 4] = result;
    out[row * 4 + 1] = high;
    out[row * 4 + 2] = out[row * 4 + 3] = high >> 31;
  }
  return { values, validity: price.validity?.slice() };
}

export function branches({ quantity: { values: amounts, validity } }, length) {
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const amount = amounts[row];
    values[row] = !present(validity, row) ? 4 : amount < 10 ? 1 : amount < 100 ? 2 : amount < 500 ? 3 : 4;
  }
  return { values };
}

export function doubleToInt({ weight: { values: weights, validity } }, length) {
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const weight = weights[row];
    if (!(weight > -2147483649 && weight < 2147483648) && present(validity, row)) overflow();
    values[row] = weight;
  }
  return { values, validity: validity?.slice() };
}

export function textToInt({ digits: { values: bytes, offsets, validity } }, length) {
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    let value = 0;
    let plain = end > start && end - start < 10;
    for (let at = start; at < end && plain; at++) {
      const digit = bytes[at] - 48;
      plain = digit >>> 0 < 10;
      value = (value * 10 + digit) | 0;
    }
    if (!plain && present(validity, row)) {
      const text = Buffer.from(bytes.subarray(start, end)).toString();
      value = /^\s*[+-]?\d+\s*$/.test(text) && (text | 0) === Number(text) ? text | 0 : overflow();
    }
    values[row] = value;
  }
  return { values, validity: validity?.slice() };
}

export function like({ name: { values: bytes, offsets, validity } }, length) {
  const values = new Uint8Array((length + 7) >> 3);
  for (let row = 0; row < length; row++) {
    for (let at = offsets[row], last = offsets[row + 1] - 1; at < last; at++) {
      if (bytes[at] === 97 && bytes[at + 1] === 55) {
        values[row >> 3] |= 1 << (row & 7);
        break;
      }
    }
  }
  return { values, validity: validity?.slice() };
}

export function substring({ name: { values: bytes, offsets: from, validity } }, length) {
  const [values, offsets] = [new Uint8Array(from[length] - from[0]), new Int32Array(length + 1)];
  let size = 0;
  for (let row = 0; row < length; row++) {
    for (let at = from[row], end = from[row + 1], position = 0; at < end; at++) {
      if ((bytes[at] & 0xc0) !== 0x80 && ++position > 5) break;
      if (position > 1) values[size++] = bytes[at];
    }
    offsets[row + 1] = size;
  }
  return { values: values.subarray(0, size), offsets, validity: validity?.slice() };
}

const passed = new Int32Array(1 << 16);

export function filter({ id, quantity: { values: amounts, validity: known } }, length) {
  let count = 0;
  for (let row = 0; row < length; row++) if (amounts[row] < 10 && present(known, row)) passed[count++] = row;
  const [values, validity] = [new BigInt64Array(count), new Uint8Array((count + 7) >> 3)];
  for (let index = 0; index < count; index++) {
    values[index] = id.values[passed[index]];
    validity[index >> 3] |= +present(id.validity, passed[index]) << (index & 7);
  }
  return { values, validity, length: count };
}
