"""One question about two graphs, whether it is put with labels or with predicates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from isohash._core.engine import is_isomorphism, match
from isohash._core.graph.compared import Unsure
from isohash._core.graph.first_look import is_networkx
from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call
from isohash.graph.adapters.registry import differ_in_outline
from isohash.graph.numbered import Label
from isohash.graph.prepared import AnyGraph, Graph
from isohash.identity.factored_group import FactoredGroup
from isohash.matching.graph_pair import GraphPair, differ_at_a_glance, pinned
from isohash.matching.predicates.equalities import compared_by
from isohash.matching.predicates.inputs import for_predicates
from isohash.matching.predicates.isomorphisms import PredicateSearch
from isohash.matching.predicates.value_graph import Predicate

Read = TypeVar("Read")


def new_matcher(
    g1: AnyGraph,
    g2: AnyGraph,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
) -> Matcher | None:
    """None if the graphs differ so plainly that they need not be read."""
    if (
        type(g1) is not Graph
        and not is_networkx(g1)
        and fixed is None
        and _are_sound(node_label, node_match, edge_match)
        and differ_in_outline(g1, g2, node_label, edge_label)
    ):
        Call(timeout).check()
        return None
    if node_match is not None or edge_match is not None:
        g1, g2, edge_match = for_predicates(g1, g2, node_label, node_match, edge_match)
    if differ_at_a_glance(g1, g2, node_label, edge_label, fixed, timeout):
        return None
    return Matcher(g1, g2, node_label, edge_label, node_match, edge_match, fixed, timeout)


def _are_sound(node_label: Label, node_match: Predicate, edge_match: Predicate) -> bool:
    """Whether `for_predicates` is sure to accept them."""
    given = [f for f in (node_match, edge_match) if f is not None]
    return not given or (node_label is None and all(map(callable, given)))


class Matcher:
    """`predicates` is None unless one is left that could not be read as labels."""

    __slots__ = ("pair", "predicates")

    def __init__(
        self,
        g1: Any,
        g2: Any,
        node_label: Label = None,
        edge_label: Label = None,
        node_match: Predicate = None,
        edge_match: Predicate = None,
        fixed: Mapping[Any, Any] | None = None,
        timeout: float | None = None,
    ) -> None:
        self.predicates: PredicateSearch | None = None
        if node_match is None and edge_match is None:
            self.pair = GraphPair(g1, g2, node_label, edge_label, fixed, timeout)
            return
        self.pair, node_match, edge_match = read_as_labels(
            GraphPair, g1, g2, node_label, edge_label, node_match, edge_match, fixed, timeout
        )
        if node_match is not None or edge_match is not None:
            self.predicates = PredicateSearch(self.pair, (g1, g2), node_match, edge_match)

    def find(self) -> list[int] | None:
        if self.predicates is None:
            return match(self.pair.call, self.pair.source, self.pair.target)
        return self.predicates.find()

    def find_mapping(self) -> dict[Any, Any] | None:
        image = self.find()
        return None if image is None else self.pair.mapping(image)

    def holds_for(self, image: list[int]) -> bool:
        if self.pair.first._has_helpers() or self.pair.second._has_helpers():
            return self._extends_to_helpers(image)
        if not is_isomorphism(self.pair.call, self.pair.source, self.pair.target, image):
            return False
        return self.predicates is None or self.predicates.holds_for(image)

    def _extends_to_helpers(self, image: list[int]) -> bool:
        pair = self.pair
        sides = pinned(pair.source, pair.target, dict(enumerate(image)))
        one_to_one = len(set(image)) == len(image) == len(pair.second)
        return one_to_one and match(pair.call, *sides) is not None

    def count(self) -> int:
        if self.predicates is not None:
            return self.predicates.count()
        call = self.pair.call
        return 0 if self.find() is None else FactoredGroup(call, self.pair.source).order(call)

    def mappings(self) -> Iterator[dict[Any, Any]]:
        for image in self.images():
            yield self.pair.mapping(image)

    def images(self) -> Iterator[list[int]]:
        """The first comes before any group is worked out. Each has the whole time limit."""
        call = self.pair.call
        call.restart()
        first = self.find()
        if first is None:
            return
        yield first
        call.restart()
        for source, image in self.cases(first):
            for variant in FactoredGroup(call, source).products(image):
                if variant != first:
                    yield variant
                    call.restart()

    def cases(self, known: list[int]) -> Iterator[tuple[Incidence, list[int]]]:
        """Coloured copies of the first graph, each with a mapping for its group to vary."""
        if self.predicates is not None:
            return self.predicates.cases()
        return iter([(self.pair.source, known.copy())])


def read_as_labels(
    read: Callable[..., Read],
    g1: Any,
    g2: Any,
    node_label: Label,
    edge_label: Label,
    node_match: Predicate,
    edge_match: Predicate,
    *options: Any,
) -> tuple[Read, Predicate, Predicate]:
    """Read the graphs, with predicates as labels where they can be. Return those left too."""
    simple = not g1.is_multigraph() and not g2.is_multigraph()
    by_node = compared_by(node_match) if node_label is None else None
    by_edge = compared_by(edge_match) if edge_label is None and simple else None
    try:
        pair = read(g1, g2, by_node or node_label, by_edge or edge_label, *options)
    except Unsure:
        return read(g1, g2, node_label, edge_label, *options), node_match, edge_match
    return pair, None if by_node else node_match, None if by_edge else edge_match
