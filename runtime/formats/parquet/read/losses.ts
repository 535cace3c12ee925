/** What a file holds that reading its rows and writing them again would lose. */

import { viewOf } from '../../../batch/buffers.js';
import { datumsOf } from '../../../batch/datums.js';
import type { FileInfo } from '../../../storage/storage.js';
import type { Datum, MapDatum } from '../../../values/types.js';
import { SPARK_VERSION_KEY } from '../format.js';
import { openFile, type ParquetFile } from './file.js';
import { readParquet } from './index.js';
import { inferSchema } from './infer.js';
import type { FileLeaf, FileNode } from './schema.js';

/** Footer keys that only tell who wrote the file, or repeat its schema. */
const DESCRIPTIVE_KEY =
  /^(org\.apache\.spark\.|com\.databricks\.|writer\.|parquet\.avro\.schema$|avro\.schema$|iceberg\.schema$|pandas$|ARROW:schema$|(original\.)?created[._]by$)/;

function leavesOf(node: FileNode): FileLeaf[] {
  return node.kind === 'leaf' ? [node] : node.children.flatMap(leavesOf);
}

function hasNanoseconds({ physical, annotation }: FileLeaf): boolean {
  return physical === 'INT96' || (annotation.kind === 'timestamp' && annotation.unit === 'nanos');
}

/** The same column with its fine timestamps as they are stored: a BIGINT, or twelve bytes. */
function undecoded(node: FileNode): FileNode {
  if (node.kind !== 'leaf') return { ...node, children: node.children.map(undecoded) };
  if (!hasNanoseconds(node)) return node;
  const physical = node.physical === 'INT96' ? 'FIXED_LEN_BYTE_ARRAY' : node.physical;
  return { ...node, physical, annotation: { kind: 'none' } };
}

function isFinerThanMicros(node: FileNode, value: Datum): boolean {
  if (value === null) return false;
  if (node.kind === 'leaf') {
    if (!hasNanoseconds(node)) return false;
    return (typeof value === 'bigint' ? value : viewOf(value as Uint8Array).getBigInt64(0, true)) % 1000n !== 0n;
  }
  return node.children.some((child, index) => {
    if (node.kind === 'struct') return isFinerThanMicros(child, (value as Datum[])[index]);
    const items = node.kind === 'list' ? (value as Datum[]) : (value as MapDatum)[index === 0 ? 'keys' : 'values'];
    return items.some((item) => isFinerThanMicros(child, item));
  });
}

async function cutTimestamps(file: ParquetFile, size: number): Promise<string | undefined> {
  const { path, footer } = file;
  // Spark's own INT96 values are whole microseconds.
  if (footer.properties.has(SPARK_VERSION_KEY)) return undefined;
  const nodes = footer.root.children.filter((node) => leavesOf(node).some(hasNanoseconds));
  if (nodes.length === 0) return undefined;
  const raw = { ...footer, properties: new Map(), root: { ...footer.root, children: nodes.map(undecoded) } };
  const columns = inferSchema(raw, path);
  const piece = { path, fileSize: size, start: 0, length: size };
  for await (const batch of readParquet({
    piece,
    columns,
    timeZone: 'UTC',
    last: { file: { ...file, footer: raw } },
  })) {
    const cut = nodes.find((node, index) =>
      datumsOf(columns[index].type, batch.columns[index], batch.length).some((value) => isFinerThanMicros(node, value)),
    );
    if (cut) return `the nanoseconds of column ${cut.name}`;
  }
  return undefined;
}

function unwrittenType({ physical, annotation, unread, width }: FileLeaf): string | undefined {
  if (unread) return unread;
  if (annotation.kind === 'uuid' || annotation.kind === 'float16') return annotation.kind.toUpperCase();
  if (annotation.kind === 'integer' && !annotation.signed) return `UINT${annotation.bits}`;
  return physical === 'FIXED_LEN_BYTE_ARRAY' && annotation.kind === 'none' ? `${width} fixed bytes` : undefined;
}

/** Arrow keeps the types that Parquet lacks in a schema of its own. */
async function unwrittenArrowType(encoded: string): Promise<string | undefined> {
  const { tableFromIPC, Type } = await import('@uwdata/flechette');
  type ArrowField = ReturnType<typeof tableFromIPC>['schema']['fields'][number];
  const within = ({ type, metadata }: ArrowField): string | undefined => {
    const extension = metadata?.get('ARROW:extension:name');
    if (extension || type.typeId === Type.Duration) return extension ?? 'duration';
    return 'children' in type ? type.children.map(within).find(Boolean) : undefined;
  };
  try {
    const lost = tableFromIPC(Buffer.from(encoded, 'base64')).schema.fields.find(within);
    return lost && `the Arrow type of column ${lost.name} (${within(lost)})`;
  } catch {
    return 'an Arrow schema that partex cannot read';
  }
}

async function unwrittenMetadata({ footer: { root, properties } }: ParquetFile): Promise<string | undefined> {
  for (const column of root.children) {
    const type = leavesOf(column).map(unwrittenType).find(Boolean);
    if (type) return `the Parquet type of column ${column.name} (${type})`;
  }
  const key = [...properties.keys()].find((each) => !DESCRIPTIVE_KEY.test(each));
  if (key !== undefined) return `the footer's metadata '${key}'`;
  const arrow = properties.get('ARROW:schema');
  return arrow ? unwrittenArrowType(arrow) : undefined;
}

/** The first loss, in words. `describesItself`: no table's schema says what the file's values mean. */
export async function lossInCopying(
  { path, size }: Pick<FileInfo, 'path' | 'size'>,
  describesItself: boolean,
): Promise<string | undefined> {
  const file = await openFile(path, size);
  return (describesItself ? await unwrittenMetadata(file) : undefined) ?? cutTimestamps(file, size);
}
