/** Values that are not nested, as Spark's JSON and CSV writers spell them. */
import { compilePattern, formatCalendarInterval, formatDayTime, formatYearMonth, zoneFor } from '../datetime/index.js';
import { formatDecimalScientific, formatDouble, formatFloat } from '../numeric/index.js';
import type { CalendarInterval, DataType, Datum } from '../types.js';
import type { ValueFormat } from './value-parsers.js';

/** The value is not null. */
export type ValuePrinter = (datum: Datum) => string;

const LOCAL_TIME = "yyyy-MM-dd'T'HH:mm:ss.SSS";

/** BINARY is left to the caller. */
export function valuePrinter(type: DataType, format: ValueFormat): ValuePrinter {
  switch (type.kind) {
    case 'float':
      return (datum) => formatFloat(datum as number);
    case 'double':
      return (datum) => formatDouble(datum as number);
    case 'decimal':
      return (datum) => formatDecimalScientific(datum as bigint, type.scale);
    case 'date': {
      const pattern = compilePattern(format.dateFormat ?? 'yyyy-MM-dd');
      return (datum) => pattern.formatDate(datum as number);
    }
    case 'timestamp': {
      const [pattern, zone] = [
        compilePattern(format.timestampFormat ?? `${LOCAL_TIME}XXXXX`),
        zoneFor(format.timeZone),
      ];
      return (datum) => pattern.formatTimestamp(datum as bigint, zone);
    }
    case 'timestamp_ntz': {
      const pattern = compilePattern(format.timestampNTZFormat ?? LOCAL_TIME);
      return (datum) => pattern.formatTimestampNtz(datum as bigint);
    }
    case 'year_month':
      return (datum) => formatYearMonth(datum as number, type);
    case 'day_time':
      return (datum) => formatDayTime(datum as bigint, type);
    case 'interval':
      return (datum) => formatCalendarInterval(datum as CalendarInterval);
    default:
      return String;
  }
}
