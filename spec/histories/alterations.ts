/** ALTER TABLE, schema evolution and RESTORE, in the form of statements.ts. They work on INT columns beside the usual ones. */
import fc from 'fast-check';
import { EXTRA_NAMES, NAMES, rowSets, select } from './model.js';

const OVERWRITTEN_BY_SPARK = /has no _partex\.json/;

const filled = (model, name, valueFor) => model.rows.map((row) => ({ ...row, [name]: valueFor(row) }));

/** Whether a column can be renamed or dropped. */
const knowsColumnsById = ({ using, mapped }) => using === 'iceberg' || mapped;

const addColumn =
  ({ name }) =>
  (model) => ({
    sql: `ALTER TABLE t ADD COLUMN ${name} INT`,
    after: { extras: [...model.extras, name], rows: filled(model, name, () => null) },
    mustFail: model.extras.includes(name) && /FIELD_ALREADY_EXISTS/,
    mayFail: model.using === 'parquet' && OVERWRITTEN_BY_SPARK,
    oursAlone: model.using === 'parquet',
  });

const evolvingAppend =
  ({ name, rows }) =>
  (model) => {
    const isNew = !model.extras.includes(name);
    const given = rows.map((row) => ({ ...row, [name]: row.id * 10 }));
    return (
      model.using !== 'parquet' && {
        sql: `INSERT INTO t BY NAME ${select(given, [name, ...NAMES])}`,
        conf: { 'spark.databricks.delta.schema.autoMerge.enabled': 'true', 'spark.sql.iceberg.merge-schema': 'true' },
        after: {
          ...(isNew && { extras: [...model.extras, name] }),
          rows: [...(isNew ? filled(model, name, () => null) : model.rows), ...model.stored(given)],
        },
        // Spark wants a property for this, which changes its other inserts.
        oursAlone: model.using === 'iceberg',
      }
    );
  };

const mapColumns = () => (model) =>
  model.using === 'delta' && {
    sql: "ALTER TABLE t SET TBLPROPERTIES ('delta.columnMapping.mode' = 'name')",
    after: { mapped: true },
  };

const renameOrDrop =
  ({ name }) =>
  (model) => {
    const [old] = model.extras;
    if (!old) return undefined;
    const mustFail = !knowsColumnsById(model) && /UNSUPPORTED/;
    const oursAlone = model.using === 'parquet';
    if (model.extras.includes(name))
      return { sql: `ALTER TABLE t DROP COLUMN ${old}`, after: { extras: model.extras.slice(1) }, mustFail, oursAlone };
    const after = { extras: model.extras.with(0, name), rows: filled(model, name, (row) => row[old]) };
    return { sql: `ALTER TABLE t RENAME COLUMN ${old} TO ${name}`, after, mustFail, oursAlone };
  };

const restore =
  ({ back }) =>
  (model) => {
    const isDelta = model.using === 'delta';
    // Iceberg keeps its columns, and the model cannot tell what older rows hold in those.
    const versions = [...model.past].filter(([, { extras }]) => isDelta || extras === model.extras);
    const [version, old] = versions.at(-back) ?? [];
    return (
      old && {
        sql: `RESTORE TABLE t TO VERSION AS OF ${version}`,
        after: isDelta ? old : { rows: old.rows, partitioning: model.partitioning },
        oursAlone: !isDelta || old.mapped !== model.mapped,
      }
    );
  };

export function alterations() {
  const name = fc.constantFrom(...EXTRA_NAMES);
  return [
    [addColumn, { name }],
    [evolvingAppend, { name, rows: rowSets }],
    [mapColumns, {}],
    [renameOrDrop, { name }],
    [restore, { back: fc.integer({ min: 1, max: 4 }) }],
  ];
}
