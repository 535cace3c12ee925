/** Partition values as text: in a Delta log, and in the directory names of each format. No Node API. */

import { INVALID_PARTITION_VALUE, NOT_NULL_ASSERT_VIOLATION } from '../values/conditions.js';
import { formatTimestampNtz, parseDate, parseTimestamp, parseTimestampNtz, zoneFor } from '../values/datetime/index.js';
import { datumText } from '../values/datum-text.js';
import { fail } from '../values/error.js';
import {
  formatDecimalScientific,
  parseBoolean,
  parseDecimal,
  parseDouble,
  parseFloat32,
  parseLong,
} from '../values/numeric/index.js';
import { encodeBase64 } from '../values/text/base64.js';
import { formEncode } from '../values/text/url.js';
import { type DataType, type Datum, isTimestamp, typeName } from '../values/types.js';
import { decodeUtf8, encodeUtf8 } from '../values/utf8.js';
import type { FormatName, PartitionField, TableDefinition } from './table.js';

/** What decides a partition's folder. A WriteTarget is one. */
export interface PartitionLayout {
  readonly definition: Pick<TableDefinition, 'format' | 'partitioning'> & Partial<Pick<TableDefinition, 'schema'>>;
  /** Hive directories spell timestamps in this zone. */
  readonly timeZone: string;
}

const INTEGER_BITS = { tinyint: 8, smallint: 16, int: 32 };

/** As CAST(value AS STRING) gives it. With no zone, a TIMESTAMP is spelt as ISO 8601 in UTC. */
export function valueToText(type: DataType, value: NonNullable<Datum>, timeZone?: string): string {
  if (type.kind === 'timestamp' && !timeZone) return `${isoDateTime(value as bigint)}Z`;
  return datumText(type, value, timeZone ?? 'UTC') as string;
}

/** With six digits of fraction, or none. */
function isoDateTime(micros: bigint): string {
  const [whole, fraction] = formatTimestampNtz(micros).replace(' ', 'T').split('.');
  return fraction ? `${whole}.${fraction.padEnd(6, '0')}` : whole;
}

/** Null for text that is no value of the type. The zone is for a TIMESTAMP that names none. */
export function textToValue(type: DataType, text: string, timeZone: string): Datum {
  switch (type.kind) {
    case 'string':
      return text;
    case 'binary':
      return encodeUtf8(text);
    case 'boolean':
      return parseBoolean(text);
    case 'tinyint':
    case 'smallint':
    case 'int': {
      const value = parseLong(text);
      return value !== null && BigInt.asIntN(INTEGER_BITS[type.kind], value) === value ? Number(value) : null;
    }
    case 'bigint':
      return parseLong(text);
    case 'float':
      return parseFloat32(text);
    case 'double':
      return parseDouble(text);
    case 'decimal':
      return parseDecimal(text, type.precision, type.scale);
    case 'date':
      return parseDate(text);
    case 'timestamp':
      return parseTimestamp(text, zoneFor(timeZone));
    case 'timestamp_ntz':
      return parseTimestampNtz(text);
    default:
      return null;
  }
}

/** Parses each distinct text once, since many files share a value. `path` is for the error. */
export function partitionParser(
  { name, type }: PartitionField,
  timeZone: string,
): (text: string, path: string) => Datum {
  const values = new Map<string, Datum>();
  return (text, path) => {
    let value = values.get(text);
    if (value === undefined) {
      value = textToValue(type, text, timeZone);
      if (value === null)
        fail(
          INVALID_PARTITION_VALUE,
          `The value '${text}' of partition column ${name} is no ${typeName(type)}, for ${path}.`,
        );
      values.set(text, value);
    }
    return value;
  };
}

export const NULL_DIRECTORY = '__HIVE_DEFAULT_PARTITION__';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must be escaped
const HIVE_SPECIAL = /[\x00-\x1f\x7f"#%'*/:=?\\{[\]^]/g;

function percentEncode(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Escapes exactly what Spark does, and NUL, which no file system takes. */
function escapeName(text: string): string {
  return text.replace(HIVE_SPECIAL, percentEncode);
}

/** As in Spark, each escape is one character, not a byte of UTF-8, and a stray `%` stands for itself. */
export function unescapeName(text: string): string {
  return text.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function directoryName(field: PartitionField, value: Datum, target: PartitionLayout, timeZone?: string): string {
  if (value === '' && target.definition.schema?.some(({ name, nullable }) => name === field.name && !nullable)) {
    fail(
      NOT_NULL_ASSERT_VIOLATION,
      `Column ${field.name} is NOT NULL, and an empty partition value is stored as null.`,
    );
  }
  const text = value === null ? '' : valueToText(field.type, value, timeZone);
  return `${escapeName(field.name)}=${escapeName(text) || NULL_DIRECTORY}`;
}

function hiveName(field: PartitionField, value: Datum, target: PartitionLayout): string {
  const { timeZone } = target;
  if (field.type.kind === 'timestamp' && value !== null) {
    const local = valueToText(field.type, value, timeZone);
    if (textToValue(field.type, local, timeZone) !== value) {
      fail(
        INVALID_PARTITION_VALUE,
        `Partition column ${field.name} holds ${valueToText(field.type, value)}, whose local time ${local} occurs ` +
          `twice in ${timeZone}, so a Hive directory would give back another instant. Write in UTC, or use Delta.`,
      );
    }
  }
  return directoryName(field, value, target, timeZone);
}

function deltaName(field: PartitionField, value: Datum, target: PartitionLayout): string {
  return directoryName(field, value, target).replace(/[ <>|]/g, percentEncode);
}

/** Iceberg counts years, months and hours from 1970, and shows them as the start of an ISO timestamp. */
function icebergText({ transform, type }: PartitionField, value: NonNullable<Datum>): string {
  const count = value as number;
  if (transform === 'years') return String(1970 + count).padStart(4, '0');
  if (transform === 'months') return new Date(Date.UTC(1970, count)).toISOString().replace(/-01T.*/, '');
  if (transform === 'hours')
    return valueToText({ kind: 'timestamp' }, BigInt(count) * 3_600_000_000n).replace(/T(..).*/, '-$1');
  if (isTimestamp(type)) {
    return formatTimestampNtz(value as bigint).replace(' ', 'T') + (type.kind === 'timestamp' ? '+00:00' : '');
  }
  if (type.kind === 'decimal') return formatDecimalScientific(value as bigint, type.scale);
  return value instanceof Uint8Array ? encodeBase64(value) : valueToText(type, value);
}

function formEncoded(text: string): string {
  const bytes = encodeUtf8(text);
  const { buffer, start, end } = formEncode(bytes, 0, bytes.length);
  return decodeUtf8(buffer, start, end);
}

function icebergName(field: PartitionField, value: Datum): string {
  return `${formEncoded(field.name)}=${value === null ? 'null' : formEncoded(icebergText(field, value))}`;
}

const SPELLINGS: Record<FormatName, typeof hiveName> = { delta: deltaName, hive: hiveName, iceberg: icebergName };

/** Relative to the target's folder, with no '/' at either end. Empty for a table with no partitioning. */
export function partitionDirectory(target: PartitionLayout, partition: readonly Datum[]): string {
  const { format, partitioning } = target.definition;
  return partitioning.map((field, index) => SPELLINGS[format](field, partition[index], target)).join('/');
}

/** A partition as one string, for SHOW PARTITIONS. */
export function partitionLabel(
  format: FormatName,
  partitioning: readonly PartitionField[],
  partition: readonly Datum[],
  timeZone: string,
): string {
  const names = partitioning.map((field, index) => {
    const value = partition[index];
    if (format === 'iceberg') return icebergName(field, value);
    const text = value === null ? NULL_DIRECTORY : valueToText(field.type, value, timeZone);
    return `${escapeName(field.name)}=${escapeName(text)}`;
  });
  return names.join('/');
}
