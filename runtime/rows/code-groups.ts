/** Keys that are all ids into small dictionaries need no hashing: each combination of ids is looked up only once. */

import { withRoom } from '../batch/buffers.js';
import type { Dictionary } from '../batch/dictionary.js';
import type { Codes, Vector } from '../batch/vector.js';

const MAX_COMBINATIONS = 2 ** 17;

/** In place of a group plus one. */
const UNSEEN = 0;
const ASKED = -1;

function combine(combinations: Int32Array, factor: number, ids: Int32Array): void {
  for (let row = 0; row < ids.length; row++) combinations[row] = Math.imul(combinations[row], factor) + ids[row];
}

/** Sets the groups that are known, and lists the first row of each other combination. Gives their number. */
function lookUp(table: Int32Array, combinations: Int32Array, groups: Int32Array, asked: Int32Array): number {
  let count = 0;
  for (let row = 0; row < groups.length; row++) {
    const found = table[combinations[row]];
    groups[row] = found - 1;
    if (found !== UNSEEN) continue;
    table[combinations[row]] = ASKED;
    asked[count++] = row;
  }
  return count;
}

export class CodeGroups {
  private dictionaries: readonly Dictionary[] = [];
  /** By combination of ids. */
  private table = new Int32Array(0);
  private lists: Int32Array = new Int32Array(0);

  /** The group of each row, or nothing for other keys. `groupsOf` is asked for those of the rows that are new here. */
  assign(keys: readonly Vector[], length: number, groupsOf: (rows: Int32Array) => Int32Array): Int32Array | undefined {
    const codes = keys.map((vector) => vector.codes) as Codes[];
    const size = codes.reduce((product, each) => product * (each ? each.dictionary.size + 1 : Number.NaN), 1);
    if (codes.length === 0 || !(size <= MAX_COMBINATIONS)) return undefined;
    if (codes.some(({ dictionary }, key) => dictionary !== this.dictionaries[key])) {
      this.dictionaries = codes.map(({ dictionary }) => dictionary);
      this.table = new Int32Array(size);
    }
    this.lists = withRoom(this.lists, 3 * length);
    const [combinations, groups, asked] = [0, 1, 2].map((at) => this.lists.subarray(at * length, (at + 1) * length));
    combinations.set(codes[0].ids.subarray(0, length));
    for (const { dictionary, ids } of codes.slice(1))
      combine(combinations, dictionary.size + 1, ids.subarray(0, length));
    const count = lookUp(this.table, combinations, groups, asked);
    if (count === 0) return groups;
    const found = groupsOf(asked.subarray(0, count));
    for (let at = 0; at < count; at++) this.table[combinations[asked[at]]] = found[at] + 1;
    lookUp(this.table, combinations, groups, asked);
    return groups;
  }
}
