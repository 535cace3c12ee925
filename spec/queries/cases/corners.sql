CREATE TEMPORARY VIEW r AS SELECT int(id) AS i, -double(id) AS z, string(id) || 'x' AS s FROM range(0, 1, 1, 1)
CREATE TEMPORARY VIEW six AS SELECT id FROM range(0, 6, 1, 1)
-- Spark's generated code, where it differs from its folding of constants
SELECT map(z, 1) AS a, map(float(z), 1) AS b, map_keys(map(z, 1)) AS c, map(z, 1)[0D] AS d, map_concat(map(z, 1), map(2D, 1)) AS e FROM r
SELECT sort_array(array(0D, z, 0D, -1D)) AS a, sort_array(array(z, 0D), false) AS b, sort_array(array(0D, z, NULL)) AS c, sort_array(array(0F, float(z))) AS d FROM r
SELECT slice(array(1, i, 3), 2, 2147483647) AS a FROM r
SELECT CAST(x AS INT) AS a FROM (SELECT /*+ REPARTITION(1) */ CAST('0.99999999999999999' || i AS DECIMAL(18, 18)) AS x FROM r)
SELECT CAST(CAST('0.99999999999999999' || i AS DECIMAL(18, 18)) AS INT) AS a FROM r
SELECT CAST(0.999999999999999999 AS INT) AS a, CAST(0.999999999999999999 AS BIGINT) AS b, int(1.99999999999999999) AS c
-- A part that nothing reads does not run
SELECT named_struct('a', i, 'b', int(s)).a AS a, array(i, int(s))[0] AS b, get(array(i, int(s)), 0) AS c, map('a', i, 'b', int(s))['a'] AS d, map(s, i, 'b', int(s))[s] AS e FROM r
SELECT array(named_struct('a', i, 'b', int(s))).a AS a, if(i = 0, named_struct('a', i, 'b', int(s)), NULL).a AS b, map('a', i, 'a', 2)['a'] AS c FROM r
SELECT x.a, x.c.d, y[0] AS y, w['a'] AS w FROM (SELECT named_struct('a', i, 'b', int(s), 'c', named_struct('d', i, 'e', int(s))) AS x, array(i, int(s)) AS y, map('a', i, 'b', int(s)) AS w FROM r) WHERE x.a = 0
SELECT named_struct('a', i, 'b', int(s)).b FROM r
SELECT element_at(array(i, int(s)), 1) FROM r
SELECT array(i, 1 / 0)[0] FROM r
-- How often an operand is drawn
SELECT string(monotonically_increasing_id()) LIKE ANY ('1', '2'), string(monotonically_increasing_id()) NOT LIKE ALL ('1', '2' || ''), string(monotonically_increasing_id()) NOT LIKE ANY ('%1', '1%'), id FROM six
SELECT id FROM six WHERE string(monotonically_increasing_id()) LIKE ALL ('%', '3')
SELECT id FROM six WHERE id >= 0 AND string(monotonically_increasing_id()) NOT LIKE ALL ('1', '2', '4')
SELECT id FROM six WHERE monotonically_increasing_id() BETWEEN 2 AND 3
SELECT id, string(monotonically_increasing_id()) ILIKE ANY ('1', '2') AS a, string(monotonically_increasing_id()) LIKE ANY (NULL, '1', '2') AS b, CASE monotonically_increasing_id() WHEN 1 THEN 'a' WHEN 2 THEN 'b' END AS c FROM six
SELECT id, nullif(monotonically_increasing_id(), 2) AS a, nullifzero(monotonically_increasing_id()) AS b, right('abcdefgh', int(monotonically_increasing_id())) AS c, decode(monotonically_increasing_id(), 1, 'a', 2, 'b') AS d FROM six
SELECT id, overlay('abcdefgh', 'X', int(monotonically_increasing_id()), int(monotonically_increasing_id())) AS a, nanvl(rand(1), 0) AS b, left('abcdef', int(monotonically_increasing_id())) AS c, monotonically_increasing_id() IN (1, id + 1, 4) AS d FROM six
-- Names
SELECT sum(kind) AS s FROM VALUES (10, 'x'), (20, 'y'), (30, 'x') AS pets(kind, `all`) GROUP BY all
SELECT id % 2 AS all, id % 3 AS b, count(*) FROM six GROUP BY ALL
SELECT named_struct('hi', 9) AS v FROM VALUES (named_struct('lo', 2)) t(v) GROUP BY v HAVING v.hi > 3
SELECT named_struct('lo', 9) AS v FROM VALUES (named_struct('lo', 2)) t(v) GROUP BY v HAVING v.lo > 3
SELECT p.city, city FROM VALUES (named_struct('city', 'Oslo')) AS t(p)
SELECT p.city, count(*) FROM VALUES (named_struct('city', 'Oslo')) AS t(p) GROUP BY city
-- Keys that are written otherwise
SELECT id < 2 AS k, count(*) FROM six GROUP BY 2 > id
SELECT NOT id >= 2 AS k, count(*) FROM six GROUP BY id < 2
SELECT id IN (2, 1) AS k, count(*) FROM six GROUP BY id IN (1, 2)
SELECT id + (id + 1) AS k, count(*) FROM six GROUP BY 1 + id + id
SELECT id < 2 AS k, count(*) FROM six GROUP BY 2 < id
-- Sums
SELECT avg(t), sum(t) FROM VALUES (TIMESTAMP '1970-01-01 00:00:10.5'), (TIMESTAMP '1970-01-01 00:00:20') v(t)
SELECT sum(w) FROM (SELECT /*+ REPARTITION(2, k) */ 60000000000000000000000000000000000000BD + int(id) AS w, int(id / 9) AS k FROM six)
-- The names of columns that Spark rewrites
CREATE TEMPORARY VIEW w AS SELECT * FROM VALUES (DATE '2024-01-02', TIMESTAMP '2024-01-02 03:00:00', 1, INTERVAL '1' DAY, INTERVAL '1' HOUR, INTERVAL '1' MONTH, make_interval(0, 1), '2024-01-01', array(2, 1)) AS v(d, t, n, dd, h, m, c, s, a)
SELECT d + n, n + d, d - n, d - d, t - t, t - d, d + dd, dd + d, d - dd, d + h, h + d, d - h, d + m, m + d, d - m, d + c, c + d, d - c FROM w
SELECT t + dd, h + t, t - h, t + m, m + t, t - m, t + c, c + t, t - c, s + h, s - h, h + h, m - m, c + c, d + n + n FROM w
SELECT h * n, n * h, h / n, m * n, n * m, m / n, c * n, n * c, c / n FROM w
SELECT assert_true(n = 1), assert_true(n = 1, 'no'), array_sort(a), s ILIKE ANY ('a', 'b'), s LIKE ALL ('a') FROM w
SELECT array_insert(cast(NULL as ARRAY<INT>), 1, 1), cast(null as map<int,int>), cast(null as struct<a:int>), cast(array(1) as array<bigint>), cast(map(1,2) as map<int,bigint>), try_cast(array(1) as array<string>), cast(struct(1) as struct<b:bigint>)
SELECT size(cast(array(k) as array<bigint>)), cast(array(k) as array<bigint>) FROM VALUES (5, 0) AS l(k, v)
SELECT count((k, v)), count(DISTINCT (k, v)), count(l.*, l.*) FROM VALUES (5, 0), (NULL, 1) AS l(k, v)
SELECT (k, v), (k + 1, v AS z), struct(k, v), struct(k + 1), (1, 2) FROM VALUES (5, 0) AS l(k, v)
SELECT schema_of_csv('1|abc', map('delimiter', '|')), schema_of_json('1', map('a', 'b')), from_json('{"a":1}', 'map<string,int>'), size(from_json('{"a":1}', 'map<string,int>'))
SELECT date'2011-11-11' + null, null + date'2011-11-11', timestamp'2011-11-11' + null, timestamp'2011-11-11' - null, date'2011-11-11' - null, null - date'2011-11-11', timestamp_ntz'2011-11-11' + null
SELECT 1 / 0.000000012345678, 123.0E-28BD, 0.000001, 0.0000001, 0.00000000, 1 > 0.00001, 1 >= 0.5, 2.5 < 3, 1 = 1.5
SELECT k > 2.5, k >= 2.5, k < 2.5, k <= 2.5, 2.5 > k, 2.5 <= k, k > -2.5, k > 3.0, k = 2.5, bigint(k) > 2.5 FROM VALUES (5, 0) AS l(k, v)
SELECT aggregate(array(1), 0, (a, x) -> a + x), reduce(array(1), 0, (a, x) -> a + x)
SELECT 'Addb' ilike 'a%#%b' escape '#', position('b' in 'ab'), position('b', 'ab'), CEIL(2.5, 0), FLOOR(2.5, 0), ceiling(2.5, 0), ceil(2.5), hex(lpad(unhex('aa'), 5)), lpad('a', 3)
SELECT to_char(date'2020-01-01', 'yyyy'), to_varchar(timestamp'2020-01-01', 'yyyy'), to_char(12, '99'), to_varchar(12, '99'), to_char(X'41', 'hex'), to_char(X'41', 'base64'), to_char(X'41', 'utf-8'), to_char(timestamp_ntz'2020-01-01', 'yyyy')
