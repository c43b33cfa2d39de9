"""Drives the aligner: a bounded effort for `diff`, and the search to the end for exact answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from math import inf

from isohash._core.difference.entry import Aligner
from isohash._core.isomorphism.engine import match
from isohash._core.runtime.call import Call
from isohash.difference.guides import simplest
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
_FEW_LABELS = 32  # up to which a small graph needs no guide
_GAP_OF_SIMILAR_LABELS = 25  # only the soft assignment weighs them, so it gets work at any gap
_LONGEST_TURN = 16  # in effort; it bounds the soft assignment's memory
_ROUNDING = 1e-12  # so that three edits at 0.1 are within 0.3
_MOST_SWAPPED = 12  # more equal blocks get only their neighbours' swaps


class DistanceSearch:
    def __init__(self, problem: Problem) -> None:
        """`problem` is the one that is searched, and `stated` the one that was given."""
        self.stated, (problem, self.guides) = problem, simplest(problem)
        self.problem, self.aligner = problem, problem.new_aligner()
        self.offset, self.bound, self.proven = problem.offset(), 0.0, False
        options = problem.call.options
        self.exact, self.limit = options.exact, inf if options.limit is None else options.limit
        self.hint = {} if options.hint is None else problem.pair.by_vertices(options.hint, "hint")
        self.was_guided = False

    def lower_bound(self) -> float:
        return (
            inf if self.bound > self.problem.forbidden() / 2 else max(0, self.bound + self.offset)
        )

    def run(self) -> None:
        """Unless `exact`, the work is bounded. It may stop once no answer is within `limit`."""
        if self.problem.call.options.hint is not None:
            self.aligner.adopt(self._hinted([-1] * len(self.problem.pair.first)))
        for _ in self.improvements():
            pass
        if self.hint and self.aligner.cost() < inf:
            self.aligner.offer(self._hinted(self.aligner.image()))

    def accept(self, isomorphism: list[int]) -> None:
        self.aligner.adopt(isomorphism[: len(self.problem.pair.first)])
        self.proven = True

    def script(self) -> Script:
        """In the stated problem's labels."""
        aligner = self.aligner
        if self.problem is not self.stated:
            aligner = self.stated.new_aligner()
            aligner.adopt(self.aligner.image())
        return Script(self.stated, aligner)

    def _hinted(self, image: list[int]) -> list[int]:
        """The hint, and those pairs of the image that it leaves room for."""
        taken = set(self.hint.values())
        return [self.hint.get(v, -1 if w in taken else w) for v, w in enumerate(image)]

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
        if (
            pair.predicates is None
            and (image := match(pair.call, pair.source, pair.target)) is not None
        ):
            self.accept(image)
            yield
            return
        least = aligner.lower_bound() + self.problem.least_for_statements()
        self.bound = max(least, self._cheapest_edit() - self.offset)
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
        yield from self._starts()
        if problem.call.is_due("short_edit_search", small):
            yield aligner.search(limit, _SHORT_SEARCH)
        for turn, effort in enumerate(_turns(problem.call.options.effort)):
            aligner.repair(effort)
            yield False
            if self.exact:
                check_searchable(problem.size)
            if turn == 0 and small:
                yield self._search_with_symmetry(limit)
            aligner.anneal(effort, self.bound, _GAP_OF_SIMILAR_LABELS if self.guides.similar else 0)
            yield False
        if not self.exact:
            return
        if not small:
            yield self._search_with_symmetry(limit)
        if problem.call.is_due("neighbourhoods"):
            aligner.search_neighbourhoods(
                _NEIGHBOURHOODS // problem.call.options.workers
            )  # unshared
            yield False
        problem.call.enter("edit_search")
        yield aligner.search(limit, UNLIMITED)

    def _starts(self) -> Iterator[bool]:
        aligner, problem = self.aligner, self.problem
        if self.hint:
            yield False
            aligner.complete()
            yield False
        if problem.has_auxiliary:
            aligner.offer(with_auxiliary_vertices(problem))
        many_labels = max(len(problem.node_labels), len(problem.edge_labels)) > _FEW_LABELS
        may_pay = bool(self.guides.similar) and (many_labels or problem.size > _SMALL)
        if problem.call.is_due("guides", may_pay):
            yield from self._guided_starts()
        if not (problem.is_judged and self.was_guided):
            aligner.align()
            yield False

    def _guided_starts(self) -> Iterator[bool]:
        self.bound = max(self.bound, self.guides.lower_bound())
        for guide in self.guides:
            guide.call = guide.call.alongside()  # so that its memory is freed
            coarse = guide.new_aligner()
            coarse.align()
            coarse.repair()
            self.aligner.offer(coarse.image())
            self.was_guided = True
            yield False

    def _search_with_symmetry(self, limit: float) -> bool:
        self.aligner.set_symmetry(symmetry_moves(self.problem))
        is_due = self.problem.call.is_due("symmetric_edit_search")
        return is_due and self.aligner.search(limit, _SYMMETRIC_SEARCH)

    def _cheapest_edit(self) -> float:
        """Graphs that are not isomorphic need one at least."""
        prices, predicates = self.problem.prices, self.problem.pair.predicates
        if predicates and predicates.edge_match and any(g.is_multigraph() for g in predicates[:2]):
            return 0  # it may reject a bundle and accept each of its edges
        if prices is None:
            return 1
        others = (
            *self.problem.inversion_costs,
            *self.problem.statement_costs,
        ) * self.problem.has_auxiliary
        nodes, edges = (x.cheapest_edit(prices.forbidden) for x in (prices.nodes, prices.edges))
        return min(inf if self.problem.of_rdf and not self.problem.pins else nodes, edges, *others)


def with_auxiliary_vertices(problem: Problem) -> list[int]:
    """A first image. Hashes and growth see relations only as those vertices."""
    pair = problem.pair
    whole = Aligner(pair.call, pair.source, pair.target, pair.pins, True)
    whole.align()
    if problem.of_rows:  # they are all that there is to go by
        whole.repair(effort := min(pair.call.options.effort, _LONGEST_TURN))
        whole.anneal(effort, 0, 0)
        return whole.image()[: len(pair.first)]
    ours, theirs, image = pair.source.colours(), pair.target.colours(), whole.image()
    return [
        w if v in pair.pins or (w >= 0 and ours[v] == theirs[w]) else -1
        for v, w in enumerate(image[: len(pair.first)])
    ]


def _turns(effort: float) -> Iterator[float]:
    """Their efforts add up to this. They begin alike, so that more effort carries on from less."""
    spent = 0.0
    while spent < effort:
        turn = min(max(1, spent), effort - spent, _LONGEST_TURN)
        yield turn
        spent += turn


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
        (pair.first, problem.source, 0),
        (pair.second, problem.target, len(pair.first)),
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
