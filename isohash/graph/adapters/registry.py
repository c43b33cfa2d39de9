"""Finds a graph's adapter."""

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from isohash.graph.adapters.base import Adapter
from isohash.graph.labelling import Label

# The module that holds a library's classes, their names, and our module for them.
_LIBRARIES = (
    ("igraph", ("Graph",), "igraph"),
    ("rustworkx", ("PyGraph", "PyDiGraph"), "rustworkx"),
    ("rdkit.Chem.rdchem", ("Mol",), "rdkit"),
    ("rdflib.graph", ("Graph",), "rdflib"),
)
_adapters: dict[type, type[Adapter]] = {}


def adapter_class(g: object) -> type[Adapter] | None:
    if type(g) not in _adapters:
        for home, names, library in _LIBRARIES:
            if isinstance(g, tuple(getattr(sys.modules.get(home), name, ()) for name in names)):
                module = import_module(f"isohash.graph.adapters.{library}")
                _adapters[type(g)] = getattr(module, f"{library.title()}Adapter")
    return _adapters.get(type(g))


def library_counts_differ(g1: Any, g2: Any, node_label: Label, edge_label: Label) -> bool:
    """Whether two graphs of one library differ in size, and reading them would show no mistake."""
    kind = adapter_class(g1)
    if kind is None or kind is not adapter_class(g2):
        return False
    nodes, edges = _plain_names(node_label), _plain_names(edge_label)
    if nodes is None or edges is None:
        return False
    ours, theirs = kind.outline(g1, nodes, edges), kind.outline(g2, nodes, edges)
    if ours is None or theirs is None:
        return False
    return ours != theirs and ours.directed == theirs.directed


def _plain_names(label: Label) -> Sequence[str] | None:
    if label is None or type(label) is str:
        return () if label is None else (label,)
    return label if type(label) is list and all(type(name) is str for name in label) else None


def adapt(g: Any) -> Adapter:
    kind = adapter_class(g)
    if kind is None:
        raise TypeError(
            "expected a graph of networkx, igraph, rustworkx or rdflib, an RDKit molecule or an "
            f"isohash.Graph, not {type(g).__name__}"
        )
    return kind(g)
