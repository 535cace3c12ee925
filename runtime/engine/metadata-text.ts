import { formatDate, formatTimestamp, formatTimestampNtz, zoneFor } from '../values/datetime/index.js';
import { formatDecimal, formatDouble, formatFloat } from '../values/numeric/index.js';
import type { DataType, Datum, MapDatum } from '../values/types.js';
import { decodeUtf8 } from '../values/utf8.js';

/** `CAST(value AS STRING)` for what DESCRIBE and the like report. Query results are cast by generated code. */
export function metadataText(type: DataType, datum: Datum, timeZone: string): string | null {
  if (datum === null) return null;
  const part = (partType: DataType, value: Datum) => metadataText(partType, value, timeZone) ?? 'null';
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
