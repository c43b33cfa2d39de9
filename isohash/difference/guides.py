"""Coarser labels, for graphs whose labels are close but seldom equal.

Hashes see only equal labels. So where costs are graded, or a predicate has a tolerance, the graphs
are first aligned with similar labels put in one class.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from math import fsum, inf
from numbers import Real
from typing import Any

from isohash._core.isomorphism.engine import joined_classes
from isohash._core.runtime.call import Call
from isohash.difference.costs import PartPrices
from isohash.difference.problem import Problem

_MOST_PAIRS = 250_000  # of labels; past it, only those that are near in sorted order are priced
_LEAST_NEAR, _MOST_NEAR = 2, 16  # on each side in that order
_QUANTILES = 8
_DEEPEST = 4
Classes = list[int]  # by label number


class SimilarLabels:
    """Those of the nodes or of the edges. `sides` has the label of each, by graph."""

    def __init__(
        self,
        call: Call,
        values: Sequence[Any],
        sides: Sequence[Sequence[int]],
        distance: Callable[[int, int], float],
    ) -> None:
        """The distance is infinite between labels that are not similar at all."""
        self.call, self.values, self.sides, self.distance = call, values, sides, distance
        self.ours, self.theirs = (set(side) for side in sides)
        self.least = [inf] * len(values), [inf] * len(values)  # by graph; see `nearest_pairs`
        self.is_tabled = len(self.ours) * len(self.theirs) <= _MOST_PAIRS

    @cached_property
    def order(self) -> list[int]:
        numbers = self.call.paced(sorted(self.ours | self.theirs))
        return [x for _, x in sorted((_sort_key(self.values[x], 0), x) for x in numbers)]

    @cached_property
    def nearest_pairs(self) -> set[tuple[int, int]]:
        """Each label with the other graph's that are nearest to it."""
        pairs = [(self.distance(a, b), a, b) for a, b in self.call.paced(self._candidates())]
        ours, theirs = self.least
        for gap, a, b in pairs:
            ours[a], theirs[b] = min(ours[a], gap), min(theirs[b], gap)
        return {(a, b) for gap, a, b in pairs if gap < inf and gap in (ours[a], theirs[b])}

    def least_total(self, deletion: float, insertion: float) -> float:
        """Each node or edge goes, or takes the nearest label at best."""
        if not (self.is_tabled and self.nearest_pairs):
            return 0
        sides = zip(self.sides, self.least, (deletion, insertion), strict=True)
        return max(fsum(min(least[x], price) for x in side) for side, least, price in sides)

    @cached_property
    def by_nearness(self) -> Classes:
        return self._joined(self.nearest_pairs)

    def are_classes_complete(self) -> bool:
        """Whether each class of `by_nearness` has only nearest pairs."""
        theirs = Counter(self.by_nearness[b] for b in self.theirs)
        return len(self.nearest_pairs) == sum(theirs[self.by_nearness[a]] for a in self.ours)

    def by_quantile(self) -> Classes:
        """Few classes, which values that drift past their neighbours seldom leave."""
        counts, classes = Counter(self.sides[0]) + Counter(self.sides[1]), [0] * len(self.values)
        below, total = 0, counts.total()
        for label in self.order:
            classes[label] = _QUANTILES * below // total
            below += counts[label]
        return classes

    def by_rank(self) -> Classes:
        """The lowest of one graph with the lowest of the other, and so on."""
        place = {label: i for i, label in enumerate(self.order)}
        ours, theirs = (sorted(side, key=place.__getitem__) for side in self.sides)
        return self._joined(zip(ours, theirs, strict=False))

    def _joined(self, pairs: Iterable[tuple[int, int]]) -> Classes:
        classes = [0] * len(self.values)
        for number, members in enumerate(joined_classes(len(classes), pairs)):
            for label in members:
                classes[label] = number
        return classes

    def _candidates(self) -> Iterator[tuple[int, int]]:
        if self.is_tabled:
            yield from product(self.ours, self.theirs)
            return
        near = min(_MOST_NEAR, max(_LEAST_NEAR, _MOST_PAIRS // (2 * len(self.order))))
        for order in (self.order, self.order[::-1]):
            ours, theirs = deque[int](maxlen=near), deque[int](maxlen=near)
            for label in order:
                if label in self.theirs:
                    theirs.append(label)
                    yield from ((a, label) for a in ours)
                if label in self.ours:
                    ours.append(label)
                    yield from ((label, b) for b in theirs)


def _sort_key(value: Any, depth: int) -> tuple[Any, ...]:
    """Any two compare, and near numbers get near keys."""
    if isinstance(value, Real) and value == value:
        return 0, value
    if isinstance(value, str):
        return 1, value
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, (tuple, list)) and depth < _DEEPEST:
        return 2, [_sort_key(item, depth + 1) for item in value]
    return (3,)


class Guides:
    """The coarser problems for one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem, prices = problem, problem.prices
        parts = [] if prices is None or problem.has_auxiliary else [prices.nodes, prices.edges]
        self.similar = {x.part: self._similar(x) for x in parts if x.accepts or x.is_graded}
        self.has_functions = any(map(callable, problem.costs.values()))

    def relaxation(self) -> Problem:
        """Where all costs are numbers. It accepts all that the predicates do, and maybe more."""
        classes = {
            part: x.by_nearness if x.is_tabled else self.problem.caller_labels(part)
            for part, x in self.similar.items()
        }
        return self.problem.coarsened(classes, self.problem.costs)

    def lower_bound(self) -> float:
        if (prices := self.problem.prices) is None or not self.similar:
            return 0
        if not self.has_functions:
            return self.relaxation().new_aligner().lower_bound()
        graded = (x for x in (prices.nodes, prices.edges) if x.is_graded)
        return sum(self.similar[x.part].least_total(*x.least(prices.forbidden)[:2]) for x in graded)

    def equivalent(self) -> Problem | None:
        """One with labels alone, where the predicates turn out to sort the values into classes."""
        if not self.similar or self.has_functions:
            return None
        complete = all(x.is_tabled and x.are_classes_complete() for x in self.similar.values())
        return self.relaxation() if complete else None

    def nearest(self) -> Problem:
        return self._coarsened(lambda x: x.by_nearness) if self.similar else self.problem

    def __iter__(self) -> Iterator[Problem]:
        """The likeliest first."""
        if not self.similar:
            return
        yield self.nearest()
        yield self._coarsened(SimilarLabels.by_rank)
        yield self._coarsened(SimilarLabels.by_quantile)
        yield self.problem.coarsened({x: self.problem.caller_labels(x) for x in self.similar}, {})

    def _coarsened(self, classes_of: Callable[[SimilarLabels], Classes]) -> Problem:
        return self.problem.coarsened({part: classes_of(x) for part, x in self.similar.items()}, {})

    def _similar(self, prices: PartPrices) -> SimilarLabels:
        def distance(old: int, new: int) -> float:
            if prices.is_graded:
                return prices.price(old, new)
            return 0 if prices.is_free(old, new) else inf

        values = self.problem.labels_of(prices.part).for_sorting
        return SimilarLabels(self.problem.call, values, self.problem.used(prices.part), distance)


def simplest(problem: Problem) -> tuple[Problem, Guides]:
    """An equivalent one, without predicates if they allow that; and its guides."""
    guides = Guides(problem)
    is_due = problem.is_judged and problem.call.is_due("predicates_as_classes")
    if is_due and (equivalent := guides.equivalent()) is not None:
        return equivalent, Guides(equivalent)
    return problem, guides
