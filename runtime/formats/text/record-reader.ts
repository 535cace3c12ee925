/** The loop that CSV and JSON share: WebAssembly reads runs of usual records, and a general path the others. */
import type { BatchMemory } from '../../batch/memory.js';
import { BATCH_ROWS, bitAt } from '../../batch/vector.js';
import type { FilePiece, ReadListener, RejectedRecord, SourceBatch } from '../../plan/reader.js';
import { NOT_NULL_ASSERT_VIOLATION } from '../../values/conditions.js';
import type { Datum, Field } from '../../values/types.js';
import { ColumnBuilder } from './column-builder.js';
import { RecordFault, withLine } from './faults.js';
import type { TextOptions } from './options.js';
import { SpannedText } from './spanned-text.js';
import { displayPath } from './standard-input.js';
import { isSeekable, LineCounter, lineAt, type TextFile, textChunks } from './text-file.js';
import { type NeverEnds, TextWindow } from './window.js';

/** With many columns or long records a batch has fewer rows, so that its memory is bounded. */
const BATCH_CELLS = 1 << 20;
const BATCH_TEXT_BYTES = 16 * 1024 * 1024;
const MIN_RUN = 16;

export interface Reading<Options> {
  readonly file: TextFile;
  readonly piece: FilePiece;
  /** Where the piece's first record starts. */
  readonly from: number;
  readonly options: Options;
  readonly columns: readonly Field[];
  readonly output: readonly Field[];
  readonly listener: ReadListener;
  readonly memory: BatchMemory;
  readonly neverEnds?: NeverEnds;
  /** Changes the stream without moving a byte. */
  readonly reframe?: (chunks: AsyncGenerator<Uint8Array>, offset: number) => AsyncGenerator<Uint8Array>;
}

export interface Run {
  /** How many records were added as rows. */
  readonly count: number;
  /** Whether more were split, but the next has a value that does not fit. */
  readonly isCut: boolean;
}

export abstract class RecordReader<Options extends TextOptions> {
  readonly window: TextWindow;
  protected readonly text: SpannedText;
  protected readonly columns: readonly ColumnBuilder[];
  /** Records that start before this index of the window belong to the piece. */
  protected stop = 0;
  protected rows = 0;
  protected readonly capacity: number;
  protected readonly options: Options;
  /** Where PERMISSIVE puts the text of a malformed record, or -1. */
  protected readonly corruptColumn: number;
  /** Whether the whole window is UTF-8. If not, each record is checked. */
  protected valid = true;
  /** The last offset at which a record of the piece may start. */
  private readonly lastStart: number;
  /** The offset of each row's record. */
  private starts: Float64Array = new Float64Array(0);
  /** What is split beyond a malformed record is wasted, so after one the runs start short. */
  private maxRun = BATCH_ROWS;
  private malformed = 0;
  private storedBytes = 0;
  /** Those that the listener wants and has yet to be given. */
  private readonly rejected: { fault: RecordFault; record: string }[] = [];
  private lines: LineCounter | undefined;

  constructor(protected readonly reading: Reading<Options>) {
    const { file, piece, from, options, columns, reframe } = reading;
    const end = piece.start + piece.length;
    this.lastStart = end >= piece.fileSize ? Number.POSITIVE_INFINITY : end;
    const chunks = textChunks(file, from, end, (count) => {
      this.storedBytes += count;
    });
    this.window = new TextWindow(
      reframe ? reframe(chunks, from) : chunks,
      from,
      options.maxRecordBytes,
      reading.neverEnds,
    );
    this.options = options;
    this.columns = columns.map((column) => new ColumnBuilder(column));
    this.corruptColumn = columns.findIndex(({ name }) => name === options.columnNameOfCorruptRecord);
    this.text = new SpannedText(this.window);
    const cells = this.columns.reduce((sum, { size }) => sum + size, 0);
    const likelyRows = isSeekable(file) ? piece.length >>> 1 : BATCH_ROWS;
    this.capacity = Math.max(64, Math.min(BATCH_ROWS, likelyRows, Math.floor(BATCH_CELLS / cells)));
  }

  /** False if the next record is known to need the general path. */
  protected abstract mayBeUsual(): boolean;

  /** Splits up to `maxRows` usual records before `stop`, and fills the columns with them from `rows` on. */
  protected abstract decodeRun(maxRows: number): Run;

  /** Reads on from `window.at`, adding at most one row. False if the record runs past the window. */
  protected abstract decodeAny(): boolean;

  /** For notes: called for each new window, and after the piece's last record. */
  protected lookOver?(): void;
  protected conclude?(): void;

  async *batches(): AsyncGenerator<SourceBatch> {
    const { window } = this;
    try {
      this.begin();
      while (window.offset <= this.lastStart && (await window.advance())) {
        this.stop = Math.min(window.limit, this.lastStart + 1 - window.base) | 0;
        this.valid = window.isValidUtf8();
        this.lookOver?.();
        while (this.fill() || (this.rows > 0 && window.offset - this.starts[0] > BATCH_TEXT_BYTES)) {
          yield* this.finish();
          this.begin();
        }
        if (this.rejected.length > 0) await this.reportRejected();
      }
      yield* this.finish();
      this.conclude?.();
    } catch (error) {
      // A LIMIT may be met by the rows before the fault.
      if (error instanceof RecordFault) yield* this.finish();
      throw await withLine(error, this.reading.file);
    } finally {
      if (this.malformed > 0) this.reading.listener.malformed(this.malformed);
      this.text.release();
      await window.close();
      await this.lines?.close();
    }
  }

  /** Adds the record at `window.at` as a row, or with a fault, does what the mode asks. */
  protected addRow(datums: Datum[], fault: RecordFault | undefined, text: () => string): void {
    if (fault) {
      if (this.options.mode === 'FAILFAST') throw fault;
      if (this.reading.listener.rejected) this.rejected.push({ fault, record: text() });
      else this.malformed++;
      if (this.options.mode === 'DROPMALFORMED') return;
    }
    if (this.corruptColumn >= 0) datums[this.corruptColumn] = fault ? text() : null;
    for (let index = 0; index < this.columns.length; index++) this.columns[index].set(this.rows, datums[index] ?? null);
    this.starts[this.rows++] = this.window.offset;
  }

  protected note(text: string): void {
    this.reading.listener.note(`${displayPath(this.reading.file.path)}: ${text}`);
  }

  private async reportRejected(): Promise<void> {
    this.lines ??= new LineCounter(this.reading.file);
    const records: RejectedRecord[] = [];
    for (const { fault, record } of this.rejected.splice(0)) {
      const reason = fault.column === undefined ? fault.reason : `column ${fault.column}: ${fault.reason}`;
      records.push({ line: await this.lines.lineAt(fault.offset), reason, record });
    }
    await this.reading.listener.rejected?.(records);
  }

  /** True if the batch is full, and false if the window is used up. */
  private fill(): boolean {
    while (this.rows < this.capacity && this.window.at < this.stop) {
      if (this.valid && this.mayBeUsual()) this.decodeUsual();
      if (this.rows === this.capacity || this.window.at >= this.stop) break;
      for (const column of this.columns) column.reset(this.rows);
      if (!this.decodeAny()) return false;
    }
    return this.rows === this.capacity;
  }

  /** Reads records until the batch is full, `stop` is reached, or one is unusual. */
  private decodeUsual(): void {
    while (this.rows < this.capacity && this.window.at < this.stop) {
      const { count, isCut } = this.decodeRun(Math.min(this.maxRun, this.capacity - this.rows));
      this.maxRun = Math.max(isCut ? MIN_RUN : this.maxRun, count * 2);
      this.starts.set(this.text.pass(count), this.rows);
      this.rows += count;
      if (isCut || count === 0) return;
    }
  }

  private begin(): void {
    this.rows = 0;
    const { memory } = this.reading;
    memory.beginBatch();
    this.starts = memory.allocate(Float64Array, this.capacity);
    for (const column of this.columns) column.begin(this.capacity, memory);
  }

  /** The first null in a column that is declared NOT NULL. */
  private forbiddenNull(): { row: number; column: string } | undefined {
    let found: { row: number; column: string } | undefined;
    for (const { field, hasNulls, validity } of this.columns) {
      if (field.nullable || !hasNulls) continue;
      for (let row = 0; row < (found?.row ?? this.rows); row++)
        if (!bitAt(validity, row)) found = { row, column: field.name };
    }
    return found;
  }

  /** Gives the rows so far, if there are any, up to a forbidden null. */
  private async *finish(): AsyncGenerator<SourceBatch> {
    const forbidden = this.forbiddenNull();
    const rows = forbidden?.row ?? this.rows;
    this.rows = 0;
    if (rows > 0) yield this.batchOf(rows);
    if (!forbidden) return;
    const reason = 'the value is null, but the column is declared NOT NULL.';
    const fault = new RecordFault(NOT_NULL_ASSERT_VIOLATION, this.starts[rows], reason, forbidden.column);
    throw await withLine(fault, this.reading.file);
  }

  private batchOf(rows: number): SourceBatch {
    const { starts } = this;
    const { file, piece } = this.reading;
    if (this.malformed > 0) this.reading.listener.malformed(this.malformed);
    this.malformed = 0;
    return {
      length: rows,
      columns: this.reading.output.map(({ type }, index) => this.columns[index].finish(rows, type)),
      progress: Math.min(piece.length, isSeekable(file) ? this.window.offset - piece.start : this.storedBytes),
      locate: async (row) => `line ${await lineAt(file, starts[row])}`,
    };
  }
}
