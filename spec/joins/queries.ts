/** Joins, subqueries and set operations, made by combining their parts. */

const L =
  "(1, 10, 'a'), (1, 10, 'a'), (1, 20, 'b'), (2, NULL, 'a'), (3, 30, NULL), (NULL, 40, 'c'), (NULL, NULL, NULL), (5, 0, 'e')";
const R =
  "(1, 10, 'a'), (1, 25, 'x'), (1, 10, 'a'), (2, 5, NULL), (2, NULL, 'a'), (4, 40, 'c'), (NULL, 30, 'c'), (NULL, NULL, NULL)";

/** `le` and `re` are empty, and `rp` has no nulls. */
export const VIEWS = Object.entries({
  l: `* FROM VALUES ${L} AS t(k, v, s)`,
  r: `* FROM VALUES ${R} AS t(k, w, s)`,
  le: '* FROM l WHERE v > 99',
  re: '* FROM r WHERE w > 99',
  rp: "* FROM VALUES (1, 10, 'a'), (2, 5, 'b'), (2, 6, 'b'), (7, 30, 'g') AS t(k, w, s)",
  m: "* FROM VALUES (1L, 'one'), (3L, 'three'), (4L, 'four'), (NULL, 'none') AS t(k, name)",
  f: "double(x) AS x FROM VALUES ('NaN'), ('-0.0'), ('0.0'), ('1'), ('Infinity'), (NULL) AS t(x)",
}).map(([name, query]) => `CREATE TEMPORARY VIEW ${name} AS SELECT ${query}`);

/** Every way to take one item of each list. */
const combine = (lists, write) =>
  lists
    .reduce((ways, list) => ways.flatMap((way) => list.map((item) => [...way, item])), [[]])
    .map((way) => write(...way));

export const PAIRING = ['JOIN', 'LEFT JOIN', 'RIGHT OUTER JOIN', 'FULL JOIN'];
export const TYPES = [...PAIRING, 'LEFT SEMI JOIN', 'ANTI JOIN'];

export const CONDITIONS = [
  'a.k = b.k',
  'b.k <=> a.k',
  'a.k = b.k AND a.s <=> b.s',
  'a.k = b.k AND v < w',
  'a.k = b.k AND v > 10',
  'a.k = b.k AND w IS NULL',
  'a.k + 1 = b.k',
  'v > w',
  'a.k = b.k OR a.s = b.s',
  '(a.k = b.k AND v = 10) OR (w = 5 AND a.k = b.k)',
  'a.k = b.k OR (a.k = b.k AND v = w)',
  'true',
  'false',
  'a.k = NULL',
];

export const FILTERS = [
  'v > 10',
  'w > 10',
  'b.k IS NULL',
  'a.k IS NULL',
  'coalesce(w, 0) < 10',
  'v = w',
  'v = 10 OR w = 40',
  'NOT w <=> 10',
  'a.k = 1 AND w IS NOT NULL',
];

/** Pairs of expressions of a key `k`. */
const KEYS = [
  ['k', 'bigint(k)'],
  ['k', 'string(k)'],
  ['tinyint(k)', 'double(k)'],
  ['k * 1.5', 'CAST(k * 1.5 AS DECIMAL(30, 4))'],
  ['float(k / 2)', 'k * 0.5'],
  ["date_add(DATE '2024-01-01', k)", "timestamp(date_add(DATE '2024-01-01', k))"],
  ['k > 1', 'k > 2'],
  ['binary(s)', 'binary(s)'],
  ['array(k, 1)', 'array(bigint(k), 1)'],
  ["named_struct('p', k, 'q', s)", "named_struct('x', k, 'y', s)"],
  ['make_dt_interval(k)', 'make_dt_interval(0, k * 24)'],
  ['map(1, k)', 'map(1, k)'],
  ['k', 'array(k)'],
];

const joins = [
  ...combine([TYPES, CONDITIONS], (type, on) => `SELECT * FROM l a ${type} r b ON ${on}`),
  ...combine(
    [
      TYPES,
      [
        ['le', 'r'],
        ['l', 're'],
        ['le', 're'],
      ],
      ['a.k = b.k', 'v > w'],
    ],
    (type, [a, b], on) => `SELECT * FROM ${a} a ${type} ${b} b ON ${on}`,
  ),
  ...combine([PAIRING, FILTERS], (type, where) => `SELECT * FROM l a ${type} r b ON a.k = b.k WHERE ${where}`),
  ...combine(
    [TYPES, ['r USING (k)', 'r USING (s, K)', 'm USING (k)']],
    (type, right) => `SELECT * FROM l ${type} ${right}`,
  ),
  ...combine([PAIRING, ['*', 'k, l.k, r.k', 'r.*, l.*']], (type, items) => `SELECT ${items} FROM l NATURAL ${type} r`),
  ...combine([PAIRING, PAIRING], (first, second) => `SELECT *, r.k FROM l ${first} r USING (k) ${second} m USING (k)`),
  ...combine(
    [PAIRING, TYPES],
    (first, second) =>
      `SELECT * FROM l ${first} rp ON l.k = rp.k ${second} m ON m.k = rp.k WHERE l.s IS NULL OR v < 30`,
  ),
  ...combine(
    [KEYS, ['=', '<=>']],
    ([x, y], equals) =>
      `SELECT v, w FROM (SELECT ${x} AS x, v FROM l) FULL JOIN (SELECT ${y} AS y, w FROM r) ON x ${equals} y`,
  ),
  ...combine([TYPES, ['a.x = b.x', 'array(a.x) = array(b.x)']], (type, on) => `SELECT * FROM f a ${type} f b ON ${on}`),
  ...combine(
    [TYPES, ['a', 'b']],
    (type, side) => `SELECT /*+ BROADCAST(${side}) */ count(*) FROM l a ${type} r b ON a.k = b.k`,
  ),
  ...combine(
    [PAIRING],
    (type) =>
      `SELECT x, y, x IS NULL, y + 1 FROM (SELECT id, 1 AS x FROM range(3)) a ${type} (SELECT id + 2 AS id, 2 AS y FROM range(3)) b USING (id)`,
  ),
  ...combine(
    [PAIRING],
    (type) =>
      `SELECT p.x, q.y FROM (SELECT k, named_struct('x', v, 'z', s) AS p FROM l) ${type} (SELECT k, named_struct('z', map(1, s), 'y', array(w)) AS q FROM r) USING (k)`,
  ),
];

export const SUBQUERY_FILTERS = [
  '',
  'WHERE w > 5',
  'WHERE b.k = a.k',
  'WHERE b.k = a.k AND w > v',
  'WHERE b.k <=> a.k AND v > 0',
  'WHERE b.k < a.k',
  'WHERE b.k = a.k OR b.s = a.s',
];

export const TESTS = [
  (from) => `EXISTS (SELECT 1 FROM ${from})`,
  (from) => `NOT EXISTS (SELECT * FROM ${from})`,
  (from) => `v IN (SELECT w FROM ${from})`,
  (from) => `v NOT IN (SELECT w FROM ${from})`,
  (from) => `(v, a.s) IN (SELECT w, b.s FROM ${from})`,
  (from) => `(v, a.s) NOT IN (SELECT w, b.s FROM ${from})`,
];

export const SCALARS = ['max(w)', 'count(*)', 'count(w) + 1', 'coalesce(sum(w), -1)', 'avg(w)'];

const subqueries = [
  ...combine(
    [TESTS, ['r', 'rp'], SUBQUERY_FILTERS],
    (test, table, where) => `SELECT * FROM l a WHERE ${test(`${table} b ${where}`)}`,
  ),
  ...combine(
    [
      TESTS,
      ['r b', 're b', 'rp b', 'r b WHERE b.k = a.k'],
      [
        (test) => `SELECT * FROM l a WHERE k = 5 OR ${test}`,
        (test) => `SELECT k, v, ${test} FROM l a`,
        (test) => `SELECT k, v FROM l a WHERE NOT (k = 1 AND ${test})`,
        (test) => `SELECT k, v, count(*) FROM l a GROUP BY k, v, s HAVING ${test}`,
      ],
    ],
    (test, from, place) => place(test(from)),
  ),
  ...combine(
    [SCALARS, ['r', 're'], SUBQUERY_FILTERS],
    (item, table, where) => `SELECT k, v, (SELECT ${item} FROM ${table} b ${where}) FROM l a`,
  ),
  ...combine(
    [SCALARS, ['=', '>'], ['', 'WHERE b.k = a.k']],
    (item, operator, where) => `SELECT * FROM l a WHERE v ${operator} (SELECT ${item} FROM r b ${where})`,
  ),
  ...combine(
    [
      ['count(*) = 0', 'count(*) > 2', 'max(w) IS NULL'],
      [
        (inner) => `(${inner})`,
        (inner) => `EXISTS (${inner})`,
        (inner) => `v IN (${inner})`,
        (inner) => `v NOT IN (${inner})`,
      ],
      ['', 'GROUP BY b.k'],
    ],
    (having, use, by) =>
      `SELECT k, v, ${use(`SELECT count(*) FROM r b WHERE b.k = a.k ${by} HAVING ${having}`)} AS x FROM l a`,
  ),
];

export const SET_OPERATIONS = ['EXCEPT', 'EXCEPT ALL', 'INTERSECT', 'INTERSECT ALL'];

const sets = [
  ...combine(
    [
      SET_OPERATIONS,
      ['*', 'k'],
      [
        ['l', 'r'],
        ['r', 'l'],
        ['l', 're'],
        ['le', 'r'],
        ['l', 'l'],
      ],
    ],
    (operation, items, [a, b]) => `SELECT ${items} FROM ${a} ${operation} SELECT ${items} FROM ${b}`,
  ),
  ...combine(
    [
      [...SET_OPERATIONS, 'UNION', 'UNION ALL'],
      ['MINUS', 'INTERSECT ALL', 'UNION ALL'],
    ],
    (first, second) => `SELECT k FROM l ${first} SELECT k FROM m ${second} SELECT k FROM rp`,
  ),
  ...combine(
    [SET_OPERATIONS, ['k, v FROM l', 'array(k) FROM l', 'k * 1.5 FROM l', 'string(k) FROM l']],
    (operation, right) => `SELECT k FROM r ${operation} SELECT ${right}`,
  ),
];

const corners = `
SELECT * FROM l, m
SELECT count(*) FROM l CROSS JOIN r CROSS JOIN m
SELECT * FROM l CROSS JOIN m ON l.k = m.k
SELECT * FROM l LEFT JOIN re
SELECT * FROM l, m, r WHERE l.s = r.s AND r.k = m.k
SELECT * FROM l, m LEFT JOIN r ON l.k = r.k AND m.k = r.k WHERE l.k = m.k
SELECT * FROM l JOIN (r JOIN m USING (k)) USING (k)
SELECT x.* FROM (l JOIN m USING (k)) x
SELECT * FROM (l JOIN m USING (k)) x(a, b, c, d)
SELECT * FROM ((SELECT k FROM l) a JOIN (SELECT k FROM m) b ON a.k = b.k)
SELECT * FROM l NATURAL JOIN f
SELECT * FROM l a JOIN l b ON a.k = b.v / 10
SELECT * FROM l JOIN l USING (k)
WITH c AS (SELECT k, count(*) AS n FROM l GROUP BY k) SELECT * FROM c a JOIN c b ON a.n = b.n AND a.k < b.k
WITH c AS (SELECT l.k, w FROM l LEFT JOIN r ON l.k = r.k AND v < w WHERE v IN (SELECT w FROM r)) SELECT * FROM c a JOIN c b USING (w)
SELECT l.k, e FROM l JOIN m ON l.k = m.k LATERAL VIEW explode(array(v, 1)) t AS e
SELECT r.k, count(*), sum(v) FROM l FULL JOIN r USING (k) GROUP BY r.k
SELECT v FROM l JOIN r USING (k) ORDER BY r.k DESC, v LIMIT 3
SELECT * EXCEPT (k) FROM l JOIN m USING (k)
SELECT struct(*) AS x FROM l JOIN m USING (k)
SELECT * FROM (SELECT k AS x, k AS y FROM l) JOIN (SELECT k AS p, k AS q FROM m) ON x = p AND y = q
SELECT * FROM (SELECT * FROM l ORDER BY v, k LIMIT 4) a JOIN m USING (k) WHERE v > 0
SELECT * FROM (SELECT 1 AS k) JOIN (SELECT 1 AS k) USING (k)
SELECT k FROM l JOIN r ON l.k = r.k
SELECT w FROM l SEMI JOIN r ON l.k = r.k
SELECT * FROM l JOIN r USING (v)
SELECT * FROM l JOIN r USING (w)
SELECT * FROM l JOIN r ON l.k
SELECT * FROM l JOIN r ON NULL
SELECT * FROM l JOIN r ON rand() < 2
SELECT * FROM l, LATERAL (SELECT rand(1))
SELECT * FROM range(2), LATERAL (SELECT id + rand(1) FROM r)
SELECT * FROM l, LATERAL explode(array(rand(1), k))
SELECT * FROM range(1), LATERAL (SELECT id + rand(1) < 1 AS x)
SELECT * FROM (SELECT max(k) AS m FROM l), LATERAL (SELECT m + rand(1) > 0 AS x)
SELECT * FROM (SELECT id, NULL AS x FROM range(2)) a LEFT JOIN VALUES (7, NULL) AS b(j, y) ON x <=> y
SELECT id, NULL AS x FROM range(3) EXCEPT SELECT id, NULL FROM range(2)
SELECT * FROM l JOIN r ON max(v) = w
SELECT * FROM l JOIN r ON l.k = m.k JOIN m
SELECT * FROM l NATURAL CROSS JOIN r
SELECT * FROM l NATURAL SEMI JOIN r
SELECT * FROM l JOIN r ON l.s = r.k
SELECT x.r.k FROM (SELECT * FROM l JOIN r USING (k)) x
SELECT (SELECT 1), (SELECT NULL), (SELECT k FROM re), ((SELECT 2) + 1), EXISTS (SELECT 1), 1 IN (SELECT 1)
SELECT (SELECT k FROM r)
SELECT (SELECT k, w FROM r)
SELECT (SELECT w FROM r ORDER BY w DESC LIMIT 1) AS x
SELECT (SELECT map(k, s) FROM rp WHERE k = 7) AS x
SELECT k, (SELECT name FROM m WHERE m.k = l.k) FROM l
SELECT k, (SELECT w FROM rp WHERE rp.k = l.k) FROM l
SELECT k, (SELECT w FROM rp WHERE rp.k = l.k) FROM l WHERE k <> 2
SELECT k, (SELECT DISTINCT s FROM rp WHERE rp.k = l.k) AS x FROM l
SELECT k, (SELECT count(DISTINCT w) FROM r WHERE r.k + 1 = l.k - 1) AS x FROM l
SELECT k, (SELECT max(w) FROM r JOIN m USING (k) WHERE r.k = l.k) AS x FROM l
SELECT sum((SELECT max(w) FROM r)), (SELECT min(w) FROM r) + count(*) AS x FROM l
SELECT k, sum(v) FROM l GROUP BY k HAVING sum(v) > (SELECT avg(w) FROM r)
SELECT k, sum(v) FROM l GROUP BY k HAVING sum(v) IN (SELECT w FROM r)
SELECT v IN (SELECT w FROM r) AS x, count(*) FROM l GROUP BY 1
SELECT k FROM l ORDER BY k * (SELECT -min(w) FROM r), k
SELECT * FROM l WHERE (SELECT min(w) FROM r) BETWEEN k AND v
SELECT * FROM l WHERE k IN ((SELECT min(k) FROM r), 3)
SELECT * FROM l WHERE k IN (SELECT k FROM r WHERE w IN (SELECT v FROM l WHERE l.s = r.s))
SELECT * FROM l WHERE k IN (SELECT k FROM m UNION SELECT 5)
SELECT * FROM l WHERE k IN (WITH c AS (SELECT 3 AS x) SELECT x FROM c)
SELECT * FROM l WHERE k IN (SELECT string(k) FROM m)
SELECT * FROM l WHERE k NOT IN (SELECT k * 1.0 FROM rp)
SELECT * FROM l WHERE k IN (SELECT k, w FROM r)
SELECT * FROM l WHERE k IN (SELECT array(k) FROM r)
SELECT * FROM l WHERE NULL NOT IN (SELECT k FROM re)
SELECT * FROM l WHERE 1 IN (SELECT k FROM r)
SELECT * FROM f WHERE x IN (SELECT -x FROM f)
SELECT * FROM l WHERE (k IN (SELECT k FROM r)) IS NULL
SELECT * FROM l WHERE CASE WHEN k NOT IN (SELECT k FROM rp) THEN v > 0 ELSE v = 10 END
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k LIMIT 1)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE v > 10)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM (SELECT * FROM r WHERE r.k = l.k) x WHERE w > 5)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r JOIN m ON m.k = r.k AND r.k = l.k)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE nope = l.k)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE EXISTS (SELECT 1 FROM m WHERE m.k = l.k))
SELECT * FROM l WHERE v IN (SELECT max(w) FROM r WHERE r.k <= l.k GROUP BY s)
SELECT * FROM l LEFT JOIN m ON l.k = m.k AND v IN (SELECT w FROM rp)
SELECT * FROM l FULL JOIN m ON l.k = m.k AND m.k > (SELECT min(k) FROM r)
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k AND w > l.k) FROM l
SELECT k, (SELECT sum(w) FROM (SELECT w FROM r WHERE r.k = l.k UNION ALL SELECT 1)) AS x FROM l
SELECT * FROM l WHERE v IN (SELECT w FROM r WHERE r.k <=> l.k UNION SELECT w FROM rp WHERE rp.s > l.s)
SELECT * FROM l WHERE NOT EXISTS (SELECT w FROM r WHERE r.k = l.k EXCEPT SELECT w FROM rp WHERE rp.k = l.k)
SELECT * FROM l WHERE EXISTS (SELECT max(w) FROM r WHERE r.k = l.k LIMIT 1)
SELECT (SELECT max(w) FROM r WHERE r.k = l.k) AS x, count(*) FROM l GROUP BY (SELECT max(w) FROM r WHERE r.k = l.k)
SELECT * FROM l WHERE (k IN (SELECT k FROM rp)) = false
SELECT * FROM l WHERE (k IN (SELECT k FROM rp)) <> true
SELECT * FROM l WHERE (k IN (SELECT k FROM rp)) IS FALSE
SELECT * FROM l LEFT JOIN m ON (l.k IN (SELECT k FROM r)) IS NULL
SELECT * FROM l JOIN m ON (l.k IN (SELECT k FROM r)) IS NULL
SELECT * FROM l LEFT JOIN m ON l.k NOT IN (SELECT k FROM rp)
SELECT * FROM (SELECT k, k IN (SELECT k FROM rp) AS x FROM l) WHERE NOT x
SELECT * FROM (SELECT k, k NOT IN (SELECT k FROM rp) AS x FROM l) WHERE NOT x
SELECT transform(array(1), x -> x + (SELECT 1))
SELECT map(1, k) FROM l INTERSECT SELECT map(1, k) FROM r
SELECT * FROM (SELECT k FROM l EXCEPT ALL SELECT k FROM m) WHERE k < 3
SELECT count(*) FROM (SELECT k, s FROM l INTERSECT ALL SELECT k, s FROM r)
SELECT * FROM l EXCEPT (SELECT * FROM r) ORDER BY k, v
SELECT k, name FROM l LEFT JOIN (SELECT name FROM m WHERE k = 1) ON ((k, v) NOT IN (SELECT k, w FROM rp))
SELECT CAST(NULL AS INT) IN (SELECT k FROM r) x, 9 IN (SELECT k FROM r) y
SELECT k, name FROM l LEFT JOIN (SELECT name FROM m WHERE k = 1) ON k NOT IN (SELECT k FROM rp)
SELECT k, name FROM (SELECT name FROM m WHERE k = 1) LEFT JOIN l ON k NOT IN (SELECT k FROM r)
SELECT k, name FROM l FULL JOIN (SELECT name FROM m WHERE k = 1) ON k NOT IN (SELECT k FROM r)
SELECT k, name FROM l JOIN (SELECT name FROM m WHERE k = 1) ON k NOT IN (SELECT k FROM r) OR name = 'x'
SELECT k, name FROM l, (SELECT name FROM m WHERE k = 1) WHERE k NOT IN (SELECT k FROM r) OR name = 'x'
SELECT k, name FROM l LEFT JOIN (SELECT name FROM m WHERE k = 1) ON k NOT IN (SELECT k FROM r WHERE w <= v)
SELECT k FROM l ANTI JOIN (SELECT name FROM m WHERE k = 1) ON k NOT IN (SELECT k FROM r)
SELECT k, (k IN (SELECT k FROM rp)) = false AS x FROM l
SELECT k, NULL IN (SELECT k FROM re) x, NULL NOT IN (SELECT k FROM r) y FROM m
SELECT * FROM l LEFT JOIN LATERAL (SELECT w, v + w AS t FROM r WHERE r.k = l.k) x ON t > 25
SELECT * FROM l JOIN LATERAL (SELECT count(*) AS c, max(w) AS top FROM r WHERE r.k <= l.k) ON c < 6
SELECT * FROM l LEFT JOIN LATERAL (SELECT count(*) AS c FROM r WHERE r.k = l.k HAVING c < 3) x
SELECT * FROM l LEFT JOIN LATERAL posexplode(sequence(1, k)) t(p, e) ON e > 1
SELECT * FROM l, LATERAL (SELECT v + 1 AS a) x, LATERAL (SELECT a * k AS b, x.a + 1) y
SELECT * FROM l, LATERAL (SELECT v AS a UNION ALL SELECT w FROM rp WHERE rp.k = l.k)
SELECT * FROM l, LATERAL (SELECT DISTINCT v AS a FROM rp)
SELECT * FROM l, LATERAL (SELECT rp.w, name FROM rp LEFT JOIN m ON m.k = rp.k AND m.k = l.k)
SELECT * FROM l, LATERAL (SELECT sum(c) AS t FROM (SELECT count(*) AS c FROM r WHERE r.k = l.k))
SELECT * FROM le, LATERAL (SELECT count(*) AS c FROM r WHERE r.k = le.k)
SELECT e.* FROM (SELECT map('a', k) AS x FROM l), LATERAL explode(x) e
SELECT * FROM LATERAL (SELECT 1 AS a), LATERAL range(2)
SELECT * FROM l RIGHT JOIN LATERAL (SELECT k)
SELECT * FROM l NATURAL JOIN LATERAL (SELECT k)
SELECT * FROM l JOIN LATERAL (SELECT k) USING (k)
SELECT * FROM l, LATERAL r
SELECT k, (SELECT v) FROM l
SELECT k, (SELECT v FROM m WHERE m.k = l.k) AS x FROM l
SELECT k, (SELECT concat(name, s) FROM m WHERE m.k = l.k) FROM l
SELECT * FROM l WHERE v IN (SELECT w + l.k - 1 FROM r)
SELECT * FROM l WHERE v NOT IN (SELECT w * l.k FROM rp)
SELECT * FROM l WHERE EXISTS (SELECT s FROM r WHERE r.k = l.k GROUP BY s HAVING s > l.s)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k AND w > (SELECT avg(w) FROM rp WHERE rp.k >= r.k))
SELECT * FROM l WHERE v >= (SELECT min(w) FROM r WHERE r.k <= l.k AND w > (SELECT count(*) FROM rp WHERE rp.k > r.k))
SELECT (SELECT min(w) FROM rp ORDER BY ALL) AS x FROM (SELECT 1 AS all)
SELECT min(v) FROM (SELECT v, -k AS all FROM l WHERE k > 0) GROUP BY ALL ORDER BY ALL
SELECT * FROM l, LATERAL (SELECT k + 1 AS n, v * 2 AS d)
SELECT k, e FROM l, LATERAL explode(array(v, k)) t(e)
SELECT mode(k, null) FROM l
SELECT k, (SELECT max(w) FROM m LEFT JOIN r ON r.k = l.k) AS x FROM l
SELECT k, (SELECT max(n) FROM (SELECT count(*) AS n FROM r WHERE r.k = l.k)) AS x FROM l
SELECT k, (SELECT max(w) FROM r WHERE l.k IN (SELECT k FROM m)) AS x FROM l
SELECT k, (SELECT max(w) FROM r HAVING max(w) > l.v) AS x FROM l
SELECT * FROM l, LATERAL (SELECT * FROM r WHERE r.k = l.k AND w NOT IN (SELECT w FROM rp WHERE rp.s = r.s))
SELECT * FROM l, LATERAL (SELECT * FROM (SELECT * FROM r WHERE r.k = l.k) a, LATERAL (SELECT count(*) c FROM rp WHERE rp.w < a.w))
SELECT x, (SELECT string(x) FROM m WHERE k = 1) AS y FROM f
SELECT k, (SELECT 1 / l.v FROM m WHERE m.k = 1) AS x FROM l WHERE v <> 0
SELECT k, CASE WHEN v <> 0 THEN (SELECT 1 / l.v) END AS x FROM l
SELECT * FROM l JOIN r USING (k) PIVOT (sum(v) FOR k IN (1, 2))
SELECT * FROM (SELECT k, v FROM l) JOIN (SELECT k, w FROM r) USING (k) PIVOT (sum(v + w) FOR k IN (1, 2))
SELECT * FROM (SELECT k, v FROM l) FULL JOIN (SELECT k, w FROM rp) USING (k) UNPIVOT (x FOR n IN (v, w))
SELECT count(*) c FROM (SELECT DISTINCT * FROM l FULL JOIN m USING (k))
SELECT struct(*) x FROM l JOIN m USING (k)
SELECT count(DISTINCT *) x FROM l FULL JOIN m USING (k)
SELECT m.* FROM l LEFT JOIN m USING (k)
SELECT k, x FROM l LEFT JOIN (SELECT k, 1 AS x FROM rp) USING (k) WHERE x IS NULL
SELECT * FROM l JOIN m USING (k), LATERAL (SELECT m.k + k AS z)
SELECT k, (SELECT explode(array(l.v))) AS x FROM l
SELECT * FROM l, LATERAL (VALUES (1), (2)) t(z)
SELECT sum((SELECT max(w) FROM r WHERE r.k = l.k)) x, count(DISTINCT k IN (SELECT k FROM rp)) y FROM l
SELECT k, (SELECT w FROM rp ORDER BY ALL LIMIT 1) FROM (SELECT k, 1 AS all FROM m)
SELECT * FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k OFFSET 2)
SELECT * FROM l WHERE NOT EXISTS (SELECT 1 FROM r WHERE r.k = l.k LIMIT 0)
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k LIMIT 1) AS x FROM l
SELECT * FROM l WHERE v IN (SELECT max(w) OVER () FROM rp WHERE rp.k = l.k)
SELECT * FROM l LEFT JOIN LATERAL (SELECT w FROM r WHERE r.k <=> l.k ORDER BY w NULLS LAST LIMIT 2 OFFSET 1) ORDER BY ALL
SELECT * FROM l WHERE v NOT IN (SELECT DISTINCT w FROM r WHERE r.k >= l.k ORDER BY w DESC LIMIT 2) ORDER BY ALL
SELECT * FROM l, LATERAL (SELECT w FROM r WHERE r.k = l.k ORDER BY w DESC LIMIT 1) ORDER BY ALL
SELECT * FROM l, LATERAL (SELECT w, rank() OVER (ORDER BY w) AS n, sum(w) OVER (PARTITION BY s) AS t FROM r WHERE r.k <= l.k AND r.s = l.s) ORDER BY ALL
SELECT k, (SELECT w FROM r WHERE r.k = l.k ORDER BY w DESC LIMIT 1) x FROM l ORDER BY ALL
SELECT k, v, (SELECT s FROM rp WHERE rp.w <= l.v ORDER BY w DESC LIMIT 1) AS x FROM l ORDER BY ALL
`;

export const QUERIES: string[] = [...joins, ...subqueries, ...sets, ...corners.trim().split('\n')].map((sql) =>
  sql.replaceAll(' )', ')'),
);
