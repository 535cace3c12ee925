import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  isDatetime,
  isNumeric,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
} from '../../../runtime/values/types.js';
import type { Expression } from '../../tree/expression.js';
import { printType } from '../../tree/print.js';
import type { Binder } from '../../typing/binder.js';
import { castSpecialDatetime } from '../../typing/datetime-literal.js';
import { ANY, type Behaviour, defineFunction, type FunctionDefinition } from '../../typing/define.js';
import { asBytes } from '../../typing/display.js';
import { asItsArgument } from '../../typing/spelling.js';
import { CheckedCall, modeOf } from '../arithmetic/checked-call.js';
import { castValue } from './emit.js';
import { canCast, canGiveNull, keepsOrder } from './rules.js';

function checkedTarget([{ type: from }]: readonly Expression[], binder: Binder): DataType {
  const to = binder.target ?? binder.mismatch('CAST_WITHOUT_SUGGESTION', `Write ${binder.name}(value AS type).`);
  const mode = modeOf(binder.name, binder.settings);
  if (canCast(from, to, mode)) return to;
  const refusal = `${printType(from)} cannot be cast to ${printType(to)}`;
  if (isNumeric(from) && to.kind === 'date' && mode !== 'legacy') {
    return binder.mismatch('CAST_WITH_FUNC_SUGGESTION', `${refusal}. Use date_from_unix_date.`);
  }
  if (from.kind === 'date' && isNumeric(to))
    return binder.mismatch('CAST_WITH_FUNC_SUGGESTION', `${refusal}. Use unix_date.`);
  if (mode === 'ansi' && canCast(from, to, 'legacy')) {
    return binder.mismatch('CAST_WITH_CONF_SUGGESTION', `${refusal} unless spark.sql.ansi.enabled is false.`);
  }
  return binder.mismatch('CAST_WITHOUT_SUGGESTION', `${refusal}.`);
}

/** Spark reads 'today' and its kin only in a constant. */
function specialDatetime([value]: readonly Expression[], binder: Binder): Expression | undefined {
  const { target } = binder;
  if (!target || !isDatetime(target) || value.kind !== 'literal' || typeof value.value !== 'string') return undefined;
  return castSpecialDatetime(value.value, target, binder);
}

/** BINARY to STRING and back changes nothing, even if the bytes are not UTF-8. */
function bytesAgain([value]: readonly Expression[], { target }: Binder): Expression | undefined {
  return target?.kind === 'binary' && asBytes(value) !== value ? asBytes(value) : undefined;
}

const casting: Behaviour = {
  resultName: ({ args: [value], type }) => `${value.kind === 'attribute' ? value.name : ''} as ${type.kind}`,
  signature: {
    args: [ANY],
    returns: checkedTarget,
    nullable: (args, binder) =>
      canGiveNull(args[0].type, checkedTarget(args, binder), modeOf(binder.name, binder.settings)),
  },
  rewrite: (args, binder) => specialDatetime(args, binder) ?? bytesAgain(args, binder),
  runsOnNulls: ({ args: [{ type: from }], type: to }) =>
    (from.kind === 'int' && (to.kind === 'bigint' || to.kind === 'double')) ||
    (from.kind === 'double' && to.kind === 'int'),
  emit: (context, [value], call) => castValue(new CheckedCall(context, call), value, call.type),
};

/** Unlike an implicit cast, this stays even where it changes nothing: beside a decimal, a bare literal is narrower. */
function castAsWritten(value: Expression, type: DataType, binder: Binder): Expression {
  return value.kind === 'literal' && value.value !== null
    ? binder.callWith('cast', [value], type)
    : binder.cast(value, type);
}

function shorthand(name: string, type: DataType, argument: string, result: string): FunctionDefinition {
  return defineFunction({
    name,
    summary: `Casts \`x\` to ${type.kind === 'decimal' ? 'DECIMAL(10,0)' : type.kind.toUpperCase()}.`,
    example: [`${name}(${argument})`, result],
    spelling: asItsArgument,
    signature: { args: [ANY] },
    rewrite: ([value], binder) => castAsWritten(value, type, binder),
  });
}

export const castFunctions: readonly FunctionDefinition[] = [
  defineFunction({
    name: 'cast',
    summary: '`CAST(x AS type)`, or `x::type`, converts `x`. A value that does not fit is an error in ANSI mode.',
    example: ["CAST(' 12 ' AS INT)", '12'],
    differences:
      'Casting BINARY that is not UTF-8 to STRING is refused, unless the result goes straight to the caller, back to BINARY, or to a hash, `hex` or `octet_length`; Spark keeps the bytes.',
    cannotFail: ({ args, type }) => (isNumeric(type) || type.kind === 'date') && keepsOrder(args[0].type, type),
    monotone: ({ args, type }) => (keepsOrder(args[0].type, type) ? { argument: 0 } : undefined),
    ...casting,
  }),
  defineFunction({
    name: 'try_cast',
    summary: '`TRY_CAST(x AS type)` converts `x` as in ANSI mode, but gives NULL for a value that does not fit.',
    example: ["TRY_CAST('twelve' AS INT)", null],
    differences: 'A map key that overflows is CAST_OVERFLOW; Spark fails with a Java exception.',
    ...casting,
  }),
  defineFunction({
    name: 'display',
    summary: '`CAST(x AS STRING)`, with U+FFFD for bytes that are not UTF-8.',
    internal: true,
    signature: { args: [ANY], returns: STRING },
    emit: (context, [value], call) => castValue(new CheckedCall(context, call), value, STRING),
  }),
  shorthand('boolean', BOOLEAN, "'yes'", 'true'),
  shorthand('tinyint', TINYINT, "'7'", '7'),
  shorthand('smallint', SMALLINT, '7.9', '7'),
  shorthand('int', INT, '-7.9', '-7'),
  shorthand('bigint', BIGINT, '1e10', '10000000000'),
  shorthand('float', FLOAT, '16777217', '1.6777216E7'),
  shorthand('double', DOUBLE, "'inf'", 'Infinity'),
  shorthand('decimal', decimalType(10, 0), '2.5', '3'),
  shorthand('string', STRING, '1e7', '1.0E7'),
  shorthand('binary', BINARY, "'abc'", 'abc'),
  shorthand('date', DATE, "'2024-2-9'", '2024-02-09'),
  shorthand('timestamp', TIMESTAMP, '86400', '1970-01-02 00:00:00'),
];
