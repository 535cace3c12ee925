import { coerce, strict, unify } from './terms.js';
import { BIGINT, DOUBLE, decimal, FLOAT, fail, fitDecimal, isDecimal, ten, wholeDigits } from './types.js';

const OPERATIONS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  div: (a, b) => a / b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

const BY_ZERO = { '/': 'DIVIDE_BY_ZERO', div: 'DIVIDE_BY_ZERO', '%': 'REMAINDER_BY_ZERO' };

/** Past 38 digits the scale gives way, but not below 6. */
function decimalResult(operator, a, b) {
  const [wholes, scale] = [[wholeDigits(a), wholeDigits(b)], Math.max(a.scale, b.scale)];
  const [whole, wanted] = {
    '+': [Math.max(...wholes) + 1, scale],
    '-': [Math.max(...wholes) + 1, scale],
    '*': [wholes[0] + wholes[1] + 1, a.scale + b.scale],
    '/': [wholes[0] + b.scale, Math.max(6, a.scale + b.precision + 1)],
    '%': [Math.min(...wholes), scale],
  }[operator];
  return whole + wanted <= 38
    ? decimal(whole + wanted, wanted)
    : decimal(38, Math.max(38 - whole, Math.min(wanted, 6)));
}

function decimalOperation(operator, left, right, ansi) {
  const type = decimalResult(operator, left.type, right.type);
  const unit = ten(left.type.scale + right.type.scale);
  const compute = (x, y) => {
    const [a, b] = [x * ten(right.type.scale), y * ten(left.type.scale)];
    if (operator === '/') return fitDecimal(a, b, type, ansi);
    return fitDecimal(OPERATIONS[operator](a, b), operator === '*' ? unit * unit : unit, type, ansi);
  };
  return { type, operands: [left, right], compute };
}

function plainOperation(operator, left, right, ansi) {
  const unified = unify([left, right], ansi);
  const type = { '/': DOUBLE, div: BIGINT }[operator] ?? unified[0].type;
  const compute = (a, b) => {
    const result = OPERATIONS[operator](a, b);
    if (type.floating) return type === FLOAT ? Math.fround(result) : result;
    const wrapped = BigInt.asIntN(type.bits, result);
    return ansi && wrapped !== result
      ? fail(type.bits < 32 ? 'BINARY_ARITHMETIC_OVERFLOW' : 'ARITHMETIC_OVERFLOW')
      : wrapped;
  };
  return { type, operands: [left, right].map((term) => coerce(term, type, ansi)), compute };
}

export function arithmetic(operator, left, right, ansi) {
  const inDecimals = left.type.exact && right.type.exact && (isDecimal(left.type) || isDecimal(right.type));
  const { type, operands, compute } = (inDecimals ? decimalOperation : plainOperation)(operator, left, right, ansi);
  const sql = `(${left.sql} ${operator} ${right.sql})`;
  if (!BY_ZERO[operator]) return strict(sql, type, operands, compute);
  // A division evaluates its divisor first.
  return strict(sql, type, operands.toReversed(), (b, a) =>
    Number(b) !== 0 ? compute(a, b) : ansi ? fail(BY_ZERO[operator]) : null,
  );
}
