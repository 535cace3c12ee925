import { BATCH_ROWS } from '../../runtime/batch/vector.js';
import { documentLines } from '../../runtime/formats/json/document.js';
import { inspectJson, readJsonLine } from '../../runtime/formats/json/layout.js';
import { Place } from '../../runtime/formats/json/place.js';
import { RecordFault } from '../../runtime/formats/text/faults.js';
import type { JsonOptions } from '../../runtime/formats/text/options.js';
import { SpannedText } from '../../runtime/formats/text/spanned-text.js';
import { textChunks } from '../../runtime/formats/text/text-file.js';
import { type ValueRule, valueRule } from '../../runtime/formats/text/value-rule.js';
import { TextWindow, visitFile } from '../../runtime/formats/text/window.js';
import type { FileInfo } from '../../runtime/storage/storage.js';
import { MALFORMED_RECORD_IN_PARSING } from '../../runtime/values/conditions.js';
import type { JsonValue } from '../../runtime/values/records/json-parser.js';
import type { DataType, Field } from '../../runtime/values/types.js';
import { CHECKED_TYPES } from './infer-types.js';
import { JsonInference, type Shape } from './json-shape.js';

/** Passes the records of a file whose keys and types are all known, at any depth. */
class KnownRecords {
  private readonly record: Place;
  private readonly elements = new Map<Place, Place>();
  private readonly rules: Map<DataType, ValueRule | undefined>;

  constructor(
    private readonly text: SpannedText,
    private readonly masked: boolean,
    options: JsonOptions,
  ) {
    this.record = new Place(text, 'struct');
    this.rules = new Map(CHECKED_TYPES.map((type) => [type, valueRule(text.heap, type, options, { isJson: true })]));
  }

  /** Whether the window has moved on. */
  skip(): boolean {
    const { window } = this.text;
    const { at } = window;
    this.text.pass(this.record.split(this.masked, window.limit, BATCH_ROWS));
    return window.at > at;
  }

  /** Catches up with the parts of the shape that this value may have changed. */
  learn(value: JsonValue, shape: Shape, place = this.record): void {
    if (shape.isText) place.expect('skipped');
    else if (value === null) return;
    else if (typeof value !== 'object' || value.kind === 'number') {
      const rule = this.rules.get(shape.scalar);
      place.expect(rule ? 'token' : 'onlyNull');
      place.set('rule', rule?.at ?? 0);
    } else if (value.kind === 'array') {
      const element = this.elements.get(place) ?? new Place(this.text, 'onlyNull');
      this.elements.set(place, element);
      place.expect('array');
      place.set('element', element.at);
      for (const item of value.items) this.learn(item, shape.element as Shape, element);
    } else {
      place.expect('struct');
      for (const [index, key] of value.keys.entries()) {
        const member = place.members.get(key) ?? place.addMember(key, new Place(this.text, 'onlyNull'));
        this.learn(value.values[index], shape.members?.get(key) as Shape, member);
      }
    }
  }
}

export async function inferJsonSchema(
  files: readonly FileInfo[],
  options: JsonOptions,
  note: (message: string) => void,
): Promise<readonly Field[]> {
  const inference = new JsonInference(options);
  const { mode, columnNameOfCorruptRecord } = options;
  for (const info of files) {
    const layout = await inspectJson(info, options, note);
    const { file, isDocument } = layout;
    const chunks = textChunks(file, file.start, file.size);
    const window = new TextWindow(
      isDocument ? documentLines(chunks, file.start) : chunks,
      file.start,
      options.maxRecordBytes,
    );
    const spanned = new SpannedText(window);
    const known = new KnownRecords(spanned, isDocument, options);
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
    spanned.release();
  }
  const type = inference.type();
  return type?.kind === 'struct' ? type.fields : [];
}
