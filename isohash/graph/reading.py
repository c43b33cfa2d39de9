"""Reads the caller's graphs and their labels into numbers."""

from __future__ import annotations

import sys
from typing import Any

from isohash._core.graph.first_look import sample_labels
from isohash._core.graph.networkx_reader import read_networkx
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.run import Call
from isohash.graph.caller import warn_caller
from isohash.graph.numbered import UNLABELLED, Label, NumberedGraph


def is_networkx(g: object) -> bool:
    # Nobody holds a networkx graph without having imported networkx, so we need not.
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(g, networkx.Graph)


class GraphReader:
    """Prepares the graphs of one call. Those that it reads share their label numbers."""

    __slots__ = ("edge_numbering", "node_numbering", "warned")

    def __init__(
        self, node_label: Label, edge_label: Label, warned: set[tuple[str, object]] | None = None
    ) -> None:
        self.node_numbering = None if node_label is None else _numbering(node_label, "node_label")
        self.edge_numbering = None if edge_label is None else _numbering(edge_label, "edge_label")
        self.warned = set() if warned is None else warned

    def read(self, g: Any, call: Call) -> NumberedGraph:
        if isinstance(g, NumberedGraph):
            self._check_prepared(g)
            return g
        if not is_networkx(g):
            raise TypeError(
                f"expected a networkx graph or an isohash.Graph, not {type(g).__name__}"
            )
        nodes, incidence = read_networkx(call, g, self.node_numbering, self.edge_numbering)
        node_keys = None if self.node_numbering is None else self._keys(self.node_numbering, "node")
        edge_keys = None if self.edge_numbering is None else self._keys(self.edge_numbering, "edge")
        return NumberedGraph._of(incidence, nodes, node_keys, edge_keys, g.is_directed())

    def sample(self, g: Any) -> None:
        """Give the warnings and errors of `read`, and read little."""
        if isinstance(g, NumberedGraph):
            self._check_prepared(g)
            return
        sample_labels(g, self.node_numbering, self.edge_numbering)
        for numbering, part in ((self.node_numbering, "node"), (self.edge_numbering, "edge")):
            if numbering is not None:
                self._keys(numbering, part)

    def _keys(self, numbering: Numbering, part: str) -> list[Any]:
        for name in numbering.missing_names():
            if (part, name) not in self.warned:
                self.warned.add((part, name))
                warn_caller(f"{part}_label names {name!r}, but no {part} of a graph has it")
        return numbering.keys

    def _check_prepared(self, graph: NumberedGraph) -> None:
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
