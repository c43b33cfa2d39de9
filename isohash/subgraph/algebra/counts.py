"""The counts that the algebra gives: of one pattern, of all motifs of a size, and of orbits."""

from collections import Counter
from collections.abc import Iterable
from functools import cache
from math import prod
from typing import Any

import numpy as np

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.homomorphisms.entry import Network
from isohash._core.runtime.call import Call
from isohash.identity.factored_group import FactoredGroup
from isohash.subgraph.algebra.expansions import Terms, induced
from isohash.subgraph.algebra.plans import Plan
from isohash.subgraph.algebra.shapes import (
    FIRST_ROOT,
    Frozen,
    components,
    frozen,
    incidence_of,
    part_of,
    plain_shape,
    thawed,
    with_factor,
)
from isohash.subgraph.algebra.tables import ExactTables, Tables
from isohash.subgraph.root_shares import Advance


class Sums:
    """Several sums of counts of homomorphisms, which share one plan. They suit every host."""

    def __init__(self, plan: Plan, sums: list[Terms], call: Call) -> None:
        self.plan, self.size = plan, max(len(rows) for terms in sums for rows in terms)
        self.totals: dict[Frozen, Counter[int]] = {}
        self.sums = [[(w, self._parts(rows, call)) for rows, w in terms.items()] for terms in sums]
        self.tables = sorted({table for tables in self.totals.values() for table in tables})

    def _parts(self, rows: Frozen, call: Call) -> list[Frozen]:
        """Its components, whose counts multiply."""
        shape = thawed(rows)
        parts = [frozen(part_of(shape, part)) for part in components(shape)]
        for part in parts:
            if part not in self.totals:
                self.totals[part] = self.plan.total(thawed(part))
                call.check()
        return parts

    def in_host(self, network: Network, call: Call, advance: Advance) -> list[int]:
        tables = ExactTables(self.plan, network, call, advance, self.size)
        total = dict(zip(self.tables, tables.read(self.tables, Tables.total), strict=True))
        count = {rows: sum(total[t] * w for t, w in ts.items()) for rows, ts in self.totals.items()}
        return [sum(w * prod(map(count.__getitem__, parts)) for w, parts in s) for s in self.sums]


@cache
def _connected_shapes(size: int) -> list[Frozen]:
    """Each has a vertex without which it stays connected."""
    if size == 1:
        return [frozen(plain_shape(1, []))]
    found = set()
    for rows in _connected_shapes(size - 1):
        for chosen in range(1, 1 << (size - 1)):
            spokes = [(u, size - 1) for u in range(size - 1) if chosen >> u & 1]
            found.add(frozen(plain_shape(size, _links_of(rows) + spokes)))
    return sorted(found)


def _links_of(rows: Frozen) -> list[tuple[int, int]]:
    return [(u, v) for u, row in enumerate(rows) for v, _ in row if u < v]


def _symmetries(rows: Frozen) -> int:
    return FactoredGroup(call := Call(), incidence_of(thawed(rows))).order(call)


@cache
def _motif_sums(size: int) -> tuple[Sums, list[tuple[Incidence, int]]]:
    shapes = _connected_shapes(size)
    motifs = [(from_lists([0] * size, _links_of(s), None, False), _symmetries(s)) for s in shapes]
    return Sums(Plan(), list(map(induced, shapes)), Call()), motifs


def plain_motif_counts(
    host: Incidence, size: int, call: Call, advance: Advance
) -> list[tuple[Incidence, int]]:
    """In a simple undirected graph, whose labels are ignored."""
    sums, motifs = _motif_sums(size)
    counts = sums.in_host(Network(call, host), call, advance)
    return [(motif, count // order) for (motif, order), count in zip(motifs, counts, strict=True)]


class OrbitSums:
    """For connected graphs with a chosen vertex, each given as its links and that vertex."""

    def __init__(self, orbits: Iterable[tuple[list[tuple[int, int]], int]]) -> None:
        self.plan, self.size = Plan(), 0
        self.uses: dict[int, Counter[int]] = {}  # per table: the orbits, and how many times
        self.symmetries = []
        for orbit, (links, root) in enumerate(orbits):
            shape = with_factor(plain_shape(1 + max(map(max, links)), links), [root], FIRST_ROOT)
            self.size = max(self.size, len(shape))
            self.symmetries.append(_symmetries(rows := frozen(shape)))
            for term, weight in induced(rows).items():
                self.uses.setdefault(self.plan.rooted(thawed(term)), Counter())[orbit] += weight

    def in_host(self, host: Incidence, call: Call, advance: Advance) -> Any:
        """A row for each vertex, with how often it is the chosen one of an induced copy."""
        network, numbers = Network(call, host), sorted(self.uses)
        tables = ExactTables(self.plan, network, call, advance, self.size).read(
            numbers, Tables.values
        )
        # Sums of 64 bits may wrap on the way, since no result is above the tables' largest value.
        sums = np.zeros((len(self.symmetries), len(host)), tables[0].dtype)
        for number, values in zip(numbers, tables, strict=True):
            for orbit, weight in self.uses[number].items():
                sums[orbit] += weight * values
            call.check()
        if sums.dtype == object and (sums.T // self.symmetries >> 63).any():
            raise OverflowError("a graphlet degree is beyond 64 bits; take a smaller size")
        counts = np.empty(sums.shape[::-1], np.int64)
        counts[network.order()] = sums.T // np.array(self.symmetries, sums.dtype)
        return counts
