/**
 * Every writing and upkeep statement. Each is a function from the model to what should happen, or to nothing where it does
 * not apply:
 *   sql, conf      what to run, on the table `t`
 *   after          the fields of the model that change
 *   mustFail       a pattern for the message that it stops with
 *   mayFail        a pattern for a message that it may stop with instead, changing nothing
 *   oursAlone      Spark has no such statement
 */
import fc from 'fast-check';
import { alterations } from './alterations.js';
import { changes } from './changes.js';
import { FIELDS, literal, NAMES, PARTITIONINGS, partitionValues, rowSets, select } from './model.js';

const CONDITIONS = [
  { sql: 'id < 3', holds: ({ id }) => id < 3 },
  { sql: "p = 'a'", holds: ({ p }) => p === 'a' },
  { sql: 'p IS NULL', holds: ({ p }) => p === null },
  { sql: "p <> 'a' AND v = 'x'", holds: ({ p, v }) => p !== null && p !== 'a' && v === 'x' },
  { sql: "ts >= '2024-01-15 12:00:00'", holds: ({ ts }) => ts !== null && ts >= '2024-01-15 12:00:00' },
  { sql: 'true', holds: () => true },
];

const partitionedBy = (fields) => (fields.length > 0 ? `PARTITIONED BY (${fields.join(', ')})` : '');
const overwriteMode = (dynamic) => ({ 'spark.sql.sources.partitionOverwriteMode': dynamic ? 'dynamic' : 'static' });

const append =
  ({ rows }) =>
  (model) => ({
    sql: `INSERT INTO t ${select(rows, model.order)}`,
    after: { rows: [...model.rows, ...model.stored(rows)] },
  });

const appendItself =
  ({ condition }) =>
  (model) => ({
    sql: `INSERT INTO t SELECT ${model.order} FROM t WHERE ${condition.sql}`,
    after: { rows: [...model.rows, ...model.stored(model.rows.filter(condition.holds))] },
  });

const keepOnly =
  ({ condition }) =>
  (model) => ({
    sql: `INSERT OVERWRITE t SELECT ${model.order} FROM t WHERE ${condition.sql}`,
    after: { rows: model.stored(model.rows.filter(condition.holds)) },
    oursAlone: model.using === 'parquet',
  });

/** Whether the dynamic mode replaces only the partitions that get rows. */
function isDynamic({ using, partitioning }, staticColumns, rows) {
  if (using === 'parquet') return partitioning.length > staticColumns;
  return partitioning.length > 0 || (using === 'iceberg' && rows.length === 0);
}

const overwrite =
  ({ rows, dynamic, named, p }) =>
  (model) => {
    const scoped = named && p !== '' && model.partitioning.includes('p');
    const added = model.stored(scoped ? rows.map((row) => ({ ...row, p })) : rows);
    const partitions = new Set(added.map((row) => model.partitionOf(row)));
    const byPartition = dynamic && isDynamic(model, Number(scoped), rows);
    if (byPartition && model.rows.some(({ spec }) => spec === undefined)) return undefined;
    const isRemoved = (row) => (byPartition ? partitions.has(model.partitionOf(row)) : !scoped || row.p === p);
    const columns = model.order.filter((name) => !scoped || name !== 'p');
    // Of a Hive directory, Spark wants every partition column named.
    const open = model.using === 'parquet' && model.partitioning.includes('ts') ? ', ts' : '';
    return {
      sql: `INSERT OVERWRITE t ${scoped ? `PARTITION (p = ${literal(p)}${open})` : ''} ${select(rows, columns)}`,
      conf: overwriteMode(dynamic),
      after: { rows: [...model.rows.filter((row) => !isRemoved(row)), ...added] },
      // A file of an older spec may hold other partitions' rows too.
      mayFail:
        scoped &&
        !byPartition &&
        model.rows.some(({ spec }) => spec !== model.spec) &&
        /another partitioning|Cannot delete file/,
    };
  };

const replaceWhere =
  ({ rows, condition, strays }) =>
  (model) => {
    // Whether '' is checked before or after it becomes the null partition is not what this is about.
    const given = model.stored(rows).filter((row) => strays || condition.holds(row));
    return {
      sql: `INSERT INTO t REPLACE WHERE ${condition.sql} ${select(given, model.order)}`,
      after: { rows: [...model.perhapsRewritten(model.rows.filter((row) => !condition.holds(row))), ...given] },
      mustFail: !given.every(condition.holds) && /REPLACE_WHERE/,
      oursAlone: model.using !== 'delta',
    };
  };

const replace =
  ({ rows, partitioning, fromItself }) =>
  (model) => ({
    sql: `CREATE OR REPLACE TABLE t USING ${model.using} ${partitionedBy(partitioning)}
    AS ${fromItself ? `SELECT ${NAMES} FROM t` : select(rows)}`,
    after: {
      partitioning,
      rows: model.stored(fromItself ? model.rows : rows, partitioning),
      extras: [],
      mapped: false,
    },
    oursAlone: model.using === 'parquet' || model.mapped,
  });

const createIfAbsent =
  ({ rows }) =>
  (model) => ({
    sql: `CREATE TABLE IF NOT EXISTS t USING ${model.using} ${partitionedBy(model.partitioning)} AS ${select(rows)}`,
    oursAlone: true,
  });

const failingQuery =
  ({ verb, dynamic }) =>
  (model) => {
    const cells = { id: 'int(10 / (3 - id))', v: "'x'", p: "'a'", ts: 'timestamp(NULL)' };
    return {
      sql: `INSERT ${verb} t SELECT ${model.order.map((name) => cells[name] ?? 'int(NULL)')} FROM range(0, 4, 1, 4)`,
      conf: overwriteMode(dynamic),
      mustFail: /DIVIDE_BY_ZERO/,
      // Spark empties a Hive directory before it runs the query.
      oursAlone: model.using === 'parquet',
    };
  };

const compact =
  ({ scoped }) =>
  (model) => ({
    sql: `OPTIMIZE t ${scoped && model.partitioning.includes('p') ? "WHERE p = 'a'" : ''}`,
    after: { rows: model.perhapsRewritten(model.rows) },
    oursAlone: model.using !== 'delta',
  });

const vacuum = () => (model) => ({
  sql: 'VACUUM t RETAIN 0 HOURS',
  conf: { 'spark.databricks.delta.retentionDurationCheck.enabled': 'false' },
  after: { past: new Map() },
  oursAlone: model.using !== 'delta',
});

const expire = () => (model) =>
  model.using === 'iceberg' && {
    sql: "CALL system.expire_snapshots(table => 'default.t', older_than => TIMESTAMP '2999-01-01 00:00:00')",
    after: { past: new Map() },
  };

const evolve =
  ({ field }) =>
  (model) => {
    const drops = model.partitioning.includes(field);
    const partitioning = drops ? model.partitioning.filter((other) => other !== field) : [...model.partitioning, field];
    return (
      model.using === 'iceberg' && {
        sql: `ALTER TABLE t ${drops ? 'DROP' : 'ADD'} PARTITION FIELD ${field}`,
        after: { partitioning },
      }
    );
  };

export const creation = (model, partitioning, rows) => ({
  sql: `CREATE TABLE t USING ${model.using} ${partitionedBy(partitioning)} AS ${select(rows)}`,
  after: { partitioning, rows: model.stored(rows, partitioning), past: new Map() },
});

/** `identitiesOnly` leaves out transforms, which Spark has only in Iceberg. */
export function partitionings(identitiesOnly) {
  const isIdentity = (field) => NAMES.includes(field);
  return fc.constantFrom(...PARTITIONINGS.filter((fields) => !identitiesOnly || fields.every(isIdentity)));
}

/** Pairs of a statement and the choices that it is made from. */
export function statements(identitiesOnly) {
  const [rows, yesOrNo, condition] = [rowSets, fc.boolean(), fc.constantFrom(...CONDITIONS)];
  const overwrites = [overwrite, { rows, dynamic: yesOrNo, named: yesOrNo, p: partitionValues }];
  return [
    [append, { rows }],
    [append, { rows }],
    [appendItself, { condition }],
    [keepOnly, { condition }],
    overwrites,
    overwrites,
    overwrites,
    [replaceWhere, { rows, condition, strays: fc.constantFrom(false, false, false, true) }],
    [replace, { rows, partitioning: partitionings(identitiesOnly), fromItself: yesOrNo }],
    [createIfAbsent, { rows }],
    [failingQuery, { verb: fc.constantFrom('INTO', 'OVERWRITE'), dynamic: yesOrNo }],
    ...changes(condition),
    [compact, { scoped: yesOrNo }],
    ...alterations(),
    [vacuum, {}],
    [expire, {}],
    [evolve, { field: fc.constantFrom(...Object.keys(FIELDS)) }],
  ].map(([statement, choices]) => fc.record(choices).map(statement));
}
