// Too slow for `npm test`: real processes, killed for real.
import { renameSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { Spark } from '../spark/client.js';
import { copyOf, interruptibleWrites, NEW_ROWS, prepare } from './crashes.js';
import { watchDisk } from './disk-calls.mjs';
import { buildWriter, startWriter } from './processes.js';
import { forEachFormat, linesOf } from './support.js';

/** For each of three writes in each format, or at every call of a write that makes fewer: over 100 in all. */
const KILLS = 20;

forEachFormat((test, { using }) => {
  for (const scenario of interruptibleWrites(using)) {
    test(`a killed writer leaves the old table or the new: ${scenario.statement}`, async () => {
      const { db, write, judge } = await prepare(scenario, using);
      const module = await buildWriter(db, scenario.statement);
      const trial = copyOf(db.root);
      let calls = 0;
      await write(trial).finally(watchDisk(() => calls++));
      const points = Array.from({ length: calls }, (_, call) => call);
      const [chosen] = fc.sample(
        fc.subarray(points, { minLength: Math.min(KILLS, calls), maxLength: Math.min(KILLS, calls) }),
        { seed: 5, numRuns: 1 },
      );
      let [warehouse, version] = ['', ''];
      for (const killAt of chosen) {
        warehouse = copyOf(db.root);
        assert.is(await startWriter({ module, warehouse, rows: NEW_ROWS, killAt }).outcome, 'SIGKILL');
        version = await judge(warehouse);
      }
      const spark = await Spark.connect('tables');
      // Iceberg's metadata has absolute paths, so Spark reads a copy only in the place of the original.
      const home = using === 'iceberg' && scenario.setup ? db.root : warehouse;
      if (home !== warehouse) {
        rmSync(home, { recursive: true });
        renameSync(warehouse, home);
      }
      await spark.sql(`CREATE TEMPORARY VIEW t USING ${using} OPTIONS (path '${home}/default/t')`);
      const rows = linesOf(await spark.sql('SELECT id, p FROM t'));
      assert.equal(rows, [...((version === 'new' ? scenario.after : scenario.before) ?? []), '9|z']);
    });
  }

  test('5,000 interleaved partitions under a limit of 256 open files', async (db) => {
    const create = `CREATE TABLE t USING ${using} PARTITIONED BY (p) AS SELECT id, id % 5000 AS p FROM range(20000)`;
    const module = await buildWriter(
      db,
      `${create}; CREATE TABLE u AS SELECT count(DISTINCT p) AS n, sum(id) AS total FROM t`,
    );
    assert.is(await startWriter({ module, warehouse: db.root }, '-n 256').outcome, 'ok');
    await db.expect('SELECT * FROM u', ['5000|199990000']);
  });
});
