"""Which pairs of a mapping rest on evidence. It spreads from what is unique to its neighbours.

Votes count only from pairs that are sure themselves, so that a guess cannot vouch for itself.
"""

from cython import address, bint, cast, cfunc, declare, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    counterpart,
    is_costly,
    start_alignment,
)
from cython.cimports.isohash._core.difference.evidence import Evidence
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.residual import (
    LEVELS,
    agreement,
    classify,
    count_touches,
    drop_paired,
    new_residual,
    rehash,
)
from cython.cimports.isohash._core.graph.links import arc_between, link_count, link_kind
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import filled, indices, rewind, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work

_ROUNDS = declare(Index, 4)  # later ones add next to nothing
_LEAST_SEED_LINKS = declare(Index, 4)  # chance seldom keeps so many links of a vertex


@cfunc
@nogil
def _confirm(e: pointer[Evidence], v: Index) -> Status:
    g, w = e.a.q.g, e.a.mate[v]
    e.sure.mate[v], e.sure.mate[w] = w, v
    for arc in range(g.first[v], g.first[v + 1]):
        if e.sure.mate[g.head[arc]] == FREE and not is_costly(e.a, g.head[arc]):
            push(e.waiting, g.head[arc])
    spend(e.a.run, 1 + link_count(g, v))


@cfunc
@nogil
@exceptval(check=False)
def _is_undecided(e: pointer[Evidence], v: Index) -> bint:
    return v < e.a.q.split and e.a.mate[v] != DELETED and e.sure.mate[v] == FREE


@cfunc
@nogil
def _kept_links(a: pointer[Alignment], v: Index) -> Index:
    kept: Index = 0
    for arc in range(a.q.g.first[v], a.q.g.first[v + 1]):
        kept += counterpart(a, v, a.q.g.head[arc]) == link_kind(a.q.g, arc)
    spend(a.run, 1 + 4 * link_count(a.q.g, v))
    return kept


@cfunc
@nogil
def _count_votes(e: pointer[Evidence], v: Index, voters: Indices) -> Status:
    """A neighbour is for each vertex that its mate has such a link to."""
    g = e.a.q.g
    for arc in range(g.first[v], g.first[v + 1]):
        x = voters[g.head[arc]]
        if x >= 0 and not is_costly(e.a, x):
            kind = link_kind(g, arc_between(g, g.head[arc], v))
            for far in range(g.first[x], g.first[x + 1]):
                if link_kind(g, far) == kind and e.sure.mate[g.head[far]] == FREE:
                    if e.votes[g.head[far]] == 0:
                        push(e.rivals, g.head[far])
                    e.votes[g.head[far]] += 1
            spend(e.a.run, 4 + link_count(g, x))


@cfunc
@nogil
def _add_votes_of_hubs(e: pointer[Evidence], v: Index, voters: Indices) -> Status:
    """Their rows are too long to read, so they only choose among the others' candidates."""
    g = e.a.q.g
    for arc in range(g.first[v], g.first[v + 1]):
        x = voters[g.head[arc]]
        if x >= 0 and is_costly(e.a, x):
            for i in range(e.rivals.length):
                link = arc_between(g, e.rivals.items[i], x)
                if link != NONE and link_kind(g, link) == link_kind(g, arc):
                    e.votes[e.rivals.items[i]] += 1
            spend(e.a.run, 4 * e.rivals.length)


@cfunc
@nogil
@exceptval(check=False)
def _fit(e: pointer[Evidence], v: Index, w: Index) -> Work:
    """An equal label counts as a vote, and the depth to which hashes agree breaks ties."""
    levels = agreement(e.r, v, w)
    return cast(Work, e.votes[w] + (levels > 0)) * (LEVELS + 1) + levels


@cfunc
@nogil
def _has_no_rival(e: pointer[Evidence], v: Index, voters: Indices) -> bint:
    _count_votes(e, v, voters)
    _add_votes_of_hubs(e, v, voters)
    mate = e.a.mate[v]
    own = _fit(e, v, mate)
    is_best: bint = e.votes[mate] > 0
    for i in range(e.rivals.length):
        rival = e.rivals.items[i]
        is_best &= rival == mate or _fit(e, v, rival) < own
        e.votes[rival] = 0
    e.rivals.length = 0
    return is_best


@cfunc
@nogil
def _confirm_if_unrivalled(e: pointer[Evidence], v: Index, voters: Indices) -> Status:
    if _has_no_rival(e, v, voters) and _has_no_rival(e, e.a.mate[v], voters):
        _confirm(e, v)


@cfunc
@nogil
def _spread(e: pointer[Evidence]) -> Status:
    """To pairs with equal labels, or that keep half of their links."""
    a, g = e.a, e.a.q.g
    while e.waiting.length:
        e.waiting.length -= 1
        v = e.waiting.items[e.waiting.length]
        if _is_undecided(e, v):
            links: Index = link_count(g, v) + link_count(g, a.mate[v])
            if g.colour[v] == g.colour[a.mate[v]] or 4 * _kept_links(a, v) >= links:
                _confirm_if_unrivalled(e, v, e.sure.mate)


@cfunc
@nogil
def _confirm_unique(e: pointer[Evidence], level: Index) -> Status:
    """Pairs that are alone with their hash, among the vertices that were not yet sure."""
    run, free, mark = e.a.run, e.r.free, e.a.run.arena
    class_of = indices(run, free.length)
    classes = classify(e.r, e.r.level[level], free, class_of)
    for i in range(free.length):
        v, found = free.items[i], classes + class_of[i]
        is_alone: bint = found.our_count == 1 and found.their_count == 1
        if is_alone and _is_undecided(e, v) and e.a.mate[v] == found.theirs:
            _confirm(e, v)
    rewind(run, mark)


@cfunc
@nogil
def _confirm_well_linked(e: pointer[Evidence]) -> Status:
    """Where no hash has survived: pairs that keep three links in four, and have no look-alike."""
    a, g, free, mark = e.a, e.a.q.g, e.r.free, e.a.run.arena
    class_of, is_distinct = indices(a.run, free.length), indices(a.run, g.n)
    classes = classify(e.r, e.r.level[e.r.level_count - 1], free, class_of)
    for i in range(free.length):
        v, found = free.items[i], classes + class_of[i]
        is_distinct[v] = (found.our_count if v < a.q.split else found.their_count) == 1
    for i in range(free.length):
        v = free.items[i]
        if _is_undecided(e, v) and is_distinct[v] and is_distinct[a.mate[v]]:
            kept, links = _kept_links(a, v), link_count(g, v) + link_count(g, a.mate[v])
            if kept >= _LEAST_SEED_LINKS and 8 * kept >= 3 * links:
                _confirm_if_unrivalled(e, v, a.mate)
    rewind(a.run, mark)


@cfunc
@nogil
def _new_evidence(a: pointer[Alignment]) -> pointer[Evidence]:
    run = a.run
    e = cast(pointer[Evidence], zeroed(run, sizeof(Evidence)))
    e.a, e.waiting, e.rivals, e.votes = a, vector(run), vector(run), filled(run, a.q.g.n, 0)
    start_alignment(address(e.sure), run, a.q)
    e.r = new_residual(address(e.sure))
    for v in range(a.q.g.n):
        e.sure.mate[v] = a.mate[v] if a.q.pinned[v] else FREE
        push(e.r.free, v)
    return e


def sure_mates(a: pointer[Alignment]) -> Indices:
    """Per vertex: its mate, or FREE."""
    e = _new_evidence(a)
    left: Work = -1
    for _ in range(_ROUNDS):
        drop_paired(e.r)
        if e.r.free.length == left:
            break
        left = e.r.free.length
        count_touches(e.r)
        rehash(e.r, True, False)
        for level in range(e.r.level_count):
            _confirm_unique(e, level)
        _confirm_well_linked(e)
        for i in range(e.r.free.length):
            push(e.waiting, e.r.free.items[i])
        _spread(e)
    return e.sure.mate
