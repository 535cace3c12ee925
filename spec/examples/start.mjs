// `npm start`: runs the generated flights pipeline, then queries the table that it wrote.
import { spawnSync } from 'node:child_process';

const INPUT = 'node_modules/vega-datasets/data/flights-3m.parquet';
const TABLE = 'warehouse/flights_by_day';

const QUERY = `
  SELECT destination, count(*) AS flights, CAST(avg(delay) AS DECIMAL(5, 1)) AS mean_delay
  FROM delta.\`${TABLE}\`
  WHERE origin = 'SFO' AND date >= '2001-03-01' AND date < '2001-03-08'
  GROUP BY destination
  ORDER BY flights DESC, destination
  LIMIT 5`;

function partex(...args) {
  const { status } = spawnSync(process.execPath, ['dist/cli.js', ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

console.log(`\nWriting 3 million flights (data: US Bureau of Transportation Statistics) to ${TABLE}`);
partex('run', 'generated/flights_parquet.js', '--param', `input=${INPUT}`, '--param', `output=${TABLE}`);
console.log(`\nWhere flights from San Francisco went in one week. Most files are pruned by day and bucket.${QUERY}\n`);
partex('sql', QUERY);
