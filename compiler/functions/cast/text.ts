/** Casts to and from STRING. */
import { BINARY, type DataType } from '../../../runtime/values/types.js';
import { type Code, type HelperName, invoke, js } from '../../codegen/code.js';
import type { Value } from '../../codegen/value.js';
import { printType } from '../../tree/print.js';
import { bitsOf } from '../arithmetic/integers.js';
import type { Failure, Site } from '../arithmetic/site.js';

/** The text of a value that is not nested. */
export function textOf(site: Site, value: Value): Code {
  const { type } = value;
  switch (type.kind) {
    case 'string':
      return value.toCode();
    case 'binary': {
      const { buffer, start, end } = value.bytes;
      return invoke('decodeUtf8', buffer, start, end);
    }
    case 'bigint':
      return js`String(${value.has('number') ? value.number : value})`;
    case 'float':
      return invoke('formatFloat', value);
    case 'double':
      return invoke('formatDouble', value);
    case 'decimal':
      return invoke(
        site.mode !== 'legacy' || type.scale <= 6 ? 'formatDecimal' : 'formatDecimalScientific',
        value,
        type.scale,
      );
    case 'date':
      return invoke('formatDate', value);
    case 'timestamp':
      return invoke('formatTimestamp', value, site.zone);
    case 'timestamp_ntz':
      return invoke('formatTimestampNtz', value);
    case 'year_month':
      return invoke('formatYearMonth', value, site.context.hoist('interval type', type));
    case 'day_time':
      return invoke('formatDayTime', value, site.context.hoist('interval type', type));
    case 'interval':
      return invoke('formatCalendarInterval', value);
    default:
      return js`String(${value})`;
  }
}

/** An error that shows the value being cast. */
export function castFailure(site: Site, name: HelperName, value: Value, to: DataType): Failure {
  return () => invoke(name, printType(to), textOf(site, value));
}

const PARSERS: Partial<Record<DataType['kind'], HelperName>> = {
  boolean: 'parseBoolean',
  float: 'parseFloat32',
  double: 'parseDouble',
  date: 'parseDate',
  timestamp_ntz: 'parseTimestampNtz',
};

function parserFor(site: Site, text: Value, to: DataType): Code {
  const parser = PARSERS[to.kind];
  if (parser) return invoke(parser, text);
  if (to.kind === 'timestamp') return invoke('parseTimestamp', text, site.zone);
  const dropFraction = site.mode === 'legacy';
  return to.kind === 'bigint'
    ? invoke('parseLong', text, dropFraction)
    : invoke('parseInt32', text, bitsOf(to), dropFraction);
}

export function fromText(site: Site, text: Value, to: DataType): Value {
  const { context } = site;
  switch (to.kind) {
    case 'binary':
      return text.has('bytes')
        ? context.fromViews(BINARY, { bytes: text.bytes })
        : context.toValue(invoke('encodeUtf8', text), to);
    case 'decimal':
      return site.orFail(
        invoke('parseDecimal', text, to.precision, to.scale),
        castFailure(site, 'failDecimalInput', text, to),
        to,
      );
    case 'year_month':
      return site.catching(invoke('parseYearMonth', text, context.hoist('interval type', to)), to);
    case 'day_time':
      return site.catching(invoke('parseDayTime', text, context.hoist('interval type', to)), to);
    case 'interval':
      return site.catching(invoke('parseCalendarInterval', text), to, true);
    default:
      return site.orFail(parserFor(site, text, to), castFailure(site, 'failCastInput', text, to), to);
  }
}
