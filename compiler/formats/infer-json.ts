import { LIMIT_EXCEEDED, MALFORMED_RECORD_IN_PARSING } from '../../runtime/conditions/common.js';
import { documentLines } from '../../runtime/formats/json/document.js';
import { inspectJson, readJsonLine } from '../../runtime/formats/json/layout.js';
import { RecordFault } from '../../runtime/formats/text/faults.js';
import type { JsonOptions } from '../../runtime/formats/text/options.js';
import { textChunks } from '../../runtime/formats/text/text-file.js';
import { TextWindow } from '../../runtime/formats/text/window.js';
import type { FileInfo } from '../../runtime/storage/storage.js';
import { fail } from '../../runtime/values/error.js';
import { parseLong } from '../../runtime/values/numeric/index.js';
import { readDecimalNumeral } from '../../runtime/values/numeric/parse.js';
import type { JsonValue } from '../../runtime/values/records/json-parser.js';
import { type ValueParser, valueParser } from '../../runtime/values/records/value-parsers.js';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  MAX_PRECISION,
  STRING,
  structType,
  TIMESTAMP,
  VOID,
} from '../../runtime/values/types.js';
import { hugeIntegerType, joinScalars, nullableField } from './infer-types.js';
import { sampleRecords } from './sampling.js';

/** Keys that are data, such as ids, would otherwise make a schema as large as the file. */
const MAX_FIELDS = 100_000;

/** What has been seen at one place of the records. More than one of the three makes it a STRING. */
class Shape {
  scalar: DataType = VOID;
  element: Shape | undefined;
  members: Map<string, Shape> | undefined;
}

export class JsonInference {
  private readonly root = new Shape();
  private readonly parseTimestamp: ValueParser;
  private fields = 0;

  constructor(private readonly options: JsonOptions) {
    this.parseTimestamp = valueParser(TIMESTAMP, options);
  }

  add(value: JsonValue, shape = this.root): void {
    if (value === null || shape.scalar === STRING) return;
    if (typeof value !== 'object' || value.kind === 'number')
      shape.scalar = joinScalars(shape.scalar, this.scalarType(value));
    else if (value.kind === 'array') {
      shape.element ??= new Shape();
      for (const item of value.items) this.add(item, shape.element);
    } else {
      shape.members ??= new Map();
      for (let index = 0; index < value.keys.length; index++)
        this.add(value.values[index], this.member(shape.members, value.keys[index]));
    }
  }

  /** Undefined where Spark drops the field: an empty struct, or with dropFieldIfAllNull, nothing but nulls. */
  type({ scalar, element, members } = this.root): DataType | undefined {
    if ([scalar !== VOID, element, members].filter(Boolean).length > 1) return STRING;
    if (element) {
      const type = this.type(element);
      return type && arrayType(type);
    }
    if (!members) return scalar !== VOID ? scalar : this.options.dropFieldIfAllNull ? undefined : STRING;
    const fields = [...members.keys()].sort().flatMap((name) => {
      const type = this.type(members.get(name));
      return type ? [nullableField(name, type)] : [];
    });
    return fields.length > 0 ? structType(fields) : undefined;
  }

  private member(members: Map<string, Shape>, key: string): Shape {
    let shape = members.get(key);
    if (!shape) {
      if (++this.fields > MAX_FIELDS)
        fail(
          LIMIT_EXCEEDED,
          `The JSON has more than ${MAX_FIELDS} different keys. Declare a schema, with a MAP where keys are data.`,
        );
      shape = new Shape();
      members.set(key, shape);
    }
    return shape;
  }

  private scalarType(value: boolean | string | { readonly text: string }): DataType {
    const { primitivesAsString, prefersDecimal, inferTimestamp } = this.options;
    if (typeof value === 'string') return inferTimestamp && this.isTimestamp(value) ? TIMESTAMP : STRING;
    if (primitivesAsString) return STRING;
    if (typeof value === 'boolean') return BOOLEAN;
    const { text } = value;
    if (/^-?\d+$/.test(text)) return text.length < 19 || parseLong(text) !== null ? BIGINT : hugeIntegerType(text);
    const numeral = prefersDecimal ? readDecimalNumeral(text) : null;
    if (!numeral) return DOUBLE;
    const scale = Math.max(numeral.scale, 0);
    const precision = Math.max(numeral.digits.length + scale - numeral.scale, scale);
    return precision <= MAX_PRECISION ? decimalType(precision, scale) : DOUBLE;
  }

  private isTimestamp(text: string): boolean {
    return (
      (this.options.timestampFormat !== undefined || /^\d{4}-\d\d?-\d/.test(text)) && this.parseTimestamp(text) !== null
    );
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
    await sampleRecords(file, window, options, () => {
      const { text, records, problem, next } = readJsonLine(window, layout, options);
      if (problem && mode === 'FAILFAST') throw new RecordFault(MALFORMED_RECORD_IN_PARSING, window.offset, problem);
      if (problem && mode === 'PERMISSIVE')
        inference.add({ kind: 'object', text, keys: [columnNameOfCorruptRecord], values: [''] });
      for (const record of records) inference.add(record);
      return next;
    });
  }
  const type = inference.type();
  return type?.kind === 'struct' ? type.fields : [];
}
