"""Canonical forms: one numbering of the nodes that all isomorphic graphs arrive at."""

from __future__ import annotations

from hashlib import sha256
from typing import TYPE_CHECKING, Any

from isohash._core.engine import canonical_form
from isohash._core.run import Call
from isohash.graph import AnyGraph, Graph, GraphReader, Label, assemble
from isohash.hashing import encoded_labels

if TYPE_CHECKING:
    import networkx as nx

# Any change to the core that alters a canonical order needs a new tag; catalogs then re-index.
SCHEME = "c1"


class Form:
    """A graph whose labels are numbered in the order of their bytes, and its canonical order."""

    __slots__ = ("certificate", "edge_labels", "graph", "node_labels", "order")

    def __init__(self, call: Call, graph: Graph) -> None:
        node_labels, edge_labels = encoded_labels(graph)
        self.node_labels, self.edge_labels = sorted(node_labels), sorted(edge_labels)
        if node_labels != self.node_labels or edge_labels != self.edge_labels:
            node_ranks, node_keys = _ranked(node_labels, graph._node_keys)
            edge_ranks, edge_keys = _ranked(edge_labels, graph._edge_keys)
            incidence = graph._incidence.renumbered(node_ranks, edge_ranks)
            graph = assemble(incidence, graph._nodes, node_keys, edge_keys, graph._directed)
        self.graph = graph
        self.order, self.certificate = canonical_form(call, graph._incidence)

    def digest(self) -> bytes:
        # A table is written only if it is in use, so an edgeless graph has one form.
        node_labels = self.node_labels if len(self.graph) else []
        edge_labels = self.edge_labels if self.graph._incidence.edge_count else []
        header = b"%x,%x:" % (len(node_labels), len(edge_labels))
        return sha256(b"".join([header, *node_labels, *edge_labels, self.certificate])).digest()


def _ranked(labels: list[bytes], keys: Any) -> tuple[list[int], Any]:
    if len(labels) < 2:
        return [0], keys
    order = sorted(range(len(labels)), key=labels.__getitem__)
    return sorted(range(len(order)), key=order.__getitem__), [keys[number] for number in order]


def _form(g: AnyGraph, node_label: Label, edge_label: Label, timeout: float | None) -> Form:
    call = Call(timeout)
    return Form(call, GraphReader(node_label, edge_label).read(g, call))


def canonical_order(
    g: AnyGraph,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> list[Any]:
    """The nodes in canonical order: zip the orders of two isomorphic graphs to get a mapping.

    Parameters
    ----------
    g : networkx graph or Graph
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
    timeout : seconds, optional
    """
    form = _form(g, node_label, edge_label, timeout)
    return [form.graph._nodes[v] for v in form.order]


def canonical_graph(
    g: AnyGraph,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> nx.Graph[Any]:
    """A networkx graph on 0 to n - 1, numbered by `canonical_order`.

    Isomorphic graphs of one class give equal results, down to the order of the edges. Only the
    labels are kept: under their own names, or as `label` when they come from a function or from a
    `Graph`.
    """
    from isohash.export import export

    form = _form(g, node_label, edge_label, timeout)
    if isinstance(g, Graph):
        return export(form.graph, form.order)
    return export(form.graph, form.order, g, node_label, edge_label)


def canonical_hash(
    g: AnyGraph,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> str:
    """An identifier that two graphs share exactly when they are isomorphic, labels included.

    It is a scheme tag such as `c1:` and the SHA-256 of the canonical form. Values with one tag are
    the same in every process and on every platform. A later release may change the tag, so keep
    graphs for the long term in a `Catalog`. The arguments are those of `canonical_order`.
    """
    return f"{SCHEME}:{_form(g, node_label, edge_label, timeout).digest().hex()}"
