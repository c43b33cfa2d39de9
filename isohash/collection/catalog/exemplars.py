"""A graph as the columns of a row. These bytes are permanent."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from isohash._core.collection.forms.jobs import numbered_incidence, stored_job
from isohash._core.graph.incidence import from_packed
from isohash._core.graph.label_keys import label_key, label_value
from isohash.collection.catalog.database import Damage
from isohash.graph.label_bytes import UnencodableLabel, decode_label, encode_label
from isohash.graph.labelling import Labelling
from isohash.graph.numbered import UNLABELLED, NumberedGraph, is_auxiliary
from isohash.graph.prepared import Graph, assemble
from isohash.graph.recognition import of_exemplar
from isohash.identity.hashes import encoded_labels

COLUMNS = "node_count, edge_ends, edge_kinds, node_kinds, node_labels, edge_labels, nodes, directed"
_DIRECTION_OF = bytes(byte & 1 for byte in range(256))


def to_row(graph: NumberedGraph) -> tuple[Any, ...]:
    """Its labels are numbered as in its canonical form."""
    node_labels, edge_labels = encoded_labels(graph)
    incidence = numbered_incidence(stored_job(graph._incidence, node_labels, edge_labels))
    of_nodes = None if graph._node_keys is UNLABELLED else _encoded_table(node_labels)
    of_edges = None if graph._edge_keys is UNLABELLED else _encoded_table(edge_labels)
    return *incidence.packed(), of_nodes, of_edges, _encoded_nodes(graph), int(graph._directed)


def kind_of(row: Sequence[Any]) -> str:
    """A letter for each thing that may not fit another graph of the catalog.

    They are nodes, node labels, edge labels, undirected edges, arcs, and a declared direction.
    """
    node_count, ends, kinds, _, node_labels, edge_labels, _, directed = row
    directions = (kinds[::4].translate(_DIRECTION_OF) or b"\0") if ends else b""
    of_nodes = ("n" if node_count else "") + ("N" if node_labels else "")
    of_edges = ("E" if ends and edge_labels else "") + ("u" if 0 in directions else "")
    return of_nodes + of_edges + ("a" if 1 in directions else "") + ("D" if directed else "")


def from_row(row: Sequence[Any], named: Labelling | None = None) -> Graph:
    """`named` is for a graph that the user will see."""
    try:
        incidence = from_packed(*row[:4])
        node_keys, edge_keys, names = map(_decoded, row[4:7])
        nodes = None if names is None else [label_value(name) for name in names]
        graph = assemble(incidence, nodes, node_keys, edge_keys, bool(row[7]))
        incidence.check_labels(len(graph._node_keys), len(graph._edge_keys))
        if nodes is not None and len(set(nodes)) != _node_count(graph):
            raise ValueError("its nodes do not fit its edges")
        graph._labelling = named and of_exemplar(graph, named)
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError) as error:
        raise Damage(f"an exemplar cannot be read: {error}") from None
    return graph


def _decoded(data: bytes | None) -> Any:
    """Small graphs repeat their tables of labels."""
    return data and (_decoded_once if len(data) < 1000 else decode_label)(data)


_decoded_once = lru_cache(256)(decode_label)


def _encoded_table(labels: list[bytes]) -> bytes:
    return b"T%x:%b" % (len(labels), b"".join(sorted(labels)))


def _node_count(graph: NumberedGraph) -> int:
    """The vertices before the auxiliary vertices."""
    colours, keys = graph._incidence.colours(), graph._node_keys
    while len(colours) > len(graph) and is_auxiliary(keys[colours[-1]]):
        colours.pop()
    return len(colours)


def _encoded_nodes(graph: NumberedGraph) -> bytes | None:
    """With auxiliary vertices the nodes are always written, since that is how those are counted."""
    data = _encoded_names(graph._nodes)
    return (
        encode_label(tuple(range(len(graph)))) if data is None and graph._has_auxiliary() else data
    )


def _encoded_names(nodes: Sequence[Any]) -> bytes | None:
    """None stands for 0 to n - 1, which also replace nodes that would not come back equal."""
    if nodes == range(len(nodes)):
        return None
    names = tuple(nodes)
    if names == tuple(range(len(names))):
        return None
    try:
        data = encode_label(label_key(names))
    except (UnencodableLabel, ValueError):
        return None
    return data if label_value(decode_label(data)) == names else None
