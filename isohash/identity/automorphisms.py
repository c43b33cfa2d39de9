"""A graph's automorphisms."""

from collections.abc import Sequence
from functools import cached_property
from math import log10
from typing import Any, final

from isohash._core.graph.incidence import Incidence, from_packed
from isohash._core.runtime.call import Call
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph, check_pickle_format
from isohash.graph.reading import GraphReader
from isohash.identity.factored_group import FactoredGroup

_PICKLE_FORMAT = 3  # 2 had no edges


@final
class Group:
    """The automorphism group of a graph, as `automorphisms` returns it."""

    __module__ = "isohash"
    _edges: Incidence | None = None

    def __init__(
        self, nodes: Sequence[Any], permutations: FactoredGroup, edges: Incidence | None = None
    ) -> None:
        self._nodes, self._edges = nodes, edges
        self._permutations = permutations

    @cached_property
    def order(self) -> int:
        """The exact number of automorphisms."""
        return self._permutations.order(Call())

    @cached_property
    def generators(self) -> list[dict[Any, Any]]:
        """Automorphisms that generate the group, each holding only the nodes that it moves."""
        nodes = self._nodes
        return [
            {nodes[v]: nodes[w] for v, w in moves.items() if v < len(nodes)}
            for moves in self._permutations.generators()
        ]

    @cached_property
    def orbits(self) -> list[list[Any]]:
        """The classes of interchangeable nodes, lone nodes included, in the graph's order."""
        nodes, orbits = self._nodes, self._permutations.orbits()
        return [[nodes[v] for v in orbit] for orbit in orbits if orbit[0] < len(nodes)]

    @cached_property
    def edge_orbits(self) -> list[list[tuple[Any, Any]]]:
        """The classes of interchangeable edges, each edge as its two ends, in the graph's order.

        Parallel edges are each listed, and share a class if their labels are equal.
        """
        if self._edges is None:
            raise ValueError("this Group was pickled without its edges; call automorphisms again")
        nodes = self._nodes
        edges = [edge for edge in self._edges.edges() if max(edge[:2]) < len(nodes)]
        orbits = self._permutations.edge_orbits(edges)
        return [[(nodes[edges[i][0]], nodes[edges[i][1]]) for i in orbit] for orbit in orbits]

    def __getstate__(self) -> tuple[Any, ...]:
        edges = None if self._edges is None else self._edges.packed()
        return _PICKLE_FORMAT, self._nodes, self._permutations.packed(), edges

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, dict):  # format 1
            self.__dict__.update(state)
            return
        check_pickle_format(state[0], _PICKLE_FORMAT)
        self._nodes, self._permutations = state[1], FactoredGroup.from_packed(state[2])
        self._edges = from_packed(*state[3]) if state[3:] and state[3] else None

    def __repr__(self) -> str:
        digits = sum(log10(size) for sizes in self._permutations.orbit_sizes() for size in sizes)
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
    return Group(graph._nodes, FactoredGroup(call, graph._incidence), graph._incidence)
