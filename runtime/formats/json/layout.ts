/** Whether a JSON file has a record on each line or is a document, and how to take its lines apart. */
import type { FileInfo } from '../../storage/storage.js';
import { afterLineBreak, lineEnd } from '../../values/records/ascii.js';
import {
  type JsonObject,
  JsonParser,
  JsonSyntaxFault,
  type JsonValue,
  jsonText,
} from '../../values/records/json-parser.js';
import { decodeUtf8 } from '../../values/utf8.js';
import { invalidUtf8, shown } from '../text/faults.js';
import { displayPath } from '../text/files.js';
import type { JsonOptions } from '../text/options.js';
import { cannotRead, openTextFile, readText, type TextFile } from '../text/text-file.js';
import type { TextWindow } from '../text/window.js';
import { unmask } from './document.js';

export interface JsonLayout {
  readonly file: TextFile;
  readonly isDocument: boolean;
}

/** An array, or a first record that goes on after a line break where a damaged line of JSON Lines would not. */
const DOCUMENT = /^\s*(?:\[\s*(?:[{\]]|$)|\{[ \t]*[\r\n]\s*["']|\{[^\r\n]*[,{[][ \t]*[\r\n]\s*["'])/;

export async function inspectJson(
  info: FileInfo,
  options: JsonOptions,
  note: (message: string) => void,
): Promise<JsonLayout> {
  const file = await openTextFile(info, options.encoding, note);
  const head = options.multiLine ? '' : decodeUtf8(await readText(file, file.start, 16 * 1024));
  const isDocument = options.multiLine || DOCUMENT.test(head);
  if (isDocument && options.allowComments)
    cannotRead(file, 'the option allowComments works only with a record on each line.');
  if (isDocument && !options.multiLine)
    note(
      `${displayPath(file.path)}: read as ${head.trimStart()[0] === '[' ? 'a JSON array' : 'records that span lines'}.`,
    );
  return { file, isDocument };
}

export interface JsonLine {
  readonly text: string;
  /** A line may hold none, or several, one after another or in an array. */
  readonly records: readonly JsonObject[];
  /** Why the line cannot be read. */
  readonly problem?: string;
  /** Where the next line starts. */
  readonly next: number;
}

function recordsIn(text: string, options: JsonOptions): Pick<JsonLine, 'records' | 'problem'> {
  const parser = new JsonParser(text, options);
  const records: JsonValue[] = [];
  try {
    while (!parser.atEnd()) {
      const value = parser.value();
      if (typeof value === 'object' && value?.kind === 'array') for (const item of value.items) records.push(item);
      else records.push(value);
      parser.accept(',');
    }
  } catch (error) {
    if (!(error instanceof JsonSyntaxFault)) throw error;
    const advice =
      error.offset >= text.length && !options.multiLine
        ? ' If records span lines, set the option multiLine to true.'
        : '';
    return { records: [], problem: `${shown(text)} is not valid JSON: ${error.reason}.${advice}` };
  }
  const stray = records.find((value) => typeof value !== 'object' || value?.kind !== 'object');
  return stray === undefined
    ? { records: records as JsonObject[] }
    : { records: [], problem: `${shown(jsonText(stray))} is not a JSON object.` };
}

/** Parses the line at `window.at`. */
export function readJsonLine(window: TextWindow, layout: JsonLayout, options: JsonOptions): JsonLine {
  const { bytes, at, limit } = window;
  const end = lineEnd(bytes, at, limit);
  const next = afterLineBreak(bytes, end, limit);
  const raw = decodeUtf8(bytes, at, end);
  const text = layout.isDocument ? unmask(raw) : raw;
  if (raw.includes('\ufffd') && !window.isValidUtf8(at, end))
    return { text, next, records: [], problem: invalidUtf8(text) };
  // Files that were joined end to end may each have brought a byte-order mark.
  return { text, next, ...recordsIn(text[0] === '\ufeff' ? text.slice(1) : text, options) };
}
