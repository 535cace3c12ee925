/** Turns a key column of any type into a fixed number of words for each row, and back. */
import {
  type CalendarInterval,
  containsType,
  type DataType,
  type Datum,
  isFloating,
  isNested,
  type MapDatum,
} from '../values/types.js';
import { BytesBuilder } from './bytes-builder.js';
import { BytesTable } from './bytes-table.js';
import {
  allocateFixed,
  bitAt,
  createBitmap,
  type FixedLayout,
  layoutOf,
  setBit,
  type Vector,
  wordsOf,
} from './vector.js';
import { withRoom } from './word-table.js';

/** Row i's words for this column are `words[at + i * stride ...]`. */
export interface KeySlots {
  readonly words: Int32Array;
  readonly at: number;
  readonly stride: number;
}

export interface KeyColumn {
  readonly width: number;
  /** Writes the words of `rows[0 .. count]`, none of which is null. */
  encode(vector: Vector, rows: Int32Array, count: number, slots: KeySlots): void;
  /** A null row's words are 0. */
  decode(slots: KeySlots, count: number, validity: Uint8Array | undefined): Vector;
}

function copyWords(source: Int32Array, width: number, rows: Int32Array, count: number, slots: KeySlots): void {
  const { words, at, stride } = slots;
  for (let word = 0; word < width; word++) {
    for (let index = 0; index < count; index++) {
      const row = rows[index];
      words[at + Math.imul(row, stride) + word] = source[Math.imul(row, width) + word];
    }
  }
}

function wordColumn(layout: FixedLayout, width: number): KeyColumn {
  return {
    width,
    encode: ({ values }, rows, count, slots) => copyWords(wordsOf(values as Int32Array), width, rows, count, slots),
    decode({ words, at, stride }, count, validity) {
      const values = allocateFixed(layout, count);
      const target = wordsOf(values);
      for (let row = 0; row < count; row++) {
        for (let word = 0; word < width; word++) target[row * width + word] = words[at + row * stride + word];
      }
      return { values, validity };
    },
  };
}

function floatColumn(layout: 'float32' | 'float64', mergeZeros: boolean): KeyColumn {
  const width = layout === 'float32' ? 1 : 2;
  const quietNaN = layout === 'float32' ? 0x7fc00000 : 0x7ff80000;
  const bits = wordColumn(layout, width);
  return {
    ...bits,
    encode(vector, rows, count, slots) {
      bits.encode(vector, rows, count, slots);
      const values = vector.values as Float64Array;
      for (let index = 0; index < count; index++) {
        const value = values[rows[index]];
        if (Number.isNaN(value) || (mergeZeros && value === 0)) {
          const at = slots.at + rows[index] * slots.stride;
          slots.words[at] = 0;
          slots.words[at + width - 1] = value === 0 ? 0 : quietNaN;
        }
      }
    },
  };
}

function narrowColumn(layout: 'int8' | 'int16'): KeyColumn {
  return {
    width: 1,
    encode({ values }, rows, count, { words, at, stride }) {
      for (let index = 0; index < count; index++) words[at + rows[index] * stride] = values[rows[index]] as number;
    },
    decode({ words, at, stride }, count, validity) {
      const values = allocateFixed(layout, count);
      for (let row = 0; row < count; row++) values[row] = words[at + row * stride];
      return { values, validity };
    },
  };
}

function booleanColumn(): KeyColumn {
  return {
    width: 1,
    encode({ values }, rows, count, { words, at, stride }) {
      for (let index = 0; index < count; index++) {
        words[at + rows[index] * stride] = bitAt(values as Uint8Array, rows[index]) ? 1 : 0;
      }
    },
    decode({ words, at, stride }, count, validity) {
      const values = createBitmap(count);
      for (let row = 0; row < count; row++) if (words[at + row * stride] !== 0) setBit(values, row);
      return { values, validity };
    },
  };
}

function bytesColumn(): KeyColumn {
  const table = new BytesTable();
  let ids: Int32Array = new Int32Array(0);
  return {
    width: 1,
    encode({ values, offsets }, rows, count, { words, at, stride }) {
      ids = withRoom(ids, count);
      table.assign(values as Uint8Array, offsets as Int32Array, rows, 0, count, ids);
      for (let index = 0; index < count; index++) words[at + rows[index] * stride] = ids[index];
    },
    decode({ words, at, stride }, count, validity) {
      const builder = new BytesBuilder(count);
      for (let row = 0; row < count; row++) {
        const id = words[at + row * stride];
        if (validity && !bitAt(validity, row)) builder.addEmpty();
        else builder.addBytes(table.bytes, table.offsets[id], table.offsets[id + 1]);
      }
      return builder.finish(validity);
    },
  };
}

function withoutNegativeZero(type: DataType, datum: Datum): Datum {
  if (datum === null || !isNested(type)) return datum === 0 ? 0 : datum;
  const each = (item: DataType, items: Datum) => (items as Datum[]).map((value) => withoutNegativeZero(item, value));
  if (type.kind === 'array') return each(type.element, datum);
  if (type.kind === 'struct')
    return type.fields.map((field, i) => withoutNegativeZero(field.type, (datum as Datum[])[i]));
  return { keys: each(type.key, (datum as MapDatum).keys), values: each(type.value, (datum as MapDatum).values) };
}

/** Text that two values of one type share only if they are equal. A map's entry order does not count. */
function fingerprint(datum: Datum): string {
  if (typeof datum === 'string') return `${datum.length}"${datum}`;
  if (datum === null || typeof datum !== 'object') return Object.is(datum, -0) ? '-0' : String(datum);
  if (datum instanceof Uint8Array) return `[${datum.join()}]`;
  if (Array.isArray(datum)) return `[${datum.map(fingerprint).join()}]`;
  if ('keys' in datum) {
    const { keys, values } = datum as MapDatum;
    return `{${keys.map((key, index) => fingerprint([key, values[index]])).sort()}}`;
  }
  const { months, days, micros } = datum as CalendarInterval;
  return `${months}/${days}/${micros}`;
}

function boxedColumn(type: DataType, mergeZeros: boolean): KeyColumn {
  const ids = new Map<string, number>();
  const datums: Datum[] = [];
  const normalize = mergeZeros && containsType(type, isFloating);
  return {
    width: 1,
    encode({ values }, rows, count, { words, at, stride }) {
      for (let index = 0; index < count; index++) {
        const given = values[rows[index]];
        const datum = normalize ? withoutNegativeZero(type, given) : given;
        const text = fingerprint(datum);
        let id = ids.get(text);
        if (id === undefined) {
          id = datums.push(datum) - 1;
          ids.set(text, id);
        }
        words[at + rows[index] * stride] = id;
      }
    },
    decode: ({ words, at, stride }, count, validity) => ({
      values: Array.from({ length: count }, (_, row) =>
        validity && !bitAt(validity, row) ? null : datums[words[at + row * stride]],
      ),
      validity,
    }),
  };
}

export function keyColumnFor(type: DataType, mergeZeros: boolean): KeyColumn {
  const layout = layoutOf(type);
  switch (layout) {
    case 'bits':
      return booleanColumn();
    case 'int8':
    case 'int16':
      return narrowColumn(layout);
    case 'int32':
      return wordColumn(layout, 1);
    case 'int64':
      return wordColumn(layout, 2);
    case 'int128':
      return wordColumn(layout, 4);
    case 'float32':
    case 'float64':
      return floatColumn(layout, mergeZeros);
    case 'bytes':
      return bytesColumn();
    case 'boxed':
      return boxedColumn(type, mergeZeros);
  }
}
