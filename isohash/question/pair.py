"""Two graphs that have been read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from isohash._core.graph.incidence import Incidence
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.call import Call
from isohash.graph.numbered import NumberedGraph
from isohash.predicates.inputs import Predicates


class GraphPair:
    """`pins` is `fixed` by vertex numbers. `predicates` are those that are not read as labels."""

    __slots__ = ("call", "first", "pins", "predicates", "second", "source", "target")

    def __init__(
        self,
        call: Call,
        first: NumberedGraph,
        second: NumberedGraph,
        predicates: Predicates | None = None,
    ) -> None:
        self.call, self.first, self.second, self.predicates = call, first, second, predicates
        self.source, self.target = first._incidence, second._incidence
        fixed = call.options.fixed
        self.pins = {} if fixed is None else self.by_vertices(fixed, "fixed")

    def put_in_common_terms(self) -> None:
        """Give `source` and `target` one numbering of the labels, and the pins as colours."""
        first, second = self.first, self.second
        if first._node_keys is not second._node_keys or first._edge_keys is not second._edge_keys:
            our_nodes, their_nodes = _translation(first._node_keys, second._node_keys)
            our_edges, their_edges = _translation(first._edge_keys, second._edge_keys)
            # Labels that were unequal when a graph was prepared may be equal by now.
            if any(ours and ours[-1] != len(ours) - 1 for ours in (our_nodes, our_edges)):
                self.source = self.source.renumbered(our_nodes, our_edges)
            self.target = self.target.renumbered(their_nodes, their_edges)
        if self.pins:
            self.source, self.target = pinned(self.source, self.target, self.pins)

    def by_vertices(self, given: Any, keyword: str) -> dict[int, int]:
        """A partial mapping that the caller gave for this keyword, checked."""
        if not isinstance(given, Mapping):
            raise TypeError(f"{keyword} must be a mapping of nodes, not {type(given).__name__}")
        ours = vertices_of(self.first, given, keyword, "first")
        theirs = vertices_of(self.second, given.values(), keyword, "second")
        claimed: dict[Any, Any] = {}
        shared = self.call.options.shared
        for node, image in given.items():
            if image in claimed and not (node in shared and claimed[image] in shared):
                raise ValueError(
                    f"{keyword} maps both {claimed[image]!r} and {node!r} to {image!r}"
                )
            claimed[image] = node
        return dict(zip(ours, theirs, strict=True))

    def without_auxiliary(self) -> GraphPair:
        bare = GraphPair(
            self.call, self.first._without_auxiliary(), self.second._without_auxiliary()
        )
        bare.put_in_common_terms()
        return bare

    def mapping(self, image: Sequence[int]) -> dict[Any, Any]:
        targets = self.second._nodes
        pairs = zip(self.first._nodes, self.call.paced(image), strict=False)  # less the auxiliary
        return {node: targets[w] for node, w in pairs}

    def mapping_by_image(self, image: Sequence[int]) -> dict[Any, Any]:
        """As `mapping`, with the keys in the order of their images."""
        sources = list(self.first._nodes)
        for node, w in zip(self.first._nodes, self.call.paced(image), strict=True):
            sources[w] = node
        return dict(zip(sources, self.second._nodes, strict=True))

    def image(self, mapping: Mapping[Any, Any]) -> list[int] | None:
        """A mapping by vertex numbers, or None if it has too few nodes or wrong ones."""
        plain, vertex_of = dict(mapping), {node: w for w, node in enumerate(self.second._nodes)}
        try:
            image = [vertex_of[plain[node]] for node in self.first._nodes]
        except (KeyError, TypeError):
            return None
        return image if len(image) == len(plain) else None


def pinned(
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


def _translation(ours: Sequence[Any], theirs: Sequence[Any]) -> tuple[list[int], ...]:
    numbering = Numbering()
    return numbering.number_keys(ours), numbering.number_keys(theirs)


def vertices_of(graph: NumberedGraph, nodes: Any, keyword: str, which: str) -> list[int]:
    vertices = []
    for node in nodes:
        try:
            vertices.append(graph._vertex_of(node))
        except (KeyError, TypeError):
            message = f"{keyword} names {node!r}, which is not a node of the {which} graph"
            raise ValueError(message) from None
    return vertices
