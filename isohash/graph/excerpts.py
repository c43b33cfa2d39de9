"""A few nodes and edges of other graphs, as a `Graph` of their own."""

from collections.abc import Sequence
from typing import Any

from isohash._core.graph.incidence import from_lists
from isohash.graph.labelling import Labelling
from isohash.graph.numbered import UNLABELLED
from isohash.graph.prepared import Graph, assemble


def excerpt(
    colours: list[int],
    edges: Sequence[tuple[int, int, int, int]],
    keys: tuple[Sequence[Any], Sequence[Any]],
    directed: bool,
    labelling: Labelling,
) -> Graph:
    """The edges are as `Incidence.edges` gives them. Colours and labels are places in the keys."""
    colours, node_keys = _used(colours, keys[0])
    labels, edge_keys = _used([label for *_, label in edges], keys[1])
    arrows = [i for i, edge in enumerate(edges) if edge[2]]
    incidence = from_lists(colours, [edge[:2] for edge in edges], labels, False, arrows)
    return assemble(incidence, None, node_keys, edge_keys, directed, labelling)


def _used(numbers: list[int], keys: Any) -> tuple[list[int], Any]:
    """A graph's table must hold only the labels that it has, since its hash covers the table."""
    place = {number: i for i, number in enumerate(dict.fromkeys(numbers))}
    return [place[x] for x in numbers], keys if keys is UNLABELLED else [keys[x] for x in place]
