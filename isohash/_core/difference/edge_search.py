"""The connected common subgraph with the most edges.

A mapping grows by one pair at a time, along a common edge. The undecided vertices fall into parts,
and the bound counts the edges of each type in the parts that can be mapped onto each other.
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
    sizeof,
)
from cython.cimports.isohash._core.difference.common import (
    Common,
    clone_common,
    enter_pair,
    has_more_work,
    is_asked_to_share,
    leave_pair,
    offer_mapping,
    search_together,
    shared_edges,
    take_pairs,
    word_pairs,
)
from cython.cimports.isohash._core.difference.edge_search import TYPES, EdgeFrame, EdgeSearch
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.difference.symmetry import list_orbit
from cython.cimports.isohash._core.graph.adjacency import LABEL_STEP
from cython.cimports.isohash._core.graph.links import (
    Links,
    arc_between,
    link_count,
    link_kind,
    link_words,
    loop_kind,
)
from cython.cimports.isohash._core.runtime.bits import empty_sets, lowest_bit
from cython.cimports.isohash._core.runtime.hash_table import insert, look_up, new_hash_table
from cython.cimports.isohash._core.runtime.jobs import give_job
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    filled,
    indices,
    scramble,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import keyed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status, Work
from cython.cimports.isohash._core.runtime.union_find import root_of


@cfunc
@nogil
@exceptval(check=False)
@inline
def _pair_place(s: pointer[EdgeSearch], v: Index, w: Index) -> Work:
    return cast(Work, v) * (s.g.n - s.split) + w - s.split


@cfunc
@nogil
@inline
def _bar_pair(s: pointer[EdgeSearch], x: Index, y: Index) -> Status:
    if not s.barred[_pair_place(s, x, y)]:
        s.barred[_pair_place(s, x, y)] = True
        s.options[x], s.options[y] = s.options[x] - 1, s.options[y] - 1
        push(s.trail, x)
        push(s.trail, y)


@cfunc
@nogil
def _bar(s: pointer[EdgeSearch], v: Index, w: Index) -> Status:
    """With every pair from the orbits of the two."""
    orbit = s.c.orbit
    ours = list_orbit(s.c.symmetry, v, orbit)
    for j in range(list_orbit(s.c.symmetry, w, orbit + ours)):
        for i in range(ours):
            _bar_pair(s, orbit[i], orbit[ours + j])


@cfunc
@nogil
@exceptval(check=False)
def _unbar(s: pointer[EdgeSearch], trail_length: Work) -> cython.void:
    while s.trail.length > trail_length:
        s.trail.length -= 2
        x, y = s.trail.items[s.trail.length], s.trail.items[s.trail.length + 1]
        s.barred[_pair_place(s, x, y)] = False
        s.options[x], s.options[y] = s.options[x] + 1, s.options[y] + 1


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
def _consider(s: pointer[EdgeSearch], x: Index, y: Index, best: Indices) -> cython.void:
    """Join their parts. Two leaves are paired at once, and else the largest parts are split."""
    ours = _part_of(s, x)
    s.parent[_part_of(s, y)] = ours
    leaves: bint = s.takes_leaves and link_count(s.g, x) == 1 and link_count(s.g, y) == 1
    score: Index = (
        1 << 30
        if leaves
        else 8 * min(_part_size(s, x), _part_size(s, y))
        + min(link_count(s.g, x), link_count(s.g, y))
    )
    if score > best[0]:
        best[0], s.choice[0], s.choice[1], s.forced = score, x, y, leaves


@cfunc
@nogil
@exceptval(check=False)
def _frontier_bound(s: pointer[EdgeSearch], u: Index, best: Indices) -> Index:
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
                if mate[y] == FREE and not s.barred[_pair_place(s, x, y)]:
                    shared = shared_edges(g, link_kind(g, arc), link_kind(g, other))
                    if shared:
                        theirs += s.weight[other] if s.counted[y] != s.round else 0
                        most, s.counted[y] = max(most, shared), s.round
                        _consider(s, x, y, best)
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
def _sum_and_forget_parts(s: pointer[EdgeSearch]) -> Index:
    total: Index = 0
    for part in range(s.part_count):
        if s.parent[part] == part:
            total += _inner_bound(s, part)
    for i in range(s.reached_count):
        s.part[s.reached[i]] = NONE
    s.c.run.work += 8 * s.reached_count
    s.reached_count = s.part_count = 0
    return total


@cfunc
@nogil
@exceptval(check=False)
def _edge_bound(s: pointer[EdgeSearch]) -> Index:
    """It also chooses the next pair, if there is one."""
    best, total = declare(Index, -1), s.edges
    s.choice[0] = NONE
    for i in range(s.c.size - 1, -1, -1):
        total += _frontier_bound(s, s.c.path[i], address(best))
    return total + _sum_and_forget_parts(s)


@cfunc
@nogil
@exceptval(check=False)
def _new_edges(s: pointer[EdgeSearch], v: Index, w: Index) -> Index:
    g, mate = s.g, s.c.mate
    count = shared_edges(g, loop_kind(g, v), loop_kind(g, w))
    for arc in range(g.first[v], g.first[v + 1]):
        other: Index = NONE if mate[g.head[arc]] < 0 else arc_between(g, w, mate[g.head[arc]])
        count += 0 if other == NONE else shared_edges(g, link_kind(g, arc), link_kind(g, other))
    return count


@cfunc
@nogil
def _grow_with(s: pointer[EdgeSearch], v: Index, w: Index) -> bint:
    """Go to the child for this pair, and return whether the relations allow it."""
    s.edges += _new_edges(s, v, w)
    allowed = enter_pair(s.c, v, w)
    frame = s.frames + s.c.size
    frame.trail_length, frame.edges = s.trail.length, s.edges
    if allowed and s.edges > s.c.best:
        offer_mapping(s.c, s.edges)
    return allowed


@cfunc
@nogil
@exceptval(check=False)
def _shrink(s: pointer[EdgeSearch]) -> cython.void:
    _unbar(s, s.frames[s.c.size].trail_length)
    leave_pair(s.c)
    s.edges = s.frames[s.c.size].edges


@cfunc
@nogil
def _give_rest_of_frame(s: pointer[EdgeSearch], floor: Index) -> Status:
    """The first that has any: its pairs, its edges, the pair in hand, and the barred pairs."""
    c = s.c
    for size in range(floor, c.size):
        frame = s.frames + size
        if not frame.is_last:
            word_pairs(c, size)
            push(c.job, frame.edges)
            push(c.job, frame.pair[0])
            push(c.job, frame.pair[1])
            for i in range(frame[1].trail_length):
                push(c.job, s.trail.items[i])
            frame.is_last = True
            return give_job(c.run, 0, c.job, 0)
    return 0


@cfunc
@nogil
@inline
def _choose_pair(s: pointer[EdgeSearch]) -> bint:
    if s.c.size:
        return _edge_bound(s) > s.c.best and s.choice[0] != NONE
    if s.seed == NONE or not s.options[s.seed]:
        s.seed = _next_seed(s)
        spend(s.c.run, s.g.first[s.g.n] + s.g.n)
    if s.seed == NONE:
        return False
    s.choice[0], s.choice[1], s.forced = s.seed, s.split, False
    while s.barred[_pair_place(s, s.seed, s.choice[1])]:
        s.choice[1] += 1
    return True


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
            frame.pair[0], frame.pair[1], frame.is_last = s.choice[0], s.choice[1], s.forced
            c.run.candidates += 1
            spend(c.run, 1 + 8 * c.size)
            is_open = _grow_with(s, s.choice[0], s.choice[1])
        elif c.size > floor:
            _shrink(s)
            frame = s.frames + c.size
            is_open = not frame.is_last
            if is_open:
                _bar(s, frame.pair[0], frame.pair[1])
        else:
            return 0


@cfunc
@nogil
@exceptval(check=False)
def _next_seed(s: pointer[EdgeSearch]) -> Index:
    """One of ours with few partners and many links, whose failure cuts our graph the most."""
    g = s.g
    best: Index = NONE
    most: double = -1
    for v in range(s.split):
        reach: Index = 0
        if s.options[v]:
            for arc in range(g.first[v], g.first[v + 1]):
                reach += (s.options[g.head[arc]] > 0) * (1 + link_count(g, g.head[arc]))
        if s.options[v] and (1.0 + reach) * (1.0 + reach) / (8 + s.options[v]) > most:
            best, most = v, (1.0 + reach) * (1.0 + reach) / (8 + s.options[v])
    return best


@cfunc
@nogil
def _extend_pins(s: pointer[EdgeSearch]) -> Status:
    c, a = s.c, s.c.a
    for v in range(a.q.split):
        if a.q.pinned[v]:
            s.edges += _new_edges(s, v, a.mate[v])
            enter_pair(c, v, a.mate[v])
    s.frames[c.size].edges = s.edges
    if c.size and s.edges > c.best:
        offer_mapping(c, s.edges)
    return _extend_edges(s)


@cfunc
@nogil
def _extend_job(s: pointer[EdgeSearch]) -> Status:
    """See `_give_rest_of_frame`."""
    c, words = s.c, take_pairs(s.c)
    _unbar(s, 0)
    for i in range((c.job.items + c.job.length - words - 3) // 2):
        _bar_pair(s, words[2 * i + 3], words[2 * i + 4])
    _bar(s, words[1], words[2])
    s.edges = s.frames[c.size].edges = words[0]
    s.seed = words[1]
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
def _type_links(s: pointer[EdgeSearch]) -> Status:
    """A bundle can match edges of several kinds, so with any, a type goes by the ends alone."""
    g, run, words = s.g, s.c.run, declare(Indices)
    s.type, s.weight, known = (
        indices(run, g.first[g.n]),
        indices(run, g.first[g.n]),
        new_hash_table(run, 32),
    )
    for v in range(g.n):
        for arc in range(g.first[v], g.first[v + 1]):
            kind, ours, theirs = link_kind(g, arc), g.colour[v], g.colour[g.head[arc]]
            key = scramble(keyed(min(ours, theirs), max(ours, theirs))) + (
                0 if g.word_count else kind // LABEL_STEP
            )
            insert(known, key, 1 + known.count % (TYPES - 1))
            s.type[arc], s.weight[arc] = (
                look_up(known, key),
                link_words(g, address(kind), address(words)),
            )


@cfunc
@nogil
def _new_edge_search(c: pointer[Common]) -> pointer[EdgeSearch]:
    a, run, g = c.a, c.run, c.a.q.g
    s = cast(pointer[EdgeSearch], zeroed(run, sizeof(EdgeSearch)))
    s.c, s.g, s.split, s.trail, s.seed = c, g, a.q.split, vector(run), NONE
    s.takes_leaves = g.loops == NULL and a.q.relations.our_count == 0
    s.part, s.parent, s.options = filled(run, g.n, NONE), indices(run, g.n), filled(run, g.n, 0)
    s.reached, s.starts = indices(run, g.n), indices(run, g.n + 1)
    s.barred = cast(cython.p_char, zeroed(run, cast(Work, a.q.split) * (g.n - a.q.split)))
    s.frames = cast(pointer[EdgeFrame], zeroed(run, (a.q.split + 1) * sizeof(EdgeFrame)))
    s.counted = empty_sets(run, g.n, 1)
    _type_links(s)
    for v in range(a.q.split):
        for w in range(a.q.split, g.n):
            fits: Index = g.colour[v] == g.colour[w]
            s.barred[_pair_place(s, v, w)] = not fits
            s.options[v], s.options[w] = s.options[v] + fits, s.options[w] + fits
        spend(run, g.n)
    return s


@cfunc
@nogil
def _clone_edge_search(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    return _new_edge_search(clone_common(cast(pointer[EdgeSearch], state).c, run))


def search_edges(c: pointer[Common]) -> Status:
    s = _new_edge_search(c)
    s.is_leader = True
    return search_together(c, _work_on_edges, _clone_edge_search, s)
