"""Coarser labels, for graphs whose labels are close but seldom equal.

Hashes see only equal labels. So where costs are graded, or a predicate has a tolerance, the graphs
are first aligned with similar labels put in one class.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import inf

from isohash.difference.costs import PartPrices
from isohash.difference.problem import Problem
from isohash.difference.similar import Classes, SimilarLabels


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
        return self._coarsened(lambda x: x.by_nearness)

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

        values = self.problem.labels_of(prices.part).for_sorting()
        return SimilarLabels(self.problem.call, values, self.problem.used(prices.part), distance)


def simplest(problem: Problem) -> tuple[Problem, Guides]:
    """An equivalent one, without predicates if they allow that; and its guides."""
    guides = Guides(problem)
    is_due = problem.is_judged and problem.call.is_due("predicates_as_classes")
    if is_due and (equivalent := guides.equivalent()) is not None:
        return equivalent, Guides(equivalent)
    return problem, guides
