import type { FormatName } from '../../runtime/tables/table.js';
import { delta } from './delta.js';
import { hive } from './hive.js';
import { iceberg } from './iceberg.js';
import type { TableSource } from './source.js';

export const SOURCES: Readonly<Record<FormatName, TableSource>> = { delta, hive, iceberg };

/** The table formats by the names that USING and path tables give them. */
export const TABLE_FORMATS: ReadonlyMap<string, FormatName> = new Map([
  ['delta', 'delta'],
  ['parquet', 'hive'],
  ['iceberg', 'iceberg'],
]);
