"""The common subgraph with the most edges.

A piece grows by one pair at a time, along a common edge. It closes a ring before it goes on.
"""

import cython
from cython import (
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
    Common,
    clone_common,
    edges_kept_by,
    enter_pair,
    has_more_work,
    is_asked_to_share,
    kept_edges,
    leave_pair,
    offer_mapping,
    rings_are_whole,
    search_together,
    take_pairs,
    word_pairs,
)
from cython.cimports.isohash._core.difference.edge_bound import may_beat_the_best
from cython.cimports.isohash._core.difference.edge_state import (
    FOR_GOOD,
    EdgeSearch,
    bar_orbits,
    bar_pair,
    cheapest_partner,
    new_edge_search,
    unbar,
)
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.graph.links import (
    arc_between,
    link_count,
    loop_kind,
)
from cython.cimports.isohash._core.runtime.jobs import give_job
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    spend,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status


@cfunc
@nogil
def _new_edges(s: pointer[EdgeSearch], v: Index, w: Index) -> Index:
    c, g = s.c, s.g
    count = kept_edges(c.a, loop_kind(g, v), loop_kind(g, w))
    for arc in range(g.first[v], g.first[v + 1]):
        far = g.head[arc]
        if c.mate[far] != FREE and c.piece[far] == c.start:
            other = arc_between(g, w, c.mate[far])
            count += 0 if other == NONE else edges_kept_by(c, arc, other)
    return count


@cfunc
@nogil
@exceptval(check=False)
def _piece_may_end(s: pointer[EdgeSearch]) -> bint:
    """Apart from its rings. Where there are several, one without an edge is a pin or is idle."""
    c = s.c
    if c.terms.connected or c.size == 0 or c.a.q.pinned[c.path[c.start]]:
        return True
    return c.size > c.start + 1 or s.frames[c.size].has_new_edges


@cfunc
@nogil
@exceptval(check=False)
def _missing_pin(s: pointer[EdgeSearch]) -> Index:
    for v in range(s.split if s.c.pin_count else 0):
        if s.c.a.q.pinned[v] and s.c.mate[v] == FREE:
            return v
    return NONE


@cfunc
@nogil
def _grow_with(s: pointer[EdgeSearch], v: Index, w: Index) -> bint:
    """Go to the child for this pair, and return whether it is allowed."""
    c, frame, added = s.c, s.frames + s.c.size + 1, _new_edges(s, v, w)
    s.edges += added
    allowed = enter_pair(c, v, w)
    frame.trail_length, frame.edges, frame.has_new_edges = s.trail.length, s.edges, added > 0
    if allowed and s.edges > c.best and _piece_may_end(s) and _missing_pin(s) == NONE:
        offer_mapping(c, s.edges)
    return allowed


@cfunc
@nogil
def _shrink(s: pointer[EdgeSearch]) -> Status:
    unbar(s, s.frames[s.c.size].trail_length)
    leave_pair(s.c)
    s.edges = s.frames[s.c.size].edges


@cfunc
@nogil
@exceptval(check=False)
def _next_seed(s: pointer[EdgeSearch]) -> Index:
    """One of ours with few partners and many links, whose failure cuts our graph the most."""
    g, mate = s.g, s.c.mate
    best: Index = NONE
    most: double = -1
    for v in range(s.split):
        if mate[v] == FREE and s.options[v]:
            reach: double = 1
            for arc in range(g.first[v], g.first[v + 1]):
                far = g.head[arc]
                reach += (s.options[far] > 0 and mate[far] == FREE) * (1 + link_count(g, far))
            if reach * reach / (8 + s.options[v]) > most:
                best, most = v, reach * reach / (8 + s.options[v])
    return best


@cfunc
@nogil
def _choose_seed(s: pointer[EdgeSearch]) -> bint:
    """The first pair of a piece. Pins come first, and then a vertex has each partner in turn."""
    frame, v = s.frames + s.c.size, _missing_pin(s)
    s.forced, s.is_for_good, s.is_seed = v != NONE, True, True
    if v == NONE:
        v = frame.seed if frame.seed != NONE and s.options[frame.seed] else _next_seed(s)
    while v != NONE and (w := cheapest_partner(s, v)) == NONE and not s.forced:
        for w in range(s.split, s.g.n):
            bar_pair(s, v, w, FOR_GOOD)
        v = _next_seed(s)
    if v == NONE or w == NONE:
        return False
    spend(s.c.run, s.g.n if v == frame.seed else s.g.first[s.g.n] + s.g.n)
    s.choice[0], s.choice[1], frame.seed = v, w, v
    return True


@cfunc
@nogil
@inline
def _choose_pair(s: pointer[EdgeSearch]) -> bint:
    c = s.c
    if c.terms.connected and c.size == 0:
        return _choose_seed(s)
    s.is_seed = False
    if not may_beat_the_best(s):
        return False
    if s.choice[0] != NONE or c.terms.connected:
        return s.choice[0] != NONE
    return _piece_may_end(s) and rings_are_whole(c) and _choose_seed(s)


@cfunc
@nogil
def _give_rest_of_frame(s: pointer[EdgeSearch], floor: Index) -> Status:
    """The first that has any: its pairs, itself, and the pairs that are barred for its child."""
    c = s.c
    for size in range(floor, c.size):
        frame = s.frames + size
        if not frame.is_last:
            word_pairs(c, size)
            words = declare(
                Index[5],
                [frame.edges, frame.has_new_edges, frame.pair[0], frame.pair[1], frame.is_for_good],
            )
            for i in range(5):
                push(c.job, words[i])
            for i in range(frame[1].trail_length):
                push(c.job, s.trail.items[i])
            frame.is_last = True
            return give_job(c.run, 0, c.job, 0)
    return 0


@cfunc
@nogil
def _extend_edges(s: pointer[EdgeSearch]) -> Status:
    """Search all that extends the mapping in hand."""
    c, floor = s.c, s.c.size
    is_open: bint = True
    while True:
        if is_asked_to_share(c):
            _give_rest_of_frame(s, floor)
        if is_open and c.run.work < c.until and _choose_pair(s):
            frame = s.frames + c.size
            frame.pair[0], frame.pair[1], frame[1].seed = s.choice[0], s.choice[1], NONE
            frame.is_last, frame.is_for_good = s.forced, s.is_for_good
            c.start = c.size if s.is_seed else c.start
            c.run.candidates += 1
            spend(c.run, 1 + 8 * c.size)
            is_open = _grow_with(s, s.choice[0], s.choice[1])
        elif c.size > floor:
            _shrink(s)
            frame = s.frames + c.size
            is_open = not frame.is_last
            if is_open:
                bar_orbits(s, frame.pair[0], frame.pair[1], frame.is_for_good)
        else:
            return 0


@cfunc
@nogil
def _extend_pins(s: pointer[EdgeSearch]) -> Status:
    """A connected mapping grows from all of them at once. In any other, they are seeds."""
    c, a = s.c, s.c.a
    for v in range(a.q.split):
        if a.q.pinned[v] and c.terms.connected:
            s.edges += _new_edges(s, v, a.mate[v])
            enter_pair(c, v, a.mate[v])
    s.frames[c.size].edges, s.frames[c.size].seed = s.edges, NONE
    if c.size and s.edges > c.best:
        offer_mapping(c, s.edges)
    return _extend_edges(s)


@cfunc
@nogil
def _extend_job(s: pointer[EdgeSearch]) -> Status:
    """See `_give_rest_of_frame`."""
    c, words = s.c, take_pairs(s.c)
    frame = s.frames + c.size
    unbar(s, 0)
    for at in range(5, c.job.items + c.job.length - words, 4):
        bar_pair(s, words[at], words[at + 1], words[at + 3])
    bar_orbits(s, words[2], words[3], words[4])
    s.edges, frame.edges, frame.has_new_edges, frame.seed = words[0], words[0], words[1], NONE
    return _extend_edges(s)


@cfunc
@nogil
def _work_on_edges(state: cython.p_void) -> Status:
    s = cast(pointer[EdgeSearch], state)
    if s.is_leader:
        _extend_pins(s)
    while has_more_work(s.c):
        _extend_job(s)


@cfunc
@nogil
def _clone_edge_search(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    return new_edge_search(clone_common(cast(pointer[EdgeSearch], state).c, run))


def search_edges(c: pointer[Common]) -> Status:
    s = new_edge_search(c)
    s.is_leader = True
    return search_together(c, _work_on_edges, _clone_edge_search, s)
