"""The orbits of a group on sets of vertices, without listing the group.

A set grows by one vertex from each orbit of its own stabiliser, and is kept only if that vertex is
the one that a canonical rule would take away (McKay's canonical augmentation). The rule goes by a
score that the group keeps, so the engine is asked only about ties.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from isohash._core.collection.forms.jobs import Form, Job, canonical_form
from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.isomorphism.engine import match
from isohash._core.runtime.call import Call
from isohash.identity.factored_group import FactoredGroup, Moves

_MOST_PAIRED = 500  # vertices, up to which the orbits of pairs go into the scores
_PAIR_BITS, _ORBIT_SHIFT = 22, 32  # so that the sum over a set's pairs stays below its orbit


def canonical_set(graph: Incidence, vertices: Collection[int]) -> list[int]:
    """The graph is renumbered alike for the sets of one orbit, and then matched with itself."""
    order, colours = _form(graph, vertices).order(), graph.colours()
    place = {v: i for i, v in enumerate(order)}
    moved = ((place[u], place[v], directed, label) for u, v, directed, label in graph.edges())
    edges = sorted((u, v, d, x) if d or u <= v else (v, u, d, x) for u, v, d, x in moved)
    arrows = [i for i, edge in enumerate(edges) if edge[2]]
    links, labels = [edge[:2] for edge in edges], [edge[3] for edge in edges]
    image = match(
        Call(), from_lists([colours[v] for v in order], links, labels, False, arrows), graph
    )
    assert image is not None
    return [image[place[v]] for v in vertices]


def _marked(graph: Incidence, vertices: Collection[int], special: int | None = None) -> Incidence:
    colours = [3 * colour for colour in graph.colours()]
    for v in vertices:
        colours[v] += 1 + (v == special)
    return graph.recoloured(colours)


def _form(graph: Incidence, vertices: Collection[int], special: int | None = None) -> Form:
    return canonical_form(Call(), Job(_marked(graph, vertices, special), b""))


class SetOrbits:
    """`domain` is a union of orbits. Sets are lists of places in it."""

    def __init__(self, group: FactoredGroup, graph: Incidence, domain: Sequence[int]) -> None:
        self.graph, self.domain = graph, domain
        self.place = {v: i for i, v in enumerate(domain)}
        orbits = self._orbits(group)
        self.alone = np.zeros(len(domain), np.int64)  # each vertex's score in a set of one
        for rank, orbit in enumerate(orbits):
            self.alone[orbit] = rank << _ORBIT_SHIFT
        self.gains = self._pair_scores(group) if len(domain) <= _MOST_PAIRED else None

    def of_size(self, size: int) -> Iterator[list[int]]:
        """For a size of 1 or more."""
        waiting: list[tuple[list[int], Any]] = [([], self.alone)]
        while waiting:
            members, scores = waiting.pop()
            if members and self.gains is not None:
                scores = scores + self.gains[members[-1]]
            larger = self._augmented(members, scores)
            if len(members) + 1 == size:
                yield from larger
            else:  # a low score leaves most that can follow it
                waiting += [(x, scores) for x in sorted(larger, key=lambda x: -scores[x[-1]])]

    def _augmented(self, members: list[int], scores: Any) -> Iterator[list[int]]:
        """`scores` has each vertex's beside the members."""
        rivals = scores[members, None] + (0 if self.gains is None else self.gains[:, members].T)
        leads = scores - rivals.max(axis=0, initial=-1)
        leads[members] = -1
        fresh = np.flatnonzero(leads >= 0).tolist()
        if len(set(scores[fresh].tolist())) < len(fresh):
            stabiliser = FactoredGroup(Call(), _marked(self.graph, self._vertices(members)))
            fresh = [orbit[0] for orbit in self._orbits(stabiliser) if leads[orbit[0]] >= 0]
        for v, lead in zip(fresh, leads[fresh].tolist(), strict=True):
            if lead or self._wins_tie(
                members, v, rivals[:, min(v, rivals.shape[1] - 1)] == scores[v]
            ):
                yield [*members, v]

    def _wins_tie(self, members: list[int], v: int, is_tied: Any) -> bool:
        vertices = self._vertices([*members, v])
        own = _form(self.graph, vertices, vertices[-1]).digest
        tied = (u for u, ties in zip(vertices, is_tied, strict=False) if ties)
        return all(own <= _form(self.graph, vertices, u).digest for u in tied)

    def _vertices(self, members: list[int]) -> list[int]:
        return [self.domain[i] for i in members]

    def _orbits(self, group: FactoredGroup) -> list[list[int]]:
        place = self.place
        return [[place[v] for v in orbit] for orbit in group.orbits() if orbit[0] in place]

    def _pair_scores(self, group: FactoredGroup) -> Any:
        """At [u, v], what the member u adds to the score of v: a number for the pair's orbit."""
        n, steps = len(self.domain), list(map(self._as_arrays, group.generators()))
        least, before = np.arange(n * n).reshape(n, n), np.zeros((n, n), int) - 1
        while (least != before).any():
            before = least.copy()
            for moved, image in steps:
                for side in (least, least.T):
                    side[moved] = np.minimum(side[moved], side[image[moved]][:, image])
            least = least.ravel()[least]
        scores = np.random.default_rng(0).integers(1 << _PAIR_BITS, size=n * n)[least]
        np.fill_diagonal(scores, 0)
        return scores

    def _as_arrays(self, moves: Moves) -> tuple[Any, Any]:
        """The places that move, and the image of every place."""
        place, image = self.place, np.arange(len(self.domain))
        moved = np.array([place[v] for v in moves if v in place], int)
        image[moved] = [place[w] for w in moves.values() if w in place]
        return moved, image
