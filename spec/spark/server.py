"""Serves Spark on a Unix socket, one JSON line for each request and reply, until standard input closes.

Usage: server.py expressions|tables SOCKET CLASS_PATH SCRATCH_FOLDER
Each connection has a Spark session of its own. Oracle.java answers the requests, and servers.mjs starts this.
"""

import os
import shutil
import signal
import socketserver
import sys
import threading
from pathlib import Path
from typing import Protocol, cast

from pyspark.sql import SparkSession

ICEBERG_CATALOG = "org.apache.iceberg.spark.SparkCatalog"
IN_MEMORY = "org.apache.iceberg.inmemory.InMemoryCatalog"

COMMON_SETTINGS = {
    "spark.master": "local[2]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.memory": "3g",
    "spark.log.level": "OFF",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.ui.retainedJobs": "10",
    "spark.ui.retainedStages": "10",
    "spark.sql.ui.retainedExecutions": "10",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.shuffle.partitions": "2",
    # Otherwise Spark erases ${x}, even inside a string literal.
    "spark.sql.variable.substitute": "false",
    # Iceberg's functions are also found at a catalog's root, so this one gives them the names that partex uses.
    "spark.sql.catalog.system": ICEBERG_CATALOG,
    "spark.sql.catalog.system.catalog-impl": IN_MEMORY,
    "spark.sql.catalog.ice": ICEBERG_CATALOG,
}

SETTINGS = {
    "expressions": {
        "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m",
        "spark.sql.catalog.ice.catalog-impl": IN_MEMORY,
    },
    "tables": {
        "spark.driver.extraJavaOptions": "-XX:+UseSerialGC",
        "spark.databricks.delta.snapshotPartitions": "2",
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension,"
        "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.catalog.ice.type": "hadoop",
        "spark.sql.catalog.ice.cache-enabled": "false",
    },
}


class Oracle(Protocol):
    def answer(self, request: str) -> str: ...


class Server(socketserver.ThreadingUnixStreamServer):
    daemon_threads = True

    def __init__(self, path: str, settings: dict[str, str]) -> None:
        Path(path).unlink(missing_ok=True)
        super().__init__(path, Connection)
        self.settings = settings
        self.starting = threading.Lock()
        self.spark: SparkSession | None = None

    def new_oracle(self) -> Oracle:
        with self.starting:
            if self.spark is None:
                self.spark = SparkSession.builder.config(map=dict(self.settings)).getOrCreate()
        jvm = self.spark._jvm
        assert jvm is not None
        return cast(Oracle, jvm.partex.Oracle(self.spark._jsparkSession))


class Connection(socketserver.StreamRequestHandler):
    server: Server

    def handle(self) -> None:
        oracle: Oracle | None = None
        for line in self.rfile:
            oracle = oracle or self.server.new_oracle()
            self.wfile.write(oracle.answer(line.decode()).encode() + b"\n")


def main() -> None:
    kind, path, class_path, folder = sys.argv[1:]
    os.chdir(folder)
    # An interrupt reaches the parent too, and its end closes standard input.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    server = Server(path, COMMON_SETTINGS | SETTINGS[kind] | {"spark.driver.extraClassPath": class_path})
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print("listening", flush=True)
    sys.stdin.read()
    Path(path).unlink(missing_ok=True)
    shutil.rmtree(folder, ignore_errors=True)
    # The JVM ends with this process. An orderly exit would wait for any query that is still running.
    os._exit(0)


if __name__ == "__main__":
    main()
