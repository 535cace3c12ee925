/** `CAST(value AS STRING)` where no generated code does it: in metadata, messages and partition values. */
import {
  formatCalendarInterval,
  formatDate,
  formatDayTime,
  formatTimestamp,
  formatTimestampNtz,
  formatYearMonth,
  zoneFor,
} from './datetime/index.js';
import { formatDecimal, formatDouble, formatFloat } from './numeric/index.js';
import type { CalendarInterval, DataType, Datum, MapDatum } from './types.js';
import { decodeUtf8 } from './utf8.js';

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
      return decodeUtf8(datum as Uint8Array);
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
