/** Random constants of a type, as SQL: ordinary values, limits, and text that is nearly some other type's. */
import { parseDataType } from '../../compiler/parse/index.js';
import { printDataType, printSyntax } from '../../compiler/parse/print.js';
import { STRING } from '../../runtime/values/types.js';
import type { Dice } from './dice.js';

export const ZONES = [
  'UTC',
  'America/New_York',
  'Europe/London',
  'Asia/Kolkata',
  'Australia/Lord_Howe',
  'America/Sao_Paulo',
  '-08:00',
];

export const TYPES =
  `void; boolean; tinyint; smallint; int; bigint; float; double; decimal(5,2); decimal(18,4); decimal(38,10);
  decimal(20,0); decimal(3,0); string; binary; date; timestamp; timestamp_ntz; interval year to month; interval month; interval day;
  interval day to second; interval hour to minute; interval; array<int>; array<string>; array<double>; array<array<int>>;
  array<struct<a:int,b:string>>; map<string,int>; map<int,string>; struct<a:int,b:string>`
    .split(';')
    .map((name) => parseDataType(name));

export const quote = (text: string) => printSyntax({ kind: 'literal', type: STRING, value: text });

const INTEGERS = { tinyint: [8n, 'Y'], smallint: [16n, 'S'], int: [32n, ''], bigint: [64n, 'L'] };
const CHARACTERS = [...'aabbcABxyzZ00112359  ,,..--+:/_%$\\\'"*?()[]{}^|=&#\t\néÉßİıǆΣς中🚀\u0301\u00a0\uffee'];
const WORDS = [
  '',
  ' ',
  'a',
  'abc',
  'Hello World',
  'a,b,,c',
  'true',
  'no',
  'NaN',
  '-Infinity',
  'null',
  '1e3',
  '0x1F',
  '1d',
];
const DAYS =
  `1970-01-01 1969-12-31 0001-01-01 9999-12-31 1582-10-10 1900-02-28 2000-02-29 2024-02-29 2023-01-31 2021-01-03
  2024-03-10 2024-11-03 2024-03-31 2024-10-27 2024-10-06 2018-11-04 1883-11-18 2038-01-19 -0044-03-15 +12345-06-07`.split(
    /\s+/,
  );
const TIMES = ['00:00:00', '01:30:00', '02:15:00', '12:00:00', '23:59:59.999999', '00:00:00.000001'];
const REALS = [
  '0.0',
  '-0.0',
  '0.5',
  '-1.5',
  '2.5',
  '1e7',
  '1e-4',
  '16777217',
  '2147483648',
  '9.223372036854775807e18',
  '3e38',
  '1.4e-45',
];

const pad = (number: number, width = 2) => `${number}`.padStart(width, '0');
const sign = (dice: Dice) => dice.pick(['', '', '-']);

function integer(dice: Dice, bits: bigint) {
  if (dice.chance(0.6)) return dice.pick([dice.between(-3, 6), dice.between(0, 12), dice.between(-40, 100)]);
  const power = 1n << (dice.chance(0.5) ? bits - 1n : BigInt(dice.between(1, Number(bits) - 1)));
  return BigInt.asIntN(Number(bits), dice.pick([power - 1n, -power, 1n - power, BigInt(dice.digits(20)) % power]));
}

function numeral(dice: Dice, whole: number, scale: number) {
  const digits = dice.pick([whole, Math.min(whole, 1), dice.between(0, whole)]);
  return `${sign(dice)}${dice.digits(digits) || 0}${scale > 0 ? `.${dice.digits(scale)}` : ''}`;
}

function day(dice: Dice) {
  if (dice.chance(0.5)) return dice.pick(DAYS);
  const year = dice.chance(0.8) ? dice.between(1975, 2024) : dice.between(1, 3000);
  return `${pad(year, 4)}-${pad(dice.between(1, 12))}-${pad(dice.between(1, 28))}`;
}

function clock(dice: Dice) {
  if (dice.chance(0.4)) return dice.pick(TIMES);
  return `${[23, 59, 59].map((most) => pad(dice.between(0, most))).join(':')}${dice.pick(['', `.${dice.digits(dice.between(1, 6))}`])}`;
}

/** A typing mistake or two. */
export function misspell(dice: Dice, text: string) {
  const characters = [...text];
  for (let count = dice.between(1, 2); count > 0; count--) {
    const inserted = dice.list(0, 1, () => dice.pick(dice.chance(0.5) && text ? [...text] : CHARACTERS));
    characters.splice(dice.between(0, characters.length), dice.between(1 - inserted.length, 1), ...inserted);
  }
  return characters.join('');
}

function text(dice: Dice) {
  const plain = dice.pick([
    () => dice.pick(WORDS),
    () => dice.list(1, 10, () => dice.pick(CHARACTERS)).join(''),
    () => `${integer(dice, dice.pick([8n, 32n, 64n]))}`,
    () => numeral(dice, 4, dice.between(0, 3)),
    () => day(dice),
    () => `${day(dice)}${dice.pick(' T')}${clock(dice)}${dice.pick(['', '', 'Z', '+05:30', ' Europe/Paris'])}`,
  ])();
  return dice.chance(0.15) ? misspell(dice, plain) : plain;
}

function real(dice: Dice, { kind }) {
  if (dice.chance(0.12)) return `${kind}('${dice.pick(['NaN', 'Infinity', '-Infinity'])}')`;
  const exponent = dice.between(-30, 30) * (kind === 'float' ? 1 : dice.pick([1, 10]));
  const digits = dice.pick([
    dice.pick(REALS),
    numeral(dice, 3, dice.between(0, 4)),
    `${numeral(dice, 1, 16)}e${exponent}`,
  ]);
  return digits + kind[0].toUpperCase();
}

function decimal(dice: Dice, type) {
  const { precision, scale } = type;
  if (dice.chance(0.5))
    return `CAST(${numeral(dice, precision - scale, dice.between(0, scale))}BD AS ${printDataType(type)})`;
  const places = dice.between(0, precision - 1);
  return `${numeral(dice, precision - places, places)}BD`;
}

function present(dice: Dice, type) {
  const part = (of) => constant(dice, of);
  const interval = (written) => `CAST(INTERVAL ${written} AS ${printDataType(type)})`;
  const small = (most) => dice.pick([0, 1, dice.between(0, most)]);
  switch (type.kind) {
    case 'boolean':
      return dice.pick(['true', 'false']);
    case 'float':
    case 'double':
      return real(dice, type);
    case 'decimal':
      return decimal(dice, type);
    case 'string':
      return quote(text(dice));
    case 'binary':
      return `X'${Buffer.from(dice.chance(0.7) ? text(dice) : dice.list(0, 9, () => dice.between(0, 255))).toString('hex')}'`;
    case 'date':
      return `DATE '${day(dice)}'`;
    case 'timestamp':
    case 'timestamp_ntz':
      return `${type.kind} '${day(dice)} ${clock(dice)}'`;
    case 'year_month':
      return interval(`'${sign(dice)}${dice.chance(0.1) ? '178956970-7' : `${small(50)}-${small(11)}`}' YEAR TO MONTH`);
    case 'day_time':
      return interval(`'${sign(dice)}${dice.chance(0.1) ? 106751990 : small(400)} ${clock(dice)}' DAY TO SECOND`);
    case 'interval':
      return `make_interval(${dice.list(1, 7, () => sign(dice) + small(40))})`;
    case 'array':
      return dice.chance(0.1)
        ? `CAST(array() AS ${printDataType(type)})`
        : `array(${dice.list(1, 4, () => part(type.element))})`;
    case 'map':
      return `map(${[...new Set(dice.list(0, 3, () => present(dice, type.key)))].map((key) => `${key}, ${part(type.value)}`)})`;
    case 'struct':
      return `named_struct(${type.fields.map((field) => `${quote(field.name)}, ${part(field.type)}`)})`;
    case 'void':
      return 'NULL';
    default:
      return integer(dice, INTEGERS[type.kind][0]) + INTEGERS[type.kind][1];
  }
}

export function constant(dice: Dice, type, nulls = 0.08): string {
  return dice.chance(nulls) ? `CAST(NULL AS ${printDataType(type)})` : present(dice, type);
}
