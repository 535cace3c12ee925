/** Values as text where no generated code casts them: what DESCRIBE and the like report, and nested values as JSON. */
import {
  formatCalendarInterval,
  formatDate,
  formatDayTime,
  formatTimestamp,
  formatTimestampNtz,
  formatYearMonth,
  zoneFor,
} from '../values/datetime/index.js';
import { formatDecimal, formatDouble, formatFloat } from '../values/numeric/index.js';
import type { CalendarInterval, DataType, Datum, MapDatum } from '../values/types.js';
import { decodeUtf8 } from '../values/utf8.js';
import { jsonScalar } from './json-scalar.js';

export function datumText(type: DataType, datum: Datum, timeZone: string): string | null {
  if (datum === null) return null;
  const part = (partType: DataType, value: Datum) => datumText(partType, value, timeZone) ?? 'null';
  switch (type.kind) {
    case 'float':
      return formatFloat(datum as number);
    case 'double':
      return formatDouble(datum as number);
    case 'decimal':
      return formatDecimal(datum as bigint, type.scale);
    case 'binary':
      return decodeUtf8(datum as Uint8Array, 0, (datum as Uint8Array).length);
    case 'date':
      return formatDate(datum as number);
    case 'timestamp':
      return formatTimestamp(datum as bigint, zoneFor(timeZone));
    case 'timestamp_ntz':
      return formatTimestampNtz(datum as bigint);
    case 'year_month':
      return formatYearMonth(datum as number, type);
    case 'day_time':
      return formatDayTime(datum as bigint, type);
    case 'interval':
      return formatCalendarInterval(datum as CalendarInterval);
    case 'array':
      return `[${(datum as Datum[]).map((element) => part(type.element, element)).join(', ')}]`;
    case 'struct':
      return `{${type.fields.map((field, index) => part(field.type, (datum as Datum[])[index])).join(', ')}}`;
    case 'map': {
      const { keys, values } = datum as MapDatum;
      return `{${keys.map((key, index) => `${part(type.key, key)} -> ${part(type.value, values[index])}`).join(', ')}}`;
    }
    default:
      return String(datum);
  }
}

export function datumJson(type: DataType, datum: Datum, timeZone: string): string {
  if (datum === null) return 'null';
  const member = (key: string | null, partType: DataType, value: Datum) =>
    `${JSON.stringify(key)}:${datumJson(partType, value, timeZone)}`;
  switch (type.kind) {
    case 'array':
      return `[${(datum as Datum[]).map((element) => datumJson(type.element, element, timeZone)).join(',')}]`;
    case 'struct':
      return `{${type.fields.map((field, index) => member(field.name, field.type, (datum as Datum[])[index])).join(',')}}`;
    case 'map': {
      const { keys, values } = datum as MapDatum;
      return `{${keys.map((key, index) => member(datumText(type.key, key, timeZone), type.value, values[index])).join(',')}}`;
    }
    default:
      return jsonScalar(type, datumText(type, datum, timeZone));
  }
}
