"""A graph as one line of a file that holds many."""

from __future__ import annotations

import json
from typing import Any

import networkx as nx

from isohash.graph.prepared import AnyGraph, Graph


def line_of(graph: AnyGraph, format: str) -> bytes:
    """Raises ValueError if the format cannot hold the graph's edges."""
    g = graph.to_networkx() if isinstance(graph, Graph) else graph
    if format == "json":
        return _json_line(g)
    if g.is_directed() != (format == "digraph6"):
        raise ValueError(
            f"{format} cannot hold {'a ' if g.is_directed() else 'an un'}directed graph"
        )
    if format != "sparse6" and (
        g.is_multigraph() or (format == "graph6" and nx.number_of_selfloops(g))
    ):
        raise ValueError(f"{format} cannot hold this graph's loops or parallel edges")
    g = nx.convert_node_labels_to_integers(g)
    if format == "digraph6":
        return _digraph6(g)
    write = nx.to_graph6_bytes if format == "graph6" else nx.to_sparse6_bytes
    return bytes(write(g, header=False).strip())


def _json_line(g: nx.Graph[Any]) -> bytes:
    for data, taken in [(d, {"id"}) for _, d in g.nodes(data=True)] + [
        (d, {"source", "target", "key"} if g.is_multigraph() else {"source", "target"})
        for _, _, d in g.edges(data=True)
    ]:
        if clash := taken & data.keys():
            raise ValueError(f"node-link JSON cannot hold an attribute named {clash.pop()!r}")
    data = nx.node_link_data(g, edges="edges")
    return json.dumps(data, separators=(",", ":"), default=repr).encode()


def _digraph6(g: nx.DiGraph[int]) -> bytes:
    n = len(g)
    size = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
    if size[-3:][0] >= 63:
        raise ValueError(f"a graph of {n:,} nodes is too large for digraph6")
    sextets = bytearray((n * n + 5) // 6)
    for u, v in g.edges():
        sextets[(u * n + v) // 6] |= 32 >> (u * n + v) % 6
    return b"&" + bytes(63 + sextet for sextet in (*size, *sextets))
