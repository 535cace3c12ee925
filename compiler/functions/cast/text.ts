/** Casts to and from STRING. */
import { BINARY, type DataType, isIntegral, isTimestamp } from '../../../runtime/values/types.js';
import { type Code, type HelperName, helper, invoke, js } from '../../code/code.js';
import type { Bytes, Value } from '../../code/value.js';
import { nodesOf } from '../../tree/expression.js';
import { printType } from '../../tree/print.js';
import type { CheckedCall, Failure } from '../arithmetic/checked-call.js';
import { bitsOf } from '../arithmetic/integers.js';
import { DOUBLE_DIGITS, isBig } from '../arithmetic/unscaled.js';

/** The text of a value that is not nested. */
export function textOf(checked: CheckedCall, value: Value): Code {
  const { type } = value;
  switch (type.kind) {
    case 'string':
      return value.toCode();
    case 'binary': {
      const { buffer, start, end } = value.bytes;
      return invoke(checked.call.name === 'display' ? 'decodeUtf8' : 'binaryToText', buffer, start, end);
    }
    case 'bigint':
      return js`String(${value.has('number') ? value.number : value})`;
    case 'float':
      return invoke('formatFloat', value);
    case 'double':
      return invoke('formatDouble', value);
    case 'decimal':
      return invoke(
        checked.mode !== 'legacy' || type.scale <= 6 ? 'formatDecimal' : 'formatDecimalScientific',
        value,
        type.scale,
      );
    case 'date':
      return invoke('formatDate', value);
    case 'timestamp':
      return invoke('formatTimestamp', value, checked.zone);
    case 'timestamp_ntz':
      return invoke('formatTimestampNtz', value);
    case 'year_month':
      return invoke('formatYearMonth', value, checked.context.hoist('interval type', type));
    case 'day_time':
      return invoke('formatDayTime', value, checked.context.hoist('interval type', type));
    case 'interval':
      return invoke('formatCalendarInterval', value);
    default:
      return js`String(${value})`;
  }
}

/** The same as the result of a cast. A timestamp from a batch is written straight as bytes. */
export function toText(checked: CheckedCall, value: Value): Code | Value {
  if (!isTimestamp(value.type) || !value.has('halves')) return textOf(checked, value);
  const zone = value.type.kind === 'timestamp' ? checked.zone : helper('UTC');
  return checked.context.fromSpan(invoke('timestampBytes', value.halves.low, value.halves.high, zone));
}

/** An error that shows the value being cast. */
export function castFailure(checked: CheckedCall, name: HelperName, value: Value, to: DataType): Failure {
  return () => invoke(name, printType(to), textOf(checked, value));
}

const PARSERS: Partial<Record<DataType['kind'], HelperName>> = {
  boolean: 'parseBoolean',
  float: 'parseFloat32',
  double: 'parseDouble',
  date: 'parseDate',
  timestamp_ntz: 'parseTimestampNtz',
};

function parserFor(checked: CheckedCall, text: Value, to: DataType): Code {
  const parser = PARSERS[to.kind];
  if (parser) return invoke(parser, text);
  if (to.kind === 'timestamp') {
    // A constant with no date has one day for the whole run.
    const isConstant = [...nodesOf(checked.call)].every(
      (node) => node.kind === 'literal' || (node.kind === 'call' && node.deterministic),
    );
    return invoke(
      'parseTimestamp',
      text,
      checked.zone,
      ...(isConstant ? [js`${checked.context.environment}.now`] : []),
    );
  }
  const dropFraction = checked.mode === 'legacy';
  return to.kind === 'bigint'
    ? invoke('parseLong', text, dropFraction)
    : invoke('parseInt32', text, bitsOf(to), dropFraction);
}

function parseText(checked: CheckedCall, text: Value, to: DataType): Value {
  const { context } = checked;
  switch (to.kind) {
    case 'binary':
      return text.has('bytes')
        ? context.fromViews(BINARY, { bytes: text.bytes })
        : context.toValue(invoke('encodeUtf8', text), to);
    case 'decimal':
      return checked.orFail(
        invoke('parseDecimal', text, to.precision, to.scale),
        castFailure(checked, 'failDecimalInput', text, to),
        to,
      );
    case 'year_month':
      return checked.catching(invoke('parseYearMonth', text, context.hoist('interval type', to)), to);
    case 'day_time':
      return checked.catching(invoke('parseDayTime', text, context.hoist('interval type', to)), to);
    case 'interval':
      return checked.catching(invoke('parseCalendarInterval', text), to, true);
    default:
      return checked.orFail(parserFor(checked, text, to), castFailure(checked, 'failCastInput', text, to), to);
  }
}

/** A reader of plain numerals from bytes, and the magnitude below which its result can be taken. */
function plainReader({ buffer, start, end }: Bytes, to: DataType): readonly [read: Code, limit: number] {
  if (to.kind === 'decimal') {
    return [invoke('plainDecimal', buffer, start, end, to.scale), Number(`1e${Math.min(to.precision, DOUBLE_DIGITS)}`)];
  }
  if (to.kind === 'double') return [invoke('plainDouble', buffer, start, end), Infinity];
  return [invoke('plainInteger', buffer, start, end), 2 ** (Math.min(bitsOf(to), 54) - 1)];
}

export function fromText(checked: CheckedCall, text: Value, to: DataType): Value {
  const { context } = checked;
  const hasReader = isIntegral(to) || to.kind === 'double' || (to.kind === 'decimal' && to.scale <= DOUBLE_DIGITS);
  if (!hasReader || !text.has('bytes')) return parseText(checked, text, to);
  const [read, limit] = plainReader(text.bytes, to);
  const plain = context.constant('plain', read);
  const value = isBig(to) ? invoke('doubleToLong', plain) : to.kind === 'double' ? plain : js`${plain} | 0`;
  return context.merge(to, checked.mode !== 'ansi', (set) =>
    context.if(
      js`Math.abs(${plain}) < ${limit}`,
      () => set(value),
      () => set(parseText(checked, text, to)),
    ),
  );
}
