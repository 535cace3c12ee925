import { freshMemory } from '../../batch/memory.js';
import type { TextReader } from '../../plan/reader.js';
import { MALFORMED_RECORD_IN_PARSING } from '../../values/conditions.js';
import { type JsonConverter, type JsonMismatch, jsonConverter } from '../../values/records/json-converter.js';
import { type JsonObject, jsonText } from '../../values/records/json-parser.js';
import { type Datum, isDatetime, structType, typeName } from '../../values/types.js';
import { invalidValue, RecordFault, shown } from '../text/faults.js';
import { type JsonOptions, jsonOptions, type TextSource, withoutColumns } from '../text/options.js';
import { type Reading, RecordReader, type Run } from '../text/record-reader.js';
import { runRows, SPAN_BYTES } from '../text/spanned-text.js';
import { isSeekable, nextLineStart } from '../text/text-file.js';
import { JsonColumn } from './column.js';
import { documentLines } from './document.js';
import { inspectJson, type JsonLayout, type JsonLine, readJsonLine } from './layout.js';
import { Place } from './place.js';

/** Keys that are data, such as ids, would otherwise fill memory. */
const MAX_OTHER_KEYS = 1000;

export class JsonRecords extends RecordReader<JsonOptions> {
  /** Until a declared key has been seen, the splitter leaves a record with any new key to the general path. */
  private readonly record: Place;
  /** After that it lists new keys here, since one may be a misspelt column. */
  private readonly newKeys: Place;
  private readonly targets: readonly JsonColumn[];
  private readonly maxRunRows: number;
  /** Needed columns by their name in lower case, until a key that differs from one only in case has been noted. */
  private readonly nearNames: Map<string, string>;
  private readonly convertRecord: JsonConverter;
  /** The line being read by the general path, and how many of its records have been added. */
  private line: JsonLine | undefined;
  private added = 0;
  /** Until a key that the schema has is seen: a few of the others. */
  private strangeKeys: Set<string> | undefined = new Set();

  constructor(
    reading: Reading<JsonOptions>,
    private readonly layout: JsonLayout,
    private readonly names: ReadonlySet<string>,
  ) {
    super(reading);
    const { text, columns, options } = this;
    const members = columns.filter((_, index) => index !== this.corruptColumn);
    this.maxRunRows = Math.min(this.capacity, runRows(columns.reduce((sum, { size }) => sum + size, 1)));
    this.record = new Place(text, 'struct');
    this.newKeys = new Place(text, 'text');
    this.newKeys.set('spans', text.heap.region().extend(MAX_OTHER_KEYS * SPAN_BYTES));
    this.newKeys.set('capacity', MAX_OTHER_KEYS);
    this.record.set('key', this.newKeys.at);
    this.targets = columns.map((column) => new JsonColumn(text, column, options, this.maxRunRows));
    this.nearNames = new Map(members.map(({ field }) => [field.name.toLowerCase(), field.name]));
    this.convertRecord = jsonConverter(structType(reading.columns), options);
  }

  protected mayBeUsual(): boolean {
    return !this.line;
  }

  protected decodeRun(maxRows: number): Run {
    const found = this.record.split(this.layout.isDocument, this.stop, Math.min(maxRows, this.maxRunRows));
    const { newKeys } = this;
    for (let index = 0, count = newKeys.get('entries'); index < count; index++)
      this.meet(this.text.textOf(newKeys.get('spans'), index) as string);
    newKeys.set('entries', 0);
    const count = this.targets.reduce((fitting, target) => target.fill(this.rows, fitting), found);
    let hasGrown = false;
    for (const target of this.targets) hasGrown = target.clear(found + 1) || hasGrown;
    return hasGrown && found === 0 ? this.decodeRun(maxRows) : { count, isCut: count < found };
  }

  protected decodeAny(): boolean {
    this.line ??= readJsonLine(this.window, this.layout, this.options);
    const { text, records, problem, next } = this.line;
    if (problem) this.addRow([], new RecordFault(MALFORMED_RECORD_IN_PARSING, this.window.offset, problem), () => text);
    else if (records.length > 0) this.addRecord(records[this.added++]);
    if (this.added === records.length) {
      this.window.at = next;
      this.line = undefined;
      this.added = 0;
    }
    return true;
  }

  protected override conclude(): void {
    if (!this.strangeKeys?.size || this.reading.piece.start > 0) return;
    const { length, fileSize } = this.reading.piece;
    const records = length < fileSize ? 'its first records' : 'its records';
    const keys = [...this.strangeKeys].map(shown).join(', ');
    this.note(
      `${records} read as nulls, since none of their keys is a declared column. They have keys such as ${keys}.`,
    );
  }

  private addRecord(record: JsonObject): void {
    for (const key of record.keys) this.meet(key);
    const mismatches: JsonMismatch[] = [];
    const datums = this.convertRecord(record, mismatches) as Datum[];
    this.addRow(datums, mismatches.length > 0 ? this.faultOf(mismatches[0]) : undefined, () => record.text);
  }

  private faultOf({ value, type, path }: JsonMismatch): RecordFault {
    const reason =
      typeof value === 'string' && !isDatetime(type) && type.kind !== 'decimal'
        ? `the string ${shown(value)} is not a valid ${typeName(type).toUpperCase()}. Declare the column as STRING and cast it.`
        : invalidValue(jsonText(value), type, this.options);
    return new RecordFault(MALFORMED_RECORD_IN_PARSING, this.window.offset, reason, path);
  }

  private meet(key: string): void {
    const { record, names } = this;
    if (record.members.has(key)) return;
    if (names.has(key)) {
      record.set('skipsOtherKeys', 1);
      this.strangeKeys = undefined;
      const read = this.targets.filter((_, index) => index !== this.corruptColumn);
      const places = new Map(read.map(({ column, place }) => [column.field.name, place]));
      for (const name of names) record.addMember(name, places.get(name) ?? new Place(this.text, 'skipped'));
      return;
    }
    if (this.strangeKeys && this.strangeKeys.size < 5) this.strangeKeys.add(key);
    const near = this.nearNames.get(key.trim().toLowerCase());
    if (near !== undefined) {
      this.nearNames.delete(near.toLowerCase());
      this.note(`the key ${shown(key)} is not read as the column ${shown(near)}, since JSON keys must match exactly.`);
    }
    if (record.members.size < names.size + MAX_OTHER_KEYS) record.addMember(key, new Place(this.text, 'skipped'));
  }
}

export function jsonReader(source: TextSource<JsonOptions>): TextReader {
  const { columns, output = columns } = source;
  const options = jsonOptions(source.options);
  const names = new Set(source.names);
  return {
    without: (isLeftOut) => jsonReader(withoutColumns(source, isLeftOut)),
    async inspect(file, listener) {
      const layout = await inspectJson(file, options, (message) => listener.note(message));
      return { splittable: isSeekable(layout.file) && !layout.isDocument, state: layout };
    },
    async *read(piece, state, listener, memory = freshMemory) {
      const layout = state as JsonLayout;
      const { file } = layout;
      const from = piece.start > 0 ? await nextLineStart(file, piece.start) : file.start;
      const reframe = layout.isDocument ? documentLines : undefined;
      yield* new JsonRecords(
        { file, piece, from, options, columns, output, listener, memory, reframe },
        layout,
        names,
      ).batches();
    },
  };
}
