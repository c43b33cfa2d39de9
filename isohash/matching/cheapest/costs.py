"""The caller's costs, checked, and looked up by arrays of vertices."""

from itertools import starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isohash.question.pair import GraphPair

Vertices = NDArray[np.intp]
Floats = NDArray[np.float64]


def checked_matrix(cost: Any, shape: tuple[int, int]) -> Floats:
    try:
        matrix = np.asarray(cost)
    except ValueError:
        raise ValueError(
            f"cost must have the shape {shape}, but its rows differ in length"
        ) from None
    if matrix.dtype.kind not in "biuf":
        raise TypeError(
            f"cost must be a function or an array of real numbers, not of {matrix.dtype}"
        )
    if matrix.shape != shape and not (matrix.size == 0 and 0 in shape):
        raise ValueError(
            f"cost must have the shape {shape} of the graphs' nodes, not {matrix.shape}"
        )
    matrix = matrix.astype(np.float64, copy=False)
    if not (matrix > -np.inf).all():
        i, j = np.argwhere(~(matrix > -np.inf))[0]
        raise ValueError(f"cost[{i}, {j}] is {matrix[i, j]}; a cost must be a number or infinity")
    return matrix


class Costs:
    """Auxiliary vertices cost nothing. A function is asked once about each possible pair."""

    def __init__(self, pair: GraphPair, cost: Any) -> None:
        self.pair, self.cost = pair, cost
        self.known: dict[tuple[int, int], float] = {}

    def of(self, ours: Vertices, theirs: Vertices) -> Floats:
        ours, theirs = np.broadcast_arrays(ours, theirs)
        shown = ours < len(self.pair.first)
        result = np.zeros(ours.shape)
        if callable(self.cost):
            pairs = zip(ours[shown].tolist(), theirs[shown].tolist(), strict=True)
            result[shown] = list(starmap(self._ask, self.pair.call.paced(pairs)))
        elif shown.any():
            result[shown] = self.cost[ours[shown], theirs[shown]]
        return result

    def _ask(self, v: int, w: int) -> float:
        if (v, w) not in self.known:
            nodes = self.pair.first._nodes[v], self.pair.second._nodes[w]
            value = self.cost(*nodes)
            if not hasattr(value, "__float__"):
                raise TypeError(f"cost{nodes!r} is {value!r}, which is no number")
            if not float(value) > -np.inf:
                raise ValueError(f"cost{nodes!r} is {value}; a cost must be a number or infinity")
            self.known[v, w] = float(value)
        return self.known[v, w]
