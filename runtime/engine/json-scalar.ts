import { type DataType, isNumeric } from '../values/types.js';

/** A value's text as JSON. Numbers keep every digit, and those that JSON lacks become strings. */
export function jsonScalar(type: DataType, text: string | null): string {
  if (text === null) return 'null';
  return type.kind === 'boolean' || (isNumeric(type) && /\d$/.test(text)) ? text : JSON.stringify(text);
}
