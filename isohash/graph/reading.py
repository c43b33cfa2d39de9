"""Reads the caller's graphs and their labels into numbers."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.networkx_dicts import is_mixed, is_networkx, sample_labels
from isohash._core.graph.networkx_reader import read_networkx
from isohash._core.graph.numbering import Numbering, numbering_of
from isohash._core.runtime.call import Call
from isohash.graph.adapters.base import Adapter, Names, Role
from isohash.graph.adapters.mixed import MixedAdapter
from isohash.graph.adapters.prepared import OWN, PreparedAdapter
from isohash.graph.adapters.registry import adapt, is_one_graph
from isohash.graph.attributes import require_name
from isohash.graph.label_check import LabelCheck
from isohash.graph.labelling import (
    ENTRIES,
    NO_LABELS,
    ONES,
    Label,
    Labelling,
    is_optional,
    names_in,
    origin_of,
    plain_label,
)
from isohash.graph.numbered import AUXILIARY, UNLABELLED, NumberedGraph

_NO_EDGES = from_lists([], [], None, False)
_WHOLE = Role.WHOLE


class GraphReader:
    """Prepares the graphs of one call. Those that it reads share their label numbers.

    `pair` holds both graphs of a question, since a name that either has is no mistake.
    """

    __slots__ = (
        "_check",
        "as_given",
        "edge_label",
        "edge_numbering",
        "node_label",
        "node_numbering",
        "pair",
    )

    def __init__(
        self,
        node_label: Label,
        edge_label: Label,
        check: LabelCheck | None = None,
        pair: tuple[Any, ...] = (),
    ) -> None:
        self.as_given, self.pair = (node_label, edge_label), pair
        if node_label is not None and type(node_label) is not str:
            node_label = plain_label(node_label)
        if edge_label is not None and type(edge_label) is not str:
            edge_label = plain_label(edge_label)
        self.node_label, self.edge_label, self._check = node_label, edge_label, check
        self.node_numbering = numbering_of(node_label, "node_label")
        self.edge_numbering = numbering_of(edge_label, "edge_label")

    @property
    def check(self) -> LabelCheck:
        """Made on demand, since a pair of networkx graphs seldom needs it."""
        self._check = self._check or LabelCheck(self.node_label, self.edge_label)
        return self._check

    def read(self, g: Any, call: Call, role: Role = _WHOLE) -> NumberedGraph:
        if is_networkx(g) and is_mixed(g):
            return self._read_adapted(
                MixedAdapter(g, call), self.node_label, self.edge_label, call, role
            )
        if is_networkx(g):
            return self.read_networkx(g, call)
        if isinstance(g, NumberedGraph):
            return self._read_prepared(g, call, role)
        adapter, labels = adapt(g, call), (self.node_label, self.edge_label)
        by_default = self.node_label is None and self.edge_label is None
        labels = adapter.default_labels(role) if by_default else labels
        graph = self._read_adapted(adapter, *labels, call, role)
        if adapter.is_molecule or (by_default and labels != (None, None)):
            of_nodes, of_edges = map(origin_of, labels)
            chosen = by_default and not adapter.is_array  # a matrix's entries are the user's
            of_edges = ENTRIES if adapter.is_array else of_edges
            graph._labelling = Labelling(of_nodes, of_edges, adapter.is_molecule, chosen)
        elif by_default and adapter.is_matrix:
            graph._labelling = Labelling(NO_LABELS, ONES)
        return graph

    def read_networkx(self, g: Any, call: Call) -> NumberedGraph:
        """As networkx itself sees it."""
        nodes, edges, directed = self.node_numbering, self.edge_numbering, g.is_directed()
        names, incidence = read_networkx(call, g, directed, nodes, edges)
        return self._numbered(g, names, incidence, nodes, edges, directed)

    def sample(self, g: Any, call: Call) -> NumberedGraph:
        """Give the errors of `read`, but only some labels and no edges."""
        if isinstance(g, NumberedGraph):
            return self._read_prepared(g, call, _WHOLE)
        nodes, edges = self.node_numbering, self.edge_numbering
        sample_labels(g, nodes, edges)
        return self._numbered(g, g, _NO_EDGES, nodes, edges, g.is_directed())

    def _read_prepared(self, graph: NumberedGraph, call: Call, role: Role) -> NumberedGraph:
        """A copy with other labels is kept with the graph; by role alone if none are asked for."""
        own, plain = graph._labelling, self.node_label is None and self.edge_label is None
        assert own is not None
        role = role if own.molecule else _WHOLE
        wanted = own if plain and role is _WHOLE else self.check.wanted(graph, role)
        if wanted == own and role is _WHOLE:
            return graph
        key = role if plain else (role, wanted.nodes[:2], wanted.edges[:2])
        if key not in (views := graph._views or {}):  # threads may race, and then one copy is lost
            views = graph._views = views | {key: _derived(graph, wanted, call, role)}
        view: NumberedGraph | None = views[key]
        return graph if view is None else view

    def _read_adapted(
        self, adapter: Adapter, node_label: Label, edge_label: Label, call: Call, role: Role
    ) -> NumberedGraph:
        node_label, auxiliary = adapter.expand(node_label, role)
        nodes, edges = self.node_numbering, self.edge_numbering
        if node_label is not self.node_label or edge_label is not self.edge_label:
            nodes = numbering_of(node_label, "node_label")
            edges = numbering_of(edge_label, "edge_label")
        colours, labels, arrows = [0] * len(adapter.nodes), None, adapter.arrows(edges is not None)
        if nodes is not None:
            colours = _numbers(call, nodes, node_label, adapter.node_column, adapter.node_data)
        if edges is not None:
            labels = _numbers(call, edges, edge_label, adapter.edge_column, adapter.edge_data)
        links = adapter.packed_links() if auxiliary is None else adapter.links
        if auxiliary is not None and (auxiliary.keys or nodes is None or edges is None):
            nodes, colours = _extended(nodes, colours, len(colours), auxiliary.keys)
            edges, labels = _extended(edges, labels, len(links), auxiliary.edge_keys)
            arrows = [*arrows, *range(len(links), len(labels))]
            links = [*links, *auxiliary.links]
        incidence = from_lists(colours, links, labels, adapter.directed, arrows, call)
        return self._numbered(adapter, adapter.nodes, incidence, nodes, edges, adapter.directed)

    def _numbered(
        self,
        g: Any,
        names: Any,
        incidence: Incidence,
        nodes: Numbering | None,
        edges: Numbering | None,
        directed: bool,
    ) -> NumberedGraph:
        if nodes is not None and (missing := nodes.missing_names()):
            self._require(g, "node", missing)
        if edges is not None and (missing := edges.missing_names()):
            self._require(g, "edge", missing)
        graph = NumberedGraph()
        graph._nodes, graph._incidence, graph._directed = names, incidence, directed
        graph._node_keys = UNLABELLED if nodes is None else nodes.keys
        graph._edge_keys = UNLABELLED if edges is None else edges.keys
        graph._labelling = graph._index = graph._views = None
        return graph

    def _require(self, g: Any, part: str, names: list[object]) -> None:
        for name in names:
            if not is_optional(name, self.as_given[part == "edge"]):
                require_name(self.pair or [g], part, name)


def each_graph(graphs: Any) -> Iterator[Any]:
    """A graph or a path can be iterated too, by mistake."""
    is_text = isinstance(graphs, (str, bytes, os.PathLike))
    if is_text or is_networkx(graphs) or is_one_graph(graphs) or isinstance(graphs, NumberedGraph):
        raise TypeError(f"expected an iterable of graphs, not one {type(graphs).__name__}")
    source: Iterator[Any] = iter(graphs)
    return source


def _derived(
    graph: NumberedGraph, wanted: Labelling, call: Call, role: Role
) -> NumberedGraph | None:
    """None if the graph serves as it is. Only centres and dummy atoms depend on the role."""
    special = (key == (AUXILIARY, "centre") or "*" in _parts(key) for key in graph._node_keys)
    if wanted == graph._labelling and not any(special):
        return None
    node_label, edge_label = (
        None if origin == NO_LABELS else origin.label() if origin.is_named() else OWN
        for origin in (wanted.nodes, wanted.edges)
    )
    reader = GraphReader(node_label, edge_label)
    view = reader._read_adapted(PreparedAdapter(graph), node_label, edge_label, call, role)
    view._labelling = wanted
    return view


def _parts(key: Any) -> tuple[Any, ...]:
    return key if type(key) is tuple else (key,)


def _numbers(
    call: Call,
    numbering: Numbering,
    label: Label,
    column: Callable[[Any], Sequence[Any] | None],
    data: Callable[[Names], Sequence[Any]],
) -> list[int]:
    """Each label's number. Whole columns spare making a dict for each node or edge."""
    if type(label) is str and (values := column(label)) is not None:
        return numbering.number_values(call.paced(values))
    if type(label) is list and label:
        columns = [values for values in map(column, label) if values is not None]
        if len(columns) == len(label):
            return numbering.number_values(call.paced(zip(*columns, strict=True)))
    return numbering.number_data(call.paced(data(names_in(label))))


def _extended(
    numbering: Numbering | None, numbers: list[int] | None, count: int, keys: list[Any]
) -> tuple[Numbering, list[int]]:
    """The numbers of `count` labels, which are None without a numbering, and then of the keys."""
    if numbering is None or numbers is None:
        numbering = Numbering()
        numbers = numbering.number_keys([None] * count)
    return numbering, numbers + numbering.number_keys(keys)
