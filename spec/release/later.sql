-- What releases after the first can store as well.
CREATE TABLE notes_csv (id INT, note STRING, p STRING) USING csv OPTIONS (header true, sep ';') PARTITIONED BY (p);
INSERT INTO notes_csv VALUES (1, 'a;"b"', 'x'), (2, NULL, 'y');
CREATE TABLE notes_json (id INT, note STRING, p STRING) USING json PARTITIONED BY (p);
INSERT INTO notes_json VALUES (1, 'a;"b"', 'x'), (2, NULL, 'y');

CREATE FUNCTION twice(n INT) RETURNS INT RETURN n * 2;
CREATE VIEW doubled AS SELECT twice(id) AS id, p FROM notes_csv;

CREATE TABLE changed_delta (id INT, name STRING) USING delta
TBLPROPERTIES ('delta.enableChangeDataFeed' = 'true', 'delta.columnMapping.mode' = 'name');
CREATE TABLE changed_iceberg (id INT, name STRING) USING iceberg;
CREATE TABLE changed_hive (id INT, name STRING) USING parquet;

INSERT INTO changed_delta VALUES (1, 'a'), (2, 'b');
INSERT INTO changed_iceberg VALUES (1, 'a'), (2, 'b');
INSERT INTO changed_hive VALUES (1, 'a'), (2, 'b');

ALTER TABLE changed_delta RENAME COLUMN name TO label;
ALTER TABLE changed_iceberg RENAME COLUMN name TO label;

ALTER TABLE changed_delta ADD COLUMNS (score INT);
ALTER TABLE changed_iceberg ADD COLUMNS (score INT);
ALTER TABLE changed_hive ADD COLUMNS (score INT);

UPDATE changed_delta SET score = 7 WHERE id = 2;
UPDATE changed_iceberg SET score = 7 WHERE id = 2;
UPDATE changed_hive SET score = 7 WHERE id = 2;
