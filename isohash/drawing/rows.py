"""Graphs as they are drawn: without auxiliary vertices, but with each row as a further node."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from isohash._core.graph.incidence import from_lists
from isohash._core.graph.numbering import Numbering
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import Row, has_rows, rows_of


@dataclass(frozen=True)
class RowNode:
    row: Row
    copies: int

    def __str__(self) -> str:
        return f"{self.copies} times" if self.copies > 1 else ""


def drawn(graph: NumberedGraph) -> NumberedGraph:
    """A row is labelled with its relation's name, and the edges of a tuple with their places."""
    if not has_rows(graph):
        return graph._without_auxiliary()
    rows, nodes, edges = rows_of(graph), Numbering(), Numbering()
    keys = [graph._node_keys[colour] for colour in graph._incidence.colours()[: len(graph)]]
    colours = nodes.number_keys(
        [*("" if key is None else key for key in keys), *(row.name for row in rows)]
    )
    members = [
        ((vertex, v), "" if isinstance(row.shape, int) else i)
        for vertex, row in enumerate(rows, len(graph))
        for i, place in enumerate(row.places)
        for v in place
    ]
    labels = edges.number_keys(place for _, place in members)
    incidence = from_lists(colours, [link for link, _ in members], labels, False)
    names = [*graph._nodes, *map(RowNode, rows, rows.values())]
    return NumberedGraph._of(incidence, names, nodes.keys, edges.keys)


def with_rows(
    mapping: Mapping[Any, Any], first: NumberedGraph, second: NumberedGraph
) -> dict[Any, Any]:
    """A mapping of nodes, extended to the rows of two graphs that `drawn` gave."""
    theirs = {node.row: node for node in second._nodes if isinstance(node, RowNode)}
    ours = [node for node in first._nodes if isinstance(node, RowNode)]
    image = [second._vertex_of(mapping[node]) for node in first._nodes[: len(first) - len(ours)]]
    try:
        return {**mapping, **{node: theirs[node.row.moved(image)] for node in ours}}
    except KeyError:
        raise ValueError(
            "match must take each row of the first graph to one of the second"
        ) from None
