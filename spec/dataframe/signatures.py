"""For each named function of PySpark, whether a string is a column's name in each position. Starts no JVM."""

import inspect
import json
import sys

from pyspark.sql import functions


def roles(name: str) -> list[str] | None:
    function = getattr(functions, name, None)
    if not callable(function):
        return None
    annotations = (str(parameter.annotation) for parameter in inspect.signature(function).parameters.values())
    return [
        "name" if "ColumnOrName" in each else "text" if "str" in each or "Any" in each else "" for each in annotations
    ]


json.dump({name: roles(name) for name in json.load(sys.stdin)}, sys.stdout)
