/** JSON as Spark's functions read it and spell it. */
import { formatDouble } from '../numeric/index.js';
import { wellFormed } from './json-converter.js';
import { type JsonLeniency, JsonParser, JsonSyntaxFault, type JsonValue } from './json-parser.js';

/** For the functions that take no options. */
const HIVE_LENIENCY: JsonLeniency = { allowSingleQuotes: true, allowUnquotedControlChars: true };

/** A number or a word that stands alone must not run into other text. */
function endsCleanly(text: string, value: JsonValue): boolean {
  if (value === null || typeof value === 'boolean') return !/^\s*(?:true|false|null)\w/.test(text);
  return (
    typeof value === 'string' ||
    value.kind !== 'number' ||
    !/\S/.test(text.charAt(text.indexOf(value.text) + value.text.length))
  );
}

/** The first value of a text, or undefined if it is blank. What follows the value is ignored. */
export function firstJsonValue(text: string, leniency: JsonLeniency): JsonValue | JsonSyntaxFault | undefined {
  const parser = new JsonParser(text, leniency);
  try {
    if (parser.atEnd()) return undefined;
    const value = parser.value();
    return endsCleanly(text, value) ? value : parser.expected('the end of the value');
  } catch (error) {
    if (error instanceof JsonSyntaxFault) return error;
    throw error;
  }
}

/** Undefined for text that is blank or not JSON. */
export function tryJson(text: string): JsonValue | undefined {
  const value = firstJsonValue(text, HIVE_LENIENCY);
  return value instanceof JsonSyntaxFault ? undefined : value;
}

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

/** Jackson escapes surrogates when it writes bytes, but not when it writes characters. */
export function quoteJson(text: string, escapeSurrogates = false): string {
  if (!/[^ !#-[\]-\ud7ff]/.test(text)) return `"${text}"`;
  const quoted = JSON.stringify(text);
  const upper =
    quoted.length === text.length + 2
      ? quoted
      : quoted.replace(/\\(?:u(....)|.)/g, (whole, hex?: string) => (hex ? `\\u${hex.toUpperCase()}` : whole));
  return escapeSurrogates ? upper.replace(/[\ud800-\udfff]/g, escapeUnit) : upper;
}

/** A number that JSON lacks is written as a string. */
export function floatingJson(value: number, format = formatDouble): string {
  return Number.isFinite(value) ? format(value) : `"${format(value)}"`;
}

/** The value written again without spaces. A number with a point or an exponent goes by way of a DOUBLE. */
export function compactJson(value: JsonValue, escapeSurrogates = true): string {
  if (typeof value === 'string') return quoteJson(value, escapeSurrogates);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value.kind === 'number') {
    if (/^-?[1-9]\d*$/.test(value.text)) return value.text;
    return /^-?\d+$/.test(value.text)
      ? value.text.replace(/^-0+$/, '0').replace(/^(-?)0+(?=\d)/, '$1')
      : floatingJson(Number(value.text.replace('INF', 'Infinity')));
  }
  if (value.kind === 'array') return `[${value.items.map((item) => compactJson(item, escapeSurrogates)).join()}]`;
  return `{${value.keys.map((key, index) => `${quoteJson(key, escapeSurrogates)}:${compactJson(value.values[index], escapeSurrogates)}`).join()}}`;
}

/** Standard JSON that means the same, for a value from `tryJson`. */
export function standardJson(value: JsonValue): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value.kind === 'number') return value.text;
  if (value.kind === 'array') return `[${value.items.map(standardJson).join()}]`;
  return `{${value.keys.map((key, index) => `${JSON.stringify(key)}:${standardJson(value.values[index])}`).join()}}`;
}

/** A string's content, or any other value as JSON. */
export function jsonAsString(value: JsonValue): string {
  return typeof value === 'string' ? wellFormed(value) : compactJson(value);
}
