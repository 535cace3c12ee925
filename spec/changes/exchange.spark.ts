/** Spark reads the change files and the row ids that our statements leave, and its deletion vectors survive them. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Spark } from '../spark/client.js';
import { linesOf, Warehouse } from '../tables/support.js';

const spark = await Spark.connect('tables');

test('table_changes gives each changed row, and an updated row keeps its id, under column mapping', async () => {
  const db = new Warehouse();
  const table = `delta.\`${db.path}\``;
  const inSpark = async (sql) => linesOf(await spark.sql(sql));
  const features = ['ChangeDataFeed', 'RowTracking', 'DeletionVectors'].map((name) => `delta.enable${name} = true`);
  await db.sql(`CREATE TABLE t PARTITIONED BY (p) TBLPROPERTIES (delta.columnMapping.mode = 'name', ${features})
    AS SELECT id, 'old' AS v, if(id < 6, 'a/x', 'b') AS p FROM range(0, 8, 1, 1)`);
  await inSpark(`DELETE FROM ${table} WHERE id = 0`);
  const ids = `SELECT id, _metadata.row_id FROM ${table} WHERE id IN (1, 3, 5)`;
  const before = await inSpark(ids);
  await db.sql(`
    MERGE INTO t USING VALUES (0), (1), (2) AS s(id) ON t.id = s.id WHEN MATCHED AND s.id = 2 THEN DELETE
      WHEN MATCHED THEN UPDATE SET v = 'new' WHEN NOT MATCHED THEN INSERT (id, v) VALUES (id, 'in');
    UPDATE t SET p = 'c' WHERE id = 3;
    DELETE FROM t WHERE p = 'b' OR id = 4;
    DELETE FROM t WHERE p IS NULL;
    INSERT INTO t SELECT id, 'more', 'a/x' FROM range(10, 12, 1, 1);
    INSERT INTO t REPLACE WHERE id > 10 VALUES (12, 'last', 'a/x'), (13, 'last', NULL);
    DELETE FROM t WHERE v <> 'old' AND id > 9`);
  assert.equal(await inSpark(`SELECT _commit_version, _change_type, id, v, p FROM table_changes('${table}', 2)`), [
    '2|delete|2|old|a/x',
    '2|insert|0|in|NULL',
    '2|update_postimage|1|new|a/x',
    '2|update_preimage|1|old|a/x',
    '3|update_postimage|3|old|c',
    '3|update_preimage|3|old|a/x',
    '4|delete|4|old|a/x',
    '4|delete|6|old|b',
    '4|delete|7|old|b',
    '5|delete|0|in|NULL',
    '6|insert|10|more|a/x',
    '6|insert|11|more|a/x',
    '7|delete|11|more|a/x',
    '7|insert|12|last|a/x',
    '7|insert|13|last|NULL',
    '8|delete|10|more|a/x',
    '8|delete|12|last|a/x',
    '8|delete|13|last|NULL',
  ]);
  assert.equal(await inSpark(ids), before);
  assert.equal(await inSpark(`SELECT *, _metadata.row_commit_version FROM ${table}`), [
    '1|new|a/x|2',
    '3|old|c|3',
    '5|old|a/x|0',
  ]);
});

test('the change files of an older module have the columns that came after its build', async () => {
  const db = new Warehouse();
  await db.sql(`CREATE TABLE t (id INT, v STRING) TBLPROPERTIES (delta.enableChangeDataFeed = true)`);
  const run = await db.build(`MERGE INTO t USING VALUES (1, 'new'), (2, NULL), (4, 'in') AS s(id, v) ON t.id = s.id
    WHEN MATCHED AND s.v IS NULL THEN DELETE WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *`);
  await db.sql("ALTER TABLE t ADD COLUMN n INT FIRST; INSERT INTO t SELECT id * 10, id, 'old' FROM range(1, 4, 1, 1)");
  await run();
  assert.equal(
    linesOf(await spark.sql(`SELECT _change_type, n, id, v FROM table_changes('delta.\`${db.path}\`', 3)`)),
    ['delete|20|2|old', 'insert|NULL|4|in', 'update_postimage|10|1|new', 'update_preimage|10|1|old'],
  );
});

test.run();
