"""Checks edge arrays and adjacency matrices, and packs them for the core."""

import operator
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
        node_labels = _label_list(node_labels, "node_labels")
    count = _vertex_count(n, ends, node_labels)
    colours, node_keys = _numbered(node_labels, count, "node_labels", "vertices")
    if edge_labels is not None:
        edge_labels = _label_list(edge_labels, "edge_labels")
    labels, edge_keys = _numbered(edge_labels, len(ends), "edge_labels", "edges")
    kinds = _packed_kinds(labels, directed, len(ends))
    incidence = from_packed(
        count, _packed(ends), kinds, b"" if colours is None else _packed(colours)
    )
    return incidence, node_keys, edge_keys


def _packed_kinds(labels: NDArray[np.int32] | None, directed: Any, m: int) -> bytes:
    if labels is None and directed is False:
        return b""
    flags = directed if type(directed) is bool else _directions(directed, m)
    return _packed((np.zeros(m, np.int32) if labels is None else 4 * labels) + flags)


def _packed(numbers: NDArray[Any]) -> bytes:
    return numbers.astype("<i4", copy=False).tobytes()


def _edge_array(edges: Any) -> NDArray[Any]:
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
        hint = "; transpose it" if ends.ndim == 2 and ends.shape[0] == 2 else ""
        raise ValueError(f"edges must have shape (m, 2), not {ends.shape}{hint}")
    if ends.dtype.kind not in "iu":
        raise TypeError(
            f"edges must be integers that fit in 64 bits, not {ends.dtype}; "
            "for other nodes, use a networkx graph"
        )
    return ends


def _vertex_count(n: Any, ends: NDArray[Any], node_labels: list[Any] | None) -> int:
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


def _label_list(labels: Any, name: str) -> list[Any]:
    if type(labels) is list:
        return labels.copy()
    if isinstance(labels, (Mapping, Set)) or not np.iterable(labels):
        raise TypeError(f"{name} must be a sequence of labels, not {type(labels).__name__}")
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


def matrix_edges(matrix: Any, directed: Any) -> tuple[NDArray[Any], int, NDArray[Any] | None]:
    """The edges of a matrix's non-zero entries, its size, and the entries unless they are bools."""
    if not isinstance(directed, (bool, np.bool_)):
        raise TypeError(f"directed must be a bool, not {directed!r}")
    rows, columns, entries, n = _non_zeros(matrix)
    if not directed:
        _check_symmetric(rows, columns, entries)
        upper = rows <= columns
        rows, columns, entries = rows[upper], columns[upper], entries[upper]
    return np.column_stack([rows, columns]), n, None if entries.dtype == bool else entries


def _non_zeros(matrix: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], int]:
    sparse = hasattr(matrix, "tocoo")
    try:
        matrix = matrix if sparse else np.asarray(matrix)
    except ValueError:
        raise ValueError("the matrix must be square, but its rows differ in length") from None
    if matrix.dtype.kind not in "biufc":
        raise TypeError(f"the matrix must hold numbers or bools, not {matrix.dtype}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, not of shape {matrix.shape}")
    if not sparse:
        rows, columns = np.nonzero(matrix)
        return rows, columns, matrix[rows, columns], len(matrix)
    listed = matrix.tocoo(copy=True)
    listed.sum_duplicates()
    kept = listed.data != 0
    return listed.row[kept], listed.col[kept], listed.data[kept], matrix.shape[0]


def _check_symmetric(rows: NDArray[Any], columns: NDArray[Any], entries: NDArray[Any]) -> None:
    by_row, by_column = np.lexsort((columns, rows)), np.lexsort((rows, columns))
    here, mirrored = entries[by_row], entries[by_column]
    equal = (here == mirrored) | ((here != here) & (mirrored != mirrored))
    equal &= (rows[by_row] == columns[by_column]) & (columns[by_row] == rows[by_column])
    if not equal.all():
        at = np.argmin(equal)
        i, j = min(
            (rows[by_row[at]], columns[by_row[at]]), (columns[by_column[at]], rows[by_column[at]])
        )
        raise ValueError(
            f"the matrix is not symmetric: entries ({i}, {j}) and ({j}, {i}) differ; "
            "pass directed=True for a directed graph"
        )
