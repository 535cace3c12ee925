/**
 * Inference must see every record, but nearly all fit the types found so far. A probe is a generated decoder that
 * passes over those at the speed of reading, so that only the others are parsed in full.
 */
import { freshMemory } from '../../runtime/batch/memory.js';
import { ColumnBuilder } from '../../runtime/formats/text/column-builder.js';
import { withLine } from '../../runtime/formats/text/faults.js';
import { GENERAL, SKIPPED } from '../../runtime/formats/text/options.js';
import type { TextFile } from '../../runtime/formats/text/text-file.js';
import { type TextWindow, visitRecords } from '../../runtime/formats/text/window.js';
import { UTC } from '../../runtime/values/datetime/index.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  type Field,
  INT,
  STRING,
  TIMESTAMP,
} from '../../runtime/values/types.js';
import { js } from '../code/code.js';
import { instantiate, ModuleBuilder } from '../code/module.js';
import type { CodeWriter } from '../code/writer.js';
import type { Cases } from './cases.js';
import { nullableField } from './infer-types.js';

export const PROBED_TYPES: readonly DataType[] = [BOOLEAN, INT, BIGINT, DOUBLE, DATE, TIMESTAMP];

interface Emitter {
  readonly cases: Cases;
  emit(writer: CodeWriter): void;
}

export class Probe {
  private readonly readers: Map<DataType, number | undefined>;
  private readonly decode: (input: object) => void;

  constructor(createEmitter: (module: ModuleBuilder, fields: readonly Field[]) => Emitter, types = PROBED_TYPES) {
    const module = new ModuleBuilder();
    const emitter = createEmitter(
      module,
      types.map((type) => nullableField(type.kind, type)),
    );
    const name = module.declareFunction('probe', js`input`, (writer) => emitter.emit(writer));
    this.decode = instantiate<Record<string, (input: object) => void>>(module.finish([name]))[name.text];
    this.readers = new Map(emitter.cases.columns.map(({ type, reader }) => [type, reader]));
    this.readers.set(STRING, SKIPPED);
  }

  /** A column with room for one value, which is thrown away. */
  createColumn(): ColumnBuilder {
    const column = new ColumnBuilder(nullableField('', BIGINT));
    column.begin(1, freshMemory);
    column.doubles = new Float64Array(1);
    return column;
  }

  /** Makes the decoder pass the column's values that are of the type. */
  expect(column: ColumnBuilder, type: DataType): ColumnBuilder {
    column.reader = this.readers.get(type) ?? GENERAL;
    return column;
  }

  /** Gives a function that moves the window past one record, or says that it could not. `parts` are the format's own. */
  over(window: TextWindow, parts: object): () => boolean {
    const input = { window, stop: 0, rows: 0, capacity: 1, starts: new Float64Array(1), zone: UTC, ...parts };
    return () => {
      const before = window.at;
      input.stop = window.limit;
      input.rows = 0;
      this.decode(input);
      return window.at > before;
    };
  }
}

/** An error says on which line it was. */
export async function visitFile(
  file: TextFile,
  window: TextWindow,
  visit: (window: TextWindow) => number,
): Promise<void> {
  try {
    await visitRecords(window, visit);
  } catch (error) {
    throw await withLine(error, file);
  }
}
