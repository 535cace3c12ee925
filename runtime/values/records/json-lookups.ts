/** The functions that look into JSON text. */
import { remembering } from '../remember.js';
import { newSpan, type Span, spanOf, spanOfText } from '../text/spans.js';
import { copyBytes, writeUtf8 } from '../utf8.js';
import { CLOSE_BRACKET, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET, SPACE } from './ascii.js';
import { wellFormed } from './json-converter.js';
import { type JsonIndex, type JsonKey, type JsonNode, jsonKey, ROOT } from './json-index.js';
import { compactJson, jsonAsString } from './json-text.js';

const opensWith = (json: JsonIndex, mark: number): boolean => json.isReadable() && json.firstByte(ROOT) === mark;

export function jsonArrayLength(json: JsonIndex): number | null {
  if (!opensWith(json, OPEN_BRACKET)) return null;
  let length = 0;
  for (let item = json.inside(ROOT); item < json.after(ROOT); item = json.after(item)) length++;
  return length;
}

export function jsonObjectKeys(json: JsonIndex): readonly string[] | null {
  if (!opensWith(json, OPEN_BRACE)) return null;
  const keys: string[] = [];
  for (let key = json.inside(ROOT); key < json.after(ROOT); key = json.after(json.after(key))) {
    const text = json.valueAt(key) as string;
    keys.push(json.isPlainString(key) ? text : wellFormed(text));
  }
  return keys;
}

export const compileJsonKey = /* @__PURE__ */ remembering(jsonKey);

/** The text of the key's last value that is not null. */
export function jsonField(json: JsonIndex, sought: JsonKey): Span | null {
  if (!opensWith(json, OPEN_BRACE)) return null;
  let found = ROOT;
  for (let key = json.inside(ROOT); key < json.after(ROOT); key = json.after(json.after(key)))
    if (json.isKey(key, sought) && !json.isNull(json.after(key))) found = json.after(key);
  return found === ROOT ? null : textAt(json, found);
}

/** Compact JSON, as it is written. */
class Output {
  size = 0;
  private bytes = new Uint8Array(256);

  mark(byte: number): void {
    this.reserve(1);
    this.bytes[this.size++] = byte;
  }

  value(json: JsonIndex, node: JsonNode, escapeSurrogates: boolean): void {
    const first = json.firstByte(node);
    if (json.isVerbatim(node)) {
      this.reserve(json.endOf(node) - json.startOf(node));
      this.size = copyBytes(json.bytes, json.startOf(node), json.endOf(node), this.bytes, this.size);
    } else if (first === OPEN_BRACE || first === OPEN_BRACKET) {
      this.mark(first);
      for (let part = json.inside(node), index = 0; part < json.after(node); part = json.after(part), index++) {
        if (index > 0) this.mark(first === OPEN_BRACE && index % 2 === 1 ? COLON : COMMA);
        this.value(json, part, escapeSurrogates);
      }
      this.mark(json.bytes[json.endOf(node) - 1]);
    } else {
      const text = compactJson(json.valueAt(node), escapeSurrogates);
      this.reserve(text.length * 3);
      this.size = writeUtf8(text, this.bytes, this.size);
    }
  }

  remove(at: number): void {
    this.bytes.copyWithin(at, at + 1, this.size--);
  }

  toSpan(): Span {
    const span = newSpan(this.size);
    copyBytes(this.bytes, 0, this.size, span.buffer, span.start);
    return span;
  }

  private reserve(count: number): void {
    if (this.size + count <= this.bytes.length) return;
    const grown = new Uint8Array((this.size + count) * 2);
    grown.set(this.bytes);
    this.bytes = grown;
  }
}

const output = /* @__PURE__ */ new Output();

/** A string's content, or any other value as JSON. */
function textAt(json: JsonIndex, node: JsonNode): Span {
  if (json.isPlainString(node)) return spanOf(json.bytes, json.startOf(node) + 1, json.endOf(node) - 1);
  if (json.isVerbatim(node)) return spanOf(json.bytes, json.startOf(node), json.endOf(node));
  const first = json.firstByte(node);
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET) return spanOfText(jsonAsString(json.valueAt(node)));
  output.size = 0;
  output.value(json, node, true);
  return output.toSpan();
}

// The paths of `get_json_object`, with the rules for wildcards that Spark took over from Hive.

const EVERY = -1;

const STEP = /\s*(?:(\.\*|\['\*'\])|\['\s*([^']+)'\s*\])|\.\s*([^.[\s][^.[]*)|\[(?:\*|\s*(\d+))\]/gy;

/** Each step is a key, an index or EVERY. Null for a path that can match nothing: one that is not valid, or has `.*`. */
function readSteps(text: string): (JsonKey | number)[] | null {
  if (!text.startsWith('$')) return null;
  const matches = [...text.slice(1).matchAll(STEP)];
  const length = matches.reduce((sum, [step]) => sum + step.length, 1);
  if (length < text.length || matches.some(([, anyKey]) => anyKey)) return null;
  return matches.map(([, , quoted, key, index]) =>
    (quoted ?? key) ? jsonKey(quoted ?? key) : index === undefined ? EVERY : Number(index),
  );
}

/** `raw` leaves a string unquoted, and is only for a path with no wildcard. `flat` dissolves arrays. */
type Style = 'raw' | 'quoted' | 'flat';

class JsonPath {
  private readonly isValid: boolean;
  private readonly steps: readonly (JsonKey | number)[];
  /** What the style `raw` found, or -1. Everything else goes to the output. */
  private found = -1;
  /** Where the innermost list of texts begins in the output. The outermost, at 0, has no brackets and no commas. */
  private listStart = 0;
  private escapeSurrogates = true;

  constructor(text: string) {
    const steps = readSteps(text);
    this.isValid = steps !== null;
    this.steps = steps ?? [];
  }

  find(json: JsonIndex): Span | null {
    this.found = -1;
    this.listStart = 0;
    this.escapeSurrogates = true;
    output.size = 0;
    if (!this.isValid || !json.isReadable() || !this.select(json, ROOT, 0, 'raw')) return null;
    return this.found < 0 ? output.toSpan() : textAt(json, this.found);
  }

  /** Whether anything matched. Brackets may be written even if nothing did. */
  private select(json: JsonIndex, node: JsonNode, at: number, style: Style): boolean {
    const { steps } = this;
    const first = json.firstByte(node);
    const end = json.after(node);
    if (at === steps.length) {
      if (style === 'flat' && first === OPEN_BRACKET) return this.selectEach(json, node, at, style) > 0;
      if (style === 'raw') this.found = node;
      else {
        this.separate();
        output.value(json, node, this.escapeSurrogates);
      }
      return true;
    }
    const step = steps[at];
    if (typeof step === 'object') {
      for (let key = json.inside(node); first === OPEN_BRACE && key < end; key = json.after(json.after(key))) {
        const value = json.after(key);
        if (json.isKey(key, step) && !json.isNull(value) && this.select(json, value, at + 1, style)) return true;
      }
      return false;
    }
    if (first !== OPEN_BRACKET) return false;
    if (step === EVERY) return this.selectAll(json, node, at + 1, style);
    let item = json.inside(node);
    for (let index = 0; index < step && item < end; index++) item = json.after(item);
    return item < end && this.select(json, item, at + 1, this.isEvery(at + 1) ? 'quoted' : style);
  }

  private selectEach(json: JsonIndex, array: JsonNode, at: number, style: Style): number {
    let count = 0;
    for (let item = json.inside(array); item < json.after(array); item = json.after(item))
      if (this.select(json, item, at, style)) count++;
    return count;
  }

  private selectAll(json: JsonIndex, array: JsonNode, at: number, style: Style): boolean {
    const { listStart, escapeSurrogates } = this;
    const twice = this.isEvery(at);
    const keepsBrackets = twice || style === 'quoted';
    const before = output.size;
    this.separate();
    output.mark(OPEN_BRACKET);
    this.listStart = output.size;
    this.escapeSurrogates &&= keepsBrackets;
    const count = this.selectEach(json, array, twice ? at + 1 : at, twice || style === 'flat' ? 'flat' : 'quoted');
    if (keepsBrackets || count > 1) output.mark(CLOSE_BRACKET);
    else if (count === 1) output.remove(this.listStart - 1);
    else output.size = before;
    this.listStart = listStart;
    this.escapeSurrogates = escapeSurrogates;
    return count > 0;
  }

  private isEvery(at: number): boolean {
    return at < this.steps.length && this.steps[at] === EVERY;
  }

  private separate(): void {
    if (output.size > this.listStart) output.mark(this.listStart === 0 ? SPACE : COMMA);
  }
}

export const compileJsonPath = /* @__PURE__ */ remembering((text: string) => new JsonPath(text));
