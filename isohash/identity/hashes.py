"""The paper's vertex and graph hashes."""

import operator
from collections.abc import Iterable
from typing import Any

from isohash._core.digests.codes import Digests
from isohash._core.graph.numbering import encoded_keys
from isohash._core.runtime.call import Call
from isohash.graph.content_keys import content_key
from isohash.graph.label_bytes import UnencodableLabel, encode_label
from isohash.graph.labelling import Label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import AnyGraph
from isohash.graph.reading import GraphReader
from isohash.graph.rows import is_row_key


def vertex_hashes(
    g: AnyGraph,
    depth: int | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> dict[Any, str]:
    """Hash each node's neighbourhood. An isomorphism only pairs nodes of equal hash.

    Parameters
    ----------
    g : networkx graph or Graph
    depth : int, optional
        Take this many generations for every node, which makes hashes comparable between different
        graphs. By default each node goes deeper until it is distinct or has seen its whole
        component, which costs up to O(orbits x edges).
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
    timeout : seconds, optional

    Returns
    -------
    dict
        32 hex digits for each node. The values are the same in every release.
    """
    return dict(_coded_nodes(Call(timeout), g, depth, node_label, edge_label))


def vertex_classes(
    g: AnyGraph,
    depth: int | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> list[list[Any]]:
    """Group the nodes by their `vertex_hashes`, in the graph's order.

    Nodes of one class need not be truly interchangeable; `automorphisms` gives exact orbits.

    Examples
    --------
    >>> vertex_classes(nx.path_graph(5))
    [[0, 4], [1, 3], [2]]
    """
    classes: dict[str, list[Any]] = {}
    for node, code in _coded_nodes(Call(timeout), g, depth, node_label, edge_label):
        classes.setdefault(code, []).append(node)
    return list(classes.values())


def graph_hash(
    g: AnyGraph,
    depth: int | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> str:
    """The paper's identifier of a graph: 32 hex digits, the same in every release.

    Isomorphic graphs have equal hashes, but equal hashes do not prove isomorphism: the 4x4 rook's
    graph and the Shrikhande graph share one. `canonical_hash` is exact. The arguments are those of
    `vertex_hashes`.
    """
    _, digests = _digests(Call(timeout), g, depth, node_label, edge_label)
    return digests.graph_code()


def _coded_nodes(
    call: Call, g: AnyGraph, depth: int | None, node_label: Label, edge_label: Label
) -> Iterable[tuple[Any, str]]:
    graph, digests = _digests(call, g, depth, node_label, edge_label)
    return zip(graph._nodes, call.paced(digests.vertex_codes()), strict=False)  # less the auxiliary


def _digests(
    call: Call, g: AnyGraph, depth: int | None, node_label: Label, edge_label: Label
) -> tuple[NumberedGraph, Digests]:
    if depth is not None:
        if isinstance(depth, bool) or not hasattr(depth, "__index__"):
            raise TypeError(f"depth must be an integer or None, not {depth!r}")
        if operator.index(depth) < 0:
            raise ValueError(f"depth must not be negative, but it is {depth}")
    graph = GraphReader(node_label, edge_label).read(g, call)
    if depth is not None:
        depth = min(operator.index(depth), len(graph._incidence) + 1)
    nodes = _encoded(graph, map(content_key, graph._node_keys), "node")
    edges = _encoded(graph, map(content_key, graph._edge_keys), "edge")
    return graph, Digests(call, graph._incidence, nodes, edges, depth)


def encoded_labels(graph: NumberedGraph) -> tuple[list[bytes], list[bytes]]:
    """The bytes of the graph's node labels and edge labels, by number."""
    try:
        of_nodes = encoded_keys(graph._node_keys, encode_label)
        return of_nodes, encoded_keys(graph._edge_keys, encode_label)
    except UnencodableLabel:
        return _encoded(graph, graph._node_keys, "node"), _encoded(graph, graph._edge_keys, "edge")


def _encoded(graph: NumberedGraph, keys: Iterable[Any], part: str) -> list[bytes]:
    """One by one, so that an error can name its node or edge."""
    encoded: list[bytes] = []
    try:
        for key in keys:
            encoded.append(encode_label(key))
    except UnencodableLabel as error:
        if part == "node" and is_row_key(graph._node_keys[len(encoded)]):
            raise TypeError(
                f"a relation's name holds a value of type {error.type_name}, which cannot be "
                "hashed in a stable way; use numbers, strings, bytes or tuples of them"
            ) from None
        raise TypeError(
            f"the label of {_bearer(graph, part, len(encoded))} holds a value of type "
            f"{error.type_name}, which cannot be hashed in a stable way; pass a function as "
            f"{part}_label that returns numbers, strings, bytes or containers of them"
        ) from None
    return encoded


def _bearer(graph: NumberedGraph, part: str, number: int) -> str:
    nodes = graph._nodes
    if part == "node":
        return f"node {nodes[graph._incidence.colours().index(number)]!r}"
    u, v = next(ends for *ends, _, label in graph._incidence.edges() if label == number)
    return f"edge {(nodes[u], nodes[v])!r}"
