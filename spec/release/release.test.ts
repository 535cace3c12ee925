/** The two promises: what a release stored still opens, and what was written against it still works. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { linkPackage, partex, project, succeeded } from '../support/cli.js';
import { filesBelow, Warehouse } from '../tables/support.js';
import { surfaceOf } from './surface.mjs';

const FROZEN = resolve('spec/release/frozen');
const FIRST = 'c403da7';
const COLUMNS = 'id, ts, country, amount, tags, place, counts';
const ROWS = [
  '1|2024-01-15 10:00:00.000001|DE|123456789012345678.90|[a, null]|{Köln, [{1.5, 2024-01-01}, null]}|{k -> 1, n -> null}',
  '2|1969-12-31 23:59:59|a/b %2F|-0.01|[]|{null, null}|{}',
  '9007199254740993|NULL|NULL|NULL|NULL|NULL|NULL',
  '4|2024-02-29 00:00:00|DE|4.00|[🚀]|{, []}|{ -> 0}',
];

const load = (path) => import(pathToFileURL(path).href);
const declaredNames = (path) =>
  readFileSync(path, 'utf8').match(/(?<=^export (declare )?\w+ )\w+|(?<=^ {2})\w+(?=\??:)/gm);

for (const release of readdirSync(FROZEN)) {
  const frozen = (...names) => join(FROZEN, release, ...names);

  function warehouse() {
    const db = new Warehouse();
    cpSync(frozen('warehouse'), db.root, { recursive: true });
    return db;
  }

  for (const table of ['events_delta', 'events_hive', 'events_iceberg']) {
    test(`${release}: ${table} opens whole, is pruned, and takes an append and a compaction`, async () => {
      const db = warehouse();
      const all = `SELECT ${COLUMNS} FROM ${table}`;
      await db.expect(all, ROWS);
      await db.expect(`${all} WHERE ts < '1970-01-01'`, [ROWS[1]]);
      assert.is((await db.sql(`${all} WHERE id = 4 AND country = 'DE' AND ts > '2024-02-01'`)).metrics.filesRead, 1);
      await db.sql(`INSERT INTO ${table} BY NAME ${all}`);
      await db.expect(all, [...ROWS, ...ROWS]);
      await db.sql(`OPTIMIZE ${table}`);
      await db.expect(all, [...ROWS, ...ROWS]);
    });
  }

  test(`${release}: old versions and properties are still there`, async () => {
    const db = warehouse();
    assert.ok(filesBelow(db.root).some((name) => name.endsWith('.checkpoint.parquet')));
    await db.expect(`SELECT ${COLUMNS} FROM events_delta VERSION AS OF 1`, ROWS.slice(0, 2));
    await db.expect(`SELECT ${COLUMNS} FROM events_delta VERSION AS OF 2`, ROWS.slice(0, 3));
    assert.is((await db.lines('DESCRIBE HISTORY events_hive')).length, 4);
    assert.is((await db.lines('DESCRIBE HISTORY events_iceberg')).length, 3);
    for (const table of ['events_delta', 'events_iceberg'])
      assert.match((await db.lines(`DESCRIBE DETAIL ${table}`))[0], 'owner.team -> data');
  });

  if (release !== FIRST) {
    test(`${release}: text tables, views, functions and changed tables open whole, and take an append`, async () => {
      const db = warehouse();
      for (const table of ['notes_csv', 'notes_json']) {
        const appended = `INSERT INTO ${table} VALUES (3, 'c', 'x'); SELECT * FROM ${table}`;
        await db.expect(appended, ['1|a;"b"|x', '2|NULL|y', '3|c|x']);
      }
      await db.expect('SELECT twice(id), p FROM doubled', ['4|x', '8|y', '12|x']);
      for (const table of ['changed_delta', 'changed_iceberg', 'changed_hive']) {
        const appended = `INSERT INTO ${table} VALUES (3, 'c', 0); SELECT * FROM ${table}`;
        await db.expect(appended, ['1|a|NULL', '2|b|7', '3|c|0']);
      }
    });
  }

  test(`${release}: a Hive write that was committed and then killed is finished`, async () => {
    const db = warehouse();
    const all = 'SELECT * FROM unfinished';
    await db.expect(all, ['2|b', '4|a', '5|c']);
    await db.expect(`INSERT INTO unfinished VALUES (6, 'a'); ${all}`, ['2|b', '4|a', '5|c', '6|a']);
  });

  test(`${release}: no export, method, command or flag has gone`, async () => {
    const today = new Set(await surfaceOf(resolve('.')));
    const released = readFileSync(frozen('surface.txt'), 'utf8').trim().split('\n');
    assert.equal(
      released.filter((name) => !today.has(name)),
      [],
    );
  });

  test(`${release}: whatever its modules import from the runtime is there, if only to ask for a rebuild`, async () => {
    const today = await load(resolve('dist/runtime.js'));
    const released = readFileSync(frozen('helpers.txt'), 'utf8').trim().split('\n');
    assert.equal(
      released.filter((name) => !(name in today)),
      [],
    );
  });

  test(`${release}: its modules work or ask to be rebuilt, and rebuilt they export as much`, async () => {
    const folder = linkPackage(project({ 'package.json': '{ "type": "module" }' }));
    cpSync(frozen('modules'), join(folder, 'old'), { recursive: true });
    const db = warehouse();
    succeeded(partex(folder, 'build', resolve('spec/release/pipelines'), '--out', 'new', '--warehouse', db.root));
    const uses = {
      async overwrite({ run }) {
        await run({ warehouse: db.root, inputs: { late: [{ id: 7, p: 'b' }] } });
        await db.expect('SELECT * FROM unfinished', ['4|a', '5|c', '7|b']);
      },
      route({ createProcessor }) {
        const processor = createProcessor({ least: 1n });
        processor.initialize(3);
        const row = { id: 7n, tags: ['a'], place: { city: 'Oslo' } };
        assert.equal(processor.process(row), { id: 7n, pid: 3, tags: ['a'], city: 'Oslo' });
        const { length, columns } = processor.processBatch({
          length: 2,
          columns: {
            id: { values: BigInt64Array.of(1n, 7n) },
            tags: { values: [null, row.tags] },
            place: { values: [null, row.place] },
          },
        });
        assert.equal([length, columns.id.values[0], columns.tags.values[0]], [1, 7n, ['a']]);
      },
    };
    for (const [name, use] of Object.entries(uses)) {
      await use(await load(join(folder, `new/${name}.js`)));
      await load(join(folder, `old/${name}.js`))
        .then(use)
        .catch((error) => assert.is(error.condition, 'REBUILD_REQUIRED', error.stack));
      const today = new Set(declaredNames(join(folder, `new/${name}.d.ts`)));
      assert.equal(
        declaredNames(frozen(`modules/${name}.d.ts`)).filter((declared) => !today.has(declared)),
        [],
      );
    }
  });
}

test.run();
