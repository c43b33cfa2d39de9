"""Sorts the labels of two graphs into classes of similar ones."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from math import fsum, inf
from numbers import Real
from typing import Any

from isohash._core.isomorphism.engine import joined_classes
from isohash._core.runtime.call import Call

_MOST_PAIRS = 250_000  # of labels; past it, only those that are near in sorted order are priced
_LEAST_NEAR, _MOST_NEAR = 2, 16  # on each side in that order
_QUANTILES = 8
_DEEPEST = 4
Classes = list[int]  # by label number


class SimilarLabels:
    """Those of the nodes or of the edges. `sides` has the label of each, by graph."""

    def __init__(
        self,
        call: Call,
        values: Sequence[Any],
        sides: Sequence[Sequence[int]],
        distance: Callable[[int, int], float],
    ) -> None:
        """The distance is infinite between labels that are not similar at all."""
        self.call, self.values, self.sides, self.distance = call, values, sides, distance
        self.ours, self.theirs = (set(side) for side in sides)
        self.least = [inf] * len(values), [inf] * len(values)  # by graph; see `nearest_pairs`
        self.is_tabled = len(self.ours) * len(self.theirs) <= _MOST_PAIRS

    @cached_property
    def order(self) -> list[int]:
        numbers = self.call.paced(sorted(self.ours | self.theirs))
        return [x for _, x in sorted((_sort_key(self.values[x], 0), x) for x in numbers)]

    @cached_property
    def nearest_pairs(self) -> set[tuple[int, int]]:
        """Each label with the other graph's that are nearest to it."""
        pairs = [(self.distance(a, b), a, b) for a, b in self.call.paced(self._candidates())]
        ours, theirs = self.least
        for gap, a, b in pairs:
            ours[a], theirs[b] = min(ours[a], gap), min(theirs[b], gap)
        return {(a, b) for gap, a, b in pairs if gap < inf and gap in (ours[a], theirs[b])}

    def least_total(self, deletion: float, insertion: float) -> float:
        """Each node or edge goes, or takes the nearest label at best."""
        if not (self.is_tabled and self.nearest_pairs):
            return 0
        sides = zip(self.sides, self.least, (deletion, insertion), strict=True)
        return max(fsum(min(least[x], price) for x in side) for side, least, price in sides)

    @cached_property
    def by_nearness(self) -> Classes:
        return self._joined(self.nearest_pairs)

    def are_classes_complete(self) -> bool:
        """Whether each class of `by_nearness` has only nearest pairs."""
        theirs = Counter(self.by_nearness[b] for b in self.theirs)
        return len(self.nearest_pairs) == sum(theirs[self.by_nearness[a]] for a in self.ours)

    def by_quantile(self) -> Classes:
        """Few classes, which values that drift past their neighbours seldom leave."""
        counts, classes = Counter(self.sides[0]) + Counter(self.sides[1]), [0] * len(self.values)
        below, total = 0, counts.total()
        for label in self.order:
            classes[label] = _QUANTILES * below // total
            below += counts[label]
        return classes

    def by_rank(self) -> Classes:
        """The lowest of one graph with the lowest of the other, and so on."""
        place = {label: i for i, label in enumerate(self.order)}
        ours, theirs = (sorted(side, key=place.__getitem__) for side in self.sides)
        return self._joined(zip(ours, theirs, strict=False))

    def _joined(self, pairs: Iterable[tuple[int, int]]) -> Classes:
        classes = [0] * len(self.values)
        for number, members in enumerate(joined_classes(len(classes), pairs)):
            for label in members:
                classes[label] = number
        return classes

    def _candidates(self) -> Iterator[tuple[int, int]]:
        if self.is_tabled:
            yield from product(self.ours, self.theirs)
            return
        near = min(_MOST_NEAR, max(_LEAST_NEAR, _MOST_PAIRS // (2 * len(self.order))))
        for order in (self.order, self.order[::-1]):
            ours, theirs = deque[int](maxlen=near), deque[int](maxlen=near)
            for label in order:
                if label in self.theirs:
                    theirs.append(label)
                    yield from ((a, label) for a in ours)
                if label in self.ours:
                    ours.append(label)
                    yield from ((label, b) for b in theirs)


def _sort_key(value: Any, depth: int) -> tuple[Any, ...]:
    """Any two compare, and near numbers get near keys."""
    if isinstance(value, Real) and value == value:
        return 0, value
    if isinstance(value, str):
        return 1, value
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, (tuple, list)) and depth < _DEEPEST:
        return 2, [_sort_key(item, depth + 1) for item in value]
    return (3,)
