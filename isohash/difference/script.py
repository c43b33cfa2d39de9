"""The cheapest edits that keep a mapping, in vertex and label numbers, checked by applying them."""

from __future__ import annotations

import sys
from array import array
from math import fsum
from typing import Any

from isohash._core.difference.entry import Aligner
from isohash._core.graph.incidence import Incidence, from_packed
from isohash._core.isomorphism.engine import is_isomorphism
from isohash.difference.costs import LABEL_STEP, pair_edges
from isohash.difference.problem import Problem
from isohash.difference.relations import mapped_onto

_OUTGOING, _INCOMING = 1, 2


class Script:
    """In `nodes` and `edges`, a label or a kind of None is that of something absent."""

    def __init__(self, problem: Problem, aligner: Aligner) -> None:
        self.problem, self.image = problem, aligner.image()
        self.split, prices = len(self.image), problem.prices
        self.nodes = aligner.edited_nodes()
        self.edges = aligner.edited_edges(pair_edges if prices is None else prices.pair_edges)
        ours, theirs = problem.ours, problem.theirs
        self.inverted = sorted(
            {x.owner for x in mapped_onto(ours.stereo, theirs.stereo, self.image)}
        )
        paced = problem.call.paced
        kept = set(mapped_onto(paced(ours.statements), theirs.statements, self.image))
        images = {statement.moved(self.image) for statement in paced(kept)}
        self.removed = [x.owner for x in ours.statements if x not in kept]
        self.added = [x.owner for x in theirs.statements if x[:2] not in images]
        self._check()
        if problem.is_judged and prices is not None:
            self.nodes = [edit for edit in self.nodes if not prices.nodes.is_free(*edit[2:])]
            self.edges = [edit for edit in self.edges if not prices.keeps_edge(*edit[2:])]

    def node_cost(self, old: int | None, new: int | None) -> float:
        return 1 if self.problem.prices is None else self.problem.prices.of_nodes(old, new)

    def edge_cost(self, old: int | None, new: int | None) -> float:
        return 1 if self.problem.prices is None else self.problem.prices.of_edge(old, new)

    def cost(self) -> float:
        problem = self.problem
        costs = [problem.inversion_costs[len(owner) - 1] for owner in self.inverted]
        for cost, statements in zip(
            problem.statement_costs, (self.removed, self.added), strict=True
        ):
            costs += [cost] * len(statements)
        if problem.prices is None:
            return len(costs) + len(self.nodes) + len(self.edges)
        costs += [self.node_cost(old, new) for *_, old, new in self.nodes]
        costs += [self.edge_cost(old, new) for *_, old, new in self.edges]
        return sum(costs) if all(type(cost) is int for cost in costs) else fsum(costs)

    def edit_count(self) -> int:
        """An RDF term needs no edit of its own, unless that has a cost."""
        nodes = self.nodes
        if self.problem.of_rdf:
            nodes = [edit for edit in nodes if self.node_cost(*edit[2:])]
        return sum(map(len, (nodes, self.edges, self.inverted, self.removed, self.added)))

    def _check(self) -> None:
        """The source with all that is inserted must be the target with all that is deleted."""
        source, target = self.problem.ours.incidence, self.problem.theirs.incidence
        ours, theirs, image = source.colours(), target.colours(), self.image.copy()
        for v, w, old, new in self.nodes:
            if v is None:
                ours.append(new)
                image.append(w)
            elif w is None:
                image[v] = len(theirs)
                theirs.append(old)
            else:
                ours[v] = new
        preimage = {w: v for v, w in enumerate(image)} if self.edges else {}
        inserted: list[int] = []
        deleted: list[int] = []
        for u, v, old, new in self.problem.call.paced(self.edges):
            if old is not None:
                deleted += image[u], image[v], old
            if new is not None and u >= self.split:
                inserted += preimage[u - self.split], preimage[v - self.split], new
            elif new is not None:
                inserted += u, v, new
        graphs = _extended(source, ours, inserted), _extended(target, theirs, deleted)
        if -1 in image or not is_isomorphism(self.problem.call, *graphs, image):
            raise RuntimeError("the edits failed their check")


def oriented(u: Any, v: Any, kind: int) -> tuple[Any, Any, int]:
    """An arc that enters `u` leaves `v`."""
    return (v, u, kind - _INCOMING + _OUTGOING) if kind % LABEL_STEP == _INCOMING else (u, v, kind)


def _extended(graph: Incidence, colours: list[int], edges: list[int]) -> Incidence:
    """Each further edge is three numbers: two ends and a kind."""
    _, ends, kinds, _ = graph.packed()
    for at in (i for i in range(0, len(edges), 3) if edges[i + 2] & _INCOMING):
        edges[at : at + 3] = oriented(*edges[at : at + 3])
    kinds = (kinds or bytes(4 * graph.edge_count)) + _packed(edges[2::3])
    del edges[2::3]
    return from_packed(len(colours), ends + _packed(edges), kinds, _packed(colours))


def _packed(numbers: list[int]) -> bytes:
    words = array("i", numbers)
    if sys.byteorder == "big":
        words.byteswap()
    return words.tobytes()
