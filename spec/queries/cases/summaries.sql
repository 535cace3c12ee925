-- These follow the statements of summaries.ts, and read its views.
SELECT std(i), stddev(i), variance(i), first_value(i), first(i) RESPECT NULLS, last(i, false), first(DISTINCT 1), max_by(DISTINCT 1, 2) FROM t
SELECT mode(i), mode(s), mode(k, false), mode() WITHIN GROUP (ORDER BY s) FROM t
SELECT mode(x), mode(string(x)), mode(bigint(x)) FROM VALUES (1), (2), (3), (4) AS v(x)
SELECT first(NULL), max_by(NULL, NULL), collect_list(NULL), collect_set(NULL), listagg(NULL), mode(NULL), median(NULL), approx_count_distinct(NULL) FROM t
SELECT stddev(NULL), corr(NULL, NULL), try_sum(NULL), try_avg(NULL), percentile_approx(NULL, 0.5), bit_and(NULL) FROM t
SELECT stddev('1'), median('2'), percentile('2', '0.5'), try_sum('3'), sum(DISTINCT x), avg(DISTINCT x) FROM VALUES ('1'), ('1.0'), ('4') AS v(x)
SELECT percentile_approx('2', 0.5), percentile_approx(TIMESTAMP '2024-01-01 00:00:01', 0.5), percentile_approx(1.5F, 0.5), percentile_approx(1Y, 0.5)
SELECT typeof(percentile_approx(d, 0.5)), double(percentile_approx(d, 0.5)), percentile_approx(d, array(0.9)) FROM t
SELECT any_value(i) IGNORE NULLS, first_value(i) RESPECT NULLS, string_agg(s), last_value(i, true) FROM t
SELECT k, listagg(DISTINCT s, '-') WITHIN GROUP (ORDER BY s DESC), count(s) FROM t GROUP BY k
SELECT listagg(DISTINCT s) WITHIN GROUP (ORDER BY s) FROM t
SELECT * FROM (SELECT k, s FROM t) PIVOT (first(s), last(s) FOR k IN (1, 2))
SELECT k, b FROM t GROUP BY CUBE(k, b) HAVING grouping(b) = 1 AND grouping_id() < 3
SELECT bit_or(x), bit_and(x), bit_xor(smallint(x)) FROM VALUES (-128Y), (5Y) AS v(x)
SELECT first(map(k, i)), last(struct(k, s)), collect_list(map(1, i)), max_by(map(1, s), i), first(make_interval(i), true) FROM t WHERE k = 1
SELECT sort_array(collect_set(x)), approx_count_distinct(x), count(DISTINCT x), median(x) FROM VALUES (0D), (-0D), (1D), (1D), (-0D) AS v(x)
SELECT sort_array(collect_set(x)), mode(x), median(x), percentile_disc(0.5) WITHIN GROUP (ORDER BY x) FROM VALUES (-0D), (-0D), (-0D), (0D), (1D) AS v(x)
SELECT sort_array(collect_set(x)), size(collect_set(DISTINCT float(x))), size(collect_set(array(x))) FROM (SELECT if(id < 3, double('NaN'), 1D) AS x FROM range(0, 5, 1, 2))
SELECT mode(x), mode(array(x)), mode(struct(x)), size(collect_set(array(x))), size(collect_set(struct(x))) FROM VALUES (-0D), (0D), (-0D), (0D), (1D), (1D), (1D) AS v(x)
SELECT collect_set(array(x)), collect_set(struct(x)), mode(array(x)), mode(struct(x)) FROM VALUES (-0D), (-0D) AS v(x)
SELECT k, collect_set(x), mode(x) FROM VALUES (1, -0F), (2, 0F), (1, -0F), (3, 2F) AS v(k, x) GROUP BY k
SELECT k, sum(x), sum(-x) FROM (SELECT id % 2 AS k, CAST(id * 4294967295 - 1 AS DECIMAL(28, 0)) AS x FROM range(0, 1200000, 1, 1)) GROUP BY k
SELECT mode(x, true), approx_count_distinct(x), max_by(1, x), percentile(x, 0), percentile_approx(x, 1) FROM VALUES (double('NaN')), (double('NaN')), (1D) AS v(x)
SELECT hex(listagg(binary(s))), hex(listagg(binary(s), X'00') WITHIN GROUP (ORDER BY s)), listagg(s, NULL) FROM t
SELECT listagg(s) WITHIN GROUP (ORDER BY s), listagg(s, 1) WITHIN GROUP (ORDER BY 1) FROM t
SELECT try_sum(x), try_avg(x) FROM (SELECT /*+ COALESCE(1) */ * FROM VALUES (9223372036854775807L), (1L), (-1L) AS v(x))
SELECT try_sum(x), try_avg(x) FROM VALUES (99999999999999999999999999999999999999), (1) AS v(x)
SELECT try_sum(x), try_avg(x) FROM VALUES (INTERVAL '2147483647' MONTH), (INTERVAL 1 MONTH) AS v(x)
SELECT try_sum(x), try_avg(x) FROM VALUES (INTERVAL '106751991' DAY), (INTERVAL 1 DAY) AS v(x)
SELECT try_sum(x) FROM VALUES ('a') AS v(x)
SELECT corr(x, 1) FROM VALUES (1), (2) AS v(x)
SELECT regr_r2(x, 1), regr_r2(1, x), regr_slope(x, 1), regr_intercept(1, x), skewness(1), kurtosis(1) FROM VALUES (1), (2) AS v(x)
SELECT percentile_approx(id, array(0.25, 0.5), 1000), percentile_approx(hash(id), 0.123) FROM range(0, 120000, 1, 2)
SELECT percentile(i, array()), percentile_approx(i, array()) FROM t
SELECT percentile(i, 0.5, 0), percentile(i, 0.5, l) FILTER (WHERE l > 0) FROM t
SELECT percentile(i, 0.5, -1) FROM t
SELECT percentile(i, 0.5, 1.5) FROM t
SELECT percentile(i, 2) FROM t
SELECT percentile(i, NULL) FROM t
SELECT percentile(i, f) FROM t
SELECT percentile(day, 0.5) FROM t
SELECT percentile_approx(i, array(0.5, -1)) FROM t
SELECT percentile_approx(i, 0.5, 0) FROM t
SELECT percentile_approx(i, 0.5, NULL) FROM t
SELECT percentile_approx(b, 0.5) FROM t
SELECT percentile_cont(0.5) FROM t
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY i, l) FROM t
SELECT percentile_cont(DISTINCT 0.5) WITHIN GROUP (ORDER BY i) FROM t
SELECT percentile_disc(array(0, 0.5, 1)) WITHIN GROUP (ORDER BY i) FROM t
SELECT mode() FROM t
SELECT mode(i) WITHIN GROUP (ORDER BY i) FROM t
SELECT mode(i, b) FROM t
SELECT sum(i) WITHIN GROUP (ORDER BY i) FROM t
SELECT sum(i) IGNORE NULLS FROM t
SELECT sum(i) RESPECT NULLS FROM t
SELECT abs(i) IGNORE NULLS FROM t
SELECT first(i, b) FROM t
SELECT first(i, 1) FROM t
SELECT listagg(s, s) FROM t
SELECT listagg(list) FROM t
SELECT listagg(binary(s), ',') FROM t
SELECT listagg(DISTINCT s) WITHIN GROUP (ORDER BY i) FROM t
SELECT listagg(s) WITHIN GROUP (ORDER BY max(i)) FROM t
SELECT collect_set(map(1, i)) FROM t
SELECT max_by(i, map(1, i)) FROM t
SELECT bit_and(f) FROM t
SELECT stddev(day) FROM t
SELECT approx_count_distinct(i, 0.5) FROM t
SELECT approx_count_distinct(i, f) FROM t
SELECT corr(i) FROM t
-- Grouping sets
SELECT id % 2 AS odd, id, id + 1, sum(id) FROM range(3) GROUP BY CUBE(odd, id)
SELECT * FROM (SELECT id, count(*) AS n FROM range(3) GROUP BY ROLLUP(id)) WHERE id IS NULL
SELECT * FROM (SELECT id, count(*) AS n FROM range(3) GROUP BY ROLLUP(id)) WHERE id = 1
SELECT k + 1, grouping(1 + k), grouping_id(k + 1, s), grouping__id FROM t GROUP BY ROLLUP(k + 1, s)
SELECT 'a' AS c, count(*) FROM t GROUP BY ROLLUP(c)
SELECT count(*) FROM t GROUP BY GROUPING SETS (())
SELECT count(*) FROM t WHERE i > 99 GROUP BY GROUPING SETS (())
SELECT count(*) FROM t GROUP BY GROUPING SETS ((), ())
SELECT DISTINCT k FROM t GROUP BY CUBE(k, b)
SELECT k FROM t GROUP BY ROLLUP((k + 1) * 2, k)
SELECT grouping(k) FROM t GROUP BY k
SELECT grouping_id() FROM t
SELECT grouping(i) FROM t GROUP BY ROLLUP(k)
SELECT grouping_id(b, k) FROM t GROUP BY ROLLUP(k, b)
SELECT i FROM t GROUP BY ROLLUP(k)
SELECT k FROM t GROUP BY k GROUPING SETS (i)
SELECT k FROM t GROUP BY ROLLUP(k, ())
SELECT k, b FROM t GROUP BY CUBE(k, b) ORDER BY grouping_id() DESC, grouping(b), 1, 2
SELECT coalesce(k, 0) + 1, array(coalesce(k, 0)) FROM t GROUP BY ROLLUP(coalesce(k, 0))
SELECT p.k, count(*) FROM (SELECT struct(k, b) AS p FROM t) GROUP BY ROLLUP(p)
WITH r AS (SELECT k, count(DISTINCT s) AS n FROM t GROUP BY ROLLUP(k)) SELECT * FROM r UNION ALL SELECT * FROM r WHERE k > 1
-- PIVOT, UNPIVOT and stack
SELECT * FROM (SELECT s, i FROM t) PIVOT (sum(i) FOR s IN ('a', 'b', '', 'nope'))
SELECT * FROM (SELECT s, i FROM t WHERE i > 99) PIVOT (count(i) FOR s IN ('a'))
SELECT * FROM (SELECT s, i FROM t WHERE i > 99) PIVOT (count(i), max(string(i)) FOR s IN ('a'))
SELECT * FROM (SELECT day, i, k FROM t) v PIVOT (sum(v.i), collect_list(i) FOR day IN ('2024-01-01', DATE '2024-01-03'))
SELECT * FROM (SELECT k, i FROM t) PIVOT (first(i), last(i) FOR k IN (1, 1 + 1, 3.5))
SELECT * FROM (SELECT list, i FROM t WHERE list IS NOT NULL) PIVOT (sum(i) FOR list IN (array(2), array(1)))
SELECT v.k, `1` FROM (SELECT k, i, l FROM t) v PIVOT (sum(l) FILTER (WHERE l > 0) FOR i IN (1, 3)) WHERE `3` > 0
SELECT * FROM (SELECT k, i FROM t) PIVOT (abs(i) FOR k IN (1))
SELECT * FROM (SELECT k, i FROM t) PIVOT (sum(i) + i FOR k IN (1))
SELECT * FROM (SELECT k, i FROM t) PIVOT (sum(max(i)) FOR k IN (1))
SELECT * FROM (SELECT k, i FROM t) PIVOT (sum(i) FOR k IN (i))
SELECT * FROM (SELECT k, i FROM t) PIVOT (sum(i) FOR k IN (array(1)))
SELECT * FROM (SELECT k, i FROM t) PIVOT (sum(i) FOR nope IN (1))
SELECT * FROM (SELECT map(1, k) AS m, i FROM t) PIVOT (sum(i) FOR m IN (map(1, 1)))
SELECT u.n, u.v FROM (SELECT k, i, l FROM t) UNPIVOT (v FOR n IN (I, l)) AS u WHERE k = 2
SELECT * FROM t UNPIVOT (v FOR n IN (i, s))
SELECT * FROM t UNPIVOT (v FOR n IN (i, day))
SELECT * FROM t UNPIVOT ((v, w) FOR n IN ((i, l, k)))
SELECT stack(2, 1, 'a', 2)
SELECT stack(3, NULL, NULL, 1, NULL, 2, NULL) AS (x, y)
SELECT k, stack(2, 'i', i, 'k', k) AS (name, value) FROM t
SELECT k, x FROM t LATERAL VIEW stack(2, list, array(i)) v AS x
SELECT * FROM stack(1 + 1, 1, 2, 3)
SELECT stack(2, 1, 'a')
SELECT stack(2, 1, 2L)
SELECT stack(0, 1)
SELECT stack(1L, 1)
SELECT stack(k, 1) FROM t
SELECT stack(1)
SET spark.sql.ansi.enabled = false
SELECT corr(x, 1), try_sum(string(x)), try_sum('a'), try_avg('a') FROM VALUES (1), (2) AS v(x)
