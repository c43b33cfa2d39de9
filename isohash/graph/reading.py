"""Reads the caller's graphs and their labels into numbers."""

from collections.abc import Callable, Sequence
from typing import Any

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.networkx_dicts import is_networkx, sample_labels
from isohash._core.graph.networkx_reader import read_networkx
from isohash._core.graph.numbering import Numbering, numbering_of
from isohash._core.runtime.call import Call
from isohash.graph.adapters.base import Adapter, Names, names_in
from isohash.graph.adapters.registry import adapt
from isohash.graph.caller import warn_caller
from isohash.graph.numbered import UNLABELLED, Label, NumberedGraph

_NO_EDGES = from_lists([], [], None, False)


class GraphReader:
    """Prepares the graphs of one call. Those that it reads share their label numbers."""

    __slots__ = (
        "edge_label",
        "edge_numbering",
        "fragments",
        "node_label",
        "node_numbering",
        "warned",
    )

    def __init__(
        self,
        node_label: Label,
        edge_label: Label,
        warned: set[tuple[str, object]] | None = None,
        fragments: bool = False,
    ) -> None:
        """`fragments` picks the default labels for a subgraph search."""
        self.node_label, self.edge_label, self.fragments = node_label, edge_label, fragments
        self.node_numbering = numbering_of(node_label, "node_label")
        self.edge_numbering = numbering_of(edge_label, "edge_label")
        self.warned = set() if warned is None else warned

    def read(self, g: Any, call: Call) -> NumberedGraph:
        if not is_networkx(g):
            if isinstance(g, NumberedGraph):
                self._check_prepared(g)
                return g
            return self._read_adapted(adapt(g), call)
        nodes, edges = self.node_numbering, self.edge_numbering
        directed = g.is_directed()
        return self._numbered(
            *read_networkx(call, g, directed, nodes, edges), nodes, edges, directed
        )

    def sample(self, g: Any) -> NumberedGraph:
        """Give the warnings and errors of `read`, but only some labels and no edges."""
        if isinstance(g, NumberedGraph):
            self._check_prepared(g)
            return g
        nodes, edges = self.node_numbering, self.edge_numbering
        sample_labels(g, nodes, edges)
        return self._numbered(g, _NO_EDGES, nodes, edges, g.is_directed())

    def _numbered(
        self,
        names: Any,
        incidence: Incidence,
        nodes: Numbering | None,
        edges: Numbering | None,
        directed: bool,
    ) -> NumberedGraph:
        if nodes is not None and (missing := nodes.missing_names()):
            self._warn_of_missing(missing, "node")
        if edges is not None and (missing := edges.missing_names()):
            self._warn_of_missing(missing, "edge")
        graph = NumberedGraph()
        graph._nodes, graph._incidence = names, incidence
        graph._node_keys = UNLABELLED if nodes is None else nodes.keys
        graph._edge_keys = UNLABELLED if edges is None else edges.keys
        graph._directed, graph._index = directed, None
        return graph

    def _read_adapted(self, adapter: Adapter, call: Call) -> NumberedGraph:
        given = self.node_label, self.edge_label
        default = self.node_label is None and self.edge_label is None
        node_label, edge_label = adapter.default_labels(self.fragments) if default else given
        node_label, auxiliary = adapter.expand(node_label)
        nodes, edges = self.node_numbering, self.edge_numbering
        if node_label is not self.node_label or edge_label is not self.edge_label:
            nodes, edges = (
                numbering_of(node_label, "node_label"),
                numbering_of(edge_label, "edge_label"),
            )
        colours, labels, arrows = [0] * len(adapter.nodes), None, []
        if nodes is not None:
            colours = _numbers(call, nodes, node_label, adapter.node_column, adapter.node_data)
        if edges is not None:
            labels = _numbers(call, edges, edge_label, adapter.edge_column, adapter.edge_data)
            arrows = adapter.arrows()
        links = adapter.packed_links() if auxiliary is None else adapter.links
        if auxiliary is not None:
            nodes, colours = _extended(nodes, colours, len(colours), auxiliary.keys)
            edges, labels = _extended(edges, labels, len(links), auxiliary.edge_keys)
            arrows += range(len(links), len(labels))
            links = [*links, *auxiliary.links]
        incidence = from_lists(colours, links, labels, adapter.directed, arrows, call)
        return self._numbered(adapter.nodes, incidence, nodes, edges, adapter.directed)

    def _warn_of_missing(self, names: list[object], part: str) -> None:
        for name in names:
            if (part, name) not in self.warned:
                self.warned.add((part, name))
                warn_caller(f"{part}_label names {name!r}, but no {part} of a graph has it")

    def _check_prepared(self, graph: NumberedGraph) -> None:
        no_nodes = self.node_numbering is not None and graph._node_keys is UNLABELLED
        if no_nodes or (self.edge_numbering is not None and graph._edge_keys is UNLABELLED):
            part = "node" if no_nodes else "edge"
            raise ValueError(
                f"{part}_label cannot apply to an isohash.Graph that was prepared without "
                f"{part} labels; give them when you prepare it"
            )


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
