/** `hash` and `xxhash64`: both start at 42 and chain their arguments, skipping nulls. */
import { BIGINT, containsType, type DataType, INT } from '../../../runtime/values/types.js';
import { type Code, type Fragment, type HelperName, invoke, js, not } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import type { Value } from '../../code/value.js';
import { ANY, defineFunction, type FunctionDefinition } from '../../typing/define.js';
import { asBytes } from '../../typing/display.js';

interface Algorithm {
  readonly type: DataType;
  readonly int: HelperName;
  readonly long: HelperName;
  readonly bytes: HelperName;
  /** For a hash of 64 bits, of which those give the low half. */
  readonly high?: HelperName;
}

/** The variables that hold the hash so far: one, or its halves. */
type Hash = readonly Code[];

function emitMix(context: Context, algorithm: Algorithm, hash: Hash, value: Value): void {
  const step = (name: HelperName, ...args: Fragment[]): void => {
    context.line(js`${hash[0]} = ${invoke(name, ...args, ...hash)};`);
    if (algorithm.high) context.line(js`${hash[1]} = ${invoke(algorithm.high)};`);
  };
  const part = (code: Code, type: DataType, nullable: boolean): void =>
    emitMixNullable(context, algorithm, hash, context.toValue(code, type, nullable));
  const { type } = value;
  switch (type.kind) {
    case 'void':
      break;
    case 'boolean':
      step(algorithm.int, js`+${value}`);
      break;
    case 'float':
      step(algorithm.int, invoke('hashedFloat', value));
      break;
    case 'double':
      step(algorithm.long, invoke('hashedDoubleLow', value), invoke('hashedDoubleHigh', value));
      break;
    case 'string':
    case 'binary':
      step(algorithm.bytes, value.bytes.buffer, value.bytes.start, value.bytes.end);
      break;
    case 'decimal':
      if (type.precision > 18) part(invoke('minimalBytes', value), { kind: 'binary' }, false);
      else step(algorithm.long, value.halves.low, value.halves.high);
      break;
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      step(algorithm.long, value.halves.low, value.halves.high);
      break;
    case 'interval':
      part(js`${value}.micros`, BIGINT, false);
      part(js`${value}.days`, INT, false);
      part(js`${value}.months`, INT, false);
      break;
    case 'array': {
      const element = context.names.fresh('element');
      context.block(js`for (const ${element} of ${value})`, () => part(element, type.element, type.containsNull));
      break;
    }
    case 'struct':
      for (const [index, field] of type.fields.entries()) part(js`${value}[${index}]`, field.type, field.nullable);
      break;
    default:
      step(algorithm.int, value);
      break;
  }
}

function emitMixNullable(context: Context, algorithm: Algorithm, hash: Hash, value: Value): void {
  if (!value.isNull) emitMix(context, algorithm, hash, value);
  else if (value.constant !== null) context.if(not(value.isNull), () => emitMix(context, algorithm, hash, value));
}

function defineRowHash(
  about: Pick<FunctionDefinition, 'name' | 'summary' | 'example'>,
  algorithm: Algorithm,
): FunctionDefinition {
  return defineFunction({
    ...about,
    cannotFail: true,
    signature: {
      args: [ANY],
      rest: ANY,
      coerce(args, binder) {
        const map = args.find(({ type }) => containsType(type, ({ kind }) => kind === 'map'));
        return map
          ? binder.mismatch('HASH_MAP_TYPE', 'A MAP cannot be hashed, since equal maps can differ in order.', map)
          : args.map(asBytes);
      },
      returns: algorithm.type,
      nullable: false,
    },
    emitLazily(context, { args }) {
      const low = context.variable('hash', 42);
      const high = algorithm.high && context.variable('hash high', 0);
      const hash = high ? [low, high] : [low];
      for (const argument of args) emitMixNullable(context, algorithm, hash, context.evaluate(argument));
      return context.fromViews(algorithm.type, high ? { halves: { low, high } } : { value: low });
    },
  });
}

export const hash = defineRowHash(
  { name: 'hash', summary: "Spark's 32-bit Murmur3 hash of the arguments.", example: ["hash('abc')", '1322437556'] },
  { type: INT, int: 'hashInt', long: 'hashLong', bytes: 'hashBytes' },
);

export const xxhash64 = defineRowHash(
  {
    name: 'xxhash64',
    summary: 'The 64-bit xxHash of the arguments.',
    example: ["xxhash64('abc')", '1423657621850124518'],
  },
  { type: BIGINT, int: 'xxHashInt', long: 'xxHashLong', bytes: 'xxHashBytes', high: 'xxHashHigh' },
);
