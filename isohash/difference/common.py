"""Largest common subgraphs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import repeat
from math import inf
from typing import Any

import numpy as np

from isohash._core.collection.forms.jobs import Job, canonical_form
from isohash._core.difference.entry import Aligner
from isohash._core.difference.label_counts import most_in_common
from isohash._core.isomorphism.engine import joined_classes
from isohash._core.subgraph.entry import Search
from isohash.difference.common_part import CommonPart
from isohash.difference.distance import (
    UNLIMITED,
    DistanceSearch,
    check_searchable,
    one_by_one,
    symmetry_moves,
    with_auxiliary_vertices,
)
from isohash.difference.guides import Guides, simplest
from isohash.difference.problem import Problem
from isohash.graph.numbered import NumberedGraph
from isohash.matching.cheapest.costs import Costs, Floats, checked_matrix

# The edit distance is then the number of the first graph's edges that are not common.
LOST_EDGES = {
    "delete_node": 0,
    "insert_node": 0,
    "relabel_node": inf,
    "insert_edge": 0,
    "relabel_edge": inf,
}
_ALLOWANCES = 300_000, 10_000_000  # steps
_SMALL = 200  # nodes, up to which a search comes before the guesses
_MANY_CYCLES = 1.25  # edges to a node; molecules stay below it
_TURN_GROWTH = 4  # neither search can resume, so the earlier turns must be a small loss
_SHARE_OF_EDGE_SEARCH = 1 / 2  # of a turn of the search for edits


class CommonSearch:
    def __init__(self, problem: Problem) -> None:
        """Its costs are `LOST_EDGES`."""
        options = self.options = problem.call.options
        self.guides: Guides | None = None
        if problem.is_judged:
            problem, self.guides = simplest(problem)
        self.problem, self.part = problem, CommonPart(problem)
        self.best: int = options.at_least - 1  # the aligner's size, once that is large enough
        self.distance: DistanceSearch | None = None
        self.cost = options.cost
        if not (self.cost is None or callable(self.cost)):
            self.cost = checked_matrix(
                self.cost, (len(problem.pair.first), len(problem.pair.second))
            )
        self._check_keywords()

    def _check_keywords(self) -> None:
        problem, options = self.problem, self.options
        has_statements = problem.ours.statements or problem.theirs.statements
        if has_statements and (options.connected or options.whole_rings or self.cost is not None):
            raise ValueError(
                "connected, whole_rings and cost do not apply to the rows of relations, nor to "
                "statements with a blank predicate or graph"
            )
        if problem.pins and not self.part.is_common(self.part.pinned):
            raise ValueError(
                "fixed pairs nodes whose labels differ, or with induced, whose edges do"
            )

    @cached_property
    def costs(self) -> Floats | None:
        return None if self.options.cost is None else pair_costs(self.problem, self.cost)

    @cached_property
    def aligner(self) -> Aligner:
        problem = self.problem
        if self.guides and problem.is_judged and self.options.induced:
            aligner = self.guides.relaxation().new_aligner(priced=False)
            aligner.set_judge(problem.new_aligner())
        else:
            aligner = problem.new_aligner(priced=problem.is_judged)
        if self.costs is not None:
            aligner.set_pair_costs(self.costs.tobytes())
        return aligner

    def run(self) -> None:
        options = self.options
        if self._is_refused():
            return
        if options.induced or options.connected or options.whole_rings or self._forbids:
            self._search_for_largest()
        else:
            self._search_by_distance()
        if self.best < 0 and self.problem.pins and not options.at_least:
            kind = "connected " * options.connected
            rings = " with whole rings" * options.whole_rings
            raise ValueError(f"no {kind}common subgraph{rings} holds all the nodes of fixed")
        if self.costs is not None and self.best > 0 and (image := self.image()) is not None:
            self.distance = None
            self.aligner.adopt(image)
            self.problem.call.enter("common_search")
            self.aligner.search_cheapest(self.best, self._least_pairs(), self._cost_of(image))

    def image(self) -> list[int] | None:
        """The best so far, checked. None if there is none that is large enough."""
        part, options = self.part, self.options
        if self.distance is not None:
            image = part.without_inversions(self.distance.aligner.image())
        elif self.best >= options.at_least:
            image = self.aligner.image()
        elif options.at_least or not part.is_sound(image := part.pinned):
            return None
        if not options.induced and (not options.connected or options.cost is not None):
            image = part.without_idle_nodes(image)
        if not part.is_sound(image):
            raise RuntimeError("the common subgraph failed its check")
        return None if options.at_least and part.size(image) < options.at_least else image

    def all_images(self, distinct: bool) -> Iterator[list[int]]:
        """After `run`, for `induced` alone. `distinct` is by the first graph's automorphisms."""
        problem = self.problem
        check_searchable(problem.size)
        self.aligner.set_symmetry(symmetry_moves(problem, 1) if distinct else [])
        colours, seen = problem.ours.incidence.colours(), set()
        fresh = max(colours) + 1
        for image in one_by_one(partial(self.aligner.list_induced, self.best)):
            if distinct:
                marks = [c if w < 0 else fresh + w for c, w in zip(colours, image, strict=True)]
                job = Job(problem.ours.incidence.recoloured(marks), b"")
                if (key := canonical_form(problem.call, job).digest) in seen:
                    continue
                seen.add(key)
            yield image

    def _is_refused(self) -> bool:
        """Whether it is plain without a search that nothing is large enough."""
        part = self.part
        if self.options.at_least and self._most_possible < self.options.at_least:
            return True
        if self._forbids and self._cost_of(part.pinned) == inf:
            raise ValueError("fixed pairs nodes that cost forbids")
        is_strict = part.induced and part.whole_rings and self.problem.pins
        if is_strict and part.joins_ring_to_chain(part.pinned):
            raise ValueError("fixed pairs an edge of a ring with one that is on no ring")
        return False

    @cached_property
    def _most_possible(self) -> int:
        problem, induced = self.problem, self.options.induced
        ours, theirs = problem.ours.incidence, problem.theirs.incidence
        statements = (
            0 if induced else min(len(problem.ours.statements), len(problem.theirs.statements))
        )
        if not problem.is_judged and problem.call.is_due("label_counts"):
            return most_in_common(problem.call, ours, theirs, induced) + statements
        if induced:
            return min(len(ours), len(theirs))
        return min(ours.edge_count, theirs.edge_count) + statements

    @cached_property
    def _forbids(self) -> bool:
        """Whether the cost rules out some pair, which no other search knows of."""
        return self.costs is not None and bool((self.costs == inf).any())

    def _cost_of(self, image: list[int]) -> float:
        assert self.costs is not None
        return sum(self.costs.item(v, w) for v, w in enumerate(image) if w >= 0)

    def _least_pairs(self) -> int:
        """In a common subgraph of the largest size, which has no more cycles than either graph."""
        if self.options.induced:
            return self.best
        graphs = self.problem.ours.incidence, self.problem.theirs.incidence
        cycles = (g.edge_count - len(g) + len(joined_classes(len(g), g.links()[0])) for g in graphs)
        return self.best + 1 - min(cycles)

    def _search_by_distance(self) -> None:
        distance = self.distance = DistanceSearch(self.problem)
        if self.options.at_least:
            ours = self.problem.ours
            distance.limit = (
                ours.incidence.edge_count + len(ours.statements) - self.options.at_least
            )
        if (image := self._smaller_in_larger()) is None:
            distance.run()
        else:
            distance.aligner.adopt(image)
        if distance.aligner.cost() + distance.offset > distance.limit:
            self.distance = None
        else:
            self.best = 0 if self.costs is None else self.part.size(distance.aligner.image())

    def _search_for_largest(self) -> None:
        """Ever costlier guesses alternate with ever longer searches, which prune by them."""
        problem, guesses = self.problem, self._guesses()
        for allowance in _ALLOWANCES:
            if problem.call.is_due("short_common_search", problem.size <= _SMALL):
                if allowance > _ALLOWANCES[0]:
                    self.aligner.set_symmetry(self._moves)
                if self._search(allowance):
                    return
            self._take_if_larger(next(guesses))
            if self.best == self._most_possible:
                return
        check_searchable(problem.size)
        self.aligner.set_symmetry(self._moves)
        graphs = problem.ours.incidence, problem.theirs.incidence
        pays = problem.is_judged or all(g.edge_count >= _MANY_CYCLES * len(g) for g in graphs)
        may_edit = not self.options.induced and not self._forbids
        if may_edit and problem.call.is_due("connected_by_edits", pays):
            self._search_in_turns()
        else:
            problem.call.enter("common_search")
            self._search(UNLIMITED)

    @cached_property
    def _moves(self) -> list[int]:
        return [] if self._forbids else symmetry_moves(self.problem)

    def _search(self, allowance: int) -> bool:
        """Return whether it ended."""
        try:
            return self.aligner.search_common(self.best, allowance)
        finally:  # also after a time-out
            self.best = self.aligner.best_size()

    def _search_in_turns(self) -> None:
        """Where cycles abound, growing edge by edge may be far slower than the search for edits."""
        other, finished, allowance = self.problem.new_aligner(), False, _ALLOWANCES[0]
        other.set_symmetry(self._moves)
        while not finished:
            self.problem.call.enter("connected_by_edits")
            allowance *= _TURN_GROWTH
            other.adopt(self.aligner.image())
            finished = other.search_connected(allowance)
            self._take_if_larger(other.image())
            if not finished:
                self.problem.call.enter("common_search")
                finished = self._search(int(allowance * _SHARE_OF_EDGE_SEARCH))

    def _guesses(self) -> Iterator[list[int]]:
        """From a near copy, or from one graph inside the other."""
        near = self.problem.new_aligner()
        if self.problem.of_rows:
            near.adopt(with_auxiliary_vertices(self.problem))
            yield from repeat(near.image())
        near.align()
        yield self._smaller_in_larger() or near.image()
        near.repair()
        yield near.image()

    def _take_if_larger(self, guess: list[int]) -> None:
        if (costs := self.costs) is not None:
            guess = [w if w < 0 or costs[v, w] < inf else -1 for v, w in enumerate(guess)]
        image = self.part.mended(guess)
        if (size := self.part.size(image)) > self.best and self.part.is_sound(image):
            self.aligner.adopt(image)
            self.best = size

    def _smaller_in_larger(self) -> list[int] | None:
        """By a short subgraph search."""
        problem, graphs = self.problem, [self.problem.ours.incidence, self.problem.theirs.incidence]
        if (
            problem.has_auxiliary
            or problem.is_judged
            or self._most_possible
            < min(len(g) if self.options.induced else g.edge_count for g in graphs)
            or not problem.call.is_due("smaller_in_larger")
        ):
            return None
        turned = len(graphs[0]) + graphs[0].edge_count > len(graphs[1]) + graphs[1].edge_count
        keys = problem.node_labels.keys, problem.edge_labels.keys
        pattern, host = (NumberedGraph._of(g, None, *keys) for g in graphs[:: -1 if turned else 1])
        search = Search(problem.call, pattern, host)
        search.pin({w: v for v, w in problem.pins.items()} if turned else problem.pins)
        if (found := search.find_within(0)) is None or not turned:
            return found
        inverse = {v: w for w, v in enumerate(found)}
        return [inverse.get(v, -1) for v in range(len(host))]


def pair_costs(problem: Problem, cost: Any) -> Floats:
    """A function is asked only about nodes whose labels agree. Other pairs cost 0."""
    check_searchable(problem.size)
    ours, theirs = problem.ours.incidence.colours(), problem.theirs.incidence.colours()
    if (accepts := problem.node_labels.accepts) is None:
        agree = np.equal.outer(ours, theirs)
    else:
        agree = np.array([[accepts(a, b) for b in theirs] for a in problem.call.paced(ours)], bool)
    rows, columns = np.nonzero(agree.reshape(len(ours), len(theirs)))
    costs = np.zeros((len(ours), len(theirs)))
    costs[rows, columns] = Costs(problem.pair, cost).of(rows, columns)
    return costs
