import { rebaseJulianDays } from '../datetime/index.js';
import { parseLong } from '../numeric/index.js';
import { type DataType, type Datum, INT, isFloating, structType, typeName } from '../types.js';
import { type JsonMismatch, jsonConverter, numeralOf, type ScalarRules, scalarConverter } from './json-converter.js';
import type { JsonIndex } from './json-index.js';
import { JsonIndexReader } from './json-index-reader.js';
import { type JsonLeniency, JsonSyntaxFault, type JsonValue } from './json-parser.js';
import { jsonSalvager } from './json-salvage.js';
import { firstJsonValue, jsonAsString } from './json-text.js';
import { failIfStrict, type Malformation, type ParsingOptions, permissiveParser, RecordLayout } from './permissive.js';
import { valueParser } from './value-parsers.js';

export type FromJsonOptions = ParsingOptions & JsonLeniency;

const withJsonDefaults = <Options extends JsonLeniency>(options: Options): Options => ({
  allowSingleQuotes: true,
  allowNonNumericNumbers: true,
  ...options,
});

const sparkScalars: ScalarRules = (type, format) => {
  const usual = scalarConverter(type, format);
  const parse = permissiveParser(type, format);
  const parseInt32 = valueParser(INT, format);
  switch (type.kind) {
    case 'string':
      return jsonAsString;
    case 'tinyint':
      // Jackson takes a byte without a sign too.
      return (value) => {
        const number = parseInt32(numeralOf(value)) as number | null;
        return number !== null && number >= -128 && number <= 255 ? (number << 24) >> 24 : null;
      };
    case 'date':
      // Spark 1.5 wrote a date as its number of days.
      return (value) => {
        if (typeof value !== 'string') return null;
        const days = format.dateFormat === undefined ? (parseInt32(value) as number | null) : null;
        return parse(value) ?? (days === null ? null : rebaseJulianDays(days));
      };
    case 'timestamp':
      return (value) => {
        if (typeof value === 'string') return parse(value);
        const seconds = parseLong(numeralOf(value));
        return seconds === null ? null : BigInt.asIntN(64, seconds * 1_000_000n);
      };
    case 'float':
    case 'double':
      return (format as FromJsonOptions).allowNonNumericNumbers === false
        ? (value) => (typeof value === 'string' ? null : usual(value))
        : usual;
    case 'decimal':
    case 'interval':
    case 'timestamp_ntz':
      return (value) => (typeof value === 'string' ? parse(value) : usual(value));
    default:
      return usual;
  }
};

/** One object will do for an array of structs. */
function asRoot(value: JsonValue, type: DataType): JsonValue {
  const wraps =
    type.kind === 'array' && type.element.kind === 'struct' && typeof value === 'object' && value?.kind === 'object';
  return wraps ? { kind: 'array', text: value.text, items: [value] } : value;
}

/** Spark gives NULL for these without counting the record as malformed. */
const isFault = ({ type, value }: JsonMismatch): boolean =>
  type.kind !== 'void' && (type.kind !== 'interval' || typeof value !== 'string');

function describe({ path, type, value }: JsonMismatch): Malformation {
  const reason = `${path || 'it'} is no ${typeName(type).toUpperCase()}`;
  const isWord = isFloating(type) && typeof value === 'string' && value !== '' && !path.endsWith('[]');
  return isWord ? { reason, kind: 'CANNOT_PARSE_STRING_AS_DATATYPE' } : { reason };
}

/** The function takes a text and its index. */
export function createJsonReader(type: DataType, options: FromJsonOptions): (text: string, json: JsonIndex) => Datum {
  const layout = type.kind === 'struct' ? new RecordLayout(type.fields, options) : undefined;
  const dataType = layout ? structType(layout.fields) : type;
  const convert = jsonConverter(dataType, options, '', sparkScalars);
  const leniency = withJsonDefaults(options);
  const scalars = (part: DataType) => sparkScalars(part, options);
  const salvage = jsonSalvager(dataType, leniency, scalars);
  const quick = new JsonIndexReader(dataType, scalars);
  const showsFaults = options.mode === 'FAILFAST' || layout?.keepsCorruptRecord;
  const read = (text: string, value: JsonValue | JsonSyntaxFault): [datum: Datum, fault: Malformation | undefined] => {
    if (value instanceof JsonSyntaxFault) return [salvage(text), value];
    if (value === null) return [null, { reason: 'it is null' }];
    const mismatches: JsonMismatch[] = [];
    const datum = convert(asRoot(value, type), mismatches);
    const first = mismatches.find(isFault);
    return [datum, first && describe(first)];
  };
  return (text, json) => {
    const found = json.isStandard ? quick.read(json, text) : undefined;
    if (found !== undefined && (quick.fitted || !showsFaults))
      return layout ? layout.finish(text, found as readonly Datum[], undefined) : found;
    const value = firstJsonValue(text, leniency);
    if (value === undefined) return null;
    if (layout && /^\s*\[/.test(text))
      failIfStrict(options, text, { reason: 'it is an array', kind: 'CANNOT_PARSE_JSON_ARRAYS_AS_STRUCTS' });
    const [datum, fault] = read(text, value);
    if (layout) return layout.finish(text, datum as readonly Datum[] | null, fault);
    if (fault) failIfStrict(options, text, fault);
    return datum;
  };
}
