"""Tightens the forest's bound by a toll on each host vertex that it overuses, after Lagrange.

A mapping uses each vertex once at most, so it pays no more than the sum of all tolls. The forest's
cost with the tolls, less that sum, is therefore a lower bound.
"""

import cython
from cython import cast, cfunc, declare, double, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.run import indices, rewind, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.forest import Forest, lay_forest, takes_second_way
from cython.cimports.isohash._core.subgraph.template import SHARED_ROLE
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy, memset

_VAIN_PASSES = declare(Index, 5)  # after which the steps shrink
_MOMENTUM = declare(double, 0.7)  # the forest jumps from one cheap region to the next


def sum_of_tolls(f: pointer[Forest]) -> double:
    total: double = 0
    for v in range(f.p.t.q.host.n):
        total += f.tolls[v]
    return total


@cfunc
@nogil
def _count_uses(f: pointer[Forest], image: Indices, uses: Indices) -> Status:
    """Of each host vertex, by the cheapest way to lay the forest, which must have one."""
    t = f.p.t
    memset(uses, 0, t.q.host.n * sizeof(Index))
    for at in range(t.q.pattern.n):
        u, parent = f.order[at], f.parent[f.order[at]]
        if parent == NONE:
            image[u] = f.root_image[u]
        else:
            above: Index = NONE if f.parent[parent] == NONE else image[f.parent[parent]]
            ways = f.ways + cast(Work, u) * t.q.host.n + image[parent]
            image[u] = (
                ways.second_image if takes_second_way(f, u, image[parent], above) else ways.image
            )
        uses[image[u]] += not t.role[u] & SHARED_ROLE


@cfunc
@nogil
def _move_tolls(f: pointer[Forest], uses: Indices, slope: cython.p_double, gap: double) -> Status:
    """A step of Polyak's length along the subgradient."""
    squares: double = 0
    for v in range(f.p.t.q.host.n):
        slope[v] = _MOMENTUM * slope[v] + (1 - _MOMENTUM) * (uses[v] - 1)
        if slope[v] > 0 or f.tolls[v] > 0:
            squares += slope[v] * slope[v]
    if squares < 1e-9:
        return 0
    for v in range(f.p.t.q.host.n):
        f.tolls[v] = max(0, f.tolls[v] + gap * slope[v] / squares)


def raise_tolls(f: pointer[Forest], target: double, passes: Index) -> Status:
    """Towards the cost of a known mapping. It ends with the best tolls that it has seen."""
    run, n, mark = f.p.run, f.p.t.q.host.n, f.p.run.arena
    image, uses = indices(run, f.p.t.q.pattern.n), indices(run, n)
    best = cast(cython.p_double, zeroed(run, 2 * cast(Work, n) * sizeof(double)))
    highest: double = -INFINITY
    share: double = 0.25
    vain: Index = 0
    for _ in range(passes):
        bound: double = lay_forest(f) - sum_of_tolls(f)
        if bound > highest:
            highest, vain = bound, 0
            memcpy(best, f.tolls, n * sizeof(double))
        elif (vain := vain + 1) == _VAIN_PASSES:
            share, vain = 0.7 * share, 0
        if not bound < target:
            break
        _count_uses(f, image, uses)
        _move_tolls(f, uses, best + n, share * (target - highest))
    memcpy(f.tolls, best, n * sizeof(double))
    rewind(run, mark)
