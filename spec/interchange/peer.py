"""pyarrow as the other side. With no input it writes a sliced table; given IPC bytes, it validates and prints them."""

import base64
import datetime
import decimal
import json
import sys

import pyarrow as pa  # type: ignore[import-untyped]


def written() -> str:
    long = "longer than a view holds"
    table = pa.table(
        {
            "view": pa.array(["cut", "é", None, long], pa.string_view()),
            "coded": pa.array(["cut", "a", None, "a"]).dictionary_encode(),
            "flag": [False, True, None, False],
            "at": pa.array([0, 1_000, None, -1_000], pa.timestamp("ns", "Asia/Tokyo")),
            "day": [datetime.date(2024, 1, day) for day in (1, 2, 3, 4)],
            "price": pa.array([0, decimal.Decimal("-1.25"), None, 7], pa.decimal128(10, 2)),
            "items": pa.array([[0], [1, None], None, []], pa.list_view(pa.int8())),
            "tags": pa.array([[], [("k", {"n": 1})], None, []], pa.map_(pa.string(), pa.struct({"n": pa.int64()}))),
        }
    ).slice(1)
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema) as writer:
        writer.write_table(table, max_chunksize=2)
    return base64.b64encode(sink.getvalue().to_pybytes()).decode()


def read(encoded: str) -> object:
    table = pa.ipc.open_stream(base64.b64decode(encoded)).read_all()
    table.validate(full=True)
    return table.to_pydict()


given = json.load(sys.stdin)
json.dump(read(given) if given else written(), sys.stdout, default=str)
