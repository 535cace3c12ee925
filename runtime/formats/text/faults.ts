/** What is wrong with a record, and how the user hears of it. */
import { type Condition, PartexError } from '../../values/error.js';
import { type DataType, isDatetime, isIntegral, isNumeric, typeName } from '../../values/types.js';
import type { TextOptions } from './options.js';
import { displayPath } from './standard-input.js';
import { lineAt, type TextFile } from './text-file.js';

/** Thrown where only the offset is known. Counting lines takes another read, which `withLine` does. */
export class RecordFault {
  constructor(
    readonly condition: Condition,
    readonly offset: number,
    readonly reason: string,
    readonly column?: string,
  ) {}
}

export async function withLine(error: unknown, file: TextFile): Promise<unknown> {
  if (!(error instanceof RecordFault)) return error;
  const column = error.column === undefined ? '' : `, column ${error.column}`;
  const place = `${displayPath(file.path)}, line ${await lineAt(file, error.offset)}${column}`;
  return new PartexError(error.condition, `${place}: ${error.reason}`);
}

/** A value for a message: short, and with nothing that a terminal would act on or hide. */
export function shown(text: string): string {
  const start = text.length > 100 ? `${text.slice(0, 100)}…` : text;
  const visible = start.replace(/[\p{Cc}\p{Cf}]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `'${visible}'`;
}

export function invalidUtf8(text: string): string {
  const excerpt = text.slice(Math.max(0, text.indexOf('\ufffd') - 40));
  return `${shown(excerpt)} is not valid UTF-8. If the file is in a legacy code page, set the option encoding, for example to 'windows-1252'.`;
}

export function strayQuote(place: string): string {
  const advice =
    "Close it, or set the option quote to '' if quotes are plain text, or multiLine to false if each line is a record.";
  return `a quote in ${place} is never closed, or not where a record could end. ${advice}`;
}

function datetimeAdvice(text: string, type: DataType, options: TextOptions): string {
  const option = ({ date: 'dateFormat', timestamp: 'timestampFormat' } as const)[type.kind as 'date' | 'timestamp'];
  const name = option ?? 'timestampNTZFormat';
  if (options[name] !== undefined) return `It does not fit the option ${name}, ${shown(options[name])}.`;
  if (/^\d+(\.\d+)?$/.test(text))
    return `If it counts days or seconds, declare the column as a number and convert it. If not, set the option ${name}.`;
  const parts = /^\d\d?([./-])\d\d?\1(\d{4}|\d\d)(?!\d)(?: \d\d?:\d\d(:\d\d)?( [AP]M)?)?/.exec(text);
  if (!parts) return `If it is not in ISO form, give its pattern in the option ${name}.`;
  const [, mark, year, seconds, half] = parts;
  const time = text.includes(':') ? ` ${half ? 'h' : 'H'}:mm${seconds ? ':ss' : ''}${half ? ' a' : ''}` : '';
  const rest = `${mark}${'y'.repeat(year.length)}${time}`;
  return `The order of day and month is not guessed: set the option ${name} to 'd${mark}M${rest}' or 'M${mark}d${rest}'.`;
}

/** The option that would make sense of the text, if there is one. */
function advice(text: string, type: DataType, options: TextOptions): string {
  if (/^(null|none|nil|n\/?a|#n\/a|nan|#[a-z/0]+[!?]|\\n|-|\?)$/i.test(text))
    return 'nullValue' in options ? 'If it stands for null, set the option nullValue.' : '';
  if (isDatetime(type)) return datetimeAdvice(text, type, options);
  if (!('nullValue' in options) && !/\d,\d/.test(text)) return '';
  if (text !== text.trim())
    return 'To ignore the spaces, set the options ignoreLeadingWhiteSpace and ignoreTrailingWhiteSpace.';
  if (!isNumeric(type) || !/^[+-]?[\d.,'\u2019\s]*\d$/.test(text)) return '';
  if (/^[+-]?\d+$/.test(text)) return 'It is out of range.';
  if (options.locale !== undefined) return `It is out of range or does not fit the option locale, '${options.locale}'.`;
  if (!isIntegral(type) && /^[+-]?\d*\.\d+$/.test(text)) return 'It is out of range.';
  if (/^[+-]?\d*\.(\d\d?|\d{4,})$/.test(text)) return 'Declare the column as DECIMAL or DOUBLE.';
  return "Decimal commas and thousands marks are not guessed: set the option locale, for example to 'de-DE' for 1.234,5 or 'en-US' for 1,234.5.";
}

export function invalidValue(text: string, type: DataType, options: TextOptions): string {
  return `${shown(text)} is not a valid ${typeName(type).toUpperCase()}. ${advice(text, type, options)}`.trimEnd();
}
