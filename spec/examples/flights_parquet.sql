-- The same table from flights-3m.parquet in the npm package vega-datasets, whose times have no zone.
-- The data is from the US Bureau of Transportation Statistics.
CREATE TEMPORARY VIEW flights (date TIMESTAMP_NTZ, delay BIGINT, distance BIGINT, origin STRING, destination STRING)
USING parquet OPTIONS (path '${input}');

CREATE OR REPLACE TABLE flights_by_day USING delta
PARTITIONED BY (days(date), bucket(4, origin))
LOCATION '${output}'
AS SELECT CAST(date AS TIMESTAMP) AS date, delay, distance, origin, destination FROM flights WHERE distance > 0;
