"""The pairs that a search for common edges has left, and the types of its edges."""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import may_pair
from cython.cimports.isohash._core.difference.common import (
    Common,
    pair_place,
)
from cython.cimports.isohash._core.difference.edge_state import (
    FOR_GOOD,
    TYPES,
    EdgeFrame,
    EdgeSearch,
)
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.difference.symmetry import list_orbit
from cython.cimports.isohash._core.graph.adjacency import LABEL_STEP
from cython.cimports.isohash._core.graph.links import (
    link_kind,
    link_words,
)
from cython.cimports.isohash._core.runtime.bits import empty_sets
from cython.cimports.isohash._core.runtime.hash_table import insert, look_up, new_hash_table
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    filled,
    indices,
    scramble,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import keyed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY


def is_barred(s: pointer[EdgeSearch], v: Index, w: Index) -> bint:
    """From the piece that is growing."""
    state = s.barred[pair_place(s.c, v, w)]
    return state in (FOR_GOOD, s.c.start + 1)


@cfunc
@nogil
@inline
@exceptval(check=False)
def _set_state(s: pointer[EdgeSearch], x: Index, y: Index, state: Index) -> cython.void:
    place = s.barred + pair_place(s.c, x, y)
    change: Index = (place[0] == FOR_GOOD) - (state == FOR_GOOD)
    place[0], s.options[x], s.options[y] = state, s.options[x] + change, s.options[y] + change


def bar_pair(s: pointer[EdgeSearch], x: Index, y: Index, state: Index) -> Status:
    before: Index = s.barred[pair_place(s.c, x, y)]
    if before not in (FOR_GOOD, state):
        push(s.trail, x)
        push(s.trail, y)
        push(s.trail, before)
        push(s.trail, state)
        _set_state(s, x, y, state)


def bar_orbits(s: pointer[EdgeSearch], v: Index, w: Index, is_for_good: bint) -> Status:
    """With every pair from the orbits of the two."""
    orbit = s.c.orbit
    ours = list_orbit(s.c.symmetry, v, orbit)
    for j in range(list_orbit(s.c.symmetry, w, orbit + ours)):
        for i in range(ours):
            bar_pair(s, orbit[i], orbit[ours + j], FOR_GOOD if is_for_good else s.c.start + 1)


def unbar(s: pointer[EdgeSearch], trail_length: Work) -> cython.void:
    while s.trail.length > trail_length:
        s.trail.length -= 4
        entry = s.trail.items + s.trail.length
        _set_state(s, entry[0], entry[1], entry[2])


def cheapest_partner(s: pointer[EdgeSearch], v: Index) -> Index:
    """Among those that are free and not barred for good; or NONE. Without costs, the first."""
    c, best = s.c, declare(Index, NONE)
    row: Work = pair_place(c, v, 0)
    for w in range(s.split, s.g.n):
        if s.barred[row + w] != FOR_GOOD and c.mate[w] == FREE:
            if not c.terms.minimises:
                return w
            if best == NONE or c.terms.costs[row + w] < c.terms.costs[row + best]:
                best = w
    return best


@cfunc
@nogil
@inline
def _type_key(c: pointer[Common], v: Index, arc: Index) -> Hash:
    """A bundle can match edges of several kinds, and so can a label that a predicate judges."""
    g, ours, theirs = c.a.q.g, c.a.q.g.colour[v], c.a.q.g.colour[c.a.q.g.head[arc]]
    key: Hash = 1 if c.terms.on_ring == NULL else 1 + c.terms.on_ring[arc]
    if c.a.q.prices.caller != NULL:
        return key
    key = scramble(key + scramble(keyed(min(ours, theirs), max(ours, theirs))))
    return key if g.word_count else key + link_kind(g, arc) // LABEL_STEP


@cfunc
@nogil
def _type_links(s: pointer[EdgeSearch]) -> Status:
    g, run, words = s.g, s.c.run, declare(Indices)
    s.type, s.weight = indices(run, g.first[g.n]), indices(run, g.first[g.n])
    known = new_hash_table(run, 32)
    for v in range(g.n):
        for arc in range(g.first[v], g.first[v + 1]):
            kind, key = link_kind(g, arc), _type_key(s.c, v, arc)
            insert(known, key, 1 + known.count % (TYPES - 1))
            s.type[arc] = look_up(known, key)
            s.weight[arc] = link_words(g, address(kind), address(words))


@cfunc
@nogil
def _may_be_paired(c: pointer[Common], v: Index, w: Index) -> bint:
    a = c.a
    if a.q.pinned[v] or a.q.pinned[w]:
        return a.q.pinned[v] and a.mate[v] == w
    if c.terms.costs != NULL and c.terms.costs[pair_place(c, v, w)] == INFINITY:
        return False
    return a.q.g.colour[v] == a.q.g.colour[w] if a.q.prices.caller == NULL else may_pair(a, v, w)


def new_edge_search(c: pointer[Common]) -> pointer[EdgeSearch]:
    a, run, g = c.a, c.run, c.a.q.g
    s = cast(pointer[EdgeSearch], zeroed(run, sizeof(EdgeSearch)))
    s.c, s.g, s.split, s.trail = c, g, a.q.split, vector(run)
    s.takes_leaves = g.loops == NULL and a.q.relations.our_count == 0
    s.takes_leaves &= c.terms.costs == NULL and a.q.prices.caller == NULL
    s.takes_leaves &= c.terms.connected or c.pin_count == 0
    s.part, s.parent, s.options = filled(run, g.n, NONE), indices(run, g.n), filled(run, g.n, 0)
    s.reached, s.starts = indices(run, g.n), indices(run, g.n + 1)
    s.barred = cast(cython.p_short, zeroed(run, 2 * cast(Work, a.q.split) * (g.n - a.q.split)))
    s.frames = cast(pointer[EdgeFrame], zeroed(run, (a.q.split + 2) * sizeof(EdgeFrame)))
    s.counted = empty_sets(run, g.n, 1)
    _type_links(s)
    for v in range(a.q.split):
        for w in range(a.q.split, g.n):
            fits: Index = _may_be_paired(c, v, w)
            s.barred[pair_place(c, v, w)] = 0 if fits else FOR_GOOD
            s.options[v], s.options[w] = s.options[v] + fits, s.options[w] + fits
        spend(run, g.n)
    return s
