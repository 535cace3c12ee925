/** Ranged reads of one file. */
import { storageFor } from '../../../storage/index.js';
import { ByteSink } from '../../bytes.js';
import { decompressorFor } from './codecs.js';
import { explain, Unreadable } from './errors.js';
import { type ColumnChunk, type Footer, type RangeReader, readFooter, TAIL_BYTES } from './footer.js';
import type { ChunkBytes } from './pages.js';

/** Reading through a gap this small is cheaper than a second request. */
const MAX_GAP = 32 * 1024;
/** Neighbours are not merged beyond this, so that a large row group is fetched in parallel. */
const MAX_MERGED = 16 * 1024 * 1024;

export interface ParquetFile {
  readonly path: string;
  readonly footer: Footer;
  readonly read: RangeReader;
  /** Each row group is read into the memory of the one before: fresh memory costs a fault for every page. */
  readonly memory: ByteSink[];
}

export async function openFile(path: string, size: number): Promise<ParquetFile> {
  const storage = storageFor(path);
  const fetchRange: RangeReader = async (start, length, memory) => {
    const bytes = length === 0 ? new Uint8Array(0) : await storage.read(path, start, length, memory?.lend(length));
    if (bytes.length < length) throw new Unreadable(`it is shorter than the ${size} bytes that were listed`);
    // A Buffer's `slice` does not copy.
    return new Uint8Array(bytes.buffer, bytes.byteOffset, length);
  };
  try {
    const tailStart = Math.max(0, size - TAIL_BYTES);
    const tail = await fetchRange(tailStart, size - tailStart);
    const read: RangeReader = async (start, length, memory) =>
      start >= tailStart
        ? tail.subarray(start - tailStart, start - tailStart + length)
        : fetchRange(start, length, memory);
    return { path, footer: await readFooter(read, size, path.endsWith('/_metadata')), read, memory: [] };
  } catch (error) {
    throw explain(error, path, undefined, 'CANNOT_READ_FILE_FOOTER');
  }
}

/** The chunks of the call before become invalid. */
export async function readChunks(
  file: ParquetFile,
  chunks: readonly ColumnChunk[],
): Promise<Map<ColumnChunk, ChunkBytes>> {
  const ranges: { start: number; end: number; chunks: ColumnChunk[] }[] = [];
  for (const chunk of chunks.toSorted((left, right) => left.start - right.start)) {
    const last = ranges.at(-1);
    const end = chunk.start + chunk.size;
    if (last && chunk.start - last.end <= MAX_GAP && end - last.start <= MAX_MERGED) {
      last.end = Math.max(last.end, end);
      last.chunks.push(chunk);
    } else {
      ranges.push({ start: chunk.start, end, chunks: [chunk] });
    }
  }
  const result = new Map<ColumnChunk, ChunkBytes>();
  while (file.memory.length < ranges.length) file.memory.push(new ByteSink());
  await Promise.all(
    ranges.map(async (range, index) => {
      const bytes = await file.read(range.start, range.end - range.start, file.memory[index]);
      for (const chunk of range.chunks) {
        const at = chunk.start - range.start;
        const decompress = await decompressorFor(chunk.codec);
        result.set(chunk, {
          bytes: bytes.subarray(at, at + chunk.size),
          uncompressedSize: chunk.uncompressedSize,
          decompress,
        });
      }
    }),
  );
  return result;
}
