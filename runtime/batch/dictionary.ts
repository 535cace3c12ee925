/** Strings as ids into a dictionary. Their bytes are laid out row by row only if something asks for them. */
import { viewOf } from './buffers.js';
import { gatherBytes, gatherValidity } from './gather.js';
import { type BatchMemory, freshMemory } from './memory.js';
import { bitAt, type Codes, clearBit, fullBitmap, type Vector } from './vector.js';

/** For entries of up to four bytes. One store moves a value, and the next overwrites the surplus. */
function expandShort(pairs: Int32Array, ids: Int32Array, offsets: Int32Array, target: DataView): void {
  for (let row = 0, size = 0; row < ids.length; row++) {
    const pair = ids[row] << 1;
    target.setInt32(size, pairs[pair], true);
    size = (size + pairs[pair | 1]) | 0;
    offsets[row + 1] = size;
  }
}

function longestOf(offsets: Int32Array): number {
  let longest = 0;
  for (let entry = 1; entry < offsets.length; entry++) longest = Math.max(longest, offsets[entry] - offsets[entry - 1]);
  return longest;
}

/** Sets the ids, with `none` for a negative row. The result is negative if there is one. */
function copyIds(rows: Int32Array, ids: Int32Array, none: number): number {
  let signs = 0;
  for (let index = 0; index < ids.length; index++) {
    const row = rows[index];
    ids[index] = row + ((row >> 31) & (none - row));
    signs |= row;
  }
  return signs;
}

/** Strings that many vectors refer to. It never changes, so what is worked out for its entries can be kept by its identity. */
export class Dictionary {
  /** `size` strings or nulls, which need not differ, and after them a null. */
  readonly entries: Vector & {
    readonly values: Uint8Array;
    readonly offsets: Int32Array;
    readonly validity: Uint8Array;
  };
  private readonly hasNulls: boolean;
  private longest: number | undefined;
  private hasEmpty: boolean | undefined;
  /** For each entry its bytes as a word, and its length. */
  private shortEntries: Int32Array | undefined;

  /** The strings' memory must not be recycled. */
  constructor(
    strings: Vector,
    readonly size: number,
  ) {
    const offsets = new Int32Array(size + 2);
    offsets.set((strings.offsets as Int32Array).subarray(0, size + 1));
    offsets[size + 1] = offsets[size];
    const validity = fullBitmap(size + 1);
    if (strings.validity) validity.set(strings.validity.subarray(0, (size + 7) >>> 3));
    clearBit(validity, size);
    this.entries = { values: strings.values as Uint8Array, validity, offsets };
    this.hasNulls = strings.validity !== undefined;
  }

  /** In bytes. */
  get longestEntry(): number {
    this.longest ??= longestOf(this.entries.offsets);
    return this.longest;
  }

  /** Whether an entry is the empty string. */
  get hasEmptyEntry(): boolean {
    const { offsets, validity } = this.entries;
    this.hasEmpty ??= offsets.some((start, entry) => start === offsets[entry + 1] && bitAt(validity, entry));
    return this.hasEmpty;
  }

  /** A row for each id. `validity` must be that of those entries. */
  vector(ids: Int32Array, validity?: Uint8Array, memory: BatchMemory = freshMemory): Vector {
    return new CodedVector({ dictionary: this, ids }, validity, memory);
  }

  /** The entries `rows[0 .. count]`. A negative row gives null. */
  pick(rows: Int32Array, count: number): Vector {
    const ids = new Int32Array(count);
    const mayHaveNulls = copyIds(rows, ids, this.size) < 0 || this.hasNulls;
    return this.vector(ids, mayHaveNulls ? gatherValidity(this.entries, ids, count) : undefined);
  }

  /** The bytes and offsets of those entries, one after another. */
  expand(ids: Int32Array, memory: BatchMemory): Vector {
    // Packing the short entries pays only if they are used many times.
    if (this.size > ids.length || this.longestEntry > 4) return gatherBytes(this.entries, ids, ids.length, memory);
    this.shortEntries ??= this.packShort();
    const offsets = memory.allocate(Int32Array, ids.length + 1);
    const values = memory.allocate(Uint8Array, ids.length * this.longestEntry + 4);
    offsets[0] = 0;
    expandShort(this.shortEntries, ids, offsets, viewOf(values));
    return { values, offsets };
  }

  private packShort(): Int32Array {
    const { values, offsets } = this.entries;
    const pairs = new Int32Array(2 * (this.size + 1));
    for (let entry = 0; entry < this.size; entry++) {
      for (let at = offsets[entry]; at < offsets[entry + 1]; at++)
        pairs[2 * entry] |= values[at] << (8 * pairs[2 * entry + 1]++);
    }
    return pairs;
  }
}

/** To all but those who ask for its `codes` it is a plain vector, even when it is spread or serialized. */
class CodedVector implements Vector {
  declare readonly values: Uint8Array;
  declare readonly offsets: Int32Array;
  #codes: Codes | undefined;
  #expanded: Vector | undefined;
  readonly #memory: BatchMemory;

  static readonly #lazyParts: PropertyDescriptorMap = {
    values: {
      enumerable: true,
      get(this: CodedVector) {
        return this.#expand().values;
      },
    },
    offsets: {
      enumerable: true,
      get(this: CodedVector) {
        return this.#expand().offsets;
      },
    },
  };

  constructor(
    codes: Codes,
    readonly validity: Uint8Array | undefined,
    memory: BatchMemory,
  ) {
    this.#codes = codes;
    this.#memory = memory;
    Object.defineProperties(this, CodedVector.#lazyParts);
  }

  get codes(): Codes | undefined {
    return this.#codes;
  }

  detach(): void {
    this.#expand();
    this.#codes = undefined;
  }

  #expand(): Vector {
    const codes = this.#codes as Codes;
    this.#expanded ??= codes.dictionary.expand(codes.ids, this.#memory);
    return this.#expanded;
  }
}

/** Makes the vector let go of its dictionary, if it has one, which may be far larger than its own rows. */
export function detach(vector: Vector): void {
  if (vector instanceof CodedVector) vector.detach();
}
