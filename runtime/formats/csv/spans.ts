/** Splits usual CSV records with assembly/csv.ts. */
import type { CsvSplitter } from '../../values/records/csv-splitter.js';
import { decimalMarkOf } from '../../values/records/value-parsers.js';
import { type DataType, isFloating, isIntegral, isNumeric } from '../../values/types.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { At, Heap, Region } from '../assembly/heap.js';
import type { CsvOptions } from '../text/options.js';
import { NULL_LENGTH, runRows, SPAN_BYTES, type SpannedText, type SpanTarget } from '../text/spanned-text.js';
import { type Spelling, valueRule } from '../text/value-rule.js';

export function csvRule(heap: Heap, type: DataType, options: CsvOptions, spelling: Spelling = {}): SpanTarget['rule'] {
  const { locale, nanValue, positiveInf, negativeInf } = options;
  if (type.kind === 'string' || type.kind === 'binary') return 'copy';
  if (isNumeric(type) && !isIntegral(type) && locale !== undefined && decimalMarkOf(locale) !== '.') return undefined;
  if (isFloating(type) && [nanValue, positiveInf, negativeInf].some((text) => /^-?\d/.test(text ?? '')))
    return undefined;
  return valueRule(heap, type, options, spelling);
}

export class CsvSpans {
  /** The spans of each field. Those that are not wanted share theirs. */
  readonly columns: readonly Region[];
  private readonly dialect: At;
  private readonly maxRows: number;

  constructor(
    private readonly text: SpannedText,
    splitter: CsvSplitter,
    { nullValue, emptyValue }: CsvOptions,
    isWanted: readonly boolean[],
    maxRows: number,
  ) {
    const { heap } = text;
    this.maxRows = Math.min(maxRows, runRows(isWanted.length));
    const newSpans = (): Region => {
      const region = heap.region();
      region.extend(this.maxRows * SPAN_BYTES);
      return region;
    };
    const unwanted = newSpans();
    this.columns = isWanted.map((wanted) => (wanted ? newSpans() : unwanted));
    const keep = (data: ArrayBufferView): At => heap.region().append(data);
    const [nullText, emptyText] = [encodeUtf8(nullValue), encodeUtf8(emptyValue)];
    const { ignoreLeadingWhiteSpace, ignoreTrailingWhiteSpace, multiLine } = splitter.dialect;
    this.dialect = keep(
      Int32Array.of(
        isWanted.length,
        keep(Int32Array.from(this.columns, ({ at }) => at)),
        keep(splitter.delimiter),
        splitter.delimiter.length,
        splitter.quote,
        splitter.escape,
        splitter.comment,
        Number(ignoreLeadingWhiteSpace === true),
        Number(ignoreTrailingWhiteSpace),
        [false, true, undefined].indexOf(multiLine),
        keep(nullText),
        nullValue === '' ? NULL_LENGTH : nullText.length,
        keep(emptyText),
        emptyValue === nullValue ? NULL_LENGTH : emptyText.length,
      ),
    );
  }

  /** Splits records that start before this index of the window, until one is unusual, and counts them. */
  split(stop: number, maxRows = this.maxRows): number {
    const rows = Math.min(maxRows, this.maxRows);
    const starts = this.text.beginRun(rows);
    const { heap, origin, spare, window } = this.text;
    const [from, limit] = [origin + window.at, origin + window.limit];
    return heap.loops.splitCsv(this.dialect, from, origin + stop, limit, spare, rows, window.base - origin, starts);
  }
}
