"""Checks an adjacency or biadjacency matrix of numpy or scipy, and lists its entries."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from isohash._core.graph.incidence import MAX_SIZE
from isohash._core.runtime.call import Call
from isohash.graph.arrays import label_list, refuse_masked

_CELLS_AT_ONCE = 1 << 18  # between two looks at the clock


class NonZeros(NamedTuple):
    rows: NDArray[Any]
    columns: NDArray[Any]
    entries: NDArray[Any]
    n: int
    asymmetry: tuple[int, int] | None  # an entry that differs from its mirror image


def matrix_edges(matrix: Any, directed: Any) -> tuple[NDArray[Any], int, NDArray[Any] | None]:
    """The edges of a matrix's non-zero entries, its size, and the entries unless they are bools."""
    if not isinstance(directed, (bool, np.bool_)):
        raise TypeError(f"directed must be a bool, not {directed!r}")
    rows, columns, entries, n, asymmetry = non_zeros(matrix, Call())
    if not directed and asymmetry is not None:
        raise ValueError(
            f"the matrix is not symmetric: entries {asymmetry} and {asymmetry[::-1]} differ; "
            "pass directed=True for a directed graph"
        )
    if not directed:
        upper = rows <= columns
        rows, columns, entries = rows[upper], columns[upper], entries[upper]
    return np.column_stack([rows, columns]), n, None if entries.dtype == bool else entries


def non_zeros(matrix: Any, call: Call) -> NonZeros:
    """Row by row."""
    if hasattr(matrix, "columns") and hasattr(matrix, "iloc"):
        matrix = _with_columns_as_rows(matrix)
    matrix = _checked(matrix, True)
    n, blocks, asymmetry = matrix.shape[0], [], None
    step = max(
        1, _CELLS_AT_ONCE * n // max(matrix.size, 1)
    )  # a sparse one's size is what it stores
    for start in range(0, max(n, 1), step):
        rows, columns, entries = _listed(matrix[start : start + step] if step < n else matrix)
        blocks.append((rows + start, columns, entries))
        asymmetry = asymmetry or _first_asymmetry(matrix, *blocks[-1])
        call.check()
    rows, columns, entries = map(np.concatenate, zip(*blocks, strict=True))
    return NonZeros(rows, columns, entries, n, asymmetry)


def biadjacency_parts(
    matrix: Any, row_labels: Any, column_labels: Any
) -> tuple[list[Any], list[Any], NDArray[Any], NDArray[Any]]:
    """The nodes, their labels, the edges and theirs. A node's label begins with its side."""
    matrix = _checked(matrix, False)
    nodes, labels = [], []
    sides = zip(("row", "column"), matrix.shape, (row_labels, column_labels), strict=True)
    for side, count, given in sides:
        own = [None] * count if given is None else label_list(given, f"{side}_labels")
        if len(own) != count:
            raise ValueError(
                f"{side}_labels has length {len(own)}, but the matrix has {count} {side}s"
            )
        nodes += [(side, i) for i in range(count)]
        labels += [(side, label) for label in own]
    rows, columns, entries = _listed(matrix)
    return nodes, labels, np.column_stack([rows, columns + matrix.shape[0]]), entries


def _checked(matrix: Any, square: bool) -> Any:
    """A plain array, or sorted compressed rows of our own with no repeat and no zero."""
    refuse_masked(matrix, "the matrix")
    sparse, form = hasattr(matrix, "tocsr"), "square" if square else "rectangular"
    try:
        matrix = matrix if sparse else np.asarray(matrix)
    except ValueError:
        raise ValueError(f"the matrix must be {form}, but its rows differ in length") from None
    if matrix.dtype.kind not in "biufc":
        raise TypeError(f"the matrix must hold numbers or bools, not {matrix.dtype}")
    if len(matrix.shape) != 2 or (square and matrix.shape[0] != matrix.shape[1]):
        raise ValueError(f"the matrix must be {form}, not of shape {matrix.shape}")
    if (n := matrix.shape[0] if square else sum(matrix.shape)) > MAX_SIZE:
        raise ValueError(f"a matrix for {n:,} nodes is too large: the limit is {MAX_SIZE:,}")
    if sparse:
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    return matrix


def _with_columns_as_rows(frame: Any) -> Any:
    """A frame's columns in the order of its rows. In one from a file, their names are text."""
    rows, columns = ([str(name) for name in axis] for axis in (frame.index, frame.columns))
    if rows == columns or len(rows) != len(columns):
        return frame
    if set(rows) == set(columns) and len(set(rows)) == len(rows):
        place = {name: j for j, name in enumerate(columns)}
        return frame.iloc[:, [place[name] for name in rows]]
    if [str(i) for i in range(len(rows))] in (rows, columns):  # that axis has no names
        return frame
    raise ValueError(
        "the frame's columns do not name its rows; to pair them by position, give frame.to_numpy()"
    )


def _listed(block: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    rows, columns = block.nonzero()
    return rows, columns, block[rows, columns] if type(block) is np.ndarray else block.data


def _first_asymmetry(
    matrix: Any, rows: NDArray[Any], columns: NDArray[Any], entries: NDArray[Any]
) -> tuple[int, int] | None:
    if not len(rows):
        return None
    mirrored = np.asarray(matrix[columns, rows]).ravel()
    equal = (entries == mirrored) | ((entries != entries) & (mirrored != mirrored))
    at = equal.argmin()
    return None if equal[at] else (int(min(rows[at], columns[at])), int(max(rows[at], columns[at])))
