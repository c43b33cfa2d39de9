"""`Graph`, its labels, and the ways in and out. It imports only `_core`."""

from typing import Any


def assemble(*fields: Any) -> Any:
    """Pickles of a `Graph` in format 1 name this function. Nothing else may use it."""
    from isohash.graph.prepared import from_format_1

    return from_format_1(*fields)
