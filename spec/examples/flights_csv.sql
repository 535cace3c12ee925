-- Flights from CSV into a Delta table, partitioned by day and by four buckets of the origin airport.
CREATE TEMPORARY VIEW flights (date TIMESTAMP, delay BIGINT, distance BIGINT, origin STRING, destination STRING)
USING csv OPTIONS (path '${input}', header true);

CREATE OR REPLACE TABLE flights_by_day USING delta
PARTITIONED BY (days(date), bucket(4, origin))
LOCATION '${output}'
AS SELECT * FROM flights WHERE distance > 0;
