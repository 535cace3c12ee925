/** Which rows of which files a statement changes: a bit for each row. */
import { bytesWithRoom } from '../../batch/buffers.js';
import { type Batch, bitAt, setBit } from '../../batch/vector.js';
import type { ChangeStatement } from '../../plan/plan.js';
import {
  DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE,
  MERGE_CARDINALITY_VIOLATION,
} from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import type { DataFile } from '../table.js';

const FIRST_BYTES = 64;

export class FileMarks {
  /** Set for each row that is updated or deleted. It may end before the file does. */
  changed: Uint8Array = new Uint8Array(FIRST_BYTES);
  /** Set for each row that has been reported, whether or not a clause applies to it. */
  private met: Uint8Array = new Uint8Array(FIRST_BYTES);
  updated = 0;
  deleted = 0;

  /** False if the row has been met before. */
  meet(row: number): boolean {
    if (row >>> 3 >= this.met.length) {
      [this.met, this.changed] = [this.met, this.changed].map((bits) =>
        bytesWithRoom(bits, bits.length, (row >>> 3) + 1),
      );
    }
    if (bitAt(this.met, row)) return false;
    setBit(this.met, row);
    return true;
  }
}

export interface Marks {
  /** Only files in which a row changes. */
  readonly files: ReadonlyMap<DataFile, FileMarks>;
  readonly inserted: number;
}

function matchedTwice({ definition }: ChangeStatement, { path }: DataFile, row: number): never {
  return fail(
    definition.format === 'delta'
      ? DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE
      : MERGE_CARDINALITY_VIOLATION,
    `More than one row of the source matches row ${row + 1} of ${path}. Nothing was changed. ` +
      'Keep one source row for each key, or add to ON what tells them apart.',
  );
}

/** Takes in the statement's `marks`. `fileAt` gives the file that a row's address names. */
export async function collectMarks(
  statement: ChangeStatement,
  batches: AsyncIterable<Batch>,
  fileAt: (number: number) => DataFile,
): Promise<Marks> {
  const { actions, allowsRepeats } = statement;
  const byNumber = new Map<number, FileMarks>();
  let inserted = 0;
  for await (const { length, columns } of batches) {
    const [addresses, clauses] = [columns[0].values as BigInt64Array, columns[1].values as Int32Array];
    const halves = new Uint32Array(addresses.buffer, addresses.byteOffset, 2 * length);
    let marks: FileMarks | undefined;
    for (let index = 0, number = 0; index < length; index++) {
      const clause = clauses[index];
      const action = clause < 0 ? undefined : actions[clause];
      if (action === 'insert') {
        inserted++;
        continue;
      }
      if (!marks || halves[2 * index + 1] !== number) {
        number = halves[2 * index + 1];
        marks = byNumber.get(number) ?? new FileMarks();
        byNumber.set(number, marks);
      }
      const row = halves[2 * index];
      if (!marks.meet(row)) {
        if (!allowsRepeats) matchedTwice(statement, fileAt(number), row);
      } else if (action) {
        setBit(marks.changed, row);
        if (action === 'update') marks.updated++;
        else marks.deleted++;
      }
    }
  }
  const touched = [...byNumber].filter(([, { updated, deleted }]) => updated + deleted > 0);
  return { files: new Map(touched.map(([number, marks]) => [fileAt(number), marks])), inserted };
}
