import { type Datum, type Field, typeName } from '../types.js';
import { type CsvLineOptions, splitCsvLine } from './csv-line.js';
import { type ParsingOptions, permissiveParser, RecordLayout } from './permissive.js';

export type FromCsvOptions = ParsingOptions & CsvLineOptions;

export function createCsvReader(declared: readonly Field[], options: FromCsvOptions): (text: string) => Datum {
  const layout = new RecordLayout(declared, options);
  const { fields } = layout;
  const parsers = fields.map(({ type }) => permissiveParser(type, options));
  return (text) => {
    const cells = splitCsvLine(text, options);
    let fault = cells.length === fields.length ? undefined : `it has ${cells.length} fields, not ${fields.length}`;
    const datums = parsers.map((parse, index) => {
      const cell = cells[index] ?? null;
      const datum = cell === null ? null : parse(cell);
      if (cell !== null && datum === null)
        fault ??= `${fields[index].name} is no ${typeName(fields[index].type).toUpperCase()}`;
      return datum;
    });
    if (fault === undefined) return layout.finish(text, datums, undefined);
    // Spark keeps a malformed record without its last line break.
    return layout.finish(text, datums, { reason: fault }, text.replace(/(\r\n|[\r\n])$/, ''));
  };
}
