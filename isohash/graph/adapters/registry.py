"""Finds a graph's adapter."""

import sys
from importlib import import_module
from typing import Any

from isohash.graph.adapters.base import Adapter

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


def adapt(g: Any) -> Adapter:
    kind = adapter_class(g)
    if kind is None:
        raise TypeError(
            "expected a graph of networkx, igraph, rustworkx or rdflib, an RDKit molecule or an "
            f"isohash.Graph, not {type(g).__name__}"
        )
    return kind(g)
