"""Two graphs made ready for the matcher: one numbering for their labels, and `fixed` as colours."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from isohash._core.graph.incidence import Incidence
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.run import Call
from isohash.graph.caller import warn_caller
from isohash.graph.numbered import UNLABELLED, Label, NumberedGraph
from isohash.graph.prepared import AnyGraph
from isohash.graph.reading import GraphReader


class GraphPair:
    """`source` and `target` are isomorphic by exactly the mappings that the caller asks for."""

    __slots__ = ("call", "first", "pins", "second", "source", "target")

    def __init__(
        self,
        g1: AnyGraph,
        g2: AnyGraph,
        node_label: Label = None,
        edge_label: Label = None,
        fixed: Mapping[Any, Any] | None = None,
        timeout: float | None = None,
    ) -> None:
        self.call = Call(timeout)
        reader = GraphReader(node_label, edge_label)
        self.first = first = reader.read(g1, self.call)
        self.second = second = reader.read(g2, self.call)
        if first._directed != second._directed and first is not g1 and second is not g2:
            raise ValueError(
                "one graph is directed and the other is undirected; "
                "convert one with to_directed() or to_undirected()"
            )
        self.source, self.target = first._incidence, second._incidence
        if first._node_keys is not second._node_keys or first._edge_keys is not second._edge_keys:
            self.target = _in_terms_of(first, second)
        self.pins = {} if fixed is None else _pins(first, second, fixed)
        if self.pins:
            self.source, self.target = _pinned(self.source, self.target, self.pins)

    def mapping(self, image: Sequence[int]) -> dict[Any, Any]:
        targets = self.second._nodes
        pairs = zip(self.first._nodes, self.call.paced(image), strict=True)
        return {node: targets[w] for node, w in pairs}

    def image(self, mapping: Mapping[Any, Any]) -> list[int] | None:
        """A mapping by vertex numbers, or None if it has too few nodes or wrong ones."""
        if not isinstance(mapping, Mapping):
            raise TypeError(f"mapping must be a dict of nodes, not {type(mapping).__name__}")
        plain, vertex_of = dict(mapping), {node: w for w, node in enumerate(self.second._nodes)}
        try:
            image = [vertex_of[plain[node]] for node in self.first._nodes]
        except (KeyError, TypeError):
            return None
        return image if len(image) == len(plain) else None


def _in_terms_of(first: NumberedGraph, second: NumberedGraph) -> Incidence:
    node_numbers = _translation(first._node_keys, second._node_keys, "node")
    edge_numbers = _translation(first._edge_keys, second._edge_keys, "edge")
    return second._incidence.renumbered(node_numbers, edge_numbers)


def _translation(known: Sequence[Any], keys: Sequence[Any], part: str) -> list[int]:
    numbering = Numbering()
    numbering.number_keys(known)
    numbers = numbering.number_keys(keys)
    if known and (known is UNLABELLED or keys is UNLABELLED) and len(numbering.keys) > 1 and keys:
        warn_caller(f"one graph has {part} labels and the other has none, so they cannot match")
    return numbers


def _pins(first: NumberedGraph, second: NumberedGraph, fixed: Mapping[Any, Any]) -> dict[int, int]:
    if not isinstance(fixed, Mapping):
        raise TypeError(f"fixed must be a mapping of nodes, not {type(fixed).__name__}")
    sources = _vertices(first, list(fixed), "first")
    targets = _vertices(second, list(fixed.values()), "second")
    claimed: dict[int, Any] = {}
    for node, w in zip(fixed, targets, strict=True):
        if w in claimed:
            raise ValueError(f"fixed maps both {claimed[w]!r} and {node!r} to {fixed[node]!r}")
        claimed[w] = node
    return dict(zip(sources, targets, strict=True))


def _vertices(graph: NumberedGraph, nodes: list[Any], which: str) -> list[int]:
    vertex_of = {node: v for v, node in enumerate(graph._nodes)}
    vertices = []
    for node in nodes:
        try:
            vertices.append(vertex_of[node])
        except (KeyError, TypeError):
            raise ValueError(
                f"fixed names {node!r}, which is not a node of the {which} graph"
            ) from None
    return vertices


def _pinned(
    source: Incidence, target: Incidence, pins: dict[int, int]
) -> tuple[Incidence, Incidence]:
    """Give each pinned pair a colour of its own, or two if their labels differ."""
    ours, theirs = source.colours(), target.colours()
    unused = max(ours + theirs) + 1
    for v, w in pins.items():
        differ = ours[v] != theirs[w]
        ours[v], theirs[w] = unused, unused + differ
        unused += 1 + differ
    return source.recoloured(ours), target.recoloured(theirs)
