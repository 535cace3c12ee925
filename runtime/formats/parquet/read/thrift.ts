/** Checked access to the Thrift structures that hyparquet parses. Its own mapping of them would round statistics. */
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { decodeUtf8 } from '../../../values/utf8.js';
import { damaged } from './errors.js';

export type Struct = { readonly [field: `field_${number}`]: unknown };

/** Reads a structure and moves `offset` past it. */
export const readStruct: (reader: { view: DataView; offset: number }) => Struct = deserializeTCompactProtocol;

/** A size, a count or an enumeration's value. */
export function asCount(value: unknown): number {
  const count = typeof value === 'bigint' ? Number(value) : value;
  if (typeof count !== 'number' || !Number.isSafeInteger(count) || count < 0) damaged('a size is missing or negative');
  return count;
}

export function asOptionalCount(value: unknown): number | undefined {
  return value === undefined ? undefined : asCount(value);
}

export function asStruct(value: unknown): Struct {
  return typeof value === 'object' && value !== null ? (value as Struct) : damaged('some metadata is missing');
}

export function asStructs(value: unknown): Struct[] {
  return Array.isArray(value) ? value.map(asStruct) : damaged('some metadata is missing');
}

export function asText(value: unknown): string {
  return value instanceof Uint8Array ? decodeUtf8(value) : damaged('a name is missing');
}
