"""Bounds the common edges that a mapping can still gain, and chooses its next pair.

The undecided vertices fall into parts, and the bound counts the edges of each type in the parts
that can be mapped onto each other.
"""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    inline,
    nogil,
    pointer,
)
from cython.cimports.isohash._core.difference.common import (
    edges_kept_by,
    may_be_cheapest,
    open_ring_end,
    pair_place,
    shared_edges,
)
from cython.cimports.isohash._core.difference.edge_state import (
    EdgeSearch,
    cheapest_partner,
    is_barred,
)
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.graph.links import (
    Links,
    link_count,
)
from cython.cimports.isohash._core.runtime.bits import lowest_bit
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Work
from cython.cimports.isohash._core.runtime.union_find import root_of
from cython.cimports.libc.math import INFINITY

_TIE_BREAK = declare(double, 1e-12)  # among pairs of equal cost


@cfunc
@nogil
@exceptval(check=False)
def _part_of(s: pointer[EdgeSearch], start: Index) -> Index:
    """The root among the joined parts. It explores the vertex's part if that is new."""
    g, mate, count = s.g, s.c.mate, s.reached_count
    if s.part[start] == NONE:
        s.starts[s.part_count], s.parent[s.part_count], done = count, s.part_count, count
        s.reached[count], s.part[start], count = start, s.part_count, count + 1
        while done < count:
            v, done = s.reached[done], done + 1
            for arc in range(g.first[v], g.first[v + 1]):
                far = g.head[arc]
                if s.part[far] == NONE and mate[far] == FREE and s.options[far]:
                    s.reached[count], s.part[far], count = far, s.part_count, count + 1
        s.part_count, s.reached_count = s.part_count + 1, count
        s.starts[s.part_count] = count
    return root_of(s.parent, s.part[start])


@cfunc
@nogil
@exceptval(check=False)
@inline
def _part_size(s: pointer[EdgeSearch], v: Index) -> Index:
    return s.starts[s.part[v] + 1] - s.starts[s.part[v]]


@cfunc
@nogil
@exceptval(check=False)
def _consider(s: pointer[EdgeSearch], u: Index, arc: Index, y: Index) -> cython.void:
    """Join the two ends' parts. Leaves are paired at once, and else the largest parts are split."""
    x, terms = s.g.head[arc], address(s.c.terms)
    ours = _part_of(s, x)
    s.parent[_part_of(s, y)] = ours
    on_ring: bint = terms.on_ring != NULL and terms.on_ring[arc]
    if s.open_end != NONE and not (u == s.open_end and on_ring):
        return
    leaves: bint = s.takes_leaves and link_count(s.g, x) == 1 and link_count(s.g, y) == 1
    score: double = 8 * min(_part_size(s, x), _part_size(s, y))
    score += INFINITY if leaves else min(link_count(s.g, x), link_count(s.g, y))
    if terms.minimises:
        score = _TIE_BREAK * score - terms.costs[pair_place(s.c, x, y)]
    if score > s.score:
        s.score, s.choice[0], s.choice[1], s.forced = score, x, y, leaves
        s.is_for_good = terms.connected or not on_ring


@cfunc
@nogil
def _frontier_bound(s: pointer[EdgeSearch], u: Index) -> Index:
    """The edges that may yet be kept between a paired vertex and undecided ones."""
    g, mate, w = s.g, s.c.mate, s.c.mate[u]
    s.round += 1
    s.c.run.work += cast(Work, link_count(g, u)) * link_count(g, w) // 4
    ours: Index = 0
    theirs: Index = 0
    for arc in range(g.first[u], g.first[u + 1]):
        x = g.head[arc]
        most: Index = 0
        if mate[x] == FREE:
            for other in range(g.first[w], g.first[w + 1]):
                y = g.head[other]
                if mate[y] == FREE and not is_barred(s, x, y):
                    shared = edges_kept_by(s.c, arc, other)
                    if shared:
                        theirs += s.weight[other] if s.counted[y] != s.round else 0
                        most, s.counted[y] = max(most, shared), s.round
                        _consider(s, u, arc, y)
        ours += most
    return min(ours, theirs)


@cfunc
@nogil
@exceptval(check=False)
def _inner_bound(s: pointer[EdgeSearch], root: Index) -> Index:
    """For the edges within the parts that are joined to this one."""
    g, used = s.g, cast(Hash, 0)
    total: Index = 0
    for part in range(s.part_count):
        if _part_of(s, s.reached[s.starts[part]]) != root:
            continue
        counts: Indices = s.counts[s.reached[s.starts[part]] >= s.split]
        for i in range(s.starts[part], s.starts[part + 1]):
            v = s.reached[i]
            counts[0] += _loop_edges(g, v)
            for arc in range(g.first[v], g.first[v + 1]):
                if g.head[arc] > v and s.part[g.head[arc]] != NONE:
                    counts[s.type[arc]] += s.weight[arc]
                    used |= cast(Hash, 1) << s.type[arc]
    used |= 1
    while used:
        kind = lowest_bit(used)
        total += min(s.counts[0][kind], s.counts[1][kind])
        s.counts[0][kind] = s.counts[1][kind] = 0
        used &= used - 1
    return total


@cfunc
@nogil
@exceptval(check=False)
@inline
def _loop_edges(g: pointer[Links], v: Index) -> Index:
    return 0 if g.loops == NULL else shared_edges(g, g.loops[v], g.loops[v])


@cfunc
@nogil
@exceptval(check=False)
def _join_all_parts(s: pointer[EdgeSearch]) -> cython.void:
    """A later piece may lie anywhere."""
    for v in range(s.g.n):
        if s.c.mate[v] == FREE and s.options[v]:
            _part_of(s, v)
    for part in range(s.part_count):
        s.parent[part] = 0


@cfunc
@nogil
def _may_cost_less(s: pointer[EdgeSearch]) -> bint:
    count: Index = 0
    for i in range(s.reached_count):
        v = s.reached[i]
        if v < s.split and (w := cheapest_partner(s, v)) != NONE:
            s.c.least[count], count = s.c.terms.costs[pair_place(s.c, v, w)], count + 1
    s.c.run.work += cast(Work, s.reached_count) * s.g.n >> 3
    return may_be_cheapest(s.c, count)


def may_beat_the_best(s: pointer[EdgeSearch]) -> bint:
    """It also chooses the next pair of the piece, if there is one."""
    c, total = s.c, s.edges
    s.choice[0], s.score = NONE, -INFINITY
    s.open_end = NONE if c.terms.on_ring == NULL else open_ring_end(c)
    for i in range(c.size - 1, c.start - 1, -1):
        total += _frontier_bound(s, c.path[i])
    if not c.terms.connected:
        _join_all_parts(s)
    for part in range(s.part_count):
        if s.parent[part] == part:
            total += _inner_bound(s, part)
    may: bint = total > c.best and (not c.terms.minimises or _may_cost_less(s))
    for i in range(s.reached_count):
        s.part[s.reached[i]] = NONE
    c.run.work += 8 * s.reached_count
    s.reached_count = s.part_count = 0
    return may
