/** DuckDB as an independent reader and writer. */
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { scratch } from '../support/scratch.js';

const settings = { threads: '1', autoinstall_known_extensions: 'false' };
const connection = await (await DuckDBInstance.create(':memory:', settings)).connect();

function datumOf(value) {
  if (value === null || typeof value !== 'object') return value;
  if (value.bytes) return new Uint8Array(value.bytes);
  if (value.items) return value.items.map(datumOf);
  if (Array.isArray(value.entries)) {
    return {
      keys: value.entries.map(({ key }) => datumOf(key)),
      values: value.entries.map(({ value }) => datumOf(value)),
    };
  }
  return value.entries ? Object.values(value.entries).map(datumOf) : (value.micros ?? value.days ?? value.value);
}

/** The result's cells as Datums. */
export async function duckRows(query) {
  return (await connection.runAndReadAll(query)).getRows().map((row) => row.map(datumOf));
}

export async function duckFile(query, options = '') {
  const path = join(scratch(), 'duck.parquet');
  await connection.run(`COPY (${query}) TO '${path}' (FORMAT parquet${options && `, ${options}`})`);
  return path;
}
