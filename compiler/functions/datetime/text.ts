/** Formatting and parsing with patterns. */
import { compileNtzParser, compilePattern, compileTimestampParser } from '../../../runtime/values/datetime/index.js';
import { PartexError } from '../../../runtime/values/error.js';
import {
  BIGINT,
  DATE,
  type DataType,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../../runtime/values/types.js';
import { type Code, invoke, join, js } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import type { Value } from '../../code/value.js';
import { type Expression, literal } from '../../tree/expression.js';
import type { Binder } from '../../typing/binder.js';
import {
  type Behaviour,
  type Documented,
  defineFunction,
  exactly,
  laterArguments,
  type TypeClass,
} from '../../typing/define.js';
import { withDefaults } from '../../typing/spelling.js';
import { onBytes, rangeOf } from '../string/common.js';
import { microOf, prepared, safeBigint, secondsOf, zoneOf } from './clock.js';
import { DATETIME } from './kinds.js';

const DEFAULT_PATTERN = literal('yyyy-MM-dd HH:mm:ss', STRING);

const NUMBER: TypeClass = { description: 'a number', accepts: isNumeric };

const ZONE_NAMES = 'The pattern letter `v` is refused. `z` knows the names of 24 common zones, and fails for others.';

const COMPILERS = { compilePattern, compileTimestampParser, compileNtzParser };
type Compiler = keyof typeof COMPILERS;

function compiles(compiler: Compiler, text: string): boolean {
  try {
    return Boolean(COMPILERS[compiler](text));
  } catch (error) {
    if (error instanceof PartexError) return false;
    throw error;
  }
}

/** A bad literal fails the build, unless the text is a literal NULL, for which Spark never looks at the pattern. */
function checkPattern(compiler: Compiler) {
  return (args: readonly Expression[]): readonly Expression[] => {
    const [value, pattern] = args;
    const isUsed = value.kind !== 'literal' || value.value !== null;
    if (isUsed && pattern.kind === 'literal' && pattern.value !== null) COMPILERS[compiler](pattern.value as string);
    return args;
  };
}

function patternOf(context: Context, compiler: Compiler, text: Value): Code {
  return prepared(context, 'pattern', text, invoke(compiler, text), (constant) => compiles(compiler, constant));
}

/** Without a pattern this is a cast. With one, Spark passes a date or timestamp through as its microseconds. */
function convert([value, pattern]: readonly Expression[], type: DataType, binder: Binder, ansi: boolean): Expression {
  const converter = binder.with({ ansi });
  if (!pattern) return converter.cast(value, type);
  const source = binder.expect(value, [exactly(STRING), DATETIME]);
  if (source.type.kind === 'string') {
    const parser = type === TIMESTAMP_NTZ ? 'parse_timestamp_ntz' : 'parse_timestamp';
    return converter.cast(converter.call(parser, source, pattern), type);
  }
  const inUtc = converter.with({ timeZone: 'UTC' });
  const instant = (source.type.kind === 'date' ? converter : inUtc).cast(source, TIMESTAMP);
  return (type === DATE ? converter : inUtc).cast(instant, type);
}

function converting(type: DataType, lenient = false): Behaviour & Pick<Documented, 'differences'> {
  return {
    differences: ZONE_NAMES,
    signature: { args: [type === TIMESTAMP ? [STRING, DATETIME, NUMBER] : [STRING, DATETIME]], optional: [STRING] },
    rewrite: (args, binder) => convert(args, type, binder, binder.settings.ansi && !lenient),
  };
}

function parsing(type: DataType): Behaviour & Omit<Documented, 'name'> {
  const compiler = type === TIMESTAMP ? 'compileTimestampParser' : 'compileNtzParser';
  return {
    internal: true,
    summary: 'Reads `text` by `pattern`.',
    signature: {
      args: [STRING, STRING],
      coerce: checkPattern(compiler),
      returns: type,
      nullable: (_, { settings }) => !settings.ansi,
    },
    emit(context, [text, pattern], call) {
      const zone = type === TIMESTAMP ? zoneOf(context, type, call) : null;
      const parser = patternOf(context, compiler, pattern);
      const general = (): Code => invoke('readTimestamp', text, parser, zone, call.settings.ansi);
      const { constant } = pattern;
      const isFixed =
        typeof constant === 'string' && compiles(compiler, constant) && compilePattern(constant).hasFixedLayout;
      if (!isFixed || !onBytes(text)) return general();
      const micros = context.variable('micros', js`${parser}.parseFixed(${join(rangeOf(text))}, ${zone})`);
      context.if(js`${micros} === null`, () => context.line(js`${micros} = ${general()};`));
      return micros;
    },
  };
}

function toUnixTime([value, pattern = DEFAULT_PATTERN]: readonly Expression[], binder: Binder): Expression {
  return binder.call('whole_seconds', convert([value, pattern], TIMESTAMP, binder, binder.settings.ansi));
}

export const textFunctions = [
  defineFunction({
    name: 'date_format',
    summary: "Writes `timestamp` in the session's time zone by `pattern`.",
    example: ["date_format(TIMESTAMP '2024-02-29 13:45:07', 'EEE d MMM yyyy, h:mm a')", 'Thu 29 Feb 2024, 1:45 PM'],
    differences: ZONE_NAMES,
    takesText: laterArguments,
    signature: { args: [TIMESTAMP, STRING], coerce: checkPattern('compilePattern'), returns: STRING },
    emit(context, [timestamp, pattern], call) {
      const [seconds, micro] = [secondsOf(context, timestamp), microOf(context, timestamp)];
      return js`${patternOf(context, 'compilePattern', pattern)}.print(${seconds}, ${micro}, ${zoneOf(context, TIMESTAMP, call)})`;
    },
  }),
  defineFunction({
    name: 'from_unixtime',
    summary: 'Writes the time `seconds` after 1970 by `pattern`, by default `yyyy-MM-dd HH:mm:ss`.',
    example: ['from_unixtime(86400)', '1970-01-02 00:00:00'],
    differences: ZONE_NAMES,
    spelling: withDefaults(1, 'yyyy-MM-dd HH:mm:ss'),
    takesText: laterArguments,
    signature: { args: [BIGINT], optional: [STRING] },
    rewrite([seconds, pattern = DEFAULT_PATTERN], binder) {
      const wrapped = binder.with({ ansi: false }).call('*', seconds, literal(1_000_000n, BIGINT));
      return binder.call('date_format', binder.call('timestamp_micros', wrapped), pattern);
    },
  }),
  defineFunction({
    name: 'to_date',
    summary: 'Reads `text` as a date by `pattern`, or without one as CAST does.',
    example: ["to_date('29/02/2024', 'dd/MM/yyyy')", '2024-02-29'],
    takesText: laterArguments,
    ...converting(DATE),
  }),
  defineFunction({
    name: 'try_to_date',
    summary: 'Like `to_date`, but NULL if `text` cannot be read.',
    example: ["try_to_date('2023-02-29')", null],
    takesText: laterArguments,
    ...converting(DATE, true),
  }),
  defineFunction({
    name: 'to_timestamp',
    aliases: ['to_timestamp_ltz'],
    summary: 'Reads `text` as a TIMESTAMP by `pattern`, or without one as CAST does.',
    example: ["to_timestamp('2024-02-29 1:45 PM +01', 'yyyy-MM-dd h:mm a X')", '2024-02-29 12:45:00'],
    takesText: (index, name) => index > 0 && name === 'to_timestamp',
    ...converting(TIMESTAMP),
  }),
  defineFunction({
    name: 'try_to_timestamp',
    summary: 'Like `to_timestamp`, but NULL if `text` cannot be read.',
    example: ["try_to_timestamp('noon', 'HH:mm')", null],
    ...converting(TIMESTAMP, true),
  }),
  defineFunction({
    name: 'to_timestamp_ntz',
    summary: 'Reads `text` as a TIMESTAMP_NTZ by `pattern`, or without one as CAST does. A zone in it is ignored.',
    example: ["to_timestamp_ntz('20240229 1345', 'yyyyMMdd HHmm')", '2024-02-29 13:45:00'],
    ...converting(TIMESTAMP_NTZ),
  }),
  defineFunction({
    name: 'to_unix_timestamp',
    summary: 'The seconds since 1970 of a date, a timestamp, or `text` read by `pattern` (`yyyy-MM-dd HH:mm:ss`).',
    example: ["to_unix_timestamp('1970-01-02', 'yyyy-MM-dd')", '86400'],
    differences: ZONE_NAMES,
    spelling: withDefaults(1, 'yyyy-MM-dd HH:mm:ss'),
    signature: { args: [[exactly(STRING), DATETIME]], optional: [exactly(STRING)] },
    rewrite: toUnixTime,
  }),
  defineFunction({
    name: 'unix_timestamp',
    summary: 'Like `to_unix_timestamp`; with no arguments, of the time at which the run started.',
    example: ["unix_timestamp('1970-01-01 01:00:00')", '3600'],
    differences: ZONE_NAMES,
    spelling: withDefaults(0, 'current_timestamp()', 'yyyy-MM-dd HH:mm:ss'),
    takesText: laterArguments,
    signature: { args: [], optional: [[exactly(STRING), DATETIME], exactly(STRING)] },
    rewrite: (args, binder) => toUnixTime(args.length > 0 ? args : [binder.call('current_timestamp')], binder),
  }),
  defineFunction({ name: 'parse_timestamp', ...parsing(TIMESTAMP) }),
  defineFunction({ name: 'parse_timestamp_ntz', ...parsing(TIMESTAMP_NTZ) }),
  defineFunction({
    name: 'whole_seconds',
    internal: true,
    summary: 'The seconds from 1970 to `timestamp`, rounded toward zero.',
    signature: { args: [TIMESTAMP], returns: BIGINT },
    emit: (context, [timestamp]) =>
      safeBigint(context, invoke('wholeSeconds', secondsOf(context, timestamp), microOf(context, timestamp))),
  }),
];
