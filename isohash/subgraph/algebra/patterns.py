"""One pattern as a shape, and what its count by the algebra would cost."""

from collections import defaultdict
from itertools import islice
from typing import Any

from isohash._core.homomorphisms.entry import MOST_IN_CLIQUE, Network, what_hosts_tell_apart
from isohash._core.runtime.call import Call
from isohash.graph.numbered import NumberedGraph
from isohash.subgraph.algebra.counts import Sums
from isohash.subgraph.algebra.expansions import induced, one_to_one, partitions
from isohash.subgraph.algebra.plans import Plan, Table
from isohash.subgraph.algebra.shapes import Shape, frozen, is_uniform_clique, joined
from isohash.subgraph.root_shares import Advance

_MOST_VERTICES = 12  # but for cliques
_MOST_GAPS = 10  # pairs without a link, in an induced pattern
_MOST_PARTITIONS = 1000
# In the steps of a search.
_PLANNING_WORK = 200_000  # for each shape
_WORK_PER_ARC = 8
_FEW, _UNCERTAINTY = 5, 16

_known: dict[Any, Sums] = {}  # the latest plans
_MOST_KNOWN = 64


class PatternAlgebra:
    """For two numbered graphs that have passed the screens."""

    def __init__(self, call: Call, pattern: NumberedGraph, host: NumberedGraph) -> None:
        self.call, self.pattern, self.host = call, pattern, host
        self.plan, self.is_induced = Plan(), call.options.induced
        self.shape = self._shape() if self._is_small_or_dense() else {}
        self.colours = frozenset(n for n, t in self.plan.items.items() if t.source == "of_colour")

    def cost(self) -> int | None:
        """At least; None if the pattern has too many terms."""
        shape, n = self.shape, len(self.shape)
        if not shape or (n > _MOST_VERTICES and not is_uniform_clique(shape)):
            return None
        gaps = (n * n - sum(map(len, shape.values()))) // 2 if self.is_induced else 0
        terms = sum(1 for _ in islice(partitions(shape, self.colours), _MOST_PARTITIONS + 1))
        if gaps > _MOST_GAPS or terms > _MOST_PARTITIONS:
            return None
        size = len(self.host) + 2 * self.host._incidence.edge_count
        supergraphs = ((1 << gaps) - 1) * (1 if n <= _FEW else 4)  # dense ones cost more
        return (terms + supergraphs) * (_PLANNING_WORK + _WORK_PER_ARC * size)

    def uncertainty(self) -> int:
        """How many times `cost` the count may well take. Small shapes have few costly terms."""
        return 1 if len(self.shape) <= _FEW or is_uniform_clique(self.shape) else _UNCERTAINTY

    def count(self, advance: Advance) -> int:
        """Of the mappings."""
        call, key = self.call, (repr(self.shape), *self.plan.items.values(), self.is_induced)
        if (sums := _known.get(key)) is None:
            terms = (induced if self.is_induced else one_to_one)(frozen(self.shape), self.colours)
            if len(_known) == _MOST_KNOWN:
                _known.clear()
            sums = _known[key] = Sums(self.plan, [terms], call)
        network = Network(call, self.host._incidence)
        network.set_pattern(self.pattern, self.host)
        return sums.in_host(network, call, advance)[0]

    def _is_small_or_dense(self) -> bool:
        n, edges = len(self.pattern._incidence), self.pattern._incidence.edge_count
        return n <= _MOST_VERTICES or (n <= MOST_IN_CLIQUE and 2 * edges >= n * (n - 1))

    def _shape(self) -> Shape:
        """A vertex or link gets the test of the first that is like it, if one could fail."""
        incidence, bundles = self.pattern._incidence, defaultdict[tuple[int, int], list[Any]](list)
        for u, v, directed, label in incidence.edges():
            bundles[u, v].append((int(directed), label))
            bundles[v, u] += [(-directed, label)] * (u != v)
        has_colours, has_loops, has_kinds = what_hosts_tell_apart(
            self.call, self.pattern, self.host
        )
        firsts: dict[Any, int] = {}

        def test(is_needed: bool, source: str, like: Any, *place: int) -> list[int]:
            if is_needed and (source, like) not in firsts:
                firsts[source, like] = self.plan.number(Table(source, place), True)
            return [firsts[source, like]] if is_needed else []

        shape: Shape = {}
        for u, colour in enumerate(incidence.colours()):
            loops = tuple(sorted(bundles.pop((u, u), ())))
            minds_loops = bool(loops) or (self.is_induced and has_loops)
            own = (
                test(has_colours, "of_colour", colour, u),
                test(minds_loops, "with_loops", loops, u),
            )
            shape[u] = {u: joined(*own)}
        for (u, v), edges in bundles.items():
            shape[u][v] = joined(test(has_kinds, "fitting", tuple(sorted(edges)), u, v))
        return shape
