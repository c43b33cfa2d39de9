"""Largest common subgraphs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from math import inf
from operator import eq

from isohash._core.collection.forms.jobs import Job, canonical_form
from isohash._core.difference.entry import Aligner
from isohash._core.graph.incidence import Incidence
from isohash._core.isomorphism.engine import joined_classes
from isohash._core.subgraph.entry import Search
from isohash.difference.costs import LABEL_STEP, Prices
from isohash.difference.distance import (
    UNLIMITED,
    DistanceSearch,
    check_searchable,
    one_by_one,
    symmetry_moves,
)
from isohash.difference.guides import simplest
from isohash.difference.problem import Problem
from isohash.difference.relations import ABSENT, owners_mapped_onto
from isohash.graph.numbered import NumberedGraph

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
Edge = tuple[int, int, int, int]
Edges = Counter[Edge]


class CommonSearch:
    def __init__(self, problem: Problem) -> None:
        """Its costs are `LOST_EDGES`."""
        self.induced = induced = problem.call.options.induced
        self.connected = connected = problem.call.options.connected
        problem, guides = simplest(problem) if problem.is_judged else (problem, None)
        self.problem, pair = problem, problem.pair
        if (induced or connected) and (problem.ours.statements or problem.theirs.statements):
            raise ValueError(
                "induced and connected do not apply to statements with a blank predicate or graph"
            )
        self.distance = None if induced or connected else DistanceSearch(problem)
        if self.distance is not None:
            self.aligner = self.distance.aligner
        elif guides and problem.is_judged and induced:
            self.aligner = guides.relaxation().new_aligner(priced=False)
            self.aligner.set_judge(problem.new_aligner())
        else:
            self.aligner = problem.new_aligner(priced=problem.is_judged)
        self.pinned = [problem.pins.get(v, -1) for v in range(len(pair.first))]
        if problem.pins and not self._is_common(self.pinned):
            raise ValueError(
                "fixed pairs nodes whose labels differ, or with induced, whose edges do"
            )

    def run(self) -> None:
        if self.distance is not None:
            if (image := self._smaller_in_larger()) is None:
                self.distance.run()
            else:
                self.aligner.adopt(image)
            return
        best = self._largest_size()
        if best < 0 and self.problem.pins:
            raise ValueError("no connected common subgraph holds all the nodes of fixed")

    def image(self) -> list[int]:
        """The best so far, checked."""
        image = self.aligner.image()
        if not self.induced and not self.connected:
            image = self._without_idle_nodes(self._without_inversions(image))
        if not self._is_common(image):
            raise RuntimeError("the common subgraph failed its check")
        return image

    def all_images(self, distinct: bool) -> Iterator[list[int]]:
        """After `run`, for `induced` alone. `distinct` is by the first graph's automorphisms."""
        problem, first = self.problem, self.image()
        check_searchable(problem.size)
        self.aligner.set_symmetry(symmetry_moves(problem, 1) if distinct else [])
        colours, seen = problem.ours.incidence.colours(), set()
        fresh = max(colours) + 1
        for image in one_by_one(partial(self.aligner.list_induced, sum(w >= 0 for w in first))):
            if distinct:
                marks = [c if w < 0 else fresh + w for c, w in zip(colours, image, strict=True)]
                job = Job(problem.ours.incidence.recoloured(marks), b"")
                if (key := canonical_form(problem.call, job).digest) in seen:
                    continue
                seen.add(key)
            yield image

    def _largest_size(self) -> int:
        """Ever costlier guesses alternate with ever longer searches, which prune by them."""
        problem, best, guesses = self.problem, -1, self._guesses()
        for allowance in _ALLOWANCES:
            if problem.call.is_due("short_common_search", problem.size <= _SMALL):
                if allowance > _ALLOWANCES[0]:
                    self.aligner.set_symmetry(self._moves)
                finished, best = self._search(best, allowance)
                if finished:
                    return best
            if (best := self._take_if_larger(next(guesses), best)) == self._most_possible():
                return best
        check_searchable(problem.size)
        self.aligner.set_symmetry(self._moves)
        graphs = problem.ours.incidence, problem.theirs.incidence
        has_many_cycles = all(g.edge_count >= _MANY_CYCLES * len(g) for g in graphs)
        if not self.induced and (
            problem.is_judged or problem.call.is_due("connected_by_edits", has_many_cycles)
        ):
            return self._search_in_turns(best)
        problem.call.enter("common_search")
        return self._search(best, UNLIMITED)[1]

    @cached_property
    def _moves(self) -> list[int]:
        return symmetry_moves(self.problem)

    def _search(self, best: int, allowance: int) -> tuple[bool, int]:
        if self.induced or not self.problem.is_judged:
            return self.aligner.search_common(best, allowance)
        other = self.problem.new_aligner()  # growing edge by edge needs equal labels
        other.set_symmetry(self._moves)
        return self._search_by_edits(other, best, allowance)

    def _search_by_edits(self, other: Aligner, best: int, allowance: int) -> tuple[bool, int]:
        other.adopt(self.aligner.image())
        finished = other.search_connected(allowance)
        return finished, self._take_if_larger(other.image(), best)

    def _search_in_turns(self, best: int) -> int:
        """Where cycles abound, growing edge by edge may be far slower than the search for edits."""
        other, finished, allowance = self.problem.new_aligner(), False, _ALLOWANCES[0]
        other.set_symmetry(self._moves)
        is_judged = self.problem.is_judged
        while not finished:
            self.problem.call.enter("common_search" if is_judged else "connected_by_edits")
            allowance *= _TURN_GROWTH
            finished, best = self._search_by_edits(other, best, allowance)
            if not finished and not is_judged:
                self.problem.call.enter("common_search")
                finished, best = self._search(best, int(allowance * _SHARE_OF_EDGE_SEARCH))
        return best

    def _guesses(self) -> Iterator[list[int]]:
        """From a near copy, or from one graph inside the other."""
        near = self.problem.new_aligner()
        near.align()
        yield self._smaller_in_larger() or self._without_conflicts(near.image())
        near.repair()
        yield self._without_conflicts(near.image())

    def _most_possible(self) -> int:
        graphs = self.problem.ours.incidence, self.problem.theirs.incidence
        return min(map(len, graphs)) if self.induced else min(graph.edge_count for graph in graphs)

    def _take_if_larger(self, image: list[int], best: int) -> int:
        image = self._largest_component(image) if self.connected else image
        size = sum(w >= 0 for w in image) if self.induced else self._shared(image).total()
        if (
            size <= best
            or any(image[v] != w for v, w in self.problem.pins.items())
            or not self._is_common(image)
        ):
            return best
        self.aligner.adopt(image)
        return size

    def _smaller_in_larger(self) -> list[int] | None:
        """By a short subgraph search."""
        problem, graphs = self.problem, [self.problem.ours.incidence, self.problem.theirs.incidence]
        if (
            problem.has_auxiliary
            or problem.is_judged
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

    def _edges(self, image: list[int]) -> tuple[Edges, Edges]:
        """Those of both graphs among the mapped vertices, by the second's numbers."""
        ours, theirs, kept = self.problem.ours.incidence, self.problem.theirs.incidence, set(image)
        own = [w if w in kept else -1 for w in range(len(theirs))]
        edges = moved_edges(ours, image), moved_edges(theirs, own)
        if self.problem.edge_labels.accepts and (prices := self.problem.prices):
            return _as_accepted(prices, *edges), edges[1]
        return edges

    def _shared(self, image: list[int]) -> Edges:
        ours, theirs = self._edges(image)
        return ours & theirs

    def _is_common(self, image: list[int]) -> bool:
        ours, theirs = self.problem.ours, self.problem.theirs
        colours, wanted = ours.incidence.colours(), theirs.incidence.colours()
        accepts = self.problem.node_labels.accepts or eq
        if not all(w < 0 or accepts(colours[v], wanted[w]) for v, w in enumerate(image)):
            return False
        if self.induced and (edges := self._edges(image))[0] != edges[1]:
            return False
        return not owners_mapped_onto(ours.stereo, theirs.stereo, image)

    def _without_conflicts(self, image: list[int]) -> list[int]:
        """For an induced subgraph, leave out an end of each edge that only one graph has."""
        ours, theirs = self._edges(image) if self.induced else (Counter(), Counter())
        conflicts = [(u, v) for u, v, _, _ in (ours - theirs) + (theirs - ours)]
        counts, dropped = Counter(v for ends in conflicts for v in ends), set[int]()
        for ends in conflicts:
            if dropped.isdisjoint(ends):
                dropped.add(max(ends, key=counts.__getitem__))
        return [-1 if w in dropped else w for w in image]

    def _without_inversions(self, image: list[int]) -> list[int]:
        """Only a search that was cut short leaves any."""
        inverted = owners_mapped_onto(self.problem.ours.stereo, self.problem.theirs.stereo, image)
        near = {v for r in self.problem.ours.stereo if r.owner in inverted for v in r.vertices}
        return [self.pinned[v] if v in near else w for v, w in enumerate(image)]

    def _largest_component(self, image: list[int]) -> list[int]:
        """Or that of a pin."""
        shared, mapped = self._shared(image), [w for w in image if w >= 0]
        parts = joined_classes(len(self.problem.theirs.incidence), (e[:2] for e in shared))
        part_of = {w: number for number, part in enumerate(parts) for w in part}
        pins = [w for w in self.problem.pins.values() if w in mapped]
        edge_ends = [] if self.induced else [u for u, *_ in shared.elements()]
        sizes = Counter(part_of[w] for w in pins or edge_ends or mapped)
        kept = {w for number, _ in sizes.most_common(1) for w in parts[number]}
        return [w if w in kept else -1 for w in image]

    def _without_idle_nodes(self, image: list[int]) -> list[int]:
        """A pair stays if it is on a common edge, is fixed, or has no edge in either graph."""
        ours, theirs = self.problem.ours, self.problem.theirs
        kept = _ends(self._shared(image)) | {*self.problem.pins.values()}
        for owner in owners_mapped_onto(ours.statements, theirs.statements, image):
            kept.update(image[v] for v in owner if v != ABSENT)
        linked = _ends(ours.graph._incidence.edges()), _ends(theirs.graph._incidence.edges())
        return [
            w if w in kept or not (v in linked[0] or w in linked[1]) else -1
            for v, w in enumerate(image)
        ]


def _as_accepted(prices: Prices, ours: Edges, theirs: Edges) -> Edges:
    """Ours, of which as many as can be take the labels of theirs that the predicate accepts."""
    bundles = defaultdict[tuple[int, int, int], tuple[list[int], list[int]]](lambda: ([], []))
    for side, edges in enumerate((ours, theirs)):
        for u, v, directed, label in edges.elements():
            bundles[u, v, directed][side].append(LABEL_STEP * label)
    return Counter(
        (*link, (new if new is not None and prices.keeps_edge(old, new) else old) // LABEL_STEP)
        for link, kinds in bundles.items()
        for old, new in prices.pair_edges(*map(tuple, kinds))
        if old is not None
    )


def _ends(edges: Iterable[tuple[int, ...]]) -> set[int]:
    return {end for u, v, _, _ in edges for end in (u, v)}


def edge(u: int, v: int, directed: int, label: int) -> Edge:
    """In a form that does not depend on the order of an undirected edge's ends."""
    return (u, v, directed, label) if directed or u <= v else (v, u, directed, label)


def moved_edges(graph: Incidence, image: Sequence[int]) -> Edges:
    """Without those at a vertex whose image is -1."""
    moved = (edge(image[u], image[v], directed, label) for u, v, directed, label in graph.edges())
    return Counter(e for e in moved if e[0] >= 0 and e[1] >= 0)
