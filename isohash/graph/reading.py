"""Reads the caller's graphs and their labels into numbers."""

from __future__ import annotations

from typing import Any

from isohash._core.graph.first_look import is_networkx, sample_labels
from isohash._core.graph.networkx_reader import read_networkx
from isohash._core.graph.numbering import numbering_of
from isohash._core.runtime.run import Call
from isohash.graph.caller import warn_caller
from isohash.graph.numbered import UNLABELLED, Label, NumberedGraph


class GraphReader:
    """Prepares the graphs of one call. Those that it reads share their label numbers."""

    __slots__ = ("edge_numbering", "node_numbering", "warned")

    def __init__(
        self, node_label: Label, edge_label: Label, warned: set[tuple[str, object]] | None = None
    ) -> None:
        self.node_numbering = numbering_of(node_label, "node_label")
        self.edge_numbering = numbering_of(edge_label, "edge_label")
        self.warned = set() if warned is None else warned

    def read(self, g: Any, call: Call) -> NumberedGraph:
        if not is_networkx(g):
            if isinstance(g, NumberedGraph):
                self._check_prepared(g)
                return g
            raise TypeError(
                f"expected a networkx graph or an isohash.Graph, not {type(g).__name__}"
            )
        nodes, edges = self.node_numbering, self.edge_numbering
        graph = NumberedGraph()
        graph._directed, graph._index = g.is_directed(), None
        graph._nodes, graph._incidence = read_networkx(call, g, graph._directed, nodes, edges)
        graph._node_keys = UNLABELLED if nodes is None else nodes.keys
        graph._edge_keys = UNLABELLED if edges is None else edges.keys
        if (nodes is not None and nodes.misses()) or (edges is not None and edges.misses()):
            self._warn_of_missing_names()
        return graph

    def sample(self, g: Any) -> None:
        """Give the warnings and errors of `read`, and read little."""
        if isinstance(g, NumberedGraph):
            self._check_prepared(g)
            return
        sample_labels(g, self.node_numbering, self.edge_numbering)
        self._warn_of_missing_names()

    def _warn_of_missing_names(self) -> None:
        for numbering, part in ((self.node_numbering, "node"), (self.edge_numbering, "edge")):
            for name in () if numbering is None else numbering.missing_names():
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
