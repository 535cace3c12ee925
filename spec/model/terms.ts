/** A term is an expression with its SQL, its type and `run(row)`. `ansi` is the mode that it is built for. */
import { castValue } from './casts.js';
import { bytesOf, murmur3, xxhash64 } from './hashes.js';
import { BIGINT, BOOLEAN, commonType, Failure, fromRow, INT, STRING } from './types.js';

export const column = (name, type) => ({ sql: name, type, run: (row) => fromRow(row[name], type) });

export const constant = (text, type, value) => ({ sql: `CAST('${text}' AS ${type.name})`, type, run: () => value });

/** An implicit cast: the SQL stays as it was. */
export const coerce = (term, type, ansi) => ({
  ...term,
  type,
  run: (row) => castValue(term.run(row), term.type, type, ansi),
});

export const cast = (term, type, ansi) => ({ ...coerce(term, type, ansi), sql: `CAST(${term.sql} AS ${type.name})` });

export function tryCast(term, type) {
  const run = (row) => {
    const value = term.run(row);
    try {
      return castValue(value, term.type, type, true);
    } catch (error) {
      if (error instanceof Failure) return null;
      throw error;
    }
  };
  return { sql: `TRY_CAST(${term.sql} AS ${type.name})`, type, run };
}

export function unify(terms, ansi) {
  const type = terms.map((term) => term.type).reduce((a, b) => commonType(a, b, ansi));
  return terms.map((term) => coerce(term, type, ansi));
}

/** Null at the first null operand; those after it are not evaluated. */
export function strict(sql, type, operands, compute) {
  const run = (row) => {
    const values = [];
    for (const operand of operands) if (values[values.push(operand.run(row)) - 1] === null) return null;
    return compute(...values);
  };
  return { sql, type, run };
}

function order(a, b, type) {
  if (type === STRING) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
  return (a > b) - (a < b);
}

export const COMPARISONS = { '=': [0], '<>': [-1, 1], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] };

export function compare(operator, left, right, ansi) {
  const operands = unify([left, right], ansi);
  const holds = (a, b) => COMPARISONS[operator].includes(order(a, b, operands[0].type));
  return strict(`(${left.sql} ${operator} ${right.sql})`, BOOLEAN, operands, holds);
}

export function nullSafeEqual(left, right, ansi) {
  const operands = unify([left, right], ansi);
  const run = (row) => {
    const [a, b] = operands.map((operand) => operand.run(row));
    return a === null || b === null ? a === b : order(a, b, operands[0].type) === 0;
  };
  return { sql: `(${left.sql} <=> ${right.sql})`, type: BOOLEAN, run };
}

export function logic(operator, left, right) {
  const decisive = operator === 'OR';
  const run = (row) => {
    const a = left.run(row);
    if (a === decisive) return a;
    const b = right.run(row);
    return b === decisive || a !== null ? b : null;
  };
  return { sql: `(${left.sql} ${operator} ${right.sql})`, type: BOOLEAN, run };
}

export const not = (term) => strict(`(NOT ${term.sql})`, BOOLEAN, [term], (value) => !value);

export const isNull = (term) => ({ sql: `(${term.sql} IS NULL)`, type: BOOLEAN, run: (row) => term.run(row) === null });

export function isIn(terms, ansi) {
  const [needle, ...list] = unify(terms, ansi);
  const found = list.map((item) => compare('=', needle, item, ansi)).reduce((a, b) => logic('OR', a, b));
  return { ...found, sql: `(${needle.sql} IN (${list.map(({ sql }) => sql)}))` };
}

export function choose(spelling, condition, branches, ansi) {
  const [yes, no] = unify(branches, ansi);
  const sql =
    spelling === 'if'
      ? `if(${condition.sql}, ${yes.sql}, ${no.sql})`
      : `CASE WHEN ${condition.sql} THEN ${yes.sql} ELSE ${no.sql} END`;
  return { sql, type: yes.type, run: (row) => (condition.run(row) ? yes : no).run(row) };
}

export function coalesce(terms, ansi) {
  const choices = unify(terms, ansi);
  const run = (row) => choices.reduce((found, choice) => found ?? choice.run(row), null);
  return { sql: `coalesce(${terms.map(({ sql }) => sql)})`, type: choices[0].type, run };
}

export function nullIf(left, right, ansi) {
  const equal = compare('=', left, right, ansi);
  return {
    sql: `nullif(${left.sql}, ${right.sql})`,
    type: left.type,
    run: (row) => (equal.run(row) ? null : left.run(row)),
  };
}

export function hash(name, terms) {
  const [type, mix] = name === 'hash' ? [INT, murmur3] : [BIGINT, xxhash64];
  const run = (row) =>
    terms.reduce((seed, term) => {
      const value = term.run(row);
      return value === null ? seed : mix(bytesOf(value, term.type), seed);
    }, 42n);
  return { sql: `${name}(${terms.map(({ sql }) => sql)})`, type, run };
}
