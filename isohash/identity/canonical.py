"""Canonical forms: one numbering of the nodes that all isomorphic graphs arrive at."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from isohash._core.collection.forms.jobs import (
    Form,
    Job,
    canonical_form,
    numbered_incidence,
    stored_job,
)
from isohash._core.graph.networkx_dicts import is_networkx
from isohash._core.runtime.call import Call
from isohash.graph.adapters.registry import adapt
from isohash.graph.label_bytes import encode_label
from isohash.graph.labelling import Label, plain_label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import AnyGraph, Graph, assemble
from isohash.graph.reading import GraphReader
from isohash.graph.rows import refuse_rows
from isohash.identity.hashes import encoded_labels

if TYPE_CHECKING:
    import networkx as nx

# Any change to the core that alters a canonical graph needs a new tag; catalogs then re-index.
SCHEME = "c1"


def job_of(graph: NumberedGraph) -> Job:
    node_labels, edge_labels = encoded_labels(graph)
    return stored_job(graph._incidence, node_labels, edge_labels)


def _in_rank_order(graph: NumberedGraph) -> NumberedGraph:
    """With its labels numbered as in its canonical form."""
    node_keys, edge_keys = (
        keys if len(keys) < 2 else sorted(keys, key=encode_label)
        for keys in (graph._node_keys, graph._edge_keys)
    )
    incidence = numbered_incidence(job_of(graph))
    return assemble(
        incidence, graph._nodes, node_keys, edge_keys, graph._directed, graph._labelling
    )


def tagged(form: Form) -> str:
    return f"{SCHEME}:{form.digest.hex()}"


def _form(
    g: Any, node_label: Label, edge_label: Label, timeout: float | None
) -> tuple[NumberedGraph, Form]:
    call = Call(timeout)
    is_ready = type(g) is Graph and node_label is None and edge_label is None
    graph = g if is_ready else GraphReader(node_label, edge_label).read(g, call)
    return graph, canonical_form(call, job_of(graph))


def canonical_order(
    g: AnyGraph, *, node_label: Label = None, edge_label: Label = None, timeout: float | None = None
) -> list[Any]:
    """The nodes in canonical order: zip the orders of two isomorphic graphs to get a mapping.

    Parameters
    ----------
    g : networkx graph or Graph
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
    timeout : seconds, optional
    """
    graph, form = _form(g, node_label, edge_label, timeout)
    return [graph._nodes[v] for v in form.order() if v < len(graph)]


def canonical_graph(
    g: AnyGraph, *, node_label: Label = None, edge_label: Label = None, timeout: float | None = None
) -> nx.Graph[Any]:
    """A networkx graph on 0 to n - 1, numbered by `canonical_order`.

    Isomorphic graphs of one class give equal results, down to the order of the edges. Only the
    labels are kept: under their own names, or as `label` when they come from a function or from a
    `Graph`.
    """
    from isohash.graph.export import export

    if isinstance(g, Graph):
        refuse_rows(g, "canonical_graph", "use canonical_order or canonical_hash")
    graph, form = _form(g, node_label, edge_label, timeout)
    graph = _in_rank_order(graph)
    order = sorted(form.order(), key=lambda v: v >= len(graph))  # auxiliary vertices go last
    if is_networkx(g):
        return export(graph, order, g, node_label, edge_label)
    if isinstance(g, Graph) or adapt(g).expand(label := plain_label(node_label)) != (label, None):
        return export(graph, order)
    return export(graph, order, None, node_label, edge_label)


def canonical_hash(
    g: AnyGraph, *, node_label: Label = None, edge_label: Label = None, timeout: float | None = None
) -> str:
    """An identifier that two graphs share exactly when they are isomorphic, labels included.

    It is the scheme tag `c1:` and the SHA-256 of the canonical form, the same in every process, on
    every platform and in every release. The arguments are those of `canonical_order`.
    """
    _, form = _form(g, node_label, edge_label, timeout)
    return tagged(form)
