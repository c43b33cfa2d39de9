"""A pattern from a file, with the flags that say what its nodes and labels mean."""

from argparse import Namespace
from typing import Any

from isohash._core.graph.networkx_dicts import is_networkx
from isohash._core.graph.wildcards import ANY
from isohash.graph.prepared import Graph


def role_keywords(pattern: Any, options: Namespace) -> dict[str, Any]:
    """`closed` and `shared`. A node is named as it is printed."""
    if not (options.closed or options.shared):
        return {}
    named = {str(node): node for node in Graph(pattern).nodes}
    for name in (*options.closed, *options.shared):
        if name not in named:
            raise ValueError(f"the pattern has no node {name!r}, which --closed or --shared names")
    return {role: [named[x] for x in getattr(options, role)] for role in ("closed", "shared")}


def with_wildcards(pattern: Any, options: Namespace) -> Any:
    """A copy in which each attribute that is written as `--any` says matches all."""
    if options.any is None:
        return pattern
    if not is_networkx(pattern):
        raise ValueError("--any is for graphs with attributes, and not for molecules or RDF")
    pattern = pattern.copy()
    for data in (*pattern.nodes.values(), *pattern.edges.values()):
        data.update({name: ANY for name, value in data.items() if str(value) == options.any})
    return pattern
