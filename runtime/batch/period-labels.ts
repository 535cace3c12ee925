/** The text of month and hour partitions as a column. Rows share few labels, so they get ids into a dictionary of them. */
import { periodLabel } from '../values/datetime/format.js';
import { STRING } from '../values/types.js';
import { vectorOf } from './datums.js';
import { Dictionary } from './dictionary.js';
import { bitAt, commonValidity, type Vector } from './vector.js';

const MAX_LABELS = 65_536;
const CACHE_SLOTS = 4096;
/** The hour of a label that has none. */
const WHOLE_DAY = 24;

export class PeriodLabels {
  private labels: string[] = [];
  private dictionary: Dictionary | undefined;
  private readonly ids = new Map<number, number>();
  /** Some of `ids` again, in pairs by their key's low bits, which is several times as quick. */
  private readonly cache = new Float64Array(2 * CACHE_SLOTS).fill(Number.NaN);

  column(count: number, days: Vector, hours?: Vector): Vector {
    if (this.labels.length > MAX_LABELS) this.forget();
    const rows = new Int32Array(count);
    const validity = commonValidity([days.validity, hours?.validity], count);
    this.number(days.values as Int32Array, hours?.values as Int32Array | undefined, validity, rows);
    this.dictionary ??= new Dictionary(vectorOf(STRING, this.labels), this.labels.length);
    return validity ? this.dictionary.pick(rows, count) : this.dictionary.vector(rows);
  }

  private number(
    days: Int32Array,
    hours: Int32Array | undefined,
    validity: Uint8Array | undefined,
    rows: Int32Array,
  ): void {
    const { cache } = this;
    for (let row = 0; row < rows.length; row++) {
      if (validity !== undefined && !bitAt(validity, row)) {
        rows[row] = -1;
        continue;
      }
      const hour = hours === undefined ? WHOLE_DAY : hours[row];
      const key = days[row] * 25 + hour;
      const slot = 2 * (key & (CACHE_SLOTS - 1));
      if (cache[slot] !== key) {
        cache[slot] = key;
        cache[slot + 1] = this.ids.get(key) ?? this.add(key, days[row], hour);
      }
      rows[row] = cache[slot + 1];
    }
  }

  private add(key: number, day: number, hour: number): number {
    this.ids.set(key, this.labels.length);
    this.dictionary = undefined;
    return this.labels.push(periodLabel(day, hour === WHOLE_DAY ? undefined : hour)) - 1;
  }

  private forget(): void {
    this.labels = [];
    this.dictionary = undefined;
    this.ids.clear();
    this.cache.fill(Number.NaN);
  }
}
