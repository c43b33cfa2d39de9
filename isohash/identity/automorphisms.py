"""A graph's automorphisms."""

from collections.abc import Sequence
from functools import cached_property
from math import log10
from typing import Any, final

from isohash._core.runtime.call import Call
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph, check_pickle_format
from isohash.graph.reading import GraphReader
from isohash.identity.factored_group import FactoredGroup

_PICKLE_FORMAT = 2


@final
class Group:
    """The automorphism group of a graph, as `automorphisms` returns it."""

    __module__ = "isohash"

    def __init__(self, nodes: Sequence[Any], permutations: FactoredGroup) -> None:
        self._nodes = nodes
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

    def __getstate__(self) -> tuple[Any, ...]:
        return _PICKLE_FORMAT, self._nodes, self._permutations.packed()

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, dict):  # format 1
            self.__dict__.update(state)
            return
        check_pickle_format(state[0], _PICKLE_FORMAT)
        self._nodes, self._permutations = state[1], FactoredGroup.from_packed(state[2])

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
    return Group(graph._nodes, FactoredGroup(call, graph._incidence))
