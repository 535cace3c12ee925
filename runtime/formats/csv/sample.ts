/** The first rows of a CSV file, under each delimiter that it might have. */
import { isUtf8 } from 'node:buffer';
import { type CsvRecord, CsvSplitter } from '../../values/records/csv-splitter.js';
import type { CsvOptions } from '../text/options.js';
import { readText, type TextFile } from '../text/text-file.js';

const USUAL_DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 50;
const FIRST_READ = 32 * 1024;

export interface SampleRow {
  readonly cells: readonly string[];
  readonly start: number;
  readonly next: number;
  readonly isUtf8: boolean;
}

export interface Sample {
  readonly delimiter: string;
  /** Without comments and blank rows. */
  readonly rows: readonly SampleRow[];
}

export interface Head {
  /** After a `sep=` line, if there is one. */
  readonly start: number;
  /** The likelier delimiter first. */
  readonly samples: readonly Sample[];
}

/** A comment, or nothing but spaces and delimiters, which is how a spreadsheet saves an empty row. */
export function isBlankRecord({ fields }: CsvRecord): boolean {
  return fields.every(({ text, quoted }) => !quoted && text.trim() === '');
}

function sampleWith(
  delimiter: string,
  bytes: Buffer,
  from: number,
  base: number,
  whole: boolean,
  options: CsvOptions,
): Sample {
  const splitter = new CsvSplitter({ ...options, delimiter });
  const rows: SampleRow[] = [];
  for (let at = from; at < bytes.length && rows.length < SAMPLE_ROWS; ) {
    const record = splitter.record(bytes, at, bytes.length);
    if (!record || (record.next === bytes.length && !whole)) break;
    const { fields, next } = record;
    const cells = fields.map(({ text }) => text);
    if (!isBlankRecord(record))
      rows.push({ cells, start: base + at, next: base + next, isUtf8: isUtf8(bytes.subarray(at, next)) });
    at = next;
  }
  return { delimiter, rows };
}

export async function readHead(file: TextFile, options: CsvOptions): Promise<Head> {
  for (let length = FIRST_READ; ; length *= 8) {
    const bytes = await readText(file, file.start, length);
    const whole = bytes.length < length;
    const declared = /^("?)sep=([^\r\n])\1[,;\t]*(?:\r\n?|\n|$)/i.exec(bytes.toString('utf8', 0, 256));
    const from = declared ? Buffer.byteLength(declared[0]) : 0;
    const known = options.sep ?? declared?.[2];
    const delimiters = known === undefined ? USUAL_DELIMITERS.filter((mark) => mark !== options.quote) : [known];
    const samples = delimiters.map((delimiter) => sampleWith(delimiter, bytes, from, file.start, whole, options));
    if (whole || length > options.maxRecordBytes || samples[0].rows.length >= 8)
      return { start: file.start + from, samples };
  }
}
