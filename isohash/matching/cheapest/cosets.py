"""The cheapest element of a permutation group: branch and bound down its stabiliser chain."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from isohash._core.runtime.call import Call
from isohash.matching.cheapest.costs import Floats, Vertices


class StrongGenerator(NamedTuple):
    level: int
    base_point: int  # of that level
    permutation: Vertices


class Subgroup:
    """A stabiliser in the chain, or a direct factor of one. `parts` are those of the next."""

    def __init__(self, call: Call, generators: list[StrongGenerator]) -> None:
        level, base, _ = min(generators, key=lambda strong: strong.level)
        permutations = [permutation for *_, permutation in generators]
        orbit = _orbits(permutations)
        self.support = np.flatnonzero(np.bincount(orbit)[orbit] > 1)
        self.same_orbit = orbit[self.support, None] == orbit[self.support]
        self.transversal = _transversal(call, base, permutations, self.support)
        self.parts = direct_factors(call, [strong for strong in generators if strong.level > level])
        moved = [part.support for part in self.parts]
        self.settled = np.setdiff1d(self.support, np.concatenate(moved)) if moved else self.support

    def bound(self, costs: Floats, image: Vertices) -> float:
        """No point can do better than its cheapest image within its orbit."""
        options = np.where(
            self.same_orbit, costs[np.ix_(self.support, image[self.support])], np.inf
        )
        return float(max(options.min(axis=0).sum(), options.min(axis=1).sum()))

    def improve(self, call: Call, costs: Floats, image: Vertices, limit: float) -> float:
        """Vary `image` on the support to its least cost, if under `limit`; else return infinity."""
        best, cosets = None, []
        for element in self.transversal:
            call.check()
            varied = image.copy()
            varied[self.support] = image[element]
            bounds = [part.bound(costs, varied) for part in self.parts]
            settled = float(costs[self.settled, varied[self.settled]].sum())
            cosets.append((settled + sum(bounds), settled, bounds, varied))
        for least, total, bounds, varied in sorted(cosets, key=lambda coset: coset[0]):
            if least >= limit:
                break
            for i, part in enumerate(self.parts):
                if total < np.inf:
                    total += part.improve(call, costs, varied, limit - total - sum(bounds[i + 1 :]))
            if total < limit:
                limit, best = total, varied
        if best is None:
            return np.inf
        image[self.support] = best[self.support]
        return limit


def direct_factors(call: Call, generators: list[StrongGenerator]) -> list[Subgroup]:
    """Generators that share no point, even through others, can be chosen apart."""
    if not generators:
        return []
    moved = [np.flatnonzero(g != np.arange(len(g))) for *_, g in generators]
    rings = [_ring(points, len(generators[0].permutation)) for points in moved]
    part_of, parts = _orbits(rings), defaultdict(list)
    for strong, points in zip(generators, moved, strict=True):
        parts[part_of[points[0]]].append(strong)
    return [Subgroup(call, part) for part in parts.values()]


def _ring(points: Vertices, size: int) -> Vertices:
    permutation = np.arange(size)
    permutation[points] = np.roll(points, 1)
    return permutation


def _orbits(permutations: list[Vertices]) -> Vertices:
    """Each point's orbit, by its least point."""
    least = np.arange(len(permutations[0]))
    while True:
        before = least.copy()
        for permutation in permutations:
            np.minimum.at(least, least, least[permutation])
            least = least[least]
        if np.array_equal(least, before):
            return least


def _transversal(
    call: Call, base: int, permutations: list[Vertices], support: Vertices
) -> list[Vertices]:
    """For each point of the base's orbit, an element that takes it there; on the support only."""
    at = int(np.searchsorted(support, base))
    elements, reached = [support], {base}
    for element in elements:
        call.check()
        for permutation in permutations:
            if (point := int(permutation[element[at]])) not in reached:
                reached.add(point)
                elements.append(permutation[element])
    return elements
