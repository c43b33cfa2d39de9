"""One question about two graphs, whether it is put with labels or with predicates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, ParamSpec, TypeVar

from isohash._core.engine import is_isomorphism, match
from isohash._core.graph.incidence import Incidence
from isohash._core.predicates.verdicts import Stopped
from isohash.graph.numbered import Label
from isohash.graph.prepared import AnyGraph
from isohash.graph.reading import is_networkx
from isohash.identity.factored_group import FactoredGroup
from isohash.matching.graph_pair import GraphPair
from isohash.matching.predicates.assignment import complete
from isohash.matching.predicates.categorical import Unsure, label_function
from isohash.matching.predicates.search import settled_cases, solve
from isohash.matching.predicates.value_graph import Predicate, Rules, ValueGraph, read_value_graphs

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Matcher:
    """`views` is None unless a predicate is left that could not be read as labels."""

    __slots__ = ("pair", "views")

    def __init__(
        self,
        g1: AnyGraph,
        g2: AnyGraph,
        node_label: Label = None,
        edge_label: Label = None,
        node_match: Predicate = None,
        edge_match: Predicate = None,
        fixed: Mapping[Any, Any] | None = None,
        timeout: float | None = None,
    ) -> None:
        self.views: tuple[Rules, ValueGraph, ValueGraph] | None = None
        if node_match is None and edge_match is None:
            self.pair = GraphPair(g1, g2, node_label, edge_label, fixed, timeout)
            return
        simple = _check_predicates((g1, g2), node_match, edge_match)
        by_node = label_function(node_match) if node_label is None else None
        by_edge = label_function(edge_match) if edge_label is None and simple else None
        try:
            self.pair = GraphPair(
                g1, g2, by_node or node_label, by_edge or edge_label, fixed, timeout
            )
            node_match, edge_match = (
                None if by_node else node_match,
                None if by_edge else edge_match,
            )
        except Unsure:
            self.pair = GraphPair(g1, g2, node_label, edge_label, fixed, timeout)
        if node_match is not None or edge_match is not None:
            self.views = read_value_graphs(self.pair, (g1, g2), node_match, edge_match)

    def find(self) -> list[int] | None:
        if self.views is None:
            return match(self.pair.call, self.pair.source, self.pair.target)
        return _unwrapped(complete, solve(*self.views))

    def find_mapping(self) -> dict[Any, Any] | None:
        image = self.find()
        return None if image is None else self.pair.mapping(image)

    def holds_for(self, image: list[int]) -> bool:
        if not is_isomorphism(self.pair.call, self.pair.source, self.pair.target, image):
            return False
        return self.views is None or _unwrapped(Rules.allow, *self.views, image)

    def count(self) -> int:
        call = self.pair.call
        return _unwrapped(
            sum, (FactoredGroup(call, source).order(call) for source, _ in self._cases())
        )

    def mappings(self) -> Iterator[dict[Any, Any]]:
        """The first comes before any group is worked out. Each has the whole time limit."""
        call = self.pair.call
        call.restart()
        first = self.find()
        if first is None:
            return
        yield self.pair.mapping(first)
        call.restart()
        for source, image in self._cases(first):
            for variant in FactoredGroup(call, source).products(image):
                if variant != first:
                    yield self.pair.mapping(variant)
                    call.restart()

    def _cases(self, known: list[int] | None = None) -> Iterator[tuple[Incidence, list[int]]]:
        """Coloured copies of the first graph, each with a mapping for its group to vary."""
        if self.views is not None:
            for colouring, found in settled_cases(*self.views):
                yield colouring.ours.incidence(), found
        elif (image := known or self.find()) is not None:
            yield self.pair.source, image.copy()


def _check_predicates(graphs: tuple[Any, Any], node_match: object, edge_match: object) -> bool:
    """Raise on misuse. Return whether neither graph is a multigraph."""
    for name, predicate in (("node_match", node_match), ("edge_match", edge_match)):
        if predicate is not None and not callable(predicate):
            raise TypeError(
                f"{name} must be a function of two attribute dicts, not {predicate!r}; "
                f"an attribute's name goes in {name[:4]}_label"
            )
    for g in graphs:
        if not is_networkx(g):
            raise TypeError(
                f"node_match and edge_match need networkx graphs, not {type(g).__name__}"
            )
    return not graphs[0].is_multigraph() and not graphs[1].is_multigraph()


def _unwrapped(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    try:
        return function(*args, **kwargs)
    except Stopped as carrier:
        stop = carrier.__cause__
    assert stop is not None
    raise stop
