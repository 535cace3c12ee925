-- A row-processor: it drops unknown countries, and gives each event the shard that Spark would.
CREATE TEMPORARY VIEW events (id BIGINT, ts TIMESTAMP, country STRING) USING rows;
SELECT id, spark_partition_id() AS pid, pmod(hash(id), 16) AS shard FROM events WHERE country <> 'XX';
