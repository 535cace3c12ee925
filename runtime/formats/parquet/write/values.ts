import type { Datum } from '../../../values/types.js';
import type { ByteSink } from '../bytes.js';

export interface Bounds {
  /** Absent if every value is NaN. A string is still bytes, since it need not be valid UTF-8. */
  readonly min?: Datum;
  readonly max?: Datum;
  readonly hasNaN?: boolean;
  /** As the footer spells them. They may be loose, or absent. */
  readonly storedMin?: Uint8Array | undefined;
  readonly storedMax?: Uint8Array | undefined;
}

/** The non-null values of the column chunk that is being encoded. One object serves chunk after chunk. */
export interface ChunkValues {
  readonly count: number;
  /** Whether all are known to be equal. */
  readonly isConstant: boolean;
  /** Takes a pass over strings, so it is asked for only where there is no dictionary. */
  readonly plainBytes: number;
  /** Of the values that have been given to `addToDictionary`. */
  readonly dictionarySize: number;
  readonly dictionaryBytes: number;
  addToDictionary(start: number, end: number, indexes: Int32Array): void;
  writeDictionary(sink: ByteSink): void;
  writePlain(sink: ByteSink, start: number, end: number): void;
  /** Needs at least one value. A complete dictionary is quicker to search. */
  bounds(fromDictionary: boolean): Bounds;
}
