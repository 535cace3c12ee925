/** Row-level deletes, in any format: from what a data file carries to the positions that the Parquet reader skips. */
import { viewOf } from '../batch/buffers.js';
import { datumsOf } from '../batch/datums.js';
import { type Batch, createBitmap, setBit } from '../batch/vector.js';
import { type ParquetScan, readParquet } from '../formats/parquet/read/index.js';
import { readRoaring32, readRoaring64 } from '../formats/roaring.js';
import type { FilePiece } from '../plan/reader.js';
import { Grouper } from '../rows/grouper.js';
import { forEachConcurrently } from '../storage/concurrency.js';
import { storageFor } from '../storage/select.js';
import { UNSUPPORTED_FEATURE } from '../values/conditions.js';
import { fail } from '../values/error.js';
import { crc32Of } from '../values/hash/digests.js';
import { BIGINT, STRING } from '../values/types.js';
import { unsupportedColumn } from './columns.js';
import { corrupt } from './metadata-json.js';
import type { DataFile, DeleteKey, InlineVector, KeyFile, PositionFile, StoredVector } from './table.js';

type Mark = (position: number) => void;

const PORTABLE_MAGIC = 1_681_511_377;
/** Delta Lake's first form: each 32-bit bitmap follows its size, and its place in the row gives its upper half. */
const NATIVE_MAGIC = 1_681_511_376;

function decodeVector(bytes: Uint8Array, mark: Mark): void {
  const view = viewOf(bytes);
  // The protocol's own example of the first form has its header in big-endian order.
  const isLittle = view.getUint32(0) !== NATIVE_MAGIC;
  const magic = view.getUint32(0, isLittle);
  if (magic === PORTABLE_MAGIC) readRoaring64(bytes, 4, mark);
  else if (magic === NATIVE_MAGIC) {
    for (let index = 0, at = 8; index < view.getUint32(4, isLittle); index++)
      at = readRoaring32(bytes, at + 4, index * 2 ** 32, mark);
  } else throw new RangeError('unknown magic number');
}

async function storedBytes({ path, offset, size }: StoredVector, place: string): Promise<Uint8Array> {
  const framed = await storageFor(path).read(path, offset, size + 8);
  const view = viewOf(framed);
  if (framed.length < size + 8 || view.getUint32(0) !== size) corrupt(place, 'it does not have the listed size');
  if (view.getUint32(size + 4) !== crc32Of(framed, 4, size + 4)) corrupt(place, 'its checksum is wrong');
  return framed.subarray(4, size + 4);
}

async function markVector(vector: StoredVector | InlineVector, dataPath: string, mark: Mark): Promise<void> {
  const place = `The deletion vector of ${dataPath}${vector.kind === 'vector' ? `, in ${vector.path},` : ''}`;
  const bytes = vector.kind === 'vector' ? await storedBytes(vector, place) : Buffer.from(vector.base64, 'base64');
  let count = 0;
  try {
    decodeVector(bytes, (position) => {
      count++;
      mark(position);
    });
  } catch {
    corrupt(place, 'it is not a Roaring bitmap');
  }
  if (count !== vector.cardinality) corrupt(place, `it is listed with ${vector.cardinality} rows, but has ${count}`);
}

/** The columns of a position delete file, with the ids that Iceberg reserves for them. */
const POSITION_COLUMNS: DeleteKey = {
  columns: [
    { name: 'file_path', type: STRING, nullable: false },
    { name: 'pos', type: BIGINT, nullable: false },
  ],
  fieldIds: [{ id: 2_147_483_546 }, { id: 2_147_483_545 }],
};

const CONCURRENT_READS = 16;
/** A table of deleted keys takes in those that it is asked about, and is made anew once it has this many of them. */
const MOST_LIVE_KEYS = 1 << 20;

function readWhole({ path, size }: PositionFile | KeyFile, columns: DeleteKey): AsyncIterable<Batch> {
  return readParquet({ ...columns, piece: { path, fileSize: size, start: 0, length: size }, timeZone: 'UTC' });
}

async function positionsByFile(file: PositionFile): Promise<Map<string, number[]>> {
  const paths = new Grouper([STRING]);
  const positions: number[][] = [];
  for await (const { columns, length } of readWhole(file, POSITION_COLUMNS)) {
    const groups = paths.assign([columns[0]], length);
    const values = columns[1].values as BigInt64Array;
    while (positions.length < paths.size) positions.push([]);
    for (let row = 0; row < length; row++) positions[groups[row]].push(Number(values[row]));
  }
  const names = datumsOf(STRING, paths.keys()[0], paths.size) as string[];
  return new Map(names.map((name, group) => [name, positions[group]]));
}

async function keysIn(file: KeyFile): Promise<Batch[]> {
  const batches: Batch[] = [];
  for await (const batch of readWhole(file, file.key)) batches.push(batch);
  return batches;
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

/** Its first `count` groups are the keys in those files. */
interface DeletedKeys {
  readonly paths: string;
  readonly grouper: Grouper;
  readonly count: number;
}

type DataPiece = FilePiece & Pick<DataFile, 'partitioning' | 'partition' | 'deletes'>;

/** Serves the pieces of one scan in one task, since a delete file may apply to many of them. */
export class DeleteReader {
  private readonly positions = new Map<string, Promise<Map<string, number[]>>>();
  private readonly keys = new Map<string, Promise<Batch[]>>();
  private readonly lastKeys = new Map<DeleteKey, DeletedKeys>();

  constructor(private readonly scan: Pick<ParquetScan, 'timeZone' | 'last'>) {}

  /** A bit for each of the file's rows. Of those in the piece, it is set where any source deletes the row. */
  async deletedRows(piece: DataPiece, rows: number): Promise<Uint8Array> {
    const deleted = createBitmap(rows);
    const mark: Mark = (position) => {
      if (position >= 0 && position < rows) setBit(deleted, position);
    };
    const byKey = new Map<DeleteKey, KeyFile[]>();
    await forEachConcurrently(piece.deletes ?? [], CONCURRENT_READS, async (source) => {
      if (source.kind === 'unread')
        fail(UNSUPPORTED_FEATURE, `The delete file ${source.path} uses ${source.feature}, which partex does not read.`);
      if (source.kind === 'keys') {
        remembered(byKey, source.key, () => []).push(source);
        await this.keysOf(source);
      } else if (source.kind === 'positions') {
        const byFile = await remembered(this.positions, source.path, () => positionsByFile(source));
        byFile.get(source.target)?.forEach(mark);
      } else await markVector(source, piece.path, mark);
    });
    for (const [key, files] of byKey) await this.markKeys(piece, key, await this.deletedKeys(key, files), mark);
    return deleted;
  }

  private keysOf(file: KeyFile): Promise<Batch[]> {
    const unsupported = file.key.columns.find((column) => column.unsupported);
    if (unsupported) throw unsupportedColumn(unsupported);
    return remembered(this.keys, file.path, () => keysIn(file));
  }

  private async deletedKeys(key: DeleteKey, files: readonly KeyFile[]): Promise<DeletedKeys> {
    const paths = JSON.stringify(files.map(({ path }) => path));
    const last = this.lastKeys.get(key);
    if (last?.paths === paths && last.grouper.size < 2 * last.count + MOST_LIVE_KEYS) return last;
    const types = key.columns.map(({ type }) => type);
    const grouper = new Grouper(types, { signedZeros: true });
    for (const file of files)
      for (const { columns, length } of await this.keysOf(file)) grouper.assign(columns, length);
    const made = { paths, grouper, count: grouper.size };
    this.lastKeys.set(key, made);
    return made;
  }

  private async markKeys(piece: DataPiece, key: DeleteKey, { grouper, count }: DeletedKeys, mark: Mark): Promise<void> {
    // An imported file may lack the columns that it is partitioned by.
    const fieldIds = key.fieldIds.map((id, index) => {
      const { name } = key.columns[index];
      const position = piece.partitioning.findIndex(
        ({ source, transform }) => transform === 'identity' && source === name,
      );
      return position < 0 ? id : { ...id, initial: piece.partition[position] };
    });
    for await (const { columns, length, firstRow } of readParquet({ ...this.scan, ...key, fieldIds, piece })) {
      const groups = grouper.assign(columns, length);
      for (let row = 0; row < length; row++) if (groups[row] < count) mark(firstRow + row);
    }
  }
}
