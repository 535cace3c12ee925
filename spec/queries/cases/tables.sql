CREATE TABLE db.t (i INT, s STRING, d DATE, p INT) USING FORMAT PARTITIONED BY (p)
CREATE TABLE db.t (i INT) USING FORMAT
CREATE TABLE IF NOT EXISTS db.t (i INT, s STRING, d DATE, p INT) USING FORMAT PARTITIONED BY (p)
INSERT INTO db.t VALUES (1, 'a', DATE '2024-01-01', 1), (2L, 'b', NULL, 1)
INSERT INTO db.t VALUES (2L, 3, TIMESTAMP '2024-01-02 10:00:00', 2.9)
INSERT INTO db.t VALUES (NULL, NULL, NULL, NULL)
INSERT INTO db.t VALUES ('3', 'a', '2024-01-03', 1)
INSERT INTO db.t SELECT '4', 'a', NULL, 1
INSERT INTO db.t SELECT true, 'a', NULL, 1
INSERT INTO db.t SELECT array(1), 'a', NULL, 1
INSERT INTO db.t SELECT id + 3000000000, 'a', NULL, 1 FROM range(1)
INSERT INTO db.t SELECT 1, 'a', NULL
INSERT INTO db.t SELECT 1, 'a', NULL, 1, 1
INSERT INTO db.t (p, I) VALUES (3, 5)
INSERT INTO db.t (p, nope) VALUES (3, 5)
INSERT INTO db.t (p, p) VALUES (3, 5)
INSERT INTO db.t (p, i) VALUES (3)
INSERT INTO db.t (p) VALUES (3, 4)
INSERT INTO db.t BY NAME SELECT 4 AS P, NULL AS d, 'n' AS s, 6 AS i
INSERT INTO db.t BY NAME SELECT 4 AS p, 7 AS i
INSERT INTO db.t BY NAME SELECT 4 AS p, 7 AS i, NULL AS d, 'n' AS nope
INSERT INTO db.t PARTITION (p = 5) VALUES (8, 'e', NULL)
INSERT INTO db.t PARTITION (p = '5') (i) VALUES (9)
INSERT INTO db.t PARTITION (p) VALUES (10, 'f', NULL, 6)
INSERT INTO db.t PARTITION (p = 5) VALUES (8, 'e', NULL, 5)
INSERT INTO db.t PARTITION (p = 5) (i, p) VALUES (8, 5)
INSERT INTO db.t PARTITION (i = 5) VALUES ('e', NULL, 1)
INSERT INTO db.t PARTITION (p = 'five') VALUES (8, 'e', NULL)
INSERT INTO db.nope VALUES (1)
SELECT * FROM db.t
SELECT db.t.i, t.p FROM db.t WHERE p = 5
SELECT p, count(*), count(p), min(p) FROM db.t GROUP BY p
SELECT count(*), count(DISTINCT p), sum(p) FROM db.t WHERE p > 100
INSERT OVERWRITE db.t PARTITION (p = 5) VALUES (11, 'g', NULL)
INSERT OVERWRITE db.t PARTITION (p = NULL) VALUES (12, 'h', NULL)
SELECT * FROM db.t WHERE p >= 5 OR p IS NULL
SET spark.sql.sources.partitionOverwriteMode = dynamic
INSERT OVERWRITE db.t VALUES (13, 'i', NULL, 1), (14, 'j', NULL, 7)
SELECT * FROM db.t
SET spark.sql.sources.partitionOverwriteMode = static
INSERT OVERWRITE db.t VALUES (15, 'k', NULL, 1)
SELECT * FROM db.t
CREATE TEMPORARY VIEW over_t AS SELECT i FROM db.t
INSERT INTO db.t VALUES (16, 'l', NULL, 1)
SELECT * FROM over_t
CREATE TABLE db.first USING FORMAT PARTITIONED BY (P) AS SELECT 1 AS p, 'a' AS s
INSERT INTO db.first BY NAME SELECT 2 AS p, 'b' AS s
SELECT * FROM db.first
CREATE TABLE db.chars (c CHAR(3), v VARCHAR(3)) USING FORMAT
INSERT INTO db.chars VALUES ('a', 'a')
INSERT INTO db.chars VALUES ('abc  ', 'ab    ')
INSERT INTO db.chars VALUES ('abcd', 'a')
INSERT INTO db.chars VALUES ('a', 1234)
SELECT concat(c, '|') AS c, concat(v, '|') AS v FROM db.chars
SELECT c = 'a', c = 'a    ', c IN ('a', 'b'), v = 'a ' FROM db.chars
CREATE TABLE db.nested (st STRUCT<x: BIGINT, y: STRING>, arr ARRAY<STRUCT<x: INT, y: INT>>, m MAP<STRING, BIGINT>) USING FORMAT
INSERT INTO db.nested SELECT named_struct('x', 1, 'y', 'a'), array(named_struct('x', 1, 'y', 2)), map('k', 1)
INSERT INTO db.nested SELECT named_struct('p', 2, 'q', 'b'), array(named_struct('y', 3, 'x', 4)), NULL
INSERT INTO db.nested BY NAME SELECT named_struct('x', 3, 'y', 'c') AS st, array(named_struct('y', 5, 'x', 6)) AS arr, NULL AS m
INSERT INTO db.nested SELECT named_struct('x', 1, 'y', 'a', 'z', 1), NULL, NULL
SELECT * FROM db.nested
CREATE TABLE db.bad (a INT, A INT) USING FORMAT
CREATE TABLE db.bad USING FORMAT AS SELECT 1 AS a, 2 AS a
CREATE TABLE db.bad (a INT) USING FORMAT PARTITIONED BY (nope)
CREATE TABLE db.bad (a INT, b ARRAY<INT>) USING FORMAT PARTITIONED BY (b)
CREATE TABLE db.bad (a INT, b INT) USING FORMAT PARTITIONED BY (b, b)
CREATE TABLE db.whole (a INT) USING FORMAT PARTITIONED BY (a)
CREATE TABLE db.untyped USING FORMAT AS SELECT 1 AS a, NULL AS b
CREATE TABLE db.spans USING FORMAT AS SELECT INTERVAL 1 DAY AS a
CREATE TABLE db.bad USING nope AS SELECT 1 AS a
CREATE TABLE db.small USING FORMAT AS SELECT 1Y AS y, 2S AS s
SELECT * FROM db.small
CREATE TABLE db.required (a INT NOT NULL, b INT) USING FORMAT
INSERT INTO db.required SELECT if(id = 0, NULL, 1), 1 FROM range(1)
INSERT INTO db.required (b) VALUES (1)
SHOW PARTITIONS db.small
DROP TABLE db.t
SELECT * FROM db.t
DROP TABLE db.t
DROP TABLE IF EXISTS db.t
