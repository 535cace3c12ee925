CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES (1, 10L, 'x', 1.5, 0.5D), (1, 20L, 'y', 2.25, NULL), (2, NULL, 'x', NULL, -1D), (NULL, 40L, NULL, 4.0, 2D), (0, 50L, 'z', -3.1, 3D) AS v(a, b, s, d, f)
-- Types and names
SELECT count(*), count(1), count(a), COUNT(a, b), count(NULL), count(DISTINCT a), count(DISTINCT a, s) FROM t
SELECT count(DISTINCT *) FROM t
SELECT count(t.*) FROM t
SELECT count() FROM t
SELECT sum(a), sum(b), sum(d), sum(f), sum(CAST(a AS TINYINT)) AS y, sum(CAST(f AS FLOAT)) AS z, sum(NULL), sum('2') FROM t
SELECT avg(a), avg(b), avg(d), avg(f), mean(a), avg(NULL), avg('2') FROM t
SELECT min(a), max(b), min(s), max(s), min(d), max(f), max(a > 1), max(NULL), min(DISTINCT a) FROM t
SELECT min(array(a, 1)), max(struct(a, s)) FROM t
SELECT count_if(a = 1), count_if(NULL), bool_and(a > 0), bool_or(a > 1), every(a >= 0), any(a > 5), some(a = 0) FROM t
SELECT count(*), sum(a), avg(a), avg(d), min(s), count_if(a = 1), count(DISTINCT a) FROM t WHERE b > 100
SELECT count(*), sum(1), max('a')
SELECT sum(x), avg(x) FROM (SELECT CAST(id + 1 AS DECIMAL(38, 18)) * 1 AS x FROM range(3))
SELECT avg(CAST(x AS DECIMAL(38, 18))) AS m FROM VALUES (1), (0), (1) AS v(x)
SELECT avg(CAST(x AS DECIMAL(20, 0))) AS m, avg(CAST(x AS DECIMAL(38, 37))) AS n FROM VALUES (-1), (0), (-1) AS v(x)
SELECT sum(x) FROM VALUES (9223372036854775807L), (1L) AS v(x)
SELECT avg(x) FROM VALUES (9223372036854775807L), (9223372036854775807L) AS v(x)
SELECT avg(x) FROM VALUES (99999999999999999999999999999999999999BD) AS v(x)
SELECT sum(x), avg(x), min(x) FROM VALUES (INTERVAL 1 DAY), (INTERVAL 2 DAY), (NULL) AS v(x)
SELECT sum(x), avg(x) FROM VALUES (INTERVAL 1 YEAR), (INTERVAL 2 YEAR) AS v(x)
SELECT min(x), max(x), sum(x) FROM VALUES (1D), (double('NaN')), (double('-inf')) AS v(x)
SELECT sum(s) FROM t
SELECT sum(a > 1) FROM t
SELECT avg(DATE '2024-01-01') FROM t
SELECT max(map(1, 2)) FROM t
SELECT count_if(a) FROM t
SELECT sum(a, b) FROM t
SELECT sum(*) FROM t
SELECT sum(DISTINCT a), avg(DISTINCT a) FROM t
SELECT s, sum(DISTINCT a), count(*), max(b), sum(b), count(DISTINCT b), avg(DISTINCT d) FROM t GROUP BY s
SELECT abs(DISTINCT a) FROM t
-- FILTER
SELECT count(*) FILTER (WHERE a = 1), sum(b) FILTER (WHERE s = 'x'), avg(b) FILTER (WHERE a > 5) FROM t
SELECT count(DISTINCT s) FILTER (WHERE b > 10) AS c, count_if(a = 1) FILTER (WHERE b > 10) AS i FROM t
SELECT sum(10 div id) FILTER (WHERE id <> 0) AS q FROM range(3)
SELECT sum(a) FILTER (WHERE a) FROM t
SELECT sum(a) FILTER (WHERE max(a) > 1) FROM t
SELECT sum(a) FILTER (WHERE rand(1) > 1) FROM t
SELECT abs(a) FILTER (WHERE a > 1) FROM t
-- GROUP BY
SELECT a, count(*) FROM t GROUP BY a
SELECT A, t.s, sum(b) FROM t GROUP BY t.a, S
SELECT count(*) FROM t GROUP BY a
SELECT a FROM t GROUP BY a, a
SELECT a, count(*) FROM t WHERE b > 100 GROUP BY a
SELECT a + 1, count(*) FROM t GROUP BY a + 1
SELECT (a + 1) * 2, sum(b) + 1 FROM t GROUP BY a + 1
SELECT b + a, count(*) FROM t GROUP BY a + b
SELECT a + 1 FROM t GROUP BY a
SELECT a FROM t GROUP BY a + 1
SELECT a, b FROM t GROUP BY a
SELECT a, count(*) FROM t
SELECT * FROM t GROUP BY a
SELECT * FROM (SELECT a, s FROM t) GROUP BY a, s
SELECT * FROM (SELECT a, s FROM t) GROUP BY 1, 2
SELECT a % 2 AS k, count(*) FROM t GROUP BY k
SELECT a % 2 AS a, count(*) FROM t GROUP BY a
SELECT a % 2 AS k, count(*) FROM t GROUP BY k, k + 1
SELECT a % 2, s, count(*) FROM t GROUP BY 1, 2
SELECT 5 AS k, count(*) FROM t GROUP BY k
SELECT 5, count(*) FROM t WHERE b > 100 GROUP BY 1
SELECT count(*) FROM t GROUP BY 'k'
SELECT a, count(*) FROM t GROUP BY 3
SELECT a, count(*) FROM t GROUP BY 0
SELECT a, count(*) FROM t GROUP BY 2
SELECT a, count(*) AS c FROM t GROUP BY c
SELECT a FROM t GROUP BY max(a)
SELECT a FROM t GROUP BY nope
SELECT a, s, count(*), 1 FROM t GROUP BY ALL
SELECT a, a + sum(b) FROM t GROUP BY ALL
SELECT a + sum(b) FROM t GROUP BY ALL
SELECT count(*) FROM t GROUP BY ALL
SELECT a FROM t GROUP BY ALL
SELECT 1, count(*) FROM t WHERE b > 100 GROUP BY ALL
SELECT x.k, count(*) FROM (SELECT named_struct('k', a) AS x FROM t) GROUP BY x.k
SELECT x.k, count(*) FROM (SELECT named_struct('k', a) AS x FROM t) GROUP BY x
SELECT array(a), count(*) FROM t GROUP BY array(a)
SELECT transform(array(a), x -> x + 1) AS k FROM t GROUP BY transform(array(a), y -> y + 1)
SELECT transform(array(1), x -> x + sum(a)) AS k FROM t
SELECT x, count(*) FROM VALUES (0D), (-0D), (double('NaN')), (double('NaN')) AS v(x) GROUP BY x
SELECT sum(max(a)) FROM t
SELECT sum(rand(1)) FROM t
SELECT count(DISTINCT spark_partition_id()) FROM range(0, 8, 1, 2)
SELECT max(p) FROM (SELECT spark_partition_id() AS p FROM range(0, 8, 1, 2))
SELECT rand(1) < 0.5 AS k, count(*) FROM range(0, 20, 1, 2) GROUP BY k
SELECT spark_partition_id(), count(*) FROM range(0, 8, 1, 3) GROUP BY 1
SELECT a FROM t WHERE count(*) > 1
SELECT DISTINCT count(*) FROM t GROUP BY a
SELECT max(c) FROM (SELECT a, count(*) AS c FROM t GROUP BY a)
SELECT count(*) FROM (SELECT sum(a) FROM t)
SELECT count(*) FROM (SELECT DISTINCT a FROM t)
SELECT * FROM (SELECT a, count(*) AS c FROM t GROUP BY a) WHERE a > 0 AND c > 1
SELECT * FROM (SELECT count(*) AS c FROM t) WHERE 1 = 0
-- Lateral column aliases
SELECT a, sum(b) AS total, total + 1 AS more FROM t GROUP BY a
SELECT a AS k, k + count(*) AS x FROM t GROUP BY a
SELECT a AS k, k + 1 AS x FROM t GROUP BY k
SELECT a AS k, sum(k) FROM t GROUP BY a
SELECT a AS k, k + 1 AS x FROM t GROUP BY k, x
-- HAVING
SELECT a FROM t GROUP BY a HAVING count(*) > 1
SELECT a, count(*) AS c FROM t GROUP BY a HAVING c = 1 AND a > 0
SELECT count(*) FROM t GROUP BY a HAVING a > 0
SELECT a, sum(b) AS b FROM t GROUP BY a HAVING b > 30
SELECT a, sum(b) AS b FROM t GROUP BY a HAVING sum(b) > 30 AND b < 50
SELECT -a AS a FROM t GROUP BY a HAVING a > 0
SELECT a + 1 AS a FROM t GROUP BY a + 1 HAVING a > 1
SELECT a + 1 FROM t GROUP BY a + 1 HAVING a + 1 > 1
SELECT a FROM t GROUP BY a HAVING b > 1
SELECT a FROM t GROUP BY a HAVING count(*)
SELECT count(*) FROM t HAVING count(*) > 100
SELECT 1 FROM t HAVING true
SELECT a FROM t HAVING a > 1
SELECT id FROM range(3) GROUP BY id HAVING count(*) > 1 AND id > 0
-- ORDER BY
SELECT a FROM t GROUP BY a ORDER BY sum(b) DESC
SELECT a, count(*) FROM t GROUP BY a ORDER BY count(*) DESC, a
SELECT count(*) FROM t GROUP BY a ORDER BY a
SELECT count(*) FROM t GROUP BY a + 1 ORDER BY a + 1 DESC
SELECT a, sum(b) AS b FROM t GROUP BY a ORDER BY b
SELECT a, sum(b) AS total FROM t GROUP BY a HAVING total > 30 ORDER BY total + max(b)
SELECT a, sum(b) FROM t GROUP BY 1 ORDER BY 2 DESC LIMIT 2
SELECT a FROM t GROUP BY a ORDER BY b
SELECT count(*) FROM t ORDER BY max(a)
-- Without ANSI mode
SET spark.sql.ansi.enabled = false
SELECT sum(x) FROM VALUES (9223372036854775807L), (1L) AS v(x)
SELECT avg(x) FROM VALUES (99999999999999999999999999999999999999BD) AS v(x)
SELECT sum(s) FROM t
SELECT 1 UNION ALL SELECT 'a'
VALUES (1), ('a')
SELECT a FROM t WHERE 'true'
SET spark.sql.ansi.enabled = maybe
SET spark.sql.session.timeZone = Mars/Olympus
SET TIME ZONE 'Asia/Tokyo'
SELECT CAST(max(TIMESTAMP '2024-01-01 20:00:00Z') AS DATE) AS d
