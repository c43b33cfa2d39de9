"""Breaks a pattern's symmetries by constraints on the order of images (Grochow and Kellis)."""

from collections import Counter
from collections.abc import Collection, Iterator
from math import factorial
from typing import NamedTuple

from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call
from isohash.identity.factored_group import FactoredGroup, Swaps

_MOST_OPTIONAL_BASES = 16


class Constraints(NamedTuple):
    """Of every `multiple` mappings that differ by an automorphism, exactly one keeps them."""

    floors: dict[int, int]  # a vertex, and one whose image must be lower
    next_twins: dict[int, int]
    multiple: int


def break_symmetry(
    call: Call,
    pattern: Incidence,
    wholly: bool = False,
    spare_leaves: bool = False,
    shared: Collection[int] = (),
) -> Constraints:
    """`spare_leaves` leaves unconstrained the vertices that a count handles by arithmetic.

    It leaves out the `shared` vertices too, whose images may be equal.
    """
    links = {(min(u, v), max(u, v)) for u, v, _, _ in pattern.edges() if u != v}
    degrees = Counter(v for link in links for v in link)
    barred = {v for v in range(len(pattern)) if spare_leaves and degrees[v] < 2}.union(shared)
    colours = pattern.colours()
    floors, next_twins, multiple = {}, {}, 1
    step = max(colours) + 1
    ranks: dict[tuple[int, int], int] = {}
    for twins in twin_classes(FactoredGroup(call, pattern)):
        if twins[0] in barred or (spare_leaves and len(twins) > 2 and twins[:2] not in links):
            barred.update(twins)
            continue
        barred.update(twins[1:])  # the first stands for them all in what follows
        multiple *= factorial(len(twins))
        for rank, twin in enumerate(twins[1:]):
            floors[twin], next_twins[twins[rank]] = twins[rank], twin
            colours[twin] = step + ranks.setdefault((colours[twin], rank), len(ranks))
    most_bases = len(pattern) if wholly else _MOST_OPTIONAL_BASES
    group = FactoredGroup(call, pattern.recoloured(colours))
    for _ in range(most_bases):
        orbits = [orbit for orbit in group.orbits() if len(orbit) > 1 and orbit[0] not in barred]
        if not orbits:
            break
        base, *others = max(orbits, key=lambda orbit: degrees[orbit[0]])
        floors.update(dict.fromkeys(others, base))
        multiple *= 1 + len(others)
        group = group.stabiliser(call, [base])
    return Constraints(floors, next_twins, multiple)


def twin_classes(group: FactoredGroup) -> Iterator[tuple[int, ...]]:
    for factor in group.factors():
        if isinstance(factor, Swaps) and factor.length == 1:
            yield tuple(sorted(factor.order[factor.start : factor.start + factor.count]))
