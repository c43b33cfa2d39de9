"""Gives every vertex an image, then moves one at a time until none clash. It can refute nothing.

In a local minimum, each clash that is left gets dearer (Morris's breakout method). This finds the
mappings that are many but hidden among far more near misses, as in dense random graphs.
"""

import cython
from cython import address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.links import link_count
from cython.cimports.isohash._core.runtime.bits import has_bit
from cython.cimports.isohash._core.runtime.run import filled, indices, random_below, spend, zeroed
from cython.cimports.isohash._core.runtime.types import (
    FOUND,
    NONE,
    PAUSED,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.local_search import LocalSearch
from cython.cimports.isohash._core.subgraph.matching_order import matching_order
from cython.cimports.isohash._core.subgraph.model import LINKED, Model, relations_of, row_of

_MOST_COSTS = cython.declare(Work, 1 << 18)
_HEAVIEST = cython.declare(Index, 1000)
_BARRED = cython.declare(Index, 1 << 28)  # outside the domain: dearer than all clashes together
_MINIMA_REMEMBERED = cython.declare(Work, 20)


def suits_local_search(m: pointer[Model]) -> cython.bint:
    return (
        m.q.plain and m.has_matrices and m.n <= m.size and cast(Work, m.n) * m.size <= _MOST_COSTS
    )


def new_local_search(m: pointer[Model]) -> pointer[LocalSearch]:
    run = m.run
    s = cast(pointer[LocalSearch], zeroed(run, sizeof(LocalSearch)))
    s.m, s.order = m, matching_order(m.worker, False)
    s.image, s.base = filled(run, m.n, NONE), filled(run, m.n, 0)
    s.clashing, s.near = indices(run, m.n), indices(run, m.size + 1)
    s.weights, s.costs = filled(run, m.n * m.n, 0), indices(run, m.n * m.size)
    for u in range(m.n):
        for v in range(m.size):
            s.costs[u * m.size + v] = 0 if has_bit(row_of(m, m.domains, u), v) else _BARRED
        spend(run, m.size >> 1)
    return s


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _charge(
    s: pointer[LocalSearch], u: Index, x: Index, weight: Index, near: Indices, count: Index
) -> cython.void:
    """Add to the cost of each image of `x` that would clash with u's, which is next to `near`."""
    m, costs = s.m, s.costs + x * s.m.size
    if relations_of(m, u)[x].flags & LINKED:
        s.base[x] += weight
        weight = -weight
    else:
        costs[s.image[u]] += weight
        if not m.q.induced:
            count = 0
    for i in range(count):
        costs[near[i]] += weight
    m.run.work += 1 + (count >> 2)


@cfunc
@nogil
def _charge_others(s: pointer[LocalSearch], u: Index, sign: Index, other: Index) -> Status:
    """In a move to or from the image `other`, the charges on common neighbours cancel."""
    m, v = s.m, s.image[u]
    count: Index = 0
    for arc in range(m.kept.first[v], m.kept.first[v + 1]):
        s.near[count] = m.kept.head[arc]
        count += other == NONE or not has_bit(row_of(m, m.adjacent, other), s.near[count])
    for x in range(m.n):
        if x != u:
            _charge(s, u, x, sign * (1 + s.weights[u * m.n + x]), s.near, count)
    spend(m.run, 1 + (link_count(address(m.kept), v) >> 1))


@cfunc
@nogil
@cython.exceptval(check=False)
def _least_cost(s: pointer[LocalSearch], u: Index) -> Index:
    costs = s.costs + u * s.m.size
    least: Index = costs[0]
    for v in range(s.m.size):
        least = min(least, costs[v])
    s.m.run.work += 2 + (s.m.size >> 3)
    return least


@cfunc
@nogil
def _move_to_cost(s: pointer[LocalSearch], u: Index, cost: Index) -> Status:
    """To a random other image of this cost. There must be one."""
    costs, old = s.costs + u * s.m.size, s.image[u]
    ties: Index = 0
    for v in range(s.m.size):
        s.near[ties] = v
        ties += costs[v] == cost and v != old
    assert ties > 0
    new = s.near[random_below(s.m.run, ties)]
    s.m.run.work += s.m.size >> 1
    s.m.run.candidates += 1
    if old != NONE:
        _charge_others(s, u, -1, new)
    s.image[u] = new
    _charge_others(s, u, 1, old)


@cfunc
@nogil
@cython.exceptval(check=False)
def _list_clashing(s: pointer[LocalSearch]) -> Index:
    s.clashing_count = 0
    for u in range(s.m.n):
        s.clashing[s.clashing_count] = u
        s.clashing_count += s.base[u] + s.costs[u * s.m.size + s.image[u]] > 0
    s.m.run.work += s.m.n
    return s.clashing_count


@cfunc
@nogil
def _move_best(s: pointer[LocalSearch]) -> cython.bint:
    """Make the move that gains most, and half of those that gain nothing; false if it made none."""
    run = s.m.run
    best: Index = NONE
    best_gain: Index = 1 - random_below(run, 2)
    ties: Index = 0
    for i in range(s.clashing_count):
        u = s.clashing[i]
        present = s.costs + u * s.m.size + s.image[u]
        cost, present[0] = present[0], _BARRED
        least, present[0] = _least_cost(s, u), cost
        if cost - least >= best_gain and least < _BARRED // 2:
            ties, best_gain = ties + 1 if cost - least == best_gain else 1, cost - least
            best = u if random_below(run, ties) == 0 else best
    if best != NONE:
        _move_to_cost(s, best, s.costs[best * s.m.size + s.image[best]] - best_gain)
    return best != NONE


@cfunc
@nogil
@cython.exceptval(check=False)
def _reweigh(s: pointer[LocalSearch], u: Index, x: Index, change: Index) -> cython.void:
    kept, v = address(s.m.kept), s.image[u]
    s.weights[u * s.m.n + x] += change
    _charge(s, u, x, change, kept.head + kept.first[v], link_count(kept, v))


@cfunc
@nogil
def _break_out(s: pointer[LocalSearch]) -> Status:
    m = s.m
    for i in range(s.clashing_count):
        u = s.clashing[i]
        for j in range(s.clashing_count):
            x = s.clashing[j]
            allowed = m.adjacent if relations_of(m, u)[x].flags & LINKED else m.apart
            clash: cython.bint = x != u and not has_bit(row_of(m, allowed, s.image[u]), s.image[x])
            if clash and s.weights[u * m.n + x] < _HEAVIEST:
                _reweigh(s, u, x, 1)
        spend(m.run, s.clashing_count)
    s.minima += 1
    if s.minima % _MINIMA_REMEMBERED == 0:
        for u in range(m.n):
            for x in range(m.n):
                if s.weights[u * m.n + x]:
                    _reweigh(s, u, x, -1)
            spend(m.run, m.n >> 2)


def search_locally(s: pointer[LocalSearch], until: Work, image: Indices) -> cython.int:
    """Go on until the run's work passes `until`. FOUND fills `image`."""
    while s.m.run.work <= until:
        if s.placed < s.m.n:
            _move_to_cost(s, s.order[s.placed], _least_cost(s, s.order[s.placed]))
            s.placed += 1
        elif _list_clashing(s) == 0:
            for u in range(s.m.n):
                image[u] = s.m.host_of[s.image[u]]
            return FOUND
        elif not _move_best(s):
            _break_out(s)
    return PAUSED
