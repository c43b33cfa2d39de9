"""A graph's automorphisms."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import log10
from typing import Any, final

from isohash._core.run import Call
from isohash.graph import AnyGraph, GraphReader, Label
from isohash.permutations import Permutations


@final
class Group:
    """The automorphism group of a graph, as `automorphisms` returns it."""

    __module__ = "isohash"

    def __init__(self, nodes: Sequence[Any], permutations: Permutations) -> None:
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
            {nodes[v]: nodes[w] for v, w in moves.items()}
            for moves in self._permutations.generators()
        ]

    @cached_property
    def orbits(self) -> list[list[Any]]:
        """The classes of interchangeable nodes, lone nodes included, in the graph's order."""
        return [[self._nodes[v] for v in orbit] for orbit in self._permutations.orbits()]

    def __repr__(self) -> str:
        factors = self._permutations.factors()
        digits = sum(log10(size) for factor in factors for size in factor.orbit_sizes())
        order = str(self.order) if digits < 30 else f"about {10 ** (digits % 1):.3f}e{int(digits)}"
        return f"<isohash.Group: order {order}, {len(self.orbits)} orbits>"


def automorphisms(
    g: AnyGraph,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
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
    return Group(graph._nodes, Permutations(call, graph._incidence))
