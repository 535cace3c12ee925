import { csvOptions, jsonOptions, type TextOptions } from '../../runtime/formats/text/options.js';
import type { TextFormat } from '../../runtime/plan/table.js';
import { INVALID_SOURCE_OPTION, UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE } from '../../runtime/values/conditions.js';
import { containsType, type Field, typeName } from '../../runtime/values/types.js';
import { type Code, invoke } from '../code/code.js';
import type { Settings } from '../tree/expression.js';
import { CompileError } from '../tree/source.js';
import type { OptionSyntax } from '../tree/statement-syntax.js';
import { isUnreadable, readCsvOptions, readJsonOptions, readLineOptions } from './options.js';

export interface TextReaderSpec {
  readonly format: TextFormat;
  readonly options: readonly OptionSyntax[];
  readonly schema: readonly Field[];
  /** Those of the schema that a batch holds, in its order. */
  readonly columns: readonly Field[];
  readonly settings: Settings;
}

function checkColumns({ format, columns, options }: TextReaderSpec, corruptName: string): void {
  const span = options[0]?.span;
  for (const { name, type } of columns) {
    if (containsType(type, (part) => isUnreadable(format, part))) {
      const message = `${format.toUpperCase()} cannot hold the column ${name} of type ${typeName(type)}.`;
      throw new CompileError(UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE, message, span);
    }
    if (name === corruptName && type.kind !== 'string')
      throw new CompileError(
        INVALID_SOURCE_OPTION,
        `The column ${name} takes malformed records, so it must be a STRING.`,
        span,
      );
  }
}

/**
 * Where a query sees which records are malformed, that must not depend on the columns that it reads. So the others are
 * decoded too, after its own. Any value makes a STRING, so those need no check.
 */
function decodedColumns({ format, schema, columns }: TextReaderSpec, options: TextOptions): readonly Field[] {
  const read = new Set(columns.map(({ name }) => name));
  if (options.mode !== 'DROPMALFORMED' && !read.has(options.columnNameOfCorruptRecord)) return columns;
  const declared = new Map(schema.map((field) => [field.name, field]));
  const checked = schema.filter(
    ({ name, type }) =>
      !read.has(name) && type.kind !== 'string' && !containsType(type, (part) => isUnreadable(format, part)),
  );
  return [
    ...columns.map((column) => declared.get(column.name) ?? column),
    ...checked.map((field) => ({ ...field, nullable: true })),
  ];
}

/** Whether a value that does not fit only makes its own field null, so that a field that is not read needs no decoding. */
export function toleratesFaults(
  scan: Pick<TextReaderSpec, 'format' | 'options'> & { readonly output: readonly Field[] },
): boolean {
  if (scan.format !== 'json') return false;
  const { mode, columnNameOfCorruptRecord } = jsonOptions({ timeZone: 'UTC', ...readJsonOptions(scan.options) });
  return mode === 'PERMISSIVE' && !scan.output.some(({ name }) => name === columnNameOfCorruptRecord);
}

/** An expression for a TextReader. */
export function emitTextReader(spec: TextReaderSpec): Code {
  const { format, schema, columns, settings } = spec;
  if (format === 'text')
    return invoke(
      'lineReader',
      readLineOptions(spec.options),
      columns.map(({ name }) => name),
    );
  const given = { timeZone: settings.timeZone, ...(format === 'csv' ? readCsvOptions : readJsonOptions)(spec.options) };
  const options = csvOptions(given);
  checkColumns(spec, options.columnNameOfCorruptRecord);
  const decoded = decodedColumns(spec, options);
  const source = {
    options: given,
    names: schema.map(({ name }) => name),
    ...(format === 'csv' && { types: schema.map(({ type }) => type) }),
    columns: decoded.map(({ name, type, nullable }) => ({ name, type, nullable })),
    ...(decoded !== columns && { output: columns }),
  };
  return invoke(format === 'csv' ? 'csvReader' : 'jsonReader', source);
}
