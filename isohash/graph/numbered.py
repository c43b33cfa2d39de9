"""A graph whose nodes and labels have been numbered: what every function works on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Self

from isohash._core.graph.incidence import Incidence, from_lists
from isohash.graph.labelling import Labelling

# The label keys of a graph that was given no labels: every label reads as None.
UNLABELLED: Sequence[Any] = (None,)
# Opens the labels of auxiliary vertices: hidden vertices, which come after those of `_nodes`.
AUXILIARY = "isohash.helper"
_VERTICES = "vertices"  # the key in `_views` of each node's vertex
_NO_LABELLING = Labelling()


def is_auxiliary(key: Any) -> bool:
    return type(key) is tuple and len(key) == 2 and key[0] == AUXILIARY


class NumberedGraph:
    """The fields of the public `Graph`, which is why their names are private."""

    __slots__ = (
        "_directed",
        "_edge_keys",
        "_incidence",
        "_index",
        "_labelling",
        "_node_keys",
        "_nodes",
        "_views",
    )
    _incidence: Incidence
    _nodes: Sequence[Any]
    _node_keys: Sequence[Any]  # by label number; see `label_key`
    _edge_keys: Sequence[Any]
    _directed: bool  # as declared, which an edgeless graph cannot show
    _labelling: Labelling | None  # None for a networkx graph that is read as its call says
    _index: Any  # what the subgraph search keeps, or None
    _views: Any  # None, or a dict of the copies with other labels that calls have needed

    @classmethod
    def _of(
        cls,
        incidence: Incidence,
        nodes: Sequence[Any] | None = None,
        node_keys: Sequence[Any] | None = None,
        edge_keys: Sequence[Any] | None = None,
        directed: bool = False,
        labelling: Labelling | None = _NO_LABELLING,
    ) -> Self:
        graph = object.__new__(cls)
        graph._incidence = incidence
        graph._nodes = range(len(incidence)) if nodes is None else nodes
        graph._node_keys = UNLABELLED if node_keys is None else node_keys
        graph._edge_keys = UNLABELLED if edge_keys is None else edge_keys
        graph._directed, graph._labelling = directed, labelling
        graph._index = graph._views = None
        return graph

    def _fields(self) -> tuple[Sequence[Any], Sequence[Any], Sequence[Any], bool]:
        """The arguments of `_of`, from `nodes` to `directed`."""
        return self._nodes, self._node_keys, self._edge_keys, self._directed

    def _vertex_of(self, node: Any) -> int:
        """Raises KeyError, or TypeError if it has no hash."""
        if type(node) is int and type(self._nodes) is range and node in self._nodes:
            return self._nodes.index(node)
        if _VERTICES not in (views := self._views or {}):
            views = self._views = views | {_VERTICES: {x: v for v, x in enumerate(self._nodes)}}
        vertex: int = views[_VERTICES][node]
        return vertex

    def _has_auxiliary(self) -> bool:
        return len(self._incidence) > len(self._nodes)

    def _without_auxiliary(self) -> NumberedGraph:
        if not self._has_auxiliary():
            return self
        count = len(self._nodes)
        edges = [(u, v, *rest) for u, v, *rest in self._incidence.edges() if max(u, v) < count]
        links, labels = [(u, v) for u, v, _, _ in edges], [label for *_, label in edges]
        arrows = [i for i, (_, _, directed, _) in enumerate(edges) if directed]
        incidence = from_lists(self._incidence.colours()[:count], links, labels, False, arrows)
        return NumberedGraph._of(incidence, *self._fields(), self._labelling)

    def __len__(self) -> int:
        return len(self._nodes)
