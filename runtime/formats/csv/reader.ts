import { freshMemory } from '../../batch/memory.js';
import type { TextReader } from '../../plan/reader.js';
import { CsvSplitter } from '../../values/records/csv-splitter.js';
import { withLine } from '../text/faults.js';
import { type CsvOptions, csvOptions, type TextSource, withoutColumns } from '../text/options.js';
import { isSeekable } from '../text/text-file.js';
import { BoundaryFinder, strayQuoteTest } from './boundary.js';
import { type CsvLayout, inspectCsv } from './layout.js';
import { CsvRecords } from './records.js';

export function csvReader(source: TextSource<CsvOptions>): TextReader {
  const { names, types = [], columns, output = columns } = source;
  const options = csvOptions(source.options);
  const isField = (name: string): boolean => name !== options.columnNameOfCorruptRecord;
  const expected = {
    names: names.filter(isField),
    types: types.filter((_, index) => isField(names[index])),
    decoded: columns.map(({ name }) => name).filter(isField),
    needed: output.map(({ name }) => name).filter(isField),
  };
  // A thread mostly goes on with the next piece, and then need not search megabytes for a quote to find its start.
  const lastRead = new WeakMap<CsvLayout, { end: number; nextRecord: number }>();
  return {
    without: (isLeftOut) => csvReader(withoutColumns(source, isLeftOut)),
    async inspect(file, listener) {
      const layout = await inspectCsv(file, options, expected, (message) => listener.note(message));
      return { splittable: isSeekable(layout.file) && !options.multiLine, state: layout };
    },
    async *read(piece, state, listener, memory = freshMemory) {
      const layout = state as CsvLayout;
      const { file, dialect, dataStart } = layout;
      const splitter = new CsvSplitter(dialect, layout.width);
      let from = dataStart;
      try {
        const last = lastRead.get(layout);
        if (last?.end === piece.start) from = last.nextRecord;
        else if (piece.start > 0)
          from = await new BoundaryFinder(layout, splitter, options.maxRecordBytes).recordAfter(piece.start);
      } catch (error) {
        throw await withLine(error, file);
      }
      const neverEnds = strayQuoteTest(file, splitter, options.maxRecordBytes);
      const records = new CsvRecords(
        { file, piece, from, options, columns, output, listener, memory, neverEnds },
        layout,
        splitter,
      );
      yield* records.batches();
      lastRead.set(layout, { end: piece.start + piece.length, nextRecord: records.window.offset });
    },
  };
}
