"""Counts the ways for a few groups of like leaves to take different vertices, at any size.

A group's leaves are dealt to the regions that it could take. Then the regions that only that group
told apart are merged, and the next group follows.
"""

from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.naturals import (
    Natural,
    add_natural,
    is_zero,
    multiply_natural,
    new_naturals,
    set_natural,
)
from cython.cimports.isohash._core.runtime.run import Run, spend, zeroed
from cython.cimports.isohash._core.runtime.types import Hash, Index, Status
from cython.cimports.isohash._core.subgraph.shared_leaves import MOST_GROUPS, Sharing


def new_sharing(run: pointer[Run]) -> pointer[Sharing]:
    s = cast(pointer[Sharing], zeroed(run, sizeof(Sharing)))
    s.run, s.spare = run, new_naturals(run, 3 * (MOST_GROUPS + (1 << MOST_GROUPS)))
    return s


@cfunc
@nogil
def _next_group(s: pointer[Sharing], group: Index, step: Index, count: pointer[Natural]) -> Status:
    if group + 1 == s.count:
        set_natural(count, 1)
        return 0
    for mask in range(1 << (s.count - group - 1)):
        s.regions[group + 1][mask] = s.regions[group][2 * mask] + s.regions[group][2 * mask + 1]
    return _deal(s, group + 1, 1, s.sizes[group + 1], step, count)


@cfunc
@nogil
def _deal(
    s: pointer[Sharing],
    group: Index,
    mask: Index,
    left: Index,
    step: Index,
    count: pointer[Natural],
) -> Status:
    """`left` of the group's leaves go to the regions from `mask` on. The group's is its low bit."""
    regions, end = s.regions[group], 1 << (s.count - group)
    if left == 0:
        return _next_group(s, group, step, count)
    set_natural(count, 0)
    while mask < end and regions[mask] == 0:
        mask += 2
    if mask >= end:
        return 0
    placings, term, factor = s.spare + 3 * step, s.spare + 3 * step + 1, s.spare + 3 * step + 2
    room: Index = regions[mask]
    choices: Hash = 1
    set_natural(placings, 1)
    for here in range(min(left, room) + 1):
        regions[mask] = room - here
        _deal(s, group, mask + 2, left - here, step + 1, term)
        if not is_zero(term):
            set_natural(factor, choices)
            multiply_natural(s.run, term, factor)
            multiply_natural(s.run, term, placings)
            add_natural(count, term)
        set_natural(factor, room - here)
        multiply_natural(s.run, placings, factor)
        choices = choices * (left - here) // (here + 1)
        spend(s.run, 16)
    regions[mask] = room
    return 0


def count_shared(s: pointer[Sharing], count: pointer[Natural]) -> Status:
    """`regions[0]` has the count of host vertices for each set of groups."""
    return _deal(s, 0, 1, s.sizes[0], 0, count)
