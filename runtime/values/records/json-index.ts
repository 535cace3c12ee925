/** Where the values of a JSON text lie in its bytes. One pass finds them all, and builds none. */
import { decodeUtf8, encodeUtf8, NO_BYTES } from '../utf8.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  COLON,
  COMMA,
  DOUBLE_QUOTE,
  isLineBreak,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  SPACE,
} from './ascii.js';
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

const TAB = 0x09;
const POINT = 0x2e;
const ZERO = 0x30;
const LETTER_N = 0x6e;

// What may come next, as bits.
const A_VALUE = 1;
const A_KEY = 2;
const A_COLON = 4;
const A_COMMA = 8;
const A_CLOSER = 16;

/** In place of a position. */
const NOT_STANDARD = -1;

const WORDS = /* @__PURE__ */ ['true', 'false', 'null'].map(encodeUtf8);

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** In ASCII each closing mark is two after its opening one. */
const closerOf = (opener: number): number => opener + 2;

/** A method that reads a scalar takes its position, and gives the position after it. */
export class JsonIndex {
  bytes: Uint8Array = NO_BYTES;
  start = 0;
  end = 0;
  private form: 'standard' | 'unknown' | 'respelt' | 'invalid' = 'invalid';
  private nodes = new Int32Array(16 * NODE_SIZE);
  /** Those of the last scalar that was read. */
  private oddities = 0;

  load(bytes: Uint8Array, start: number, end: number): this {
    // Storing a reference costs more than comparing it.
    if (this.bytes !== bytes) this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.form = this.scan() ? 'standard' : 'unknown';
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

  /** Whether the text is standard. A node that is still open has its parent for NEXT. */
  private scan(): boolean {
    const { bytes, end } = this;
    let { nodes } = this;
    let size = 0;
    let oddities = 0;
    let parent = -1;
    let closer = -1;
    let depth = 0;
    let allowed = A_VALUE;
    for (let at = this.start; at < end; ) {
      const start = at++;
      const byte = bytes[start];
      if (byte === COLON) {
        if (allowed !== A_COLON) return false;
        allowed = A_VALUE;
      } else if (byte === COMMA) {
        if ((allowed & A_COMMA) === 0 || depth === 0) return false;
        allowed = closer === CLOSE_BRACE ? A_KEY : A_VALUE;
      } else if (byte <= SPACE) {
        if (byte !== SPACE && !isLineBreak(byte) && byte !== TAB) return false;
        oddities++;
      } else if (byte === closer) {
        if ((allowed & A_CLOSER) === 0) return false;
        const node = parent;
        parent = nodes[node + NEXT];
        closer = --depth === 0 ? -1 : closerOf(bytes[nodes[parent + START]]);
        nodes[node + END] = at;
        nodes[node + NEXT] = size;
        nodes[node + ODDITIES] = oddities - nodes[node + ODDITIES];
        allowed = A_COMMA | A_CLOSER;
      } else {
        if ((allowed & (byte === DOUBLE_QUOTE ? A_VALUE | A_KEY : A_VALUE)) === 0) return false;
        if (size === nodes.length) nodes = this.grow();
        nodes[size + START] = start;
        if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
          if (++depth > MAX_JSON_DEPTH) return false;
          nodes[size + NEXT] = parent;
          nodes[size + ODDITIES] = oddities;
          parent = size;
          closer = closerOf(byte);
          allowed = (byte === OPEN_BRACE ? A_KEY : A_VALUE) | A_CLOSER;
        } else {
          at = byte === DOUBLE_QUOTE ? this.string(start) : byte < COLON ? this.number(start) : this.word(start);
          if (at === NOT_STANDARD) return false;
          nodes[size + END] = at;
          nodes[size + NEXT] = size + NODE_SIZE;
          nodes[size + ODDITIES] = this.oddities;
          oddities += this.oddities;
          allowed = (allowed & A_KEY) === 0 ? A_COMMA | A_CLOSER : A_COLON;
        }
        size += NODE_SIZE;
      }
    }
    return size > 0 && depth === 0;
  }

  private grow(): Int32Array<ArrayBuffer> {
    const grown = new Int32Array(this.nodes.length * 4);
    grown.set(this.nodes);
    this.nodes = grown;
    return grown;
  }

  private word(start: number): number {
    this.oddities = 0;
    for (const word of WORDS) if (this.holds(start, word)) return start + word.length;
    return NOT_STANDARD;
  }

  private string(start: number): number {
    const { bytes, end } = this;
    this.oddities = 0;
    for (let at = start + 1; at < end; at++) {
      const byte = bytes[at];
      // Past the quote, no backslash, and no start of four bytes. A bundler would make variables of named constants.
      if (byte > 0x22 && byte !== 0x5c && byte < 0xf0) continue;
      if (byte === DOUBLE_QUOTE) return at + 1;
      if (byte < SPACE || (byte === BACKSLASH && !this.isEscape(++at))) break;
      if (byte > DOUBLE_QUOTE) this.oddities |= byte === BACKSLASH ? HAS_ESCAPE : HAS_PAIR;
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
    this.oddities = isVerbatim ? 0 : 1;
    return at;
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
