import { viewOf } from '../../../batch/buffers.js';
import type { ByteSink } from '../../bytes.js';
import { ENCRYPTED_MAGIC, MAGIC } from '../format.js';
import { damaged, Unreadable } from './errors.js';
import { type FileStruct, parseSchema } from './schema.js';
import { asCount, asStruct, asStructs, asText, type Struct, ThriftReader } from './thrift.js';

/** The part of a file's `[start, start + length)` that exists. The result may lie in `memory`. */
export type RangeReader = (start: number, length: number, memory?: ByteSink) => Promise<Uint8Array>;

export interface ColumnChunk {
  readonly start: number;
  readonly size: number;
  readonly uncompressedSize: number;
  readonly codec: number;
  /** Nulls count too, so a column that is in no list or map has one for each row. */
  readonly values: number;
  readonly statistics: Struct | undefined;
}

export interface RowGroup {
  readonly firstRow: number;
  readonly rows: number;
  /** The split that holds this byte owns the group. */
  readonly midpoint: number;
  readonly end: number;
  /** By leaf index. */
  readonly chunks: readonly ColumnChunk[];
}

export interface Footer {
  readonly root: FileStruct;
  readonly rows: number;
  readonly rowGroups: readonly RowGroup[];
  readonly properties: ReadonlyMap<string, string>;
  /** By leaf index: whether `min_value` and `max_value` are declared to be in the order of the column's type. */
  readonly typeOrdered: readonly boolean[];
}

/** Enough for most footers, and for the whole of a small file, in one read. */
export const TAIL_BYTES = 64 * 1024;

function parseChunk(chunk: Struct, fileSize: number): ColumnChunk {
  if (chunk.field_8 !== undefined) throw new Unreadable('encrypted columns are not supported');
  const meta = asStruct(chunk.field_3);
  const data = asCount(meta.field_9);
  const dictionary = Number(meta.field_11 ?? 0);
  const start = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
  const size = asCount(meta.field_7);
  if (start + size > fileSize) damaged('a column lies outside the file');
  const statistics = meta.field_12 === undefined ? undefined : asStruct(meta.field_12);
  return {
    start,
    size,
    uncompressedSize: asCount(meta.field_6),
    codec: asCount(meta.field_4),
    values: Number(meta.field_5),
    statistics,
  };
}

function parseFooter(bytes: Uint8Array, fileSize: number, isSummary: boolean): Footer {
  const file = new ThriftReader(bytes).struct();
  const { root, leafCount } = parseSchema(asStructs(file.field_2));
  let rows = 0;
  const rowGroups = asStructs(isSummary ? [] : file.field_4).map((group): RowGroup => {
    const chunks = asStructs(group.field_1).map((chunk) => parseChunk(chunk, fileSize));
    if (chunks.length !== leafCount) damaged('a row group does not have the columns of the schema');
    const start = chunks[0]?.start ?? 0;
    const size = group.field_6 === undefined ? chunks.reduce((sum, { size }) => sum + size, 0) : asCount(group.field_6);
    const midpoint = start + Math.floor(size / 2);
    if (midpoint >= fileSize) damaged('a row group lies outside the file');
    const firstRow = rows;
    rows += asCount(group.field_3);
    return { firstRow, rows: rows - firstRow, midpoint, end: start + size, chunks };
  });
  // Some writers leave the total at 0 or get it wrong. Spark never looks at it.
  const confirmed = () => rowGroups.every((group) => group.chunks.some(({ values }) => values === group.rows));
  if (![rows, 0].includes(Number(file.field_3)) && !confirmed()) damaged('its row counts do not add up');
  const properties = new Map(
    asStructs(file.field_5 ?? []).map((entry) => [asText(entry.field_1), entry.field_2 ? asText(entry.field_2) : '']),
  );
  const typeOrdered = asStructs(file.field_7 ?? []).map((order) => order.field_1 !== undefined);
  return { root, rows, rowGroups, properties, typeOrdered };
}

/** `isSummary`: the row groups are those of other files, and are left out. */
export async function readFooter(read: RangeReader, fileSize: number, isSummary = false): Promise<Footer> {
  if (fileSize < 12) throw new Unreadable(`it has only ${fileSize} bytes`);
  const end = viewOf(await read(fileSize - 8, 8));
  const magic = end.getInt32(4, true);
  if (magic === ENCRYPTED_MAGIC) throw new Unreadable('encrypted files are not supported');
  if (magic !== MAGIC) throw new Unreadable('it does not end in PAR1, so it is cut short or is not Parquet');
  const length = end.getUint32(0, true);
  if (length > fileSize - 12) damaged('its footer is longer than the file');
  return parseFooter(await read(fileSize - 8 - length, length), fileSize, isSummary);
}
