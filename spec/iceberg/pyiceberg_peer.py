"""Reads or writes an Iceberg table with pyiceberg. The request is JSON on standard input."""

import json
import sys

import pyarrow as pa  # type: ignore[import-untyped]
from pyiceberg.catalog.rest import RestCatalog
from pyiceberg.table import StaticTable, Table
from pyiceberg.transforms import BucketTransform


def write(uri: str, name: str, version: str, columns: dict[str, list[object]]) -> Table:
    """Appends the rows once unpartitioned, and once after partitioning by p and a bucket of id."""
    rows = pa.table(columns)
    table: Table = RestCatalog("test", uri=uri).create_table(name, rows.schema, properties={"format-version": version})
    table.append(rows)
    with table.update_spec() as spec:
        spec.add_identity("p")
        spec.add_field("id", BucketTransform(4), "id_bucket")
    table.append(rows)
    return table


def scan(table: Table, condition: str, column: str) -> dict[str, int]:
    planned = table.scan(row_filter=condition, selected_fields=(column,))
    values = planned.to_arrow()[column].to_pylist()
    return {"files": len(list(planned.plan_files())), "rows": len(values), "sum": sum(values)}


def main() -> None:
    request = json.load(sys.stdin)
    if "create" in request:
        tables = [write(request["uri"], name, version, request["columns"]) for name, version in request["create"]]
        json.dump([table.metadata_location for table in tables], sys.stdout)
        return
    table = (
        RestCatalog("test", uri=request["uri"]).load_table(request["name"])
        if "uri" in request
        else StaticTable.from_metadata(request["path"])
    )
    json.dump([scan(table, condition, request["sum"]) for condition in request["conditions"]], sys.stdout)


if __name__ == "__main__":
    main()
