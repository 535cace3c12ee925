/** The binary arithmetic operators and their try_ forms. */
import {
  BIGINT,
  type DataType,
  DOUBLE,
  isDatetime,
  isFloating,
  isIntegral,
  isNumeric,
} from '../../../runtime/values/types.js';
import type { HelperName } from '../../code/code.js';
import type { Expression } from '../../tree/expression.js';
import type { Binder } from '../../typing/binder.js';
import { isInterval } from '../../typing/coercion.js';
import {
  ANY,
  type Behaviour,
  defineFunction,
  type FunctionDefinition,
  NUMERIC,
  type TypeClass,
} from '../../typing/define.js';
import { infix } from '../../typing/spelling.js';
import { datetimeArithmetic, intervalDiv } from '../datetime/arithmetic.js';
import { CheckedCall, modeOf } from './checked-call.js';
import { type Division, emitDivision, modulus, quotient, remainder, wholeQuotient } from './division.js';
import {
  coerceOperands,
  type DecimalRule,
  type Operands,
  productType,
  quotientType,
  remainderType,
  sumType,
} from './operands.js';
import { emitOperator, type Operator } from './sums.js';
import { DOUBLE_DIGITS } from './unscaled.js';

type Rewrite = (left: Expression, right: Expression, binder: Binder) => Expression | undefined;

const isTemporal = ({ type }: Expression): boolean => isDatetime(type) || isInterval(type) || type.kind === 'interval';

const isLoose = (operand: Expression): boolean =>
  !isNumeric(operand.type) && !(operand.kind === 'parameter' && operand.untyped);

/** Some calls are rewritten, by rules that see the operands as they were given. */
function coercion(numeric: (args: Operands, binder: Binder) => Operands, temporal?: Rewrite) {
  const rewrite = (args: Operands, binder: Binder): Expression | undefined => {
    if (temporal && args.some(isTemporal)) return temporal(args[0], args[1], binder);
    if (modeOf(binder.name, binder.settings) !== 'try' || !args.some(isLoose)) return undefined;
    // Unless both operands are numbers, Spark's try_ functions also catch an error in an operand.
    return binder.call('null_on_error', binder.callWith(binder.name, numeric(args, binder)));
  };
  return {
    coerce: (args: Operands, binder: Binder): Operands => (rewrite(args, binder) ? args : numeric(args, binder)),
    rewrite,
  };
}

function temporalOperator(operator: Operator | '/'): Rewrite {
  return (left, right, binder) =>
    datetimeArithmetic(
      operator,
      left,
      right,
      binder,
      modeOf(binder.name, binder.settings) === 'try' ? 'try' : undefined,
    );
}

function resultType(rule: DecimalRule): (args: Operands) => DataType {
  return ([{ type: left }, { type: right }]) =>
    left.kind === 'decimal' && right.kind === 'decimal' ? rule(left, right) : left;
}

const numbers = (args: Operands, binder: Binder): Operands => coerceOperands(args, binder, NUMERIC);

function ringOperator(operator: Operator): Behaviour {
  const { coerce, rewrite } = coercion(numbers, temporalOperator(operator));
  const nullable = ([{ type }]: Operands, { name, settings }: Binder): boolean =>
    !isFloating(type) && (modeOf(name, settings) === 'try' || (!settings.ansi && type.kind === 'decimal'));
  return {
    signature: { args: [ANY, ANY], coerce, returns: resultType(operator === '*' ? productType : sumType), nullable },
    rewrite,
    runsOnNulls: ({ type }) => type.kind !== 'decimal' || type.precision <= DOUBLE_DIGITS,
    emit: (context, [left, right], call) => emitOperator(new CheckedCall(context, call), operator, left, right),
  };
}

function divisionOperator(
  division: Division,
  byZero: HelperName,
  returns: DataType | ((args: Operands) => DataType),
  { coerce, rewrite } = coercion(numbers),
): Behaviour {
  const nullable = (args: Operands, { name, settings }: Binder): boolean => {
    const [, divisor] = args;
    const cannotFail = divisor.kind === 'literal' && !!divisor.value && divisor.type.kind !== 'decimal';
    return args.some((each) => each.nullable) || (modeOf(name, settings) !== 'ansi' && !cannotFail);
  };
  return {
    signature: { args: [ANY, ANY], coerce, returns, nullable },
    rewrite,
    propagatesNull: true,
    emitLazily: (context, call) => emitDivision(new CheckedCall(context, call), byZero, division),
  };
}

function fractions(args: Operands, binder: Binder): Operands {
  return coerceOperands(args, binder, NUMERIC, (operands) => {
    const approximate =
      operands[0].type.kind !== 'decimal' && operands.every(({ type }) => isNumeric(type) || type.kind === 'void');
    return approximate ? operands.map((each) => binder.cast(each, DOUBLE)) : operands;
  });
}

const EXACT_NUMBER: TypeClass = {
  description: 'an integer or a DECIMAL',
  accepts: ({ kind }) => kind === 'bigint' || kind === 'decimal',
  fallback: BIGINT,
};

function exactNumbers(args: Operands, binder: Binder): Operands {
  return coerceOperands(args, binder, EXACT_NUMBER, (operands) =>
    operands.map((each) => (isIntegral(each.type) ? binder.cast(each, BIGINT) : each)),
  );
}

const divide = divisionOperator(
  quotient,
  'failDivideByZero',
  resultType(quotientType),
  coercion(fractions, temporalOperator('/')),
);
const mod = divisionOperator(remainder, 'failRemainderByZero', resultType(remainderType));

export const operators: readonly FunctionDefinition[] = [
  defineFunction({
    name: '+',
    summary: '`a + b` is the sum.',
    example: ['1.5 + 2', '3.5'],
    spelling: infix('+'),
    resultName: 'sum',
    ...ringOperator('+'),
  }),
  defineFunction({
    name: '-',
    summary: '`a - b` is the difference.',
    example: ['5 - 7', '-2'],
    spelling: infix('-'),
    resultName: 'difference',
    ...ringOperator('-'),
  }),
  defineFunction({
    name: '*',
    summary: '`a * b` is the product.',
    example: ['1.5 * 0.30', '0.450'],
    spelling: infix('*'),
    resultName: 'product',
    ...ringOperator('*'),
  }),
  defineFunction({
    name: '/',
    summary: '`a / b` is the quotient: a DECIMAL for decimals, and a DOUBLE for other numbers.',
    example: ['7 / 2', '3.5'],
    spelling: infix('/'),
    resultName: 'quotient',
    ...divide,
  }),
  defineFunction({
    name: 'div',
    summary: '`a div b` is the quotient without its fraction, as a BIGINT.',
    example: ['-7 div 2', '-3'],
    spelling: infix('div'),
    ...divisionOperator(wholeQuotient, 'failDivideByZero', BIGINT, coercion(exactNumbers, intervalDiv)),
  }),
  defineFunction({
    name: '%',
    aliases: ['mod'],
    summary: '`a % b` is the remainder, which has the sign of `a`.',
    example: ['-7 % 3', '-1'],
    spelling: infix('%'),
    resultName: 'remainder',
    ...mod,
  }),
  defineFunction({
    name: 'pmod',
    summary: 'The remainder of `a` by `b`, which for a positive `b` is never negative.',
    example: ['pmod(-7, 3)', '2'],
    cannotFail: ({ args: [, by], type }) => isIntegral(type) && by.kind === 'literal' && Number(by.value) > 0,
    ...divisionOperator(modulus, 'failRemainderByZero', resultType(remainderType)),
  }),
  defineFunction({
    name: 'try_add',
    summary: '`a + b`, or NULL if that overflows.',
    example: ['try_add(2147483647, 1)', null],
    ...ringOperator('+'),
  }),
  defineFunction({
    name: 'try_subtract',
    summary: '`a - b`, or NULL if that overflows.',
    example: ['try_subtract(-128Y, 1Y)', null],
    ...ringOperator('-'),
  }),
  defineFunction({
    name: 'try_multiply',
    summary: '`a * b`, or NULL if that overflows.',
    example: ['try_multiply(65536, 65536)', null],
    ...ringOperator('*'),
  }),
  defineFunction({
    name: 'try_divide',
    summary: '`a / b`, or NULL if `b` is zero or the result overflows.',
    example: ['try_divide(1, 0)', null],
    ...divide,
  }),
  defineFunction({
    name: 'try_mod',
    summary: '`a % b`, or NULL if `b` is zero.',
    example: ['try_mod(7, 0)', null],
    ...mod,
  }),
];
