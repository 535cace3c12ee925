/** From an Arrow table to a processor's batches. A column that is already in the right layout is not copied. */
import { type Table, Type } from '@uwdata/flechette';
import { vectorOf } from '../../batch/datums.js';
import { gather } from '../../batch/gather.js';
import { comparable, valueOrder } from '../../batch/order.js';
import { checkVector, type NamedBatch, neverDecrease, VECTORS_KEY } from '../../batch/processor.js';
import {
  bitAt,
  childFields,
  childOf,
  countNulls,
  FIXED_ARRAYS,
  firstRows,
  isCompound,
  layoutOf,
  nestedVector,
  type Vector,
} from '../../batch/vector.js';
import { INVALID_INPUT_VALUE } from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import { missingInput } from '../../values/inputs.js';
import type { DataType, Field, MapType, StructType } from '../../values/types.js';
import { type ArrowType, arrowTypeName, type Chunk, type Reader } from './chunk.js';
import { indexOfField, keyAt, perDictionary, readAll, readerFor, validityOf } from './datums.js';
import { arrowTypeOf } from './output.js';

function hasSameLayout(type: DataType, arrow: ArrowType): boolean {
  if (isCompound(type)) return false;
  const own = arrowTypeOf(type);
  const detail = (each: ArrowType) => ('unit' in each ? each.unit : 'bitWidth' in each ? each.bitWidth : undefined);
  return arrowTypeName(own) === arrowTypeName(arrow) && detail(own) === detail(arrow);
}

function borrowed(type: DataType, chunk: Chunk): Vector {
  const [layout, validity, { values }] = [layoutOf(type), validityOf(chunk), chunk];
  if (layout === 'bytes') return { values, validity, offsets: chunk.offsets as Int32Array };
  if (layout !== 'int128') return { values, validity };
  return {
    values: new FIXED_ARRAYS.int128(values.buffer as ArrayBuffer, values.byteOffset, chunk.length * 2),
    validity,
  };
}

type Converter = (chunk: Chunk) => Vector;

const placeOfChild = (type: DataType, place: string, name: string): string =>
  type.kind === 'struct' ? `${place}.${name}` : `${place}'s ${name}`;

/** Each entry is converted once. One more entry, at the end, is for the null rows. */
function dictionaryConverter(type: DataType, entry: Reader, place: string): Converter {
  const entriesOf = perDictionary((chunks) => {
    const datums = readAll(entry, chunks);
    return { count: datums.length, vector: vectorOf(type, [...datums, null]) };
  });
  return (chunk) => {
    const [{ count, vector }, validity] = [entriesOf(chunk), validityOf(chunk)];
    const keys = new Int32Array(chunk.length);
    for (let row = 0; row < keys.length; row++)
      keys[row] = validity && !bitAt(validity, row) ? count : keyAt(chunk, row, count, place);
    return gather(type, vector, keys, keys.length);
  };
}

/** The first rows of a child, null too where its struct is: Arrow lets a child hold anything there. */
function childChunk(child: Chunk | undefined, length: number, outer: Uint8Array | undefined, place: string): Chunk {
  if (!child || child.length < length) fail(INVALID_INPUT_VALUE, `The ${place} needs children with ${length} rows.`);
  if (!outer) return { ...child, length };
  const own = validityOf(child);
  return { ...child, length, nullCount: length, validity: own ? outer.map((byte, index) => byte & own[index]) : outer };
}

function structConverter(
  type: StructType,
  fields: readonly { name: string; type: ArrowType }[],
  place: string,
): Converter {
  const parts = type.fields.map(({ name, type }) => {
    const index = indexOfField(fields, name, place);
    return { index, convert: converterFor(type, fields[index].type, `${place}.${name}`) };
  });
  return (chunk) => {
    const validity = validityOf(chunk);
    const children = parts.map(({ index, convert }) =>
      convert(childChunk(chunk.children[index], chunk.length, validity, place)),
    );
    return nestedVector(children, validity);
  };
}

/** Whether the offsets are as a vector has them: from 0, and with no entries in a null row. */
function isPacked({ length }: Chunk, offsets: Int32Array, validity: Uint8Array | undefined): boolean {
  for (let row = 0; validity && row < length; row++) {
    if (offsets[row + 1] > offsets[row] && !bitAt(validity, row)) return false;
  }
  return offsets[0] === 0;
}

function collectionConverter(
  type: DataType,
  parts: readonly { type: ArrowType }[],
  copy: Converter,
  place: string,
): Converter {
  const converters = childFields(type).map((field, index) =>
    converterFor(field.type, parts[index].type, placeOfChild(type, place, field.name)),
  );
  return (chunk) => {
    const { length } = chunk;
    if (length === 0) return vectorOf(type, []);
    const offsets = chunk.offsets instanceof Int32Array ? chunk.offsets : Int32Array.from(chunk.offsets, Number);
    if (offsets.length <= length || !neverDecrease(offsets, length))
      fail(INVALID_INPUT_VALUE, `The ${place} needs offsets that never decrease for ${length} rows.`);
    const validity = validityOf(chunk);
    if (!isPacked(chunk, offsets, validity)) return copy(chunk);
    const { children } = type.kind === 'map' ? chunk.children[0] : chunk;
    const vectors = converters.map((convert, index) =>
      convert(childChunk(children[index], offsets[length], undefined, place)),
    );
    return nestedVector(vectors, validity, offsets);
  };
}

function converterFor(type: DataType, arrow: ArrowType, place: string): Converter {
  const reader = readerFor(type, arrow, place);
  const copy: Converter = (chunk) => vectorOf(type, readAll(reader, [chunk]));
  if (hasSameLayout(type, arrow)) return (chunk) => (chunk.length > 0 ? borrowed(type, chunk) : copy(chunk));
  // The reader has made sure that the two types go together.
  switch (arrow.typeId) {
    case Type.Dictionary:
      return dictionaryConverter(type, readerFor(type, arrow.dictionary, place), place);
    case Type.Struct:
      return structConverter(type as StructType, arrow.children, place);
    case Type.List:
    case Type.LargeList:
      return collectionConverter(type, arrow.children, copy, place);
    case Type.Map:
      return collectionConverter(
        type,
        (arrow.children[0].type as ArrowType & { typeId: typeof Type.Struct }).children,
        copy,
        place,
      );
    default:
      return copy;
  }
}

function checkDistinctKeys(type: MapType, map: Vector, length: number, place: string): void {
  const offsets = map.offsets as Int32Array;
  const [order, keys, entries] = [
    valueOrder(type.key),
    comparable(childOf(map, 0)),
    firstRows(offsets[length]).slice(),
  ];
  const compare = (left: number, right: number) => order(keys, left, keys, right);
  for (let row = 0; row < length; row++) {
    if (offsets[row + 1] - offsets[row] > 2) entries.subarray(offsets[row], offsets[row + 1]).sort(compare);
    for (let at = offsets[row] + 1; at < offsets[row + 1]; at++) {
      if (compare(entries[at - 1], entries[at]) === 0)
        fail(INVALID_INPUT_VALUE, `The ${place} has a map with a key twice.`);
    }
  }
}

/** The processor checks a column itself, but not what is nested in it. */
function checkChildren(type: DataType, vector: Vector, length: number, place: string): void {
  const rows = vector.offsets ? vector.offsets[length] : length;
  for (const [index, field] of childFields(type).entries()) {
    const [child, name] = [childOf(vector, index), placeOfChild(type, place, field.name)];
    checkVector({ name: name.slice('column '.length), type: field.type, nullable: true }, child, rows);
    if (!field.nullable && countNulls(child, rows) > (vector.offsets ? 0 : countNulls(vector, length)))
      missingInput(name);
    checkChildren(field.type, child, rows, name);
  }
  if (type.kind === 'map') checkDistinctKeys(type, vector, length, place);
}

function columnConverter({ name, type }: Field, arrow: ArrowType): (chunks: readonly Chunk[]) => Vector {
  const place = `column ${name}`;
  const [convert, reader] = [converterFor(type, arrow, place), readerFor(type, arrow, place)];
  return (chunks) => {
    const vector = chunks.length === 1 ? convert(chunks[0]) : vectorOf(type, readAll(reader, chunks));
    checkChildren(
      type,
      vector,
      chunks.reduce((sum, { length }) => sum + length, 0),
      place,
    );
    return vector;
  };
}

/** One for each record batch that has rows, or a single one if the table's columns are cut at different rows. */
export function* batchesOf(table: Table, fields: readonly Field[]): Generator<NamedBatch> {
  const chunksAt = (index: number) => (table.children[index]?.data ?? []) as unknown as readonly Chunk[];
  const columns = fields.map((field) => {
    const index = indexOfField(table.schema.fields, field.name, 'Arrow table');
    return { name: field.name, chunks: chunksAt(index), convert: columnConverter(field, table.children[index].type) };
  });
  const first = columns[0]?.chunks ?? chunksAt(0);
  const cuts = (chunks: readonly Chunk[]): string => chunks.map(({ length }) => length).join();
  const aligned = columns.every(({ chunks }) => cuts(chunks) === cuts(first));
  for (const [index, length] of (aligned ? first.map((chunk) => chunk.length) : [table.numRows]).entries()) {
    if (length === 0) continue;
    const vectors = columns.map(({ name, chunks, convert }) => [name, convert(aligned ? [chunks[index]] : chunks)]);
    const batch = { length, columns: Object.fromEntries(vectors), [Symbol.for(VECTORS_KEY)]: true };
    yield batch;
  }
}
