import { batchBytes } from '../../batch/concat.js';
import { Grouper } from '../../batch/grouper.js';
import type { Vector } from '../../batch/vector.js';

/** A Grouper that knows about how much memory it holds. */
export class MeteredGrouper {
  bytes = 0;
  readonly grouper: Grouper;

  constructor(...args: ConstructorParameters<typeof Grouper>) {
    this.grouper = new Grouper(...args);
  }

  assign(columns: readonly Vector[], length: number): Int32Array {
    const before = this.grouper.size;
    const ids = this.grouper.assign(columns, length);
    const added = this.grouper.size - before;
    if (added > 0) this.bytes += added * (24 + batchBytes({ length, columns }) / length);
    return ids;
  }
}
