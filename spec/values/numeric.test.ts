import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  formatDecimal,
  formatDouble,
  formatFloat,
  parseDecimal,
  parseDouble,
  parseFloat32,
  parseInteger,
  plainDecimal,
  plainDouble,
  plainInteger,
  roundDouble,
} from '../../runtime/values/numeric/index.js';

const check = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 2000 });

test('a printed number reads back as itself', () => {
  check(fc.double(), (value) => Object.is(parseDouble(formatDouble(value)), value));
  check(fc.float(), (value) => Object.is(parseFloat32(formatFloat(value)), value));
  const most = 10n ** 38n - 1n;
  check(
    fc.bigInt(-most, most),
    fc.nat(38),
    (value, scale) => parseDecimal(formatDecimal(value, scale), 38, scale) === value,
  );
});

test('a float prints with no digit to spare', () => {
  check(fc.float({ noNaN: true, noDefaultInfinity: true }), (value) => {
    const digits = formatFloat(value)
      .replace(/E.*|\D/g, '')
      .replace(/^0+|0+$/g, '').length;
    return digits <= 2 || parseFloat32(value.toPrecision(digits - 1)) !== value;
  });
});

test('the readers of bytes agree with those of text, or decline', () => {
  const texts = fc.oneof(fc.stringMatching(/^-?\d{1,9}(\.\d{0,7})?$/), fc.stringMatching(/^[-+.e 019]{0,6}$/));
  let taken = 0;
  const agrees = (plain, general) =>
    Number.isNaN(plain) || (++taken > 0 && general !== null && Object.is(plain, Number(general)));
  check(texts, fc.nat(6), (text, scale) => {
    const slice = [Buffer.from(`9${text}9`), 1, text.length + 1];
    return (
      agrees(plainInteger(...slice), parseInteger(text)) &&
      agrees(plainDouble(...slice), parseDouble(text)) &&
      agrees(plainDecimal(...slice, scale), parseDecimal(text, 38, scale))
    );
  });
  assert.ok(taken > 1000);
});

test('a double is rounded by the digits that it prints with', () => {
  const ties = fc.tuple(fc.bigInt(0n, 10n ** 14n - 1n), fc.integer({ min: -8, max: 25 }));
  check(ties, ([units, scale]) => {
    const tie = Number(`${units}.5e${-scale}`);
    assert.is(roundDouble(tie, scale, false), Number(`${units + 1n}e${-scale}`));
    assert.is(roundDouble(tie, scale, true), Number(`${units + (units % 2n)}e${-scale}`));
  });
});

test.run();
