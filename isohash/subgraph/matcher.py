"""The mappings of a pattern into a host, with or without predicates."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import Any

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.numbering import Numbering
from isohash._core.subgraph.entry import Search, as_mapping
from isohash.identity.factored_group import FactoredGroup, individualised
from isohash.matching.matcher import Matcher
from isohash.predicates.evaluator import PredicateEvaluator
from isohash.question.pair import GraphPair
from isohash.subgraph.counts import count_mappings, heeded
from isohash.subgraph.occurrences import OccurrenceFilter
from isohash.subgraph.root_shares import Advance
from isohash.subgraph.symmetry import Constraints, break_symmetry

_FEW = 6  # up to so many nodes, backtracking ends before the isomorphism engine has started


class SubgraphMatcher:
    """`matcher_for` makes one, or a `TemplateMatcher`."""

    __slots__ = ("_whole", "call", "host", "options", "pattern", "pins", "predicates")
    takes_plain_labels = True

    def __init__(self, pair: GraphPair) -> None:
        self.call, self.options, self.pins = pair.call, pair.call.options, pair.pins
        self.pattern, self.host = pair.first, pair.second
        self.predicates: PredicateEvaluator | None = None
        self._whole = None  # for a pattern as large as its host, whose mappings are isomorphisms
        source, target = pair.source, pair.target
        equal = len(source) == len(target) and source.edge_count == target.edge_count
        if pair.predicates is not None:
            self.predicates = PredicateEvaluator(pair, pair.predicates, self.options.host_first)
        elif (
            equal
            and self.takes_plain_labels
            and self.call.is_due("whole_pattern", len(source) > _FEW)
        ):
            pair.put_in_common_terms()
            self._whole = Matcher(pair)

    def find(self) -> list[int] | None:
        return self._find() if self.predicates is None else self.predicates.find_with(self._find)

    def find_mapping(self) -> dict[Any, Any] | None:
        image = self.find()
        return None if image is None else self._mapping(image)

    def count(self, advance: Advance = None) -> int:
        """At most the call's `limit`."""
        distinct, limit = self.options.distinct, self.options.limit
        if limit == 0:
            return 0
        if self.predicates is not None and distinct:
            return counted(self.checked_images(), limit)
        if self.predicates is not None:
            count = self._count_accepted(limit, advance)
        elif distinct:
            order = cache(lambda: self._order(self._labelled_pattern()))
            count = self._count(limit and limit * order(), advance)
            count = count and count // order()
        else:
            count = self._count(limit, advance)
        return count if limit is None else min(count, limit)

    def _count_accepted(self, limit: int | None, advance: Advance) -> int:
        assert self.predicates is not None
        count = self.predicates.learning(lambda: self._count(limit, advance))
        if self.predicates.failure() is not None and (limit is None or count < limit):
            self.predicates.check_count(count, self._count, self._images)
        return count

    def mappings(self) -> Iterator[dict[Any, Any]]:
        """Each has the whole time limit."""
        self.call.restart()
        if self.predicates is not None or self._whole is not None:
            for image in self.checked_images():
                yield self._mapping(image)
                self.call.restart()
            return
        search = self._new_search()
        for image in self._first_image(search, self.options.distinct):
            yield self._mapping(image)
            self.call.restart()
        yield from search.listed_dicts(self.pattern._nodes, self.host._nodes)

    def _mapping(self, image: list[int]) -> dict[Any, Any]:
        return as_mapping(self.pattern._nodes, self.host._nodes, image, self.options.host_first)

    def _new_search(self) -> Search:
        search = Search(self.call, self.pattern, self.host)
        search.pin(self.pins)
        if (evaluator := self.predicates) is not None:
            search.add_predicates(evaluator.ours, evaluator.theirs, evaluator.rules)
        return search

    def _find(self) -> list[int] | None:
        return self._whole.find() if self._whole else self._new_search().find(self._constraints)

    def _count(self, limit: int | None = None, advance: Advance = None) -> int:
        """It may pass the limit."""
        if self._whole is not None:
            return self._whole.count()
        graphs, search = (self.pattern, self.host), self._new_search()
        return count_mappings(search, graphs, self.call, self._constraints, heeded(limit), advance)

    def checked_images(self) -> Iterator[list[int]]:
        evaluator, distinct = self.predicates, self.options.distinct
        if evaluator is None:
            yield from self._images(distinct)
            return
        evaluator.stop_learning()  # a restart half way through would repeat mappings
        images = self._images(distinct)
        if distinct and self._order(self._labelled_pattern()) > self._order(self._whole_pattern()):
            pattern = replace(evaluator.ours, colours=self._labelled_pattern().colours())
            images = filter(
                OccurrenceFilter(evaluator.rules, pattern, evaluator.theirs).keeps, images
            )
        yield from images
        if evaluator.failure() is not None:
            evaluator.check_count(self._count(), self._count, self._images)

    def _images(self, distinct: bool = False) -> Iterator[list[int]]:
        if self._whole is not None:
            yield from islice(self._whole.images(), 1 if distinct else None)
            return
        yield from self._first_image(search := self._new_search(), distinct)
        yield from iter(search.next_listed, None)

    def _first_image(self, search: Search, distinct: bool) -> Iterator[list[int]]:
        """Then start the listing. The search for one mapping has more ways to find or refute."""
        first = search.find(self._constraints)
        if not first:
            search.stop()
            yield from () if first is None else [first]
            return
        floors, twins, _ = self._constraints(wholly=True) if distinct else Constraints({}, {}, 1)
        wanted = all(first[floor] < first[u] for u, floor in floors.items())
        if wanted:
            yield first
        search.start_listing(floors, twins, wanted)

    def _constraints(self, wholly: bool = False, spare_leaves: bool = False) -> Constraints:
        """`distinct` needs them `wholly`. Any others only save work."""
        if wholly or self.call.is_due("symmetry_breaking"):
            return break_symmetry(self.call, self._whole_pattern(), wholly, spare_leaves)
        return Constraints({}, {}, 1)

    def _order(self, pattern: Incidence) -> int:
        return FactoredGroup(self.call, pattern).order(self.call)

    def _labelled_pattern(self) -> Incidence:
        """Its automorphisms keep the labels and the fixed nodes."""
        return individualised(self.pattern._incidence, self.pins)

    def _whole_pattern(self) -> Incidence:
        """Its automorphisms also keep all that the predicates can see."""
        if self.predicates is None:
            return self._labelled_pattern()
        ours, colours = self.predicates.ours, self._labelled_pattern().colours()
        nodes = Numbering().number_keys(zip(colours, ours.values, strict=True))
        links = Numbering().number_keys(zip(ours.link_colours, ours.link_values, strict=True))
        return from_lists(nodes, ours.links, links, ours.directed)


def counted(images: Iterator[list[int]], limit: int | None) -> int:
    return sum(1 for _ in islice(images, heeded(limit) or None))
