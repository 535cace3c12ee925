CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES (1, 10L, 'x', 1.5, 0.5D), (1, 20L, 'y', 2.25, NULL), (2, NULL, 'x', NULL, -1D), (NULL, 40L, NULL, 4.0, 2D), (0, 50L, 'z', -3.1, 3D) AS v(a, b, s, d, f)
CREATE TEMPORARY VIEW n AS SELECT 1 AS id, named_struct('x', 1, 'y', named_struct('p', 'u', 'q', 2L)) AS st, array(1, 2) AS arr, map('k', 1) AS m
-- Stars
SELECT * FROM t
SELECT t.*, a FROM t
SELECT u.* FROM t AS u
SELECT t.* FROM t AS u
SELECT nope.* FROM t
SELECT * EXCEPT (a, S) FROM t
SELECT t.* EXCEPT (t.a) FROM t
SELECT * EXCEPT (nope) FROM t
SELECT * EXCEPT (a, a) FROM t
SELECT st.* FROM n
SELECT n.st.y.* FROM n
SELECT st.* EXCEPT (y) FROM n
SELECT id.* FROM n
SELECT * EXCEPT (st.y.p, arr, m) FROM n
SELECT * EXCEPT (st, st.x) FROM n
SELECT * EXCEPT (id.x) FROM n
SELECT hash(*) FROM t
SELECT struct(*) FROM t
SELECT * FROM (SELECT a, a FROM t)
SELECT a FROM (SELECT a, a FROM t)
SELECT a FROM (SELECT a, b AS a FROM t)
-- Names
SELECT A, t.B, `s` FROM t
SELECT 1, 'a', NULL, true, 1.50, 2L, 1.5D, 2F, 3Y, 4S, -1, 1e3, X'0aff', 10BD
SELECT DATE '2024-01-02', TIMESTAMP '2024-01-02 03:04:05.60', TIMESTAMP_NTZ '2024-01-02 03:04:05'
SELECT INTERVAL 1 DAY, INTERVAL '1-2' YEAR TO MONTH, INTERVAL 1 MONTH + INTERVAL 2 YEARS
SELECT a + 1, a - b, a * 2, b / 2, a % 2, b div 3, -a, +a, ~a, a & 1, a | 1, a ^ 1, (a + 1) * 2 FROM t
SELECT a = 1, a == 1, a <> 1, a != 1, a < 1, a <= 1, a > 1, a >= 1, a <=> 1 FROM t
SELECT a IS NULL, a IS NOT NULL, NOT a = 1, a = 1 AND b = 10, a = 1 OR b = 10, a IN (1, 2), a NOT IN (1, 2) FROM t
SELECT a = 1 AND b = 10 AND s = 'x', a = 1 OR b = 10 OR s = 'x' OR d > 1 FROM t
SELECT a BETWEEN 1 AND 2, a NOT BETWEEN 1 AND 2, a IS DISTINCT FROM 1, (a = 1) IS TRUE FROM t
SELECT s LIKE 'x%', s NOT LIKE 'x%', s RLIKE 'x', s ILIKE 'X', s || 'a' FROM t
SELECT CASE WHEN a = 1 THEN 'one' WHEN a = 2 THEN 'two' ELSE s END, CASE a WHEN 1 THEN 2 END, if(a = 1, 1, 0) FROM t
SELECT CAST(a AS STRING), CAST(a + 1 AS BIGINT), CAST(CAST(a AS LONG) AS STRING), TRY_CAST(s AS INT), a::double, CAST(1 AS DECIMAL(5, 2)) FROM t
SELECT CAST(a AS BIGINT) + 1, TRY_CAST(s AS INT) + 1, string(a), double(1) FROM t
SELECT st.x, st.y.p, st.x + 1, n.st.X, arr[0], m['k'], st['x'], CAST(st.x AS STRING) FROM n
SELECT coalesce(a, 0), nvl(a, 0), ifnull(a, 0), nullif(a, 1), ABS(a), pmod(hash(a), 4), greatest(a, 1), mod(a, 2) FROM t
SELECT round(d), round(d, 1), bround(d), ceil(d), ceiling(d), floor(d), pow(a, 2), power(a, 2), sqrt(4), exp(0), ln(1), sign(a) FROM t
SELECT upper(s), ucase(s), length(s), substring(s, 1), substr(s, 1, 1), trim(s), ltrim(s), lpad(s, 3), concat(s, s), split(s, ',') FROM t
SELECT year(DATE '2024-01-02'), extract(YEAR FROM DATE '2024-01-02'), date_add(DATE '2024-01-02', 1), DATE '2024-01-02' + 1, to_date('2024-01-02')
SELECT array(1, a), struct(a, s), named_struct('k', a), map('k', a), transform(array(1), x -> x + a) FROM t
SELECT spark_partition_id(), monotonically_increasing_id(), input_file_name(), rand(1) FROM range(0, 2, 1, 1)
SELECT a << 1, shiftleft(a, 1), negative(a), isnull(a), isnotnull(a), typeof(a) FROM t
SELECT log(2), log10(1), locate('a', s), replace(s, 'x'), from_unixtime(0), to_json(struct(a), map('dateFormat', 'yyyy')), s REGEXP 'x', regexp_like(s, 'x'), rint(1D) FROM t
SELECT unix_timestamp(DATE '2024-01-02'), to_unix_timestamp(DATE '2024-01-02'), trim(LEADING 'x' FROM 'xa'), btrim('xa', 'x'), 'a' LIKE 'a' ESCAPE '/', date_part('year', DATE '2024-01-02')
SELECT `(a + 1)` FROM (SELECT a + 1 FROM t)
SELECT a AS `x y`, b c FROM t
SELECT a AS (x, y) FROM t
-- Lateral column aliases
SELECT a + 1 AS x, x * 2 AS y, x + y FROM t
SELECT a + 1 AS a, a * 2 AS y FROM t
SELECT x + 1 AS y, a AS x FROM t
SELECT 1 AS x, 2 AS x, x + 1
SELECT 1 AS x, x
SELECT named_struct('k', a) AS x, x.k FROM t
SELECT rand(3) AS r, r = r AS same FROM range(0, 2, 1, 1)
SELECT a AS x FROM t WHERE x = 1
-- WHERE
SELECT a FROM t WHERE b > 10 AND s IS NOT NULL
SELECT a FROM t WHERE a
SELECT a FROM t WHERE NULL
SELECT a FROM t WHERE 'true'
SELECT a FROM t WHERE false
SELECT 1 WHERE 1 = 1
SELECT a FROM t WHERE nope = 1
SELECT nope
SELECT a FROM nope
SELECT * FROM (SELECT 10 div id AS q, id FROM range(3)) WHERE id <> 0
SELECT * FROM (SELECT 10 div id AS q, id FROM range(3)) WHERE id <> 0 AND q > 5
SELECT id FROM (SELECT 10 div id AS q, id FROM range(3))
SELECT if(id = 0, 0, q) AS q FROM (SELECT 10 div id AS q, id FROM range(3))
SELECT * FROM (SELECT id FROM range(3) WHERE id <> 0) WHERE 10 div id > 5
SELECT 10 div id FROM range(3)
-- DISTINCT, ORDER BY, LIMIT
SELECT DISTINCT a FROM t
SELECT DISTINCT a, a, s = 'x' FROM t
SELECT DISTINCT * FROM VALUES (0D), (-0D), (double('NaN')), (double('NaN')), (NULL)
SELECT DISTINCT arr, st FROM n
SELECT DISTINCT m FROM n
SELECT DISTINCT a FROM t ORDER BY t.a DESC
SELECT DISTINCT a FROM t ORDER BY b
SELECT DISTINCT a + 1 FROM t ORDER BY a + 1
SELECT a, b FROM t ORDER BY a, b
SELECT a, b FROM t ORDER BY a DESC, b DESC
SELECT a, b FROM t ORDER BY a NULLS LAST, b DESC NULLS FIRST
SELECT s FROM t ORDER BY b
SELECT s FROM t ORDER BY -t.b
SELECT -b AS b FROM t ORDER BY b
SELECT -b AS b FROM t ORDER BY t.b
SELECT b AS x FROM t ORDER BY x + a, x
SELECT a, b FROM t ORDER BY 2 DESC
SELECT * FROM t ORDER BY 2
SELECT b, b FROM t ORDER BY b
SELECT a AS x, b AS x FROM t ORDER BY x
SELECT a FROM t ORDER BY 2
SELECT a FROM t ORDER BY 0
SELECT a FROM t ORDER BY -1
SELECT b FROM t ORDER BY 1 + 1, 'a', b
SELECT a, b FROM t ORDER BY ALL
SELECT a, b FROM t ORDER BY ALL DESC
SELECT id FROM n ORDER BY m
SELECT a FROM (SELECT a FROM t) ORDER BY b
SELECT a FROM t ORDER BY max(b)
SELECT id FROM range(0, 5, 1, 1) ORDER BY rand(1)
SELECT b FROM t ORDER BY b LIMIT 2
SELECT b FROM t ORDER BY b LIMIT 2 OFFSET 2
SELECT b FROM t ORDER BY b OFFSET 3
SELECT b FROM t ORDER BY b LIMIT 1 + 1
SELECT b FROM t LIMIT 0
SELECT b FROM t LIMIT ALL
SELECT b FROM t LIMIT -1
SELECT b FROM t LIMIT 1L
SELECT b FROM t LIMIT '1'
SELECT b FROM t LIMIT CAST(NULL AS INT)
SELECT b FROM t LIMIT a
SELECT b FROM t LIMIT spark_partition_id()
SELECT b FROM t OFFSET -1
SELECT * FROM (SELECT b FROM t ORDER BY b LIMIT 3) WHERE b > 10
-- Subqueries, WITH and views
SELECT x, u.y FROM (SELECT a, b FROM t) AS u(x, y)
SELECT * FROM (SELECT a, b FROM t) AS u(x)
SELECT t.a FROM (SELECT a FROM t)
WITH c AS (SELECT a FROM t), e(x) AS (SELECT a + 1 FROM c) SELECT e.x FROM e
WITH t AS (SELECT a + 1 AS a FROM t) SELECT * FROM t
WITH c AS (SELECT 1 AS x) SELECT * FROM (WITH c AS (SELECT 2 AS x) SELECT * FROM c)
WITH c AS (SELECT 1), c AS (SELECT 2) SELECT * FROM c
WITH c AS (SELECT * FROM e), e AS (SELECT 2) SELECT * FROM c
WITH c AS (SELECT id FROM range(4)) SELECT * FROM c WHERE id < 1 UNION ALL SELECT * FROM c WHERE id > 2
CREATE TEMPORARY VIEW t AS SELECT 1
CREATE TEMPORARY VIEW w (x, y) AS SELECT a, b FROM t
SELECT W.x FROM w
CREATE OR REPLACE TEMPORARY VIEW w AS SELECT 7 AS z
SELECT * FROM w
CREATE TEMPORARY VIEW over_w AS SELECT z + 1 AS z FROM w
CREATE OR REPLACE TEMPORARY VIEW w AS SELECT 70 AS z
SELECT * FROM over_w
CREATE OR REPLACE TEMPORARY VIEW w AS SELECT * FROM over_w
CREATE OR REPLACE TEMPORARY VIEW w AS SELECT 1 AS other
SELECT * FROM over_w
DROP VIEW w
SELECT * FROM w
SELECT * FROM over_w
DROP VIEW w
DROP VIEW IF EXISTS w
CREATE TEMPORARY VIEW bad (x) AS SELECT 1, 2
CREATE TEMPORARY VIEW bad (x, y) AS SELECT 1
CREATE TEMPORARY VIEW bad AS SELECT 1 AS x, 2 AS X
DESCRIBE t
DESCRIBE QUERY SELECT a + 1, arr FROM (SELECT id AS a, arr FROM n)
-- VALUES and range
VALUES (1, 'a'), (2L, NULL)
VALUES 1, 2.5, NULL
VALUES (NULL), (NULL)
VALUES (1 + 1, upper('a'))
VALUES (1 AS x, 2 AS y)
VALUES (1), ('a')
VALUES (1), (true)
VALUES (DATE '2024-01-01'), (TIMESTAMP '2024-01-01 10:00:00')
VALUES (array(1)), (array(2L, NULL))
VALUES (1, 2), (3)
VALUES (1 / 0)
VALUES (rand(1))
VALUES (count(1))
SELECT col1 > DATE '2020-01-01' AS recent FROM VALUES (current_date()), (DATE '2001-01-01')
SELECT * FROM VALUES (1, 2) AS v(x)
SELECT * FROM VALUES (1) AS v(x, y)
SELECT * FROM range(3)
SELECT * FROM range(2, 5)
SELECT * FROM range(10, 0, -4)
SELECT * FROM range(5, 0)
SELECT r.x FROM range(1 + 1) AS r(x)
SELECT * FROM range(2) AS r(x, y)
SELECT * FROM range('2')
SELECT * FROM range(2.9)
SELECT * FROM range(NULL)
SELECT * FROM range(0, 5, 0)
SELECT * FROM range()
SELECT * FROM range(array(1))
SELECT * FROM nope(1)
-- UNION
SELECT a FROM t UNION ALL SELECT b FROM t
SELECT a FROM t UNION SELECT 1
SELECT a AS x, s FROM t UNION ALL SELECT d, NULL FROM t ORDER BY x, 2
SELECT 1 UNION ALL SELECT '2'
SELECT 1 UNION ALL SELECT 2.5 UNION ALL SELECT 3D
SELECT 1 UNION ALL SELECT 1, 2
SELECT 1 UNION ALL SELECT array(1)
SELECT m FROM n UNION SELECT m FROM n
SELECT m FROM n UNION ALL SELECT m FROM n
SELECT count(*) FROM (SELECT a, b FROM t UNION ALL SELECT 1, 2)
SELECT y FROM (SELECT a AS x, a AS y FROM t UNION ALL SELECT 7, 8) WHERE x > 1
-- Generators
SELECT id, explode(arr) FROM n
SELECT explode(m), id FROM n
SELECT posexplode(arr) FROM n
SELECT posexplode(m) AS (i, k, v) FROM n
SELECT explode(arr) AS e, arr FROM n ORDER BY e DESC
SELECT explode(arr) AS e, e + 1 AS f FROM n
SELECT explode(arr), explode(array('a', 'b')) FROM n
SELECT a, explode(if(a = 1, array(b), array())) FROM t
SELECT a, explode_outer(if(a = 1, array(b), NULL)) FROM t
SELECT a, posexplode_outer(if(a = 1, array(b), array())) FROM t
SELECT inline(array(struct(1 AS x, 'a' AS y), NULL))
SELECT inline_outer(CAST(NULL AS ARRAY<STRUCT<x: INT>>))
SELECT inline(arr) FROM n
SELECT explode(array(min(a), max(a))) FROM t
SELECT explode(id) FROM n
SELECT explode(arr, arr) FROM n
SELECT explode(arr) AS (x, y) FROM n
SELECT explode(m) AS x FROM n
SELECT explode(arr) + 1 FROM n
SELECT id FROM n WHERE explode(arr) = 1
SELECT * FROM explode(array(1, 2))
SELECT e.k FROM explode(map('a', 1)) AS e(k, v)
SELECT id, e.x FROM n LATERAL VIEW explode(arr) e AS x WHERE x > 1 AND id = 1
SELECT * FROM n LATERAL VIEW OUTER explode(array()) e
SELECT id FROM n LATERAL VIEW abs(id) e AS x
-- Partition ids
SELECT SPARK_PARTITION_ID(), * FROM range(0, 7, 1, 3)
SELECT SPARK_PARTITION_ID() AS partition_id, COUNT(*) AS row_count FROM range(0, 7, 1, 3) GROUP BY SPARK_PARTITION_ID()
SELECT SPARK_PARTITION_ID() AS partition, COUNT(*) AS records FROM range(0, 5, 1, 2) GROUP BY SPARK_PARTITION_ID() ORDER BY records DESC
SELECT * FROM range(0, 20, 1, 5) WHERE SPARK_PARTITION_ID() IN (0, 1, 2)
SELECT * FROM (SELECT id, monotonically_increasing_id() AS i FROM range(0, 8, 1, 2)) WHERE id % 2 = 1
SELECT id, monotonically_increasing_id() AS i FROM range(0, 8, 1, 2) WHERE id % 2 = 1
SELECT id FROM range(0, 20, 1, 2) WHERE rand(7) < 0.5 AND id > 4
SELECT id FROM range(0, 20, 1, 2) WHERE id > 4 AND rand(7) < 0.5
SELECT if(id > 1, r, 0) AS r FROM (SELECT id, rand(7) AS r FROM range(0, 4, 1, 1))
SELECT id, spark_partition_id() AS p FROM (SELECT /*+ REPARTITION(3, id) */ id FROM range(0, 8, 1, 2))
SELECT id, spark_partition_id() AS p FROM (SELECT /*+ REPARTITION(5, k, id) */ id, id % 3 AS k FROM range(0, 8, 1, 2))
SELECT /*+ REPARTITION(3, id) */ id, spark_partition_id() AS p FROM range(0, 8, 1, 2)
SELECT id, spark_partition_id() AS p FROM (SELECT /*+ COALESCE(1) */ id FROM range(0, 4, 1, 2))
SELECT id, spark_partition_id() AS p FROM (SELECT id FROM range(0, 4, 1, 2) UNION ALL SELECT id FROM range(10, 14, 1, 2))
SELECT id FROM range(4) DISTRIBUTE BY id % 2 SORT BY id
SELECT /*+ REPARTITION(0) */ id FROM range(4)
