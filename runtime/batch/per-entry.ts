/** Computes what depends on one column of strings once for each entry of its dictionary, and not for each row. */
import type { DataType } from '../values/types.js';
import { concatBatches } from './concat.js';
import { Dictionary } from './dictionary.js';
import { gather, gatherBits } from './gather.js';
import type { Kernel, KernelFactory } from './kernel.js';
import { attempt } from './kernel-factories.js';
import { type Batch, type Codes, countNulls, layoutOf, type Vector } from './vector.js';

/** The results for all entries are held at once. */
const MOST_ENTRIES = 2 ** 17;
/** Entries are computed once this many rows for each have come, so that little is lost if no more do. */
const ROWS_PER_ENTRY = 2;

/** All that a kernel computes from just one of its input columns. */
export interface ColumnPart {
  readonly column: number;
  readonly nullable: boolean;
  /** From that column to columns of these `types`. */
  readonly kernel: KernelFactory;
  readonly types: readonly DataType[];
  /** Whether the whole kernel computes it for every row too, so that nothing is lost if the column has no dictionary. */
  readonly isUnconditional: boolean;
}

type Lookup = (ids: Int32Array, hasNulls: boolean) => Vector;

/** `size` entries are those of the dictionary, and one more may be its null. */
function lookupOf(type: DataType, results: Vector, size: number, length: number): Lookup {
  const givesNulls = countNulls(results, size) > 0;
  const strings = layoutOf(type) === 'bytes' ? new Dictionary(results, length) : undefined;
  return (ids, hasNulls) => {
    const validity = givesNulls || hasNulls ? results.validity : undefined;
    if (!strings) return gather(type, { ...results, validity }, ids, ids.length);
    return strings.vector(ids, validity && gatherBits(validity, ids, ids.length));
  };
}

class EntryResults {
  private dictionary: Dictionary | undefined;
  /** How many more rows must come with the dictionary before its entries are computed. */
  private rowsToGo = 0;
  private lookups: readonly Lookup[] | undefined;

  constructor(
    readonly part: ColumnPart,
    readonly kernel: Kernel,
  ) {}

  /** Whether there are results for the vector's dictionary. */
  prepare({ codes }: Vector): boolean {
    if (!codes || codes.dictionary.size > MOST_ENTRIES) return false;
    if (codes.dictionary !== this.dictionary) {
      this.dictionary = codes.dictionary;
      this.rowsToGo = ROWS_PER_ENTRY * codes.dictionary.size;
      this.lookups = undefined;
    }
    const wasWaiting = this.rowsToGo > 0;
    this.rowsToGo -= codes.ids.length;
    if (wasWaiting && this.rowsToGo <= 0) this.lookups = attempt(() => this.compute(codes.dictionary));
    return this.lookups !== undefined;
  }

  columnsFor(vector: Vector, length: number, isPrepared: boolean): readonly Vector[] {
    if (!isPrepared || !this.lookups) return this.kernel.processBatch({ length, columns: [vector] }).columns;
    return this.lookups.map((lookUp) => lookUp((vector.codes as Codes).ids, vector.validity !== undefined));
  }

  private compute({ entries, size }: Dictionary): Lookup[] {
    const { nullable, types } = this.part;
    const length = nullable ? size + 1 : size;
    const { columns } = concatBatches(types, [this.kernel.processBatch({ length, columns: [entries] })]);
    return columns.map((results, index) => lookupOf(types[index], results, size, length));
  }
}

/**
 * `rest` does what `whole` does, given the input's columns and after them those of the parts. After an error `whole`
 * runs: only it can tell whether a row that matters has the cause, and which is the first.
 */
export function oncePerEntry(whole: KernelFactory, parts: readonly ColumnPart[], rest: KernelFactory): KernelFactory {
  return (environment) => {
    const [byRows, byEntries] = [whole(environment), rest(environment)];
    const results = parts.map((part) => new EntryResults(part, part.kernel(environment)));
    const inParts = ({ length, columns }: Batch): Batch | undefined => {
      const prepared = results.map((each) => each.prepare(columns[each.part.column]));
      if (!prepared.includes(true) || parts.some((part, at) => !prepared[at] && !part.isUnconditional))
        return undefined;
      const added = results.flatMap((each, at) => each.columnsFor(columns[each.part.column], length, prepared[at]));
      return byEntries.processBatch({ length, columns: [...columns, ...added] });
    };
    return {
      initialize(partitionIndex) {
        for (const kernel of [byRows, byEntries, ...results.map(({ kernel }) => kernel)])
          kernel.initialize?.(partitionIndex);
      },
      processBatch: (batch) => attempt(() => inParts(batch)) ?? byRows.processBatch(batch),
    };
  };
}
