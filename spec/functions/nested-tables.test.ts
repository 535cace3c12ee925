// Nested values through files and tables, by the command line. The expected rows are Spark's for the same queries.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { jsonLines, partex, project, succeeded } from '../support/cli.js';

const SOURCE = `
  SELECT id, id % 2 AS part,
    CASE id WHEN 0 THEN NULL WHEN 1 THEN array() ELSE array(id % 2, NULL) END AS list,
    if(id = 3, NULL, map('é' || id, array(1.50, NULL), '', NULL)) AS lookup,
    if(id = 4, NULL, named_struct('day', DATE '1969-12-31', 'items', array(named_struct('n', id % 2, 'raw', X'61'), NULL))) AS record
  FROM range(5)`;

const QUERIES = {
  'SELECT list, lookup, record FROM $ ORDER BY id': [
    [null, '{é0 -> [1.50, null],  -> null}', '{1969-12-31, [{0, a}, null]}'],
    ['[]', '{é1 -> [1.50, null],  -> null}', '{1969-12-31, [{1, a}, null]}'],
    ['[0, null]', '{é2 -> [1.50, null],  -> null}', '{1969-12-31, [{0, a}, null]}'],
    ['[1, null]', null, '{1969-12-31, [{1, a}, null]}'],
    ['[0, null]', '{é4 -> [1.50, null],  -> null}', null],
  ],
  'SELECT list, count(*) FROM $ GROUP BY list ORDER BY list': [
    [null, '1'],
    ['[]', '1'],
    ['[0, null]', '2'],
    ['[1, null]', '1'],
  ],
  'SELECT record, sum(id) FROM $ GROUP BY record ORDER BY record': [
    [null, '4'],
    ['{1969-12-31, [{0, a}, null]}', '2'],
    ['{1969-12-31, [{1, a}, null]}', '4'],
  ],
  'SELECT n, count(*) FROM $ LATERAL VIEW explode(record.items.n) AS n GROUP BY n ORDER BY n': [
    [null, '4'],
    ['0', '2'],
    ['1', '2'],
  ],
  'SELECT explode(transform_values(lookup, (k, v) -> v[0] + id)) FROM $ WHERE get(list, 0) = 0 AND id < 4': [
    ['é2', '3.50'],
    ['', null],
  ],
};

const STORES = {
  'a Delta table': ['USING delta PARTITIONED BY (part)', 't'],
  'a Hive table': ['USING parquet PARTITIONED BY (part)', 't'],
  'Parquet files': ["USING parquet LOCATION 'files'", 'parquet.`files/*.parquet`'],
};

for (const [store, [clauses, source]] of Object.entries(STORES)) {
  test(`nested values pass through ${store}, explode and GROUP BY`, () => {
    const queries = Object.keys(QUERIES).map((query) => query.replace('$', source));
    const script = [`CREATE TABLE t ${clauses} AS ${SOURCE}`, ...queries].join(';');
    const [, ...results] = jsonLines(succeeded(partex(project(), 'sql', script, '--format', 'json', '--threads', '1')));
    assert.equal(
      results.map(({ rows }) => rows),
      Object.values(QUERIES),
    );
  });
}

test.run();
