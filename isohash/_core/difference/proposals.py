"""Finds pairs of free vertices next to those that are paired, and queues them by confidence."""

from cython import bint, cast, cfunc, declare, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import is_costly, is_hub, may_pair
from cython.cimports.isohash._core.difference.proposals import (
    EXAMINE,
    GUESS,
    QUEUES,
    STRONG,
    SURE,
    VOTE,
    WEAK,
    Proposals,
)
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.residual import (
    LEVELS,
    Residual,
    agreement,
    touch_term,
)
from cython.cimports.isohash._core.graph.links import link_count, link_kind
from cython.cimports.isohash._core.runtime.bits import lowest_bit
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    copy_into,
    filled,
    hashes,
    random_below,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import (
    WHOLE,
    key_of,
    keyed,
    payload_of,
    short_hash,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import (
    NONE,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)

_MOST_VOTERS = declare(Index, 32)


def new_proposals(r: pointer[Residual]) -> pointer[Proposals]:
    run, g = r.a.run, r.a.q.g
    p = cast(pointer[Proposals], zeroed(run, sizeof(Proposals)))
    p.a, p.r, p.candidates = r.a, r, vector(run)
    p.queued, p.votes = filled(run, g.n, False), filled(run, g.n, 0)
    p.items, p.spare = hashes(run, 2 * g.largest_degree), hashes(run, 2 * g.largest_degree)
    for queue in range(QUEUES):
        p.queue[queue] = vector(run)
    return p


def propose(p: pointer[Proposals], queue: Index, v: Index, w: Index) -> Status:
    push(p.queue[queue], v)
    push(p.queue[queue], w)
    p.waiting |= cast(Hash, 1) << queue


def next_proposal(p: pointer[Proposals], bound: Index, pair: Indices) -> Index:
    """Take from the first queue below `bound` that has any. Return that queue, or NONE."""
    queue: Index = lowest_bit(p.waiting) if p.waiting else QUEUES
    if queue >= bound:
        return NONE
    copy_into(pair, p.queue[queue].items + p.taken[queue], 2)
    p.taken[queue] += 2
    if p.taken[queue] == p.queue[queue].length:
        p.taken[queue] = p.queue[queue].length = 0
        p.waiting ^= cast(Hash, 1) << queue
    if queue in (EXAMINE, VOTE):
        p.queued[pair[0]] &= ~(1 if queue == EXAMINE else 2)
    return queue


def revisit(p: pointer[Proposals], v: Index) -> Status:
    """Queue a paired vertex to be examined, or a free one for a vote."""
    assert p.a.mate[v] != DELETED
    paired: bint = p.a.mate[v] != FREE
    v = p.a.mate[v] if paired and v >= p.a.q.split else v
    if v < p.a.q.split and not p.queued[v] & (1 if paired else 2):
        p.queued[v] |= 1 if paired else 2
        propose(p, EXAMINE if paired else VOTE, v, NONE)


def revisit_frontier(p: pointer[Proposals]) -> Status:
    """Forget all proposals, and look afresh wherever free and paired vertices meet."""
    a, g, pair = p.a, p.a.q.g, declare(Index[2])
    while next_proposal(p, QUEUES, pair) != NONE:
        pass
    for i in range(p.r.free.length):
        v = p.r.free.items[i]
        if v < a.q.split and p.r.support[v]:
            revisit(p, v)
            for arc in range(g.first[v], g.first[v + 1]):
                if a.mate[g.head[arc]] >= 0:
                    revisit(p, g.head[arc])
            spend(a.run, link_count(g, v))


def accept(p: pointer[Proposals], v: Index, w: Index) -> bint:
    """Pair two free vertices, unless that is forbidden."""
    a, g, r = p.a, p.a.q.g, p.r
    assert v < a.q.split <= w and a.mate[v] == FREE and a.mate[w] == FREE
    if not may_pair(a, v, w):
        return False
    a.mate[v], a.mate[w], p.paired = w, v, p.paired + 1
    for side in range(2):
        x = w if side else v
        for arc in range(g.first[x], g.first[x + 1]):
            far = g.head[arc]
            if a.mate[far] == FREE:
                r.touch[far] += touch_term(v, link_kind(g, arc))
                r.support[far] += 1
                count = r.support[far]
                if count <= p.eager_votes or count & (count - 1) == 0:
                    revisit(p, far)
            elif not side and a.mate[far] != DELETED and not is_hub(a, far):
                revisit(p, far)
        spend(a.run, 4 + 2 * link_count(g, x))
    revisit(p, v)
    return True


def propose_anchors(p: pointer[Proposals], lone_ones: bint) -> Status:
    """One that deeper levels do not confirm may be chance, and so waits, or cannot be a start."""
    r = p.r
    for i in range(r.anchors.length // 2):
        v, w = r.anchors.items[2 * i], r.anchors.items[2 * i + 1]
        levels = agreement(r, v, w)
        if levels < 3 or not (lone_ones or r.support[v] < link_count(p.a.q.g, v)):
            continue
        if levels == r.level_count and (r.touch[v] == r.touch[w] or not lone_ones):
            accept(p, v, w)
        elif lone_ones and r.free.length < p.a.q.g.n:
            propose(p, SURE + 2 * (LEVELS - levels) + 1, v, w)


@cfunc
@nogil
@exceptval(check=False)
def _guess_queue(p: pointer[Proposals], u: Index, levels: Index) -> Index:
    """A choice among a hub's many neighbours is the likeliest to contradict an earlier one."""
    links = cast(Work, link_count(p.a.q.g, u))
    tier: Index = is_hub(p.a, u) * (1 + (links * links > 4 * cast(Work, p.a.q.g.n)))
    return GUESS + 6 * tier + min(5, p.r.level_count - levels)


@cfunc
@nogil
def _sort_level(p: pointer[Proposals], items: Hashes, count: Index, level: Index) -> Status:
    for i in range(count):
        v = payload_of(items[i])
        items[i] = keyed(short_hash(p.r.touch[v] if level < 0 else p.r.level[level][v]), v)
    sort_items(p.a.run, items, count, p.spare, WHOLE)
    spend(p.a.run, 2 * count)


@cfunc
@nogil
def _propose_in_class(
    p: pointer[Proposals], u: Index, items: Hashes, count: Index, levels: Index
) -> bint:
    """The items agree in touch and at so many levels, with ours first. Return whether any fit."""
    ours: Index = 0
    while ours < count and payload_of(items[ours]) < p.a.q.split:
        ours += 1
    if ours == 0 or ours == count:
        return False
    v, w = payload_of(items[0]), payload_of(items[ours])
    if count == 2:
        levels = agreement(p.r, v, w) + 2 * (p.r.support[v] > 1)
        if levels > 1:
            propose(p, SURE + 2 * max(0, LEVELS - levels), v, w)
        return levels > 1
    if levels < p.r.level_count and _propose_in_classes(p, u, items, count, levels):
        return True
    if levels > 1:
        _sort_level(p, items, count, -1)
        shift = random_below(p.a.run, count - ours)
        pair_count: Index = min(ours, count - ours) if is_hub(p.a, u) else 1
        for i in range(pair_count):
            w = payload_of(items[ours + (i + shift) % (count - ours)])
            propose(p, _guess_queue(p, u, levels), payload_of(items[i]), w)
    return levels > 1


@cfunc
@nogil
def _propose_in_classes(
    p: pointer[Proposals], u: Index, items: Hashes, count: Index, level: Index
) -> bint:
    _sort_level(p, items, count, level)
    found: bint = False
    begin: Index = 0
    while begin < count:
        end = begin + 1
        while end < count and key_of(items[end]) == key_of(items[begin]):
            end += 1
        found |= _propose_in_class(p, u, items + begin, end - begin, level + 1)
        begin = end
    return found


def examine(p: pointer[Proposals], u: Index) -> Status:
    """Split the free neighbours of `u` and of its mate by touch, and then level by level."""
    a, g = p.a, p.a.q.g
    count: Index = 0
    for side in range(2):
        x, before = (a.mate[u] if side else u), count
        for arc in range(g.first[x], g.first[x + 1]):
            p.items[count] = g.head[arc]
            count += a.mate[g.head[arc]] == FREE
        spend(a.run, 2 + link_count(g, x))
        if count == before:
            return 0
    _propose_in_classes(p, u, p.items, count, -1)


@cfunc
@nogil
def _collect_votes(p: pointer[Proposals], v: Index) -> Index:
    """Each paired neighbour is for its mate's free neighbours. Return how many were asked."""
    a, g = p.a, p.a.q.g
    voters: Index = 0
    for arc in range(g.first[v], g.first[v + 1]):
        x = a.mate[g.head[arc]]
        if x >= 0 and not is_costly(a, x) and voters < _MOST_VOTERS:
            voters += 1
            for far in range(g.first[x], g.first[x + 1]):
                w = g.head[far]
                if a.mate[w] == FREE:
                    if p.votes[w] == 0:
                        push(p.candidates, w)
                    p.votes[w] += 1
            spend(a.run, link_count(g, x))
    spend(a.run, 2 + link_count(g, v))
    return voters


@cfunc
@nogil
@exceptval(check=False)
def _vote_score(p: pointer[Proposals], v: Index, w: Index) -> Index:
    g, r = p.a.q.g, p.r
    unshared: Index = max(
        0, min(r.support[v], _MOST_VOTERS) + min(r.support[w], _MOST_VOTERS) - 2 * p.votes[w]
    )
    gap: Index = link_count(g, v) - r.support[v] - link_count(g, w) + r.support[w]
    alike: Index = min(agreement(r, v, w), 4) + 2 * (g.colour[v] == g.colour[w])
    return 4 * p.votes[w] + alike - unshared - min(4, max(gap, -gap))


def vote(p: pointer[Proposals], v: Index) -> Status:
    """Propose the partner that shares most paired neighbours, for a vertex at an edit."""
    a, r, voters = p.a, p.r, _collect_votes(p, v)
    best: Index = NONE
    best_score: Index = -(1 << 20)
    most: Index = 0
    runner_up: Index = 0
    for i in range(p.candidates.length):
        w = p.candidates.items[i]
        score: Index = 4 * _vote_score(p, v, w) + random_below(a.run, 6)
        if score > best_score and may_pair(a, v, w):
            best, best_score = w, score
        most, runner_up = max(most, p.votes[w]), max(runner_up, min(most, p.votes[w]))
    if best != NONE:
        count = p.votes[best]
        clear: bint = count > runner_up and count > 1 and 3 * count >= 2 * voters
        strong: bint = clear and r.touch[v] != r.touch[best]
        propose(
            p,
            STRONG if strong else QUEUES - 1 - max(0, min(QUEUES - 1 - WEAK, best_score // 4)),
            v,
            best,
        )
    for i in range(p.candidates.length):
        p.votes[p.candidates.items[i]] = 0
    spend(a.run, 4 * p.candidates.length)
    p.candidates.length = 0
