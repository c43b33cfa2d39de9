"""Checks a call's predicates, and gives them networkx graphs to be asked about."""

from typing import Any, NamedTuple

from isohash._core.graph.networkx_dicts import is_networkx
from isohash.graph.adapters.registry import adapt
from isohash.graph.adapters.views import as_networkx, has_parallel_edges
from isohash.graph.numbered import Label, NumberedGraph
from isohash.predicates.assignment import Assignment, Task, complete
from isohash.predicates.value_graph import Predicate


class Predicates(NamedTuple):
    """Two predicates, and the networkx graphs whose attributes they are shown."""

    g1: Any
    g2: Any
    node_match: Predicate
    edge_match: Predicate


def check_predicates(g1: Any, g2: Any, node_match: Predicate, edge_match: Predicate) -> None:
    if node_match is not None and not callable(node_match):
        raise _not_a_function("node", node_match)
    if edge_match is not None and not callable(edge_match):
        raise _not_a_function("edge", edge_match)
    if isinstance(g1, NumberedGraph) or isinstance(g2, NumberedGraph):
        raise TypeError(
            "node_match and edge_match need networkx graphs or another library's, not Graph"
        )


def shown_as_networkx(
    g1: Any, g2: Any, node_label: Label, edge_match: Predicate
) -> tuple[Any, Any, Predicate]:
    """The two graphs, and the `edge_match` that suits them."""
    adapters = [None if is_networkx(g) else adapt(g) for g in (g1, g2)]
    bundled = any(is_networkx(g) and g.is_multigraph() for g in (g1, g2))
    parallel = any(adapter and has_parallel_edges(adapter) for adapter in adapters)
    first, second = (
        as_networkx(adapter, node_label, bundled or parallel) if adapter else g
        for g, adapter in zip((g1, g2), adapters, strict=True)
    )
    if parallel and not bundled and edge_match is not None:
        return first, second, _EdgeByEdge(edge_match, first.is_multigraph(), second.is_multigraph())
    return first, second, edge_match


def _not_a_function(part: str, predicate: object) -> TypeError:
    return TypeError(
        f"{part}_match must be a function of two attribute dicts, not {predicate!r}; "
        f"an attribute's name goes in {part}_label"
    )


class _EdgeByEdge:
    """The other libraries know no bundles: each parallel edge needs a partner of its own."""

    def __init__(self, edge_match: Any, *bundled: bool) -> None:
        self.edge_match, self.bundled = edge_match, bundled

    def __call__(self, *data: Any) -> bool:
        ours, theirs = (
            [*x.values()] if many else [x] for x, many in zip(data, self.bundled, strict=True)
        )

        def fits(a: int, b: int) -> Task[bool]:
            yield from ()
            return a == len(ours) or bool(self.edge_match(ours[a], theirs[b]))

        supply = dict.fromkeys(range(len(ours)), 1) | {len(ours): len(theirs) - len(ours)}
        demand = dict.fromkeys(range(len(theirs)), 1)
        return complete(Assignment(supply, demand, fits).solve()) is not None
