/** What a CSV file's first rows tell: its delimiter, its header, and where its data starts. */
import { MALFORMED_RECORD_IN_PARSING } from '../../conditions/common.js';
import { CSV_HEADER_MISMATCH } from '../../conditions/text.js';
import type { FileInfo } from '../../storage/storage.js';
import { CsvSplitter } from '../../values/records/csv-splitter.js';
import { invalidUtf8, RecordFault, shown, withLine } from '../text/faults.js';
import { displayPath } from '../text/files.js';
import type { CsvOptions } from '../text/options.js';
import { openTextFile, type TextFile } from '../text/text-file.js';
import { visitRecords, windowOn } from '../text/window.js';
import { AMBIGUOUS, matchHeader } from './columns.js';
import { type Head, readHead, type Sample, type SampleRow } from './sample.js';

export interface CsvLayout {
  readonly file: TextFile;
  readonly delimiter: string;
  readonly dataStart: number;
  readonly hasHeader: boolean;
  /** The header, or else the first row. Empty if the file has no rows. */
  readonly firstRow: readonly string[];
  /** The field of each needed column. */
  readonly positions: readonly number[];
  /** How many fields a record has. */
  readonly width: number;
}

/** The columns that are fields of the file, and those of them that the query reads. */
export interface Expected {
  readonly names: readonly string[];
  readonly needed: readonly string[];
}

/** A delimiter, and the index of the sampled row that is the header or the first record. */
interface Choice {
  readonly sample: Sample;
  readonly row: number;
}

const filled = (row: SampleRow): number => row.cells.filter((cell) => cell.trim() !== '').length;

/** The most common number of fields, and the share of rows that have it. */
function usualWidth({ rows }: Sample): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { width, share: count / Math.max(rows.length, 1) };
}

function isEven(sample: Sample): boolean {
  const { width, share } = usualWidth(sample);
  return width > 1 && share === 1;
}

/** The first row that has the most of the schema's names. A row below the first must have most of them. */
function findByNames({ samples }: Head, names: readonly string[]): (Choice & { found: number }) | undefined {
  let best: (Choice & { found: number }) | undefined;
  for (const sample of samples) {
    for (const [row, { cells }] of sample.rows.entries()) {
      const found = matchHeader(cells, names).filter((position) => position >= 0).length;
      if (found > (best?.found ?? 0) && (row === 0 || found * 2 > names.length)) best = { sample, row, found };
      if (found === names.length && row === 0) return best;
    }
  }
  return best;
}

/** Below rows that are mostly empty, a row of full width with a name in every field. */
function rowBelowTitle(sample: Sample, width: number): number {
  const isTitle = (row: SampleRow): boolean =>
    row.cells.length < width ? filled(row) * 2 <= width : filled(row) * 3 <= width + 1 && row.cells[0] !== '';
  const row = sample.rows.findIndex((candidate) => !isTitle(candidate));
  const cells = sample.rows[row]?.cells ?? [];
  const isHeader =
    cells.length === width && cells.every((cell) => /\p{L}/u.test(cell)) && new Set(cells).size === width;
  return isHeader ? row : 0;
}

/** The delimiter that gives the rows one width: the schema's, if it is known. */
function findByShape({ samples }: Head, hasHeader: boolean, expectedWidth: number | undefined): Choice {
  let best = { sample: samples[0], row: 0, share: 0 };
  for (const sample of samples) {
    const { width, share } = usualWidth(sample);
    const row = hasHeader ? rowBelowTitle(sample, width) : 0;
    const fits = expectedWidth === undefined ? width > 1 : width === expectedWidth;
    if (fits && sample.rows[row].cells.length === width && share > best.share) best = { sample, row, share };
    if (expectedWidth === 1) break;
  }
  // Rows of uneven width are no reason to doubt a first row that has several fields.
  if (best.share > 0 || expectedWidth === 1) return best;
  return { sample: samples.find(({ rows }) => rows[0]?.cells.length > 1) ?? samples[0], row: 0 };
}

function choose(head: Head, options: CsvOptions, expected: Expected | undefined): Choice & { hasHeader: boolean } {
  if (expected && options.header !== false) {
    const named = findByNames(head, expected.names);
    const sure = named?.found === expected.names.length && (named.row === 0 || named.found > 1);
    if (named && (options.header || sure)) return { ...named, hasHeader: true };
  }
  const hasHeader = options.header === true;
  return { ...findByShape(head, hasHeader, expected?.names.length), hasHeader };
}

function positionsIn(header: SampleRow, { names, needed }: Expected): number[] {
  const positions = matchHeader(header.cells, names);
  const byName = new Map(names.map((name, index) => [name, positions[index]]));
  const lacking = needed.filter((name) => (byName.get(name) as number) < 0);
  if (lacking.length === 0) return needed.map((name) => byName.get(name) as number);
  const problem = byName.get(lacking[0]) === AMBIGUOUS ? 'more than one column' : 'no column';
  const list = (texts: readonly string[]): string =>
    texts.slice(0, 20).map(shown).join(', ') + (texts.length > 20 ? ', …' : '');
  const advice =
    header.cells.length === 1 && names.length > 1
      ? 'If its fields are divided by another character, set the option sep.'
      : 'To take the columns by position, set the option enforceSchema to true.';
  const reason = `the header has ${problem} named ${list(lacking)}. It has ${list(header.cells)}. ${advice}`;
  throw new RecordFault(CSV_HEADER_MISMATCH, header.start, reason);
}

function describe(
  head: Head,
  { sample, row, hasHeader }: Choice & { hasHeader: boolean },
  file: TextFile,
  options: CsvOptions,
): string[] {
  const notes: string[] = [];
  if (head.start > file.start) notes.push('skipped the sep= line.');
  if (options.sep === undefined && sample.delimiter !== ',')
    notes.push(`fields are divided by ${sample.delimiter === '\t' ? 'tabs' : shown(sample.delimiter)}.`);
  const rival = hasHeader ? undefined : head.samples.find((other) => other !== sample && isEven(other));
  if (rival)
    notes.push(
      `fields are taken to be divided by ${shown(sample.delimiter)}. If it is ${shown(rival.delimiter)}, set the option sep.`,
    );
  if (row > 0)
    notes.push(
      `skipped ${row === 1 ? '1 row' : `${row} rows`} above the header, from ${shown(sample.rows[0].cells[0])}.`,
    );
  if (hasHeader && !options.header)
    notes.push('read the row that names the columns as a header. If it is data, set the option header to false.');
  return notes;
}

async function layoutOf(
  file: TextFile,
  options: CsvOptions,
  expected: Expected | undefined,
  note: (text: string) => void,
): Promise<CsvLayout> {
  const head = await readHead(file, options);
  const choice = choose(head, options, expected);
  const { delimiter, rows } = choice.sample;
  const first = rows.at(choice.row);
  if (!first) {
    // There may be no row, or a first one that is too long or never closed. Reading on tells which.
    const splitter = new CsvSplitter({ ...options, delimiter });
    await visitRecords(windowOn(file, head.start, 0, options.maxRecordBytes), ({ bytes, at, limit }) =>
      splitter.skipRecord(bytes, at, limit),
    );
  }
  const hasHeader = choice.hasHeader && first !== undefined;
  if (hasHeader && !first.isUtf8)
    throw new RecordFault(MALFORMED_RECORD_IN_PARSING, first.start, invalidUtf8(first.cells.join(delimiter)));
  for (const text of describe(head, choice, file, options)) note(`${displayPath(file.path)}: ${text}`);
  const firstRow = first?.cells ?? [];
  const dataStart = hasHeader ? first.next : head.start;
  const found = { file, delimiter, dataStart, hasHeader, firstRow };
  if (!expected) return { ...found, positions: [], width: firstRow.length };
  if (hasHeader && !options.enforceSchema)
    return { ...found, positions: positionsIn(first, expected), width: firstRow.length };
  const indexes = new Map(expected.names.map((name, index) => [name, index]));
  return {
    ...found,
    positions: expected.needed.map((name) => indexes.get(name) as number),
    width: expected.names.length,
  };
}

/** Without `expected`, the schema is yet to be inferred. */
export async function inspectCsv(
  info: FileInfo,
  options: CsvOptions,
  expected: Expected | undefined,
  note: (message: string) => void,
): Promise<CsvLayout> {
  const file = await openTextFile(info, options.encoding, note);
  try {
    return await layoutOf(file, options, expected, note);
  } catch (error) {
    throw await withLine(error, file);
  }
}
