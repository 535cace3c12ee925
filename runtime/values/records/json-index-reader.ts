/** `from_json` for standard JSON. It converts just the values that the schema names, where they lie. */
import { doubleToLong, plainDouble, plainInteger } from '../numeric/index.js';
import type { DataType, Datum, Field } from '../types.js';
import { OPEN_BRACE, OPEN_BRACKET } from './ascii.js';
import { type Present, wellFormed } from './json-converter.js';
import { type JsonIndex, type JsonNode, jsonKey, ROOT } from './json-index.js';
import { INTEGER_MAXIMA } from './value-parsers.js';

/** Undefined for a value that does not fit. */
type Reader = (json: JsonIndex, node: JsonNode) => Datum | undefined;

const readValue = (read: Reader, json: JsonIndex, node: JsonNode): Datum | undefined =>
  json.isNull(node) ? null : read(json, node);

export class JsonIndexReader {
  /** Whether every field of the last text fitted its type. */
  fitted = true;
  private readonly root: Reader;
  /** The text if it is ASCII, so that strings can be cut from it, or else ''. */
  private ascii = '';

  constructor(
    type: DataType,
    private readonly scalars: (type: DataType) => (value: Present) => Datum,
  ) {
    this.root = this.readerOf(type);
  }

  /** For a nested type. Undefined if the text does not fit it at all. */
  read(json: JsonIndex, text: string): Datum | undefined {
    this.fitted = true;
    this.ascii = json.end - json.start === text.length ? text : '';
    return this.root(json, ROOT);
  }

  private readerOf(type: DataType): Reader {
    if (type.kind === 'struct') return this.structReader(type.fields);
    if (type.kind === 'array') return this.arrayReader(this.readerOf(type.element));
    return type.kind === 'map' ? this.mapReader(this.readerOf(type.value)) : this.scalarReader(type);
  }

  private structReader(fields: readonly Field[]): Reader {
    const keys = fields.map(({ name }) => jsonKey(name));
    const readers = fields.map(({ type }) => this.readerOf(type));
    const nulls: Datum[] = fields.map(() => null);
    // Of two fields with one name, the later gets the value.
    const owners = fields.map((field) => fields.findLastIndex(({ name }) => name === field.name));
    return (json, node) => {
      if (json.firstByte(node) !== OPEN_BRACE) return undefined;
      const datums = nulls.slice();
      // Keys tend to come in the order of the fields, so each search starts where the last one ended.
      let field = 0;
      for (let key = json.inside(node); key < json.after(node); key = json.after(json.after(key))) {
        for (let left = keys.length, isFound = false; left > 0 && !isFound; left--) {
          isFound = json.isKey(key, keys[field]);
          if (isFound) {
            const datum = readValue(readers[owners[field]], json, json.after(key));
            if (datum === undefined) this.fitted = false;
            else datums[owners[field]] = datum;
          }
          if (++field === keys.length) field = 0;
        }
      }
      return datums;
    };
  }

  private arrayReader(read: Reader): Reader {
    return (json, node) => {
      if (json.firstByte(node) !== OPEN_BRACKET) return undefined;
      const items: Datum[] = [];
      for (let item = json.inside(node); item < json.after(node); item = json.after(item)) {
        const datum = readValue(read, json, item);
        if (datum === undefined) return undefined;
        items.push(datum);
      }
      return items;
    };
  }

  private mapReader(read: Reader): Reader {
    return (json, node) => {
      if (json.firstByte(node) !== OPEN_BRACE) return undefined;
      const keys: Datum[] = [];
      const values: Datum[] = [];
      for (let key = json.inside(node); key < json.after(node); key = json.after(json.after(key))) {
        const datum = readValue(read, json, json.after(key));
        if (datum === undefined) return undefined;
        keys.push(json.isPlainString(key) ? this.plainString(json, key) : wellFormed(json.valueAt(key) as string));
        values.push(datum);
      }
      return { keys, values };
    };
  }

  private scalarReader(type: DataType): Reader {
    const convert = this.scalars(type);
    const general: Reader = (json, node) =>
      convert(json.isPlainString(node) ? this.plainString(json, node) : (json.valueAt(node) as Present)) ?? undefined;
    switch (type.kind) {
      case 'string':
        return (json, node) => (json.isPlainString(node) ? this.plainString(json, node) : general(json, node));
      case 'smallint':
      case 'int':
      case 'bigint': {
        const most = type.kind === 'bigint' ? Number.MAX_SAFE_INTEGER : INTEGER_MAXIMA[type.kind];
        return (json, node) => {
          const number = plainInteger(json.bytes, json.startOf(node), json.endOf(node));
          if (!(Math.abs(number) <= most)) return general(json, node);
          return type.kind === 'bigint' ? doubleToLong(number) : number;
        };
      }
      case 'double':
        // A zero goes the general way, which knows when it has a sign.
        return (json, node) => plainDouble(json.bytes, json.startOf(node), json.endOf(node)) || general(json, node);
      default:
        return general;
    }
  }

  private plainString(json: JsonIndex, node: JsonNode): string {
    if (this.ascii === '') return json.valueAt(node) as string;
    return this.ascii.slice(json.startOf(node) + 1 - json.start, json.endOf(node) - 1 - json.start);
  }
}
