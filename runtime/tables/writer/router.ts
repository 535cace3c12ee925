import { datumAt } from '../../batch/datums.js';
import { type Batch, bitAt, createBitmap, setBit, type Vector } from '../../batch/vector.js';
import { enforceNotNull } from '../../formats/parquet/write/index.js';
import { Grouper } from '../../rows/grouper.js';
import type { Datum } from '../../values/types.js';
import type { TableDefinition } from '../table.js';

function emptyAsNull(vector: Vector, length: number): Vector {
  if (vector.codes?.dictionary.hasEmptyEntry === false) return vector;
  const { offsets, validity: given } = vector;
  if (offsets === undefined) return vector;
  let first = 0;
  while (first < length && offsets[first + 1] > offsets[first]) first++;
  if (first === length) return vector;
  const validity = createBitmap(length);
  for (let row = 0; row < length; row++) {
    if (offsets[row + 1] > offsets[row] && (given === undefined || bitAt(given, row))) setBit(validity, row);
  }
  return { values: vector.values, validity, offsets };
}

/** Numbers the partitions that a task meets. */
export class Router {
  /** By partition number. */
  readonly partitions: Datum[][] = [];
  /** For each column of the schema, the partition field that has its value, or -1. */
  readonly fieldOfColumn: readonly number[];
  /** For each partition field, where its values are in a batch. */
  private readonly positions: readonly number[];
  private readonly grouper: Grouper;

  constructor(private readonly definition: TableDefinition) {
    const { schema, partitioning, format } = definition;
    const types = partitioning.map(({ type }) => type);
    this.grouper = new Grouper(types, { signedZeros: true });
    const columnNames = partitioning.map(({ name, source, transform }) => {
      if (format !== 'iceberg') return name.toLowerCase();
      return transform === 'identity' ? source.toLowerCase() : undefined;
    });
    this.fieldOfColumn = schema.map(({ name }) => columnNames.indexOf(name.toLowerCase()));
    let appended = schema.length;
    this.positions = partitioning.map((_, field) =>
      this.fieldOfColumn.includes(field) ? this.fieldOfColumn.indexOf(field) : appended++,
    );
  }

  /** For each partition field, its value in each partition from `first` on. */
  keys(first: number): readonly Vector[] {
    return this.grouper.keys(first);
  }

  /** Checks the batch and returns each row's partition number. */
  route({ columns, length }: Batch): Int32Array {
    const { schema, partitioning, format } = this.definition;
    const given = this.positions.map((position) => columns[position]);
    const values = format === 'iceberg' ? given : given.map((vector) => emptyAsNull(vector, length));
    schema.forEach((column, index) => {
      enforceNotNull(column, values[this.fieldOfColumn[index]] ?? columns[index], length);
    });
    const numbers = this.grouper.assign(values, length);
    const added = this.grouper.size - this.partitions.length;
    if (added > 0) {
      const vectors = this.grouper.keys(this.partitions.length);
      for (let row = 0; row < added; row++) {
        this.partitions.push(partitioning.map(({ type }, field) => datumAt(type, vectors[field], row)));
      }
    }
    return numbers;
  }
}
