/** `partex init`: a project that builds and runs as it is. */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { say } from './messages.js';

const PIPELINE = `-- Loads orders into a Delta table partitioned by day, then sums them by country.
CREATE TEMPORARY VIEW new_orders (id BIGINT, placed_at TIMESTAMP, country STRING, amount DECIMAL(10, 2))
USING csv OPTIONS (path 'data/orders.csv', header true);

CREATE OR REPLACE TABLE orders USING delta
PARTITIONED BY (days(placed_at))
AS SELECT * FROM new_orders WHERE amount > 0;

SELECT country, count(*) AS orders, sum(amount) AS revenue
FROM orders
GROUP BY country
ORDER BY revenue DESC;
`;

const BUILT_PIPELINE = `// The same language, with Spark's DataFrame API: counts the large orders of each country.
import { col, read } from 'partex';

const orders = read
  .schema('id BIGINT, placed_at TIMESTAMP, country STRING, amount DECIMAL(10, 2)')
  .csv('data/orders.csv', { header: true });

export default orders.filter(col('amount').geq(10)).groupBy('country').count().orderBy('country');
`;

const DATA = `id,placed_at,country,amount
1,2024-01-15 09:30:00,DE,42.50
2,2024-01-15 14:05:00,FR,19.99
3,2024-01-16 08:45:00,DE,7.25
4,2024-01-16 21:10:00,JP,120.00
5,2024-01-17 11:00:00,FR,0.00
`;

/** Has no dependency on partex, since only the user knows where theirs comes from. */
const MANIFEST = {
  private: true,
  type: 'module',
  scripts: { build: 'partex build', check: 'partex build --check', start: 'partex run generated/orders.js' },
};

const FILES = {
  'pipelines/orders.sql': PIPELINE,
  'pipelines/large_orders.ts': BUILT_PIPELINE,
  'data/orders.csv': DATA,
  'package.json': `${JSON.stringify(MANIFEST, null, 2)}\n`,
  '.gitignore': 'node_modules/\nwarehouse/\n',
};

export function init(): number {
  for (const [path, text] of Object.entries(FILES)) {
    if (existsSync(path)) {
      say(`kept: ${path}`);
      continue;
    }
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
    say(`created: ${path}`);
  }
  say('\nNext:\n  npx partex build\n  npx partex run generated/orders.js');
  return 0;
}
