"""The common subgraph with the most edges.

A piece grows by one pair at a time, along a common edge, and closes each ring that it has begun
first. The undecided vertices fall into parts, and the bound counts the edges of each type in the
parts that can be mapped onto each other.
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
from cython.cimports.isohash._core.difference.alignment import may_pair
from cython.cimports.isohash._core.difference.common import (
    Common,
    clone_common,
    edges_kept_by,
    enter_pair,
    has_more_work,
    is_asked_to_share,
    kept_edges,
    leave_pair,
    may_be_cheapest,
    offer_mapping,
    open_ring_end,
    pair_place,
    rings_are_whole,
    search_together,
    shared_edges,
    take_pairs,
    word_pairs,
)
from cython.cimports.isohash._core.difference.edge_search import (
    FOR_GOOD,
    TYPES,
    EdgeFrame,
    EdgeSearch,
)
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
from cython.cimports.libc.math import INFINITY

_TIE_BREAK = declare(double, 1e-12)  # among pairs of equal cost


@cfunc
@nogil
@exceptval(check=False)
@inline
def _is_barred(s: pointer[EdgeSearch], v: Index, w: Index) -> bint:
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


@cfunc
@nogil
@inline
def _bar_pair(s: pointer[EdgeSearch], x: Index, y: Index, state: Index) -> Status:
    before: Index = s.barred[pair_place(s.c, x, y)]
    if before not in (FOR_GOOD, state):
        push(s.trail, x)
        push(s.trail, y)
        push(s.trail, before)
        push(s.trail, state)
        _set_state(s, x, y, state)


@cfunc
@nogil
def _bar(s: pointer[EdgeSearch], v: Index, w: Index, is_for_good: bint) -> Status:
    """With every pair from the orbits of the two."""
    orbit = s.c.orbit
    ours = list_orbit(s.c.symmetry, v, orbit)
    for j in range(list_orbit(s.c.symmetry, w, orbit + ours)):
        for i in range(ours):
            _bar_pair(s, orbit[i], orbit[ours + j], FOR_GOOD if is_for_good else s.c.start + 1)


@cfunc
@nogil
@exceptval(check=False)
def _unbar(s: pointer[EdgeSearch], trail_length: Work) -> cython.void:
    while s.trail.length > trail_length:
        s.trail.length -= 4
        entry = s.trail.items + s.trail.length
        _set_state(s, entry[0], entry[1], entry[2])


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
                if mate[y] == FREE and not _is_barred(s, x, y):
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
@exceptval(check=False)
def _cheapest_partner(s: pointer[EdgeSearch], v: Index) -> Index:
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
def _may_cost_less(s: pointer[EdgeSearch]) -> bint:
    count: Index = 0
    for i in range(s.reached_count):
        v = s.reached[i]
        if v < s.split and (w := _cheapest_partner(s, v)) != NONE:
            s.c.least[count], count = s.c.terms.costs[pair_place(s.c, v, w)], count + 1
    s.c.run.work += cast(Work, s.reached_count) * s.g.n >> 3
    return may_be_cheapest(s.c, count)


@cfunc
@nogil
def _may_beat_the_best(s: pointer[EdgeSearch]) -> bint:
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
    _unbar(s, s.frames[s.c.size].trail_length)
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
    while v != NONE and (w := _cheapest_partner(s, v)) == NONE and not s.forced:
        for w in range(s.split, s.g.n):
            _bar_pair(s, v, w, FOR_GOOD)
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
    if not _may_beat_the_best(s):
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
                _bar(s, frame.pair[0], frame.pair[1], frame.is_for_good)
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
    _unbar(s, 0)
    for at in range(5, c.job.items + c.job.length - words, 4):
        _bar_pair(s, words[at], words[at + 1], words[at + 3])
    _bar(s, words[2], words[3], words[4])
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


@cfunc
@nogil
def _new_edge_search(c: pointer[Common]) -> pointer[EdgeSearch]:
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


@cfunc
@nogil
def _clone_edge_search(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    return _new_edge_search(clone_common(cast(pointer[EdgeSearch], state).c, run))


def search_edges(c: pointer[Common]) -> Status:
    s = _new_edge_search(c)
    s.is_leader = True
    return search_together(c, _work_on_edges, _clone_edge_search, s)
