"""The costs of a partial mapping, kept up to date as the exact search decides and takes back."""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    nogil,
    p_double,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import Alignment, may_pair, pair_price
from cython.cimports.isohash._core.difference.edit_state import MOST_LANES, EditState, gain_place
from cython.cimports.isohash._core.difference.prices import link_gain, link_price
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.graph.adjacency import DIRECTION_BITS
from cython.cimports.isohash._core.graph.links import (
    arc_between,
    link_count,
    link_kind,
    link_words,
    seek,
)
from cython.cimports.isohash._core.runtime.bits import bit_count
from cython.cimports.isohash._core.runtime.memory import reserve
from cython.cimports.isohash._core.runtime.run import (
    filled,
    hashes,
    indices,
    spend,
    stir,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy, memset


@cfunc
@nogil
def _lane_of(e: pointer[EditState], kind: Index) -> Index:
    """Kinds share lanes once these run out, which only loosens the bound."""
    for lane in range(3, e.lane_count):
        if e.lane_kind[lane] == kind:
            return lane
    if e.lane_count == MOST_LANES:
        return 3 + cast(Index, stir(kind) % (MOST_LANES - 3))
    e.lane_kind[e.lane_count] = kind
    e.lane_count += 1
    return e.lane_count - 1


@cfunc
@nogil
def _count_edges(e: pointer[EditState], v: Index, arc: Index, amount: double) -> Index:
    """Add the edges of a link to the lanes of one end. Return their number."""
    words = declare(Indices)
    count = link_words(e.a.q.g, e.kind + arc, address(words))
    for i in range(count):
        e.lanes[(words[i] & DIRECTION_BITS) * e.n + v] += amount
        e.lanes[_lane_of(e, words[i]) * e.n + v] += amount
    return count


@cfunc
@nogil
def _copy_links(e: pointer[EditState], number: Indices) -> Status:
    g = e.a.q.g
    arcs: Index = 0
    for v in range(e.n):
        arcs += link_count(g, e.vertex[v])
    e.head, e.kind, arcs = indices(e.a.run, arcs), indices(e.a.run, arcs), 0
    for v in range(e.n):
        for arc in range(g.first[e.vertex[v]], g.first[e.vertex[v] + 1]):
            if number[g.head[arc]]:
                e.head[arcs], e.kind[arcs] = number[g.head[arc]] - 1, link_kind(g, arc)
                _count_edges(e, v, arcs, 1)
                arcs += 1
        e.first[v + 1] = arcs
        spend(e.a.run, link_count(g, e.vertex[v]))


@cfunc
@nogil
def _gain_from_outside(e: pointer[EditState], v: Index, number: Indices) -> Status:
    """Links to vertices that keep their mates."""
    a, g = e.a, e.a.q.g
    for arc in range(g.first[e.vertex[v]], g.first[e.vertex[v] + 1]):
        x = NONE if number[g.head[arc]] else a.mate[g.head[arc]]
        spend(a.run, 1)
        if x == NONE:
            continue
        for w in range(e.split, e.n):
            other = arc_between(g, e.vertex[w], x)
            if other != NONE:
                gain = link_gain(a.quotes, link_kind(g, arc), link_kind(g, other))
                e.gain[gain_place(e, v, w)] += gain
        spend(a.run, e.n)


@cfunc
@nogil
def _fill_gains(e: pointer[EditState], number: Indices) -> Status:
    a, vertex = e.a, e.vertex
    for v in range(e.split):
        deletion = pair_price(a, vertex[v], NONE)
        for w in range(e.split, e.n):
            price = pair_price(a, vertex[v], vertex[w])
            gain = deletion + pair_price(a, NONE, vertex[w]) - price
            e.gain[gain_place(e, v, w)] = gain if may_pair(a, vertex[v], vertex[w]) else -INFINITY
        spend(a.run, 4 * e.n)
        _gain_from_outside(e, v, number)


@cfunc
@nogil
def _weigh_lanes(e: pointer[EditState]) -> Status:
    """Each edge has two ends, hence the halves. With one kind a direction, one lane will do."""
    least = e.a.q.prices.edges
    directions: Index = 0
    for lane in range(3, e.lane_count):
        directions |= 1 << (e.lane_kind[lane] & DIRECTION_BITS)
        e.weight[lane] = 0.5 * least.relabelling
    if cast(Index, bit_count(directions)) == e.lane_count - 3:
        least.relabelling = 0
        memset(e.weight, 0, sizeof(e.weight))
    for lane in range(3):
        used: bint = directions >> lane & 1 or e.lane_count == MOST_LANES
        e.weight[lane] = 0.5 * used * (least.deletion + least.insertion - least.relabelling)


def new_edit_state(a: pointer[Alignment], vertices: Indices, count: Index) -> pointer[EditState]:
    """`vertices` are sorted, and hold the mate of each. Costs are relative to a `base` of 0."""
    run, number = a.run, a.seen
    e = cast(pointer[EditState], zeroed(run, sizeof(EditState)))
    e.a, e.n, e.vertex, e.trail, e.lane_count = a, count, vertices, vector(run), 3
    for v in range(count):
        assert not a.q.pinned[vertices[v]] and (v == 0 or vertices[v - 1] < vertices[v])
        number[vertices[v]] = v + 1
        e.split += vertices[v] < a.q.split
    e.mate, e.first, e.lane_kind = (
        filled(run, count, FREE),
        filled(run, count + 1, 0),
        indices(run, MOST_LANES),
    )
    e.gain = cast(p_double, hashes(run, cast(Work, e.split) * (count - e.split)))
    e.lanes = cast(p_double, zeroed(run, MOST_LANES * count * sizeof(double)))
    _copy_links(e, number)
    _fill_gains(e, number)
    _weigh_lanes(e)
    for v in range(count):
        assert a.mate[vertices[v]] == DELETED or number[a.mate[vertices[v]]]
    for v in range(count):
        number[vertices[v]] = False
    return e


def set_gain(e: pointer[EditState], place: Work, gain: double) -> Status:
    reserve(e.trail, 3)
    entry = e.trail.items + e.trail.length
    entry[0] = cast(Index, place)
    memcpy(entry + 1, e.gain + place, sizeof(double))
    e.trail.length += 3
    e.gain[place] = gain


def restore_gains(e: pointer[EditState], trail_length: Work) -> cython.void:
    while e.trail.length > trail_length:
        e.trail.length -= 3
        entry = e.trail.items + e.trail.length
        memcpy(e.gain + entry[0], entry + 1, sizeof(double))


@cfunc
@nogil
def _recount_links(e: pointer[EditState], v: Index, amount: double) -> double:
    """Change the lanes of the undecided neighbours. Return what the links cost above the least."""
    p = address(e.a.q.prices)
    ours: bint = v < e.split
    excess: double = 0
    for arc in range(e.first[v], e.first[v + 1]):
        far = e.head[arc]
        if e.mate[far] == FREE:
            count = _count_edges(e, far, seek(e.head, e.first[far], e.first[far + 1], v), amount)
            if p.caller != NULL:
                if ours:
                    excess += link_price(e.a.quotes, e.kind[arc], NONE) - count * p.edges.deletion
                else:
                    excess += link_price(e.a.quotes, NONE, e.kind[arc]) - count * p.edges.insertion
    return excess


def decide(e: pointer[EditState], v: Index, w: Index) -> Status:
    """Pair our `v` with their `w`. If one is NONE, the other is deleted or inserted."""
    for side in range(2):
        x, other = (w if side else v), (v if side else w)
        if x != NONE:
            assert e.mate[x] == FREE and (x >= e.split) == side
            e.mate[x], e.a.mate[e.vertex[x]] = other, NONE if other == NONE else e.vertex[other]
            e.base += _recount_links(e, x, -1)
    if v == NONE or w == NONE:
        return 0
    e.base -= e.gain[gain_place(e, v, w)]
    for ours in range(e.first[v], e.first[v + 1]):
        if e.mate[e.head[ours]] != FREE:
            continue
        for theirs in range(e.first[w], e.first[w + 1]):
            if e.mate[e.head[theirs]] == FREE:
                place = gain_place(e, e.head[ours], e.head[theirs])
                gain = link_gain(e.a.quotes, e.kind[ours], e.kind[theirs])
                set_gain(e, place, e.gain[place] + gain)


def undecide(e: pointer[EditState], v: Index, w: Index) -> Status:
    """The caller restores `base` and the gains."""
    for side in range(2):
        x = w if side else v
        if x != NONE:
            e.mate[x] = e.a.mate[e.vertex[x]] = FREE
            _recount_links(e, x, 1)
