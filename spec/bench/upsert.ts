/** An upsert of 1% of the flights into their last week, beside deltalake, and again behind ten times the history. */
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import * as assert from 'uvu/assert';
import { install, PYTHON } from '../spark/install.mjs';
import { FLIGHTS } from './data.js';
import { buildPipeline, CLI, emptyFolder, inTurns, options, timeNode, timeProcess } from './measure.js';

const sql = (text) => timeNode(CLI, 'sql', '--format', 'csv', text).stdout;
const paramFlags = (params) => Object.entries(params).flatMap(([name, value]) => ['--param', `${name}=${value}`]);

/** Each copy of the flights lies 200 days before the last. */
function flightsTable(copies) {
  const path = emptyFolder(`out/upsert-${copies}`);
  sql(`CREATE TABLE delta.\`${path}\` PARTITIONED BY (day) AS
    SELECT monotonically_increasing_id() AS id, *, to_date(date) AS day FROM (
      SELECT timestampadd(DAY, -200 * copy, timestamp(date)) AS date, * EXCEPT (date, copy)
      FROM parquet.\`${FLIGHTS}\` LATERAL VIEW explode(sequence(0, ${copies - 1})) v AS copy)`);
  const source = emptyFolder(`out/upsert-${copies}-source`);
  // A third of the rows are new.
  sql(`CREATE TABLE parquet.\`${source}\` AS
    SELECT if(id % 3 = 0, -1 - id, id) AS id, date, delay + 1 AS delay, distance, origin, destination, day
    FROM delta.\`${path}\` WHERE day >= '2001-06-24' ORDER BY hash(date, origin, destination, delay) LIMIT 30000`);
  return { path, source };
}

export async function upsert() {
  install();
  const [once, tenfold] = [flightsTable(1), flightsTable(10)];
  const { module } = buildPipeline(
    'upsert',
    `MERGE INTO delta.\`\${path}\` AS t USING parquet.\`\${source}\` AS s ON t.day = s.day AND t.id = s.id
     WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *`,
    ...paramFlags(once),
  );
  const fresh = (params, run) => () => {
    rmSync(`${params.path}/_delta_log/00000000000000000001.json`, { force: true });
    return run(params);
  };
  const ours = (params) => timeNode(CLI, 'run', module, '--threads', `${options.threads}`, ...paramFlags(params));
  const theirs = ({ path, source }) => timeProcess(PYTHON, [resolve('spec/bench/upsert_job.py'), path, source]);
  const contenders = { partex: fresh(once, ours), deltalake: fresh(once, theirs), tenfold: fresh(tenfold, ours) };
  const [found, expected] = [contenders.partex, contenders.deltalake].map((run) => {
    run();
    return sql(`SELECT count(*), sum(hash(*)) FROM delta.\`${once.path}\``);
  });
  assert.is(found, expected);
  const result = await inTurns(contenders);
  return [
    { work: 'Upsert of 1% of the flights', peer: 'deltalake', target: 1, ...result('partex', 'deltalake') },
    { work: 'The upsert, with ten times the history', peer: 'the upsert', target: 1.1, ...result('tenfold', 'partex') },
  ];
}
