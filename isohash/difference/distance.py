"""Drives the aligner: a bounded effort for `diff`, and the search to the end for exact answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from math import inf

from isohash._core.difference.entry import Aligner
from isohash._core.isomorphism.engine import match
from isohash._core.runtime.call import Call
from isohash.difference.problem import Problem
from isohash.difference.script import Script
from isohash.graph.numbered import NumberedGraph
from isohash.identity.factored_group import FactoredGroup, Moves, Swaps

MOST_SEARCHED = 3000  # nodes of each graph; the exact searches take room for every pair
UNLIMITED = 1 << 62
_SMALL = 64  # nodes of each graph, up to which a short exact search comes first
# The steps that these stages may take. They grow, so that easy pairs never pay for hard ones.
_SHORT_SEARCH = 100_000
_SYMMETRIC_SEARCH = 2_000_000
_NEIGHBOURHOODS = 5_000_000
_ROUNDING = 1e-12  # so that three edits at 0.1 are within 0.3
_MOST_SWAPPED = 12  # more equal blocks get only their neighbours' swaps


class DistanceSearch:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.aligner = problem, problem.new_aligner()
        self.offset, self.bound, self.proven = problem.offset(), 0.0, False
        options = problem.call.options
        self.exact, self.limit = options.exact, inf if options.limit is None else options.limit

    def lower_bound(self) -> float:
        return (
            inf if self.bound > self.problem.forbidden() / 2 else max(0, self.bound + self.offset)
        )

    def run(self) -> None:
        """Unless `exact`, the work is bounded. It may stop once no answer is within `limit`."""
        for _ in self.improvements():
            pass

    def cost_within(self, limit: float) -> float | None:
        """That of the mapping so far, by a checked script."""
        if limit + self.aligner.tolerance() < self.aligner.cost() + self.offset < inf:
            return None
        cost = Script(self.problem, self.aligner).cost()
        return cost if cost <= limit * (1 + _ROUNDING) else None

    def improvements(self) -> Iterator[None]:
        """It pauses whenever the mapping may have got cheaper."""
        yield from self._improvements()
        while self._drop_huge_prices():
            yield from self._improvements()

    def cheapest_scripts(self) -> Iterator[Script]:
        """After an exact run: one for each mapping of the least cost."""
        check_searchable(self.problem.size)
        for image in one_by_one(self.aligner.list_cheapest):
            self.aligner.adopt(image)
            yield Script(self.problem, self.aligner)

    def _drop_huge_prices(self) -> bool:
        """Beside a huge price, rounding hides the small ones. But no cheap answer can hold it."""
        problem, cost = self.problem, self.aligner.cost()
        ceiling = min(cost, self.limit - self.offset)
        if problem.prices is None or cost == 0 or not problem.prices.drop_huge(ceiling):
            return False
        self.proven, self.bound, aligner = False, 0, problem.new_aligner()
        if cost <= ceiling:
            aligner.adopt(self.aligner.image())
        self.aligner = aligner
        return True

    def _improvements(self) -> Iterator[None]:
        aligner, pair, exact = self.aligner, self.problem.pair, self.exact
        limit = min(self.limit - self.offset, self.problem.forbidden() / 2)
        if (image := match(pair.call, pair.source, pair.target)) is not None:
            aligner.adopt(image[: len(pair.first)])
            self.proven = True
            yield
            return
        self.bound = max(aligner.lower_bound(), self._cheapest_edit() - self.offset)
        is_limited = exact and limit < self.problem.forbidden() / 2
        if is_limited and self.bound > limit + aligner.tolerance():
            return
        for step in self._steps(limit):
            self.bound = max(self.bound, aligner.lower_bound())
            self.proven = step or aligner.cost() <= self.bound + aligner.tolerance()
            yield
            if self.proven or (exact and self.bound > limit + aligner.tolerance()):
                return

    def _steps(self, limit: float) -> Iterator[bool]:
        """After each, whether a search has ended."""
        aligner, problem, small = self.aligner, self.problem, self.problem.size <= _SMALL
        if problem.has_auxiliary:
            aligner.adopt(self._with_auxiliary_vertices())
        aligner.align()
        yield False
        if problem.call.is_due("short_edit_search", small):
            yield aligner.search(limit, _SHORT_SEARCH)
        aligner.repair()
        yield False
        aligner.anneal()
        yield False
        if not self.exact and not small:
            return
        check_searchable(problem.size)
        aligner.set_symmetry(symmetry_moves(problem))
        if problem.call.is_due("symmetric_edit_search"):
            yield aligner.search(limit, _SYMMETRIC_SEARCH)
        if not self.exact:
            return
        if problem.call.is_due("neighbourhoods"):
            aligner.search_neighbourhoods(_NEIGHBOURHOODS)
            yield False
        problem.call.enter("edit_search")
        yield aligner.search(limit, UNLIMITED)

    def _cheapest_edit(self) -> float:
        """Graphs that are not isomorphic need one at least."""
        prices = self.problem.prices
        if prices is None:
            return 1
        others = (
            *self.problem.inversion_costs,
            *self.problem.statement_costs,
        ) * self.problem.has_auxiliary
        nodes = () if self.problem.of_rdf and not self.problem.pins else prices.least_of_nodes
        return min(*nodes, *prices.least_of_edges, *others)

    def _with_auxiliary_vertices(self) -> list[int]:
        """Hashes and growth see relations only as those vertices."""
        pair = self.problem.pair
        whole = Aligner(pair.call, pair.source, pair.target, pair.pins, True)
        whole.align()
        ours, theirs, image = pair.source.colours(), pair.target.colours(), whole.image()
        return [
            w if v in pair.pins or (w >= 0 and ours[v] == theirs[w]) else -1
            for v, w in enumerate(image[: len(pair.first)])
        ]


def one_by_one(first_images: Callable[[int], list[list[int]]]) -> Iterator[list[int]]:
    """A listing cannot pause, so it starts again for ever longer lists."""
    done, most = 0, 2
    while True:
        images = first_images(most)
        yield from images[done:]
        if len(images) < most:
            return
        done, most = most, 16 * most


def check_searchable(size: int) -> None:
    if size > MOST_SEARCHED:
        raise ValueError(
            f"an exact search of a graph of {size:,} nodes would not end; the limit is "
            f"{MOST_SEARCHED:,}. diff without exact=True gives edits and a lower bound at any size"
        )


def symmetry_moves(problem: Problem, side_count: int = 2) -> list[int]:
    """As `new_symmetry` takes them. Each side's automorphisms keep its labels, stereo and pins."""
    pair, rows, number = problem.pair, [], 0
    for graph, incidence, first in (
        (pair.first, pair.source, 0),
        (pair.second, pair.target, len(pair.first)),
    )[:side_count]:
        for moves in _generators(pair.call, graph, FactoredGroup(pair.call, incidence)):
            rows += [(first + v, number, first + w) for v, w in moves.items()]
            number += bool(moves)
    return [word for row in sorted(rows) for word in row]


def _generators(call: Call, graph: NumberedGraph, group: FactoredGroup) -> Iterator[Moves]:
    """Many small ones, so that some are left when a search has fixed a few vertices."""
    for factor in call.paced(group.factors()):
        if isinstance(factor, Swaps):
            few = factor.count <= _MOST_SWAPPED
            blocks = sorted(range(factor.count), key=factor.least_vertex)  # as searches take them
            pairs = combinations(blocks, 2) if few else pairwise(blocks)
            found = [factor.swap(i, j) for i, j in pairs]
        else:
            found = factor.generators()
        yield from (
            {v: w for v, w in moves.items() if v < len(graph) and v != w} for moves in found
        )
