"""A graph's automorphisms."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import log10
from typing import Any, final

from isohash._core.graph.incidence import Incidence, from_packed
from isohash._core.isomorphism.engine import are_matched
from isohash._core.runtime.call import Call
from isohash._core.runtime.counts import checked_count
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph, check_pickle_format
from isohash.graph.reading import GraphReader
from isohash.identity.factored_group import FactoredGroup, individualised

_PICKLE_FORMAT = 4  # 2 had no edges, and 3 no domain


@final
class Group:
    """The automorphism group of a graph, as `automorphisms` returns it, or a group made from that.

    `permutation in group` takes a dict of all its nodes, or of those that move. No method lists
    the group, so they all work at any order.

    Examples
    --------
    >>> group = automorphisms(nx.cycle_graph(4))
    >>> {1: 3, 3: 1} in group, {0: 1, 1: 0} in group
    (True, False)
    """

    __module__ = "isohash"
    _domain: Sequence[int] | None = None  # the vertices that it permutes, if not those of all nodes

    def __init__(
        self, nodes: Sequence[Any], permutations: FactoredGroup, domain: Sequence[int] | None = None
    ) -> None:
        self._nodes, self._permutations, self._domain = nodes, permutations, domain

    @cached_property
    def order(self) -> int:
        """The exact number of its permutations."""
        order = self._permutations.order(call := Call())
        if self._domain is None:
            return order
        return order // self._permutations.stabiliser(call, self._domain).order(call)

    @cached_property
    def generators(self) -> list[dict[Any, Any]]:
        """Permutations that generate the group, each holding only the nodes that it moves."""
        nodes, own = self._nodes, self._vertices
        every = self._permutations.generators()
        restricted = ({nodes[v]: nodes[w] for v, w in moves.items() if v in own} for moves in every)
        return [moves for moves in restricted if moves]

    @cached_property
    def orbits(self) -> list[list[Any]]:
        """The classes of interchangeable nodes, lone nodes included, in the graph's order."""
        nodes, orbits = self._nodes, self._permutations.orbits()
        return [[nodes[v] for v in orbit] for orbit in orbits if orbit[0] in self._vertices]

    @cached_property
    def edge_orbits(self) -> list[list[tuple[Any, Any]]]:
        """The classes of interchangeable edges, each edge as its two ends, in the graph's order.

        Parallel edges are each listed, and share a class if their labels are equal.
        """
        nodes, own = self._nodes, self._vertices
        edges = [edge for edge in self._graph.edges() if edge[0] in own and edge[1] in own]
        orbits = self._permutations.edge_orbits(edges)
        return [[(nodes[edges[i][0]], nodes[edges[i][1]]) for i in orbit] for orbit in orbits]

    def __contains__(self, permutation: Mapping[Any, Any]) -> bool:
        if not isinstance(permutation, Mapping):
            raise TypeError(f"a permutation must be a dict of nodes, not {permutation!r}")
        moves = dict(
            zip(self._numbers(permutation), self._numbers(permutation.values()), strict=True)
        )
        graph, colours = self._graph, self._graph.colours()
        if moves.keys() != {*moves.values()} or any(
            colours[v] != colours[w] for v, w in moves.items()
        ):
            return False
        image = [moves.get(v, v) for v in self._vertices]
        return are_matched(
            Call(), individualised(graph, self._vertices), individualised(graph, image)
        )

    def stabilizer(self, nodes: Iterable[Any]) -> Group:
        """The group of those permutations that fix each of these nodes.

        Examples
        --------
        >>> automorphisms(nx.petersen_graph()).stabilizer([0, 1]).order
        4
        """
        fixed = individualised(self._graph, self._numbers(nodes))
        return Group(self._nodes, FactoredGroup(Call(), fixed), self._domain)

    def restricted_to(self, nodes: Iterable[Any]) -> Group:
        """The group of what its permutations do to these nodes, which must be a union of orbits.

        Examples
        --------
        >>> automorphisms(nx.complete_bipartite_graph(2, 5)).restricted_to([0, 1]).order
        2
        """
        kept, _ = set(self._numbers(nodes)), self._graph
        for orbit in self._permutations.orbits():
            if (inside := kept.intersection(orbit)) and len(inside) < len(orbit):
                given, lacking = (self._nodes[min(x)] for x in (inside, {*orbit} - inside))
                raise ValueError(
                    f"the nodes must be a union of orbits, but {given!r} is among them and "
                    f"{lacking!r} of its orbit is not"
                )
        return Group(self._nodes, self._permutations, sorted(kept))

    def subsets(self, k: int) -> Iterator[frozenset[Any]]:
        """One set of `k` nodes from each orbit of such sets, lazily.

        Examples
        --------
        >>> len(list(automorphisms(nx.cycle_graph(6)).subsets(2)))  # ortho, meta and para
        3
        """
        return self._subsets(checked_count(k, "k"), self._graph)

    def _subsets(self, size: int, graph: Incidence) -> Iterator[frozenset[Any]]:
        from isohash.identity.subsets import SetOrbits

        domain = list(self._vertices)
        names = [self._nodes[v] for v in domain]
        if size > len(domain):
            return
        fewer, every = min(size, len(domain) - size), frozenset(names)
        found = SetOrbits(self._permutations, graph, domain).of_size(fewer) if fewer else iter([[]])
        for places in found:
            chosen = frozenset(map(names.__getitem__, places))
            yield chosen if fewer == size else every - chosen

    def canonical_subset(self, nodes: Iterable[Any]) -> frozenset[Any]:
        """A set from the orbit of this one. It is the same for all sets of that orbit.

        Which set that is may change between releases, and it need not be the one from `subsets`.

        Examples
        --------
        >>> group = automorphisms(nx.cycle_graph(6))
        >>> group.canonical_subset([0, 2]) == group.canonical_subset([1, 5])
        True
        """
        from isohash.identity.subsets import canonical_set

        return frozenset(
            self._nodes[v] for v in canonical_set(self._graph, {*self._numbers(nodes)})
        )

    @property
    def _graph(self) -> Incidence:
        if self._permutations.graph is None:
            raise ValueError("this Group was pickled without its edges; call automorphisms again")
        return self._permutations.graph

    @cached_property
    def _vertices(self) -> Collection[int]:
        return range(len(self._nodes)) if self._domain is None else dict.fromkeys(self._domain)

    @cached_property
    def _vertex_of(self) -> dict[Any, int]:
        return {self._nodes[v]: v for v in self._vertices}

    def _numbers(self, nodes: Iterable[Any]) -> list[int]:
        if not isinstance(nodes, Iterable) or isinstance(nodes, (str, bytes)):
            raise TypeError(f"expected a list of nodes, not {nodes!r}")
        try:
            return [self._vertex_of[node] for node in nodes]
        except KeyError as error:
            raise ValueError(f"{error.args[0]!r} is none of the group's nodes") from None

    def __getstate__(self) -> tuple[Any, ...]:
        edges = None if self._permutations.graph is None else self._graph.packed()
        return _PICKLE_FORMAT, self._nodes, self._permutations.packed(), edges, self._domain

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, dict):  # format 1
            self.__dict__.update(state)
            return
        check_pickle_format(state[0], _PICKLE_FORMAT)
        self._nodes, factors = state[1:3]
        edges, self._domain = (*state[3:], None, None)[:2]
        self._permutations = FactoredGroup.from_packed(factors, edges and from_packed(*edges))

    def __repr__(self) -> str:
        if self._domain is None:  # the order itself may take long
            sizes = self._permutations.orbit_sizes()
            digits = sum(log10(size) for own in sizes for size in own)
        else:
            digits = log10(self.order)
        order = str(self.order) if digits < 30 else f"about {10 ** (digits % 1):.3f}e{int(digits)}"
        return f"<isohash.Group: order {order}, {len(self.orbits)} orbits>"


def automorphisms(
    g: AnyGraph, *, node_label: Label = None, edge_label: Label = None, timeout: float | None = None
) -> Group:
    """The group of the mappings of a graph onto itself that keep its edges and labels.

    Parameters
    ----------
    g : networkx graph or Graph
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
    timeout : seconds, optional

    Examples
    --------
    >>> group = automorphisms(nx.path_graph(3))
    >>> group.order, group.orbits, group.generators == [{0: 2, 2: 0}]
    (2, [[0, 2], [1]], True)
    """
    call = Call(timeout)
    graph = GraphReader(node_label, edge_label).read(g, call)
    return Group(graph._nodes, FactoredGroup(call, graph._incidence))
