"""The prepared graph."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, final

from isohash._core.incidence import Incidence
from isohash._core.numbering import Numbering
from isohash._core.reader import read_networkx
from isohash._core.run import Call

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike

AnyGraph: TypeAlias = "nx.Graph[Any] | Graph"
Label: TypeAlias = Hashable | list[Any] | Callable[[Any], Any] | None

# The label keys of a graph that was given no labels: every label reads as None.
UNLABELLED: Sequence[Any] = (None,)


@final
class Graph:
    """An immutable, picklable graph in the form that the search reads.

    Every function takes a networkx graph as it is. Prepare a `Graph` to read a graph only once, to
    start from arrays, or to mix directed and undirected edges. A `Graph` carries its own labels,
    and threads may share it.
    """

    __slots__ = ("_directed", "_edge_keys", "_incidence", "_node_keys", "_nodes")
    __module__ = "isohash"
    _incidence: Incidence
    _nodes: Sequence[Any]
    _node_keys: Sequence[Any]  # by label number; see `label_key`
    _edge_keys: Sequence[Any]
    _directed: bool  # as declared, which an edgeless graph cannot show

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("use Graph.from_networkx, Graph.from_edges or Graph.from_adjacency")

    @staticmethod
    def from_networkx(
        g: nx.Graph[Any], node_label: Label = None, edge_label: Label = None
    ) -> Graph:
        """Prepare a networkx graph of any class. Later changes to `g` do not reach the result.

        Parameters
        ----------
        g : networkx graph
        node_label, edge_label : attribute name, list of names, or function of the attribute dict
            Left out, attributes are ignored.
        """
        if not is_networkx(g):
            raise TypeError(f"expected a networkx graph, not {type(g).__name__}")
        return GraphReader(node_label, edge_label).read(g, Call())

    @staticmethod
    def from_edges(
        edges: ArrayLike | Iterable[Sequence[int]],
        n: int | None = None,
        directed: bool | ArrayLike = False,
        node_labels: Iterable[Any] | None = None,
        edge_labels: Iterable[Any] | None = None,
    ) -> Graph:
        """Make a graph on the vertices 0 to `n` - 1.

        Parameters
        ----------
        edges : integers of shape (m, 2)
            Each row is one edge, so a repeated row is a parallel edge.
        n : int, optional
            By default the number of `node_labels`, or else one more than the largest vertex.
        directed : bool, or one bool for each edge
        node_labels, edge_labels : sequences, optional
            One label for each vertex, and for each edge.

        Examples
        --------
        >>> Graph.from_edges([(0, 1), (1, 2)], directed=[True, False], node_labels="CCO")
        <isohash.Graph: 3 nodes, 2 edges>
        """
        from isohash.arrays import pack_edges

        incidence, node_keys, edge_keys = pack_edges(edges, n, directed, node_labels, edge_labels)
        return assemble(incidence, None, node_keys, edge_keys, directed is True)

    @staticmethod
    def from_adjacency(
        matrix: Any, directed: bool = False, node_labels: Iterable[Any] | None = None
    ) -> Graph:
        """Make a graph from a square numpy or scipy sparse matrix.

        Each non-zero entry is an edge, labelled with its value. A matrix of bools gives edges
        without labels. An undirected graph's matrix must be symmetric.
        """
        from isohash.arrays import matrix_edges

        edges, n, entries = matrix_edges(matrix, directed)
        return Graph.from_edges(edges, n, bool(directed), node_labels, entries)

    @property
    def nodes(self) -> Sequence[Any]:
        """The nodes, in order."""
        return self._nodes if isinstance(self._nodes, range) else tuple(self._nodes)

    def number_of_nodes(self) -> int:
        """The number of nodes, which `len` gives too."""
        return len(self._nodes)

    def number_of_edges(self) -> int:
        """The number of edges, counting each loop and each parallel edge."""
        return self._incidence.edge_count

    def to_networkx(self, node_label: Label = None, edge_label: Label = None) -> nx.Graph[Any]:
        """A networkx graph of the simplest class that fits.

        Labels go to the attributes that the arguments name, by default to `label`. A graph that
        mixes directed and undirected edges becomes a `MultiDiGraph` whose edges have a boolean
        attribute `directed`.
        """
        from isohash.export import export

        return export(self, None, None, node_label, edge_label)

    def __len__(self) -> int:
        return len(self._nodes)

    def __repr__(self) -> str:
        return f"<isohash.Graph: {len(self)} nodes, {self.number_of_edges()} edges>"

    def __reduce__(self) -> tuple[Any, ...]:
        node_keys = None if self._node_keys is UNLABELLED else self._node_keys
        edge_keys = None if self._edge_keys is UNLABELLED else self._edge_keys
        return assemble, (self._incidence, self._nodes, node_keys, edge_keys, self._directed)


def assemble(
    incidence: Incidence,
    nodes: Sequence[Any] | None = None,
    node_keys: Sequence[Any] | None = None,
    edge_keys: Sequence[Any] | None = None,
    directed: bool = False,
) -> Graph:
    graph = object.__new__(Graph)
    graph._incidence = incidence
    graph._nodes = range(len(incidence)) if nodes is None else nodes
    graph._node_keys = UNLABELLED if node_keys is None else node_keys
    graph._edge_keys = UNLABELLED if edge_keys is None else edge_keys
    graph._directed = directed
    return graph


def is_networkx(g: object) -> bool:
    # Nobody holds a networkx graph without having imported networkx, so we need not.
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(g, networkx.Graph)


def warn_caller(message: str) -> None:
    """Warn at the first frame outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "isohash":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)


class GraphReader:
    """Prepares the graphs of one call. Those that it reads share their label numbers."""

    __slots__ = ("edge_numbering", "node_numbering", "warned")

    def __init__(
        self, node_label: Label, edge_label: Label, warned: set[tuple[str, object]] | None = None
    ) -> None:
        self.node_numbering = None if node_label is None else _numbering(node_label, "node_label")
        self.edge_numbering = None if edge_label is None else _numbering(edge_label, "edge_label")
        self.warned = set() if warned is None else warned

    def read(self, g: AnyGraph, call: Call) -> Graph:
        if isinstance(g, Graph):
            self._check_prepared(g)
            return g
        if not is_networkx(g):
            raise TypeError(
                f"expected a networkx graph or an isohash.Graph, not {type(g).__name__}"
            )
        nodes, incidence = read_networkx(call, g, self.node_numbering, self.edge_numbering)
        node_keys = None if self.node_numbering is None else self._keys(self.node_numbering, "node")
        edge_keys = None if self.edge_numbering is None else self._keys(self.edge_numbering, "edge")
        return assemble(incidence, nodes, node_keys, edge_keys, g.is_directed())

    def _keys(self, numbering: Numbering, part: str) -> list[Any]:
        for name in numbering.missing_names():
            if (part, name) not in self.warned:
                self.warned.add((part, name))
                warn_caller(f"{part}_label names {name!r}, but no {part} of a graph has it")
        return numbering.keys

    def _check_prepared(self, graph: Graph) -> None:
        no_nodes = self.node_numbering is not None and graph._node_keys is UNLABELLED
        if no_nodes or (self.edge_numbering is not None and graph._edge_keys is UNLABELLED):
            part = "node" if no_nodes else "edge"
            raise ValueError(
                f"{part}_label cannot apply to an isohash.Graph that was prepared without "
                f"{part} labels; give them when you prepare it"
            )


def _numbering(label: Label, keyword: str) -> Numbering:
    if type(label) is not str and not callable(label):
        try:
            hash(tuple(label) if isinstance(label, list) else label)
        except TypeError:
            raise TypeError(
                f"{keyword} must be an attribute name, a list of names or a function, not {label!r}"
            ) from None
    return Numbering(label)
