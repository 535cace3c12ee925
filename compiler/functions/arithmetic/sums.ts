/** The code for +, - and *. */
import { MAX_LONG, MIN_LONG } from '../../../runtime/values/numeric/long.js';
import type { DecimalType } from '../../../runtime/values/types.js';
import { type Code, invoke, js } from '../../codegen/code.js';
import type { Value } from '../../codegen/value.js';
import { digitsOf, Exact, scaleOf } from './exact.js';
import { bitsOf, wrapTo } from './integers.js';
import type { Site } from './site.js';

export type Operator = '+' | '-' | '*';

function apply(operator: Operator, left: Code | Value, right: Code | Value): Code {
  return operator === '+' ? js`${left} + ${right}` : operator === '-' ? js`${left} - ${right}` : js`${left} * ${right}`;
}

function productTest(left: Value, right: Value, wrapped: Code): Code {
  const [factor, other] = left.constant === undefined ? [right.constant, left] : [left.constant, right];
  if (typeof factor === 'bigint' && factor > 1n)
    return js`${other} < ${MIN_LONG / factor} || ${other} > ${MAX_LONG / factor}`;
  const estimate = js`${left.number} * ${right.number}`;
  return js`Math.abs(${estimate}) > 9e18 && ${invoke('productOverflows', estimate, wrapped)}`;
}

/** The test never forms a value beyond 64 bits, after which V8 would give up machine arithmetic for this code. */
function emitLong(site: Site, operator: Operator, left: Value, right: Value): Value {
  const { type } = site.call;
  const result = site.context.toValue(wrapTo(type, apply(operator, left, right)), type);
  const overflows = (): Code => {
    if (operator === '*') return productTest(left, right, result.toCode());
    const against = operator === '+' ? js`${result} < ${left}` : js`${result} > ${left}`;
    return js`(${against}) !== (${right} < 0n)`;
  };
  return site.wrapping(overflows, site.overflow('failArithmeticOverflow'), type, result);
}

function emitInteger(site: Site, operator: Operator, left: Value, right: Value): Value {
  const { type } = site.call;
  const isInt = bitsOf(type) === 32;
  const unbounded = apply(operator, left, right);
  const result = site.context.toValue(
    operator === '*' && isInt ? js`Math.imul(${left}, ${right})` : wrapTo(type, unbounded),
    type,
  );
  const failure = site.overflow(isInt ? 'failArithmeticOverflow' : 'failNarrowOverflow');
  return site.wrapping(() => js`${result} !== ${unbounded}`, failure, type, result);
}

function emitDecimal(site: Site, operator: Operator, left: Value, right: Value, type: DecimalType): Value {
  const isProduct = operator === '*';
  const scale = isProduct
    ? scaleOf(left.type) + scaleOf(right.type)
    : Math.max(scaleOf(left.type), scaleOf(right.type));
  const places = [left, right].map((each) => (isProduct ? 0 : scale - scaleOf(each.type)));
  const [first, second] = [left, right].map((each, index) => digitsOf(each.type) + places[index]);
  const digits = isProduct ? first + second : Math.max(first, second) + 1;
  const exact = new Exact(site, digits);
  const result = apply(operator, exact.of(left, places[0]), exact.of(right, places[1]));
  const rounded = scale === type.scale ? result : exact.rescale(js`(${result})`, scale, type.scale);
  const kept = scale === type.scale ? digits : digits - (scale - type.scale) + Number(isProduct);
  return exact.toDecimal(rounded, kept, type, site.overflow('failDecimalOverflow'));
}

export function emitOperator(site: Site, operator: Operator, left: Value, right: Value): Code | Value {
  const { type } = site.call;
  switch (type.kind) {
    case 'double':
      return apply(operator, left, right);
    case 'float':
      return js`Math.fround(${apply(operator, left, right)})`;
    case 'decimal':
      return emitDecimal(site, operator, left, right, type);
    case 'bigint':
      return emitLong(site, operator, left, right);
    default:
      return emitInteger(site, operator, left, right);
  }
}
