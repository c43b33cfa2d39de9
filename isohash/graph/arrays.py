"""Checks edge arrays, and packs them for the core."""

import operator
from collections import Counter
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isohash._core.graph.incidence import MAX_SIZE, Incidence, from_packed
from isohash._core.graph.numbering import Numbering

Keys = Sequence[Any] | None


def pack_edges(
    edges: Any, n: Any, directed: Any, node_labels: Any, edge_labels: Any
) -> tuple[Incidence, Keys, Keys]:
    """The incidence lists, and the keys of the node labels and edge labels by number."""
    ends = _edge_array(edges)
    if node_labels is not None:
        node_labels = label_list(node_labels, "node_labels")
    count = vertex_count(n, ends, node_labels)
    colours, node_keys = _numbered(node_labels, count, "node_labels", "vertices")
    if edge_labels is not None:
        edge_labels = label_list(edge_labels, "edge_labels")
    labels, edge_keys = _numbered(edge_labels, len(ends), "edge_labels", "edges")
    kinds = _packed_kinds(labels, directed, len(ends))
    incidence = from_packed(
        count, packed_numbers(ends), kinds, b"" if colours is None else packed_numbers(colours)
    )
    return incidence, node_keys, edge_keys


def _packed_kinds(labels: NDArray[np.int32] | None, directed: Any, m: int) -> bytes:
    if labels is None and directed is False:
        return b""
    flags = directed if type(directed) is bool else _directions(directed, m)
    return packed_numbers((np.zeros(m, np.int32) if labels is None else 4 * labels) + flags)


def packed_numbers(numbers: NDArray[Any]) -> bytes:
    return numbers.astype("<i4", copy=False).tobytes()


def refuse_masked(array: Any, name: str) -> None:
    if hasattr(array, "filled") and np.ma.is_masked(array):
        raise ValueError(f"{name} has masked entries; say what they mean with filled()")


def _edge_array(edges: Any) -> NDArray[Any]:
    refuse_masked(edges, "edges")
    if not hasattr(edges, "__array__"):
        try:
            edges = list(edges)
        except TypeError:
            raise TypeError(
                f"edges must be pairs of integers, not {type(edges).__name__}"
            ) from None
    try:
        ends = np.asarray(edges)
    except ValueError:
        raise ValueError("edges must have shape (m, 2), but its rows differ in length") from None
    if ends.shape in ((0,), (0, 2)):
        return np.empty((0, 2), np.int32)
    if ends.ndim != 2 or ends.shape[1] != 2:
        hint = (
            "; for an edge index, use Graph.from_edge_index"
            if ends.ndim == 2 and ends.shape[0] == 2
            else ""
        )
        raise ValueError(f"edges must have shape (m, 2), not {ends.shape}{hint}")
    if ends.dtype.kind not in "iu":
        raise TypeError(
            f"edges must be integers that fit in 64 bits, not {ends.dtype}; "
            "for other nodes, use a networkx graph"
        )
    return ends


def vertex_count(n: Any, ends: NDArray[Any], node_labels: list[Any] | None) -> int:
    needed = int(ends.max()) + 1 if len(ends) else 0
    if n is None:
        n = needed if node_labels is None else len(node_labels)
    elif isinstance(n, bool) or not hasattr(n, "__index__"):
        raise TypeError(f"n must be an integer, not {n!r}")
    count = operator.index(n)
    if count < 0 and not len(ends):
        raise ValueError(f"n must not be negative, but it is {count}")
    if max(count, len(ends)) > MAX_SIZE:
        raise ValueError(
            f"a graph of {count:,} vertices and {len(ends):,} edges is too large: "
            f"the limit for each is {MAX_SIZE:,}"
        )
    if len(ends) and (needed > count or ends.min() < 0):
        row = int(np.flatnonzero(((ends < 0) | (ends >= count)).any(axis=1))[0])
        raise ValueError(
            f"edge {row} is {tuple(ends[row].tolist())}, out of range for {count} vertices"
        )
    return count


def _directions(directed: Any, m: int) -> NDArray[np.int32]:
    flags = np.asarray(directed)
    if flags.size and (flags.dtype.kind not in "biu" or flags.min() < 0 or flags.max() > 1):
        raise TypeError(f"directed must be a bool, or one bool for each edge, not {directed!r}")
    if flags.shape not in ((), (m,)):
        raise ValueError(f"directed has shape {flags.shape}, but the graph has {m} edges")
    return flags.astype(np.int32)


def label_list(labels: Any, name: str) -> list[Any]:
    if type(labels) is list:
        return labels.copy()
    if isinstance(labels, (Mapping, Set)) or not np.iterable(labels):
        raise TypeError(f"{name} must be a sequence of labels, not {type(labels).__name__}")
    labels = as_array(labels) if hasattr(labels, "detach") else labels
    if isinstance(labels, np.ndarray) and labels.dtype.kind not in "mM":
        return list(labels.tolist())
    return list(labels)


def _numbered(
    labels: list[Any] | None, count: int, name: str, counted: str
) -> tuple[NDArray[np.int32] | None, Keys]:
    if labels is None:
        return None, None
    if len(labels) != count:
        raise ValueError(f"{name} has length {len(labels)}, but the graph has {count} {counted}")
    numbering = Numbering()
    return np.array(numbering.number_values(labels), np.int32), numbering.keys


def as_array(values: Any) -> NDArray[Any]:
    """A tensor may be on another device, track gradients, or have a type that numpy lacks."""
    return np.asarray(values.tolist() if _is_awkward_tensor(values) else values)


def _is_awkward_tensor(values: Any) -> bool:
    return hasattr(values, "detach") and (not values.is_cpu or values.is_floating_point())


def index_ends(edge_index: Any) -> NDArray[Any]:
    """The rows of two ends that an edge index has as its columns."""
    refuse_masked(edge_index, "edge_index")
    try:
        index = as_array(edge_index)
    except ValueError:
        raise ValueError("edge_index must have shape (2, m), but its rows differ") from None
    if index.shape != (0,) and (index.ndim != 2 or len(index) != 2):
        hint = "; for rows of edges, use Graph.from_edges" if index.shape[1:] == (2,) else ""
        raise ValueError(f"edge_index must have shape (2, m), not {index.shape}{hint}")
    return _edge_array(index.T)


def goes_both_ways(ends: NDArray[Any], labels: NDArray[Any] | None) -> bool:
    """Whether the edges are the same when all are turned round."""
    tails, heads = ends.T.astype(np.int64)
    forward, backward = tails << 32 | heads, heads << 32 | tails
    if labels is None:
        return bool(np.array_equal(np.sort(forward), np.sort(backward)))
    ours, theirs = np.lexsort((labels, forward)), np.lexsort((labels, backward))
    return bool(((forward[ours] == backward[theirs]) & (labels[ours] == labels[theirs])).all())


def index_edges(
    edge_index: Any, n: Any, directed: Any, edge_labels: Any
) -> tuple[NDArray[Any], bool, list[Any] | None]:
    """The arguments of `from_edges`. Unless directed, opposite edges make one."""
    if directed is not None and not isinstance(directed, (bool, np.bool_)):
        raise TypeError(f"directed must be a bool or None, not {directed!r}")
    ends = index_ends(edge_index)
    vertex_count(n, ends, None)
    labels = None if edge_labels is None else label_list(edge_labels, "edge_labels")
    numbers, _ = _numbered(labels, len(ends), "edge_labels", "edges")
    mirrored = not directed and goes_both_ways(ends, numbers)
    if directed or (directed is None and not mirrored):
        return ends, True, labels
    kept = (
        np.flatnonzero(ends[:, 0] <= ends[:, 1]) if mirrored else _without_opposites(ends, numbers)
    )
    return ends[kept], False, None if labels is None else [labels[i] for i in kept.tolist()]


def _without_opposites(ends: NDArray[Any], numbers: NDArray[Any] | None) -> NDArray[Any]:
    """For an index that lists some edges only once."""
    labels = [0] * len(ends) if numbers is None else numbers.tolist()
    unpaired: Counter[tuple[int, int, int]] = Counter()
    kept = []
    for i, ((u, v), label) in enumerate(zip(ends.tolist(), labels, strict=True)):
        if u != v and unpaired[v, u, label]:
            unpaired[v, u, label] -= 1
        else:
            unpaired[u, v, label] += 1
            kept.append(i)
    left = {(u, v) for u, v, _ in +unpaired if u != v}
    if odd := next((pair for pair in left if pair[::-1] in left), None):
        raise ValueError(f"the two directions of the edge {odd} have different labels")
    return np.array(kept, np.intp)
