"""Pairs the free vertices: from anchors outwards, the surest pairs first.

Before each guess the hashes are worked out anew from what is paired, while there is credit for it.
"""

from cython import bint, cast, cfunc, declare, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    alignment_size,
    may_pair,
    pair_price,
)
from cython.cimports.isohash._core.difference.growth import Growth
from cython.cimports.isohash._core.difference.proposals import (
    EXAMINE,
    GUESS,
    QUEUES,
    STRONG,
    VOTE,
    WEAK,
    accept,
    examine,
    new_proposals,
    next_proposal,
    propose_anchors,
    revisit,
    revisit_frontier,
    vote,
)
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.residual import (
    classify,
    count_touches,
    drop_paired,
    label_components,
    new_residual,
    rehash,
)
from cython.cimports.isohash._core.runtime.checks import affords_check
from cython.cimports.isohash._core.runtime.run import (
    filled,
    hashes,
    indices,
    random_below,
    rewind,
    spend,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    WHOLE,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_due
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Status, Work

_PASSES_A_REHASH = declare(Work, 32)
_LEAST_REHASH_WORK = declare(Work, 500)  # so that even tiny ones use up the credit
_STALE_SHARE = declare(Work, 8)  # `free_size` is measured anew once an eighth of it is paired
# So far past its credit, a growth stops looking for the best start in each component.
_OVERDRAFT_PASSES = declare(Work, 8)
_OVERDRAFT_WORK = declare(Work, 100_000)
_EAGER_VOTES = declare(Index, 8)  # see `Proposals.eager_votes`


def new_growth(a: pointer[Alignment]) -> pointer[Growth]:
    w = cast(pointer[Growth], zeroed(a.run, sizeof(Growth)))
    w.a, w.r, w.used = a, new_residual(a), filled(a.run, a.q.g.n, 0)
    w.p = new_proposals(w.r)
    return w


@cfunc
@nogil
def _can_rehash(w: pointer[Growth]) -> bint:
    if _STALE_SHARE * (w.p.paired - w.measured_at) >= w.r.free.length:
        w.free_size, w.measured_at = drop_paired(w.r), w.p.paired
    return 2 * _PASSES_A_REHASH * w.free_size <= w.credit


@cfunc
@nogil
def _start_round(w: pointer[Growth], with_touch: bint, with_cycles: bint) -> Status:
    before = w.a.run.work
    w.free_size, w.measured_at, w.hashed_at = drop_paired(w.r), w.p.paired, w.p.paired
    rehash(w.r, with_touch, with_cycles)
    revisit_frontier(w.p)
    propose_anchors(w.p, with_touch)
    w.credit -= w.a.run.work - before + _LEAST_REHASH_WORK


@cfunc
@nogil
def _follow(w: pointer[Growth], bound: Index, one_each: bint) -> bint:
    """Take up the proposals below `bound`, and return whether any pair was made.

    With `one_each`, a component gets one doubtful pair at most.
    """
    p, r, mate, pair, before = w.p, w.r, w.a.mate, declare(Index[2]), w.p.paired
    while True:
        queue = next_proposal(p, bound, pair)
        if queue == NONE:
            return p.paired > before
        v, x = pair[0], pair[1]
        if queue == EXAMINE:
            examine(p, v)
        elif mate[v] != FREE:
            continue
        elif queue == VOTE:
            vote(p, v)
        elif mate[x] != FREE:
            if queue == STRONG or queue >= WEAK:
                revisit(p, v)
        elif queue == STRONG or queue >= WEAK or r.touch[v] == r.touch[x]:
            if queue < GUESS or not one_each or _claim(w, v, x):
                accept(p, v, x)
            if queue >= WEAK:
                return _follow(w, GUESS, False) or p.paired > before


@cfunc
@nogil
@exceptval(check=False)
def _claim(w: pointer[Growth], v: Index, x: Index) -> bint:
    ours, theirs = w.used + w.r.component[v], w.used + w.r.component[x]
    if ours[0] == w.round or theirs[0] == w.round:
        return False
    ours[0] = theirs[0] = w.round
    return True


@cfunc
@nogil
def _guess(w: pointer[Growth], careful: bint) -> bint:
    if careful and w.p.waiting & ((cast(Hash, 1) << WEAK) - 1):
        w.round += 1
        drop_paired(w.r)
        label_components(w.r)
    return _follow(w, WEAK, careful)


@cfunc
@nogil
def _start_at_level(w: pointer[Growth], level: Index) -> bint:
    """Pair vertices of equal hash, from the smallest classes on, once in each component."""
    r, run, free, before = w.r, w.a.run, w.r.free, w.p.paired
    mark = run.arena
    count: Index = 0
    class_of, next_theirs = indices(run, free.length), indices(run, free.length)
    classes, order = classify(r, r.level[level], free, class_of), hashes(run, 2 * free.length)
    for i in range(free.length):
        classes[class_of[i]].theirs = NONE
    offset = random_below(run, cast(Index, free.length))
    for step in range(free.length):
        i = (step + offset) % free.length
        found = classes + class_of[i]
        if free.items[i] >= w.a.q.split:
            next_theirs[i], found.theirs = found.theirs, cast(Index, i)
        elif found.their_count:
            size: Index = found.our_count + found.their_count
            if found.our_count != found.their_count:  # an edit is among them
                size *= 2
            order[count] = keyed(size + random_below(run, 1 + 3 * w.varied), cast(Index, i))
            count += 1
    sort_items(run, order, count, order + free.length, BY_KEY)
    for at in range(count):
        v, found = free.items[payload_of(order[at])], classes + class_of[payload_of(order[at])]
        while found.theirs != NONE and w.a.mate[v] == FREE and w.used[r.component[v]] != w.round:
            x, found.theirs = free.items[found.theirs], next_theirs[found.theirs]
            if w.a.mate[x] == FREE and (w.hurried or _claim(w, v, x)) and accept(w.p, v, x):
                while _follow(w, QUEUES if w.hurried else GUESS, False):
                    pass
        spend(run, 4)
    rewind(run, mark)
    return w.p.paired > before


@cfunc
@nogil
def _start_afresh(w: pointer[Growth]) -> bint:
    """Where nothing paired has a free neighbour on both sides."""
    before = w.a.run.work
    started: bint = False
    overdrawn: bint = -w.credit > _OVERDRAFT_PASSES * alignment_size(w.a) + _OVERDRAFT_WORK
    w.hurried = is_due(w.a.run, Stage.HURRIED_STARTS, overdrawn)
    w.round += 1
    drop_paired(w.r)
    label_components(w.r)
    level = w.r.level_count - random_below(w.a.run, w.r.level_count if w.varied else 1)
    while level and w.r.free.length and (w.hurried or not started):
        level -= 1
        started |= _start_at_level(w, level)
    w.credit -= w.a.run.work - before
    return started and not w.hurried


@cfunc
@nogil
def _pair_the_rest(w: pointer[Growth]) -> Status:
    """By colour, and then in any way that costs less than deleting and inserting."""
    a, free, mark = w.a, w.r.free, w.a.run.arena
    for by_colour in range(1, -1, -1):
        drop_paired(w.r)
        count = cast(Index, free.length)
        items = hashes(a.run, 2 * free.length)
        for i in range(count):
            items[i] = keyed(a.q.g.colour[free.items[i]] * by_colour, free.items[i])
        sort_items(a.run, items, count, items + count, WHOLE)
        ours: Index = 0
        for i in range(count):
            while key_of(items[ours]) != key_of(items[i]):
                ours += 1
            v, x = payload_of(items[ours]), payload_of(items[i])
            if v < a.q.split <= x:
                apart = pair_price(a, v, NONE) + pair_price(a, NONE, x)
                if may_pair(a, v, x) and pair_price(a, v, x) <= apart:
                    a.mate[v], a.mate[x] = x, v
                ours += 1
        rewind(a.run, mark)


@cfunc
@nogil
def _advance(w: pointer[Growth]) -> bint:
    """Take the least risky step that is left, or return False."""
    _follow(w, GUESS, False)
    careful = _can_rehash(w)
    if careful and w.p.paired > w.hashed_at:
        _start_round(w, True, False)
        return w.r.free.length > 0
    if _guess(w, careful):
        return True
    if careful and w.r.free.length < w.a.q.g.n:
        _start_round(w, False, False)  # a part that an edit has cut off looks as it did
        if w.p.paired > w.hashed_at:
            return True
    return _follow(w, QUEUES, False) or _start_afresh(w)


@cfunc
@nogil
def _check_growth(w: pointer[Growth]) -> Status:
    a, r = w.a, w.r
    if not affords_check(a.run, alignment_size(a)):
        return 0
    unlisted: Index = 0
    for v in range(a.q.g.n):
        assert w.p.votes[v] == 0
        unlisted += a.mate[v] == FREE
    for i in range(r.free.length):
        v = r.free.items[i]
        if a.mate[v] == FREE:
            support: Index = 0
            for arc in range(a.q.g.first[v], a.q.g.first[v + 1]):
                support += a.mate[a.q.g.head[arc]] >= 0
            assert r.support[v] == support
            unlisted -= 1
    assert unlisted == 0


def grow(w: pointer[Growth], credit: Work, credit_if_far_apart: Work) -> Status:
    """Pair or delete each free vertex. The caller lists them in `r.free`."""
    count_touches(w.r)
    w.credit = credit
    w.p.eager_votes = _EAGER_VOTES
    _start_round(w, True, w.r.free.length == w.a.q.g.n)
    mostly_unanswered: bint = 3 * w.r.unanswered > 2 * w.r.free.length
    w.far_apart = is_due(w.a.run, Stage.FAR_APART, mostly_unanswered)
    if w.far_apart and credit > credit_if_far_apart:
        w.credit, w.p.eager_votes = min(w.credit, credit_if_far_apart), 0
    while _advance(w):
        _check_growth(w)
    _pair_the_rest(w)
    for i in range(w.r.free.length):
        if w.a.mate[w.r.free.items[i]] == FREE:
            w.a.mate[w.r.free.items[i]] = DELETED
