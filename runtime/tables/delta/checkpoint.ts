/** Classic checkpoints: the actions that make up a version, one to a row of a Parquet file. */
import { datumsOf } from '../../batch/datums.js';
import { readParquet } from '../../formats/parquet/read/index.js';
import { storageFor } from '../../storage/select.js';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  type Datum,
  type Field,
  INT,
  type MapDatum,
  mapType,
  STRING,
  structType,
} from '../../values/types.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { numberedName } from '../metadata-json.js';
import type { Action } from './actions.js';
import { type Checkpoint, logPath } from './log.js';

function fieldsOf(types: Record<string, DataType>): Field[] {
  return Object.entries(types).map(([name, type]) => ({ name, type, nullable: true }));
}

function checkpointSchema(): Field[] {
  const struct = (types: Record<string, DataType>): DataType => structType(fieldsOf(types));
  const [names, texts] = [arrayType(STRING), mapType(STRING, STRING)];
  const file = { path: STRING, partitionValues: texts, size: BIGINT, dataChange: BOOLEAN };
  return fieldsOf({
    txn: struct({ appId: STRING, version: BIGINT, lastUpdated: BIGINT }),
    add: struct({ ...file, modificationTime: BIGINT, tags: texts, stats: STRING }),
    remove: struct({ ...file, deletionTimestamp: BIGINT, extendedFileMetadata: BOOLEAN }),
    metaData: struct({
      id: STRING,
      name: STRING,
      description: STRING,
      format: struct({ provider: STRING, options: texts }),
      schemaString: STRING,
      partitionColumns: names,
      configuration: texts,
      createdTime: BIGINT,
    }),
    protocol: struct({ minReaderVersion: INT, minWriterVersion: INT, readerFeatures: names, writerFeatures: names }),
  });
}

function toJson(type: DataType, datum: Datum): unknown {
  if (datum === null) return null;
  if (typeof datum === 'bigint') return Number.isSafeInteger(Number(datum)) ? Number(datum) : datum;
  if (type.kind === 'map') {
    const { keys, values } = datum as MapDatum;
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }
  if (type.kind !== 'struct') return datum;
  const json: Record<string, unknown> = {};
  for (const [index, field] of type.fields.entries()) json[field.name] = toJson(field.type, (datum as Datum[])[index]);
  return json;
}

function toDatum(type: DataType, json: unknown): Datum {
  if (json === null || json === undefined) return null;
  if (type.kind === 'bigint') return BigInt(json as number);
  if (type.kind === 'map') return { keys: Object.keys(json), values: Object.values(json) };
  if (type.kind !== 'struct') return json as Datum;
  return type.fields.map((field) => toDatum(field.type, (json as Record<string, unknown>)[field.name]));
}

/** Only the columns of the wanted kinds are decoded. */
export async function readCheckpoint({ parts }: Checkpoint, kinds: readonly (keyof Action)[]): Promise<Action[]> {
  const columns = checkpointSchema().filter(({ name }) => kinds.includes(name as keyof Action));
  const actions: Action[] = [];
  for (const { path, size } of parts) {
    const piece = { path, fileSize: size, start: 0, length: size };
    for await (const batch of readParquet({ piece, columns, timeZone: 'UTC' })) {
      for (const [index, { name, type }] of columns.entries()) {
        for (const datum of datumsOf(type, batch.columns[index], batch.length)) {
          if (datum !== null) actions.push({ [name]: toJson(type, datum) });
        }
      }
    }
  }
  return actions;
}

export async function writeCheckpoint(location: string, version: number, actions: readonly Action[]): Promise<void> {
  const schema = checkpointSchema();
  const rows = actions.map((action) => schema.map(({ name, type }) => toDatum(type, action[name as keyof Action])));
  const { encodeParquet } = await import('../../formats/parquet/write/index.js');
  const bytes = encodeParquet(schema, rows);
  const storage = storageFor(location);
  if (!(await storage.putIfAbsent(logPath(location, numberedName(version, 'checkpoint.parquet')), bytes))) return;
  const hint = { version, size: actions.length, sizeInBytes: bytes.length };
  await storage.put(logPath(location, '_last_checkpoint'), encodeUtf8(JSON.stringify(hint)));
}
