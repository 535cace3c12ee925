/**
 * The kernels, in each peer's words. `spark` and `duckdb` default to `sql`. Spark has the Iceberg functions too, but its
 * own are faster. `same: false` marks a peer's nearest function, whose values differ.
 */
import * as hand from './hand-loops.js';

export const KERNELS = [
  { name: 'hash of a BIGINT', sql: 'hash(id)', hand: hand.hashLong, same: false },
  { name: 'hash of a STRING', sql: 'hash(name)', hand: hand.hashString, same: false },
  {
    name: 'years',
    sql: 'system.years(ts)',
    spark: 'year(ts) - 1970',
    duckdb: 'year(ts) - 1970',
    arquero: 'd => d.ts == null ? null : op.utcyear(d.ts) - 1970',
    hand: hand.years,
  },
  {
    name: 'months',
    sql: 'system.months(ts)',
    spark: '(year(ts) - 1970) * 12 + month(ts) - 1',
    duckdb: '(year(ts) - 1970) * 12 + month(ts) - 1',
    arquero: 'd => d.ts == null ? null : (op.utcyear(d.ts) - 1970) * 12 + op.utcmonth(d.ts)',
    hand: hand.months,
  },
  {
    name: 'days',
    sql: 'system.days(ts)',
    spark: 'CAST(ts AS DATE)',
    duckdb: 'ts::DATE',
    arquero: 'd => d.ts == null ? null : op.floor(d.ts / 86400000)',
    hand: hand.days,
  },
  {
    name: 'hours',
    sql: 'system.hours(ts)',
    spark: 'unix_seconds(ts) div 3600',
    duckdb: 'epoch_us(ts) // 3600000000',
    arquero: 'd => d.ts == null ? null : op.floor(d.ts / 3600000)',
    hand: hand.hours,
  },
  {
    name: 'checked arithmetic',
    sql: 'id * quantity + 7',
    arquero: 'd => d.id == null || d.quantity == null ? null : d.id * d.quantity + 7',
    hand: hand.arithmetic,
  },
  { name: 'decimals', sql: 'price * 1.19 + 4.99', hand: hand.decimal },
  {
    name: 'CASE',
    sql: 'CASE WHEN quantity < 10 THEN 1 WHEN quantity < 100 THEN 2 WHEN quantity < 500 THEN 3 ELSE 4 END',
    arquero: 'd => d.quantity == null ? 4 : d.quantity < 10 ? 1 : d.quantity < 100 ? 2 : d.quantity < 500 ? 3 : 4',
    hand: hand.branches,
  },
  {
    name: 'DOUBLE to INT',
    sql: 'CAST(weight AS INT)',
    duckdb: 'trunc(weight)::INT',
    arquero: 'd => d.weight == null ? null : op.trunc(d.weight)',
    hand: hand.doubleToInt,
  },
  { name: 'STRING to INT', sql: 'CAST(digits AS INT)', arquero: 'd => op.parse_int(d.digits)', hand: hand.textToInt },
  {
    name: 'LIKE',
    sql: "name LIKE '%a7%'",
    arquero: "d => d.name == null ? null : op.includes(d.name, 'a7')",
    hand: hand.like,
  },
  { name: 'substring', sql: 'substring(name, 2, 4)', arquero: 'd => op.substring(d.name, 1, 5)', hand: hand.substring },
  {
    name: 'a filter that keeps 1%',
    sql: 'id',
    where: 'quantity < 10',
    arquero: 'd => d.quantity != null && d.quantity < 10',
    hand: hand.filter,
  },
];
