import { documentLines } from '../../runtime/formats/json/document.js';
import { GapTable } from '../../runtime/formats/json/gaps.js';
import { inspectJson, readJsonLine } from '../../runtime/formats/json/layout.js';
import type { ColumnBuilder } from '../../runtime/formats/text/column-builder.js';
import { RecordFault } from '../../runtime/formats/text/faults.js';
import type { JsonOptions } from '../../runtime/formats/text/options.js';
import { textChunks } from '../../runtime/formats/text/text-file.js';
import { TextWindow } from '../../runtime/formats/text/window.js';
import type { FileInfo } from '../../runtime/storage/storage.js';
import { MALFORMED_RECORD_IN_PARSING } from '../../runtime/values/conditions.js';
import { isLineBreak } from '../../runtime/values/records/ascii.js';
import type { JsonObject, JsonValue } from '../../runtime/values/records/json-parser.js';
import { arrayType, type Field, STRING, structType, VOID } from '../../runtime/values/types.js';
import { JsonEmitter } from './emit-json.js';
import { nullableField } from './infer-types.js';
import { JsonInference, type Shape } from './json-shape.js';
import { PROBED_TYPES, Probe, visitFile } from './probe.js';

/** These stand for every struct and array. Their parts give the probe a case for each type in each place. */
const STRUCT = structType(
  [...PROBED_TYPES, structType([]), arrayType(VOID)].map((type) => nullableField(type.kind, type)),
);
const ARRAYS = STRUCT.fields.map(({ type }) => arrayType(type));

/** What the probe expects at one place of the records. */
interface Place {
  readonly column: ColumnBuilder;
  members?: Map<string, Place>;
  element?: Place;
}

/** Passes the records of a file whose keys and types are all known, at any depth. */
class KnownRecords {
  private readonly members = new Map<string, Place>();
  private readonly gapTables: GapTable[] = [];
  private readonly skipRecord: () => boolean;
  /** A new key counts even if its value is null. */
  private sawNewKey = false;

  constructor(
    private readonly probe: Probe,
    private readonly window: TextWindow,
    private readonly masked: boolean,
  ) {
    const gaps = new GapTable('records', masked, (key) => this.placeOf(this.members, key).column);
    let serial = 0;
    const [nextSerial, readValue] = [() => ++serial, () => -1];
    this.skipRecord = probe.over(window, {
      gaps,
      gapTables: this.gapTables,
      masked,
      columns: [],
      nextSerial,
      readValue,
    });
  }

  /** Catches up with the parts of the shape that this object may have changed. */
  learn({ keys, values }: JsonObject, shape: Shape, members = this.members): void {
    for (const [index, key] of keys.entries())
      this.learnValue(values[index], shape.members?.get(key) as Shape, this.placeOf(members, key));
  }

  /** Whether the window has moved on. */
  skip(): boolean {
    const { window } = this;
    const { at } = window;
    this.sawNewKey = false;
    if (isLineBreak(window.bytes[at])) window.at++;
    else if (!this.skipRecord() || this.sawNewKey) window.at = at;
    return window.at > at;
  }

  private learnValue(value: JsonValue, shape: Shape, place: Place): void {
    const { probe } = this;
    const { column } = place;
    if (shape.isText) probe.expect(column, STRING);
    else if (typeof value !== 'object' || value === null || value.kind === 'number') {
      if (shape.scalar !== VOID) probe.expect(column, shape.scalar);
    } else if (value.kind === 'array') {
      place.element ??= { column: probe.createColumn() };
      probe.expect(column, ARRAYS[0]).children = [place.element.column];
      for (const item of value.items) this.learnValue(item, shape.element as Shape, place.element);
    } else {
      if (!place.members) {
        const members = new Map<string, Place>();
        place.members = members;
        probe.expect(column, STRUCT).gapTable = this.gapTables.length;
        this.gapTables.push(new GapTable('nested', this.masked, (key) => this.placeOf(members, key).column));
      }
      this.learn(value, shape, place.members);
    }
  }

  private placeOf(members: Map<string, Place>, key: string): Place {
    const place = members.get(key) ?? { column: this.probe.createColumn() };
    this.sawNewKey ||= !members.has(key);
    members.set(key, place);
    return place;
  }
}

export async function inferJsonSchema(
  files: readonly FileInfo[],
  options: JsonOptions,
  note: (message: string) => void,
): Promise<readonly Field[]> {
  const inference = new JsonInference(options);
  const { mode, columnNameOfCorruptRecord } = options;
  const probe = new Probe(
    (module, fields) => new JsonEmitter(module, fields, options, true),
    [...PROBED_TYPES, STRUCT, ...ARRAYS],
  );
  for (const info of files) {
    const layout = await inspectJson(info, options, note);
    const { file, isDocument } = layout;
    const chunks = textChunks(file, file.start, file.size);
    const window = new TextWindow(
      isDocument ? documentLines(chunks, file.start) : chunks,
      file.start,
      options.maxRecordBytes,
    );
    const known = new KnownRecords(probe, window, isDocument);
    await visitFile(file, window, () => {
      if (known.skip()) return window.at;
      const { text, records, problem, next } = readJsonLine(window, layout, options);
      if (problem && mode === 'FAILFAST') throw new RecordFault(MALFORMED_RECORD_IN_PARSING, window.offset, problem);
      if (problem && mode === 'PERMISSIVE')
        inference.add({ kind: 'object', text, keys: [columnNameOfCorruptRecord], values: [''] });
      for (const record of records) {
        inference.add(record);
        known.learn(record, inference.root);
      }
      return next;
    });
  }
  const type = inference.type();
  return type?.kind === 'struct' ? type.fields : [];
}
