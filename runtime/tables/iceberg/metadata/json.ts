/** JSON whose integers have 64 bits. */
import { type JsonValue, parseJson } from '../../../values/records/json-parser.js';

function plain(json: JsonValue, key: string): unknown {
  if (json === null || typeof json !== 'object') return json;
  if (json.kind === 'array') return json.items.map((item) => plain(item, ''));
  if (json.kind === 'object') {
    return Object.fromEntries(json.keys.map((name, index) => [name, plain(json.values[index], name)]));
  }
  const number = Number(json.text);
  const isLong = key.endsWith('snapshot-id') || !Number.isSafeInteger(number);
  return isLong && /^-?\d+$/.test(json.text) ? BigInt(json.text) : number;
}

/** A snapshot id is a bigint, and so is any integer that a double cannot hold. Undefined for invalid text. */
export function parseExact(text: string): unknown {
  try {
    return plain(parseJson(text), '');
  } catch {
    return undefined;
  }
}

export function stringifyExact(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(stringifyExact)}]`;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${stringifyExact(member)}`)}}`;
}
