/** Chooses a CSV file's delimiter and header from its first rows, and says what it chose. */
import { shown } from '../text/faults.js';
import type { CsvOptions } from '../text/options.js';
import { loosestSpelling, matchHeader } from './columns.js';
import type { Head, Sample, SampleRow } from './sample.js';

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
  const spellings = new Set(names.map(loosestSpelling));
  for (const sample of samples) {
    for (const [row, { cells }] of sample.rows.entries()) {
      if (row > 0 && !cells.some((cell) => spellings.has(loosestSpelling(cell)))) continue;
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
  // With two columns of text, the 'title' is as likely to be the header of a single column.
  const standsOut = width > 2 || sample.rows[row + 1]?.cells.some((cell) => !/\p{L}/u.test(cell));
  return isHeader && standsOut ? row : 0;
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

export interface Detection extends Choice {
  readonly hasHeader: boolean;
  readonly notes: readonly string[];
}

/** Whether a row is beyond doubt the header, though no option says that there is one. */
function isPlainlyHeader({ sample, row, found }: Choice & { found: number }, names: readonly string[]): boolean {
  const width = filled(sample.rows[row]);
  const dataAbove = sample.rows.slice(0, row).some((above) => filled(above) >= width);
  return found === names.length && width >= found && !dataAbove;
}

function describe(head: Head, { sample, row }: Choice, hasHeader: boolean, options: CsvOptions): string[] {
  const notes: string[] = [];
  const name = ({ delimiter }: Sample): string => (delimiter === '\t' ? 'tabs' : shown(delimiter));
  const rival = hasHeader ? undefined : head.samples.find((other) => other !== sample && isEven(other));
  if (rival)
    notes.push(`fields are taken to be divided by ${name(sample)}. If it is ${name(rival)}, set the option sep.`);
  else if (options.sep === undefined && sample.delimiter !== ',') notes.push(`fields are divided by ${name(sample)}.`);
  const rows = row === 1 ? '1 row' : `${row} rows`;
  if (row > 0) notes.push(`skipped ${rows} above the header, from ${shown(sample.rows[0].cells[0])}.`);
  return notes;
}

/** Without `names`, the schema is yet to be inferred. */
export function detect(head: Head, options: CsvOptions, names: readonly string[] | undefined): Detection {
  const named = names && options.header !== false ? findByNames(head, names) : undefined;
  const byName = names && named && (options.header || isPlainlyHeader(named, names)) ? named : undefined;
  const hasHeader = options.header ?? byName !== undefined;
  const choice = byName ?? findByShape(head, hasHeader, names?.length);
  const notes = describe(head, choice, hasHeader, options);
  if (options.header === undefined) {
    const cells = choice.sample.rows[0]?.cells ?? [];
    const suspect = names
      ? named?.row === 0 && cells.every((cell) => cell !== '')
      : cells.length > 0 && cells.every((cell) => /^\s*[\p{L}_]/u.test(cell));
    if (hasHeader)
      notes.push('read the row that names the columns as a header. If it is data, set the option header to false.');
    else if (suspect) notes.push('the first row is read as data. If it is a header, set the option header to true.');
  }
  return { ...choice, hasHeader, notes };
}

/** Whether the header and the rows below it all have a space after the delimiter, as a typed table does. */
export function isSpaced({ sample, row, hasHeader }: Detection): boolean {
  const [header, ...rows] = sample.rows.slice(row);
  if (!hasHeader || rows.length === 0) return false;
  return [...header.cells.slice(1), ...rows.map(({ cells }) => cells[1])].every((cell) => cell?.startsWith(' '));
}
