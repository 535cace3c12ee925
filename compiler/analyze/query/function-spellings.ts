/** How Spark spells calls in a column's name, where that is not as they were written. */

const IN_CAPITALS = 'ceil exp floor power rlike spark_partition_id sqrt';

export const SPELLINGS: ReadonlyMap<string, string> = new Map(IN_CAPITALS.split(' ').map((name) => [name, name.toUpperCase()]));

/** By position. Those that must be given are empty. */
export const DEFAULT_ARGUMENTS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    round: ['', '0'],
  }),
);
