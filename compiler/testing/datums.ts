/** Arbitrary values of a SQL type. About a third are the ones at which programs tend to break. */
import fc, { type Arbitrary } from 'fast-check';
import { comparatorFor } from '../../runtime/values/compare.js';
import { daysFromCivil } from '../../runtime/values/datetime/index.js';
import type { DataType, Datum, StringType } from '../../runtime/values/types.js';

const MICROS = { second: 1n, minute: 60_000_000n, hour: 3_600_000_000n, day: 86_400_000_000n };
const BITS = { tinyint: 8n, smallint: 16n, int: 32n, bigint: 64n };

/** Where a narrower type overflows, and where a double stops being exact. */
const THRESHOLDS = [1n, 2n ** 7n, 2n ** 15n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 63n, 10n ** 15n, 10n ** 18n];
const REALS = [0, -0, 1, -1, 0.1, 0.5, -2.5, 1e7, 1e-4, 2 ** 31, 2 ** 53, 2 ** 63, Number.NaN, Infinity, -Infinity];
const TEXTS = [
  '',
  ' ',
  '0',
  '-1',
  ' 7 ',
  '1.5',
  'true',
  'NULL',
  'NaN',
  '2024-02-29',
  'a/b',
  '%_',
  "'",
  '\\',
  '\0',
  'é',
  'ß',
  '🚀',
  '\uffff',
];

/** The ends of Spark's range, the calendar's reform, leap days, and days on which American and European clocks changed. */
const DAYS: readonly (readonly [number, number, number])[] = [
  [1, 1, 1],
  [1582, 10, 10],
  [1900, 2, 28],
  [1969, 12, 31],
  [1970, 1, 1],
  [2000, 2, 29],
  [2024, 3, 10],
  [2024, 3, 31],
  [2024, 10, 27],
  [2024, 11, 3],
  [2038, 1, 19],
  [9999, 12, 31],
];

function mixed<Value>(edges: readonly Value[], ordinary: Arbitrary<Value>, any: Arbitrary<Value>): Arbitrary<Value> {
  return fc.oneof(ordinary, fc.constantFrom(...edges), any);
}

function integers(min: bigint, max: bigint): Arbitrary<bigint> {
  const near = THRESHOLDS.flatMap((value) => [value - 1n, value, value + 1n, -value, -value - 1n]);
  const edges = [...near, min, max].filter((value) => min <= value && value <= max);
  const small = max < 100n ? max : 100n;
  return mixed(edges, fc.bigInt({ min: -small, max: small }), fc.bigInt({ min, max }));
}

const signed = (bits: bigint): Arbitrary<bigint> => integers(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);

function days(): Arbitrary<number> {
  const edges = DAYS.map((date) => daysFromCivil(...date));
  return mixed(
    edges,
    fc.integer({ min: 0, max: 25_000 }),
    fc.integer({ min: Math.min(...edges), max: Math.max(...edges) }),
  );
}

function timestamps(): Arbitrary<bigint> {
  const halfHours = fc.bigInt({ min: 0n, max: 47n }).map((count) => count * 30n * MICROS.minute);
  const time = mixed([0n, 1n, MICROS.day - 1n], halfHours, fc.bigInt({ min: 0n, max: MICROS.day - 1n }));
  return fc.tuple(days(), time).map(([day, micros]) => BigInt(day) * MICROS.day + micros);
}

function strings({ bound }: StringType): Arbitrary<string> {
  const text = mixed(TEXTS, fc.string(), fc.string({ unit: 'binary', maxLength: 40, size: 'max' }));
  if (!bound) return text;
  return text.map((value) => {
    const characters = [...value].slice(0, bound.length);
    return characters.join('') + ' '.repeat(bound.kind === 'char' ? bound.length - characters.length : 0);
  });
}

function present(type: DataType): Arbitrary<Datum> {
  switch (type.kind) {
    case 'void':
      return fc.constant(null);
    case 'boolean':
      return fc.boolean();
    case 'bigint':
      return signed(64n);
    case 'float':
    case 'double': {
      const ordinary = fc.integer({ min: -10_000, max: 10_000 }).map((cents) => cents / 100);
      return type.kind === 'float'
        ? mixed(REALS, ordinary, fc.float()).map(Math.fround)
        : mixed(REALS, ordinary, fc.double());
    }
    case 'decimal':
      return integers(1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n);
    case 'string':
      return strings(type);
    case 'binary':
      return fc.uint8Array({ maxLength: 40 });
    case 'date':
      return days();
    case 'timestamp':
    case 'timestamp_ntz':
      return timestamps();
    case 'year_month':
      return signed(32n).map((months) => Number(type.end === 'year' ? months - (months % 12n) : months));
    case 'day_time':
      return integers(-(2n ** 63n) / MICROS[type.end], (2n ** 63n - 1n) / MICROS[type.end]).map(
        (count) => count * MICROS[type.end],
      );
    case 'interval':
      return fc
        .tuple(signed(16n), signed(16n), signed(48n))
        .map(([months, days, micros]) => ({ months: Number(months), days: Number(days), micros }));
    case 'array':
      return fc.array(datums(type.element, type.containsNull), { maxLength: 5 });
    case 'map': {
      const compare = comparatorFor(type.key);
      const entry = fc.tuple(datums(type.key, false), datums(type.value, type.valueContainsNull));
      return fc
        .uniqueArray(entry, { maxLength: 4, comparator: ([a], [b]) => compare(a, b) === 0 })
        .map((entries) => ({ keys: entries.map(([key]) => key), values: entries.map(([, value]) => value) }));
    }
    case 'struct':
      return fc.tuple(...type.fields.map((field) => datums(field.type, field.nullable)));
    default:
      return signed(BITS[type.kind]).map(Number);
  }
}

export function datums(type: DataType, nullable: boolean): Arbitrary<Datum> {
  return nullable ? fc.option(present(type), { freq: 8 }) : present(type);
}
