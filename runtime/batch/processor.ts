/** The edge of a row-processor: it checks the caller's batches, which name their columns, and gives such batches back. */
import { INVALID_INPUT_VALUE, PROCESSOR_NOT_INITIALIZED } from '../values/conditions.js';
import type { Zone } from '../values/datetime/index.js';
import { fail, PartexError } from '../values/error.js';
import { missingInput, ownValue, wrongInput } from '../values/inputs.js';
import { ownView } from '../values/realms.js';
import { fromRowValue, toRowValue } from '../values/rows.js';
import type { Datum, Field } from '../values/types.js';
import { datumsOf, vectorOf } from './datums.js';
import { type Batch, FIXED_ARRAYS, type FixedValues, isCompound, isNullAt, layoutOf, type Vector } from './vector.js';

export interface NamedBatch {
  readonly length: number;
  readonly columns: Readonly<Record<string, Vector>>;
}

export interface ProcessorShape {
  /** A column that is not `used` may be left out of a batch. */
  readonly input: readonly (Field & { readonly used: boolean })[];
  readonly output: readonly Field[];
  /** Nested columns hold values in their row form. Absent where there is no such column, to keep a bundle small. */
  readonly fromRowValues?: (field: Field, values: readonly unknown[]) => Vector;
  readonly toRowValues?: typeof toRowValues;
}

/** A processor has its shape under the registered symbol of this name, so that `partex/arrow` finds it in a bundle too. */
export const SHAPE_KEY = 'partex.shape';

/** Marks a batch of `partex/arrow`, which has checked its nested columns, and gives and takes them with child vectors. */
export const VECTORS_KEY = 'partex.vectors';

export function vectorOfRowValues({ name, type, nullable }: Field, values: readonly unknown[], zone: Zone): Vector {
  return vectorOf(
    type,
    values.map((value) => fromRowValue(type, value, `column ${name}`, zone, nullable)),
  );
}

export function toRowValues(type: Field['type'], vector: Vector, length: number): unknown[] {
  return datumsOf(type, vector, length).map((datum) => toRowValue(type, datum));
}

export function notInitialized(): never {
  return fail(PROCESSOR_NOT_INITIALIZED, 'Call initialize(partitionIndex) before the first row or batch.');
}

export function checkPartitionIndex(index: unknown): void {
  if (typeof index !== 'number' || (index | 0) !== index || index < 0)
    wrongInput(index, 'partition index', 'an integer from 0');
}

export function neverDecrease(offsets: Int32Array, length: number): boolean {
  let signs = 0;
  for (let row = 0, previous = offsets[0]; row < length; ) {
    const next = offsets[++row];
    signs |= next | (next - previous);
    previous = next;
  }
  return signs >= 0;
}

export function checkVector(
  field: Field,
  vector: Vector,
  length: number,
  fromRowValues?: ProcessorShape['fromRowValues'],
): Vector {
  const { values } = vector;
  const validity = ownView(vector.validity, Uint8Array);
  const offsets = ownView(vector.offsets, Int32Array);
  const need = (holds: boolean, what: string): void => {
    if (!holds) fail(INVALID_INPUT_VALUE, `The column ${field.name} needs ${what} for ${length} rows.`);
  };
  const bitmapBytes = Math.ceil(length / 8);
  need(validity ? validity.length >= bitmapBytes : !vector.validity, 'validity in a Uint8Array bitmap');
  if (validity && !field.nullable) {
    for (let row = 0; row < length; row++) if (isNullAt(vector, row)) missingInput(`column ${field.name}`);
  }
  const layout = layoutOf(field.type);
  if (layout === 'nested' || layout === 'boxed') {
    if (!fromRowValues) return vector;
    need(Array.isArray(values) && values.length >= length, 'values in an Array');
    const present = (_: unknown, row: number) => (isNullAt({ values, validity }, row) ? null : values[row]);
    return fromRowValues(field, Array.from({ length }, present));
  }
  const array = layout === 'bits' || layout === 'bytes' ? Uint8Array : FIXED_ARRAYS[layout];
  let size = layout === 'bits' ? bitmapBytes : layout === 'int128' ? length * 2 : length;
  if (layout === 'bytes') {
    const ends = offsets as Int32Array;
    need(ends !== undefined && ends.length > length && ends[0] >= 0, 'offsets in an Int32Array');
    need(neverDecrease(ends, length), 'offsets that never decrease');
    size = ends[length];
  }
  const view = ownView<FixedValues | Uint8Array>(values, array);
  need(view !== undefined && view.length >= size, `${size} values in a ${array.name}`);
  return { values: view ?? values, validity, offsets };
}

function addBuffers(buffers: Set<ArrayBufferLike>, { values, validity, offsets, children }: Vector): void {
  if (ArrayBuffer.isView(values)) buffers.add(values.buffer);
  if (validity) buffers.add(validity.buffer);
  if (offsets) buffers.add(offsets.buffer);
  if (children) for (const child of children) addBuffers(buffers, child);
}

/** What only passed through still lies in the caller's memory, which they may reuse. */
function outside(given: ReadonlySet<ArrayBufferLike>, { values, validity, offsets, children }: Vector): Vector {
  const own = <Values>(view: Values): Values =>
    ArrayBuffer.isView(view) && given.has(view.buffer) ? (Int8Array.prototype.slice.call(view) as Values) : view;
  const result: { -readonly [Part in keyof Vector]: Vector[Part] } = { values: own(values) };
  if (validity) result.validity = own(validity);
  if (offsets) result.offsets = own(offsets);
  if (children) result.children = children.map((child) => outside(given, child));
  return result;
}

const UNUSED: Vector = { values: [] };

export function processNamedBatch(
  batch: NamedBatch,
  shape: ProcessorShape,
  process: (batch: Batch) => Batch,
): NamedBatch {
  if (!Number.isInteger(batch?.length) || batch.length < 0 || typeof batch.columns !== 'object' || !batch.columns) {
    wrongInput(batch, 'batch', '{ length, columns }');
  }
  const hasVectors = Symbol.for(VECTORS_KEY) in batch;
  const columns = shape.input.map((field) => {
    if (!field.used) return UNUSED;
    const vector = ownValue(batch.columns, field.name) as Vector | undefined;
    return vector
      ? checkVector(field, vector, batch.length, hasVectors ? undefined : shape.fromRowValues)
      : fail(INVALID_INPUT_VALUE, `The batch has no column ${field.name}.`);
  });
  let result: Batch;
  try {
    result = process({ length: batch.length, columns });
  } catch (error) {
    if (error instanceof PartexError) error.message += ` At row ${error.row} of the batch.`;
    throw error;
  }
  const given = new Set<ArrayBufferLike>();
  for (const vector of columns) addBuffers(given, vector);
  const named = shape.output.map(({ name, type }, index): [string, Vector] => {
    const vector = result.columns[index];
    if (hasVectors || !isCompound(type)) return [name, outside(given, vector)];
    const values = shape.toRowValues?.(type, vector, result.length) as Datum[];
    return [name, { values, validity: vector.validity }];
  });
  return { length: result.length, columns: Object.fromEntries(named) };
}
