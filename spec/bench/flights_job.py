"""The flights job on Spark with Delta, or on Sail: flights_job.py spark|sail THREADS INPUT OUTPUT [JARS]"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pyspark.sql import SparkSession


@contextmanager
def spark_session(threads: str, jars: str) -> Iterator[SparkSession]:
    settings = {
        "spark.driver.extraClassPath": f"{jars}/*",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.memory": "4g",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": threads,
        "spark.databricks.delta.snapshotPartitions": threads,
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
    }
    builder = SparkSession.builder.master(f"local[{threads}]")
    for key, value in settings.items():
        builder = builder.config(key, value)
    with builder.getOrCreate() as spark:
        yield spark


@contextmanager
def sail_session(threads: str) -> Iterator[SparkSession]:
    os.environ["SAIL_EXECUTION__DEFAULT_PARALLELISM"] = threads
    # Sail lives in an environment of its own, which the type checker does not see.
    from pysail.spark import SparkConnectServer  # type: ignore[import-not-found]

    server = SparkConnectServer("127.0.0.1", 0)
    server.start()
    spark = SparkSession.builder.remote(f"sc://127.0.0.1:{server.listening_address[1]}").getOrCreate()
    yield spark
    spark.stop()
    server.stop()


def write_flights(spark: SparkSession, source: str, target: str) -> None:
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    schema = "date TIMESTAMP, delay BIGINT, distance BIGINT, origin STRING, destination STRING"
    flights = spark.read.schema(schema).option("header", "true").csv(source).where("distance > 0")
    keyed = flights.selectExpr("*", "CAST(date AS DATE) AS date_day", "pmod(hash(origin), 4) AS origin_bucket")
    keyed.write.format("delta").mode("overwrite").partitionBy("date_day", "origin_bucket").save(target)


def main(engine: str, threads: str, source: str, target: str, jars: str = "") -> None:
    with spark_session(threads, jars) if engine == "spark" else sail_session(threads) as spark:
        write_flights(spark, source, target)


if __name__ == "__main__":
    main(*sys.argv[1:])
