"""One question about a pattern and a host."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.call import Call
from isohash._core.subgraph.entry import Search, as_mapping
from isohash.graph.numbered import Label, NumberedGraph
from isohash.identity.factored_group import FactoredGroup
from isohash.matching.graph_pair import pins_of, read_both
from isohash.matching.matcher import read_as_labels
from isohash.matching.predicates.consultation import Consultation
from isohash.matching.predicates.inputs import for_predicates
from isohash.matching.predicates.value_graph import Predicate
from isohash.subgraph.occurrences import OccurrenceFilter
from isohash.subgraph.symmetry import Constraints, break_symmetry


class Finder:
    """With `host_first`, as in networkx, predicates and mappings take the host first."""

    __slots__ = (
        "call",
        "host",
        "host_first",
        "induced",
        "pattern",
        "pins",
        "predicates",
        "timeout",
    )

    def __init__(
        self,
        pattern: Any,
        host: Any,
        induced: bool,
        node_label: Label = None,
        edge_label: Label = None,
        node_match: Predicate = None,
        edge_match: Predicate = None,
        fixed: Mapping[Any, Any] | None = None,
        timeout: float | None = None,
        host_first: bool = False,
    ) -> None:
        self.call, self.induced, self.host_first = Call(timeout), checked_flag(induced), host_first
        self.timeout = timeout
        self.predicates: Consultation | None = None
        if node_match is None and edge_match is None:
            self.pattern, self.host = self._read(pattern, host, node_label, edge_label)
        else:
            pattern, host, edge_match = for_predicates(
                pattern, host, node_label, node_match, edge_match
            )
            (self.pattern, self.host), node_match, edge_match = read_as_labels(
                self._read, pattern, host, node_label, edge_label, node_match, edge_match
            )
        self.pins = {} if fixed is None else pins_of(self.pattern, self.host, fixed)
        if node_match is not None or edge_match is not None:
            self._consult((pattern, host), (node_match, edge_match))

    def find(self) -> list[int] | None:
        return self._find() if self.predicates is None else self.predicates.find_with(self._find)

    def find_mapping(self) -> dict[Any, Any] | None:
        image = self.find()
        return None if image is None else self._mapping(image)

    def count(self, distinct: bool) -> int:
        if self.predicates is None:
            count = self._count()
            return count // self._order(self._labelled_pattern()) if distinct and count else count
        if distinct:
            return sum(1 for _ in self._checked_images(True))
        count = self.predicates.learning(self._count)
        if self.predicates.failure() is not None:
            self.predicates.check_count(count, self._count, self._images)
        return count

    def mappings(self, distinct: bool) -> Iterator[dict[Any, Any]]:
        """Each has the whole time limit."""
        self.call.restart()
        for image in self._checked_images(distinct):
            yield self._mapping(image)
            self.call.restart()

    def _read(
        self, pattern: Any, host: Any, node_label: Label, edge_label: Label
    ) -> tuple[NumberedGraph, NumberedGraph]:
        return read_both(self.call, pattern, host, node_label, edge_label, True)

    def _consult(self, graphs: tuple[Any, Any], predicates: tuple[Predicate, Predicate]) -> None:
        ours = graphs[0], self.pattern._nodes, self.pattern._incidence
        theirs = graphs[1], self.host._nodes, self.host._incidence
        labels = len(self.pattern._edge_keys)
        self.predicates = Consultation(
            self.call, (ours, theirs), labels, predicates, self.host_first
        )

    def _mapping(self, image: list[int]) -> dict[Any, Any]:
        return as_mapping(self.pattern._nodes, self.host._nodes, image, self.host_first)

    def _new_search(self) -> Search:
        search = Search(self.call, self.pattern, self.host, self.induced)
        search.pin(self.pins)
        if (asked := self.predicates) is not None:
            search.consult(asked.ours, asked.theirs, asked.rules, self.host_first)
        return search

    def _find(self) -> list[int] | None:
        return self._new_search().find(self._constraints)

    def _count(self) -> int:
        return self._new_search().count(lambda: self._constraints(spare_leaves=not self.induced))

    def _checked_images(self, distinct: bool) -> Iterator[list[int]]:
        asked = self.predicates
        if asked is None:
            yield from self._images(distinct)
            return
        asked.stop_learning()  # a lesson half way through would repeat mappings
        images = self._images(distinct)
        if distinct and self._order(self._labelled_pattern()) > self._order(self._whole_pattern()):
            pattern = replace(asked.ours, colours=self._labelled_pattern().colours())
            images = filter(
                OccurrenceFilter(asked.rules, pattern, asked.theirs, self.timeout).keeps, images
            )
        yield from images
        if asked.failure() is not None:
            asked.check_count(self._count(), self._count, self._images)

    def _images(self, distinct: bool = False) -> Iterator[list[int]]:
        """The search for one mapping comes first, since it has more ways to find or refute."""
        search = self._new_search()
        first = search.find(self._constraints)
        if not first:
            yield from () if first is None else [first]
            return
        floors, twins, _ = self._constraints(wholly=True) if distinct else Constraints({}, {}, 1)
        wanted = all(first[floor] < first[u] for u, floor in floors.items())
        if wanted:
            yield first
        search.start_listing(floors, twins, wanted)
        while (image := search.next_listed()) is not None:
            yield image

    def _constraints(self, **options: bool) -> Constraints:
        return break_symmetry(self.call, self._whole_pattern(), **options)

    def _order(self, pattern: Incidence) -> int:
        return FactoredGroup(self.call, pattern).order(self.call)

    def _labelled_pattern(self) -> Incidence:
        """Its automorphisms keep the labels and the fixed nodes."""
        colours = self.pattern._incidence.colours()
        for fresh, u in enumerate(self.pins, max(colours, default=0) + 1):
            colours[u] = fresh
        return self.pattern._incidence.recoloured(colours)

    def _whole_pattern(self) -> Incidence:
        """Its automorphisms also keep all that the predicates can see."""
        if self.predicates is None:
            return self._labelled_pattern()
        ours, colours = self.predicates.ours, self._labelled_pattern().colours()
        nodes = Numbering().number_keys(zip(colours, ours.values, strict=True))
        links = Numbering().number_keys(zip(ours.link_colours, ours.link_values, strict=True))
        return from_lists(nodes, ours.links, links, ours.directed)


def checked_flag(flag: Any, keyword: str = "induced") -> bool:
    if flag is not True and flag is not False and flag not in (0, 1):
        raise TypeError(f"{keyword} must be True or False, not {flag!r}")
    return bool(flag)
