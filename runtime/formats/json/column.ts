import { type JsonConverter, type JsonMismatch, jsonConverter } from '../../values/records/json-converter.js';
import { parseJson } from '../../values/records/json-parser.js';
import type { Datum } from '../../values/types.js';
import type { Region } from '../assembly/heap.js';
import type { ColumnBuilder } from '../text/column-builder.js';
import type { JsonOptions } from '../text/options.js';
import { SPAN_BYTES, type SpannedText, type SpanTarget } from '../text/spanned-text.js';
import { valueRule } from '../text/value-rule.js';
import { unmask } from './document.js';
import { Place } from './place.js';

/** A column, or a part of a nested one, with the spans that the splitter finds for it. */
export class JsonColumn implements SpanTarget {
  readonly place: Place;
  readonly spans: Region;
  readonly rule: SpanTarget['rule'];
  private readonly parts: readonly JsonColumn[];
  private readonly hasEntries: boolean;
  private converter: JsonConverter | undefined;

  constructor(
    private readonly text: SpannedText,
    readonly column: ColumnBuilder,
    private readonly options: JsonOptions,
    rows: number,
  ) {
    const { type } = column.field;
    const { kind } = type;
    this.hasEntries = kind === 'array' || kind === 'map';
    const isNested = kind === 'struct' || kind === 'array' || kind === 'map';
    this.place = new Place(text, isNested ? kind : kind === 'string' ? 'text' : 'token');
    this.rule = kind === 'string' ? 'copy' : valueRule(text.heap, type, options, { isJson: true });
    this.spans = text.heap.region();
    this.parts = column.children.map((child) => new JsonColumn(text, child, options, rows));
    const { place, parts } = this;
    if (kind === 'struct') for (const part of parts) place.addMember(part.column.field.name, part.place);
    place.set('skipsOtherKeys', 1);
    if (kind === 'map') place.set('key', parts[0].place.at);
    if (this.hasEntries) place.set('element', parts[parts.length - 1].place.at);
    place.set('capacity', rows);
    this.makeSpans(rows);
  }

  convert(token: string): Datum | undefined {
    this.converter ??= jsonConverter(this.column.field.type, this.options);
    const mismatches: JsonMismatch[] = [];
    const datum = this.converter(parseJson(unmask(token)), mismatches);
    return mismatches.length === 0 ? datum : undefined;
  }

  /** Fills the column from row `first` on, up to a value that does not fit. Gives how many did. */
  fill(first: number, count: number): number {
    const { text, column, spans, parts } = this;
    if (count === 0) return 0;
    if (!this.hasEntries && column.field.type.kind !== 'struct') return text.fill(this, first, count);
    text.fillValidity(column, spans.at, first, count);
    if (!this.hasEntries) return parts.reduce((fitting, part) => part.fill(first, fitting), count);
    const start = column.words[first];
    column.words.set(text.endsOf(spans.at, count, start), first + 1);
    column.reserveEntries(column.words[first + count]);
    const entries = parts.reduce((fitting, part) => part.fill(start, fitting), column.words[first + count] - start);
    let rows = count;
    while (column.words[first + rows] > start + entries) rows--;
    return rows;
  }

  /** Makes the spans of the first rows null again, for the next run. True if entries lacked room, which they now have. */
  clear(rows: number): boolean {
    const { place, spans } = this;
    spans.contents().fill(0xff, 0, rows * SPAN_BYTES);
    const partRows = this.hasEntries ? place.get('entries') : rows;
    let hasGrown = false;
    for (const part of this.parts) hasGrown = part.clear(partRows) || hasGrown;
    if (!this.hasEntries) return hasGrown;
    place.set('entries', 0);
    if (partRows < place.get('capacity')) return hasGrown;
    place.set('capacity', partRows * 2);
    for (const part of this.parts) part.growSpans(partRows * 2);
    return true;
  }

  private growSpans(rows: number): void {
    this.makeSpans(rows);
    if (!this.hasEntries) for (const part of this.parts) part.growSpans(rows);
  }

  private makeSpans(rows: number): void {
    this.place.set('spans', this.spans.clear().extend(rows * SPAN_BYTES));
    this.spans.contents().fill(0xff);
  }
}
