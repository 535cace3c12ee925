/** The first rows of a CSV file, under each delimiter that it might have. */
import { isUtf8 } from 'node:buffer';
import { afterLineBreak, lineEnd } from '../../values/records/ascii.js';
import { type CsvField, CsvSplitter } from '../../values/records/csv-splitter.js';
import type { CsvOptions } from '../text/options.js';
import { readText, type TextFile } from '../text/text-file.js';
import { ENOUGH, visitRecords, windowOn } from '../text/window.js';

const USUAL_DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 50;
const FIRST_READ = 32 * 1024;

export interface SampleRow {
  readonly cells: readonly string[];
  readonly start: number;
  readonly next: number;
  readonly isUtf8: boolean;
  readonly fields: readonly CsvField[];
}

export interface Sample {
  readonly delimiter: string;
  /** Without comments, and rows that show nothing and so tell nothing of the layout. */
  readonly rows: readonly SampleRow[];
}

export interface Head {
  /** After a `sep=` line, and the lines that the option skipRows names. */
  readonly start: number;
  readonly hasSepLine: boolean;
  /** The likelier delimiter first. */
  readonly samples: readonly Sample[];
}

function sampleWith(delimiter: string, bytes: Buffer, base: number, whole: boolean, options: CsvOptions): Sample {
  const splitter = new CsvSplitter({ ...options, delimiter });
  const rows: SampleRow[] = [];
  for (let at = 0; at < bytes.length && rows.length < SAMPLE_ROWS; ) {
    const record = splitter.record(bytes, at, bytes.length, whole || bytes.length > options.maxRecordBytes);
    if (!record || (record.next === bytes.length && !whole)) break;
    const { fields, next } = record;
    const cells = fields.map(({ text }) => text);
    if (fields.some(({ text, quoted }) => quoted || text.trim() !== ''))
      rows.push({ cells, fields, start: base + at, next: base + next, isUtf8: isUtf8(bytes.subarray(at, next)) });
    at = next;
  }
  return { delimiter, rows };
}

function afterLines(file: TextFile, count: number, maxBytes: number): Promise<number> {
  let left = count;
  return visitRecords(windowOn(file, file.start, file.start, maxBytes), ({ bytes, at, limit }) =>
    left-- > 0 ? afterLineBreak(bytes, lineEnd(bytes, at, limit), limit) : ENOUGH,
  );
}

export async function readHead(file: TextFile, options: CsvOptions): Promise<Head> {
  const { sep, skipRows, maxRecordBytes } = options;
  const top = await readText(file, file.start, FIRST_READ);
  const sepLine = /^("?)sep=([^\r\n])\1[,;\t]*(?:\r\n?|\n|$)/i.exec(top.toString('utf8', 0, 256));
  const known = sep ?? sepLine?.[2];
  const hasSepLine = sepLine !== null && sepLine[2] === known;
  const start = skipRows
    ? await afterLines(file, skipRows, maxRecordBytes)
    : file.start + (hasSepLine ? Buffer.byteLength(sepLine[0]) : 0);
  const delimiters = known === undefined ? USUAL_DELIMITERS.filter((mark) => mark !== options.quote) : [known];
  for (let length = FIRST_READ; ; length *= 8) {
    const bytes = start === file.start && length === FIRST_READ ? top : await readText(file, start, length);
    const whole = bytes.length < length;
    const samples = delimiters.map((delimiter) => sampleWith(delimiter, bytes, start, whole, options));
    if (whole || length > maxRecordBytes || samples[0].rows.length >= 8) return { start, hasSepLine, samples };
  }
}
