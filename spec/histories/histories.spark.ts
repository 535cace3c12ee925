// Spark's own histories show that the model is right, and histories in turns that each engine can follow the other.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import { both, T } from '../iceberg/both.js';
import { Spark } from '../spark/client.js';
import { FORMATS, linesOf, Warehouse } from '../tables/support.js';
import { checkHistories } from './history.js';
import { COLUMNS, NAMES } from './model.js';

const spark = await Spark.connect('tables');
const SCHEMA = Object.entries(COLUMNS).map(([name, type]) => `${name} ${type}`);
const naming = (sql, name) => sql.replace(/(?<=(INTO|OVERWRITE|FROM|TABLE|UPDATE|OPTIMIZE|VACUUM) )t\b/g, name);

const OPENERS = {
  delta() {
    const db = new Warehouse();
    const name = `delta.\`${db.path}\``;
    const run = ({ sql, conf }) => spark.sql(naming(sql, name), conf);
    return { db, peer: { run, lines: async () => linesOf(await spark.sql(`SELECT ${NAMES} FROM ${name}`)) } };
  },
  parquet() {
    const db = new Warehouse();
    const name = `history_${process.pid}`;
    const recordPath = `${db.path}/_partex.json`;
    let record;
    /** Spark's catalog remembers partitions, so it learns the folder anew for each statement. */
    async function run({ sql, conf = {} }, { partitioning, extras }) {
      const partitioned = partitioning.length > 0 ? `PARTITIONED BY (${partitioning})` : '';
      await spark.sql(
        `CREATE TABLE ${name} (${[...SCHEMA, ...extras.map((extra) => `${extra} INT`)]}) USING parquet ${partitioned} LOCATION '${db.path}'`,
      );
      if (existsSync(recordPath)) record = readFileSync(recordPath);
      try {
        if (partitioned) await spark.sql(`MSCK REPAIR TABLE ${name}`);
        return await spark.sql(naming(sql, name), conf);
      } finally {
        await spark.sql(`DROP TABLE ${name}`);
        // Spark's overwrite removes our record of the columns. With no files either, nothing is left of the table.
        if (db.dataFiles().length === 0) writeFileSync(recordPath, record);
      }
    }
    return { db, peer: { run, lines: async (model) => linesOf(await run({ sql: `SELECT ${NAMES} FROM t` }, model)) } };
  },
  async iceberg() {
    const { db, session } = await both();
    const run = ({ sql, conf = {} }) => session.sql(naming(sql, T).replace('CALL ', 'CALL ice.'), conf);
    return { db, peer: { run, lines: async () => linesOf(await run({ sql: `SELECT ${NAMES} FROM t` })) } };
  },
};

for (const { using } of FORMATS) {
  const size = { using, open: OPENERS[using], histories: 2, length: 12 };
  test(`${using}: Spark's histories leave the model's rows`, () =>
    checkHistories({ ...size, byPeer: fc.constant(true) }));
  test(`${using}: so do histories in turns`, () => checkHistories({ ...size, byPeer: fc.boolean() }));
}

test.run();
