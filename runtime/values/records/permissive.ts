/** What `from_json` and `from_csv` share. They take all that Spark takes, where our file readers are warier. */
import { MALFORMED_RECORD_IN_PARSING } from '../conditions.js';
import { parseCalendarInterval, parseDate, parseTimestamp, parseTimestampNtz, zoneFor } from '../datetime/index.js';
import { fail, subCondition } from '../error.js';
import { parseDecimal } from '../numeric/index.js';
import type { DataType, Datum, Field } from '../types.js';
import { orNull, type ValueFormat, type ValueParser, valueParser } from './value-parsers.js';

export interface ParsingOptions extends ValueFormat {
  readonly mode?: string;
  readonly columnNameOfCorruptRecord?: string;
}

/** As in Spark, a 'GMT' before an offset is dropped if the text cannot be read with it. */
const orWithoutGmt =
  (parse: ValueParser): ValueParser =>
  (text) =>
    parse(text) ?? (text.includes('GMT') ? parse(text.replace('GMT', '')) : null);

export function permissiveParser(type: DataType, format: ValueFormat): ValueParser {
  const zone = zoneFor(format.timeZone);
  if (type.kind === 'decimal') {
    return (text) => (text === text.trim() ? parseDecimal(text.replaceAll(',', ''), type.precision, type.scale) : null);
  }
  if (type.kind === 'interval') return orNull(parseCalendarInterval);
  if (type.kind === 'date' && format.dateFormat === undefined) return orWithoutGmt(parseDate);
  if (type.kind === 'timestamp' && format.timestampFormat === undefined)
    return orWithoutGmt((text) => parseTimestamp(text, zone));
  if (type.kind === 'timestamp_ntz' && format.timestampNTZFormat === undefined)
    return (text) => parseTimestampNtz(text, false);
  return valueParser(type, format);
}

export function corruptColumnIndex(fields: readonly Field[], options: ParsingOptions): number {
  return fields.findIndex(({ name }) => name === (options.columnNameOfCorruptRecord ?? '_corrupt_record'));
}

/** Why a record is malformed. `kind` is Spark's sub-condition. */
export interface Malformation {
  readonly reason: string;
  readonly kind?: string;
}

export function failIfStrict(
  { mode }: ParsingOptions,
  text: string,
  { reason, kind = 'WITHOUT_SUGGESTION' }: Malformation,
): void {
  if (mode !== 'FAILFAST') return;
  const shown = text.length > 100 ? `${text.slice(0, 100)}…` : text;
  fail(
    subCondition(MALFORMED_RECORD_IN_PARSING, kind),
    `'${shown}' cannot be read, and the mode is FAILFAST: ${reason}.`,
  );
}

/** A struct's fields, apart from the one that gets the text of a malformed record. */
export class RecordLayout {
  readonly fields: readonly Field[];
  private readonly corruptIndex: number;

  constructor(
    declared: readonly Field[],
    private readonly options: ParsingOptions,
  ) {
    this.corruptIndex = corruptColumnIndex(declared, options);
    this.fields = declared.filter((_, index) => index !== this.corruptIndex);
  }

  get keepsCorruptRecord(): boolean {
    return this.corruptIndex >= 0;
  }

  finish(text: string, read: readonly Datum[] | null, fault: Malformation | undefined, kept = text): readonly Datum[] {
    if (fault) failIfStrict(this.options, text, fault);
    const datums = read ?? this.fields.map(() => null);
    return this.corruptIndex < 0 ? datums : datums.toSpliced(this.corruptIndex, 0, fault && text ? kept : null);
  }
}
