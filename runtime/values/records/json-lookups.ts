import { wellFormed } from './json-converter.js';
import type { JsonObject } from './json-parser.js';
import { jsonAsString, tryJson } from './json-text.js';

function tryObject(text: string | null): JsonObject | undefined {
  const value = text === null ? null : tryJson(text);
  return typeof value === 'object' && value?.kind === 'object' ? value : undefined;
}

export function jsonArrayLength(text: string): number | null {
  const value = tryJson(text);
  return typeof value === 'object' && value?.kind === 'array' ? value.items.length : null;
}

export function jsonObjectKeys(text: string): readonly string[] | null {
  return tryObject(text)?.keys.map(wellFormed) ?? null;
}

/** For each name, the text of its last value that is not null. */
export function jsonFields(text: string | null, names: readonly (string | null)[]): (string | null)[] {
  const { keys = [], values = [] } = tryObject(text) ?? {};
  return names.map((name) => {
    const value = values.findLast((each, index) => each !== null && keys[index] === name);
    return value === undefined ? null : jsonAsString(value);
  });
}
