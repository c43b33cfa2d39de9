"""A networkx graph, prepared with labels that were worked out from predicates or costs."""

from __future__ import annotations

from typing import Any

import networkx as nx

from isohash.graph.prepared import Graph, assemble


def with_labels(g: nx.Graph[Any], nodes: list[int] | None, edges: list[int] | None) -> Graph:
    """The labels come in the order of the graph's nodes and of its edges."""
    vertex = {node: v for v, node in enumerate(g)}
    ends = [(vertex[u], vertex[v]) for u, v in g.edges()]
    graph = Graph.from_edges(ends, len(g), g.is_directed(), nodes, edges)
    return assemble(graph._incidence, list(g), *graph._fields()[1:], graph._labelling)
