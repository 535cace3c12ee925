/** Queries with windows, made by combining their parts. Where ties could show, `id` breaks them or is not selected. */
const T = `(1, 1, 10, 'a'), (2, 1, 10, 'b'), (3, 1, NULL, NULL), (4, 1, 30, 'a'), (5, 1, 11, NULL), (6, 2, NULL, 'c'), (7, 2, NULL, NULL),
  (8, NULL, 5, 'd'), (9, NULL, 5, NULL), (10, NULL, -7, 'e'), (11, 3, 0, '')`;

/** `e` is empty. `y` has a column of each type that RANGE can order by, and some that it cannot. */
export const VIEWS = Object.entries({
  t: `* FROM VALUES ${T} AS t(id, k, v, s)`,
  e: '* FROM t WHERE id > 99',
  y: `id, k, v, s, tinyint(v) AS tiny, bigint(v) AS big, v / 10 AS dbl, float(v / 4) AS flt, CAST(v / 4 AS DECIMAL(6, 2)) AS dec,
    DATE '2024-01-21' + v AS day, TIMESTAMP '2024-01-31 12:00:00' + make_dt_interval(0, v) AS ts,
    TIMESTAMP_NTZ '2024-01-21 12:00:00' + make_dt_interval(v) AS ntz, make_ym_interval(0, v) AS ym, make_dt_interval(v) AS dt,
    v > 5 AS flag, array(v, k) AS arr, named_struct('a', s, 'b', k) AS st, map(1, v) AS m FROM t`,
  f: "id, double(x) AS x FROM VALUES (1, 'NaN'), (2, '-0.0'), (3, '0.0'), (4, '1'), (5, 'Infinity'), (6, NULL), (7, 'NaN'), (8, '-Infinity') AS t(id, x)",
  huge: '* FROM VALUES (1, 9223372036854775807, 2147483647), (2, 1, 2147483646), (3, -5, -2147483648), (4, NULL, 0) AS t(id, big, v)',
  long: 'int(id) AS id, int(id % 2) AS k, nullif(int(id * 37 % 101), 3) AS v FROM range(700)',
}).map(([name, query]) => `CREATE TEMPORARY VIEW ${name} AS SELECT ${query}`);

const combine = (lists, write) =>
  lists
    .reduce((ways, list) => ways.flatMap((way) => list.map((item) => [...way, item])), [[]])
    .map((way) => write(...way));

const over = (calls: string[], window: string, from = 't', shown = 'id') =>
  `SELECT ${shown}, ${calls.map((call) => `${call} OVER w`).join(', ')} FROM ${from} WINDOW w AS (${window})`;

export const KEYS = ['', 'PARTITION BY k', 'PARTITION BY s, k'];
export const ORDERS = ['v', 'v DESC', 'v NULLS LAST', 'v DESC NULLS FIRST'];
export const RANKS = ['rank()', 'dense_rank()', 'percent_rank()', 'cume_dist()'];
export const SHIFTS = [
  ...[
    'row_number()',
    'ntile(3)',
    'lag(v)',
    'lead(s)',
    'lag(v, 2, -1)',
    "lead(s, 2, 'none')",
    'lag(v, -1, id)',
    'lead(v, 0)',
  ],
  ...['lag(s) IGNORE NULLS', 'lead(v, 2, 99) IGNORE NULLS', 'lag(v, 2) IGNORE NULLS'],
];
export const TOTALS = ['count(*)', 'count(s)', 'sum(v)', 'avg(v)', 'min(s)', 'max(v)', 'bit_xor(v)'];
export const PICKS = [
  ...[
    'first_value(s)',
    'last_value(v)',
    'first(s) IGNORE NULLS',
    'last(v, true)',
    'nth_value(s, 2)',
    'nth_value(v, 2) IGNORE NULLS',
  ],
  ...['max_by(id, v)', 'min_by(s, v)', 'collect_list(v)'],
];
export const FRAMES = [
  'UNBOUNDED PRECEDING',
  '2 PRECEDING',
  'CURRENT ROW',
  'BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING',
  'BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING',
  'BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING',
  'BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING',
  'BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING',
  'BETWEEN 1 PRECEDING AND 1 FOLLOWING',
  'BETWEEN 20 PRECEDING AND 2 PRECEDING',
  'BETWEEN 1 FOLLOWING AND 19 FOLLOWING',
];

const OTHER_AGGREGATES = [
  ...[
    'sum(dbl)',
    'sum(dec)',
    'avg(dec)',
    'sum(ym)',
    'avg(dt)',
    'try_sum(big)',
    'try_avg(flt)',
    'min(arr)',
    'max(st)',
    'max(ts)',
  ],
  ...[
    'stddev(dbl)',
    'var_pop(v)',
    'skewness(v)',
    'covar_samp(v, id)',
    'regr_count(v, id)',
    'count_if(flag)',
    'bool_and(flag)',
  ],
  ...['bit_and(tiny)', 'any_value(m)', 'collect_set(v)', 'listagg(s)', 'mode(v, true)', 'percentile(v, 0.3)'],
  ...['percentile_approx(v, array(0.5, 1))', 'approx_count_distinct(s)', 'count(v, s)'],
];

const RANGES = [
  ...[
    'tiny 1',
    'big 5',
    'v 1L',
    'v 1.5',
    'dbl 0.1',
    'flt 1',
    'dec 0.25',
    'dec 2',
    'day 1',
    "day INTERVAL '5' DAY",
    'day INTERVAL 1 MONTH',
  ],
  ...[
    'ts INTERVAL 1 HOUR',
    'ts INTERVAL 1 MONTH',
    "ts INTERVAL '1 01' DAY TO HOUR",
    'ntz INTERVAL 5 DAYS',
    'ntz INTERVAL 1 YEAR',
  ],
  ...['ym INTERVAL 1 YEAR', 'dt INTERVAL 1 DAY'],
].map((text) => [text.split(' ')[0], text.slice(text.indexOf(' ') + 1)]);

const WRONG_RANGES = [
  ...[
    's 1',
    'flag 1',
    'arr 1',
    'ts 1',
    'day 1L',
    'day 1.5',
    'day INTERVAL 1 HOUR',
    'dbl INTERVAL 1 DAY',
    'v INTERVAL 1 DAY',
  ],
  ...['v,id 1', 'tiny 300', "v '1'", 'v id', 'ym 1'],
].map((text) => [text.split(' ')[0], text.slice(text.indexOf(' ') + 1)]);

const CALLS = `row_number() | lag(v) | rank() OVER () | row_number() OVER (PARTITION BY k) | lag(v) OVER () | nth_value(v, 1) OVER ()
  | abs(v) OVER () | nosuch(v) OVER () | sum(v) OVER nosuch | count(DISTINCT v) OVER () | sum(v) FILTER (WHERE v > 5) OVER ()
  | sum(v) IGNORE NULLS OVER () | sum(s, v) OVER () | sum(nosuch) OVER () | sum(v) OVER (PARTITION BY m) | sum(v) OVER (ORDER BY m)
  | sum(v) OVER (RANGE CURRENT ROW) | sum(v) OVER (RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  | count(*) OVER (ORDER BY id ROWS 1.5 PRECEDING) | count(*) OVER (ORDER BY id ROWS 1L PRECEDING) | count(*) OVER (ORDER BY id ROWS -1 PRECEDING)
  | count(*) OVER (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING) | count(*) OVER (ORDER BY id RANGE BETWEEN 1 PRECEDING AND 2 PRECEDING)
  | count(*) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 1 PRECEDING) | count(*) OVER (ORDER BY id ROWS UNBOUNDED FOLLOWING)
  | count(*) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED PRECEDING) | count(*) OVER (ORDER BY id ROWS 1 + 1 PRECEDING)
  | count(*) OVER (ORDER BY id ROWS 2147483647 PRECEDING) | count(*) OVER (ORDER BY id RANGE 0 PRECEDING)
  | count(*) OVER (ORDER BY ts RANGE BETWEEN INTERVAL 1 DAY PRECEDING AND INTERVAL 1 HOUR FOLLOWING)
  | count(*) OVER (ORDER BY k, v RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)
  | rank() OVER (ORDER BY v ROWS 1 PRECEDING) | rank() OVER (ORDER BY v ROWS UNBOUNDED PRECEDING) | rank() OVER (ORDER BY v RANGE UNBOUNDED PRECEDING)
  | lag(v) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING) | cume_dist() OVER (ORDER BY v RANGE UNBOUNDED PRECEDING) | row_number(v) OVER (ORDER BY id)
  | rank() IGNORE NULLS OVER (ORDER BY v) | lag(DISTINCT v) OVER (ORDER BY id) | lag(v) RESPECT NULLS OVER (ORDER BY id)
  | sum(v) OVER (CLUSTER BY k) | sum(v) OVER (DISTRIBUTE BY k SORT BY v) | sum(v) OVER (PARTITION BY 1 ORDER BY 1) | sum(v) OVER (PARTITION BY NULL ORDER BY NULL)
  | sum(v + 1) OVER (PARTITION BY id % 2 ORDER BY -v) + 1 | v - avg(v) OVER (PARTITION BY k) | CAST(sum(v) OVER () AS STRING)
  | median(v) OVER (PARTITION BY k) | median(v) OVER (ORDER BY id) | percentile_cont(0.25) WITHIN GROUP (ORDER BY v) OVER (PARTITION BY k)
  | percentile_disc(0.5) WITHIN GROUP (ORDER BY v DESC) OVER (ROWS 1 PRECEDING) | mode() WITHIN GROUP (ORDER BY v) OVER (ORDER BY id)
  | listagg(s, '-') WITHIN GROUP (ORDER BY id DESC) OVER (PARTITION BY k) | listagg(s) WITHIN GROUP (ORDER BY id) OVER (ORDER BY id)
  | sum(rank() OVER (ORDER BY v)) OVER (PARTITION BY k) | rank() OVER (ORDER BY sum(v) OVER (PARTITION BY k))
  | size(collect_set(s) OVER (PARTITION BY k)) | transform(arr, x -> x + max(v) OVER ()) | explode(arr) OVER ()
  | sum(v) OVER (PARTITION BY k), sum(v) OVER (PARTITION BY k, s), rank() OVER (ORDER BY v), max(v) OVER (PARTITION BY s)
  | sum((SELECT max(v) FROM t)) OVER (PARTITION BY k IN (SELECT v + 1 FROM t)) AS x | v AS a, sum(a) OVER ()
  | sum(v) OVER () AS a, a + 1 AS b, b * 2 AS c | explode(arr), count(*) OVER (PARTITION BY k) | sum(rand() * 0) OVER () AS x`;

const ORDERED_CALLS = `ntile() | ntile(1) | ntile(4) | ntile(100) | ntile(0) | ntile(id) | ntile(2L) | ntile(NULL) | ntile(1 + 1) | nth_value(v, 0) | nth_value(v, id)
  | nth_value(v, 2L) | nth_value(v) | lag() | lag(v, id) | lag(v, '2') | lead(v, 1 + 1) | lag(v, 1 + 1) | lead(v, -2) | lag(v, 100, 0) | lag(v, 1, '7') | lag(v, 1, 1.9)
  | lag(s, 1, 5) | lag(v, 1, arr) | lag(dec, 1, 0) | lag(day, 1, '2000-01-01') | lag(NULL) | lag(arr, 1, array(0)) | lead(st) | lag(m) | lead(flag) | lag(1)
  | lag(v, 0) IGNORE NULLS | lag(v, 0, 5) IGNORE NULLS | lag(v, -1) IGNORE NULLS | lead(1, 1, 2) IGNORE NULLS | lag(v, 1, 1 / (id - 5)) | first(NULL) | rank(v)`;

const STATEMENTS = `SELECT k, sum(v), rank() OVER (ORDER BY sum(v) DESC), sum(sum(v)) OVER () FROM t GROUP BY k
  | SELECT k, count(*) AS n, sum(count(*)) OVER (ORDER BY k) FROM t GROUP BY k HAVING n > 1
  | SELECT k + 1, lag(k + 1) OVER (ORDER BY k + 1) FROM t GROUP BY k + 1 HAVING max(id) > 5
  | SELECT sum(count(*)) OVER (), rank() OVER (ORDER BY max(v)) FROM e
  | SELECT k, sum(v) OVER () FROM t GROUP BY k | SELECT id, sum(sum(v)) OVER () FROM t | SELECT sum(rank() OVER (ORDER BY v)) FROM t
  | SELECT k, s, rank() OVER (PARTITION BY grouping(s) ORDER BY sum(v)) AS r FROM t GROUP BY ROLLUP (k, s)
  | SELECT id FROM t WHERE rank() OVER (ORDER BY v) = 1 | SELECT k FROM t GROUP BY k HAVING rank() OVER (ORDER BY k) = 1
  | SELECT k, rank() OVER (ORDER BY k) AS r FROM t GROUP BY k HAVING r = 1 | SELECT 1 FROM t GROUP BY rank() OVER (ORDER BY v)
  | SELECT rank() OVER (ORDER BY v) AS r FROM t GROUP BY r | SELECT k, rank() OVER (ORDER BY sum(v)) FROM t GROUP BY ALL
  | SELECT count(*) FILTER (WHERE rank() OVER (ORDER BY v) > 1) FROM t | SELECT 1 FROM t a JOIN t b ON rank() OVER (ORDER BY a.v) = 1
  | SELECT DISTINCT k, max(v) OVER (PARTITION BY k) FROM t | SELECT row_number() OVER (ORDER BY 1), count(*) OVER ()
  | SELECT id FROM t ORDER BY rank() OVER (ORDER BY v DESC), id LIMIT 99 | SELECT id, rank() OVER (ORDER BY v) AS r FROM t ORDER BY r DESC, id LIMIT 4
  | SELECT k FROM t GROUP BY k ORDER BY rank() OVER (ORDER BY sum(v)) LIMIT 99 | SELECT id, sum(v) OVER w FROM t ORDER BY id WINDOW w AS (ORDER BY id) LIMIT 3
  | SELECT id, sum(v) OVER (a), min(v) OVER b FROM t WINDOW a AS (PARTITION BY k), b AS a | SELECT id, sum(v) OVER W FROM t WINDOW w AS ()
  | SELECT 1 FROM t WINDOW a AS (), a AS () | SELECT 1 FROM t WINDOW a AS b | SELECT 1 FROM t WINDOW a AS (), b AS a, c AS b
  | SELECT sum(v) OVER (w ORDER BY id) FROM t WINDOW w AS () | SELECT sum(v) over FROM t
  | SELECT * FROM (SELECT id, sum(v) OVER w AS x FROM t) WINDOW w AS (PARTITION BY k)
  | SELECT * FROM (SELECT k, v, sum(v) OVER (PARTITION BY k) AS x FROM t) WHERE k = 1 AND v > 10
  | SELECT id FROM (SELECT id, sum(v) OVER (PARTITION BY k) AS x FROM t) | SELECT count(*) FROM (SELECT rank() OVER (ORDER BY v) FROM t)
  | SELECT id, x, sum(x) OVER (PARTITION BY k ORDER BY id) FROM (SELECT *, int(v <=> lag(v) OVER (PARTITION BY k ORDER BY id)) AS x FROM t)
  | SELECT id, x, max(v + 1) OVER (PARTITION BY k ORDER BY id) FROM (SELECT *, 1 + lag(v) OVER (PARTITION BY k ORDER BY id) AS x FROM t)
  | SELECT id, max(v) OVER (PARTITION BY k, s) FROM (SELECT *, min(v) OVER (PARTITION BY k) AS unused FROM t)
  | WITH r AS (SELECT id, rank() OVER (PARTITION BY k ORDER BY v) AS n FROM t) SELECT a.id, b.n FROM r a JOIN r b ON a.n = b.id WHERE a.n < 3
  | SELECT a.id, count(b.id) OVER (PARTITION BY a.k) FROM t a LEFT JOIN t b ON a.v = b.id
  | SELECT id FROM t WHERE id IN (SELECT rank() OVER (ORDER BY v) FROM t)
  | SELECT id, st.a FROM (SELECT id, st, lag(st) OVER (ORDER BY id) AS p FROM y) WHERE p.b = 1
  | SELECT id, count(*) OVER (PARTITION BY x), rank() OVER (ORDER BY x), min(x) OVER (ORDER BY id ROWS 1 PRECEDING) FROM f
  | SELECT id, count(*) OVER (ORDER BY x RANGE 1 PRECEDING), sum(x) OVER (ORDER BY id ROWS 1 PRECEDING), max(x) OVER (ORDER BY id DESC) FROM f
  | SELECT id, sum(big) OVER (ORDER BY id) FROM huge | SELECT id, try_sum(big) OVER (ORDER BY id ROWS 1 PRECEDING) FROM huge
  | SELECT id, sum(big) OVER (ORDER BY id DESC) FROM huge | SELECT id, count(*) OVER (ORDER BY v RANGE 1 PRECEDING) FROM huge
  | SELECT id, sum(CAST(big AS DECIMAL(38, 0)) * 10000000000000000000) OVER (ORDER BY id ROWS 1 PRECEDING) FROM huge
  | SELECT id, sum(90000000000000000000000000000000000000) OVER (ORDER BY id) FROM huge
  | SELECT k, count(*) AS c, rank() OVER (ORDER BY c) FROM t GROUP BY k | SELECT id, k AS j, v AS w, rank() OVER (PARTITION BY j ORDER BY w) FROM t
  | SELECT id, v + 1 AS w, lag(w) OVER (ORDER BY id) FROM t | SELECT id, rank() OVER (ORDER BY v) AS r, max(id) OVER (PARTITION BY r) FROM t
  | SELECT explode(collect_list(v) OVER (PARTITION BY k ORDER BY id)) FROM t | SELECT k, grouping(k) OVER () FROM t GROUP BY ROLLUP (k)
  | SELECT id, rank() OVER (ORDER BY v) FROM t ORDER BY rank() OVER (ORDER BY v), id LIMIT 3
  | SELECT id, count(*) OVER (ORDER BY CAST(dbl AS DECIMAL(38, 18)) + 0 RANGE 0.1 PRECEDING) AS n FROM y
  | SELECT id, count(*) OVER (ORDER BY CAST(id * 0.000000000000000001 AS DECIMAL(38, 18)) RANGE 0.000000000000000002 PRECEDING) AS n FROM t
  | SELECT id, count(*) OVER (ORDER BY CAST(id + 88 AS DECIMAL(2, 0)) RANGE BETWEEN CURRENT ROW AND 5 FOLLOWING) AS n FROM t
  | SELECT id, count(*) OVER (ORDER BY ts RANGE make_interval(0, 0, 0, 0, 2) PRECEDING) FROM y
  | SELECT sum(xxhash64(a, b, c) % 1000) FROM (SELECT sum(v / 7) OVER w a, stddev(v / 7) OVER w b, corr(v / 7, id) OVER w c FROM long WINDOW w AS (ORDER BY id ROWS 300 PRECEDING))
  | SELECT sum(xxhash64(a, b) % 1000) FROM (SELECT avg(v / 7) OVER w a, kurtosis(v / 7) OVER w b FROM long WINDOW w AS (PARTITION BY k ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING))
  | SELECT id, lag(v, 1L) OVER (ORDER BY id) FROM t
  | SELECT id, count(*) OVER (ORDER BY unix_timestamp(ts) RANGE 2 * 3600 PRECEDING) FROM y
  | SELECT o.id, x FROM t o, LATERAL (SELECT * FROM (SELECT i.id AS x, row_number() OVER (ORDER BY i.id DESC) AS n FROM t i WHERE i.k = o.k) WHERE n = 1)`;

/** Where we knowingly differ: our condition, or undefined where Spark fails and we answer. */
export const DIFFERENCES = new Map([
  ['SELECT id, lag() OVER (ORDER BY id) FROM y', 'WRONG_NUM_ARGS.WITHOUT_SUGGESTION'],
  ["SELECT id, lag(v, '2') OVER (ORDER BY id) FROM y", 'INVALID_WINDOW'],
  ['SELECT id, lag(v, 1, 1 / (id - 5)) OVER (ORDER BY id) FROM y', undefined],
  ['SELECT rank() OVER (ORDER BY v) AS r FROM t GROUP BY r', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
  ['SELECT sum(v) over FROM t', undefined],
  ['SELECT explode(collect_list(v) OVER (PARTITION BY k ORDER BY id)) FROM t', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
  ['SELECT id, count(*) OVER (ORDER BY ts RANGE make_interval(0, 0, 0, 0, 2) PRECEDING) FROM y', undefined],
]);

const split = (text: string) => text.split('|').map((item) => item.trim());

export const QUERIES: string[] = [
  ...combine([KEYS, [...ORDERS, 's, v DESC']], (keys, order) => over(RANKS, `${keys} ORDER BY ${order}`)),
  ...combine([KEYS, ORDERS], (keys, order) => over(SHIFTS, `${keys} ORDER BY ${order}, id`)),
  ...combine([KEYS.slice(0, 2), FRAMES, [TOTALS, PICKS]], (keys, frame, calls) =>
    over(calls, `${keys} ORDER BY v, id ROWS ${frame}`),
  ),
  ...combine([ORDERS, FRAMES], (order, frame) => over(TOTALS, `PARTITION BY k ORDER BY ${order} RANGE ${frame}`)),
  ...FRAMES.map((frame) => over(PICKS, `PARTITION BY k ORDER BY id DESC RANGE ${frame}`)),
  ...combine([['t', 'e'], KEYS, ['', 'ORDER BY v']], (from, keys, order) => over(TOTALS, `${keys} ${order}`, from)),
  ...combine([KEYS, [RANKS, SHIFTS, PICKS]], (keys, calls) => over(calls, `${keys} ORDER BY id`, 'e')),
  ...OTHER_AGGREGATES.map((call) => {
    // Spark's sort moves other rows about when a key is null.
    const keys = /^(skewness|covar|any_value|listagg)/.test(call) ? 'nvl(k, 0)' : 'k';
    const windows = [`PARTITION BY ${keys}`, 'ORDER BY id', 'ORDER BY id ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING'];
    return `SELECT id, ${windows.map((window) => `${call} OVER (${window})`).join(', ')} FROM y`;
  }),
  ...combine([RANGES, ['', 'DESC']], ([key, offset], direction) =>
    over(
      ['sum(id)'],
      `ORDER BY ${key} ${direction} RANGE BETWEEN ${offset} PRECEDING AND ${direction ? 'CURRENT ROW' : `${offset} FOLLOWING`}`,
      'y',
    ),
  ),
  ...WRONG_RANGES.map(([key, offset]) => over(['sum(id)'], `ORDER BY ${key} RANGE ${offset} PRECEDING`, 'y')),
  ...['dbl', 'dec', 'ts', 'flag', 'arr', 'st', 'ym'].map(
    (key) => `SELECT id, count(*) OVER (PARTITION BY ${key}), rank() OVER (ORDER BY ${key} DESC) FROM y`,
  ),
  ...combine(
    [
      ['row_number()', 'rank()', 'dense_rank()'],
      KEYS.slice(0, 2),
      ['n = 1', 'n <= 2', '4 > n', 'n = 2 AND v > 0', 'n < 1', 'n IN (1, 3)', 'n > 1', 'n BETWEEN 2 AND 3L'],
    ],
    (call, keys, filter) =>
      `SELECT k2, v, n FROM (SELECT ${keys ? 'k' : '0'} AS k2, v, ${call} OVER (${keys} ORDER BY v DESC) AS n FROM t) WHERE ${filter}`,
  ),
  ...combine(
    [
      ['t', 'e'],
      ['row_number()', 'rank()'],
      ['row_number()', 'dense_rank()', 'count(*)', 'percent_rank()'],
    ],
    (from, call, other) =>
      `SELECT * FROM (SELECT k, v, ${call} OVER w AS n, ${other} OVER w AS o FROM ${from} WINDOW w AS (PARTITION BY k ORDER BY v)) WHERE n = 1`,
  ),
  ...combine(
    [
      ['sum(v)', 'avg(v)', 'max(v)', 'bit_xor(v)', 'percentile(v, 0.5)'],
      ['UNBOUNDED PRECEDING', '300 PRECEDING', 'BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING'],
    ],
    (call, frame) =>
      `SELECT * FROM (SELECT id, ${call} OVER (PARTITION BY k ORDER BY id ROWS ${frame}) AS x FROM long) WHERE id % 97 = 0`,
  ),
  ...combine(
    [
      ['sum(v / 7)', 'stddev(v)'],
      ['UNBOUNDED PRECEDING', '200 PRECEDING'],
    ],
    (call, frame) =>
      `SELECT * FROM (SELECT id, ${call} OVER (ORDER BY id ROWS ${frame}) AS x FROM long) WHERE id % 97 = 0`,
  ),
  `SELECT sum(hash(a)), sum(hash(b)) FROM (SELECT avg(id / 7) OVER (ORDER BY id ROWS 6500 PRECEDING) AS a,
    stddev(id / 7) OVER (ORDER BY id ROWS 260 PRECEDING) AS b FROM range(10100))`,
  ...split(CALLS).map((calls) => `SELECT id, ${calls} FROM y`),
  ...split(ORDERED_CALLS).map((call) => `SELECT id, ${call} OVER (ORDER BY id) FROM y`),
  ...split(STATEMENTS),
];
