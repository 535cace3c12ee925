/** The format `text`: a row for each line, or for each file. */
import { isUtf8 } from 'node:buffer';
import { type BatchMemory, freshMemory } from '../../batch/memory.js';
import { BATCH_ROWS, type Vector } from '../../batch/vector.js';
import type { FilePiece, SourceBatch, TextReader } from '../../plan/reader.js';
import { LIMIT_EXCEEDED, MALFORMED_RECORD_IN_PARSING } from '../../values/conditions.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import type { At } from '../assembly/heap.js';
import { invalidUtf8, RecordFault, withLine } from './faults.js';
import type { LineOptions } from './options.js';
import { SPAN_BYTES, textHeaps } from './spanned-text.js';
import { isSeekable, lineAt, nextLineStart, openTextFile, type TextFile, textChunks } from './text-file.js';

/** Holds the part of a stream that has not been given as lines. */
class LineSplitter {
  private readonly heap = textHeaps.take();
  private readonly text = this.heap.region();
  private readonly joined = this.heap.region();
  private readonly spans = this.heap.region().extend((BATCH_ROWS + 1) * SPAN_BYTES);
  private readonly separator: At;
  /** As assembly/lines.ts takes it. */
  private readonly separatorLength: number;
  /** How many bytes of `text` have been given. */
  private used = 0;

  constructor(
    private readonly options: LineOptions,
    /** The offset of the first byte of `text`. */
    private base: number,
  ) {
    const separator = encodeUtf8(options.lineSep ?? '');
    this.separator = this.heap.region().append(separator);
    this.separatorLength = options.wholetext ? -1 : separator.length;
  }

  /** Of the next line. */
  get offset(): number {
    return this.base + this.used;
  }

  /** Whether what is left is too long for a line, however it ends. */
  get overflows(): boolean {
    return this.text.size - this.used > this.options.maxRecordBytes + Math.max(this.separatorLength, 1);
  }

  add(chunk: Uint8Array): void {
    if (this.used > 0) this.text.contents().copyWithin(0, this.used);
    this.text.size -= this.used;
    this.base += this.used;
    this.used = 0;
    this.text.append(chunk);
  }

  /** The next lines that start no later than `lastStart`: for each, its address and length. Throws RecordFault. */
  split(lastStart: number, isLast: boolean): Uint32Array {
    const { heap, text, spans, separator, separatorLength } = this;
    const [from, limit] = [text.at + this.used, text.at + text.size];
    const stop = Math.min(limit, text.at + lastStart + 1 - this.base);
    const count = heap.loops.splitLines(separator, separatorLength, from, stop, limit, isLast, BATCH_ROWS, spans);
    const words = new Uint32Array(heap.buffer, spans, count * 2 + 1);
    const lines = words.slice(0, count * 2);
    const size = words[count * 2] - from;
    if (size > this.options.maxRecordBytes || !isUtf8(heap.view(from, size))) this.check(lines);
    this.used += size;
    return lines;
  }

  /** Of the lines that were split last. */
  vector(count: number, memory: BatchMemory): Vector {
    const { heap, spans, joined } = this;
    const ends = heap.scratch.list(count);
    heap.loops.measureSpans(spans, count, 0, ends.at);
    const offsets = memory.allocate(Int32Array, count + 1);
    offsets[0] = 0;
    offsets.set(heap.items(ends), 1);
    const target = joined.clear().extend(offsets[count]);
    heap.loops.joinSpans(spans, count, target);
    const values = memory.allocate(Uint8Array, joined.size);
    values.set(joined.contents());
    return { values, validity: undefined, offsets };
  }

  release(): void {
    textHeaps.give(this.heap);
  }

  private check(lines: Uint32Array): void {
    const { maxRecordBytes } = this.options;
    for (let index = 0; index < lines.length; index += 2) {
      const line = this.heap.view(lines[index], lines[index + 1]);
      const offset = this.offset + lines[index] - lines[0];
      if (line.length > maxRecordBytes) {
        const reason = `the record is longer than ${maxRecordBytes} bytes. Raise the option maxRecordBytes.`;
        throw new RecordFault(LIMIT_EXCEEDED, offset, reason);
      }
      if (!isUtf8(line))
        throw new RecordFault(MALFORMED_RECORD_IN_PARSING, offset, invalidUtf8(decodeUtf8(line, 0, line.length)));
    }
  }
}

async function* readLines(
  file: TextFile,
  piece: FilePiece,
  options: LineOptions,
  isRead: boolean,
  memory: BatchMemory,
): AsyncGenerator<SourceBatch> {
  const end = piece.start + piece.length;
  const lastStart = end >= piece.fileSize ? Number.POSITIVE_INFINITY : end;
  const from = piece.start > 0 ? await nextLineStart(file, piece.start) : file.start;
  const splitter = new LineSplitter(options, from);
  function* batches(isLast: boolean): Generator<SourceBatch> {
    while (splitter.offset <= lastStart) {
      const { offset } = splitter;
      const lines = splitter.split(lastStart, isLast);
      const length = lines.length / 2;
      if (length === 0) return;
      const offsetOf = (row: number): number => offset + lines[row * 2] - lines[0];
      memory.beginBatch();
      yield {
        length,
        columns: isRead ? [splitter.vector(length, memory)] : [],
        progress: isSeekable(file) ? offsetOf(length - 1) - piece.start : 0,
        locate: async (row) => `line ${await lineAt(file, offsetOf(row))}`,
      };
    }
  }
  try {
    for await (const chunk of textChunks(file, from, end)) {
      splitter.add(chunk);
      yield* batches(false);
      if (splitter.offset > lastStart || splitter.overflows) break;
    }
    yield* batches(true);
  } finally {
    splitter.release();
  }
}

/** `columns` are the names that the query reads. All but one of them at most must be a folder's. */
export function lineReader(options: LineOptions, columns: readonly string[]): TextReader {
  return {
    async inspect(info, listener) {
      const file = await openTextFile(info, options.encoding, (message) => listener.note(message));
      return { splittable: isSeekable(file) && options.lineSep === undefined && !options.wholetext, state: file };
    },
    async *read(piece, state, _listener, memory = freshMemory) {
      try {
        yield* readLines(state as TextFile, piece, options, columns.length > 0, memory);
      } catch (error) {
        throw await withLine(error, state as TextFile);
      }
    },
    without: (isLeftOut) =>
      lineReader(
        options,
        columns.filter((name) => !isLeftOut(name)),
      ),
  };
}
