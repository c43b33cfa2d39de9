"""The prepared graph."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, final

from isohash._core.graph.edge_lists import read_edge_list
from isohash._core.graph.incidence import Incidence, from_packed
from isohash._core.graph.label_keys import label_key, label_value
from isohash._core.runtime.call import Call
from isohash.graph.labelling import (
    BIADJACENCY,
    ENTRIES,
    NO_LABELS,
    VALUES,
    Label,
    Labelling,
    Origin,
    labelling_from,
    origin_of,
)
from isohash.graph.numbered import UNLABELLED, NumberedGraph
from isohash.graph.rdf_strings import respell_strings
from isohash.graph.reading import GraphReader
from isohash.graph.recognition import of_old_pickle
from isohash.graph.rows import has_rows, refuse_rows, relations_of

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike

    from isohash.graph.protocols import LibraryGraph

AnyGraph: TypeAlias = "Graph | LibraryGraph"

_PICKLE_FORMAT = 3  # format 1 called `isohash.graph.assemble`, and 2 had no labelling
_MOST_SHOWN = 12  # nodes, and edges, of a graph that `repr` spells out
_OF_LISTS = {
    (of_nodes, of_edges): Labelling(
        VALUES if of_nodes else NO_LABELS, VALUES if of_edges else NO_LABELS
    )
    for of_nodes in (False, True)
    for of_edges in (False, True)
}


class Edge(NamedTuple):
    """One edge of a `Graph`. The label is None if the graph has no edge labels."""

    source: Any
    target: Any
    directed: bool
    label: Any


@final
class Graph(NumberedGraph):
    """An immutable, picklable graph in the form that the search reads.

    Every function takes a networkx graph as it is. Prepare a `Graph` to read a graph only once, to
    start from arrays or relations, or to mix directed and undirected edges. A `Graph` carries its
    own labels and remembers how they were made. Threads may share it.

    Parameters
    ----------
    g : graph of networkx, igraph, rustworkx or rdflib, RDKit molecule, matrix or the like
        Later changes to it do not reach the `Graph`.
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
        Left out, attributes are ignored.

    Examples
    --------
    >>> g = Graph(nx.DiGraph([("a", "b", {"w": 5})]), edge_label="w")
    >>> g
    <isohash.Graph: 'a' -> 'b' [5]>
    >>> g.edges
    (Edge(source='a', target='b', directed=True, label=5),)
    """

    __slots__ = ()
    __module__ = "isohash"

    def __init__(self, g: AnyGraph, node_label: Label = None, edge_label: Label = None) -> None:
        graph = GraphReader(node_label, edge_label).read(g, Call())
        labelling = graph._labelling or Labelling(origin_of(node_label), origin_of(edge_label))
        self._incidence, self._labelling = graph._incidence, labelling.as_stored()
        self._nodes, self._node_keys, self._edge_keys, self._directed = graph._fields()
        self._index = self._views = None

    @staticmethod
    def from_networkx(g: AnyGraph, node_label: Label = None, edge_label: Label = None) -> Graph:
        """The same as `Graph(g, node_label, edge_label)`."""
        return Graph(g, node_label, edge_label)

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
        <isohash.Graph: 0 ('C') -> 1 ('C'), 1 ('C') -- 2 ('O')>
        """
        parts = read_edge_list(edges, n, directed, node_labels, edge_labels)
        if parts is None:
            from isohash.graph.arrays import pack_edges

            parts = pack_edges(edges, n, directed, node_labels, edge_labels)
        incidence, node_keys, edge_keys = parts
        labelling = _OF_LISTS[node_keys is not None, edge_keys is not None]
        return assemble(incidence, None, node_keys, edge_keys, directed is True, labelling)

    @staticmethod
    def from_adjacency(
        matrix: Any, directed: bool = False, node_labels: Iterable[Any] | None = None
    ) -> Graph:
        """Make a graph from a square numpy or scipy sparse matrix.

        Each non-zero entry is an edge, labelled with its value. A matrix of bools gives edges
        without labels, and one of zeros and ones also matches such a graph. An undirected graph's
        matrix must be symmetric. A data frame's columns are paired with its rows by name.
        """
        from isohash.graph.matrices import matrix_edges

        edges, n, entries = matrix_edges(matrix, directed)
        graph = Graph.from_edges(edges, n, bool(directed), node_labels, entries)
        if entries is not None:
            graph._labelling = Labelling(NO_LABELS if node_labels is None else VALUES, ENTRIES)
        return graph

    @staticmethod
    def from_edge_index(
        edge_index: Any,
        n: int | None = None,
        directed: bool | None = None,
        node_labels: Iterable[Any] | None = None,
        edge_labels: Iterable[Any] | None = None,
    ) -> Graph:
        """Make a graph from an edge index, in which an undirected edge is listed both ways.

        Parameters
        ----------
        edge_index : integers of shape (2, m), as an array or a tensor
            The sources, and then the targets. A loop is listed once.
        directed : bool, optional
            By default the graph is directed unless each column has an opposite with the same label.
            If false, opposite columns make one edge, and so does a column without an opposite.
        n, node_labels, edge_labels
            As for `from_edges`, with one edge label for each column.

        Examples
        --------
        >>> Graph.from_edge_index([[0, 1, 1, 2], [1, 0, 2, 1]])
        <isohash.Graph: 0 -- 1, 1 -- 2>
        """
        from isohash.graph.arrays import index_edges

        edges, directed, edge_labels = index_edges(edge_index, n, directed, edge_labels)
        return Graph.from_edges(edges, n, directed, node_labels, edge_labels)

    @staticmethod
    def from_relations(
        relations: Mapping[Any, Iterable[Any]],
        nodes: Iterable[Any] | None = None,
        node_labels: Mapping[Any, Any] | None = None,
    ) -> Graph:
        """Make a graph of a hypergraph, a formula, a design or any other relations among nodes.

        It has rows in place of edges. A mapping must take each row to one of the same relation and
        the same shape, and a group's order counts the permutations of the nodes alone.

        Parameters
        ----------
        relations : dict from names to rows
            A row is a tuple if its order matters, and else a set or a list. Inside a tuple, a list
            is a group of places that may be swapped. Repeated rows count, and so do a list's
            repeated members.
        nodes : sequence, optional
            By default, those that the rows and `node_labels` name.
        node_labels : dict by node, optional
            A node that it lacks has the label None.

        Examples
        --------
        >>> gate = Graph.from_relations({"nand": [(["a", "b"], "out")]})
        >>> automorphisms(gate).orbits
        [['a', 'b'], ['out']]
        """
        from isohash.graph.relations import read_relations

        graph = read_relations(relations, nodes, node_labels)
        return assemble(graph._incidence, *graph._fields(), graph._labelling)

    @staticmethod
    def from_biadjacency(
        matrix: Any,
        row_labels: Iterable[Any] | None = None,
        column_labels: Iterable[Any] | None = None,
    ) -> Graph:
        """Make a graph of a numpy or scipy sparse matrix whose rows and columns move separately.

        The nodes are `("row", i)` and `("column", j)`, and no mapping pairs a row with a column.
        Each non-zero entry is an edge, labelled with its value.

        Parameters
        ----------
        row_labels, column_labels : sequences, optional
            One label for each row, and for each column. A node's label in the graph is a pair of
            its side and this label.

        Examples
        --------
        >>> automorphisms(Graph.from_biadjacency([[1, 1, 2]])).orbits
        [[('row', 0)], [('column', 0), ('column', 1)], [('column', 2)]]
        """
        from isohash.graph.matrices import biadjacency_parts

        nodes, labels, edges, entries = biadjacency_parts(matrix, row_labels, column_labels)
        graph = Graph.from_edges(edges, len(nodes), False, labels, entries)
        arguments = {"matrix": matrix, "row_labels": row_labels, "column_labels": column_labels}
        given = tuple(name for name, argument in arguments.items() if argument is not None)
        graph._nodes, graph._labelling = nodes, Labelling(Origin(BIADJACENCY, given), ENTRIES)
        return graph

    @property
    def nodes(self) -> Sequence[Any]:
        """The nodes, in order."""
        return self._nodes if isinstance(self._nodes, range) else tuple(self._nodes)

    @property
    def node_labels(self) -> tuple[Any, ...]:
        """In the order of `nodes`. Each is None if the graph has no node labels."""
        labels = [label_value(key) for key in self._node_keys]
        return tuple(labels[colour] for colour in self._incidence.colours()[: len(self)])

    @property
    def edges(self) -> tuple[Edge, ...]:
        """Each loop and parallel edge too, as named tuples: source, target, directed and label."""
        nodes, labels = self._nodes, [label_value(key) for key in self._edge_keys]
        edges = self._without_auxiliary()._incidence.edges()
        return tuple(Edge(nodes[u], nodes[v], directed, labels[x]) for u, v, directed, x in edges)

    @property
    def relations(self) -> dict[Any, list[Any]]:
        """The rows by name, as `from_relations` takes them. Any other graph has none."""
        return relations_of(self)

    def number_of_nodes(self) -> int:
        """The number of nodes, which `len` gives too."""
        return len(self._nodes)

    def number_of_edges(self) -> int:
        """The number of edges, counting each loop and each parallel edge."""
        return self._without_auxiliary()._incidence.edge_count

    def to_networkx(self, node_label: Label = None, edge_label: Label = None) -> nx.Graph[Any]:
        """A networkx graph of the simplest class that fits.

        Labels go to the attributes that the arguments name, by default to `label`. A graph that
        mixes directed and undirected edges becomes a `MultiDiGraph` whose edges have a boolean
        attribute `directed`. Its graph attribute `isohash_mixed` makes isohash read it as it was.
        """
        from isohash.graph.export import export

        refuse_rows(self, "to_networkx", "its attribute relations has them")
        return export(self, None, None, node_label, edge_label)

    def __repr__(self) -> str:
        if has_rows(self):
            rows = len(self._incidence) - len(self)
            return f"<isohash.Graph: {len(self)} nodes, {rows} distinct rows>"
        edge_count = self.number_of_edges()
        if not 0 < len(self) <= _MOST_SHOWN or edge_count > _MOST_SHOWN:
            return f"<isohash.Graph: {len(self)} nodes, {edge_count} edges>"
        return f"<isohash.Graph: {_spelled_out(self)}>"

    def __getstate__(self) -> tuple[Any, ...]:
        """Plain values and the caller's own objects, so that a pickle names only this class."""
        tables = _labels_of(self._node_keys), _labels_of(self._edge_keys)
        made = (self._labelling or Labelling()).fields()
        return _PICKLE_FORMAT, self._incidence.packed(), self._nodes, *tables, self._directed, made

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        check_pickle_format(state[0], _PICKLE_FORMAT)
        _, packed, self._nodes, node_labels, edge_labels, self._directed, *made = state
        self._incidence, self._index, self._views = from_packed(*packed), None, None
        self._node_keys, self._edge_keys = _keys_of(node_labels), _keys_of(edge_labels)
        self._labelling = labelling_from(*made[0]) if made else of_old_pickle(self)
        respell_strings(self)


assemble = Graph._of


def _spelled_out(graph: Graph) -> str:
    """Its edges and lone nodes, with a node's label in round brackets and an edge's in square."""
    names = {
        node: reprlib.repr(node) + ("" if label is None else f" ({reprlib.repr(label)})")
        for node, label in zip(graph.nodes, graph.node_labels, strict=True)
    }
    parts, linked = [], set()
    for u, v, directed, label in graph.edges:
        note = "" if label is None else f" [{reprlib.repr(label)}]"
        parts.append(f"{names[u]} {'->' if directed else '--'} {names[v]}{note}")
        linked |= {u, v}
    return ", ".join(parts + [name for node, name in names.items() if node not in linked])


def from_format_1(
    incidence: Incidence, nodes: Sequence[Any], node_keys: Any, edge_keys: Any, directed: bool
) -> Graph:
    """That format holds keys, and some labels have other keys now."""
    node_keys, edge_keys = (keys and _keys_of(_labels_of(keys)) for keys in (node_keys, edge_keys))
    graph = assemble(incidence, nodes, node_keys, edge_keys, directed)
    graph._labelling = of_old_pickle(graph)
    respell_strings(graph)
    return graph


def check_pickle_format(found: int, newest: int) -> None:
    if found > newest:
        raise ValueError(
            f"the pickle has format {found}, but this isohash reads only up to {newest}; "
            "upgrade isohash"
        )


def _labels_of(keys: Sequence[Any]) -> list[Any] | None:
    return None if keys is UNLABELLED else [label_value(key) for key in keys]


def _keys_of(labels: list[Any] | None) -> Sequence[Any]:
    return UNLABELLED if labels is None else [label_key(label) for label in labels]
