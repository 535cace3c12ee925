/** Partition ids, and the rules of sums, against Spark's own. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Spark } from '../spark/client.js';
import { CLI, jsonLines } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { execute, fileWith, upTo } from './support.js';

const SETTINGS = {
  'spark.sql.leafNodeDefaultParallelism': 8,
  'spark.sql.shuffle.partitions': 200,
  'spark.sql.adaptive.enabled': false,
};
const spark = await Spark.connect('tables', SETTINGS);

async function agree(statements, settings = {}) {
  const conf = Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  const { stdout } = await execute([CLI, 'sql', statements.join(';\n'), '--format', 'json', '--keep-going', ...conf]);
  const ours = jsonLines(stdout);
  const gist = ({ error, rows }) => (error ? [error.condition] : rows.map((row) => JSON.stringify(row)));
  const differences = (await spark.answers(statements, settings)).flatMap((answer, index) => {
    const [found, expected] = [gist(ours[index]), gist(answer)];
    const at = upTo(Math.max(found.length, expected.length)).find((row) => found[row] !== expected[row]);
    return at === undefined ? [] : [`${statements[index]}: ${found[at]}, but Spark has ${expected[at]}`];
  });
  assert.is(differences.length, 0, `${JSON.stringify(settings)}\n${differences.join('\n')}`);
}

const placed = (from, key = 'id') =>
  `SELECT * FROM (SELECT ${key}, spark_partition_id() AS p, monotonically_increasing_id() AS m, rand(5) AS r FROM ${from}) ORDER BY 1, 2`;

const ids = (from) => `SELECT * FROM (SELECT id, spark_partition_id() AS p FROM ${from}) ORDER BY 1, 2`;

test('range, union, coalesce and hash repartitioning place rows as Spark does', () =>
  agree([
    ...['range(21)', 'range(3)', 'range(10, -31, -3, 5)', 'range(5, 5)'].map((from) => placed(from)),
    placed('range(-9223372036854775807, 9223372036854775807, 3000000000000000000, 4)'),
    placed(
      '(SELECT id FROM range(0, 6, 1, 2) UNION ALL SELECT id + 10 * spark_partition_id() + 6 FROM range(0, 6, 1, 3))',
    ),
    placed('(SELECT /*+ COALESCE(3) */ id FROM range(0, 30, 1, 7))'),
    ids('(SELECT /*+ REPARTITION(7, id) */ id FROM range(-20, 20))'),
    ids(
      '(SELECT /*+ REPARTITION(5, s, d) */ * FROM (SELECT id, CAST(nullif(id % 9, 3) AS STRING) AS s, id / 4 AS d FROM range(40)))',
    ),
    ids('(SELECT id FROM range(40) DISTRIBUTE BY id % 11)'),
  ]));

test('a filtered side of a join keeps its partitions', () =>
  agree([
    ...['JOIN', 'LEFT JOIN'].map((join) =>
      placed(`range(1000) a ${join} range(400) b ON a.id % 400 = b.id WHERE a.id % 3 = 1`, 'a.id'),
    ),
    'SELECT a.id FROM range(1000) a JOIN range(400) b ON a.id % 400 = b.id WHERE 1 / (a.id - 999) < 1 LIMIT 1',
  ]));

test('files are cut as Spark cuts them', async () => {
  const folder = scratch();
  // Only one file is large enough to be cut: Spark takes pieces of equal size in the order of the directory.
  for (const [index, lines] of [90, 7, 133, 61, 1500].entries()) {
    fileWith(
      `é ${index}%.csv`,
      upTo(lines)
        .map((line) => `${index * 10000 + line}\n`)
        .join(''),
      folder,
    );
  }
  const statements = [
    `CREATE OR REPLACE TEMPORARY VIEW v (id BIGINT) USING csv OPTIONS (path '${folder}', header false)`,
    placed('v', 'id, input_file_name() AS f'),
  ];
  const files = (settings) =>
    Object.fromEntries(Object.entries(settings).map(([key, value]) => [`spark.sql.files.${key}`, value]));
  await agree(statements);
  await agree(statements, files({ maxPartitionBytes: 2100, openCostInBytes: 100 }));
  await agree(statements, files({ openCostInBytes: 10, minPartitionNum: 3 }));
  await agree(statements, files({ maxPartitionBytes: '1k', openCostInBytes: 50, maxPartitionNum: 4 }));
});

test('sums overflow as in Spark', async () => {
  const sums = (value, rows, partitions) => [
    `SELECT sum(${value}) FROM range(0, ${rows}, 1, ${partitions})`,
    `SELECT sum(${value}) FROM range(0, ${rows}, 1, ${partitions}) GROUP BY id DIV 100`,
  ];
  const huge = `${'9'.repeat(38)}BD`;
  const values = [
    'id + 9223372036854775800',
    'if(id < 2, 9223372036854775807, -9223372036854775807)',
    `if(id >= 0, ${huge}, NULL)`,
    `if(id < 2, ${huge}, -${huge})`,
    "if(id >= 0, INTERVAL '178956970' YEAR, NULL)",
    "if(id >= 0, INTERVAL '106751991' DAY, NULL)",
    'id / 10',
  ];
  const statements = values.flatMap((value) => [...sums(value, 4, 1), ...sums(value, 4, 2)]);
  const twoShuffles = { 'spark.sql.shuffle.partitions': 2 };
  await agree(statements, twoShuffles);
  await agree(statements, { ...twoShuffles, 'spark.sql.ansi.enabled': false });
});

test.run();
