/** Where the values of a JSON text lie in its bytes. One pass finds them all, and builds none. */
import { decodeUtf8, encodeUtf8, NO_BYTES } from '../utf8.js';
import { BACKSLASH, COLON, COMMA, DOUBLE_QUOTE, MINUS, OPEN_BRACE, OPEN_BRACKET, PLUS, SPACE } from './ascii.js';
import { type JsonValue, MAX_JSON_DEPTH, parseJson } from './json-parser.js';
import { standardJson, tryJson } from './json-text.js';

/** A value or a key, as its place in the index. An object's members follow it, each as its key and then its value. */
export type JsonNode = number;

export const ROOT: JsonNode = 0;

// What the index holds for each node.
const START = 0;
const END = 1;
const NEXT = 2;
/** 0 if Spark would write the value just as it stands. */
const ODDITIES = 3;
const NODE_SIZE = 4;

// The oddities of a string.
const HAS_ESCAPE = 1;
const HAS_PAIR = 2;

const POINT = 0x2e;
const ZERO = 0x30;
const LETTER_N = 0x6e;

/** In place of a position. */
const NOT_STANDARD = -1;

const WORDS = /* @__PURE__ */ ['true', 'false', 'null'].map(encodeUtf8);

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** 1 for the bytes that a string holds with no more ado. */
const ORDINARY = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= SPACE && byte < 0xf0 && byte !== DOUBLE_QUOTE && byte !== BACKSLASH),
);

/** Each private method that reads something takes its position, and gives the position after it. */
export class JsonIndex {
  bytes: Uint8Array = NO_BYTES;
  start = 0;
  end = 0;
  private form: 'standard' | 'unknown' | 'respelt' | 'invalid' = 'invalid';
  private nodes = new Int32Array(16 * NODE_SIZE);
  private size = 0;
  private oddities = 0;

  load(bytes: Uint8Array, start: number, end: number): this {
    // Storing a reference costs more than comparing it.
    if (this.bytes !== bytes) this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.size = 0;
    this.oddities = 0;
    const after = this.value(this.spaces(start), 0);
    this.form = after !== NOT_STANDARD && this.spaces(after) === end ? 'standard' : 'unknown';
    return this;
  }

  /** For bytes that do not change while the index lives, so that the calls on one text share a pass. */
  loadOnce(bytes: Uint8Array, start: number, end: number): this {
    return start === this.start && end === this.end && bytes === this.bytes ? this : this.load(bytes, start, end);
  }

  /** Whether the text is standard JSON, and so has nodes. */
  get isStandard(): boolean {
    return this.form === 'standard';
  }

  /** Whether there are nodes, once a text that is JSON only to Spark has been written again in the standard way. */
  isReadable(): boolean {
    if (this.form === 'unknown') {
      const value = tryJson(decodeUtf8(this.bytes, this.start, this.end));
      const bytes = value === undefined ? undefined : encodeUtf8(standardJson(value));
      if (bytes) this.load(bytes, 0, bytes.length);
      this.form = bytes ? 'respelt' : 'invalid';
    }
    return this.form !== 'invalid';
  }

  startOf(node: JsonNode): number {
    return this.nodes[node + START];
  }

  endOf(node: JsonNode): number {
    return this.nodes[node + END];
  }

  /** The first element or key, which is `after(node)` if there is none. */
  inside(node: JsonNode): JsonNode {
    return node + NODE_SIZE;
  }

  /** What follows the node and all that it holds. */
  after(node: JsonNode): JsonNode {
    return this.nodes[node + NEXT];
  }

  /** It tells what kind of value this is. */
  firstByte(node: JsonNode): number {
    return this.bytes[this.nodes[node + START]];
  }

  isNull(node: JsonNode): boolean {
    return this.firstByte(node) === LETTER_N;
  }

  /** Whether Spark would write the value just as it stands. */
  isVerbatim(node: JsonNode): boolean {
    return this.nodes[node + ODDITIES] === 0;
  }

  /** Whether it is a string whose content is the bytes between its quotes. */
  isPlainString(node: JsonNode): boolean {
    return this.firstByte(node) === DOUBLE_QUOTE && (this.nodes[node + ODDITIES] & HAS_ESCAPE) === 0;
  }

  isKey(node: JsonNode, { text, bytes }: JsonKey): boolean {
    if ((this.nodes[node + ODDITIES] & HAS_ESCAPE) !== 0) return this.valueAt(node) === text;
    const start = this.startOf(node) + 1;
    return this.endOf(node) - 1 - start === bytes.length && this.holds(start, bytes);
  }

  valueAt(node: JsonNode): JsonValue {
    const start = this.startOf(node);
    const end = this.endOf(node);
    if (this.isPlainString(node)) return decodeUtf8(this.bytes, start + 1, end - 1);
    const text = decodeUtf8(this.bytes, start, end);
    const first = this.bytes[start];
    if (first === MINUS || isDigit(first)) return { kind: 'number', text };
    return first === OPEN_BRACE || first === OPEN_BRACKET ? parseJson(text) : JSON.parse(text);
  }

  private byteAt(at: number): number {
    return at < this.end ? this.bytes[at] : 0;
  }

  private spaces(start: number): number {
    for (let at = start; ; at++) {
      const byte = this.byteAt(at);
      if (byte > SPACE || (byte !== SPACE && byte !== 0x0a && byte !== 0x0d && byte !== 0x09)) return at;
      this.oddities++;
    }
  }

  private add(start: number, end: number, oddities: number): number {
    const { size } = this;
    if (size === this.nodes.length) this.grow();
    const { nodes } = this;
    nodes[size + START] = start;
    nodes[size + END] = end;
    nodes[size + NEXT] = size + NODE_SIZE;
    nodes[size + ODDITIES] = oddities;
    this.size = size + NODE_SIZE;
    this.oddities += oddities;
    return end;
  }

  private grow(): void {
    const grown = new Int32Array(this.size * 4);
    grown.set(this.nodes);
    this.nodes = grown;
  }

  private value(start: number, depth: number): number {
    const first = this.byteAt(start);
    if (first === DOUBLE_QUOTE) return this.string(start);
    if (first === MINUS || isDigit(first)) return this.number(start);
    if (first === OPEN_BRACE || first === OPEN_BRACKET)
      return depth < MAX_JSON_DEPTH ? this.members(start, depth + 1) : NOT_STANDARD;
    for (const word of WORDS) if (this.holds(start, word)) return this.add(start, start + word.length, 0);
    return NOT_STANDARD;
  }

  private members(start: number, depth: number): number {
    const { size: node, oddities } = this;
    const isObject = this.bytes[start] === OPEN_BRACE;
    // In ASCII each closing mark is two after its opening one.
    const closer = this.bytes[start] + 2;
    let at = this.spaces(this.add(start, start + 1, 0));
    for (let hasMore = this.byteAt(at) !== closer; hasMore; ) {
      if (isObject) {
        at = this.byteAt(at) === DOUBLE_QUOTE ? this.string(at) : NOT_STANDARD;
        if (at === NOT_STANDARD) return at;
        at = this.spaces(at);
        if (this.byteAt(at) !== COLON) return NOT_STANDARD;
        at = this.spaces(at + 1);
      }
      at = this.value(at, depth);
      if (at === NOT_STANDARD) return at;
      at = this.spaces(at);
      hasMore = this.byteAt(at) === COMMA;
      if (hasMore) at = this.spaces(at + 1);
    }
    if (this.byteAt(at) !== closer) return NOT_STANDARD;
    const { nodes } = this;
    nodes[node + END] = at + 1;
    nodes[node + NEXT] = this.size;
    nodes[node + ODDITIES] = this.oddities - oddities;
    return at + 1;
  }

  private string(start: number): number {
    const { bytes, end } = this;
    let oddities = 0;
    for (let at = start + 1; at < end; at++) {
      const byte = bytes[at];
      if (ORDINARY[byte] === 1) continue;
      if (byte === DOUBLE_QUOTE) return this.add(start, at + 1, oddities);
      if (byte < SPACE || (byte === BACKSLASH && !this.isEscape(++at))) break;
      oddities |= byte === BACKSLASH ? HAS_ESCAPE : HAS_PAIR;
    }
    return NOT_STANDARD;
  }

  private isEscape(at: number): boolean {
    const letter = String.fromCharCode(this.byteAt(at));
    if (letter !== 'u') return '"\\/bfnrt'.includes(letter);
    return at + 4 < this.end && /^[\da-f]{4}$/i.test(decodeUtf8(this.bytes, at + 1, at + 5));
  }

  /** At least one. */
  private digits(start: number): number {
    let at = start;
    while (isDigit(this.byteAt(at))) at++;
    return at > start ? at : NOT_STANDARD;
  }

  private number(start: number): number {
    const { bytes } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    const isZero = this.byteAt(first) === ZERO;
    const point = isZero ? first + 1 : this.digits(first);
    let at = point;
    let isVerbatim = !isZero || first === start;
    if (at !== NOT_STANDARD && this.byteAt(at) === POINT) {
      at = this.digits(at + 1);
      if (at === NOT_STANDARD) return at;
      // A DOUBLE keeps 15 digits, drops a last zero, and has an exponent if it is large or small.
      const isSmall = isZero && bytes[point + 1] === ZERO && this.byteAt(point + 2) === ZERO;
      isVerbatim = at - first <= 16 && (bytes[at - 1] !== ZERO || at === point + 2) && point - first <= 7 && !isSmall;
    }
    if (at !== NOT_STANDARD && (this.byteAt(at) | 0x20) === 0x65) {
      const sign = this.byteAt(at + 1);
      at = this.digits(sign === MINUS || sign === PLUS ? at + 2 : at + 1);
      isVerbatim = false;
    }
    return at === NOT_STANDARD ? at : this.add(start, at, isVerbatim ? 0 : 1);
  }

  private holds(start: number, part: Uint8Array): boolean {
    for (let index = 0; index < part.length; index++) if (this.byteAt(start + index) !== part[index]) return false;
    return true;
  }
}

/** A name to look for. */
export interface JsonKey {
  readonly text: string;
  readonly bytes: Uint8Array;
}

export const jsonKey = (text: string): JsonKey => ({ text, bytes: encodeUtf8(text) });
