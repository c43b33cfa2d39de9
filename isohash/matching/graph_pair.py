"""Two graphs made ready for the matcher: one numbering for their labels, and `fixed` as colours."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from typing import Any

from isohash._core.graph.first_look import differ_plainly, is_networkx
from isohash._core.graph.incidence import Incidence
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.call import Call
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
        self.first, self.second = first, second = read_both(
            self.call, g1, g2, node_label, edge_label
        )
        self.source, self.target = first._incidence, second._incidence
        if first._node_keys is not second._node_keys or first._edge_keys is not second._edge_keys:
            self.source, self.target = _in_common_terms(first, second)
        self.pins = {} if fixed is None else pins_of(first, second, fixed)
        if self.pins:
            self.source, self.target = pinned(self.source, self.target, self.pins)

    def mapping(self, image: Sequence[int]) -> dict[Any, Any]:
        targets = self.second._nodes
        pairs = zip(self.first._nodes, self.call.paced(image), strict=False)  # helpers go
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


def differ_at_a_glance(
    g1: Any, g2: Any, node_label: Label, edge_label: Label, fixed: Any, timeout: float | None
) -> bool:
    """Whether sizes or degrees show a difference. Mistaken input raises as in `GraphPair`."""
    if is_networkx(g1) and is_networkx(g2):
        directed = g1.is_directed()
        if directed != g2.is_directed() or not differ_plainly(g1, g2, directed):
            return False
    elif not (_len_counts_nodes(g1) and _len_counts_nodes(g2)) or len(g1) == len(g2):
        return False
    if not (node_label is edge_label is fixed is timeout is None):
        _check_options((g1, g2), GraphReader(node_label, edge_label), fixed, Call(timeout))
    return True


def _len_counts_nodes(g: Any) -> bool:
    return isinstance(g, NumberedGraph) or is_networkx(g)


def _check_options(graphs: tuple[Any, Any], reader: GraphReader, fixed: Any, call: Call) -> None:
    for g in graphs:
        reader.sample(g)
    if fixed is not None:
        _check_fixed(fixed, *(g._node if is_networkx(g) else set(g._nodes) for g in graphs))
    call.check()


def _in_common_terms(first: NumberedGraph, second: NumberedGraph) -> tuple[Incidence, Incidence]:
    nodes = _translation(first._node_keys, second._node_keys)
    edges = _translation(first._edge_keys, second._edge_keys)
    source = first._incidence
    # Labels that were unequal when a graph was prepared may be equal by now.
    if any(numbers and numbers[-1] != len(numbers) - 1 for numbers in (nodes[0], edges[0])):
        source = source.renumbered(nodes[0], edges[0])
    return source, second._incidence.renumbered(nodes[1], edges[1])


def _translation(ours: Sequence[Any], theirs: Sequence[Any]) -> tuple[list[int], ...]:
    numbering = Numbering()
    return numbering.number_keys(ours), numbering.number_keys(theirs)


def pins_of(first: NumberedGraph, second: NumberedGraph, fixed: Any) -> dict[int, int]:
    ours, theirs = ({node: v for v, node in enumerate(g._nodes)} for g in (first, second))
    _check_fixed(fixed, ours, theirs)
    return {ours[node]: theirs[image] for node, image in fixed.items()}


def _check_fixed(fixed: Any, ours: Container[Any], theirs: Container[Any]) -> None:
    if not isinstance(fixed, Mapping):
        raise TypeError(f"fixed must be a mapping of nodes, not {type(fixed).__name__}")
    for named, nodes, which in ((fixed, ours, "first"), (fixed.values(), theirs, "second")):
        for node in named:
            if not _is_among(node, nodes):
                raise ValueError(f"fixed names {node!r}, which is not a node of the {which} graph")
    claimed: dict[Any, Any] = {}
    for node, image in fixed.items():
        if image in claimed:
            raise ValueError(f"fixed maps both {claimed[image]!r} and {node!r} to {image!r}")
        claimed[image] = node


def _is_among(node: object, nodes: Container[Any]) -> bool:
    try:
        return node in nodes
    except TypeError:
        return False


def read_both(
    call: Call,
    g1: AnyGraph,
    g2: AnyGraph,
    node_label: Label,
    edge_label: Label,
    fragments: bool = False,
) -> tuple[NumberedGraph, NumberedGraph]:
    reader = GraphReader(node_label, edge_label, None, fragments)
    first, second = reader.read(g1, call), reader.read(g2, call)
    if first._directed != second._directed and first is not g1 and second is not g2:
        raise ValueError(
            "one graph is directed and the other is undirected; "
            "convert one with to_directed() or to_undirected()"
        )
    if first._node_keys is not second._node_keys or first._edge_keys is not second._edge_keys:
        _warn_if_one_is_unlabelled(first._node_keys, second._node_keys, "node")
        _warn_if_one_is_unlabelled(first._edge_keys, second._edge_keys, "edge")
    return first, second


def _warn_if_one_is_unlabelled(ours: Sequence[Any], theirs: Sequence[Any], part: str) -> None:
    labels = theirs if ours is UNLABELLED else ours if theirs is UNLABELLED else ()
    if any(key is not None for key in labels):
        warn_caller(f"one graph has {part} labels and the other has none, so they cannot match")
